"""The damage between two readings of one analysis's data, whatever its kind of endpoint."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from survlib.changes import alerts
from survlib.changes.alerts import Alert, few
from survlib.changes.counts import Counts, counted_damage
from survlib.changes.follow_up import files_of_different_ages
from survlib.changes.listing import Listing, differ, match, tally
from survlib.changes.period import Period
from survlib.changes.protocol import EndpointChanges
from survlib.delivery.records.headlines import by_group
from survlib.delivery.records.stored import Record

_SAME_FACTOR = 0.1  # relative


@dataclass(frozen=True)
class Snapshot:
    """A table of characteristics has only `subjects`."""

    subjects: Counts
    events: Counts
    listing: Listing | None = None
    latest_date: str | None = None

    @classmethod
    def of(cls, record: Record, name: str) -> Self:
        found, extent = record.headlines[name], record.extents.get(name)
        latest_date = extent.latest_date if extent else None
        return cls(by_group(found, "subjects"), by_group(found, "events"), record.listing(name), latest_date)

    @classmethod
    def of_listing(cls, listing: Listing, endpoint: EndpointChanges, latest_date: str | None) -> Self:
        events = endpoint.events(listing)
        arms = {arm: listing.arms == arm for arm in dict.fromkeys(listing.arms.tolist())}
        subjects = {arm: float(rows.sum()) for arm, rows in arms.items()}
        return cls(subjects, {arm: float(events[rows].sum()) for arm, rows in arms.items()}, listing, latest_date)


def of_this_kind(listing: Listing | None, endpoint: EndpointChanges) -> bool:
    """An analysis may keep its name and become another kind of endpoint."""
    return listing is not None and all(column in listing for column in endpoint.COLUMNS)


def _changed_values(old: Listing, new: Listing) -> Iterator[Alert]:
    """A value that was missing may arrive late."""
    for column, before in old.baseline.items():
        if column in new.baseline:
            changed = int((differ(before, new.baseline[column]) & (before != "")).sum())
            if changed > few(len(old)):
                yield Alert(alerts.VALUES_CHANGED, changed, len(old), details={"column": column})


def _of_matched_subjects(before: Listing, after: Listing, endpoint: EndpointChanges, period: Period) -> Iterator[Alert]:
    then, now = match(before, after)
    if removed := len(before) - then.size:
        yield Alert(alerts.SUBJECTS_REMOVED, removed, len(before))
    if not then.size:
        return
    old, new = before.take(then), after.take(now)
    if moved := int(((old.arms != new.arms) & (old.arms != "") & (new.arms != "")).sum()):
        yield Alert(alerts.ARM_CHANGED, moved, len(before))
    yield from _changed_values(old, new)
    yield from endpoint.matched_alerts(old, new, after.without(now), period)


def _fewer_values(before: Listing, after: Listing) -> Iterator[Alert]:
    """Without identifiers, all that shows is that a value has become rarer than the loss of subjects explains."""
    removed = max(0, len(before) - len(after))
    for column, values in before.baseline.items():
        if column in after.baseline:
            lost = (tally(values[values != ""]) - tally(after.baseline[column])).total() - removed
            if lost > few(len(before)):
                yield Alert(alerts.VALUES_CHANGED, lost, len(before), at_least=True, details={"column": column})


def _of_subjects(
    before: Snapshot, after: Snapshot, endpoint: EndpointChanges | None, period: Period, same_ids: bool
) -> Iterator[Alert]:
    old, new = before.listing, after.listing
    counted = list(counted_damage((before.subjects, after.subjects), (before.events, after.events)))
    if endpoint is None or old is None or new is None or not of_this_kind(old, endpoint):
        yield from counted
        return
    if same_ids and old.identified and new.identified:
        yield from _of_matched_subjects(old, new, endpoint, period)
    else:
        yield from endpoint.unmatched_alerts(old, new, period, counted)
        if all(alert.type is not alerts.SUBJECTS_REMOVED for alert in counted):
            yield from _fewer_values(old, new)
    yield from files_of_different_ages(old, new, period)


def _of_the_whole(before: Snapshot, after: Snapshot) -> Iterator[Alert]:
    for arm, count in before.subjects.items() if "" not in before.subjects | after.subjects else ():
        if arm not in after.subjects:
            yield Alert(alerts.ARM_GONE, int(count), int(sum(before.subjects.values())), details={"arm": arm})
    if (events := int(sum(before.events.values()))) and after.events and not sum(after.events.values()):
        yield Alert(alerts.NO_EVENTS, events, events)
    if before.latest_date and after.latest_date and after.latest_date < before.latest_date:
        yield Alert(alerts.OLDER_DATA, details={"before": before.latest_date, "after": after.latest_date})


def damage(
    before: Snapshot,
    after: Snapshot,
    endpoint: EndpointChanges | None,
    period: Period,
    same_ids: bool = True,
    expected_factor: float = 1.0,
) -> list[Alert]:
    """`expected_factor` is that by which a new `unit` says that the times have been multiplied."""

    def is_expected(alert: Alert) -> bool:
        rescaled = alert.type is alerts.TIMES_RESCALED and expected_factor != 1
        return rescaled and math.isclose(alert.details["factor"], expected_factor, rel_tol=_SAME_FACTOR)

    found = [*_of_the_whole(before, after), *_of_subjects(before, after, endpoint, period, same_ids)]
    return [alert for alert in found if not is_expected(alert)]
