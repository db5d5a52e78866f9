"""Negative binomial regression of counts (Lawless 1987)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from survlib.stats.arguments import as_share
from survlib.stats.estimators.kaplan_meier import Conventions, check_conventions
from survlib.stats.inference import Estimate, positive_estimate
from survlib.stats.models.monotone import unbounded_parameters
from survlib.stats.models.newton import Maximum, Point, independent_columns, maximise
from survlib.stats.models.regression import design
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.recurrent.follow_up import counts_and_exposure
from survlib.stats.recurrent.rates import RateRegression
from survlib.stats.result import described
from survlib.stats.sample import Bools, Floats, Ints

NO_DISPERSION = 1e-7  # a moment estimate below this is 0, but for rounding error


@dataclass(frozen=True)
class NegativeBinomial(RateRegression):
    """A count with mean μ has the variance μ + kμ², where k is the `dispersion`."""

    dispersion: Estimate


class _Likelihood:
    """The parameters are the coefficients of `terms`, of which the last is the intercept, and then log k."""

    def __init__(self, count: Ints, exposure: Floats, covariates: Floats) -> None:
        self.count = count
        self.terms = np.vstack([covariates, np.ones(len(count))])
        # With the overall rate in the offset, the intercept starts at 0.
        self.offset = np.log(exposure / exposure.sum() * count.sum())
        self.log_factorials = float(gammaln(count + 1).sum())
        # Γ(y + 1/k)/Γ(1/k) is a product over j < y, so the sample enters through how many counts exceed each j.
        self.exceeding = len(count) - np.bincount(count).cumsum()

    def log_mean(self, coefficients: Floats) -> Floats:
        return self.offset + coefficients @ self.terms

    def poisson(self, coefficients: Floats) -> Point:
        log_mean = self.log_mean(coefficients)
        mean = np.exp(log_mean)
        loglik = self.count @ log_mean - mean.sum() - self.log_factorials
        return Point(coefficients, float(loglik), self.terms @ (self.count - mean), (self.terms * mean) @ self.terms.T)

    def negative_binomial(self, parameters: Floats) -> Point:
        y, k = self.count, np.exp(parameters[-1])
        log_mean = self.log_mean(parameters[:-1])
        mean = np.exp(log_mean)
        inflation, log_inflation = 1 + k * mean, np.log1p(k * mean)
        jk = np.arange(len(self.exceeding)) * k
        loglik = self.exceeding @ np.log1p(jk) + y @ log_mean - (y + 1 / k) @ log_inflation - self.log_factorials

        by_log_mean = (y - mean) / inflation
        fitted = mean * (1 + k * y) / inflation
        by_log_k = self.exceeding @ (jk / (1 + jk)) + (log_inflation / k - fitted).sum()
        score = np.append(self.terms @ by_log_mean, by_log_k)

        mixed = k * mean * by_log_mean / inflation
        information = np.empty((len(parameters), len(parameters)))
        information[:-1, :-1] = (self.terms * (fitted / inflation)) @ self.terms.T
        information[-1, :-1] = information[:-1, -1] = self.terms @ mixed
        information[-1, -1] = (log_inflation / k - mean / inflation + mixed).sum()
        information[-1, -1] -= self.exceeding @ (jk / (1 + jk) ** 2)
        return Point(parameters, float(loglik), score, information)

    def moment_dispersion(self, coefficients: Floats) -> float:
        """It has the sign of the likelihood's slope at k = 0."""
        mean = np.exp(self.log_mean(coefficients))
        return float(((self.count - mean) ** 2 - self.count).sum() / (mean**2).sum())

    def with_expected_information(self, fit: Maximum) -> Maximum:
        """The coefficients' covariance as `glm.nb` has it, which takes k as known."""
        coefficients, k = fit.point.parameters[:-1], np.exp(fit.point.parameters[-1])
        mean = np.exp(self.log_mean(coefficients))
        covariance = np.zeros_like(fit.covariance)
        covariance[:-1, :-1] = np.linalg.pinv((self.terms * (mean / (1 + k * mean))) @ self.terms.T, hermitian=True)
        covariance[-1, -1] = 1 / fit.point.information[-1, -1]
        return replace(fit, covariance=covariance)

    def infinite(self) -> Bools:
        """The coefficients that move along a direction which lowers means, and only of subjects without events."""
        constraints = np.vstack([-self.terms.T, self.terms.T[self.count > 0]])
        return unbounded_parameters(len(self.terms), lambda _: constraints)


