"""Between two deliveries, the responders are compared as any times to an event are.

A response that is withdrawn raises its alert under the response itself.
"""

from collections.abc import Iterable

import numpy as np

from survlib.changes.alerts import EVENTS_LATER, EVENTS_WITHDRAWN, FOLLOW_UP_SHORTENED, Alert
from survlib.changes.listing import Column, Flags, Listing
from survlib.changes.period import Period
from survlib.endpoints.duration_of_response.reading import Durations
from survlib.endpoints.response import changes as of_responses
from survlib.endpoints.time_to_event import changes as of_times
from survlib.ingest.subjects import Factor

COLUMNS = ("onset", *of_times.COLUMNS)
CHANGES = {
    "response_withdrawn": of_responses.CHANGES["response_withdrawn"],
    **of_times.CHANGES,
    "response_added": of_responses.CHANGES["response_added"],
}
events, notes, estimate_shown = of_times.events, of_times.notes, of_times.estimate_shown


def outcome_columns(subjects: Durations) -> dict[str, Column]:
    """In days. They are empty without a response."""
    time, ending = subjects.time, subjects.courses.ending
    return {
        "onset": subjects.courses.onset,
        "left": time,
        "right": np.where(subjects.responded & ~subjects.event, np.inf, time),
        "reason": Factor(ending.levels, np.where(subjects.responded, ending.codes, -1)),
    }


def in_follow_up(listing: Listing) -> bool:
    """The endpoint that the assessments belong to tells that, from all the subjects."""
    return False


def outcomes_shown(listing: Listing) -> list[str]:
    return [shown or "–" for shown in of_times.outcomes_shown(listing)]


def differences(before: Listing, after: Listing) -> dict[str, Flags]:
    old, new = before.flags("onset"), after.flags("onset")
    found = {change: subjects & old & new for change, subjects in of_times.differences(before, after).items()}
    return found | {"response_withdrawn": old & ~new, "response_added": ~old & new}


def matched_alerts(before: Listing, after: Listing, added: Listing, period: Period) -> Iterable[Alert]:
    """Only what was reported can be damaged. Whether follow-up has grown as it should is judged on all the subjects,
    by the endpoint that the assessments belong to."""
    both = before.flags("onset") & after.flags("onset")
    if not both.any():
        return []
    found = of_times.matched_alerts(before.take(both), after.take(both), added.take(added.flags("onset")), period)
    return [alert for alert in found if alert.type in (EVENTS_WITHDRAWN, EVENTS_LATER, FOLLOW_UP_SHORTENED)]


def unmatched_alerts(before: Listing, after: Listing, period: Period, counted: list[Alert]) -> Iterable[Alert]:
    return counted
