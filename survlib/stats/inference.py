"""Estimates with limits, and the reference distributions that every method shares."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import chdtrc, chdtri, ndtr, ndtri

from survlib.stats.arguments import as_share, check_choice
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result
from survlib.stats.sample import Floats

Alternative = Literal["two-sided", "greater", "less"]
Seed = int | np.random.SeedSequence | np.random.Generator
RANK_TOLERANCE = 1e-10
LARGEST_EXPONENT = 700.0


@dataclass(frozen=True)
class Estimate(Result):
    """A value with its limits. A part that cannot be estimated is NaN, and `reason` says why.

    Parameters
    ----------
    estimate : float
        The value.
    se : float
        Its standard error.
    lower : float
        The lower confidence limit.
    upper : float
        The upper confidence limit.
    reason : Reason, optional
        Why a part is missing.

    Examples
    --------
    One subject in four has the event at time 3, and the curve never falls to a half.

    >>> import survlib
    >>> curve = survlib.kaplan_meier([3, 5, 6, 7], [1, 0, 0, 0])
    >>> curve.at(4).estimate
    0.75
    >>> median = curve.quantile(0.5)
    >>> isinstance(median, survlib.Estimate)
    True
    >>> median.estimate, median.reason.name
    (nan, 'NOT_REACHED')
    """

    estimate: float = math.nan
    se: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    reason: Reason | None = None


@dataclass(frozen=True)
class Contrast(Estimate):
    """An estimate with the Wald test of no effect. For a ratio, `se` is that of its logarithm."""

    z: float = math.nan
    p: float = math.nan


@dataclass(frozen=True)
class ChiSquare(Result):
    chi2: float
    df: int
    p: float


def normal_quantile(confidence: float) -> float:
    return float(ndtri(0.5 + as_share("confidence", confidence) / 2))


def one_sided_quantile(level: float) -> float:
    return float(-ndtri(level))


def normal_p(z: float, alternative: Alternative = "two-sided") -> float:
    tails = {"two-sided": 2 * ndtr(-abs(z)), "greater": ndtr(-z), "less": ndtr(z)}
    check_choice("alternative", alternative, tails)
    return float(tails[alternative])


def chi_square(chi2: float, df: int) -> ChiSquare:
    if df < 1:
        raise NotEstimable(Reason.NO_VARIANCE)
    chi2 = max(float(chi2), 0.0)
    return ChiSquare(chi2, df, float(chdtrc(df, chi2)))


def critical_value(alpha: float, df: int) -> float:
    return float(chdtri(df, alpha))


def wald(estimate: float, se: float, confidence: float) -> Contrast:
    estimate, se = float(estimate), float(se)
    if not se > 0:
        return Contrast(estimate, se, reason=Reason.NO_VARIANCE)
    margin, z = normal_quantile(confidence) * se, estimate / se
    return Contrast(estimate, se, estimate - margin, estimate + margin, z=z, p=normal_p(z))


def exponentiated(log: Contrast) -> Contrast:
    """A ratio from its logarithm, whose standard error and test it keeps."""
    ratio, lower, upper = (
        math.exp(x) if x < LARGEST_EXPONENT else math.nan for x in (log.estimate, log.lower, log.upper)
    )
    reason = log.reason or (Reason.TOO_LARGE if math.isnan(ratio + lower + upper) else None)
    return Contrast(ratio, log.se, lower, upper, reason, log.z, log.p)


def positive_estimate(log_estimate: float, log_se: float, confidence: float) -> Estimate:
    """A positive quantity from its logarithm: limits on the log scale, standard error by the delta method."""
    ratio = exponentiated(wald(log_estimate, log_se, confidence))
    return Estimate(ratio.estimate, ratio.estimate * log_se, ratio.lower, ratio.upper, ratio.reason)


def difference(first: Estimate, second: Estimate, confidence: float) -> Contrast:
    """First minus second, for independent estimates."""
    if math.isnan(first.se + second.se):
        without_value = [part for part in (first, second) if math.isnan(part.estimate)]
        without_se = first if first.reason else second
        lacking = without_value[0] if without_value else without_se
        return Contrast(first.estimate - second.estimate, reason=lacking.reason)
    return wald(first.estimate - second.estimate, math.hypot(first.se, second.se), confidence)


def whitening(covariance: Floats) -> Floats:
    """The matrix W, with one row per degree of freedom, for which W V W' is the identity."""
    scale = np.sqrt(np.clip(np.diag(covariance), 0, None))
    scale[scale == 0] = 1
    values, vectors = np.linalg.eigh(covariance / np.outer(scale, scale))
    kept = values > RANK_TOLERANCE
    return (vectors[:, kept] / np.sqrt(values[kept])).T / scale


def quadratic_form(score: Floats, covariance: Floats) -> ChiSquare:
    """U' V^- U, on as many degrees of freedom as V has rank."""
    standardized = whitening(covariance) @ score
    return chi_square(float(standardized @ standardized), len(standardized))