def _fit(likelihood: _Likelihood, conventions: Conventions, confidence: float) -> tuple[Maximum, Estimate]:
    """The maximum and the dispersion. Counts that vary no more than Poisson's have their maximum at k = 0."""
    fit = maximise(likelihood.poisson, likelihood.poisson(np.zeros(len(likelihood.terms))))
    first_guess = likelihood.moment_dispersion(fit.point.parameters)
    if first_guess < NO_DISPERSION:
        return fit, Estimate(0.0, reason=Reason.NO_OVERDISPERSION)
    start = np.append(fit.point.parameters, math.log(first_guess))
    fit = maximise(likelihood.negative_binomial, likelihood.negative_binomial(start))
    if conventions == "r":
        fit = likelihood.with_expected_information(fit)
    return fit, positive_estimate(fit.point.parameters[-1], math.sqrt(fit.covariance[-1, -1]), confidence)


def negative_binomial(
    count: ArrayLike,
    exposure: ArrayLike,
    covariates: Mapping[str, ArrayLike],
    *,
    confidence: float = 0.95,
    conventions: Conventions = "sas",
) -> NegativeBinomial:
    """Rate ratios from each subject's count of events, with the log of the time at risk as offset.

    A count with mean μ has the variance μ + kμ². Where the counts vary no more than Poisson counts do, k is 0 and
    the fit is Poisson's.

    Parameters
    ----------
    count : array_like
        Each subject's number of events.
    exposure : array_like
        Each subject's time at risk, above 0.
    covariates : mapping of str to array_like, or DataFrame
        Numeric columns by name, or a DataFrame. `indicators` turns a factor into such columns.
    confidence : float
        The level of the limits.
    conventions : {"sas", "r"}
        "sas" takes the standard errors from the observed information over all parameters, as PROC GENMOD does.
        "r" takes them from the expected information with k held fixed, as `glm.nb` does.

    Returns
    -------
    NegativeBinomial
        The `rate_ratios`, their logarithms as `coefficients`, their `covariance`, and k as `dispersion`. A term that
        is collinear with others, or whose estimate is infinite, says so in its `reason`.

    References
    ----------
    Lawless (1987), Canadian Journal of Statistics 15, 209-225.

    Examples
    --------
    >>> import survlib
    >>> treated = [0, 0, 0, 0, 1, 1, 1, 1]
    >>> fit = survlib.negative_binomial([0, 1, 9, 2, 0, 0, 5, 1], [1] * 8, {"treated": treated})
    >>> round(fit.rate_ratios["treated"].estimate, 3)
    0.5
    """
    check_conventions(conventions)
    confidence = as_share("confidence", confidence)
    counts, times = counts_and_exposure(count, exposure)
    if not times.all():
        raise ValueError(f"exposure[{times.argmin()}] is 0, but each subject needs some time at risk: leave it out")
    matrix = design(covariates, len(counts))
    subjects, events = len(counts), int(counts.sum())
    if not events:
        raise NotEstimable(Reason.NO_EVENTS)
    kept = independent_columns(matrix.rows @ matrix.rows.T, subjects)
    if not kept.any():
        raise NotEstimable(Reason.ALIASED)

    likelihood = _Likelihood(counts, times, matrix.rows[kept])
    fit, dispersion = _fit(likelihood, conventions, confidence)
    unsettled = fit.diverging[: len(likelihood.terms)]
    infinite = likelihood.infinite() if unsettled.any() else unsettled
    if unsettled.any() and not infinite.any():
        raise NotEstimable(Reason.NOT_CONVERGED)

    coefficients, covariance = matrix.coefficients(replace(fit, diverging=infinite), kept, confidence)
    model = NegativeBinomial(coefficients, covariance, fit.point.loglik, subjects, events, dispersion)
    return described(model, "Negative binomial model", subjects, events, confidence)
