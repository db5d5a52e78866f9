"""Maximise the sum of w log(mass covered) over masses on ordered cells, of which each subject covers a run.

Prefix sums make every step linear in the subjects; no subjects-by-cells matrix is ever built.
"""

from dataclasses import dataclass

import numpy as np

from survlib.stats.interval.information import solve_information
from survlib.stats.sample import Floats, Ints, weighted_counts


@dataclass(frozen=True)
class Solution:
    """`residual` is how far any cell's gradient exceeds the number of subjects, relatively; 0 at the maximum."""

    mass: Floats
    loglik: float
    residual: float
    rounds: int
    converged: bool


def cumulative(mass: Floats) -> Floats:
    total = np.zeros(len(mass) + 1)
    np.cumsum(mass, out=total[1:])
    return total


def covering_sums(first: Ints, stop: Ints, values: Floats, cells: int) -> Floats:
    """For each cell, the sum of `values` over the subjects who cover it."""
    return (weighted_counts(first, values, cells + 1) - weighted_counts(stop, values, cells + 1)).cumsum()[:-1]


class Likelihood:
    def __init__(self, first: Ints, stop: Ints, weight: Floats, cells: int) -> None:
        self.first, self.stop, self.weight, self.cells = first, stop, weight, cells
        self.subjects = float(weight.sum())

    def covered(self, mass: Floats) -> Floats:
        total = cumulative(mass)
        return total[self.stop] - total[self.first]

    def gradient(self, covered: Floats) -> Floats:
        """Scaled so that, at the maximum, it is 1 on the cells with mass and at most 1 elsewhere."""
        return covering_sums(self.first, self.stop, self.weight / covered, self.cells) / self.subjects

    def product_limit(self) -> Floats | None:
        """The maximum in closed form, if each subject covers one cell or all from some cell on, as when nobody misses
        a scheduled visit; else None."""
        known = self.stop - self.first == 1
        if not (known | (self.stop == self.cells)).all():
            return None
        events = weighted_counts(self.first, self.weight * known, self.cells)
        passed = weighted_counts(self.first, self.weight, self.cells)[::-1].cumsum()[::-1]
        hazard = events / (events + np.append(passed[1:], 0))
        return hazard * np.append(1, np.cumprod(1 - hazard)[:-1])

    def _towards(self, mass: Floats, covered: Floats, target: Floats, tries: int) -> tuple[Floats, Floats]:
        """Move to `target`, or by halves towards it until the likelihood is no worse."""
        reached = self.covered(target)
        for _ in range(tries):
            # No subject's probability may collapse in one step: the next would only win it back slowly.
            ratio = reached / covered
            if ratio.min() > 0.01 and self.weight @ np.log(ratio) >= -1e-14 * self.subjects:
                return target, reached
            target, reached = (target + mass) / 2, (reached + covered) / 2
        return mass, covered

    def convex_minorant_step(self, mass: Floats, covered: Floats, gradient: Floats) -> tuple[Floats, Floats]:
        """Groeneboom and Wellner's step on F, with Jongbloed's line search."""
        from scipy.optimize import isotonic_regression  # slow to import, and right-censored data never need it

        curvature = self.weight / covered**2
        nodes = self.cells + 1
        diagonal = (np.bincount(self.first, curvature, nodes) + np.bincount(self.stop, curvature, nodes))[1:-1]
        total = cumulative(mass)
        proposal = total[1:-1] + (gradient[:-1] - gradient[1:]) * self.subjects / diagonal
        total[1:-1] = np.minimum(np.maximum(isotonic_regression(proposal, weights=diagonal).x, 0), 1)
        total[-1] = 1
        return self._towards(mass, covered, total[1:] - total[:-1], tries=20)

    def newton_step(self, mass: Floats, covered: Floats, gradient: Floats) -> tuple[Floats, Floats]:
        """A full second-order step among the cells with mass, which ends the slow approach of the other two."""
        support = mass > 0
        slope = -np.diff(gradient[support]) * self.subjects
        change = self.inverse_information(mass, covered, slope) if len(slope) else None
        if change is None:
            return mass, covered
        target, padded = mass.copy(), np.concatenate([[0], change, [0]])
        target[support] = np.maximum(mass[support] + padded[1:] - padded[:-1], 0)
        return self._towards(mass, covered, target / target.sum(), tries=3)

    def inverse_information(self, mass: Floats, covered: Floats, vector: Floats) -> Floats | None:
        node = np.concatenate([[0], (mass > 0).cumsum()])
        return solve_information(node[self.first], node[self.stop], self.weight / covered**2, int(node[-1]), vector)

    def maximise(
        self,
        *,
        start: Floats | None = None,
        tolerance: float = 1e-10,
        most_rounds: int = 2000,
        self_consistency: bool = False,
    ) -> Solution:
        """Stop on the optimality conditions. Each round is Turnbull's EM step and, unless `self_consistency` asks
        for that alone, a convex-minorant step and a Newton step."""
        tolerance = max(tolerance, 1e-14 * self.subjects)  # the rounding error of the prefix sums
        if start is None:
            start = covering_sums(self.first, self.stop, self.weight / (self.stop - self.first), self.cells)
        mass = start / start.sum()
        covered = self.covered(mass)
        gradient = self.gradient(covered)
        rounds, support = 0, -1
        while rounds < most_rounds:
            # Mass left where the gradient is barely below 1 lifts the others only by its square, so look for it too.
            # Turnbull's step alone would take for ever to remove it.
            stray = 0 if self_consistency else np.minimum(mass, 1 - gradient).max()
            if gradient.max() - 1 <= tolerance and stray <= 100 * tolerance:
                break
            rounds += 1
            if not self_consistency:
                mass, covered = self.convex_minorant_step(mass, covered, gradient)
                gradient = self.gradient(covered)
            mass = mass * np.maximum(gradient, 0)
            covered = self.covered(mass)
            gradient = self.gradient(covered)
            previous, support = support, int(np.count_nonzero(mass))
            if not self_consistency and abs(support - previous) <= support // 10 + 1:
                mass, covered = self.newton_step(mass, covered, gradient)
                gradient = self.gradient(covered)
        residual = max(0.0, float(gradient.max() - 1))
        # What is left on a cell whose true mass is zero is of the order of the residual.
        mass = np.where(mass > min(100 * tolerance, 1e-3 / self.subjects), mass, 0)
        return Solution(
            mass / mass.sum(), float(self.weight @ np.log(covered)), residual, rounds, residual <= tolerance
        )
