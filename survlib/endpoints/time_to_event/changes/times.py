"""Times to an event, as the history keeps them and as changes.csv shows them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from survlib.changes.listing import Column, Flags, Listing, Numbers, Rows, Texts
from survlib.changes.protocol import Shown
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.wording import numbers
from survlib.wording.language import N_, _
from survlib.wording.units import UNITS

_FEW = 5
COLUMNS = ("left", "right")
CHANGES = {
    "event_withdrawn": N_("Event withdrawn"),
    "competing_event_withdrawn": N_("Competing event withdrawn"),
    "time_revised": N_("Time revised"),
    "event_added": N_("New event"),
    "competing_event_added": N_("New competing event"),
    "follow_up_extended": N_("Follow-up extended"),
}
_MEDIANS = {
    "median": N_("Median"),
    "median_from": N_("Median, start of its range"),
    "median_to": N_("Median, end of its range"),
}


@dataclass(frozen=True)
class Times:
    """`left` is how long a subject was followed free of the event, or the event's exact time."""

    arms: Texts
    left: Numbers
    right: Numbers
    competing: Flags
    reasons: Texts

    @classmethod
    def of(cls, listing: Listing) -> Self:
        left, right = map(listing.numbers, COLUMNS)
        return cls(listing.arms, left, right, listing.flags("competing"), listing.texts("reason"))

    def __len__(self) -> int:
        return self.left.size

    @property
    def event(self) -> Flags:
        return np.isfinite(self.right)

    @property
    def censored(self) -> Flags:
        return ~self.event & ~self.competing

    @property
    def times(self) -> Numbers:
        """When the event was seen, or follow-up ended."""
        return np.where(self.event, self.right, self.left)

    @property
    def longest(self) -> float:
        return float(self.times.max(initial=0))

    def take(self, rows: Rows | Flags) -> Self:
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))


def outcome_columns(subjects: EventTimes) -> dict[str, Column]:
    """Times are in the data's own unit."""
    columns: dict[str, Column] = {"left": subjects.left, "right": subjects.right, "entry": subjects.entry}
    optional = {"competing": subjects.competing, "reason": subjects.reasons}
    return columns | {name: values for name, values in optional.items() if values is not None}


def events(listing: Listing) -> Flags:
    return np.isfinite(listing.numbers("right"))


def in_follow_up(listing: Listing) -> bool:
    """Unless nearly all who are censored have one time, as when each was followed for 28 days."""
    times = Times.of(listing)
    censored = times.left[times.censored]
    return bool((censored < censored.max(initial=0)).sum() > max(_FEW, censored.size / 2))


def _shown(left: str, right: str, entry: str, competing: str) -> str:
    mark = "*" if competing else "+"
    outcome = left if left == right else f"{left}{mark}" if right == "inf" else f"({left} {right}]"
    return f"{entry}..{outcome}" if entry else outcome


def outcomes_shown(listing: Listing) -> list[str]:
    """12 for an event, 12* for a competing one, 12+ for a censoring, (6 12] for an interval; after entry, 3..12."""
    return list(map(_shown, *(listing.texts(column).tolist() for column in (*COLUMNS, "entry", "competing"))))


def notes(shown: Sequence[str]) -> list[str]:
    found = [_("Times are as in the data; + marks a censored one.")]
    if any(outcome.endswith("*") for outcome in shown):
        found.append(_("An asterisk marks a competing event."))
    return found


def estimate_shown(name: str, term: str, names: Collection[str]) -> Shown | None:
    if name == "competing_events":
        return _("Competing events"), numbers.whole
    if name == "incidence":
        return _("Incidence at {time}, %", time=numbers.plain(float(term))), lambda share: numbers.fixed(100 * share, 1)
    if name not in _MEDIANS or (name == "median" and "median_from" in names):  # the data place it no closer
        return None
    return _(_MEDIANS[name]) + (f" ({_(UNITS[term])})" if term else ""), lambda time: numbers.plain(
        time, 4 if time < 1000 else 6
    )


def differences(before: Listing, after: Listing) -> dict[str, Flags]:
    old, new = Times.of(before), Times.of(after)
    # An event before the time up to which the subject was reported free of it revises that report.
    backdated = old.censored & (new.left < old.left)
    same_event = (old.event & new.event) | (old.competing & new.competing)
    moved = same_event & ((old.left != new.left) | (old.right != new.right))
    revised = backdated | moved | (before.texts("entry") != after.texts("entry"))
    return {
        "event_withdrawn": old.event & ~new.event,
        "competing_event_withdrawn": old.competing & ~new.competing,
        "event_added": ~old.event & new.event,
        "competing_event_added": ~old.competing & new.competing,
        "time_revised": revised,
        "follow_up_extended": old.censored & new.censored & (new.left > old.left) & ~revised,
    }
