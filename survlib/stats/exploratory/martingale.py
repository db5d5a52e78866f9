"""Jha's martingale relative risk and stopping time. It ignores censoring and the arms' sizes: exploratory only."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_floats
from survlib.stats.inference import Estimate
from survlib.stats.reasons import Reason
from survlib.stats.result import Curve, Result, Shown, described
from survlib.stats.risk_sets import count_before, count_up_to
from survlib.stats.sample import Floats, Ints, as_edges, as_times

THETAS = (1.0, 0.75, 0.5, 0.25, 0.0)


@dataclass(frozen=True)
class GroupedHazards(Curve):
    """For each bin [a, b): its events, the share that lasts beyond it, and -log(share) / midpoint.

    Bins are added before and after the given ones where events fall outside them.
    """

    edges: Floats
    events: Ints
    survival: Floats
    hazards: tuple[Estimate, ...]

    @property
    def inverse_hazards(self) -> Floats:
        return np.array([1 / hazard.estimate for hazard in self.hazards])

    @property
    def sum_inverse_hazard(self) -> Estimate:
        """Over the bins that have a hazard: the paper's k(t) is 0 in the others."""
        inverse = self.inverse_hazards
        return Estimate(reason=Reason.NO_HAZARDS) if np.isnan(inverse).all() else Estimate(float(np.nansum(inverse)))


@dataclass(frozen=True)
class RelativeRisk(Result):
    """At one theta: the subjects beyond mean + theta sd in each arm, and what follows from their ratio."""

    theta: float
    threshold: float
    count: int
    reference_count: int
    relative_risk: Estimate
    size_adjusted: Estimate
    stopping_time: Estimate


class RelativeRisks(Shown, tuple[RelativeRisk, ...]):
    """One for each theta."""


def grouped_hazards(event_times: ArrayLike, bins: ArrayLike) -> GroupedHazards:
    """Jha's hazards of grouped, uncensored times, as in his tables 2 to 4. It is exploratory.

    A bin's hazard is -log(survival beyond the bin) over its midpoint. The last bin has none.

    Parameters
    ----------
    event_times : array_like
        The times of the events, none of them censored.
    bins : array_like
        The increasing edges of the bins [a, b).

    Returns
    -------
    GroupedHazards
        The `edges`, and for each bin its `events`, its `survival` and an `Estimate` in `hazards`.

    References
    ----------
    Jha SK. Estimation of relative risk and stopping time of a clinical trial using martingale technique.

    Examples
    --------
    The hazards are -log(4/5)/2 and -log(1/5)/6.

    >>> import survlib
    >>> table = survlib.grouped_hazards([1, 4, 6, 7, 9], [0, 4, 8, 12])
    >>> [round(hazard.estimate, 4) for hazard in table.hazards]
    [0.1116, 0.2682, nan]
    """
    times, given = np.sort(as_times("event_times", event_times)), as_edges(bins)
    edges = given.copy()
    if count_before(times, given[0]) > 0:
        edges = np.append(0.0, edges)
    if count_before(times, given[-1]) < len(times):
        edges = np.append(edges, np.inf)
    before = count_before(times, edges)
    survival = 1 - before[1:] / len(times)
    hazards = []
    for start, end, share in zip(edges[:-1], edges[1:], survival, strict=True):
        if not given[0] <= start < given[-2]:
            hazards.append(Estimate(reason=Reason.LAST_BIN))
        elif share in (0, 1):
            hazards.append(Estimate(reason=Reason.BEFORE_FIRST_EVENT if share else Reason.NO_ONE_LEFT))
        else:
            midpoint = float((start + end) / 2)
            hazards.append(Estimate(-math.log(share) / midpoint))
    result = GroupedHazards(edges, np.diff(before), survival, tuple(hazards))
    return described(result, "Grouped hazards", len(times), len(times))


def stopping_time(relative_risk: float, sum_inverse_hazard: float, reference_sum: float) -> Estimate:
    """The paper's equation 13."""
    if relative_risk == 1:
        return Estimate(reason=Reason.RATIO_IS_ONE)
    time = (relative_risk * sum_inverse_hazard - reference_sum) / (relative_risk - 1)
    return Estimate(reason=Reason.NEGATIVE_TIME) if time < 0 else Estimate(time)


def martingale(
    event_times: ArrayLike, reference_times: ArrayLike, bins: ArrayLike, *, thetas: tuple[float, ...] = THETAS
) -> RelativeRisks:
    """Jha's martingale relative risk and stopping time, as in his table 5. It is exploratory.

    It counts each arm's events beyond the threshold mean + theta sd, where the mean and the standard deviation (divisor
    n) pool the two arms. It ignores censoring and the arms' sizes, and is no rule for stopping a trial.

    Parameters
    ----------
    event_times : array_like
        The compared arm's times of events, none of them censored.
    reference_times : array_like
        The reference arm's.
    bins : array_like
        The increasing edges of the bins [a, b).
    thetas : tuple of float, default (1, 0.75, 0.5, 0.25, 0)
        The thresholds, in standard deviations above the mean.

    Returns
    -------
    RelativeRisks
        One item for each theta, with its `threshold`, `count`, `reference_count`, `relative_risk`, `size_adjusted`
        ratio and `stopping_time`.

    References
    ----------
    Jha SK. Estimation of relative risk and stopping time of a clinical trial using martingale technique.

    Examples
    --------
    The pooled mean is 5. Three of the arm's five times lie beyond it, and one of the reference's four.

    >>> import survlib
    >>> [risk] = survlib.martingale([1, 4, 6, 7, 9], [2, 3, 5, 8], [0, 4, 8, 12], thetas=(0,))
    >>> risk.relative_risk.estimate, risk.size_adjusted.estimate
    (3.0, 2.4)
    """
    own = np.sort(as_times("event_times", event_times))
    reference = np.sort(as_times("reference_times", reference_times))
    own_sum = grouped_hazards(own, bins).sum_inverse_hazard
    reference_sum = grouped_hazards(reference, bins).sum_inverse_hazard
    pooled = np.concatenate([own, reference])

    risks = []
    for theta in np.atleast_1d(as_floats("thetas", thetas)).tolist():
        threshold = float(pooled.mean() + theta * pooled.std())
        count = len(own) - int(count_up_to(own, threshold))
        reference_count = len(reference) - int(count_up_to(reference, threshold))

        ratio = adjusted = Estimate(reason=Reason.EMPTY_REFERENCE)
        if reference_count:
            ratio = Estimate(count / reference_count)
            adjusted = Estimate(ratio.estimate * len(reference) / len(own))

        if not (count and reference_count):
            stop = Estimate(reason=Reason.EMPTY_COUNT)
        elif reason := own_sum.reason or reference_sum.reason:
            stop = Estimate(reason=reason)
        else:
            stop = stopping_time(ratio.estimate, own_sum.estimate, reference_sum.estimate)
        risks.append(RelativeRisk(theta, threshold, count, reference_count, ratio, adjusted, stop))
    return described(RelativeRisks(risks), "Martingale relative risk (exploratory)", len(pooled), len(pooled))
