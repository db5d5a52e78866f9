"""The public names of the library, which `survlib` hands on."""

from survlib.stats.comparisons.boundaries import lan_demets
from survlib.stats.comparisons.curves import brookmeyer_crowley, fixed_time, rmst_difference, rmst_ratio
from survlib.stats.comparisons.gehan import gehan, scheme_p
from survlib.stats.comparisons.logrank import logrank
from survlib.stats.comparisons.maxcombo import maxcombo
from survlib.stats.comparisons.wilcoxon import rank_sum, signed_rank
from survlib.stats.competing.fine_gray import fine_gray
from survlib.stats.competing.gray import gray
from survlib.stats.competing.incidence import cumulative_incidence
from survlib.stats.estimators.kaplan_meier import follow_up, kaplan_meier
from survlib.stats.estimators.nelson_aalen import nelson_aalen
from survlib.stats.exploratory.bayes import bayes_kaplan_meier, compare_medians
from survlib.stats.exploratory.martingale import grouped_hazards, martingale
from survlib.stats.forecast.events import forecast_events
from survlib.stats.inference import Estimate
from survlib.stats.interval.bootstrap import bootstrap_curves
from survlib.stats.interval.estimators import groeneboom_wellner, turnbull
from survlib.stats.interval.hazards.model import interval_cox
from survlib.stats.interval.integrated import integrated_difference
from survlib.stats.interval.logrank import generalized_logrank
from survlib.stats.interval.permutation import permutation_test
from survlib.stats.models.cox import cox
from survlib.stats.models.parametric import parametric, weibull_regression
from survlib.stats.models.periods import cox_periods
from survlib.stats.models.piecewise import event_rate, piecewise_exponential
from survlib.stats.models.regression import indicators
from survlib.stats.multiplicity import graph_test
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.recurrent.lwyy import lwyy
from survlib.stats.recurrent.mean_count import mean_count
from survlib.stats.recurrent.negative_binomial import negative_binomial
from survlib.stats.recurrent.rates import recurrent_rate
from survlib.stats.response.difference import risk_difference
from survlib.stats.response.exact import binomial_test, fisher_exact
from survlib.stats.response.logistic import logistic
from survlib.stats.response.mantel_haenszel import cmh, odds_ratio, risk_ratio
from survlib.stats.response.rate import proportion
from survlib.stats.sample import as_intervals
from survlib.stats.sensitivity.switching import rpsft
from survlib.stats.sensitivity.tipping import tipping_point
from survlib.stats.sequential.boundaries import efficacy_boundaries
from survlib.stats.sequential.conditional_power import conditional_power
from survlib.stats.sequential.futility import futility_boundaries
from survlib.stats.sequential.repeated import repeated_p
from survlib.stats.sequential.spending import HwangShihDeCani, NominalLevels, PowerSpending
from survlib.stats.sequential.stagewise import sequential_estimate
from survlib.stats.simulation.rejection import simulate
from survlib.stats.simulation.trials import PiecewiseTimes, Trial, VisitSchedule, WeibullTimes
from survlib.stats.subgroups import subgroups
from survlib.stats.win_ratio.components import ByCount, ByResponse, ByTime
from survlib.stats.win_ratio.ratio import win_ratio

__all__ = [
    "ByCount",
    "ByResponse",
    "ByTime",
    "Estimate",
    "HwangShihDeCani",
    "NominalLevels",
    "NotEstimable",
    "PiecewiseTimes",
    "PowerSpending",
    "Reason",
    "Trial",
    "VisitSchedule",
    "WeibullTimes",
    "as_intervals",
    "bayes_kaplan_meier",
    "binomial_test",
    "bootstrap_curves",
    "brookmeyer_crowley",
    "cmh",
    "compare_medians",
    "conditional_power",
    "cox",
    "cox_periods",
    "cumulative_incidence",
    "efficacy_boundaries",
    "event_rate",
    "fine_gray",
    "fisher_exact",
    "fixed_time",
    "follow_up",
    "forecast_events",
    "futility_boundaries",
    "gehan",
    "generalized_logrank",
    "graph_test",
    "gray",
    "groeneboom_wellner",
    "grouped_hazards",
    "indicators",
    "integrated_difference",
    "interval_cox",
    "kaplan_meier",
    "lan_demets",
    "logistic",
    "logrank",
    "lwyy",
    "martingale",
    "maxcombo",
    "mean_count",
    "negative_binomial",
    "nelson_aalen",
    "odds_ratio",
    "parametric",
    "permutation_test",
    "piecewise_exponential",
    "proportion",
    "rank_sum",
    "recurrent_rate",
    "repeated_p",
    "risk_difference",
    "risk_ratio",
    "rmst_difference",
    "rmst_ratio",
    "rpsft",
    "scheme_p",
    "sequential_estimate",
    "signed_rank",
    "simulate",
    "subgroups",
    "tipping_point",
    "turnbull",
    "weibull_regression",
    "win_ratio",
]
