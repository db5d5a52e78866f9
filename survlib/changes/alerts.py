"""An alert, as data. It holds counts, arms, columns and dates, and never a subject."""

from dataclasses import dataclass, field
from typing import Any, Literal

from survlib.wording.language import N_


@dataclass(frozen=True)
class AlertType:
    """A kind of endpoint may define its own, which is then worded as "3 of 40".

    `name` is its name in changes.csv. `heading` is its untranslated line, with a place for `{details}`. `about` says
    which edits of the study file can explain it; an alert about `news` holds nothing back.
    """

    name: str
    heading: str
    about: Literal["subjects", "arms", "baseline", "outcomes", "results", "news"] = "outcomes"


UNBLINDED = AlertType("unblinded", N_("unblinded: {details}"), "results")
ANALYSIS_GONE = AlertType("analysis_gone", N_("analysis gone: {details}"), "subjects")
ARM_GONE = AlertType("arm_gone", N_("arm gone: {details}"), "arms")
SUBJECTS_REMOVED = AlertType("subjects_removed", N_("subjects removed: {details}"), "subjects")
ARM_CHANGED = AlertType("arm_changed", N_("arm changed: {details}"), "arms")
VALUES_CHANGED = AlertType("values_changed", N_("values changed: {details}"), "baseline")
NO_EVENTS = AlertType("no_events", N_("no events left: {details}"))
STATUS_INVERTED = AlertType("status_inverted", N_("status inverted: {details}"))
EVENTS_WITHDRAWN = AlertType("events_withdrawn", N_("events withdrawn: {details}"))
TOO_MANY_EVENTS = AlertType("too_many_events", N_("too many new events: {details}"))
TIMES_RESCALED = AlertType("times_rescaled", N_("times rescaled: {details}"))
EVENTS_LATER = AlertType("events_later", N_("events moved later: {details}"))
FOLLOW_UP_SHORTENED = AlertType("follow_up_shortened", N_("follow-up shortened: {details}"))
TOO_MUCH_FOLLOW_UP = AlertType("too_much_follow_up", N_("too much new follow-up: {details}"))
FOLLOW_UP_STALLED = AlertType("follow_up_stalled", N_("follow-up not updated: {details}"))
FILES_APART = AlertType("files_of_different_ages", N_("files of different ages: {details}"))
OLDER_DATA = AlertType("older_data", N_("data older than last time: {details}"))
REJECTION_LOST = AlertType("rejection_lost", N_("no longer significant: {details}"), "results")
LOOK_FORGOTTEN = AlertType("look_forgotten", N_("look forgotten: {details}"), "results")
LOOK_DUE = AlertType("look_due", N_("look due: {details}"), "news")
THRESHOLD_CROSSED = AlertType("threshold_crossed", N_("threshold crossed: {details}"), "news")

# In the order in which they are told. Those of a kind's own follow.
ALERT_TYPES = (
    UNBLINDED,
    ANALYSIS_GONE,
    ARM_GONE,
    SUBJECTS_REMOVED,
    ARM_CHANGED,
    VALUES_CHANGED,
    NO_EVENTS,
    STATUS_INVERTED,
    EVENTS_WITHDRAWN,
    TOO_MANY_EVENTS,
    TIMES_RESCALED,
    EVENTS_LATER,
    FOLLOW_UP_SHORTENED,
    TOO_MUCH_FOLLOW_UP,
    FOLLOW_UP_STALLED,
    FILES_APART,
    OLDER_DATA,
    REJECTION_LOST,
    LOOK_FORGOTTEN,
    LOOK_DUE,
    THRESHOLD_CROSSED,
)


@dataclass(frozen=True)
class Alert:
    """It concerns `count` of the `total` subjects or events that there were, or `at_least` so many."""

    type: AlertType
    count: int = 0
    total: int = 0
    at_least: bool = False
    details: dict[str, Any] = field(default_factory=dict)
    analysis: str = ""

    @property
    def holds(self) -> bool:
        """Whether `on_alert: stop` holds the update back for it."""
        return self.type.about != "news"


def few(subjects: int) -> int:
    """How many of so many subjects may have a value corrected in an ordinary update."""
    return min(subjects // 20, max(5, subjects // 50))
