"""Proportional hazards for interval-censored data (Finkelstein 1986)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_share
from survlib.stats.inference import ChiSquare, Contrast, chi_square
from survlib.stats.interval.hazards.likelihood import patterns
from survlib.stats.interval.hazards.profile import Profile
from survlib.stats.models.newton import Maximum, independent_columns, maximise
from survlib.stats.models.regression import Regression, design
from survlib.stats.models.scaling import in_typical_units
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import described, stratified
from survlib.stats.sample import Floats, intervals, stratum_rows

STEP = 0.5  # standard errors, on each side of the estimate
FLAT = 1e6  # times a coefficient's variance at the estimate


@dataclass(frozen=True)
class IntervalCox(Regression):
    null_loglik: float
    likelihood_ratio: ChiSquare


def _whitened(covariance: Floats) -> Floats:
    """Columns D with D D' = covariance, which depend on neither the order nor the units of the covariates."""
    se = np.sqrt(np.diag(covariance))
    values, vectors = np.linalg.eigh(covariance / np.outer(se, se))
    return se[:, None] * (vectors * np.sqrt(abs(values)) @ vectors.T)


def _with_profile_variance(profile: Profile, fit: Maximum) -> Maximum:
    """The variance from the profile likelihood's curvature over a step of the order of the standard error (Murphy
    and van der Vaart 2000). Over such a step the jumps can move, which the curvature at one point does not see."""
    finite = np.flatnonzero(~fit.diverging)
    if not len(finite):
        return fit
    own = _whitened(fit.covariance[np.ix_(finite, finite)])
    directions = fit.covariance[:, finite] @ np.linalg.inv(own).T  # the diverging coefficients follow the others
    changes, flat = [], fit.diverging.copy()
    for direction in directions.T:
        below, above = (profile.at(fit.point.parameters + sign * STEP * direction) for sign in (-1, 1))
        changes.append((below.score - above.score) @ directions / (2 * STEP))
        for point in (below, above):
            if not point.finite:
                raise NotEstimable(Reason.NOT_CONVERGED)
            values, vectors = np.linalg.eigh(point.information)
            flat |= vectors**2 @ (1 / np.maximum(abs(values), 1e-15)) > FLAT * np.diag(fit.covariance)
    curvature = (np.array(changes) + np.transpose(changes)) / 2
    if np.linalg.eigvalsh(curvature).min() <= 0:
        raise NotEstimable(Reason.NOT_CONVERGED)
    covariance = fit.covariance.copy()
    covariance[np.ix_(finite, finite)] = own @ np.linalg.solve(curvature, own.T)
    return Maximum(fit.point, covariance, flat)


def interval_cox(
    left: ArrayLike,
    right: ArrayLike,
    covariates: Mapping[str, ArrayLike],
    *,
    strata: ArrayLike | None = None,
    closed: bool = False,
    confidence: float = 0.95,
) -> IntervalCox:
    """Finkelstein's proportional-hazards model for interval-censored data.

    Each stratum's baseline is a step function, whose last jump may be infinite; an exact time is a jump at that time.
    The variance is from the profile likelihood. A coefficient that is aliased, infinite or not determined has no
    number, and is marked by its `reason`.

    Parameters
    ----------
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    covariates : dict of array_like, or DataFrame
        Numeric columns by name. `indicators` turns a factor into such columns.
    strata : array_like, optional
        Each subject's stratum. Each stratum has its own baseline hazard.
    closed : bool, default False
        Whether the event lies in [left, right], and not in (left, right].
    confidence : float, default 0.95
        The level of the two-sided confidence limits.

    Returns
    -------
    IntervalCox
        `hazard_ratios` and `coefficients` (their logarithms) by covariate, each with its limits and Wald test; the
        `likelihood_ratio` test; `loglik` and `covariance`.

    References
    ----------
    Finkelstein DM (1986). A proportional hazards model for interval-censored failure time data. Biometrics 42:845–854.

    Murphy SA, van der Vaart AW (2000). On profile likelihood. Journal of the American Statistical Association
    95:449–465.

    Examples
    --------
    No visit was missed here, so R's `glm` with the complementary log-log link gives the same ratio.

    >>> from math import inf
    >>> import survlib
    >>> left = [0, 6, 6, 12, 12, 12, 0, 0, 0, 6, 6, 12]
    >>> right = [6, 12, 12, inf, inf, inf, 6, 6, 6, 12, 12, inf]
    >>> arm = ["drug"] * 6 + ["control"] * 6
    >>> treated = survlib.indicators("arm", arm, reference="control")
    >>> model = survlib.interval_cox(left, right, treated)
    >>> round(model.hazard_ratios["arm=drug"].estimate, 4)
    0.3579
    """
    lefts, rights = intervals(left, right)
    confidence = as_share("confidence", confidence)
    size, events = len(lefts), int(np.isfinite(rights).sum())
    matrix, members = design(covariates, size), stratum_rows(strata, size)
    if not events:
        raise NotEstimable(Reason.NO_EVENTS)
    data = patterns(lefts, rights, matrix.rows, members, closed)
    kept = independent_columns(data.gram, size)
    if not kept.any():
        raise NotEstimable(Reason.ALIASED)
    matrix, rows = in_typical_units(matrix, data.rows)
    profile = Profile(replace(data, rows=rows[kept]))
    null = profile.at(np.zeros(kept.sum()))
    fit = maximise(profile.at, null)
    if not fit.point.finite or fit.point.score @ fit.covariance @ fit.point.score > 1e-6:
        raise NotEstimable(Reason.NOT_CONVERGED)
    fit = _with_profile_variance(profile, fit)
    coefficients, covariance = matrix.coefficients(fit, kept, confidence)
    if fit.diverging.any() and not profile.saturated():
        for name, coefficient in coefficients.items():
            if coefficient.reason is Reason.INFINITE:
                coefficients[name] = Contrast(reason=Reason.NOT_DETERMINED)
    likelihood_ratio = chi_square(2 * (fit.point.loglik - null.loglik), int(kept.sum()))
    model = IntervalCox(coefficients, covariance, fit.point.loglik, size, events, null.loglik, likelihood_ratio)
    return described(model, stratified("Cox model for interval-censored data", strata), size, events, confidence)
