"""Cells as numbers, with either decimal mark and any usual separator of thousands."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats.grid import Cells, Column, Floats, Mask, mask, on_all_cores

_EXPONENT = r"(?:[eE][-+]?[0-9]+)?"
_WRITTEN_WITH = {
    mark: rf"^[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:(?:{other}[0-9]{{3}})+|(?: [0-9]{{3}})+))(?:{own}[0-9]*)?"
    rf"|{own}[0-9]+){_EXPONENT}$"
    for mark, own, other in (("point", r"\.", ","), ("comma", ",", r"\."))
}
_GROUPING = {"point": r"[,\s]", "comma": r"[.\s]"}
_EITHER_WAY = r"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$"
_INFINITY = r"(?i)^[-+]?inf(?:inity)?$"


@dataclass(frozen=True)
class Numbers:
    """`values` is NaN where the cell is missing or unreadable, and may be infinite."""

    values: Floats
    unreadable: Mask

    @property
    def missing(self) -> Mask:
        return np.isnan(self.values) & ~self.unreadable


def read_numbers(column: Column) -> Numbers:
    origin = column.origin
    if column.values.dtype == pl.Float64:
        values, unreadable = column.values, np.zeros(column.values.len(), dtype=bool)
    else:
        plain = _read_plain(column)
        values, unreadable = _read_written(column) if plain is None else (plain, np.zeros(plain.len(), dtype=bool))
    numbers = values.to_numpy() + 0.0  # -0.0 becomes 0.0
    if origin.file.missing:
        codes = pl.Series(origin.file.missing).str.replace(",", ".").cast(pl.Float64, strict=False).drop_nulls()
        numbers[np.isin(numbers, codes.to_numpy())] = np.nan
    return Numbers(numbers, unreadable)


def looks_numeric(text: pl.Series) -> pl.Series:
    """Whether each cell is a number under either decimal mark."""
    return _evened(text).str.contains("|".join(_WRITTEN_WITH.values()))


def _read_plain(column: Column) -> pl.Series | None:
    """The common case in one pass: the first rows settle the decimal mark, and every cell is a number under it."""
    origin = column.origin
    if column.stored is not None:
        return None
    head = column.values.head(1000)
    head = head.filter(~head.is_in(origin.missing))
    whole = not head.str.contains("[.,]").any()
    shown = [mark for mark, rows in _evidence(head).items() if rows.any()]
    mark = origin.file.decimal_mark or (shown[0] if shown else None)
    if whole:
        # A cast to integers fails at any later mark, whose meaning the first rows have not settled.
        cast = pl.first().cast(pl.Int64, strict=False).cast(pl.Float64)
    elif mark:
        cast = _cast(mark, grouped=head.str.contains(_GROUPING[mark]).any())
    else:
        return None
    values = on_all_cores(column.values, cast)
    if values.null_count() > column.values.null_count():
        failed = column.values.filter(values.is_null()).drop_nulls()
        if not failed.is_in(origin.missing).all():
            return None
    if not whole:
        origin.decimal_mark = origin.decimal_mark or mark
    return values


def _cast(mark: str, *, grouped: bool) -> pl.Expr:
    """Each cell as a number, or null if it is not one under this mark."""
    cell = pl.first()
    if grouped:
        spaced = cell.str.replace_many(["\xa0", "\u202f"], [" ", " "])
        cell = pl.when(spaced.str.contains(_WRITTEN_WITH[mark])).then(spaced)
        cell = cell.str.replace_many([" ", "," if mark == "point" else "."], ["", ""])
    elif mark == "comma":
        cell = pl.when(~cell.str.contains(".", literal=True)).then(cell)
    if mark == "comma":
        cell = cell.str.replace(",", ".", literal=True)
    return cell.cast(pl.Float64, strict=False)


def _read_written(column: Column) -> tuple[pl.Series, Mask]:
    text = _evened(column.values)
    if column.stored is not None:
        text = text.set(column.stored.is_not_null(), None)
    text = text.set(text.is_in(column.origin.missing).fill_null(False), None)
    mark = _decimal_mark(column, text)
    digits = text.str.replace_all(r"[ ,]" if mark == "point" else r"[ .]", "").str.replace(",", ".", literal=True)
    readable = text.str.contains(_WRITTEN_WITH[mark]) | text.str.contains(_INFINITY)
    values = digits.set(~readable.fill_null(True), None).cast(pl.Float64, strict=False)
    unreadable = mask(values.is_null() & text.is_not_null())
    return (values if column.stored is None else values.fill_null(column.stored)), unreadable


def _evened(text: pl.Series) -> pl.Series:
    """One kind of space, of minus sign and of infinity."""
    spaced = text.str.replace_all(r"\p{Cf}", "").str.replace_all(r"[\s'’]+", " ").str.strip_chars()
    return spaced.str.replace_many(["−", "∞"], ["-", "inf"])


def _evidence(text: pl.Series) -> dict[str, Mask]:
    """For each decimal mark, the cells that are numbers under it alone."""
    point, comma = (mask(text.str.contains(_WRITTEN_WITH[mark])) for mark in ("point", "comma"))
    return {"point": point & ~comma, "comma": comma & ~point}


def _marks_shown(cells: Cells) -> set[str]:
    if cells.values.dtype != pl.String:
        return set()
    text = cells.values if cells.stored is None else cells.values.filter(cells.stored.is_null())
    return {mark for mark, rows in _evidence(_evened(text.unique())).items() if rows.any()}


def _decimal_mark(column: Column, text: pl.Series) -> str:
    """The key decides; else a cell of the column; else the other numeric columns and the delimiter, if they agree."""
    origin = column.origin
    evidence = _evidence(text)
    marks = {mark for mark, rows in evidence.items() if rows.any()}
    doubtful = mask(text.str.contains(_EITHER_WAY))
    if not marks and not doubtful.any():
        return "point"
    if given := origin.file.decimal_mark:
        if marks and given not in marks:
            raise InputError(
                f"{column.place}: `decimal_mark` says {given}, but the cells disagree: "
                f"{column.examples(evidence[marks.pop()])}. Correct or remove the key."
            )
        marks = {given}
    elif len(marks) > 1:
        rarer = min(evidence, key=lambda mark: evidence[mark].sum())
        raise InputError(
            f"{column.place}: mixes decimal points and commas; these have a {rarer}: "
            f"{column.examples(evidence[rarer])}. Use one mark, or name the right one in `decimal_mark`."
        )
    marks = marks or _marks_shown(column.whole) or _marks_around(column, text.filter(doubtful))
    if len(marks) != 1:
        raise InputError(
            f"{column.place}: the mark may be decimal or may separate thousands: {column.examples(doubtful)}. "
            "Set `decimal_mark: point` or `decimal_mark: comma`."
        )
    mark = marks.pop()
    origin.decimal_mark = origin.decimal_mark or mark
    return mark


def _marks_around(column: Column, doubtful: pl.Series) -> set[str]:
    table = column.origin.table
    marks = {mark for cells in column.origin.numeric for mark in _marks_shown(cells)}
    commas = doubtful.str.contains(",", literal=True)
    if table.delimiter == "semicolon" and commas.any():
        marks.add("comma")
    elif (table.delimiter == "comma" or table.typed) and not commas.any():
        marks.add("point")
    return marks
