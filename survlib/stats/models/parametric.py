"""Parametric fits under any censoring and delayed entry."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.inference import Estimate, positive_estimate, wald
from survlib.stats.models.families import FAMILIES
from survlib.stats.models.newton import Maximum, Point, independent_columns, maximise
from survlib.stats.models.regression import Regression, design
from survlib.stats.models.scaling import in_typical_units
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.risk_sets import settle_ties
from survlib.stats.sample import Floats, as_groups, as_times, intervals

Distribution = Literal["exponential", "weibull", "gompertz", "lognormal", "loglogistic"]
SMALLEST_SHAPE = 1e-6  # zero, to the accuracy of a fit


@dataclass(frozen=True)
class Parametric:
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
        scaled = np.asarray(time, dtype=float) / unit
        with np.errstate(all="ignore"):
            return np.exp(FAMILIES[self.distribution].log_survival(scaled, np.array(eta), shape)[0])


class _Likelihood:
    """The parameters are the covariates' coefficients, the intercepts, and last the shape unless it is held."""

    def __init__(self, distribution: str, left: ArrayLike, right: ArrayLike, entry: ArrayLike | None) -> None:
        if distribution not in FAMILIES:
            raise ValueError(f"distribution must be one of {', '.join(FAMILIES)}, not {distribution!r}")
        self.family, self.has_shape = FAMILIES[distribution], distribution != "exponential"
        lefts, rights = settle_ties(*intervals(left, right))
        entries = np.zeros(len(lefts)) if entry is None else as_times("entry", entry, len(lefts))
        if (entries > lefts * (1 + 1e-7)).any():
            raise ValueError(f"entry[{(entries > lefts).argmax()}] comes after the subject's left end")
        self.size, self.events = len(lefts), int(np.isfinite(rights).sum())
        if not self.events:
            raise NotEstimable(Reason.NO_EVENTS)
        if self.family.neutral_shape and (rights == 0).any():
            raise NotEstimable(Reason.EVENT_AT_ZERO)
        typical = np.where(np.isfinite(rights), (lefts + rights) / 2, lefts)
        if not (typical > entries).any():
            raise NotEstimable(Reason.NO_EXPOSURE)
        if self.has_shape and lefts.max() <= rights.min():  # the likelihood rises as the curve becomes one step
            raise NotEstimable(Reason.NO_MAXIMUM)
        self.unit = float(typical.mean())
        self.crude = math.log(self.events * self.unit / (typical - entries).sum())
        self.left, self.right, self.entry = lefts / self.unit, rights / self.unit, entries / self.unit
        self.exact, self.late = np.flatnonzero(lefts == rights), np.flatnonzero(entries > 0)
        self.followed, self.bounded = np.flatnonzero(lefts > 0), np.flatnonzero((lefts < rights) & (rights < np.inf))

    def _evaluate(self, rows: Floats, parameters: Floats) -> Point:
        eta = parameters[: len(rows)] @ rows
        shape = parameters[-1] if self.has_shape else self.family.neutral_shape
        log_survival, log_hazard = self.family.log_survival, self.family.log_hazard
        terms = np.zeros((6, self.size))
        terms[:, self.followed] = log_survival(self.left[self.followed], eta[self.followed], shape)
        if len(self.bounded):
            # log(S(L) - S(R)) = log S(L) + log(1 - S(R) / S(L))
            drop = log_survival(self.right[self.bounded], eta[self.bounded], shape) - terms[:, self.bounded]
            odds = 1 / np.expm1(-drop[0])
            drop[3:] += (1 + odds) * drop[[1, 1, 2]] * drop[[1, 2, 2]]
            terms[0, self.bounded] += np.log(-np.expm1(drop[0]))
            terms[1:, self.bounded] -= np.where(odds > 0, odds * drop[1:], 0)
        terms[:, self.exact] += log_hazard(self.left[self.exact], eta[self.exact], shape)
        if len(self.late):
            terms[:, self.late] -= log_survival(self.entry[self.late], eta[self.late], shape)
        count, mixed = len(parameters), rows @ terms[4]
        score = np.append(rows @ terms[1], terms[2].sum())
        hessian = np.vstack([np.column_stack([(rows * terms[3]) @ rows.T, mixed]), np.append(mixed, terms[5].sum())])
        loglik = float(terms[0].sum() - len(self.exact) * math.log(self.unit))
        return Point(parameters, loglik, score[:count], -hessian[:count, :count])

    def fit(self, covariates: Floats, membership: Floats) -> Maximum:
        """`membership` has a row for each intercept, which is 1 for the subjects who share it."""
        evaluate = partial(self._evaluate, np.vstack([covariates, membership]))
        start = [0.0] * len(covariates) + [self.crude] * len(membership) + [self.family.neutral_shape] * self.has_shape
        with np.errstate(all="ignore"):
            first = evaluate(np.array(start))
        if not first.finite:
            raise NotEstimable(Reason.NOT_CONVERGED)
        fit = maximise(evaluate, first)
        # With one visit per subject, a curve that rises has a likelihood too. It is no distribution.
        if self.family.neutral_shape and fit.point.parameters[-1] < SMALLEST_SHAPE:
            raise NotEstimable(Reason.NO_MAXIMUM)
        return fit


def _parameters(distribution: str, fit: Maximum, unit: float, confidence: float) -> dict[str, Estimate]:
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
    """Fit one sample whose events lie in (left, right]. Standard errors come from the observed information."""
    likelihood = _Likelihood(distribution, left, right, entry)
    fit = likelihood.fit(np.empty((0, likelihood.size)), np.ones((1, likelihood.size)))
    if fit.diverging.any():
        raise NotEstimable(Reason.NO_MAXIMUM)
    point = fit.point
    internal = (likelihood.unit, float(point.parameters[0]), float(point.parameters[-1]) * likelihood.has_shape)
    parameters = _parameters(distribution, fit, likelihood.unit, confidence)
    return Parametric(distribution, parameters, point.loglik, 2 * (len(point.parameters) - point.loglik), internal)


def weibull_regression(
    left: ArrayLike,
    right: ArrayLike,
    covariates: Mapping[str, ArrayLike],
    *,
    strata: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Regression:
    """Proportional hazards on a Weibull baseline. Each stratum has its own rate, and all share one shape.

    The rate of a stratum without events goes to 0, where its subjects no longer bear on the coefficients.
    """
    likelihood = _Likelihood("weibull", left, right, entry)
    size = likelihood.size
    stratum = np.zeros(size, dtype=np.int64) if strata is None else as_groups("strata", strata, size).codes
    membership = (stratum == np.arange(stratum.max() + 1)[:, None]).astype(float)
    matrix = design(covariates, size)
    stratum_means = matrix.rows @ membership.T / membership.sum(axis=1)
    within_strata = matrix.rows - stratum_means[:, stratum]
    kept = independent_columns(within_strata @ within_strata.T, size)
    stratum_medians = np.transpose([np.median(matrix.rows[:, members > 0], axis=1) for members in membership])
    matrix, rows = in_typical_units(matrix, matrix.rows - stratum_medians[:, stratum])
    fit = likelihood.fit(rows[kept], membership)
    coefficients, rates, shape = np.split(fit.diverging, [kept.sum(), -1])
    if shape.any() or (rates.all() and not coefficients.any()):
        raise NotEstimable(Reason.NO_MAXIMUM)
    return Regression(*matrix.coefficients(fit, kept, confidence), fit.point.loglik, size, likelihood.events)
