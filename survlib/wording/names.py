"""What a document calls the data's columns and values, and the order in which it shows the values."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from survlib.keys.fields import text_in
from survlib.keys.settings import StudySettings


def _tidied(text: str) -> str:
    visible = "".join(character for character in text if unicodedata.category(character) != "Cf")
    return unicodedata.normalize("NFC", " ".join(visible.split()))


def column_key(name: str) -> str:
    return _tidied(name).casefold()


def _value_key(value: str) -> str:
    """As the readers spell a label: 1.0 is 1."""
    return re.sub(r"^(-?\d+)[.,]00?$", r"\1", _tidied(value))


@dataclass(frozen=True)
class Names:
    """In one language."""

    group: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    levels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    coded_orders: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by the data file's own codes

    @classmethod
    def of(
        cls, study: StudySettings, language: str, group: str | None, columns: Iterable[str] | None = None
    ) -> "Names":
        """With `columns`, only their labels and the arms' are kept."""
        wanted = None if columns is None else {column_key(name) for name in (*columns, group or "")}
        labels = {column_key(name): label for name, label in study.labels.items()}
        labels = {key: label for key, label in labels.items() if wanted is None or key in wanted}
        return cls(
            group,
            {key: text_in(language, label.label) for key, label in labels.items() if label.label},
            {
                key: {_value_key(value): text_in(language, text) for value, text in label.levels.items()}
                for key, label in labels.items()
            },
        )

    def over(
        self, variable_labels: Mapping[str, str], level_orders: Mapping[str, Sequence[str]] | None = None
    ) -> "Names":
        """With the data file's own labels and order of levels, wherever the study gives none."""
        defaults = {column_key(name): label for name, label in variable_labels.items()}
        orders = {column_key(name): list(map(_value_key, levels)) for name, levels in (level_orders or {}).items()}
        return Names(self.group, {**defaults, **self.columns}, self.levels, {**self.coded_orders, **orders})

    def column(self, name: str) -> str:
        return self.columns.get(column_key(name), name)

    def _levels(self, column: str | None) -> Mapping[str, str]:
        return self.levels.get(column_key(column or ""), {})

    def level(self, column: str | None, value: str) -> str:
        return self._levels(column).get(_value_key(value), value)

    def ordered(self, column: str | None, values: Iterable[str]) -> list[str]:
        """The labelled values in the study's order, then those with an ADaM code in its order, then the others."""
        known = dict.fromkeys([*self._levels(column), *self.coded_orders.get(column_key(column or ""), ())])
        places = {value: place for place, value in enumerate(known)}
        return sorted(values, key=lambda value: places.get(_value_key(value), len(places)))

    def absent(self, column: str | None, values: Iterable[str]) -> list[str]:
        """The labelled values that are not among these."""
        present = set(map(_value_key, values))
        return [value for value in self._levels(column) if value not in present]

    def with_absent(self, column: str, values: list[str]) -> list[str]:
        return self.ordered(column, [*values, *self.absent(column, values)])
