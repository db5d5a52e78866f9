"""The user's own edits of the study file, and the differences that they explain.

When the keys for reading and the data have both changed, the new data are read once more with the old keys. What is
wrong then too is the data's doing.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from survlib.changes.alerts import SUBJECTS_REMOVED, Alert
from survlib.changes.listing import Listing
from survlib.changes.period import Period
from survlib.changes.protocol import EndpointChanges
from survlib.characteristics.keys import Characteristics
from survlib.delivery.alerts.damage import Snapshot, damage
from survlib.delivery.alerts.settings import WITHHELD, ChangedSetting, Keys, changed_settings, keys_of
from survlib.delivery.records.listings import changes_of, subject_listing
from survlib.delivery.records.stored import Extent
from survlib.endpoints.kinds import read_any
from survlib.errors import InputError
from survlib.files import digest
from survlib.keys.analysis import Analysis
from survlib.keys.cohort import DAYS_IN, Cohort
from survlib.keys.data_file import DataFile
from survlib.keys.fields import shown_path

_OF_SELECTION = ("where", "join", "sheet", "missing", "letter_case", "count", "on_invalid")
_OF_ARMS = ("group", "reference", "id")
_OF_BASELINE = ("strata", "covariates", "subgroups")  # any other key for reading is of the outcomes
# Whichever of these changes, a test may lose its significance.
_OF_THE_TEST = ("alpha", "sides", "confidence", "testing", "primary", "margin", "benefit", "conventions", "blinded")


def selections(source: Cohort) -> str:
    return digest([sorted(getattr(file, "where", {}).items()) for file in source.files().values()])


def changes_the_test(keys: list[str]) -> bool:
    return not set(keys).isdisjoint(_OF_THE_TEST)


def _without_paths(keys: Keys) -> Keys:
    """Another file name is another export, and explains nothing."""
    return {
        key: _without_paths(value) if isinstance(value, dict) and "data" in value else value
        for key, value in keys.items()
        if key != "data"
    }


@dataclass(frozen=True)
class Edit:
    """What became of the keys of one analysis or table. `old` and `new` are as the two manifests have them."""

    name: str
    source: Analysis | Characteristics
    folder: Path
    old: Keys
    new: Keys
    extents: tuple[Extent | None, Extent | None]

    @property
    def _model(self) -> type[Analysis] | type[Characteristics]:
        return type(self.source)

    @property
    def endpoint(self) -> EndpointChanges | None:
        return changes_of(self.source) if isinstance(self.source, Analysis) else None

    @property
    def _other_selection(self) -> bool:
        before = self.extents[0]
        return before is not None and before.selections != selections(self.source)

    @property
    def settings(self) -> list[ChangedSetting]:
        changed = changed_settings(self.old, self.new)
        unseen = self._other_selection and not any("where" in setting.path for setting in changed)
        return [*changed, ChangedSetting(("where",), WITHHELD, WITHHELD)] if unseen else changed

    @property
    def keys(self) -> list[str]:
        return keys_of(self.settings)

    @cached_property
    def reading_keys(self) -> set[str]:
        changed = set(keys_of(changed_settings(_without_paths(self.old), _without_paths(self.new))))
        return changed & self._model.reading_keys() | ({"where"} if self._other_selection else set())

    @property
    def unit(self) -> str | None:
        """Of the times as they are read."""
        return getattr(self.source, "data_unit", None)

    @property
    def unit_factor(self) -> float:
        """By which the times in the data should have been multiplied. Times from dates were in days."""
        extent = self.extents[0]
        before = "days" if extent and extent.latest_date else self.old.get("unit")
        return DAYS_IN[before] / DAYS_IN[self.unit] if before and self.unit else 1.0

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
        from survlib.characteristics.reading import read_described

        keys = self._old_keys_for("data", {key: self.old[key] for key in self._model.reading_keys() if key in self.old})
        if "cutoff" in keys and not self.earlier_cutoff:
            keys["cutoff"] = self.new.get("cutoff")
        files = [role for role, value in keys.items() if isinstance(value, dict) and "data" in value]
        keys |= {role: self._old_keys_for(role, keys[role]) for role in files}
        try:
            source = self._model.model_validate(keys)
            if isinstance(source, Characteristics):
                arm = read_described(source, self.folder, self.name)[0].arm
                return Snapshot(dict(Counter(arm.levels[code] for code in arm.codes)), {})
            subjects, account = read_any(source.naming(getattr(self.source, "named", {})), self.folder, self.name)
        except (InputError, ValueError):
            return None
        return Snapshot.of_listing(
            Listing.parse(subject_listing(source, subjects)), changes_of(source), account.latest_date
        )

    @property
    def earlier_cutoff(self) -> bool:
        return (self.new.get("cutoff") or "9") < (self.old.get("cutoff") or "9")

    @property
    def _of_outcomes(self) -> set[str]:
        return self.reading_keys - {*_OF_SELECTION, *_OF_ARMS, *_OF_BASELINE, "cutoff"}

    @property
    def changes_the_reading(self) -> bool:
        """A later cut-off comes with every update, and explains no loss."""
        return self.earlier_cutoff or bool(self.reading_keys - {"cutoff"})

    def _follows_the_data(self, alert: Alert) -> bool:
        """As when the status is coded anew, and the study file says so. Then only the old keys find fault."""
        if alert.type.about == "outcomes":
            return bool(self._of_outcomes)
        if alert.type.about == "baseline":
            return bool(self._of_outcomes) or not self.reading_keys.isdisjoint(_OF_BASELINE)
        return not self.reading_keys.isdisjoint(("group", "id"))

    def _could_explain(self, alert: Alert) -> bool:
        other_subjects = self.earlier_cutoff or not self.reading_keys.isdisjoint(_OF_SELECTION)
        if alert.type is SUBJECTS_REMOVED:
            before, after = self.extents
            return other_subjects and not (before and after and after.rows < before.rows)
        return other_subjects or self._follows_the_data(alert)

    def unexplained(self, before: Snapshot, found: list[Alert], period: Period) -> list[Alert]:
        """Of what was found in changed data."""
        if not (found and self.changes_the_reading):
            return found
        as_before = self._read_as_before()
        if as_before is None:
            return [alert for alert in found if not self._could_explain(alert)]
        types = {alert.type for alert in found}
        confirmed = damage(before, as_before, self.endpoint, period, expected_factor=self.unit_factor)
        return [alert for alert in confirmed if alert.type in types or not self._follows_the_data(alert)]
