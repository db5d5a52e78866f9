"""The profile likelihood: the baseline that is best for given coefficients, and the slope and curvature there."""

from dataclasses import dataclass

import numpy as np

from survlib.stats.interval.hazards.likelihood import Patterns, Slopes, Terms
from survlib.stats.interval.information import solve_linked
from survlib.stats.models.newton import Point
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Floats, Ints

MOST_ROUNDS = 200
LONGEST_STEP = 5.0
TOLERANCE = 1e-11  # on what a further step would add to the log-likelihood
RIDGE = 1e-13  # a node can lose all its curvature as a coefficient goes to infinity


@dataclass(frozen=True)
class _Fit:
    """`drift` has a column for each coefficient: how the best baseline moves with it."""

    point: Point
    baseline: Floats
    drift: Floats


class Profile:
    """Each round takes a convex-minorant step (Pan 1999), which finds where the baseline jumps, and then Newton's
    step among those jumps. Each fit starts from the best so far."""

    def __init__(self, data: Patterns) -> None:
        self.data, nodes = data, len(data.start)
        self.opens_stratum = np.zeros(nodes, dtype=bool)
        self.opens_stratum[[0, nodes - 1, *(stratum.start for stratum in data.strata)]] = True
        # A jump that is all of some subject's probability can never be 0.
        self.needed = (np.bincount(data.stop, data.stop - data.first == 1, nodes) > 0) & ~self.opens_stratum
        self.best: _Fit | None = None

    def at(self, coefficients: Floats) -> Point:
        """The information is that with the jumps held where they are. The point is not finite if out of reach."""
        with np.errstate(all="ignore"):
            terms = self._start(coefficients)
            if not np.isfinite(terms.loglik):
                return Point(coefficients, -np.inf, np.zeros(len(coefficients)), np.eye(len(coefficients)))
            fit = self._maximise(coefficients, Slopes(terms))
        if self.best is None or fit.point.loglik >= self.best.point.loglik:
            self.best = fit
        return fit.point

    def saturated(self) -> bool:
        """Whether the best fit has driven survival to 0 or 1 at the end of some interval.

        A likelihood that keeps rising does so, and one that is merely flat does not.
        """
        assert self.best is not None
        data, baseline = self.data, self.best.baseline
        log_hazards = baseline[np.array([data.first, data.stop])] + self.best.point.parameters @ data.rows
        hazards = np.exp(np.minimum(log_hazards[np.isfinite(log_hazards)], 10))
        return bool((hazards < 1e-6).any() or (np.exp(-hazards) < 1e-6).any())

    def _start(self, coefficients: Floats) -> Terms:
        predictor = coefficients @ self.data.rows
        if self.best is None:
            return Terms(self.data, self.data.start, predictor)
        step = self.best.drift @ (coefficients - self.best.point.parameters)
        held = Terms(self.data, self.best.baseline, predictor)
        drifted = Terms(self.data, self._increasing(held.baseline, step, np.ones(len(step))), predictor)
        return drifted if drifted.loglik > held.loglik else held

    def _maximise(self, coefficients: Floats, slopes: Slopes) -> _Fit:
        for _ in range(MOST_ROUNDS):
            baseline, weights = slopes.terms.baseline, np.maximum(slopes.diagonal, 0) + RIDGE
            target = self._increasing(baseline, slopes.gradient / weights, weights)
            gain = weights[1:-1] @ (target[1:-1] - baseline[1:-1]) ** 2
            if gain > TOLERANCE or (self._blocks(target) != self._blocks(baseline)).any():
                slopes = self._towards(slopes, target, tries=30)
            block = self._blocks(slopes.terms.baseline)
            step = self._solve(slopes, block, slopes.gradient[None])[:, 0]
            if max(gain, step @ slopes.gradient) <= TOLERANCE:
                return self._differentiate(coefficients, slopes, block, step)
            slopes = self._towards(slopes, self._newton_target(slopes, block, step, weights), tries=6)
        raise NotEstimable(Reason.NOT_CONVERGED)

    def _newton_target(self, slopes: Slopes, block: Ints, step: Floats, weights: Floats) -> Floats:
        """Where a step would make jumps negative, close them and solve again for the rest."""
        baseline = slopes.terms.baseline
        target = self._increasing(baseline, step * min(1, LONGEST_STEP / abs(step).max()), weights)
        for _ in range(3):
            before, block = block, self._blocks(target)
            if block[-1] == before[-1]:
                break
            gradient = slopes.gradient_after(np.pad(target[1:-1] - baseline[1:-1], 1))
            target = self._increasing(target, self._solve(slopes, block, gradient[None])[:, 0], weights)
        return target

    def _towards(self, slopes: Slopes, target: Floats, tries: int) -> Slopes:
        """Move to `target`, or by halves towards it until the likelihood is no worse."""
        terms = slopes.terms
        for _ in range(tries):
            trial = Terms(self.data, target, terms.predictor)
            # No subject's probability may collapse in one step: the next would only win it back slowly.
            if trial.loglik >= terms.loglik - 1e-13 * abs(terms.loglik) and (trial.each - terms.each).min() > -5:
                return Slopes(trial)
            target = (target + terms.baseline) / 2
        return slopes

    def _differentiate(self, coefficients: Floats, slopes: Slopes, block: Ints, last_step: Floats) -> _Fit:
        rows = self.data.rows
        mixed = np.array([self.data.by_node(row * slopes.own_left, row * slopes.own_right) for row in rows])
        drift = -self._solve(slopes, block, mixed)
        score = rows @ (slopes.left + slopes.right) - mixed @ last_step
        information = (rows * (slopes.own_left + slopes.own_right)) @ rows.T + mixed @ drift
        return _Fit(Point(coefficients, slopes.terms.loglik, score, information), slopes.terms.baseline, drift)

    def _jumps(self, baseline: Floats) -> Floats:
        jumps = np.zeros(len(baseline))
        jumps[2:-1] = baseline[2:-1] - baseline[1:-2]
        return jumps

    def _blocks(self, baseline: Floats) -> Ints:
        """Number the runs of nodes on which the baseline is level."""
        return np.cumsum((self._jumps(baseline) != 0) | self.opens_stratum) - 1

    def _increasing(self, baseline: Floats, step: Floats, weights: Floats) -> Floats:
        """The increasing baseline nearest to baseline + step, in which each needed jump keeps a quarter of its size."""
        from scipy.optimize import isotonic_regression  # slow to import, and right-censored data never need it

        floor = np.cumsum(self._jumps(baseline) * self.needed) / 4
        target = baseline + step - floor
        block = self._blocks(target)
        for nodes in self.data.strata:
            target[nodes] = isotonic_regression(target[nodes], weights=weights[nodes]).x
        level = np.empty(block[-1] + 1)
        level[block] = target  # equal nodes stay equal, which rounding would undo
        return level[block] + floor

    def _solve(self, slopes: Slopes, block: Ints, vectors: Floats) -> Floats:
        """The inverse information times each row of `vectors`, as columns, when each block moves as one."""
        diagonal = np.bincount(block, slopes.diagonal) * (1 + 1e-15) + RIDGE
        sums = np.array([np.bincount(block, vector)[1:-1] for vector in vectors], dtype=float).T
        solution = solve_linked(block[self.data.first], block[self.data.stop], slopes.link, diagonal, sums)
        if solution is None:
            raise NotEstimable(Reason.NOT_CONVERGED)
        padded = np.zeros((len(diagonal), len(vectors)))
        padded[1:-1] = solution
        return padded[block]
