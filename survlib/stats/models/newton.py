"""Newton's method for a log-likelihood."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from survlib.stats.sample import Bools, Floats

MOST_STEPS = 100
MOST_HALVINGS = 40
FIRST_REACH = 5.0
STILL_MOVING = 1e-3
UNBOUNDED_VARIANCE = 1e8


@dataclass(frozen=True)
class Point:
    parameters: Floats
    loglik: float
    score: Floats
    information: Floats

    @property
    def finite(self) -> bool:
        return bool(np.isfinite(self.loglik + self.score.sum() + self.information.sum()))


@dataclass(frozen=True)
class Maximum:
    """`diverging` marks the parameters that had not come to rest when the likelihood had.

    That is a suspicion, which a far outlier also raises. `monotone` settles it from the data.
    """

    point: Point
    covariance: Floats
    diverging: Bools


def _inverse(information: Floats) -> Floats:
    """The inverse where the likelihood is concave; elsewhere, a matrix that still points uphill."""
    diagonal = abs(np.diag(information))
    spread = np.sqrt(np.maximum(diagonal, 1e-15 * max(1.0, diagonal.max(initial=0))))
    scale = np.outer(spread, spread)  # so that a parameter with little information keeps its digits
    values, vectors = np.linalg.eigh(information / scale)
    values = np.maximum(abs(values), 1e-15 * max(1.0, abs(values).max(initial=0)))
    return vectors / values @ vectors.T / scale


def _no_worse(evaluate: Callable[[Floats], Point], point: Point, step: Floats) -> tuple[Point, bool] | None:
    """Where the step leads, halved until the likelihood does not fall, and whether it had to be."""
    rounding = 1e-12 * (1 + abs(point.loglik))
    for halvings in range(MOST_HALVINGS):
        with np.errstate(all="ignore"):
            trial = evaluate(point.parameters + step / 2**halvings)
            if trial.finite and trial.loglik >= point.loglik - rounding:
                return trial, halvings > 0
    return None


def maximise(evaluate: Callable[[Floats], Point], start: Point) -> Maximum:
    """Climb from `start`. The parameters must be scaled so that 1 is a large change."""
    point, levelled, reach = start, False, FIRST_REACH
    for _ in range(MOST_STEPS):
        step = _inverse(point.information) @ point.score
        gain = float(step @ point.score)
        if levelled or gain < 1e-20:
            break
        # One more step after the likelihood levels off: at a true maximum, it leaves nothing to move.
        levelled = gain < 1e-9 * max(1, abs(point.loglik) / 1000)
        step *= min(1, reach / abs(step).max())
        if (found := _no_worse(evaluate, point, step)) is None:
            break
        trial, halved = found
        # The reach grows with the steps that succeed, since a true maximum may lie far from the start.
        reach = max(FIRST_REACH, 2 * abs(trial.parameters - point.parameters).max())
        levelled |= halved and trial.loglik <= point.loglik
        point = trial
    covariance = _inverse(point.information)
    still_moving = abs(covariance @ point.score) > STILL_MOVING
    unbounded = np.diag(covariance) > UNBOUNDED_VARIANCE
    return Maximum(point, covariance, still_moving | unbounded)


def independent_columns(gram: Floats, scale: float) -> Bools:
    """Which columns add something to those before them, given their cross-products and the size of a full one."""
    remaining = gram.copy()
    kept = np.zeros(len(gram), dtype=bool)
    for column in range(len(gram)):
        if remaining[column, column] > 1e-10 * scale:
            kept[column] = True
            remaining -= np.outer(remaining[column], remaining[column]) / remaining[column, column]
    return kept
