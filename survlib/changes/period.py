"""The time between two deliveries, by which what an update adds is judged."""

from dataclasses import dataclass
from math import inf

import numpy as np

MONTH = 30.4375  # days
REPORTING_LAG = 6  # months; so late may an event be reported in an ordinary update


@dataclass(frozen=True)
class Period:
    """What is known of it. Dates are in days from 1970."""

    days: float | None = None  # by which the date of the data has moved on
    unit: float | None = None  # the days in one unit of the listing's times
    cutoffs: tuple[float, float] = (inf, inf)  # before and after

    @property
    def length(self) -> float | None:
        """In the unit of the times."""
        return self.days / self.unit if self.days and self.unit else None

    def month(self, longest_time: float) -> float:
        """In the unit of the times. Where that is not known, the trial is taken to have lasted two years."""
        return MONTH / self.unit if self.unit else longest_time / 24

    def correction(self, longest_time: float) -> float:
        """By how much a corrected date may move a time: a month, or less in a short trial."""
        return min(31 / MONTH * self.month(longest_time), longest_time / 10)


def as_days(date: str | None) -> float:
    """Days from 1970, for a date as YYYY-MM-DD. No date is infinitely late."""
    return float(np.datetime64(date, "D").astype(int)) if date else inf


def as_date(days: float) -> str:
    return str(np.datetime64(int(days), "D"))
