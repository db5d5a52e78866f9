"""The user's own edits of the study file, and the differences that they explain.

When the keys for reading and the data have both changed, the new data are read once more with the old keys. What is
wrong then too is the data's doing.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from survlib.delivery.alerts.damage import Snapshot, damage
from survlib.delivery.alerts.kinds import OF_ARMS, OF_OUTCOMES, Alert, Kind
from survlib.delivery.manifest import Manifest
from survlib.delivery.records.listings import subject_listing
from survlib.delivery.records.stored import Extent
from survlib.errors import InputError
from survlib.files import digest
from survlib.study.keys.data_file import DataFile
from survlib.study.keys.fields import shown_path
from survlib.study.keys.source import DAYS_IN, Cohort, Described, Source

Keys = dict[str, Any]
# What a manifest means by lacking a key. Any other that it lacks was unset.
_IMPLIED = {"sides": 2, "benefit": "fewer_events", "layout": "complete", "on_alert": "publish"}
_PARTS = ("analyses", "characteristics", "sensitivity")  # compared one by one
_OF_TIMES = ("time", "left", "right", "entry", "origin", "unit", "visits", "decimal_mark", "date_order", "years_from")
_OF_STATUS = ("event", "censor", "competing")
_OF_SELECTION = ("where", "join", "sheet", "missing", "letter_case", "count", "on_invalid")


def selections(source: Cohort) -> str:
    return digest([sorted(getattr(file, "where", {}).items()) for file in source.files().values()])


def _differs(key: str, old: Keys, new: Keys) -> bool:
    if key not in old:
        return key != "alpha" and bool(new[key]) and new[key] != _IMPLIED.get(key)
    before, after = old[key], new.get(key)
    if key != "where" and isinstance(before, dict) and isinstance(after, dict):
        return any(_differs(part, before, after) for part in before | after)
    return before != after


def changed_keys(old: Keys, new: Keys) -> list[str]:
    return [key for key in new if key not in _PARTS and _differs(key, old, new)]


def keys_by_name(settings: Keys) -> dict[str, Keys]:
    """From a manifest's settings, those of everything that reads data."""
    found: dict[str, Keys] = {}
    for name, analysis in settings.get("analyses", {}).items():
        variants = analysis.get("sensitivity", {})
        found |= {name: analysis} | {f"{name}.{variant}": keys for variant, keys in variants.items()}
    return found | settings.get("characteristics", {})


def hashes(manifest: Manifest, role: str | None = None, analysis: str | None = None) -> list[str]:
    """Of the inputs with this role, or of those that this analysis reads."""
    wanted = (
        each for each in manifest.inputs if each["role"] == role or (analysis and each.get("analysis") == analysis)
    )
    return [each["sha256"] for each in wanted]


def _without_paths(keys: Keys) -> Keys:
    """Another file name is another export, and explains nothing."""
    return {
        key: _without_paths(value) if key in ("join", "visits") and value else value
        for key, value in keys.items()
        if key != "data"
    }


@dataclass(frozen=True)
class Edit:
    """What became of the keys of one analysis or table. `old` and `new` are as the two manifests have them."""

    name: str
    source: Source | Described
    folder: Path
    old: Keys
    new: Keys
    extents: tuple[Extent | None, Extent | None]

    @property
    def _model(self) -> type[Source] | type[Described]:
        return Source if isinstance(self.source, Source) else Described

    @property
    def _other_selection(self) -> bool:
        before = self.extents[0]
        return before is not None and before.selections != selections(self.source)

    @property
    def keys(self) -> list[str]:
        changed = changed_keys(self.old, self.new)
        unseen = self._other_selection and not {"where", "join", "visits"} & set(changed)
        return [*changed, "where"] if unseen else changed

    @cached_property
    def reading_keys(self) -> set[str]:
        changed = changed_keys(_without_paths(self.old), _without_paths(self.new))
        return {key for key in changed if key in self._model.model_fields} | (
            {"where"} if self._other_selection else set()
        )

    @property
    def unit_factor(self) -> float:
        """By which the times in the data should have been multiplied."""
        before, after = ("days" if _from_dates(keys) else keys.get("unit") for keys in (self.old, self.new))
        return DAYS_IN[before] / DAYS_IN[after] if before and after else 1.0

    def _old_keys_for(self, role: str, old: Keys) -> Keys:
        """For today's file of this role, with the values of `where` that the manifest withholds."""
        keys, file = dict(old), self.source.files().get(role)
        if file and shown_path(file.data) != old["data"]:
            keys |= file.model_dump(mode="json", include=set(DataFile.model_fields))
        elif file:
            keys["data"] = file.data
        if old.get("where") and not self._other_selection:
            today = getattr(file, "where", {})
            keys["where"] = {column: values or today.get(column) for column, values in old["where"].items()}
        return keys

    def _read_as_before(self) -> Snapshot | None:
        """None if the old keys do not fit the new data, or are not all known."""
        from survlib.ingest.building.described import read_described  # the readers are slow to load
        from survlib.ingest.building.table import ingest

        keys = self._old_keys_for("data", {key: self.old[key] for key in self._model.model_fields if key in self.old})
        keys |= {role: self._old_keys_for(role, keys[role]) for role in ("join", "visits") if keys.get(role)}
        try:
            source = self._model.model_validate(keys)
            if isinstance(source, Described):
                arm = read_described(source, self.folder, self.name)[0].arm
                return Snapshot(dict(Counter(arm.levels[code] for code in arm.codes)), {})
            subjects, account = ingest(source, self.folder, self.name)
        except (InputError, ValueError):
            return None
        arms = [subjects.arm.levels[code] for code in subjects.arm.codes]
        events = Counter(arm for arm, right in zip(arms, subjects.right, strict=True) if right < float("inf"))
        return Snapshot(dict(Counter(arms)), dict(events), subject_listing(subjects), account.latest_date)

    def _could_explain(self) -> Iterator[Kind]:
        keys, (before, after) = self.reading_keys, self.extents
        earlier_cutoff = (self.new.get("cutoff") or "9") < (self.old.get("cutoff") or "9")
        if earlier_cutoff or not keys.isdisjoint(_OF_SELECTION):
            yield from OF_ARMS | OF_OUTCOMES
            if not (before and after and after.rows < before.rows):
                yield Kind.SUBJECTS_REMOVED
        if not keys.isdisjoint((*_OF_TIMES, *_OF_STATUS)):
            yield from OF_OUTCOMES
        if "group" in keys:
            yield from OF_ARMS

    def unexplained(self, before: Snapshot, found: list[Alert]) -> list[Alert]:
        """Of what was found in changed data."""
        if not (found and self.reading_keys):
            return found
        as_before = self._read_as_before()
        if as_before is None:
            explained = set(self._could_explain())
            return [alert for alert in found if alert.kind not in explained]
        kinds = {alert.kind for alert in found}
        confirmed = damage(before, as_before, expected_factor=self.unit_factor)
        return [alert for alert in confirmed if alert.kind in kinds or not self._follows_the_data(alert)]

    def _follows_the_data(self, alert: Alert) -> bool:
        """As when the status is coded anew, and the study file says so. Then only the old keys find fault."""
        keys = (*_OF_TIMES, *_OF_STATUS) if alert.kind in OF_OUTCOMES else ("group", "id")
        return not self.reading_keys.isdisjoint(keys)


def _from_dates(keys: Keys) -> bool:
    return isinstance(keys.get("time"), dict) or bool(keys.get("origin") or keys.get("visits"))
