"""The dated records that an endpoint is derived from. Days are whole, and count from each subject's origin."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Self

import numpy as np
from numpy.typing import NDArray

from survlib.ingest.formats.grid import Floats, Index, Mask

Days = NDArray[np.int32]
Kinds = NDArray[np.int8]


class Kind(IntEnum):
    """What a result shows."""

    CLEAR = 0
    EVENT = 1
    IGNORED = 2
    UNLISTED = 3


@dataclass(frozen=True)
class Assessments:
    """In order of subject, then of day. `row` is each one's place among the rows read from their file."""

    subject: Index
    day: Days
    kind: Kinds
    row: Index

    @classmethod
    def in_order(cls, subject: Index, day: Days, kind: Kinds, row: Index) -> Self:
        """Those of one subject and day keep the order of their rows."""
        if not subject.size:
            return cls(subject, day, kind, row)
        first = int(day.min())
        key = subject * (int(day.max()) - first + 1) + (day - first)
        if (key[1:] >= key[:-1]).all():
            return cls(subject, day, kind, row)
        # A key and its position fit in one word within the limits on rows and years, and plain sorting is far quicker.
        bits = key.size.bit_length()
        order = np.sort(key << bits | np.arange(key.size)) & ((1 << bits) - 1)
        return cls(subject[order], day[order], kind[order], row[order])

    def only(self, kept: Mask) -> "Assessments":
        return Assessments(self.subject[kept], self.day[kept], self.kind[kept], self.row[kept])

    def first_of_each(self, chosen: Mask, subjects: int) -> Index:
        """For each subject, the position of their earliest chosen assessment, or -1."""
        return self._one_of_each(np.flatnonzero(chosen)[::-1], subjects)

    def last_of_each(self, chosen: Mask, subjects: int) -> Index:
        return self._one_of_each(np.flatnonzero(chosen), subjects)

    def _one_of_each(self, positions: Index, subjects: int) -> Index:
        owners = self.subject[positions]
        ends = np.flatnonzero(np.diff(owners, append=-1))
        found = np.full(subjects, -1)
        found[owners[ends]] = positions[ends]
        return found

    def days_at(self, positions: Index, otherwise: float) -> Floats:
        days = np.full(positions.size, otherwise, dtype=np.float64)
        days[positions >= 0] = self.day[positions[positions >= 0]]
        return days

    def repeats(self) -> Mask:
        """Those on the same day as the subject's previous one."""
        again = np.zeros(self.day.size, dtype=bool)
        again[1:] = (self.day[1:] == self.day[:-1]) & (self.subject[1:] == self.subject[:-1])
        return again


@dataclass(frozen=True)
class Milestones:
    """For each subject. A death or a new therapy that has not come by the cut-off is at infinity."""

    origin: Floats  # in days from 1970; NaN where it is invalid
    death: Floats
    therapy: Floats
    late: Mask  # the origin is after the cut-off

    def until(self, last_days: Floats) -> "Milestones":
        """Without what comes after each subject's own last day."""
        death, therapy = (np.where(days <= last_days, days, np.inf) for days in (self.death, self.therapy))
        return Milestones(self.origin, death, therapy, self.late)
