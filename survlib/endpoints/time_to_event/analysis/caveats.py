"""What the one effect does not show: curves that cross, competing events, and strata that compare nothing.

These are no rows of results. They are what the summary's warnings rest on.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.metadata import Crossing, EventMetadata
from survlib.results.results import Results
from survlib.stats.competing.gray import gray
from survlib.stats.competing.incidence import cumulative_incidence
from survlib.stats.inference import normal_quantile
from survlib.stats.reasons import NotEstimable
from survlib.stats.risk_sets import count_up_to, number_at_risk
from survlib.stats.sample import Floats

APART = 1.96  # standard errors by which each curve must at some time lead the other
# Among all the times compared, chance gives a small lead that often. One under this share of the other must be clearer.
LEAST_SHARE, FAR_APART = 0.25, 3.0
FEWEST = 10  # events so far in the two arms, and subjects at risk in each, for the curves to be compared


@dataclass(frozen=True)
class _Curve:
    """The share of an arm that has not had the event, at the times of a comparison."""

    event_free: Floats
    se: Floats


def _steps_at(times: Floats, steps: Floats, event_free: Floats, se: Floats) -> _Curve:
    passed = count_up_to(steps, times)
    return _Curve(np.append(1, event_free)[passed], np.append(0, se)[passed])


def _curve(endpoint: Endpoint, results: Results, arm: str, times: Floats) -> _Curve:
    if endpoint.settings.interval_censored:
        found = [results.rows("groeneboom_wellner", arm, at=time) for time in times]
        estimate, lower, upper = (
            np.array([at[name].or_nan for at in found]) for name in ("survival", "lower", "upper")
        )
        return _Curve(estimate, (upper - lower) / (2 * normal_quantile(endpoint.confidence)))
    if endpoint.competing is None:
        curve = endpoint.curves[arm]
        return _steps_at(times, curve.time, curve.survival, curve.se)
    rows = endpoint.by_arm[arm]
    risk = cumulative_incidence(endpoint.left[rows], endpoint.event[rows], endpoint.competing[rows])
    return _steps_at(times, risk.time, 1 - risk.incidence, risk.se)


def _times_compared(endpoint: Endpoint, arm: str) -> Floats:
    """Curves from intervals have limits only at the landmarks."""
    ends = np.sort(endpoint.right[endpoint.pairs[arm] & endpoint.event])
    times = np.array(endpoint.landmarks) if endpoint.settings.interval_censored else np.unique(ends)
    enough = count_up_to(ends, times) >= FEWEST
    for each in () if endpoint.settings.interval_censored else (endpoint.arms[0], arm):
        enough &= number_at_risk(endpoint.sample(endpoint.by_arm[each]), times) >= FEWEST
    return times[enough]


def _crossing(times: Floats, own: _Curve, reference: _Curve, benefit_sign: int) -> Crossing | None:
    """Between the times at which each arm leads the most, where the area between the curves turns."""
    lead, se = benefit_sign * (own.event_free - reference.event_free), np.hypot(own.se, reference.se)
    known = (se > 0) & ~np.isnan(lead)
    times, lead, z = times[known], lead[known], lead[known] / se[known]
    if not len(z) or min(z.max(), -z.min()) < APART:
        return None
    lesser, greater = sorted((lead.max(), -lead.min()))
    if lesser < LEAST_SHARE * greater and min(z.max(), -z.min()) < FAR_APART:
        return None
    first, last = sorted((int(z.argmax()), int(z.argmin())))
    side_before = int(np.sign(z[first]))
    area = np.cumsum(lead[first:last] * np.diff(times[first : last + 1]))
    turn = first + int((side_before * area).argmax())
    return Crossing(float(times[turn : turn + 2].mean()), side_before)


def crossings(endpoint: Endpoint, results: Results[EventMetadata]) -> None:
    for arm in endpoint.pairs:
        times = _times_compared(endpoint, arm)
        own, reference = (_curve(endpoint, results, each, times) for each in (arm, endpoint.arms[0]))
        if found := _crossing(times, own, reference, results.metadata.benefit_sign):
            results.metadata.crossings[arm] = found


def competing_events(endpoint: Endpoint, results: Results[EventMetadata]) -> None:
    """Gray's test with the two kinds of event exchanged."""
    assert endpoint.competing is not None
    for arm, rows in endpoint.pairs.items():
        with suppress(NotEstimable):  # as when there is no competing event
            test = gray(endpoint.left[rows], endpoint.competing[rows], endpoint.event[rows], endpoint.arm[rows])
            results.metadata.competing_excess[arm] = float(np.copysign(np.sqrt(test.chi2), test.score[-1]))


def one_armed_strata(endpoint: Endpoint, results: Results[EventMetadata]) -> None:
    for arm, pair in endpoint.pairs.items():
        rows = pair & endpoint.in_test
        strata, in_reference = endpoint.strata(rows), endpoint.arm[rows] == 0
        assert strata is not None
        shared = np.intersect1d(strata[in_reference], strata[~in_reference])
        results.metadata.events_uncompared[arm] = int((endpoint.event[rows] & ~np.isin(strata, shared)).sum())
