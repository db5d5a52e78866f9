"""The errors that each test and interval makes on one simulated trial, at the two-sided level of 5%.

Tests see a trial without an effect. Intervals see one whose hazard ratio is MARGIN, so that an upper limit below the
truth is also a false claim of non-inferiority.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from benchmarks.calibration.scenarios import Scenario, Trial
from survlib.endpoints.time_to_event.keys import tests
from survlib.results import round_times as defaults
from survlib.stats.comparisons.curves import brookmeyer_crowley, rmst_difference
from survlib.stats.comparisons.gehan import gehan_scores, permutation_moments
from survlib.stats.comparisons.logrank import NAMED_WEIGHTS, EventTable, event_tables, hypergeometric
from survlib.stats.comparisons.maxcombo import WEIGHTS, combined_test, one_sided_p, signed_components
from survlib.stats.competing.fine_gray import fine_gray
from survlib.stats.competing.gray import gray
from survlib.stats.competing.incidence import cumulative_incidence
from survlib.stats.estimators.kaplan_meier import Conventions, KaplanMeier, kaplan_meier
from survlib.stats.inference import Estimate, normal_quantile
from survlib.stats.interval.bootstrap import bootstrap_curves, range_limits
from survlib.stats.interval.estimators import groeneboom_wellner
from survlib.stats.interval.hazards.model import interval_cox
from survlib.stats.interval.integrated import Areas, area_difference, last_observed
from survlib.stats.interval.logrank import imputed_test
from survlib.stats.interval.permutation import permutation_scores_test
from survlib.stats.interval.pooled import pooled_fits
from survlib.stats.models.cox import Ties, cox
from survlib.stats.reasons import NotEstimable
from survlib.stats.sample import Floats

TRIALS, RESAMPLED_TRIALS = 5000, 1000
IMPUTATIONS, BOOTSTRAP = 100, 39  # the extremes of 39 samples leave out 2.5% on each side
MARGIN, LANDMARK = 1.5, 12
TIES: list[tuple[str, Ties]] = [("cox", "breslow"), ("cox_efron", "efron")]
CRITICAL, BONFERRONI = normal_quantile(0.95), normal_quantile(1 - 0.05 / len(WEIGHTS))


class Errors(NamedTuple):
    """Whether the truth was rejected two-sided, and one-sided each way. `low` puts the compared arm's hazard too low,
    or, for an interval, the whole of it below the truth. They are NaN where there is no answer, or no direction."""

    either: float
    low: float
    high: float


Found = Iterator[tuple[str, Errors]]


def _of_score(score: float, variance: float) -> Errors:
    z = score / math.sqrt(variance) if variance > 0 else 0
    return Errors(abs(z) >= CRITICAL, z <= -CRITICAL, z >= CRITICAL)


def _without_direction(rejected: float) -> Errors:
    return Errors(rejected, math.nan, math.nan)


def _of_limits(found: Estimate, truth: float) -> Errors:
    """A limit that cannot be estimated excludes nothing."""
    if math.isnan(found.lower) and math.isnan(found.upper):
        return Errors(math.nan, math.nan, math.nan)
    return Errors(found.upper < truth or found.lower > truth, found.upper < truth, found.lower > truth)


def _maxcombo(tables: list[EventTable], z: Floats) -> Errors:
    """The integration is needed only where the largest component lies between its own and Bonferroni's bound."""
    if abs(z).max() < CRITICAL:
        return Errors(False, False, False)
    z, correlation = signed_components(tables)
    sides = [
        top >= BONFERRONI or (top >= CRITICAL and one_sided_p(top, correlation) <= 0.025) for top in (z.max(), -z.min())
    ]
    return Errors(abs(z).max() >= BONFERRONI or combined_test(tables).p <= 0.05, *sides)


def _weighted(trial: Trial, stratified: bool) -> Found:
    """The library's counts, weights and hypergeometric moments, summed for all the weights at once."""
    named: Callable[[str], str] = tests.stratified if stratified else str
    tables = event_tables(trial.left, trial.event, trial.arm, trial.strata if stratified else None, None)[1]
    scores, variances, totals = np.zeros(len(NAMED_WEIGHTS)), np.zeros(len(NAMED_WEIGHTS)), np.zeros(2)
    for table in tables:
        weights = np.array([table.weights(weight) for weight in NAMED_WEIGHTS.values()])
        expected, share, factor = hypergeometric(table.at_risk, table.events)
        scores += weights @ (table.events - expected)[1]
        variances += weights**2 @ (factor[0] * share[0] * share[1])
        totals += expected.sum(axis=1)
    for name, score, variance in zip(NAMED_WEIGHTS, scores, variances, strict=True):
        yield named(name), _of_score(score, variance)
    yield named("maxcombo"), _maxcombo(tables, scores / np.sqrt(np.where(variances > 0, variances, np.inf)))
    if not stratified:
        yield "logrank_approximate", _without_direction(_of_score(scores[0], totals.prod() / totals.sum()).either)


def _gehan(trial: Trial) -> Found:
    w, variance = permutation_moments(gehan_scores(trial.left, trial.right), trial.arm == 1)
    yield "gehan", _of_score(-float(w), float(variance))


def _curve(trial: Trial, arm: int, conventions: Conventions = "sas") -> KaplanMeier:
    return kaplan_meier(trial.left[trial.arm == arm], trial.event[trial.arm == arm], conventions=conventions)


def _curves(trial: Trial) -> list[KaplanMeier]:
    return [_curve(trial, 0), _curve(trial, 1)]


def _restricted_means(curves: list[KaplanMeier]) -> tuple[Estimate, float]:
    horizon = defaults.horizon(min(float(curve.time[-1]) for curve in curves))
    return rmst_difference(curves[1], curves[0], horizon), horizon


