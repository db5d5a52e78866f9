"""An alert, as data. It holds counts, arms and dates, and never a subject."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any


class Kind(StrEnum):
    """In the order in which they are told."""

    ANALYSIS_GONE = auto()
    ARM_GONE = auto()
    SUBJECTS_REMOVED = auto()
    ARM_CHANGED = auto()
    NO_EVENTS = auto()
    STATUS_INVERTED = auto()
    EVENTS_WITHDRAWN = auto()
    TIMES_RESCALED = auto()
    FOLLOW_UP_SHORTENED = auto()
    OLDER_DATA = auto()
    THRESHOLD_CROSSED = auto()


OF_ARMS = frozenset({Kind.ARM_GONE, Kind.ARM_CHANGED})
OF_OUTCOMES = frozenset(
    {
        Kind.NO_EVENTS,
        Kind.STATUS_INVERTED,
        Kind.EVENTS_WITHDRAWN,
        Kind.TIMES_RESCALED,
        Kind.FOLLOW_UP_SHORTENED,
        Kind.OLDER_DATA,
    }
)


@dataclass(frozen=True)
class Alert:
    """It concerns `count` of the `total` subjects or events that there were, or `at_least` so many."""

    kind: Kind
    count: int = 0
    total: int = 0
    at_least: bool = False
    details: dict[str, Any] = field(default_factory=dict)
    analysis: str = ""

    @property
    def about_the_data(self) -> bool:
        return self.kind is not Kind.THRESHOLD_CROSSED
