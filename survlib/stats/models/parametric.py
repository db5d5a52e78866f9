"""Parametric fits under any censoring and delayed entry."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_floats, as_share
from survlib.stats.inference import Estimate, positive_estimate, wald
from survlib.stats.models.families import FAMILIES, VALUE
from survlib.stats.models.newton import Maximum, independent_columns
from survlib.stats.models.parametric_likelihood import ParametricLikelihood
from survlib.stats.models.regression import Regression, design
from survlib.stats.models.scaling import in_typical_units
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Curve, described, stratified
from survlib.stats.sample import Floats, as_strata

Distribution = Literal["exponential", "weibull", "gompertz", "lognormal", "loglogistic"]


@dataclass(frozen=True)
class Parametric(Curve):
    """A fitted distribution.

    exponential   S = exp(-rate t)
    weibull       S = exp(-(rate t)^shape)
    gompertz      hazard = rate exp(shape t), where the shape may be negative
    lognormal     log T is normal, with `meanlog` and `sdlog`
    loglogistic   S = 1 / (1 + (rate t)^shape)
    """

    distribution: Distribution
    parameters: dict[str, Estimate]
    loglik: float
    aic: float
    _internal: tuple[float, float, float] = field(repr=False)

    def survival(self, time: ArrayLike) -> Floats:
        unit, eta, shape = self._internal
        scaled = as_floats("time", time) / unit
        with np.errstate(all="ignore"):
            return np.exp(FAMILIES[self.distribution].log_survival(scaled, np.array(eta), shape)[VALUE])


def _parameters(distribution: str, fit: Maximum, unit: float, confidence: float) -> dict[str, Estimate]:
    """The usual parameters from (eta, shape), by the delta method: `se` takes the gradient in those two."""

    def se(*gradient: float) -> float:
        return math.sqrt(np.array(gradient) @ fit.covariance @ np.array(gradient))

    eta, shape = fit.point.parameters[[0, -1]]
    if distribution == "exponential":
        return {"rate": positive_estimate(eta - math.log(unit), se(1), confidence)}
    if distribution == "gompertz":
        rate = positive_estimate(eta - math.log(unit), se(1, 0), confidence)
        return {"rate": rate, "shape": wald(shape / unit, se(0, 1) / unit, confidence)}
    log_rate, log_rate_se = eta / shape - math.log(unit), se(1 / shape, -eta / shape**2)
    if distribution == "lognormal":
        sdlog = positive_estimate(-math.log(shape), se(0, 1 / shape), confidence)
        return {"meanlog": wald(-log_rate, log_rate_se, confidence), "sdlog": sdlog}
    rate = positive_estimate(log_rate, log_rate_se, confidence)
    return {"rate": rate, "shape": positive_estimate(math.log(shape), se(0, 1 / shape), confidence)}


def parametric(
    distribution: Distribution,
    left: ArrayLike,
    right: ArrayLike,
    *,
    entry: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Parametric:
    """Fit a distribution to one sample by maximum likelihood, under any censoring.

    The events lie in (left, right]. Standard errors come from the observed information.

    Parameters
    ----------
    distribution : {"exponential", "weibull", "gompertz", "lognormal", "loglogistic"}
        The family to fit.
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    entry : array_like, optional
        Each subject's time of delayed entry, on which the likelihood is conditioned.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.

    Returns
    -------
    Parametric
        The `parameters` by name, each an `Estimate`; `loglik` and `aic`; and `survival(time)`. Its own docstring gives
        each distribution's formula.

    References
    ----------
    Kalbfleisch JD, Prentice RL (1980). The Statistical Analysis of Failure Time Data. Wiley.

    Examples
    --------
    In terms of R's `survreg`, the rate is exp(-intercept) and the shape is 1/scale.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> fit = survlib.parametric("weibull", *survlib.as_intervals(time, event))
    >>> {name: round(value.estimate, 4) for name, value in fit.parameters.items()}
    {'rate': 0.1543, 'shape': 1.6663}
    """
    confidence = as_share("confidence", confidence)
    likelihood = ParametricLikelihood(distribution, left, right, entry)
    fit = likelihood.fit(np.empty((0, likelihood.size)), np.ones((1, likelihood.size)))
    if fit.diverging.any():
        raise NotEstimable(Reason.NO_MAXIMUM)
    point = fit.point
    eta = float(point.parameters[0])
    shape = float(point.parameters[-1]) if likelihood.has_shape else 0.0
    parameters = _parameters(distribution, fit, likelihood.unit, confidence)
    aic = 2 * (len(point.parameters) - point.loglik)
    result = Parametric(distribution, parameters, point.loglik, aic, (likelihood.unit, eta, shape))
    return described(
        result, f"{distribution.capitalize()} distribution", likelihood.size, likelihood.events, confidence
    )


def weibull_regression(
    left: ArrayLike,
    right: ArrayLike,
    covariates: Mapping[str, ArrayLike],
    *,
    strata: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Regression:
    """Proportional hazards on a Weibull baseline, under any censoring.

    The events lie in (left, right]. The rate of a stratum without events goes to 0, where its subjects no longer bear
    on the coefficients.

    Parameters
    ----------
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    covariates : dict of array_like, or DataFrame
        Numeric columns by name. `indicators` turns a factor into such columns.
    strata : array_like, optional
        Each subject's stratum. Each stratum has its own rate, and all share one shape.
    entry : array_like, optional
        Each subject's time of delayed entry, on which the likelihood is conditioned.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.

    Returns
    -------
    Regression
        `hazard_ratios` and `coefficients` (their logarithms) by covariate, each with its limits and Wald test; `loglik`
        and `covariance`.

    References
    ----------
    Kalbfleisch JD, Prentice RL (1980). The Statistical Analysis of Failure Time Data. Wiley.

    Examples
    --------
    In terms of R's `survreg`, the hazard ratio is exp(-coefficient/scale).

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> arm = ["drug"] * 5 + ["control"] * 5
    >>> treated = survlib.indicators("arm", arm, reference="control")
    >>> model = survlib.weibull_regression(*survlib.as_intervals(time, event), treated)
    >>> round(model.hazard_ratios["arm=drug"].estimate, 4)
    0.3673
    """
    confidence = as_share("confidence", confidence)
    likelihood = ParametricLikelihood("weibull", left, right, entry)
    size, events = likelihood.size, likelihood.events
    stratum = as_strata(strata, size).codes
    membership = (stratum == np.arange(stratum.max() + 1)[:, None]).astype(float)
    matrix = design(covariates, size)

    # A covariate counts only if it varies within strata.
    stratum_means = matrix.rows @ membership.T / membership.sum(axis=1)
    within_strata = matrix.rows - stratum_means[:, stratum]
    kept = independent_columns(within_strata @ within_strata.T, size)

    stratum_medians = np.transpose([np.median(matrix.rows[:, members > 0], axis=1) for members in membership])
    matrix, rows = in_typical_units(matrix, matrix.rows - stratum_medians[:, stratum])
    fit = likelihood.fit(rows[kept], membership)

    coefficients_diverge, rates_diverge, shape_diverges = np.split(fit.diverging, [kept.sum(), -1])
    if shape_diverges.any() or (rates_diverge.all() and not coefficients_diverge.any()):
        raise NotEstimable(Reason.NO_MAXIMUM)
    model = Regression(*matrix.coefficients(fit, kept, confidence), fit.point.loglik, size, events)
    return described(model, stratified("Weibull regression", strata), size, events, confidence)
