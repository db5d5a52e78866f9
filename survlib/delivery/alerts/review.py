"""Hold an update against the last delivery: its alerts, and the settings that changed."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from survlib.delivery import history
from survlib.delivery.alerts.crossings import crossings
from survlib.delivery.alerts.damage import Snapshot, damage
from survlib.delivery.alerts.edits import Edit, changed_keys, hashes, keys_by_name
from survlib.delivery.alerts.kinds import Alert, Kind
from survlib.delivery.manifest import Manifest
from survlib.delivery.records.headlines import by_group
from survlib.delivery.records.stored import Record
from survlib.study import StudyFile

_LOSSES = (Kind.SUBJECTS_REMOVED, Kind.EVENTS_WITHDRAWN, Kind.FOLLOW_UP_SHORTENED)


@dataclass(frozen=True)
class Version:
    """A delivery, or an update that is to become one. An old one's record may be lost."""

    manifest: Manifest
    record: Record | None


@dataclass(frozen=True)
class Review:
    alerts: list[Alert]
    edits: dict[str, list[str]] = field(default_factory=dict)  # changed keys by analysis; the study's under ""


class _Update:
    def __init__(self, out: Path, file: StudyFile, old: Version, manifest: Manifest, record: Record) -> None:
        self.out, self.file = out, file
        self.old, self.new = old.manifest, manifest
        self.before, self.after = old.record or Record({}, {}), record
        self.edited = hashes(self.old, "study") != hashes(self.new, "study")
        self.old_keys, self.new_keys = keys_by_name(self.old.settings), keys_by_name(self.new.settings)

    @cached_property
    def edits(self) -> dict[str, Edit]:
        """Of everything that both read. If the study file is the same, any other setting is survlib's own doing."""
        edits = {}
        for name, source in self.file.study.sources().items():
            if name in self.old_keys:
                old, new = self.old_keys[name] if self.edited else self.new_keys[name], self.new_keys[name]
                extents = self.before.extents.get(name), self.after.extents.get(name)
                edits[name] = Edit(name, source, self.file.folder, old, new, extents)
        return edits

    def changed_settings(self) -> dict[str, list[str]]:
        """An analysis does not repeat what it inherits from the study, nor a variant what it does from its parent."""
        changed = {"": changed_keys(self.old.settings, self.new.settings) if self.edited else []}
        for name, edit in self.edits.items():
            inherited = [*changed[""], *changed.get(self._parents.get(name, ""), [])]
            changed[name] = [key for key in edit.keys if key not in inherited]
        return {name: keys for name, keys in changed.items() if keys}

    @cached_property
    def _parents(self) -> dict[str, str]:
        study = self.file.study
        return {variant: name for name in study.analyses for variant in study.variants(name)}

    def gone(self) -> Iterator[Alert]:
        missing = [name for name in self.old_keys if name not in self.new_keys]
        analyses = self.old.settings.get("analyses", {})
        with_parent = {f"{name}.{own}" for name in missing for own in analyses.get(name, {}).get("sensitivity", {})}
        for name in (name for name in missing if name not in with_parent):
            subjects = int(sum(by_group(self.before.headlines.get(name, []), "subjects").values()))
            yield Alert(Kind.ANALYSIS_GONE, subjects, subjects, analysis=name)

    def _damage_to(self, name: str, edit: Edit) -> list[Alert]:
        same_data = hashes(self.old, analysis=name) == hashes(self.new, analysis=name)
        if name not in self.before.headlines or (same_data and self.edited):
            return []
        before, after = Snapshot.of(self.before, name), Snapshot.of(self.after, name)
        found = damage(before, after, "id" not in edit.reading_keys, edit.unit_factor)
        found = edit.unexplained(before, found)
        if not same_data and all(alert.kind is not Kind.OLDER_DATA for alert in found):
            found += self._older(name, any(alert.kind in _LOSSES for alert in found))
        return [replace(alert, analysis=name) for alert in found]

    def _older(self, name: str, has_losses: bool) -> list[Alert]:
        """Where the data's own dates do not tell: by `data_as_of`, or as the very files of an earlier delivery."""
        before, after = (manifest.settings.get("data_as_of") for manifest in (self.old, self.new))
        if before and after and after < before:
            return [Alert(Kind.OLDER_DATA, details={"before": before, "after": after})]
        for folder, manifest in history.earlier(self.out).items() if has_losses else ():
            if hashes(manifest, analysis=name) == hashes(self.new, analysis=name):
                return [Alert(Kind.OLDER_DATA, details={"folder": folder})]
        return []

    def damaged(self) -> Iterator[Alert]:
        """A sensitivity analysis does not repeat what is told of its parent."""
        found = {name: self._damage_to(name, edit) for name, edit in self.edits.items()}
        for name, alerts in found.items():
            told = {alert.kind for alert in found.get(self._parents.get(name, ""), [])}
            yield from (alert for alert in alerts if alert.kind not in told)

    def crossed(self) -> Iterator[Alert]:
        for name, after in self.after.headlines.items():
            same_sense = name not in self.edits or {"benefit", "margin"}.isdisjoint(self.edits[name].keys)
            yield from crossings(self.file.study, name, self.before.headlines.get(name), after, same_sense)


def review(out: Path, file: StudyFile, old: Version | None, manifest: Manifest, record: Record) -> Review:
    if old is None:
        first = (crossings(file.study, name, None, found, True) for name, found in record.headlines.items())
        return Review([alert for alerts in first for alert in alerts])
    update = _Update(out, file, old, manifest, record)
    return Review([*update.gone(), *update.damaged(), *update.crossed()], update.changed_settings())
