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
    """The difference between two arms' survival at one time.

    Its standard error is the root of the summed Greenwood variances.

    Parameters
    ----------
    curve : KaplanMeier
        The compared arm's curve, from `kaplan_meier`. The limits are at its level of confidence.
    reference : KaplanMeier
        The reference arm's curve.
    time : float
        The time at which to compare the curves.

    Returns
    -------
    Contrast
        The compared arm's survival minus the reference's. The `estimate` with `se`, `lower` and `upper`, and the Wald
        test's `z` and two-sided `p`.

    References
    ----------
    Greenwood M (1926). A report on the natural duration of cancer. Reports on Public Health and Medical Subjects
    33:1–26.

    Examples
    --------
    At time 6 the curves stand at 8/15 and 2/5. The p-value follows from the standard errors of R's `survfit`.

    >>> import survlib
    >>> drug = survlib.kaplan_meier([3, 5, 6, 7, 9], [1, 0, 1, 1, 0])
    >>> control = survlib.kaplan_meier([1, 2, 3, 4, 8], [1, 1, 1, 0, 1])
    >>> difference = survlib.fixed_time(drug, control, 6)
    >>> print(f"{difference.estimate:.4f}, p = {difference.p:.4f}")
    0.1333, p = 0.6872
    """
    time = as_number("time", time)
    contrast = difference(curve.at(time), reference.at(time), curve.confidence)
    return derived(contrast, f"Difference at time {time:g}", curve, reference)


def rmst_difference(curve: KaplanMeier, reference: KaplanMeier, horizon: float) -> Contrast:
    """The difference between two arms' restricted mean survival times.

    It is not estimable past an arm's follow-up, unless that arm's curve has reached 0.

    Parameters
    ----------
    curve : KaplanMeier
        The compared arm's curve, from `kaplan_meier`. The limits are at its level of confidence.
    reference : KaplanMeier
        The reference arm's curve.
    horizon : float
        The time up to which the means are taken.

    Returns
    -------
    Contrast
        The compared arm's mean minus the reference's. The `estimate` with `se`, `lower` and `upper`, and the Wald
        test's `z` and two-sided `p`.

    References
    ----------
    Uno H, Claggett B, Tian L, et al. (2014). Moving beyond the hazard ratio in quantifying the between-group difference
    in survival analysis. Journal of Clinical Oncology 32:2380–2385.

    Examples
    --------
    R's `survfit` gives restricted means of 6.2 and 4.4, and standard errors that lead to these limits.

    >>> import survlib
    >>> drug = survlib.kaplan_meier([3, 5, 6, 7, 9], [1, 0, 1, 1, 0])
    >>> control = survlib.kaplan_meier([1, 2, 3, 4, 8], [1, 1, 1, 0, 1])
    >>> gain = survlib.rmst_difference(drug, control, 8)
    >>> print(f"{gain.estimate:.3f} ({gain.lower:.3f} to {gain.upper:.3f})")
    1.800 (-1.275 to 4.875)
    """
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
    """The ratio of two arms' restricted mean survival times, with limits on the log scale.

    Parameters
    ----------
    curve : KaplanMeier
        The compared arm's curve, from `kaplan_meier`. The limits are at its level of confidence.
    reference : KaplanMeier
        The reference arm's curve.
    horizon : float
        The time up to which the means are taken.

    Returns
    -------
    Contrast
        The compared arm's mean over the reference's, with `lower`, `upper`, `z` and the two-sided `p`. `se` is that of
        the ratio's logarithm.

    References
    ----------
    Uno H, Claggett B, Tian L, et al. (2014). Moving beyond the hazard ratio in quantifying the between-group difference
    in survival analysis. Journal of Clinical Oncology 32:2380–2385.

    Examples
    --------
    R's `survfit` gives restricted means of 6.2 and 4.4, and standard errors that lead to these limits.

    >>> import survlib
    >>> drug = survlib.kaplan_meier([3, 5, 6, 7, 9], [1, 0, 1, 1, 0])
    >>> control = survlib.kaplan_meier([1, 2, 3, 4, 8], [1, 1, 1, 0, 1])
    >>> ratio = survlib.rmst_ratio(drug, control, 8)
    >>> print(f"{ratio.estimate:.3f} ({ratio.lower:.3f} to {ratio.upper:.3f})")
    1.409 (0.735 to 2.703)
    """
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
    """Brookmeyer and Crowley's test that two or more arms have the same median.

    The pooled median is that of the size-weighted mean of the arms' curves, interpolated between events. The test is
    that the arms' interpolated curves are equal there.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    group : array_like
        Each subject's arm.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.

    Returns
    -------
    MedianTest
        `chi2`, `df` and `p`, and each arm's `survival` at the pooled median, in the order of `groups`.

    References
    ----------
    Brookmeyer R, Crowley J (1982). A k-sample median test for censored data. Journal of the American Statistical
    Association 77:433–440.

    Examples
    --------
    The pooled median is 4, where the curves stand at 1/4 and 5/8, with variances of 12/256 and 11/256. So the statistic
    is 36/23.

    >>> import survlib
    >>> test = survlib.brookmeyer_crowley([1, 2, 4, 6, 3, 5, 7, 8], [1] * 8, ["A"] * 4 + ["B"] * 4)
    >>> round(test.chi2, 4)
    1.5652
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
