"""Draw two-arm trials, many at a time."""

from dataclasses import dataclass

import numpy as np

from survlib.stats.arguments import as_finite, as_floats, as_number, as_positive
from survlib.stats.sample import Bools, Floats


@dataclass(frozen=True)
class WeibullTimes:
    """An arm's times to the event, for a `Trial`: S(t) = exp(-(rate t)^shape).

    Parameters
    ----------
    rate : float
        One over the time by which 63% have had the event. With a shape of 1 it is the hazard.
    shape : float, default 1
        Above 1 the hazard rises, and below 1 it falls. The default gives the exponential distribution.

    References
    ----------
    Bender R, Augustin T, Blettner M (2005). Generating survival times to simulate Cox proportional hazards models.
    Statistics in Medicine 24:1713–1723.

    Examples
    --------
    The median is the time at which the cumulative hazard reaches log(2): here 10 log(2).

    >>> from math import log
    >>> import survlib
    >>> print(f"{survlib.WeibullTimes(rate=0.1).at_cumulative_hazard(log(2)):.3f}")
    6.931
    """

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
    """An arm's times to the event, for a `Trial`, with a hazard that is constant between breaks.

    Parameters
    ----------
    breaks : tuple of float
        The increasing times at which the hazard changes.
    rates : tuple of float
        The hazard in each piece, so one more than there are breaks.

    References
    ----------
    Bender R, Augustin T, Blettner M (2005). Generating survival times to simulate Cox proportional hazards models.
    Statistics in Medicine 24:1713–1723.

    Examples
    --------
    The cumulative hazard is 0.6 at time 6, and at half the rate it takes 8 more units to reach 1.

    >>> import survlib
    >>> delayed_effect = survlib.PiecewiseTimes(breaks=(6,), rates=(0.1, 0.05))
    >>> print(f"{delayed_effect.at_cumulative_hazard(1):.1f}")
    14.0
    """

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
    """The visits at which a simulated `Trial` sees its events, which makes them interval-censored.

    Parameters
    ----------
    every : float
        The time between visits, and from entry to the first.
    until : float
        The time after which no visit is planned.
    missed : float, default 0
        The probability that a subject misses a visit.
    jitter : float, default 0
        Each visit is moved earlier or later, uniformly, by up to this much.

    Examples
    --------
    With visits at times 6 and 12, an event is seen at one of them or never.

    >>> from numpy.random import default_rng
    >>> import survlib
    >>> arm, visits = survlib.WeibullTimes(rate=0.1), survlib.VisitSchedule(every=6, until=12)
    >>> left, right = survlib.Trial((arm, arm), sizes=(50, 50), visits=visits).draw(1, default_rng(1))
    >>> sorted(set(right[0].tolist()))
    [6.0, 12.0, inf]
    """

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
    """The design of a two-arm trial, for `simulate`: its arms, and what ends follow-up.

    Parameters
    ----------
    arms : pair of WeibullTimes or PiecewiseTimes
        Each arm's times to the event. The first is the reference.
    sizes : (int, int)
        The number of subjects in each arm.
    entry : float, default 0
        The length of recruitment, over which subjects enter uniformly.
    end : float, optional
        The time from the study's start at which it stops.
    events : int, optional
        The number of events at which the study stops, if that comes before `end`.
    dropout : float, optional
        The constant hazard of dropping out.
    percent : float, default 0
        The percentage of the times that are relabelled as censored, at random.
    visits : VisitSchedule, optional
        The visits at which events are seen. Without them, times are exact.

    References
    ----------
    Bender R, Augustin T, Blettner M (2005). Generating survival times to simulate Cox proportional hazards models.
    Statistics in Medicine 24:1713–1723.

    Examples
    --------
    Each of three trials stops at its 66th event.

    >>> from numpy.random import default_rng
    >>> import survlib
    >>> arms = (survlib.WeibullTimes(rate=0.1), survlib.WeibullTimes(rate=0.05))
    >>> trial = survlib.Trial(arms, sizes=(60, 60), entry=12, events=66)
    >>> left, right = trial.draw(3, default_rng(1))
    >>> (left == right).sum(axis=1).tolist()
    [66, 66, 66]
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
