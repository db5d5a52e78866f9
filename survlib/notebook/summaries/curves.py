"""Estimated curves: a row for each time, under the median or the last value."""

import math

import numpy as np

from survlib.notebook.summary import Columns, Summary, arrays_of, name_of_limits, number, summarise, with_limits
from survlib.stats.competing.incidence import CumulativeIncidence
from survlib.stats.estimators.kaplan_meier import KaplanMeier
from survlib.stats.estimators.nelson_aalen import NelsonAalen
from survlib.stats.interval.estimators import Npmle, StepCurve, Turnbull
from survlib.stats.models.cox import CumulativeHazard
from survlib.stats.reasons import Reason


def _where_identified(curve: KaplanMeier | NelsonAalen, estimates: Columns) -> tuple[Columns, list[str]]:
    """Past a gap that delayed entry leaves, the arrays hold numbers that estimate nothing."""
    identified = curve.time <= curve.identified_until
    if identified.all():
        return estimates, []
    note = f"There is no estimate after time {number(curve.identified_until)}, where the risk set empties."
    return {name: np.where(identified, values, np.nan) for name, values in estimates.items()}, [note]


def _median_within(earliest: float, latest: float) -> str:
    if earliest == math.inf:
        return "median not reached"
    if latest == math.inf:
        return f"median after {number(earliest)}"
    if earliest == latest:
        return f"median {number(latest)}"
    return f"median between {number(earliest)} and {number(latest)}"


def _with_convergence(curve: object, headline: str) -> str:
    return f"{headline}. {Reason.NOT_CONVERGED}" if isinstance(curve, Npmle) and not curve.converged else headline


@summarise.register
def _kaplan_meier(curve: KaplanMeier) -> Summary:
    median = curve.quantile(0.5)
    headline = f"median {with_limits(median, name_of_limits(curve))}"
    if median.reason is Reason.NOT_REACHED and curve.survival[-1] > 0.5:
        headline = headline.replace("not estimable", "not reached")
    estimates, notes = _where_identified(curve, arrays_of(curve, "survival", "se", "lower", "upper"))
    counts = arrays_of(curve, "time", "at_risk", "events", "censored")
    return Summary("Kaplan-Meier curve", headline, counts | estimates, notes=notes)


@summarise.register
def _nelson_aalen(curve: NelsonAalen) -> Summary:
    last = min(float(curve.time[-1]), curve.identified_until)
    headline = f"{with_limits(curve.at(last), name_of_limits(curve))} by time {number(last)}"
    lower, upper = curve.band()
    estimates = arrays_of(curve, "cumulative_hazard", "se") | {"lower": lower, "upper": upper}
    estimates, notes = _where_identified(curve, estimates)
    return Summary("Nelson-Aalen cumulative hazard", headline, arrays_of(curve, "time") | estimates, notes=notes)


@summarise.register
def _incidence(curve: CumulativeIncidence) -> Summary:
    last = float(curve.time[-1])
    reached = f"{with_limits(curve.at(last), name_of_limits(curve))} by time {number(last)}"
    counts = arrays_of(curve, "time", "at_risk", "events", "competing", "censored")
    estimates = arrays_of(curve, "incidence", "se", "lower", "upper", "event_free")
    return Summary("Cumulative incidence", f"{reached}, with {curve.competing.sum()} competing", counts | estimates)


@summarise.register
def _turnbull(curve: Turnbull) -> Summary:
    mass_from_here = np.cumsum(curve.mass[::-1])[::-1]
    columns = arrays_of(curve, "left", "right", "mass") | {"survival": np.append(mass_from_here[1:], 0).clip(max=1)}
    headline = _with_convergence(curve, _median_within(*curve.quantile_interval(0.5)))
    note = "Survival is that at the right end of each interval. Inside one that has mass, it is undefined."
    return Summary("Turnbull curve", headline, columns, notes=[note])


@summarise.register
def _step_curve(curve: StepCurve) -> Summary:
    headline = _with_convergence(curve, _median_within(*curve.quantile_range(0.5)))
    note = "The data allow each jump anywhere from “since” to its time."
    return Summary("Step curve", headline, arrays_of(curve, "time", "since", "survival"), notes=[note])


@summarise.register
def _predicted(curve: CumulativeHazard) -> Summary:
    headline = f"survival {number(curve.survival[-1])} at time {number(curve.time[-1])}"
    return Summary("Cumulative hazard", headline, arrays_of(curve, "time", "cumulative_hazard", "survival"))
