"""The dates of two deliveries' data, and so the time between them."""

from dataclasses import dataclass
from math import inf, isfinite

from survlib.changes.period import as_days
from survlib.delivery.alerts.settings import keys_by_name
from survlib.delivery.manifest import Manifest
from survlib.delivery.records.stored import Record


@dataclass(frozen=True)
class Dates:
    """Of one delivery, in days from 1970. A date that it does not have is infinite."""

    as_of: float
    cutoffs: dict[str, float]  # these two by analysis
    last_dates: dict[str, float]

    @classmethod
    def of(cls, manifest: Manifest, record: Record) -> "Dates":
        cutoffs = {name: as_days(keys.get("cutoff")) for name, keys in keys_by_name(manifest.settings).items()}
        last_dates = {name: as_days(extent.latest_date) for name, extent in record.extents.items()}
        return cls(as_days(manifest.settings.get("data_as_of")), cutoffs, last_dates)

    def cutoff(self, name: str) -> float:
        return self.cutoffs.get(name, inf)

    def reach(self, name: str) -> float:
        """The last date that an analysis uses."""
        last = self.last_dates.get(name, inf)
        return min(last, self.cutoff(name)) if isfinite(last) else inf


def _advance(before: float, after: float) -> float:
    return max(0.0, after - before) if isfinite(before) and isfinite(after) else 0.0


def days_between(before: Dates, after: Dates, name: str) -> float | None:
    """By how much the data of an analysis should have moved on. None if no date has moved, and so none tells.

    `data_as_of` is the best witness, unless a cut-off has released more. Next come the data's own dates, and for an
    analysis that has none, those of the others.
    """
    own = _advance(before.reach(name), after.reach(name))
    if stated := _advance(before.as_of, after.as_of):
        released = _advance(before.reach(name), min(before.last_dates.get(name, inf), after.cutoff(name)))
        return max(stated, released, own if after.reach(name) <= after.as_of else 0)
    if isfinite(after.reach(name)):
        return own or None
    return max((_advance(before.reach(other), after.reach(other)) for other in after.last_dates), default=0) or None
