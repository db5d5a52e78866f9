"""The damage between two readings of one analysis's data."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from survlib.delivery.alerts.kinds import Alert, Kind
from survlib.delivery.alerts.matched import matched_damage
from survlib.delivery.alerts.totals import Counts, counted_damage, unmatched_damage
from survlib.delivery.records.headlines import by_group
from survlib.delivery.records.listings import Listing
from survlib.delivery.records.stored import Record

_SAME_FACTOR = 0.1  # relative


@dataclass(frozen=True)
class Snapshot:
    """A table of characteristics has only `subjects`."""

    subjects: Counts
    events: Counts
    listing: bytes | None = None
    latest_date: str | None = None

    @classmethod
    def of(cls, record: Record, name: str) -> Self:
        found, extent = record.headlines[name], record.extents.get(name)
        latest_date = extent.latest_date if extent else None
        return cls(by_group(found, "subjects"), by_group(found, "events"), record.listings.get(name), latest_date)


def _of_subjects(before: Snapshot, after: Snapshot, same_ids: bool) -> Iterator[Alert]:
    counted = counted_damage((before.subjects, after.subjects), (before.events, after.events))
    if before.listing is None or after.listing is None:
        yield from counted
    elif before.listing != after.listing:
        old, new = Listing.parse(before.listing), Listing.parse(after.listing)
        if same_ids and old.identified and new.identified:
            yield from matched_damage(old, new, arms_comparable="" not in before.subjects | after.subjects)
        else:
            yield from unmatched_damage(old, new, list(counted))


def _of_the_whole(before: Snapshot, after: Snapshot) -> Iterator[Alert]:
    for arm, count in before.subjects.items() if "" not in before.subjects | after.subjects else ():
        if arm not in after.subjects:
            yield Alert(Kind.ARM_GONE, int(count), int(sum(before.subjects.values())), details={"arm": arm})
    if (events := int(sum(before.events.values()))) and not sum(after.events.values()):
        yield Alert(Kind.NO_EVENTS, events, events)
    if before.latest_date and after.latest_date and after.latest_date < before.latest_date:
        yield Alert(Kind.OLDER_DATA, details={"before": before.latest_date, "after": after.latest_date})


def damage(before: Snapshot, after: Snapshot, same_ids: bool = True, expected_factor: float = 1.0) -> list[Alert]:
    """`expected_factor` is that by which a new `unit` says that the times have been multiplied."""

    def is_expected(alert: Alert) -> bool:
        rescaled = alert.kind is Kind.TIMES_RESCALED and expected_factor != 1
        return rescaled and math.isclose(alert.details["factor"], expected_factor, rel_tol=_SAME_FACTOR)

    found = [*_of_the_whole(before, after), *_of_subjects(before, after, same_ids)]
    return [alert for alert in found if not is_expected(alert)]
