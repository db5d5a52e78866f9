"""What counts as a change, and what as damage, between two deliveries of repeated events.

Follow-up is a time to the terminal event, and is compared as any time to an event is. The rest is compared here.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from survlib.changes import alerts
from survlib.changes.alerts import Alert, AlertType, few
from survlib.changes.listing import NOISE, Column, Flags, Listing, Numbers, differ
from survlib.changes.period import REPORTING_LAG, Period
from survlib.changes.protocol import Shown
from survlib.endpoints.recurrent.subjects import RepeatedEvents
from survlib.endpoints.time_to_event import changes as follow_up
from survlib.spreadsheet import full_precision
from survlib.wording import numbers
from survlib.wording.language import N_, _

EVENTS_MOVED = AlertType("events_moved", N_("events moved: {details}"))
EVENTS_BACKDATED = AlertType("events_backdated", N_("many new events long before the last update: {details}"))
_FEWEST_BACKDATED, _SHARE_BACKDATED = 5, 0.15  # beyond both, old events are more than late reports

COLUMNS = ("left", "right", "event_times")
CHANGES = {
    "event_withdrawn": N_("Event withdrawn"),
    "terminal_event_withdrawn": N_("Terminal event withdrawn"),
    "time_revised": N_("Time revised"),
    "event_added": N_("New event"),
    "terminal_event_added": N_("New terminal event"),
    "follow_up_extended": N_("Follow-up extended"),
}


def outcome_columns(subjects: RepeatedEvents) -> dict[str, Column]:
    """Times are in the data's own unit. `gaps` is the time within follow-up for which a subject was not at risk."""
    gaps = np.round(subjects.end - subjects.time_at_risk, 9)
    return {
        "left": subjects.end,
        "right": np.where(subjects.terminal, subjects.end, np.inf),
        "event_times": [" ".join(map(full_precision, times.tolist())) for times in subjects.event_times()],
        "gaps": np.where(gaps > 0, gaps, np.nan),
    }


def _event_times(listing: Listing) -> list[Numbers]:
    return [np.array(text.split(), dtype=float) for text in listing.texts("event_times").tolist()]


def events(listing: Listing) -> NDArray[np.int64]:
    return np.array([len(text.split()) for text in listing.texts("event_times").tolist()], dtype=np.int64)


def in_follow_up(listing: Listing) -> bool:
    return follow_up.in_follow_up(listing)


def outcomes_shown(listing: Listing) -> list[str]:
    """The events' times in brackets and then the end of follow-up, as in [6 181] 676+."""
    pairs = zip(listing.texts("event_times").tolist(), follow_up.outcomes_shown(listing), strict=True)
    return [f"[{times}] {end}" for times, end in pairs]


def notes(shown: Sequence[str]) -> list[str]:
    return [_("The times of the events stand in brackets, before the end of follow-up; + marks no terminal event.")]


def estimate_shown(name: str, term: str, names: Collection[str]) -> Shown | None:
    if name != "event_rate":
        return None
    label = _("Events per 100 subject-years") if term else _("Events per 100 units of time at risk")
    return label, partial(numbers.plain, digits=3)


def _not_among(times: list[Numbers], others: list[Numbers], within: float = 0) -> NDArray[np.int64]:
    """For each subject, how many of their times have none of the others so near."""
    apart = (
        0 if np.array_equal(own, other) else (~np.isclose(own[:, None], other, NOISE, within).any(axis=1)).sum()
        for own, other in zip(times, others, strict=True)
    )
    return np.fromiter(apart, dtype=np.int64, count=len(times))


def differences(before: Listing, after: Listing) -> dict[str, Flags]:
    ended, gained = follow_up.differences(before, after), events(after) - events(before)
    moved = _not_among(_event_times(before), _event_times(after)) > np.maximum(-gained, 0)
    other_gaps = differ(before.texts("gaps"), after.texts("gaps")) & (before.texts("left") == after.texts("left"))
    return {
        "event_withdrawn": gained < 0,
        "terminal_event_withdrawn": ended["event_withdrawn"],
        "time_revised": ended["time_revised"] | moved | other_gaps,
        "event_added": gained > 0,
        "terminal_event_added": ended["event_added"],
        "follow_up_extended": ended["follow_up_extended"],
    }


def _damage_to_the_events(before: Listing, after: Listing, period: Period, withdrawn: NDArray) -> Iterator[Alert]:
    old, new, ends = _event_times(before), _event_times(after), before.numbers("left")
    total, longest = int(events(before).sum()), float(ends.max())
    moved_at_all = int((_not_among(old, new) - withdrawn).clip(0).sum())
    moved_far = int((_not_among(old, new, period.correction(longest)) - withdrawn).clip(0).sum())
    if max(moved_far - 1, moved_at_all - few(total) - 1) > 0:
        yield Alert(EVENTS_MOVED, moved_at_all, total)
        return
    settled_until = ends - REPORTING_LAG * period.month(longest)
    gained = (
        (now < until).sum() - (then < until).sum() for then, now, until in zip(old, new, settled_until, strict=True)
    )
    if (backdated := int(sum(max(count, 0) for count in gained))) > max(_FEWEST_BACKDATED, _SHARE_BACKDATED * total):
        yield Alert(EVENTS_BACKDATED, backdated, int(events(after).sum()))


def matched_alerts(before: Listing, after: Listing, added: Listing, period: Period) -> Iterator[Alert]:
    of_follow_up = list(follow_up.matched_alerts(before, after, added, period))
    withdrawn = (events(before) - events(after)).clip(0)
    if withdrawn.any():
        yield Alert(alerts.EVENTS_WITHDRAWN, int(withdrawn.sum()), int(events(before).sum()))
    yield from (alert for alert in of_follow_up if not (withdrawn.any() and alert.type is alerts.EVENTS_WITHDRAWN))
    if all(alert.type is not alerts.TIMES_RESCALED for alert in of_follow_up):
        yield from _damage_to_the_events(before, after, period, withdrawn)


def unmatched_alerts(before: Listing, after: Listing, period: Period, counted: list[Alert]) -> list[Alert]:
    """Repeated events always have identifiers, so this is met only when those have all changed."""
    return counted
