"""What counts as a change, and what as damage, between two deliveries of a time to an event."""

from survlib.endpoints.time_to_event.changes.matched import matched_alerts
from survlib.endpoints.time_to_event.changes.times import (
    CHANGES,
    COLUMNS,
    differences,
    estimate_shown,
    events,
    in_follow_up,
    notes,
    outcome_columns,
    outcomes_shown,
)
from survlib.endpoints.time_to_event.changes.unmatched import unmatched_alerts

__all__ = [
    "CHANGES",
    "COLUMNS",
    "differences",
    "estimate_shown",
    "events",
    "in_follow_up",
    "matched_alerts",
    "notes",
    "outcome_columns",
    "outcomes_shown",
    "unmatched_alerts",
]
