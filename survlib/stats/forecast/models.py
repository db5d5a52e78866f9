"""The four models of the time to the event. In each, S(t) = S0(intercept + shape log(t / unit))."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from survlib.stats.forecast.progress import Progress
from survlib.stats.models.parametric_likelihood import ParametricLikelihood
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Floats

Model = Literal["exponential", "weibull", "lognormal", "loglogistic"]


@dataclass(frozen=True)
class Standard:
    """The cumulative hazard -log S0 of a standard distribution, and its inverse."""

    cumulative_hazard: Callable[[Floats], Floats]
    inverse: Callable[[Floats], Floats]


_EXTREME_VALUE = Standard(np.exp, np.log)
STANDARDS: dict[Model, Standard] = {
    "exponential": _EXTREME_VALUE,  # with its shape held at 1
    "weibull": _EXTREME_VALUE,
    "lognormal": Standard(lambda z: -log_ndtr(-z), lambda hazard: -ndtri_exp(-hazard)),
    "loglogistic": Standard(lambda z: np.logaddexp(0, z), lambda hazard: np.log(np.expm1(hazard))),
}


@dataclass(frozen=True)
class EventTimes:
    """A fitted distribution, or a column of them. `covariance` is that of the intercept and the log of the shape."""

    standard: Standard
    unit: float
    intercept: float | Floats
    shape: float | Floats
    covariance: Floats
    aic: float

    def cumulative_hazard(self, time: Floats) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            return self.standard.cumulative_hazard(self.intercept + self.shape * np.log(time / self.unit))

    def time_at(self, cumulative_hazard: Floats) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            return self.unit * np.exp((self.standard.inverse(cumulative_hazard) - self.intercept) / self.shape)

    def redrawn(self, count: int, random: np.random.Generator) -> Self:
        """A column of distributions, whose parameters vary as the estimates' large-sample law says."""
        errors = random.standard_normal((count, len(self.covariance))) @ np.linalg.cholesky(self.covariance).T
        shape = self.shape * np.exp(errors[:, 1:].clip(-20, 20)) if len(self.covariance) > 1 else self.shape
        return replace(self, intercept=self.intercept + errors[:, :1], shape=shape)


def fit_event_times(model: Model, progress: Progress) -> EventTimes:
    """By maximum likelihood. An event at time 0, which has no logarithm, is taken to lie within the first day."""
    right = np.where(progress.event, progress.time, np.inf)
    if model != "exponential":
        right[right == 0] = 1
    likelihood = ParametricLikelihood(model, progress.time, right, None)
    fit = likelihood.fit(np.empty((0, likelihood.size)), np.ones((1, likelihood.size)))
    if fit.diverging.any():
        raise NotEstimable(Reason.NO_MAXIMUM)
    estimates = fit.point.parameters
    shape = float(estimates[1]) if likelihood.has_shape else 1.0
    to_log_shape = np.array([1, 1 / shape])[: len(estimates)]
    covariance = fit.covariance * np.outer(to_log_shape, to_log_shape)
    aic = 2 * (len(estimates) - fit.point.loglik)
    return EventTimes(STANDARDS[model], likelihood.unit, float(estimates[0]), shape, covariance, aic)
