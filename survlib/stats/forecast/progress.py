"""A trial on the day of the forecast: who has had the event, who is still followed, and who has yet to enter."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_count, as_positive
from survlib.stats.sample import Bools, Floats, as_flags, as_times, right_censored

DAYS_IN_A_MONTH = 365.25 / 12
HORIZON = 20 * 365.25  # nothing is forecast beyond it
RECENT_DAYS = 90.0  # over which the pace of recruitment is measured


class NoPace(ValueError):
    """Subjects are still to come, and nothing says how fast."""


@dataclass(frozen=True)
class Recruitment:
    """`to_come` subjects enter at `pace` a day: typed in, or that of the last `measured_over` days."""

    to_come: int = 0
    pace: float = 0.0
    measured_over: float | None = None

    @classmethod
    def planned(cls, since_entry: Floats, subjects: int | None, per_month: float | None) -> Self:
        if subjects is None:
            if per_month is not None:
                raise ValueError("per_month needs subjects, the number at which recruitment is to end")
            return cls()
        to_come = as_count("subjects", subjects, least=len(since_entry)) - len(since_entry)
        if per_month is not None:
            return cls(to_come, as_positive("per_month", per_month) / DAYS_IN_A_MONTH)
        if not to_come:
            return cls()
        recent = np.count_nonzero(since_entry < RECENT_DAYS)
        days = min(RECENT_DAYS, float(since_entry.max()))  # a younger trial was not recruiting all that time
        if not recent or not days:
            raise NoPace(f"{to_come} subjects are to come, but the last 90 days show no pace: give per_month")
        return cls(to_come, recent / days, days)

    @property
    def days_left(self) -> float:
        return self.to_come / self.pace if self.to_come else 0.0


@dataclass(frozen=True)
class Progress:
    """The subjects so far, in an order that does not depend on that of the data's rows."""

    time: Floats
    event: Bools
    ongoing: Bools
    since_entry: Floats

    @classmethod
    def checked(cls, time: ArrayLike, event: ArrayLike, ongoing: ArrayLike, since_entry: ArrayLike) -> Self:
        sample = right_censored(time, event)
        followed = as_flags("ongoing", ongoing, len(sample), "1 for a subject who is still followed, or else 0")
        followed &= ~sample.event
        elapsed = as_times("since_entry", since_entry, len(sample))
        if (too_long := sample.time > elapsed * (1 + 1e-9)).any():
            first = int(too_long.argmax())
            raise ValueError(
                f"time[{first}] is {sample.time[first]:g}, but that subject entered only {elapsed[first]:g} days ago:"
                " give both in days, and forecast from a date no earlier than the data's last"
            )
        order = np.lexsort((followed, sample.event, sample.time, elapsed))
        return cls(sample.time[order], sample.event[order], followed[order], elapsed[order])

    @property
    def events(self) -> int:
        return int(self.event.sum())

    @property
    def lost(self) -> int:
        return int((~self.event & ~self.ongoing).sum())

    @property
    def total_time(self) -> float:
        return float(self.time.sum())

    @property
    def loss_rate(self) -> float:
        return self.lost / self.total_time if self.total_time else 0.0
