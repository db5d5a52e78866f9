"""Tests and limits from the profile of a partial likelihood. Unlike Wald's, they exist when an arm has no events."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from survlib.stats.inference import ChiSquare, chi_square, normal_quantile, quadratic_form
from survlib.stats.models.newton import Maximum, Point, maximise
from survlib.stats.models.partial_likelihood import PartialLikelihood
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Bools, Floats

FARTHEST = 64.0  # no limit is sought beyond this coefficient


@dataclass(frozen=True)
class Profile:
    """The likelihood at given values of the `held` coefficients, maximised over the others.

    `rows` are the covariates over their `scale`, and `highest` is the log-likelihood of the whole model.
    """

    likelihood: PartialLikelihood
    rows: Floats
    scale: Floats
    held: Bools
    highest: float

    def _at(self, coefficient: float) -> tuple[Point, Floats]:
        """The point, in all the coefficients; and the covariance of those that are free."""
        free, event_total = ~self.held, self.rows[:, self.likelihood.events].sum(axis=1)

        def whole(others: Floats) -> Point:
            parameters = coefficient * self.scale
            parameters[free] = others
            return self.likelihood.evaluate(self.rows, event_total, parameters)

        def partial(others: Floats) -> Point:
            point = whole(others)
            return Point(others, point.loglik, point.score[free], point.information[np.ix_(free, free)])

        start = np.zeros(free.sum())
        if not free.any():
            return whole(start), np.empty((0, 0))
        fit: Maximum = maximise(partial, partial(start))
        return whole(fit.point.parameters), fit.covariance

    @cached_property
    def _without(self) -> tuple[Point, Floats]:
        return self._at(0.0)

    @property
    def score(self) -> Floats:
        """Of the held coefficients, at the fit without them. Of a single one, it has the sign of the estimate."""
        return self._without[0].score[self.held]

    def score_test(self) -> ChiSquare:
        """Its variance is the information that is left once the other coefficients have been estimated."""
        point, covariance_of_others = self._without
        own, mixed = (point.information[np.ix_(self.held, columns)] for columns in (self.held, ~self.held))
        return quadratic_form(self.score, own - mixed @ covariance_of_others @ mixed.T)

    def likelihood_ratio_test(self) -> ChiSquare:
        return chi_square(2 * (self.highest - self._without[0].loglik), int(self.held.sum()))

    def finite_limit(self, confidence: float) -> float:
        """Of a single coefficient that is infinite: the one end that its profile-likelihood interval has."""
        from scipy.optimize import brentq  # slow to import, and seldom needed

        def excess(coefficient: float) -> float:
            return 2 * (self.highest - self._at(coefficient)[0].loglik) - normal_quantile(confidence) ** 2

        towards_the_estimate, reach = float(np.sign(self.score[0])), 1.0
        while not excess(towards_the_estimate * reach) < 0 < excess(-towards_the_estimate * reach):
            if (reach := 2 * reach) > FARTHEST:
                raise NotEstimable(Reason.NOT_DETERMINED)
        return float(brentq(excess, -reach, reach, xtol=1e-10))
