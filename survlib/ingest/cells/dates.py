"""Cells as dates: ISO, in numbers with the day or the month first, or with the month's name in three languages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.cells.labels import distinct
from survlib.ingest.cells.merged import refuse_merged_times
from survlib.ingest.cells.short_years import SHORT_YEAR, check_short_years, with_full_years
from survlib.ingest.cells.swapped_dates import Mixture, refuse_swapped, stored_days
from survlib.ingest.formats.characters.spelling import as_labels, label_text
from survlib.ingest.formats.grid import Column, Floats, Index, Mask, mask

_MONTH_NAMES = (
    "jan january janv janvier leden ledna",
    "feb february fev fevr fevrier unor unora",
    "mar march mars brezen brezna",
    "apr april avr avril duben dubna",
    "may mai kveten kvetna",
    "jun june juin cerven cervna",
    "jul july juil juillet cervenec cervence",
    "aug august aout srpen srpna",
    "sep sept september septembre zari",
    "oct october octobre rijen rijna",
    "nov november novembre listopad listopadu",
    "dec december decembre prosinec prosince",
)
_MONTHS = {name: str(month) for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_CLOCK = (
    r"(?:(?:t|:|,? )(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9](?:\.[0-9]+)?))?"
    r" ?(?<half>am|pm)? ?(?:z|utc|(?<sign>[-+])(?<zone_hour>[0-9]{2}):?(?<zone_minute>[0-9]{2})?)?)?$"
)
_FORMS = (
    r"^(?<year>[0-9]{4})[-/.] ?(?<month>[0-9]{1,2})[-/.] ?(?<day>[0-9]{1,2})",
    r"^(?<year>(?:19|20)[0-9]{2})(?<month>[0-9]{2})(?<day>[0-9]{2})",
    r"^(?<day>[0-9]{1,2})(?:er|\.)?[- /]?(?<month>[a-z]+)\.?[- /]?(?<year>[0-9]{4})",
    r"^(?<month>[a-z]+)\.? (?<day>[0-9]{1,2}),? (?<year>[0-9]{4})",
)
_EITHER_ORDER = r"^(?<first>[0-9]{1,2}) ?(?<mark>[-/.]) ?(?<next>[0-9]{1,2}) ?[-/.] ?(?<year>[0-9]{4})"
# Outside these years a date is a typing slip, a placeholder such as 9999-12-31, or a spreadsheet's zero.
FIRST_YEAR, LAST_YEAR = 1900, 2199


@dataclass(frozen=True)
class Dates:
    """`days` counts from 1970-01-01, NaN where missing or unreadable; `seconds` is the time of day."""

    days: Floats
    seconds: Floats
    zone_seconds: Floats
    unreadable: Mask

    @property
    def missing(self) -> Mask:
        return np.isnan(self.days) & ~self.unreadable


@dataclass(frozen=True)
class _Distinct:
    """A column's distinct cells, each of which is read once. `codes` gives each row's, or -1."""

    column: Column
    cells: pl.Series
    codes: Index
    as_written: pl.Series
    text: pl.Series  # with its year in full
    in_either_order: pl.DataFrame  # the parts of a date in numbers with its year last

    @classmethod
    def of(cls, column: Column) -> Self:
        cells, codes = distinct(column.values)
        as_written = _evened(cells)
        text = with_full_years(as_written, column.origin.file.years_from)
        return cls(column, cells, codes, as_written, text, _parts(text, _EITHER_ORDER))


def read_dates(columns: Sequence[Column]) -> list[Dates]:
    """The columns of one file share one order of day and month, so each is evidence for the others."""
    refuse_merged_times(columns)
    wholes = [_Distinct.of(column.origin.column(column.whole)) for column in columns]
    by_file: dict[int, list[_Distinct]] = {}
    for whole in wholes:
        by_file.setdefault(id(whole.column.origin), []).append(whole)
    for together in by_file.values():
        if any(each.in_either_order["year"].is_not_null().any() for each in together):
            refuse_swapped([_mixture(each) for each in together])
    return [
        _read(whole if column.values is whole.column.values else _Distinct.of(column), by_file[id(column.origin)])
        for column, whole in zip(columns, wholes, strict=True)
    ]


def looks_like_date(values: pl.Series) -> pl.Series:
    forms = [form + _CLOCK for form in (_FORMS[0], *_FORMS[2:], _EITHER_ORDER)]
    text = _evened(values)
    return pl.select(pl.any_horizontal(text.str.contains(form) for form in (*forms, SHORT_YEAR))).to_series()


def _evened(values: pl.Series) -> pl.Series:
    return label_text(values).str.to_lowercase().str.normalize("NFD").str.replace_all(r"\p{M}", "")


def _parts(text: pl.Series, form: str) -> pl.DataFrame:
    return text.str.extract_groups(form + _CLOCK).struct.unnest()


def _read(written: _Distinct, together: Sequence[_Distinct]) -> Dates:
    column, codes, numeric = written.column, written.codes, written.in_either_order
    check_short_years(column, written.as_written, codes)
    forms = [_parts(written.text, _FORMS[0])]
    if forms[0]["year"].has_nulls():
        forms += [_parts(written.text, form) for form in _FORMS[1:]]
    if numeric["year"].is_not_null().any():
        day, month = ("next", "first") if _order(column, together) == "month_first" else ("first", "next")
        forms.append(numeric.rename({day: "day", month: "month"}))
    parts = pl.select(pl.coalesce(form[part] for form in forms).alias(part) for part in forms[0].columns)
    moments = _moments(parts)
    absent = mask(label_text(written.cells).is_in(as_labels(column.origin.missing)))
    days = np.where(absent, np.nan, moments["days"].to_numpy())
    return Dates(
        np.append(days, np.nan)[codes],
        _by_row(moments["seconds"].to_numpy(), codes),
        _by_row(moments["zone"].to_numpy(), codes),
        _by_row(np.isnan(days) & ~absent, codes),
    )


def _by_row(of_cells: np.ndarray, codes: Index) -> np.ndarray:
    """Zero for an empty cell. Most columns have no time of day and no fault, and zeros cost nothing."""
    if not of_cells.any():
        return np.zeros(codes.size, of_cells.dtype)
    return np.append(of_cells, np.zeros(1, of_cells.dtype))[codes]


def _moments(parts: pl.DataFrame) -> pl.DataFrame:
    def number(part: str) -> pl.Expr:
        return pl.col(part).cast(pl.Float64).fill_null(0)

    iso = pl.concat_str("year", pl.col("month").replace(_MONTHS), "day", separator="-")
    date = iso.str.to_date("%Y-%m-%d", strict=False)
    half = pl.col("half")
    hour = pl.when(half.is_null()).then(number("hour")).otherwise(number("hour") % 12 + 12 * (half == "pm"))
    sign = pl.when(pl.col("sign") == "-").then(-1).otherwise(1)
    plausible = number("year").is_between(FIRST_YEAR, LAST_YEAR) & (number("hour") < 24)
    return parts.select(
        days=pl.when(plausible).then(date.cast(pl.Int32).cast(pl.Float64)),
        seconds=hour * 3600 + number("minute") * 60 + number("second"),
        zone=sign * (number("zone_hour") * 3600 + number("zone_minute") * 60),
    )


def _order(column: Column, together: Sequence[_Distinct]) -> str | None:
    """The key decides; else any cell with a number over 12; else dots, which only the day-first style uses."""
    origin = column.origin
    if origin.date_order:
        return origin.date_order
    shown: dict[str, str] = {}
    doubtful = ""
    for written in together:
        whole, evidence = written.column, _order_evidence(written)
        for kind in ("day_first", "month_first", "doubtful"):
            if (rows := evidence[kind]).any():
                example = f"column {whole.name!r}, {whole.examples(rows)}"
                if kind == "doubtful":
                    doubtful = doubtful or example
                else:
                    shown.setdefault(kind, example)
    given = origin.file.date_order
    if given and shown and given not in shown:
        raise InputError(
            f"{origin.file.data}: `date_order` says {given}, but the cells disagree: {shown.popitem()[1]}. "
            "Correct or remove the key."
        )
    if not given and len(shown) > 1:
        raise InputError(
            f"{origin.file.data}: some dates have the day first ({shown['day_first']}) and some the month "
            f"({shown['month_first']}). Correct them, or name the right order in `date_order`."
        )
    if not given and not shown and doubtful:
        raise InputError(
            f"{origin.file.data}: the day or the month may come first: {doubtful}. "
            "Set `date_order: day_first` or `date_order: month_first`."
        )
    origin.date_order = given or next(iter(shown), "day_first")
    return origin.date_order


def _order_evidence(written: _Distinct) -> dict[str, Mask]:
    parts = written.in_either_order
    first, second = parts["first"].cast(pl.Int32), parts["next"].cast(pl.Int32)
    kinds = {
        "day_first": first.is_between(13, 31) & second.is_between(1, 12),
        "month_first": second.is_between(13, 31) & first.is_between(1, 12),
        "doubtful": (first <= 12) & (second <= 12) & (first != second) & (parts["mark"] != "."),
        "either": (first <= 12) & (second <= 12),
    }
    rows = {kind: mask(flags) for kind, flags in kinds.items()}
    rows["swappable"], rows["late"] = stored_days(written.text)
    return {kind: np.append(flags, False)[written.codes] for kind, flags in rows.items()}


def _mixture(written: _Distinct) -> Mixture:
    column, rows = written.column, _order_evidence(written)
    return Mixture(column, rows["day_first"] | rows["month_first"], rows["either"], rows["swappable"], rows["late"])
