"""An analysis's subjects as the history keeps them: a row each, with every column that the analysis uses."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from survlib.changes.period import as_date
from survlib.ingest.subjects import Factor, Subjects
from survlib.spreadsheet import full_precision, read_csv, write_csv

Numbers = NDArray[np.float64]
Flags = NDArray[np.bool_]
Texts = NDArray[np.object_]
Rows = NDArray[np.intp]
Column = Factor | NDArray[np.floating | np.integer | np.bool_] | Iterable[str] | None  # None is empty in every row

NOISE = 1e-6  # relative; by so much another export of the same number may differ
_BASELINE = "baseline:"
_FIRST_DATE = "first_date:"
_LAST_DATE = "last_date:"


def _written(column: Column, size: int) -> Iterable[str]:
    if column is None:
        return [""] * size
    if isinstance(column, Factor):
        return np.array([*column.levels, ""], dtype=object)[column.codes].tolist()
    if not isinstance(column, np.ndarray):
        return column
    if column.dtype == bool:
        return np.where(column, "1", "").tolist()
    distinct, places = np.unique(column, return_inverse=True)
    texts = ["" if number != number else full_precision(number) for number in distinct.tolist()]
    return np.array(texts, dtype=object)[places].tolist()


def _written_dates(days: Numbers) -> list[str]:
    distinct, places = np.unique(days, return_inverse=True)
    return np.array(["" if day != day else as_date(day) for day in distinct.tolist()], dtype=object)[places].tolist()


def write_listing(subjects: Subjects, outcomes: Mapping[str, Column], strata: Iterable[str]) -> bytes:
    """`strata` are the names of their columns. Without `id` in the study file, that column is empty."""
    baseline: dict[str, Column] = {" / ".join(strata): subjects.strata} if subjects.strata else {}
    baseline |= {**subjects.subgroups, **subjects.covariates}
    columns: dict[str, Column] = {"id": subjects.ids, "arm": subjects.arm, **outcomes}
    columns |= {_BASELINE + name: values for name, values in baseline.items()}
    for role, (first, last) in subjects.dates.items():
        columns |= {_FIRST_DATE + role: _written_dates(first), _LAST_DATE + role: _written_dates(last)}
    cells = (_written(column, subjects.arm.codes.size) for column in columns.values())
    return write_csv([list(columns), *zip(*cells, strict=True)])


class Listing:
    """A listing that has been read back. One that an earlier release stored may lack any column of a later one."""

    def __init__(self, columns: Mapping[str, Texts]) -> None:
        self._columns = dict(columns)
        self._numbers: dict[str, Numbers] = {}

    @classmethod
    def parse(cls, content: bytes) -> Self:
        if b"'" in content:  # which may guard a cell against a spreadsheet
            rows = read_csv(content)
            return cls({name: np.array([row[name] for row in rows], dtype=object) for name in rows[0]})
        header, *cells = csv.reader(io.StringIO(content.decode(), newline=""))
        return cls(dict(zip(header, np.array(cells, dtype=object).T, strict=True)))

    def __len__(self) -> int:
        return self.ids.size

    def __contains__(self, column: str) -> bool:
        return column in self._columns

    @property
    def ids(self) -> Texts:
        return self._columns["id"]

    @property
    def arms(self) -> Texts:
        """Empty without `group`, and under `blinded`."""
        return self._columns["arm"]

    @property
    def identified(self) -> bool:
        return bool((self.ids != "").all())

    @property
    def baseline(self) -> dict[str, Texts]:
        """The strata, covariates and subgroups, by their names."""
        names = (name for name in self._columns if name.startswith(_BASELINE))
        return {name.removeprefix(_BASELINE): self._columns[name] for name in names}

    @cached_property
    def first_dates(self) -> dict[str, Numbers]:
        """By the role of each file that has dates: the first that it holds for each subject, in days from 1970."""
        return self._dates(_FIRST_DATE)

    @cached_property
    def last_dates(self) -> dict[str, Numbers]:
        return self._dates(_LAST_DATE)

    @cached_property
    def origins(self) -> Numbers:
        """Each subject's first date in the subjects' own files, or NaN."""
        own = [self.first_dates[role] for role in ("data", "join") if role in self.first_dates]
        return np.fmin.reduce([np.full(len(self), np.nan), *own])

    def _dates(self, prefix: str) -> dict[str, Numbers]:
        names = (name for name in self._columns if name.startswith(prefix))
        dates = {name.removeprefix(prefix): self._columns[name].astype("datetime64[D]") for name in names}
        return {role: np.where(np.isnat(days), np.nan, days.astype(float)) for role, days in dates.items()}

    def texts(self, column: str) -> Texts:
        """Empty in every row, if there is no such column."""
        return self._columns[column] if column in self else np.full(len(self), "", dtype=object)

    def flags(self, column: str) -> Flags:
        return self.texts(column) != ""

    def numbers(self, column: str) -> Numbers:
        """NaN where the cell is empty."""
        if column not in self._numbers:
            self._numbers[column] = _as_numbers(self.texts(column))
        return self._numbers[column]

    def take(self, rows: Rows | Flags) -> Self:
        return type(self)({name: values[rows] for name, values in self._columns.items()})

    def without(self, rows: Rows) -> Self:
        return self.take(np.delete(np.arange(len(self)), rows))


def _as_numbers(texts: Texts) -> Numbers:
    return np.where(texts == "", "nan", texts).astype(np.float64)


def match(before: Listing, after: Listing) -> tuple[Rows, Rows]:
    """The rows, in each, of the subjects who are in both."""
    row_of = dict(zip(after.ids.tolist(), range(len(after)), strict=True))
    now = np.array([row_of.get(each, -1) for each in before.ids.tolist()], dtype=np.intp)
    return np.flatnonzero(now >= 0), now[now >= 0]


def tally(values: Numbers | Texts) -> Counter[str]:
    """How often each value occurs, numbers to six digits."""
    with suppress(ValueError):
        values = _as_numbers(values.astype(object)) if values.dtype == object else values
    if values.dtype == object:
        return Counter(values.tolist())
    found: Counter[str] = Counter()
    distinct, counts = np.unique(values, return_counts=True)
    for number, count in zip(distinct.tolist(), counts.tolist(), strict=True):
        found[f"{number:.6g}"] += count
    return found


def differ(before: Texts, after: Texts) -> Flags:
    """Which cells have changed. Two exports of one number may differ in their last digits."""
    changed = before != after
    try:
        old, new = _as_numbers(before[changed]), _as_numbers(after[changed])
    except ValueError:
        return changed
    changed[changed] = ~np.isclose(new, old, rtol=NOISE, atol=0)
    return changed
