"""The keys of a baseline or disposition table."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from survlib.keys.cohort import Characteristic, Cohort
from survlib.keys.fields import Keys, Listed, Text, shorthand
from survlib.keys.presentation import Output


class Characteristics(Cohort, Output):
    """A table of subject-level columns, by arm."""

    columns: Annotated[
        tuple[Annotated[Characteristic, shorthand("column", Characteristic)], ...],
        Listed,
        Field(min_length=1, max_length=200),
    ] = Field(description="The columns to summarise, in the order shown.")
    label: Text | None = Field(None, description="The table's title.")
    population: Text | None = Field(None, description="The name of the analysis set.")

    NUMERIC_COLUMNS = ("columns",)

    def _columns(self) -> dict[str, Iterable[str | None]]:
        return super()._columns() | {"columns": [each.column for each in self.columns]}

    @classmethod
    def reading_keys(cls) -> set[str]:
        return super().reading_keys() | {"columns"}

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        return key in Cohort.model_fields or key == "population"

    def _conflicts(self) -> dict[str, str]:
        names = [each.column for each in self.columns]
        problems = super()._conflicts() | self._arms_among("columns", names)
        if len(set(names)) < len(names):
            problems["columns"] = "lists a column twice; keep one"
        return problems
