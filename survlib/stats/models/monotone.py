"""Whether a likelihood has a maximum is a question about the data's geometry (Bryson and Johnson 1981).

The likelihood never falls along a direction d exactly when z d >= 0 for each of a set of vectors z, which the model
names. Those directions form a cone, and a parameter has a finite estimate when the cone is flat in it.
"""

from collections.abc import Callable

import numpy as np

from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Bools, Floats

NO_DIRECTION = 1e-9
ROUNDING = 1e-13
MOST_ROUNDS = 500
ADDED_AT_ONCE = 50


def _broken(constraints: Floats, direction: Floats) -> Floats:
    """The rows z with z d < 0, scaled to length 1: the worst few."""
    length = np.linalg.norm(constraints, axis=1)
    slack = constraints @ direction / np.where(length > 0, length, 1)
    broken = np.flatnonzero(slack < -ROUNDING)
    worst = broken[np.unique(slack[broken], return_index=True)[1][:ADDED_AT_ONCE]]
    return constraints[worst] / length[worst, None]


def unbounded_parameters(count: int, constraints: Callable[[Floats], Floats]) -> Bools:
    """Which of `count` parameters move along some direction in which the likelihood never falls.

    `constraints(d)` gives vectors z as rows: all of them, or any that include a broken one if d breaks one. Each axis
    is projected on the cone by non-negative least squares, and constraints are added as the projection breaks them.
    """
    from scipy.optimize import nnls  # slow to import, and seldom needed

    known = np.empty((0, count))

    def reaches_the_cone(axis: Floats) -> bool:
        nonlocal known
        for _ in range(MOST_ROUNDS):
            weights = nnls(known.T, -axis, maxiter=100 * len(known))[0] if len(known) else np.empty(0)
            direction, noise = axis + weights @ known, 1 + weights.sum()
            if np.linalg.norm(direction) < max(NO_DIRECTION, 100 * ROUNDING * noise):
                return False
            broken = _broken(constraints(direction), direction / noise)
            if not len(broken):
                return True
            known = np.vstack([known, broken])
        raise NotEstimable(Reason.NOT_CONVERGED)

    return np.array([reaches_the_cone(axis) or reaches_the_cone(-axis) for axis in np.eye(count)], dtype=bool)
