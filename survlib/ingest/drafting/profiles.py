"""What a column holds, as far as a draft needs it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.cells.dates import looks_like_date, looks_like_partial_date, read_dates
from survlib.ingest.cells.labels import distinct, natural_key, read_labels, relabel, rows_with
from survlib.ingest.cells.numbers import looks_numeric, read_numbers
from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.names import Name, read_name
from survlib.ingest.formats import limits
from survlib.ingest.formats.characters.spelling import label_text
from survlib.ingest.formats.grid import Column, Floats, Index, Mask, Origin
from survlib.ingest.subjects import Factor

_MOSTLY = 0.8
_SAMPLE = 5_000
# Where the notation is in doubt the run will stop and ask. Until then any reading shows what kind of column it is.
_TRIAL_NOTATIONS: tuple[dict[str, object], ...] = (
    {},
    {"years_from": 1950, "decimal_mark": "point"},
    {"years_from": 1950, "date_order": "day_first", "decimal_mark": "comma"},
)
_EXCEL_DAYS, _SAS_DAYS = (32_874, 54_789), (10_958, 32_873)  # each program's numbers for 1990 to 2049


@dataclass(frozen=True, eq=False)
class Profile:
    """One column. Nothing is read until it is asked for, since most columns of a wide file play no part."""

    column: Column

    @property
    def name(self) -> str:
        return self.column.name

    @property
    def size(self) -> int:
        return self.column.values.len()

    @cached_property
    def called(self) -> Name:
        """Its name, with the legend of its codes from wherever the file gives one."""
        name = read_name(self.name)
        return replace(name, legend=self.described.legend | name.legend)

    @cached_property
    def described(self) -> Name:
        """The variable's label, or the note in a row of units."""
        return read_name(self.column.whole.label or self.column.whole.unit_note or "")

    @property
    def is_background(self) -> bool:
        return self.called.has(v.BACKGROUND)

    @cached_property
    def _sample(self) -> pl.Series:
        text = label_text(self.column.values.drop_nulls().head(_SAMPLE))
        return text.filter(~text.is_in([*self.column.origin.missing, "Inf", "inf"]))

    @cached_property
    def is_date(self) -> bool:
        if self.called.has(v.DATE) and self._sample.len() and self._sample.str.contains(r"^(19|20)\d{6}$").all():
            return True
        whole = looks_like_date(self._sample)
        if whole.any() and not whole.all():
            return self._mostly(whole | looks_like_partial_date(self._sample))
        return self._mostly(whole) or self._serial_system is not None

    @cached_property
    def _serial_system(self) -> str | None:
        """Whose serial days it holds, if it is named as a date and all its numbers are such."""
        if not (self.called.has(v.DATE) or self.called.says(v.RANDOMISATION)) or self._sample.is_empty():
            return None
        numbers = self._sample.cast(pl.Float64, strict=False)
        systems = {"excel": _EXCEL_DAYS, "sas": _SAS_DAYS}
        return next((name for name, days in systems.items() if numbers.is_between(*days).fill_null(False).all()), None)

    @cached_property
    def is_number(self) -> bool:
        return not self.column.whole.value_labels and self._mostly(looks_numeric(self._sample)) and not self.is_date

    def _mostly(self, fits: pl.Series) -> bool:
        """Of the cells that hold a digit: a word may stand for a missing value in any number of rows."""
        figures = self._sample.str.contains("[0-9]")
        words = self._sample.filter(~figures).n_unique()
        fitting = int(fits.sum())
        return fitting > _MOSTLY * (int(figures.sum()) if words <= 2 < fitting else self._sample.len())

    @cached_property
    def labels(self) -> Factor:
        try:
            return read_labels(self.column)
        except InputError:
            cells, codes = distinct(self.column.values)
            return relabel(codes, [text or None for text in label_text(cells)])

    @cached_property
    def levels(self) -> list[str]:
        """Its labels, if they are few."""
        few = self._sample.n_unique() <= limits.MOST_ARMS and len(self.labels.levels) <= limits.MOST_ARMS
        return sorted(self.labels.levels, key=natural_key) if few else []

    @property
    def is_category(self) -> bool:
        return 1 < len(self.levels) < self.size and not self.is_date

    def rows(self, *levels: str) -> Mask:
        return rows_with(self.labels, levels)

    @cached_property
    def numbers(self) -> Floats:
        """NaN where a cell has no finite one. Dates are counted in days."""
        origin = self.column.origin
        any_date = {"partial_dates": "last", "serial_dates": self._serial_system}
        for notation in _TRIAL_NOTATIONS:
            file = origin.file.model_copy(update=any_date | notation)
            column = replace(self.column, origin=replace(origin, file=file, completed_dates={}))
            try:
                numbers = (
                    read_dates([column], check_outliers=False)[0].days if self.is_date else read_numbers(column).values
                )
            except InputError:
                continue
            return np.where(np.isinf(numbers), np.nan, numbers)
        return np.full(self.size, np.nan)

    @property
    def present(self) -> Floats:
        return self.numbers[np.isfinite(self.numbers)]

    @property
    def is_flag(self) -> bool:
        return bool(self.levels) and set(self.levels) <= {"0", "1"}

    @property
    def numbers_the_rows(self) -> bool:
        """As the row names of R and pandas do, under whatever heading they were given."""
        steps = np.diff(self.numbers)
        return self.size > 3 and bool((steps == 1).all() or (self.called.has(v.ROW_NAME) and (steps > 0).all()))

    @property
    def holds_years(self) -> bool:
        """Whether its numbers are years of the calendar."""
        return bool(self.present.size and self.present.min() >= 1900 and self.present.max() <= 2100)

    @property
    def examples(self) -> str:
        if 0 < len(self.levels) <= 6:
            return ", ".join(level[:40] for level in self.levels)
        return ", ".join(text[:20] for text in self._sample.unique(maintain_order=True).head(3)) + ", ..."

    def take(self, rows: Index) -> "Profile":
        return Profile(self.column.take(rows))

    def divides_like(self, other: "Profile") -> bool:
        """Whether the two are one grouping under two sets of labels."""
        pairs = np.unique((self.labels.codes + 1) * (len(other.labels.levels) + 1) + other.labels.codes + 1)
        return pairs.size == np.unique(self.labels.codes).size == np.unique(other.labels.codes).size


def profiles_of(origin: Origin) -> list[Profile]:
    """The columns that a study file could name: those whose names are their own."""
    table = origin.table
    named = [cells for cells in table.columns if cells.name.strip() and len(table.matching(cells.name)) == 1]
    return [Profile(origin.column(cells)) for cells in named]


def without(columns: list[Profile], *taken: Profile | None) -> list[Profile]:
    return [each for each in columns if each not in taken]


def has_repeats(rows: Mask, *columns: Profile) -> bool:
    """Whether two of these rows agree in all the columns. Rows that lack the first are not compared."""
    codes = pl.DataFrame({str(place): each.labels.codes for place, each in enumerate(columns)})
    return bool(codes.filter(rows & (columns[0].labels.codes >= 0)).is_duplicated().any())
