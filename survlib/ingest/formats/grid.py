"""A file's cells, whatever its format, before any of them is given a meaning."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray

from survlib.errors import InputError
from survlib.keys.data_file import DataFile

Mask = NDArray[np.bool_]
Index = NDArray[np.int64]
Floats = NDArray[np.float64]

USUAL_MISSING = ("NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", ".", "<NA>", "--", "'--")
# As TCGA and cBioPortal write them. No format has these as labels.
BRACKETED_MISSING = tuple(
    f"[{spell(words)}]"
    for words in (
        *("not available", "not applicable", "not evaluated", "not reported", "not assessed", "not done"),
        *("unknown", "discrepancy", "pending", "completed", "missing"),
    )
    for spell in (str.title, str.capitalize, str.lower, str.upper)
)
SHOWN = 5  # rows or values quoted in one message


@dataclass(frozen=True)
class Cells:
    """One column of a file: text, or stored numbers as Float64. Stored dates are ISO text."""

    name: str
    values: pl.Series
    stored: pl.Series | None = None  # where a sheet mixes text with numbers, the numbers
    value_labels: Mapping[str, str] = field(default_factory=dict)
    label: str | None = None  # the variable's label, in a format that has one
    duration: bool = False  # the numbers are stored durations, in days
    unit_note: str | None = None  # what a row of units says under the name
    merged: str | None = None  # a range of merged cells whose value was given to several rows
    problem: str | None = None  # why no analysis may use this column


@dataclass(frozen=True)
class Table:
    """The rows of a file that hold anything, with the line of each: its row number, in a format without lines."""

    format: str
    columns: tuple[Cells, ...]
    lines: Index
    empty_rows: int = 0
    header_line: int | None = None
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    units_line: int | None = None  # of a row of units under the header, which is not among the rows
    code_pages: tuple[str, ...] = ()  # if the code page is in doubt, the candidates; the text was read in the first
    other_sheets: tuple[str, ...] = ()  # that hold a table too

    @property
    def typed(self) -> bool:
        """Whether the format has a missing value of its own, so that no text has to stand for one."""
        return self.header_line is None or (self.delimiter is None and self.sheet is None)

    def matching(self, name: str) -> list[Cells]:
        """The columns that `name` may mean; the exact spelling goes before another letter case."""
        exact = [cells for cells in self.columns if tidy(cells.name) == tidy(name)]
        return exact or [cells for cells in self.columns if fold(cells.name) == fold(name)]


@dataclass(frozen=True)
class Wanted:
    """What the study file expects to find. It is the evidence for the header, the sheet and the code page."""

    columns: frozenset[str] = frozenset()
    labels: frozenset[str] = frozenset()
    intervals: bool = False


@dataclass
class Origin:
    """A file as one analysis reads it, and the notations that its cells turned out to use."""

    file: DataFile
    sha256: str
    table: Table
    numeric: list[Cells] = field(default_factory=list)  # the columns whose numbers may settle each other's
    decimal_mark: str | None = None
    date_order: str | None = None
    completed_dates: dict[str, int] = field(default_factory=dict)  # how many were partial, by the name of their column

    @property
    def missing(self) -> tuple[str, ...]:
        """What stands for a missing number or date. Labels have rules of their own."""
        return ("", *USUAL_MISSING, *BRACKETED_MISSING, *(self.file.missing or ()))

    @property
    def line_word(self) -> str:
        return "row" if self.table.header_line is None or self.table.sheet else "line"

    def column(self, cells: Cells) -> "Column":
        return Column(self, cells, cells.values, cells.stored, self.table.lines)


@dataclass(frozen=True)
class Column:
    """Some rows of a column. `whole` keeps the others, since they are evidence of how it is written."""

    origin: Origin
    whole: Cells
    values: pl.Series
    stored: pl.Series | None
    lines: Index

    @property
    def name(self) -> str:
        return self.whole.name

    @property
    def place(self) -> str:
        return f"{self.origin.file.data}, column {self.name!r}"

    def take(self, rows: Index) -> Self:
        """These rows; -1 gives an empty cell."""
        positions = pl.Series(rows).replace(-1, None) if rows.size and rows.min() < 0 else pl.Series(rows)
        stored = None if self.stored is None else self.stored.gather(positions)
        return replace(self, values=self.values.rechunk().gather(positions), stored=stored, lines=self.lines[rows])

    def shown(self, row: int) -> str:
        value = self.values[row]
        return "empty" if value in (None, "") else f"{value:.15g}" if isinstance(value, float) else quoted(value)

    def examples(self, rows: Mask, *beside: "Column") -> str:
        """The first few of these rows, by line and value."""
        found = np.flatnonzero(rows)
        first = [
            f"{self.origin.line_word} {self.lines[row]} ({', '.join(each.shown(row) for each in (self, *beside))})"
            for row in found[:SHOWN].tolist()
        ]
        return ", ".join(first) + (f" and {found.size - SHOWN:,} more" if found.size > SHOWN else "")


def tidy(text: str) -> str:
    """Text in composed form, with single plain spaces and no invisible characters."""
    if text.isascii():
        return " ".join(text.split())
    visible = "".join(character for character in text if unicodedata.category(character) != "Cf")
    return unicodedata.normalize("NFC", " ".join(visible.split()))


@lru_cache(maxsize=4096)  # the search for the header asks about the same cells again and again
def fold(text: str) -> str:
    return unicodedata.normalize("NFKC", tidy(text)).casefold()


def bare(text: str) -> str:
    """Folded and without accents, to look a word up in a vocabulary."""
    if text.isascii():
        return fold(text)
    return "".join(each for each in unicodedata.normalize("NFD", fold(text)) if not unicodedata.combining(each))


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listing(texts: Iterable[str], most: int = SHOWN) -> str:
    every = list(texts)
    return ", ".join(map(quoted, every[:most])) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def mask(flags: pl.Series) -> Mask:
    return flags.fill_null(False).to_numpy(writable=True)


def on_all_cores(values: pl.Series, operation: pl.Expr) -> pl.Series:
    """Apply an expression of `pl.first()` to a long column; a method of the Series would use one core."""
    return values.to_frame("cell").lazy().select(operation).collect(engine="streaming").to_series()


def number_text(numbers: pl.Series) -> pl.Series:
    """The shortest text that gives each number back, whole numbers without a decimal point."""
    return numbers.fill_nan(None).cast(pl.String).str.strip_suffix(".0").replace("-0", "0")


def damaged(name: str, kind: str, cause: object) -> InputError:
    reason = str(cause).strip().partition("\n")[0][:160].rstrip(".") or type(cause).__name__
    if isinstance(cause, BaseException):  # a library's words may hold cells, which are always in quotes
        reason = repr(reason)
    return InputError(f"{name}: this {kind} file is cut short or damaged ({reason}). Copy or export it again.")