def _right_censored(scenario: Scenario, number: int, null: Trial, effect: Trial) -> Found:
    for stratified in (False, True)[: 1 + (null.strata is not None)]:
        with suppress(NotEstimable):
            yield from _weighted(null, stratified)
    yield from _gehan(null)
    with suppress(NotEstimable):
        yield "brookmeyer_crowley", _without_direction(brookmeyer_crowley(null.left, null.event, null.arm).p <= 0.05)
    difference = _restricted_means(_curves(null))[0]
    yield "rmst_difference", _of_score(-difference.estimate, difference.se**2)
    curves = _curves(effect)
    difference, horizon = _restricted_means(curves)
    truth = scenario.true_restricted_mean(MARGIN, horizon) - scenario.true_restricted_mean(1, horizon)
    yield "rmst_interval", _of_limits(difference, truth)
    for scale, curve in (("", curves[1]), ("_log", _curve(effect, 1, "r"))):
        yield f"median{scale}", _of_limits(curve.quantile(), scenario.true_median(MARGIN))
        yield f"landmark{scale}", _of_limits(curve.at(LANDMARK), scenario.true_survival(MARGIN, LANDMARK))
    for name, ties in TIES[: 1 + bool(scenario.rounded_to)]:
        with suppress(NotEstimable):
            fit = cox(effect.left, effect.event, {"arm": effect.arm}, strata=effect.strata, ties=ties)
            yield name, _of_limits(fit.hazard_ratios["arm"], MARGIN)


def _bootstrapped(scenario: Scenario, null: Trial, random: np.random.Generator) -> Found:
    """The medians are those of the trial without an effect, whose resamples the integrated difference needs anyway."""
    arms = [(null.left[null.arm == arm], null.right[null.arm == arm]) for arm in (0, 1)]
    area = Areas(groeneboom_wellner(null.left, null.right), min(last_observed(*arm) for arm in arms))
    areas, resampled_areas = [], []
    for suffix, data in zip(("_reference", ""), arms, strict=True):
        curve, resamples = groeneboom_wellner(*data), list(bootstrap_curves(*data, samples=BOOTSTRAP, seed=random))
        earliest, latest = np.transpose([resample.quantile_range() for resample in resamples])
        limits = range_limits(curve.quantile(), earliest, latest, 0.95)
        yield f"median_range{suffix}", _of_limits(limits, scenario.true_median(1))
        lowest, highest = np.transpose([(each.lowest_at(LANDMARK), each.at(LANDMARK)) for each in resamples])
        limits = range_limits(float(curve.at(LANDMARK)), lowest, highest, 0.95)
        yield f"landmark_range{suffix}", _of_limits(limits, scenario.true_survival(1, LANDMARK))
        areas.append(area.under(curve))
        resampled_areas.append(np.array([area.under(resample) for resample in resamples]))
    difference = area_difference(areas, resampled_areas, 0.95)
    yield "integrated_difference", _of_score(difference.estimate, difference.se**2)


def _interval_censored(scenario: Scenario, number: int, null: Trial, effect: Trial) -> Found:
    random = scenario.random(number, 0)
    with suppress(NotEstimable):
        groups, fits = pooled_fits(null.left, null.right, null.arm, null.strata, False)
        for scores in ("logrank", "wilcoxon"):
            test = permutation_scores_test(groups, fits, scores)
            yield f"{scores}_permutation", _of_score(test.score[1], test.covariance[1, 1])
        imputed = imputed_test(groups, fits, IMPUTATIONS, random)
        for rule in tests.VARIANCE_RULES:
            yield f"logrank_turnbull:{rule}", _of_score(imputed.score[1], imputed.variance(rule)[1, 1])
    yield from _gehan(null)
    if scenario.modelled:
        with suppress(NotEstimable):
            fit = interval_cox(effect.left, effect.right, {"arm": effect.arm}, strata=effect.strata)
            yield "interval_cox", _of_limits(fit.hazard_ratios["arm"], MARGIN)
    if scenario.resampled and number < RESAMPLED_TRIALS:
        yield from _bootstrapped(scenario, null, random)


def _competing(scenario: Scenario, number: int, null: Trial, effect: Trial) -> Found:
    for name, strata in (("gray", None), ("gray_stratified", null.strata))[: 1 + (null.strata is not None)]:
        with suppress(NotEstimable):
            test = gray(null.left, null.event, null.competing, null.arm, strata=strata)
            yield name, _of_score(test.score[1], test.covariance[1, 1])
    with suppress(NotEstimable):
        fit = fine_gray(effect.left, effect.event, effect.competing, {"arm": effect.arm}, strata=effect.strata)
        yield "fine_gray", _of_limits(fit.hazard_ratios["arm"], MARGIN)
    rows = effect.arm == 1
    curve = cumulative_incidence(effect.left[rows], effect.event[rows], effect.competing[rows])
    yield "incidence", _of_limits(curve.at(LANDMARK), scenario.true_incidence(MARGIN, LANDMARK))


def simulate(scenario: Scenario, numbers: range) -> dict[str, Floats]:
    """For each test and interval, a row of `Errors` for each of these trials."""
    measure = {"right-censored": _right_censored, "interval-censored": _interval_censored, "competing": _competing}
    found: dict[str, Floats] = defaultdict(lambda: np.full((len(numbers), len(Errors._fields)), np.nan))
    for row, number in enumerate(numbers):
        null, effect = scenario.draw(number, 1), scenario.draw(number, MARGIN)
        for name, errors in measure[scenario.kind](scenario, number, null, effect):
            found[name][row] = errors
    return dict(found)
