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
    """The paper's tables 2 to 4, from uncensored times."""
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
    """The paper's table 5 for one arm, from uncensored times. Mean and sd (divisor n) pool the two arms."""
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
