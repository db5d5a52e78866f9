"""Comparisons of one feature of the Kaplan-Meier curves: a landmark, the restricted mean, the median."""

import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.estimators.kaplan_meier import LEVEL_TOLERANCE, KaplanMeier, greenwood_terms, kaplan_meier
from survlib.stats.inference import ChiSquare, Contrast, difference, exponentiated, quadratic_form, wald
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.risk_sets import count_up_to, settled
from survlib.stats.sample import Floats, as_arms, right_censored


@dataclass(frozen=True)
class MedianTest(ChiSquare):
    """`survival` is each arm's at the pooled median, in the order of `groups`."""

    groups: tuple[Hashable, ...]
    survival: Floats


def fixed_time(curve: KaplanMeier, reference: KaplanMeier, time: float) -> Contrast:
    """The difference in survival at `time`, over the root of the summed Greenwood variances."""
    return difference(curve.at(time), reference.at(time), curve.confidence)


def rmst_difference(curve: KaplanMeier, reference: KaplanMeier, horizon: float) -> Contrast:
    """The difference in restricted mean survival time."""
    return difference(curve.restricted_mean(horizon), reference.restricted_mean(horizon), curve.confidence)


def rmst_ratio(curve: KaplanMeier, reference: KaplanMeier, horizon: float) -> Contrast:
    """The ratio of restricted mean survival times, with limits on the log scale."""
    first, second = curve.restricted_mean(horizon), reference.restricted_mean(horizon)
    if first.reason or second.reason:
        return Contrast(reason=first.reason or second.reason)
    if first.estimate == 0 or second.estimate == 0:
        return Contrast(reason=Reason.SURVIVAL_IS_ZERO)
    se = math.hypot(first.se / first.estimate, second.se / second.estimate)
    return exponentiated(wald(math.log(first.estimate / second.estimate), se, curve.confidence))


def _interpolated(curve: KaplanMeier, time: float) -> tuple[float, float]:
    """Survival at `time`, linear between the arm's events, and its variance."""
    if curve.at(time).reason in (Reason.AFTER_FOLLOW_UP, Reason.RISK_SET_EMPTIES):
        raise NotEstimable(Reason.NO_MEDIAN)
    steps = curve.events > 0
    times = np.append(0, curve.time[steps])
    survival = np.append(1, curve.survival[steps])
    greenwood = np.append(0, np.cumsum(greenwood_terms(curve.at_risk, curve.events))[steps])
    before = int(count_up_to(times, time)) - 1
    after = min(before + 1, len(times) - 1)
    share = (time - times[before]) / (times[after] - times[before]) if after > before else 0
    early, late = (1 - share) * survival[before], share * survival[after]
    return early + late, late**2 * greenwood[after] + (early**2 + 2 * early * late) * greenwood[before]


def brookmeyer_crowley(
    time: ArrayLike, event: ArrayLike, group: ArrayLike, *, entry: ArrayLike | None = None
) -> MedianTest:
    """The k-sample median test (Brookmeyer and Crowley 1982).

    The pooled median is that of the size-weighted mean of the arms' curves, interpolated between events. The test
    is that the arms' interpolated curves are equal there.
    """
    sample = settled(right_censored(time, event, entry))
    arms = as_arms(group, len(sample))
    parts = [sample.take(arms.codes == code) for code in range(len(arms))]
    curves = [kaplan_meier(part.time, part.event, entry=part.entry) for part in parts]
    times = np.unique(sample.time[sample.event])
    pooled = np.zeros(len(times))
    for part, curve in zip(parts, curves, strict=True):
        pooled += len(part) / len(sample) * np.append(1, curve.survival)[count_up_to(curve.time, times)]
    times, pooled = np.append(0, times), np.append(1, pooled)
    if pooled[-1] > 0.5 + LEVEL_TOLERANCE:
        raise NotEstimable(Reason.NO_MEDIAN)
    after = int((pooled <= 0.5 + LEVEL_TOLERANCE).argmax())
    median = float(np.interp(0.5, pooled[[after, after - 1]], times[[after, after - 1]]))
    survival, variance = np.transpose([_interpolated(curve, median) for curve in curves])
    test = quadratic_form(survival[1:] - survival[0], np.diag(variance[1:]) + variance[0])
    return MedianTest(test.chi2, test.df, test.p, arms.labels, survival)
