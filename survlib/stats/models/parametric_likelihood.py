"""The likelihood of a parametric family under any censoring and delayed entry, with its derivatives."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import check_choice
from survlib.stats.models.families import ETA, ETA_ETA, ETA_SHAPE, FAMILIES, SHAPE, SHAPE_SHAPE, VALUE, Terms
from survlib.stats.models.newton import Maximum, Point, maximise
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.risk_sets import settle_ties
from survlib.stats.sample import Floats, as_times, interval_counts, intervals

SMALLEST_SHAPE = 1e-6  # zero, to the accuracy of a fit


def _log_one_minus_exp(terms: Terms) -> Terms:
    """The terms of log(1 - exp(x)) from those of x, by the chain rule."""
    odds = 1 / np.expm1(-terms[VALUE])
    products = terms[[ETA, ETA, SHAPE]], terms[[ETA, SHAPE, SHAPE]]
    derivatives = terms[ETA:].copy()
    derivatives[-3:] += (1 + odds) * products[0] * products[1]
    return np.vstack([np.log(-np.expm1(terms[VALUE])), -np.where(odds > 0, odds * derivatives, 0)])


class ParametricLikelihood:
    """The parameters are the covariates' coefficients, the intercepts, and last the shape unless it is held.

    Times are kept in units of their mean, `unit`.
    """

    def __init__(self, distribution: str, left: ArrayLike, right: ArrayLike, entry: ArrayLike | None) -> None:
        check_choice("distribution", distribution, FAMILIES)
        self.family = FAMILIES[distribution]
        self.has_shape = distribution != "exponential"
        self.on_log_time = bool(self.family.neutral_shape)

        lefts, rights = settle_ties(*intervals(left, right))
        entries = np.zeros(len(lefts)) if entry is None else as_times("entry", entry, len(lefts))
        if (entries > lefts * (1 + 1e-7)).any():
            raise ValueError(f"entry[{(entries > lefts).argmax()}] comes after the subject's left end")
        self.size, self.events = interval_counts(rights)
        typical = np.where(np.isfinite(rights), (lefts + rights) / 2, lefts)

        if not self.events:
            raise NotEstimable(Reason.NO_EVENTS)
        if self.on_log_time and (rights == 0).any():
            raise NotEstimable(Reason.EVENT_AT_ZERO)
        if not (typical > entries).any():
            raise NotEstimable(Reason.NO_EXPOSURE)
        if self.has_shape and lefts.max() <= rights.min():  # the likelihood rises as the curve becomes one step
            raise NotEstimable(Reason.NO_MAXIMUM)

        self.unit = float(typical.mean())
        self.crude_log_rate = math.log(self.events * self.unit / (typical - entries).sum())
        self.left, self.right, self.entry = lefts / self.unit, rights / self.unit, entries / self.unit

        # The subjects who have each of the likelihood's four factors.
        self.followed = np.flatnonzero(lefts > 0)
        self.bounded = np.flatnonzero((lefts < rights) & (rights < np.inf))
        self.exact = np.flatnonzero(lefts == rights)
        self.late = np.flatnonzero(entries > 0)

    def _by_subject(self, eta: Floats, shape: float) -> Terms:
        """The logarithm of S(L) / S(entry), times 1 - S(R) / S(L) for an interval, or times h(L) for an exact time."""
        log_survival, log_hazard = self.family.log_survival, self.family.log_hazard
        terms = np.zeros((6, self.size))
        terms[:, self.followed] = log_survival(self.left[self.followed], eta[self.followed], shape)
        if len(self.bounded):
            at_right = log_survival(self.right[self.bounded], eta[self.bounded], shape)
            terms[:, self.bounded] += _log_one_minus_exp(at_right - terms[:, self.bounded])
        terms[:, self.exact] += log_hazard(self.left[self.exact], eta[self.exact], shape)
        if len(self.late):
            terms[:, self.late] -= log_survival(self.entry[self.late], eta[self.late], shape)
        return terms

    def _evaluate(self, rows: Floats, parameters: Floats) -> Point:
        eta = parameters[: len(rows)] @ rows
        shape = parameters[-1] if self.has_shape else self.family.neutral_shape
        terms = self._by_subject(eta, shape)

        change_of_unit = len(self.exact) * math.log(self.unit)  # a density, unlike a probability, has a unit
        loglik = float(terms[VALUE].sum() - change_of_unit)
        score = np.append(rows @ terms[ETA], terms[SHAPE].sum())
        hessian = np.empty((len(score), len(score)))
        hessian[:-1, :-1] = (rows * terms[ETA_ETA]) @ rows.T
        hessian[:-1, -1] = hessian[-1, :-1] = rows @ terms[ETA_SHAPE]
        hessian[-1, -1] = terms[SHAPE_SHAPE].sum()

        free = len(parameters)
        return Point(parameters, loglik, score[:free], -hessian[:free, :free])

    def fit(self, covariates: Floats, membership: Floats) -> Maximum:
        """`membership` has a row for each intercept, which is 1 for the subjects who share it."""
        evaluate = partial(self._evaluate, np.vstack([covariates, membership]))
        start = [0.0] * len(covariates) + [self.crude_log_rate] * len(membership)
        if self.has_shape:
            start.append(self.family.neutral_shape)
        with np.errstate(all="ignore"):
            first = evaluate(np.array(start))
        if not first.finite:
            raise NotEstimable(Reason.NOT_CONVERGED)
        fit = maximise(evaluate, first)
        # With one visit per subject, a curve that rises has a likelihood too. It is no distribution.
        if self.on_log_time and fit.point.parameters[-1] < SMALLEST_SHAPE:
            raise NotEstimable(Reason.NO_MAXIMUM)
        return fit
