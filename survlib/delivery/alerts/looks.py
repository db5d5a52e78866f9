"""A planned look that has fallen due, and an earlier one that the study file no longer allows for."""

from collections.abc import Iterator
from pathlib import Path

from survlib.changes.alerts import LOOK_DUE, LOOK_FORGOTTEN, Alert
from survlib.delivery.history import HISTORY
from survlib.delivery.manifest import CHANGES_FILE, Manifest
from survlib.delivery.records.headlines import EVENTS_FOR_LOOK, PLANNED_FOR_LOOK
from survlib.delivery.records.stored import Record
from survlib.spreadsheet import read_csv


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


def without_repeats(out: Path, alerts: list[Alert]) -> list[Alert]:
    """Nor is a look announced again after a run that did not find it due, as one with an earlier cut-off does not."""
    if not any(alert.type is LOOK_DUE for alert in alerts):
        return alerts
    lists = (path.read_bytes() for path in (*out.glob(CHANGES_FILE), *out.glob(f"{HISTORY}/*/{CHANGES_FILE}")))
    rows = (row for content in lists if LOOK_DUE.name.encode() in content for row in read_csv(content))
    announced = {row.get("group") for row in rows if (row.get("change"), row.get("term")) == ("alert", LOOK_DUE.name)}
    return [alert for alert in alerts if not (alert.type is LOOK_DUE and alert.details["look"] in announced)]


def looks_forgotten(old: Manifest, new: Manifest) -> Iterator[Alert]:
    for name, look in new.forgotten_looks.items():
        if look["events"] != old.forgotten_looks.get(name, {}).get("events"):
            details = {"final": look["final"], "under_looks": bool(new.settings.get("looks"))}
            yield Alert(LOOK_FORGOTTEN, look["events"], details=details, analysis=name)
