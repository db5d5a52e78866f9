"""A planned look that has fallen due, and an earlier one that the study file no longer allows for."""

from collections.abc import Iterator

from survlib.changes.alerts import LOOK_DUE, LOOK_FORGOTTEN, Alert
from survlib.delivery.manifest import Manifest
from survlib.delivery.records.headlines import EVENTS_FOR_LOOK, PLANNED_FOR_LOOK
from survlib.delivery.records.stored import Record


def _due(manifest: Manifest, record: Record) -> list[Alert]:
    """The analyses of an update whose events have reached those of the study's next look."""
    if manifest.flags.get("look"):
        return []
    progress = []
    for name, headlines in record.headlines.items():
        items = {each["item"]: each for each in headlines}
        if PLANNED_FOR_LOOK in items:
            planned, events = items[PLANNED_FOR_LOOK], items[EVENTS_FOR_LOOK]
            details = {"look": planned["term"]}
            progress.append(Alert(LOOK_DUE, int(events["value"]), int(planned["value"]), False, details, name))
    coming = {alert.details["look"] for alert in progress}
    next_look = next((look for look in manifest.settings.get("looks", {}) if look in coming), None)
    return [alert for alert in progress if alert.details["look"] == next_look and alert.count >= alert.total]


def looks_due(old: Manifest | None, before: Record | None, new: Manifest, after: Record) -> list[Alert]:
    """Each look is announced once, by the first update that finds it due."""
    announced = {alert.details["look"] for alert in _due(old, before)} if old and before else set()
    return [alert for alert in _due(new, after) if alert.details["look"] not in announced]


def looks_forgotten(old: Manifest, new: Manifest) -> Iterator[Alert]:
    for name, look in new.forgotten_looks.items():
        if look != old.forgotten_looks.get(name):
            yield Alert(LOOK_FORGOTTEN, look["events"], details={"final": look["final"]}, analysis=name)
