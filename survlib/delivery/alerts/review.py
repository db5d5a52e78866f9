"""Hold an update against the last delivery: its alerts, and the settings that changed."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf
from pathlib import Path

from survlib.changes import alerts
from survlib.changes.alerts import Alert
from survlib.changes.follow_up import FILES_MAY_DIFFER
from survlib.changes.period import Period
from survlib.delivery import history
from survlib.delivery.alerts.crossings import crossings, is_significant
from survlib.delivery.alerts.damage import Snapshot, damage
from survlib.delivery.alerts.dates import Dates, days_between
from survlib.delivery.alerts.edits import Edit, changes_the_test
from survlib.delivery.alerts.looks import looks_due, looks_forgotten
from survlib.delivery.alerts.settings import (
    ChangedSetting,
    changed_settings,
    hashes,
    keys_by_name,
    keys_of,
    with_later_keys,
)
from survlib.delivery.manifest import Manifest
from survlib.delivery.records.headlines import by_group
from survlib.delivery.records.stored import Record
from survlib.keys.analysis import Analysis
from survlib.keys.cohort import DAYS_IN
from survlib.study import StudyFile

_SET_BY_FLAGS = {"blinded": ("blinded",), "as_of": ("data_as_of",), "cutoff": ("cutoff", "data_as_of")}
_LOSSES = (alerts.SUBJECTS_REMOVED, alerts.EVENTS_WITHDRAWN, alerts.FOLLOW_UP_SHORTENED)


@dataclass(frozen=True)
class Version:
    """A delivery, or an update that is to become one. An old one's record may be lost."""

    manifest: Manifest
    record: Record | None


@dataclass(frozen=True)
class Review:
    alerts: list[Alert]
    edits: dict[str, list[ChangedSetting]] = field(default_factory=dict)  # by analysis; the study's under ""


