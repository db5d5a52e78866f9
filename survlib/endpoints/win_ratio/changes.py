"""What counts as a change between two deliveries of a win ratio.

Each component is an analysis of its own, whose outcomes are compared there, so none of their damage is told again.
"""

from collections.abc import Collection, Sequence

from survlib.changes.alerts import EVENTS_WITHDRAWN, Alert
from survlib.changes.listing import Column, Flags, Listing
from survlib.changes.period import Period
from survlib.changes.protocol import Shown
from survlib.endpoints.win_ratio.subjects import Outcomes
from survlib.wording.language import N_, _

COLUMNS = ("any_event",)
CHANGES = {"event_withdrawn": N_("Event withdrawn"), "event_added": N_("New event")}


def outcome_columns(subjects: Outcomes) -> dict[str, Column]:
    return {"any_event": subjects.with_event}


def events(listing: Listing) -> Flags:
    return listing.flags("any_event")


def in_follow_up(listing: Listing) -> bool:
    return False


def outcomes_shown(listing: Listing) -> list[str]:
    return ["1" if event else "0" for event in events(listing)]


def notes(shown: Sequence[str]) -> list[str]:
    return [_("1 marks a subject with an event in any component. Each component's changes stand under its own name.")]


def estimate_shown(name: str, term: str, names: Collection[str]) -> Shown | None:
    return None


def differences(before: Listing, after: Listing) -> dict[str, Flags]:
    return {"event_withdrawn": events(before) & ~events(after), "event_added": ~events(before) & events(after)}


def matched_alerts(before: Listing, after: Listing, added: Listing, period: Period) -> list[Alert]:
    return []


def unmatched_alerts(before: Listing, after: Listing, period: Period, counted: list[Alert]) -> list[Alert]:
    return [alert for alert in counted if alert.type is not EVENTS_WITHDRAWN]
