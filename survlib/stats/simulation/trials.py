"""Draw two-arm trials, many at a time."""

from dataclasses import dataclass

import numpy as np

from survlib.stats.arguments import as_finite, as_floats, as_number, as_positive
from survlib.stats.sample import Bools, Floats


@dataclass(frozen=True)
class WeibullTimes:
    """S(t) = exp(-(rate t)^shape); the default shape gives the exponential."""

    rate: float
    shape: float = 1.0

    def __post_init__(self) -> None:
        if not (as_number("rate", self.rate) > 0 and as_number("shape", self.shape) > 0):
            raise ValueError("rate and shape must be positive")

    def at_cumulative_hazard(self, hazard: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.minimum(hazard ** (1 / self.shape) / self.rate, 1e300)


@dataclass(frozen=True)
class PiecewiseTimes:
    """A hazard that changes at `breaks`, so with one rate more than there are breaks."""

    breaks: tuple[float, ...]
    rates: tuple[float, ...]

    def __post_init__(self) -> None:
        breaks, rates = as_floats("breaks", self.breaks), as_floats("rates", self.rates)
        if len(rates) != len(breaks) + 1 or rates.min() <= 0 or (np.diff(breaks, prepend=0) <= 0).any():
            raise ValueError("breaks must be positive and increasing, with one positive rate more than breaks")

    def at_cumulative_hazard(self, hazard: Floats) -> Floats:
        starts, rates = np.array((0.0, *self.breaks)), np.array(self.rates)
        reached = np.append(0, np.cumsum(rates[:-1] * np.diff(starts)))
        piece = np.searchsorted(reached, hazard, side="right") - 1
        return starts[piece] + (hazard - reached[piece]) / rates[piece]


@dataclass(frozen=True)
class VisitSchedule:
    """Visits at every, 2 every, ... up to `until`, each `missed` with this probability and moved by up to `jitter`."""

    every: float
    until: float
    missed: float = 0.0
    jitter: float = 0.0

    def __post_init__(self) -> None:
        as_positive("every", self.every)
        for name in ("until", "missed", "jitter"):
            as_finite(name, getattr(self, name))


@dataclass(frozen=True)
class Trial:
    """Two arms, the first the reference, and what ends follow-up.

    Subjects enter uniformly over `entry`. The study stops at the time `end` or at its `events`-th event, whichever
    is first; subjects drop out at the rate `dropout`; and `percent` of the times are relabelled as censored at random.
    """

    arms: tuple[WeibullTimes | PiecewiseTimes, WeibullTimes | PiecewiseTimes]
    sizes: tuple[int, int]
    entry: float = 0.0
    end: float | None = None
    events: int | None = None
    dropout: float | None = None
    percent: float = 0.0
    visits: VisitSchedule | None = None

    def __post_init__(self) -> None:
        as_floats("sizes", self.sizes)
        as_finite("entry", self.entry)
        as_finite("percent", self.percent)
        for name in ("end", "events", "dropout"):
            if getattr(self, name) is not None:
                as_number(name, getattr(self, name))
        if min(self.sizes) < 1 or not 0 <= self.percent < 100 or not 0 < (self.events or 1) <= sum(self.sizes):
            raise ValueError("sizes must be positive, percent in [0, 100), and events at most the number of subjects")

    @property
    def compared(self) -> Bools:
        return np.arange(sum(self.sizes)) >= self.sizes[0]

    def draw(self, count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
        """The (left, right] of every subject, with a row per trial. One who never entered has (0, inf)."""
        arms = zip(self.arms, self.sizes, strict=True)
        time = np.hstack([arm.at_cumulative_hazard(random.standard_exponential((count, size))) for arm, size in arms])
        followed = np.full(time.shape, np.inf)
        if self.dropout:
            followed = random.exponential(1 / self.dropout, time.shape)
        start = random.uniform(0, self.entry, time.shape) if self.entry else np.zeros(time.shape)
        event = time <= followed
        if self.percent:
            relabelled = random.random(time.shape) < self.percent / 100
            followed, event = np.where(relabelled, np.minimum(time, followed), followed), event & ~relabelled
        calendar, end = start + time, np.full((count, 1), self.end or np.inf)
        if self.events:
            last = self.events - 1
            end = np.minimum(end, np.partition(np.where(event, calendar, np.inf), last, axis=1)[:, [last]])
        event &= calendar <= end
        followed = np.minimum(followed, np.maximum(end - start, 0))
        if self.visits:
            return _seen_at_visits(self.visits, time, followed, random)
        return np.where(event, time, np.minimum(time, followed)), np.where(event, time, np.inf)


def _seen_at_visits(
    visits: VisitSchedule, time: Floats, followed: Floats, random: np.random.Generator
) -> tuple[Floats, Floats]:
    left, right = np.zeros(time.shape), np.full(time.shape, np.inf)
    for number in range(1, int(visits.until / visits.every + 1e-9) + 1):
        date = number * visits.every + random.uniform(-visits.jitter, visits.jitter, time.shape)
        attended = (random.random(time.shape) >= visits.missed) & (date <= followed)
        left = np.where(attended & (date < time), date, left)
        right = np.where(attended & (date >= time), np.minimum(right, date), right)
    return left, right
