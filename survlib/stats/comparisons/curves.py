"""Comparisons of one feature of the Kaplan-Meier curves: a landmark, the restricted mean, the median."""

import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_number, as_positive
from survlib.stats.estimators.kaplan_meier import LEVEL_TOLERANCE, KaplanMeier, greenwood_terms, kaplan_meier
from survlib.stats.inference import ChiSquare, Contrast, Estimate, difference, exponentiated, quadratic_form, wald
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import derived, described
from survlib.stats.risk_sets import count_up_to, settled
from survlib.stats.sample import Floats, as_arms, event_counts, right_censored


@dataclass(frozen=True)
class MedianTest(ChiSquare):
    """`survival` is each arm's at the pooled median, in the order of `groups`."""

    groups: tuple[Hashable, ...]
    survival: Floats


def fixed_time(curve: KaplanMeier, reference: KaplanMeier, time: float) -> Contrast:
    """The difference in survival at `time`, over the root of the summed Greenwood variances."""
    time = as_number("time", time)
    contrast = difference(curve.at(time), reference.at(time), curve.confidence)
    return derived(contrast, f"Difference at time {time:g}", curve, reference)


def rmst_difference(curve: KaplanMeier, reference: KaplanMeier, horizon: float) -> Contrast:
    """The difference in restricted mean survival time."""
    horizon = as_positive("horizon", horizon)
    contrast = difference(curve.restricted_mean(horizon), reference.restricted_mean(horizon), curve.confidence)
    return derived(contrast, f"Difference in restricted mean to time {horizon:g}", curve, reference)


def _ratio(first: Estimate, second: Estimate, confidence: float) -> Contrast:
    if first.reason or second.reason:
        return Contrast(reason=first.reason or second.reason)
    if first.estimate == 0 or second.estimate == 0:
        return Contrast(reason=Reason.SURVIVAL_IS_ZERO)
    log_ratio = math.log(first.estimate / second.estimate)
    log_se = math.hypot(first.se / first.estimate, second.se / second.estimate)
    return exponentiated(wald(log_ratio, log_se, confidence))


def rmst_ratio(curve: KaplanMeier, reference: KaplanMeier, horizon: float) -> Contrast:
    """The ratio of restricted mean survival times, with limits on the log scale."""
    horizon = as_positive("horizon", horizon)
    contrast = _ratio(curve.restricted_mean(horizon), reference.restricted_mean(horizon), curve.confidence)
    return derived(contrast, f"Ratio of restricted means to time {horizon:g}", curve, reference)


def _pooled_median(curves: list[KaplanMeier], shares: list[float], event_times: Floats) -> float:
    """Where the mean of the curves, weighted by these shares and linear between events, crosses one half."""
    pooled = np.zeros(len(event_times))
    for share, curve in zip(shares, curves, strict=True):
        pooled += share * np.append(1, curve.survival)[count_up_to(curve.time, event_times)]
    times, pooled = np.append(0, event_times), np.append(1, pooled)
    reached = pooled <= 0.5 + LEVEL_TOLERANCE
    if not reached[-1]:
        raise NotEstimable(Reason.NO_MEDIAN)
    after = int(reached.argmax())
    around = [after, after - 1]  # in rising order of survival
    return float(np.interp(0.5, pooled[around], times[around]))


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
    variance = late**2 * greenwood[after] + (early**2 + 2 * early * late) * greenwood[before]
    return early + late, variance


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
    shares = [len(part) / len(sample) for part in parts]
    median = _pooled_median(curves, shares, np.unique(sample.time[sample.event]))

    survival, variance = np.transpose([_interpolated(curve, median) for curve in curves])
    differences_from_first = survival[1:] - survival[0]
    covariance = np.diag(variance[1:]) + variance[0]
    test = quadratic_form(differences_from_first, covariance)
    result = MedianTest(test.chi2, test.df, test.p, arms.labels, survival)
    return described(result, "Brookmeyer-Crowley median test", *event_counts(sample.event))
