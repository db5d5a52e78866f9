"""The law of the score among trials that have crossed no boundary yet (Armitage, McPherson and Rowe 1969).

Under the null hypothesis the score Z √t is a Brownian motion in the information t. Its density is carried from look to
look on Gauss-Legendre panels, and chances are summed as logarithms, so that a level of 1e-100 is as exact as 0.025.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.special import log_ndtr, ndtri

from survlib.stats.sample import Floats

LARGEST_Z = 37.0  # beyond it the normal density underflows
SMALLEST_CHANCE = 1e-299  # about the tail beyond LARGEST_Z
LOWEST_Z = -9.0  # trials below it weigh nothing beside those above
_NODES, _WEIGHTS = leggauss(10)
_PANEL = 2.0  # in standard deviations of a step
_BLOCK = 500
_ROOT_TWO_PI = math.sqrt(2 * math.pi)


def _quadrature(low: float, high: float, step: float) -> tuple[Floats, Floats]:
    panels = math.ceil((high - low) / (_PANEL * step))
    half_width = (high - low) / (2 * panels)
    middles = low + half_width * (2 * np.arange(panels) + 1)
    return (middles[:, None] + half_width * _NODES).ravel(), np.tile(half_width * _WEIGHTS, panels)


@dataclass(frozen=True)
class Paths:
    """At `information`, the chance of having gone on and of having each of `scores`."""

    information: float
    scores: Floats
    chances: Floats

    @classmethod
    def start(cls) -> Self:
        return cls(0.0, np.zeros(1), np.ones(1))

    def _log_crossing(self, information: float, z: float) -> tuple[float, float]:
        """The logarithm of `crossing`, and its derivative in z."""
        scale, step = math.sqrt(information), math.sqrt(information - self.information)
        distances = (self.scores - z * scale) / step
        log_chances = np.log(self.chances)
        terms = log_chances + log_ndtr(distances)
        largest = terms.max()
        total = np.exp(terms - largest).sum()
        density = np.exp(log_chances - distances**2 / 2 - largest).sum() / _ROOT_TWO_PI
        return largest + math.log(total), -density / total * scale / step

    def crossing(self, information: float, z: float) -> float:
        """The chance of going on until a look at `information`, and of Z >= z there."""
        return math.exp(self._log_crossing(information, z)[0])

    def boundary(self, information: float, chance: float) -> float:
        """The z whose `crossing` is this chance.

        Newton's method starts from the z of a single look, which is too high. As the logarithm of the chance is
        concave in z, it then falls to the root without passing it.
        """
        if chance < SMALLEST_CHANCE:
            return math.inf
        z = -float(ndtri(chance))
        for _ in range(200):
            value, slope = self._log_crossing(information, z)
            change = (value - math.log(chance)) / slope
            z -= change
            if change < 1e-9:
                return z
        raise ArithmeticError(f"no boundary spends {chance} at information {information}")

    def crossing_with_drift(self, information: float, z: float, drift: float) -> float:
        """`crossing`, had the score risen by `drift` for each unit of information from the start.

        The likelihood ratio of a path depends on its last score alone, so the same scores serve with other chances.
        """
        log_ratios = drift * self.scores - drift**2 * self.information / 2
        further = information - self.information
        distances = (self.scores + drift * further - z * math.sqrt(information)) / math.sqrt(further)
        return float(np.exp(np.log(self.chances) + log_ratios + log_ndtr(distances)).sum())

    def continuing(self, information: float, z: float, sides: int, next_information: float) -> Self:
        """Those that also pass a look with boundary z. A one-sided test stops no trial for a low Z."""
        high = min(z, LARGEST_Z)
        low = max(-high, LOWEST_Z) if sides == 2 else min(LOWEST_Z, high - 4)
        return self.between(information, low, high, next_information)

    def between(self, information: float, low: float, high: float, next_information: float) -> Self:
        """Those whose Z lies between two finite bounds at a look."""
        scale, step = math.sqrt(information), math.sqrt(information - self.information)
        finest = min(step, math.sqrt(next_information - information))
        scores, weights = _quadrature(low * scale, high * scale, finest)
        blocks = [self._density(scores[start : start + _BLOCK], step) for start in range(0, len(scores), _BLOCK)]
        chances = np.concatenate(blocks) * weights
        return type(self)(information, scores[chances > 0], chances[chances > 0])

    def _density(self, scores: Floats, step: float) -> Floats:
        """After a step with this standard deviation. Only near scores are summed, since close looks need many."""
        first, last = np.searchsorted(self.scores, (scores[0] - LARGEST_Z * step, scores[-1] + LARGEST_Z * step))
        distances = (scores[:, None] - self.scores[first:last]) / step
        return np.exp(-(distances**2) / 2) @ self.chances[first:last] / (step * _ROOT_TWO_PI)
