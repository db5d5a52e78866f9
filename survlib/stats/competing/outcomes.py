"""How each subject's follow-up ended, and the counts that the methods for competing risks stand on."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from survlib.stats.risk_sets import tie_ranks
from survlib.stats.sample import Bools, Floats, Ints, as_flags, right_censored


@dataclass(frozen=True)
class Outcomes:
    """A subject with neither the event nor a competing one is censored."""

    time: Floats
    event: Bools
    competing: Bools

    def __len__(self) -> int:
        return len(self.time)

    def take(self, rows: Ints | Bools | slice) -> "Outcomes":
        return Outcomes(self.time[rows], self.event[rows], self.competing[rows])


def outcomes(time: ArrayLike, event: ArrayLike, competing: ArrayLike) -> Outcomes:
    sample = right_censored(time, event)
    forestalled = as_flags("competing", competing, len(sample), "1 for a competing event or 0 otherwise")
    if (both := forestalled & sample.event).any():
        index = both.argmax()
        raise ValueError(f"event[{index}] and competing[{index}] are both 1, but only the first to happen counts")
    return Outcomes(sample.time, sample.event, forestalled)


def ratio(numerator: NDArray | float, denominator: NDArray) -> Floats:
    """The quotient, and 0 where the denominator is 0."""
    out = np.zeros(np.broadcast_shapes(np.shape(numerator), denominator.shape))
    return np.divide(numerator, denominator, out=out, where=denominator != 0)


def just_before(steps: Floats, start: float) -> Floats:
    """The left limits of step functions that run along the last axis."""
    before = np.empty_like(steps)
    before[..., :1] = start
    before[..., 1:] = steps[..., :-1]
    return before


@dataclass(frozen=True)
class OutcomeTable:
    """Counts with a row per arm and a column per time. Both kinds of event precede censorings at the same time."""

    time: Floats
    at_risk: Ints
    events: Ints
    competing: Ints

    def at_events(self) -> "OutcomeTable":
        """Without the times at which subjects are only censored."""
        steps = np.flatnonzero((self.events + self.competing).any(axis=0))
        counts = (self.at_risk, self.events, self.competing)
        return OutcomeTable(self.time[steps], *(count.take(steps, axis=1) for count in counts))

    def event_free(self) -> Floats:
        """The Kaplan-Meier curve of the first event of either kind."""
        return np.cumprod(1 - (self.events + self.competing) / np.maximum(self.at_risk, 1), axis=1)


def outcome_table(sample: Outcomes, arm: Ints | None = None, arms: int = 1) -> OutcomeTable:
    time, ranks = tie_ranks(sample.time)
    cells = ranks if arm is None else arm * len(time) + ranks

    def count(among: Ints) -> Ints:
        return np.bincount(among, minlength=arms * len(time)).reshape(arms, -1)

    exits = count(cells)
    at_risk = exits[:, ::-1].cumsum(axis=1)[:, ::-1]
    return OutcomeTable(time, at_risk, count(cells[sample.event]), count(cells[sample.competing]))