class _Update:
    def __init__(self, out: Path, file: StudyFile, old: Version, manifest: Manifest, record: Record) -> None:
        self.out, self.file = out, file
        self.old, self.new = old.manifest, manifest
        self.before, self.after = old.record or Record({}, {}), record
        self.edited = self.old.flags != self.new.flags or hashes(self.old, "study") != hashes(self.new, "study")
        self.old_keys, self.new_keys = keys_by_name(self.old.settings), keys_by_name(self.new.settings)
        self.dates = Dates.of(self.old, self.before), Dates.of(self.new, self.after)

    @cached_property
    def edits(self) -> dict[str, Edit]:
        """Of everything that both read. Under the same file and flags, a new setting is survlib's own doing."""
        edits = {}
        for name, source in self.file.study.sources().items():
            if name in self.old_keys:
                new = self.new_keys[name]
                old = with_later_keys(self.old_keys[name], new, source) if self.edited else new
                extents = self.before.extents.get(name), self.after.extents.get(name)
                edits[name] = Edit(name, source, self.file.folder, old, new, extents)
        return edits

    @cached_property
    def _edits_at_the_top(self) -> list[ChangedSetting]:
        old = with_later_keys(self.old.settings, self.new.settings, self.file.study)
        return changed_settings(old, self.new.settings) if self.edited else []

    def changed_settings(self) -> dict[str, list[ChangedSetting]]:
        """An analysis does not repeat what it inherits from the study, nor a sensitivity analysis from its parent."""
        if any(self.unblinded()):  # a blinded manifest lacks every setting about the arms, though the file had them
            return {"": [setting for setting in self._edits_at_the_top if setting.path == ("blinded",)]}
        by_flags = [key for flag in self.old.flags | self.new.flags for key in _SET_BY_FLAGS.get(flag, ())]
        changed = {"": [setting for setting in self._edits_at_the_top if setting.path[0] not in by_flags]}
        for name, edit in self.edits.items():
            inherited = [*by_flags, *keys_of([*changed[""], *changed.get(self._parents.get(name, ""), [])])]
            changed[name] = [setting for setting in edit.settings if setting.path[0] not in inherited]
        return {name: settings for name, settings in changed.items() if settings}

    @cached_property
    def _parents(self) -> dict[str, str]:
        study = self.file.study
        return {variant: name for name in study.analyses for variant in study.sensitivity_analyses(name)}

    def unblinded(self) -> Iterator[Alert]:
        if self.old.settings.get("blinded") and not self.file.study.blinded:
            yield Alert(alerts.UNBLINDED)

    def gone(self) -> Iterator[Alert]:
        missing = [name for name in self.old_keys if name not in self.new_keys]
        analyses = self.old.settings.get("analyses", {})
        with_parent = {f"{name}.{own}" for name in missing for own in analyses.get(name, {}).get("sensitivity", {})}
        for name in (name for name in missing if name not in with_parent):
            subjects = int(sum(by_group(self.before.headlines.get(name, []), "subjects").values()))
            yield Alert(alerts.ANALYSIS_GONE, subjects, subjects, analysis=name)

    def _same_data(self, name: str) -> bool:
        readers = [name, *self._named_by(name)]
        return all(hashes(self.old, analysis=each) == hashes(self.new, analysis=each) for each in readers)

    def _named_by(self, name: str) -> list[str]:
        """The analyses from which this one takes its subjects and outcomes, and those from which they do."""
        source = self.file.study.sources().get(name)
        names = source.names if isinstance(source, Analysis) else []
        return [each for other in names for each in (other, *self._named_by(other))]

    def _read_anew(self, name: str) -> bool:
        return name in self.edits and self.edits[name].changes_the_reading

    def _period(self, name: str, edit: Edit) -> Period:
        before, after = self.dates
        unit = DAYS_IN[edit.unit] if edit.unit else None
        return Period(days_between(before, after, name), unit, (before.cutoff(name), after.cutoff(name)))

    def _left_behind(self, name: str) -> list[Alert]:
        """The very files of last time, for times that should have grown while the study's other data moved on."""
        before, after = self.dates
        moved_on = [days_between(before, after, other) or 0 for other in self.edits if not self._same_data(other)]
        days, endpoint = max(moved_on, default=0), self.edits[name].endpoint
        if days <= FILES_MAY_DIFFER or endpoint is None or after.cutoff(name) <= before.cutoff(name) < inf:
            return []
        listing = self.after.listing(name)
        goes_on = listing is not None and endpoint.in_follow_up(listing)
        return [Alert(alerts.FILES_APART, details={"days": days}, analysis=name)] if goes_on else []

    def _damage_to(self, name: str, edit: Edit) -> list[Alert]:
        if name not in self.before.headlines or any(map(self._read_anew, self._named_by(name))):
            return []  # in the second case, that analysis tells what its edit does not explain
        same_data = self._same_data(name)
        if same_data and (self.edited or self.before.listings.get(name) == self.after.listings.get(name)):
            return self._left_behind(name)
        before, after, period = Snapshot.of(self.before, name), Snapshot.of(self.after, name), self._period(name, edit)
        found = damage(before, after, edit.endpoint, period, "id" not in edit.reading_keys, edit.unit_factor)
        found = edit.unexplained(before, found, period)
        if not same_data and all(alert.type is not alerts.OLDER_DATA for alert in found):
            found += self._older(name, any(alert.type in _LOSSES for alert in found))
        return [replace(alert, analysis=name) for alert in found]

    def _older(self, name: str, has_losses: bool) -> list[Alert]:
        """Where the data's own dates do not tell: by `data_as_of`, or as the very files of an earlier delivery."""
        before, after = (manifest.settings.get("data_as_of") for manifest in (self.old, self.new))
        cut_earlier = any(edit.earlier_cutoff for edit in self.edits.values())
        if before and after and after < before and not cut_earlier:
            return [Alert(alerts.OLDER_DATA, details={"before": before, "after": after})]
        for folder, manifest in history.earlier(self.out).items() if has_losses else ():
            if hashes(manifest, analysis=name) == hashes(self.new, analysis=name):
                return [Alert(alerts.OLDER_DATA, details={"folder": folder})]
        return []

    def damaged(self) -> Iterator[Alert]:
        """An analysis does not repeat what is told of its parent, or of those that it names."""
        found = {name: self._damage_to(name, edit) for name, edit in self.edits.items()}
        for name, own in found.items():
            others = (self._parents.get(name, ""), *self._named_by(name))
            told = {alert.type for other in others for alert in found.get(other, [])}
            yield from (alert for alert in own if alert.type not in told)

    def lost(self) -> Iterator[Alert]:
        """A significant result that new data have undone. Under `testing`, it may have hung on any hypothesis."""
        study = self.file.study
        if changes_the_test(keys_of(self._edits_at_the_top)):
            return
        for name, after in self.after.headlines.items():
            if is_significant(self.before.headlines.get(name, [])) and not is_significant(after):
                deciding = study.testing.graph if study.testing and name in study.testing.graph else [name]
                edits = [self.edits[each] for each in deciding if each in self.edits]
                explained = any(edit.changes_the_reading or changes_the_test(edit.keys) for edit in edits)
                explained |= any(self._read_anew(other) for edit in edits for other in self._named_by(edit.name))
                new_data = not all(self._same_data(edit.name) for edit in edits)
                if study.looks or (new_data and not explained):  # only a corrected look can undo what a look decided
                    yield Alert(alerts.REJECTION_LOST, analysis=name)

    def crossed(self) -> Iterator[Alert]:
        for name, after in self.after.headlines.items():
            same_sense = name not in self.edits or {"benefit", "margin"}.isdisjoint(self.edits[name].keys)
            yield from crossings(self.file.study, name, self.before.headlines.get(name), after, same_sense)


def review(out: Path, file: StudyFile, old: Version | None, manifest: Manifest, record: Record) -> Review:
    if old is None:
        first = (crossings(file.study, name, None, found, True) for name, found in record.headlines.items())
        return Review([*looks_due(None, None, manifest, record), *(alert for crossed in first for alert in crossed)])
    update = _Update(out, file, old, manifest, record)
    found = [*update.unblinded(), *update.gone(), *update.damaged(), *update.lost(), *update.crossed()]
    found += [*looks_forgotten(old.manifest, manifest), *looks_due(old.manifest, old.record, manifest, record)]
    return Review(found, update.changed_settings())
