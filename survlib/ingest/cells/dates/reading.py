"""Cells as dates: ISO, in numbers with the day or the month first, or with the month's name in three languages."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.cells.dates.calendar import date_of
from survlib.ingest.cells.dates.outliers import refuse_outliers
from survlib.ingest.cells.dates.partial import read_periods
from survlib.ingest.cells.dates.serial import read_serials
from survlib.ingest.cells.dates.short_years import SHORT_YEAR, check_short_years, with_full_years
from survlib.ingest.cells.dates.swapped import Mixture, refuse_swapped, stored_days
from survlib.ingest.cells.labels import distinct
from survlib.ingest.cells.merged import refuse_merged_times
from survlib.ingest.formats.characters.spelling import as_labels, label_text
from survlib.ingest.formats.grid import Column, Floats, Index, Mask, mask
from survlib.ingest.formats.stored import DAY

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
_MIDNIGHT = r" 00:00:00(?:\.0+)?$"


@dataclass(frozen=True)
class Dates:
    """`days` counts from 1970-01-01, NaN where missing or unreadable; `seconds` is the time of day.

    A partial date is unreadable unless `partial_dates` has completed it.
    """

    days: Floats
    seconds: Floats
    zone_seconds: Floats
    unreadable: Mask
    partial: Mask
    period_end: Floats  # of a partial date, the last day of its month or year

    @property
    def missing(self) -> Mask:
        return np.isnan(self.days) & ~self.unreadable

    def not_before(self, earliest: Floats) -> Self:
        """Each completed date moved forward to this day, as far as its month or year allows. NaN moves nothing."""
        if not self.partial.any():
            return self
        moves = self.partial & (self.days < earliest)
        return replace(self, days=np.where(moves, np.minimum(earliest, self.period_end), self.days))

    def take(self, rows: Index) -> "Dates":
        """These rows; -1 gives a missing date."""

        def taken(values: np.ndarray) -> np.ndarray:
            if not values.any():  # most columns have no time of day and no fault, and zeros cost nothing
                return np.zeros(rows.size, values.dtype)
            return np.append(values, np.zeros(1, values.dtype))[rows]

        rest = (self.seconds, self.zone_seconds, self.unreadable, self.partial, self.period_end)
        return Dates(np.append(self.days, np.nan)[rows], *map(taken, rest))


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


def read_dates(columns: Sequence[Column], *, check_outliers: bool = True) -> list[Dates]:
    """The columns of one file share one order of day and month, so each is evidence for the others.

    The dates that `partial_dates` completes are noted in their file's `Origin`, for the account of the data.
    """
    refuse_merged_times(columns)
    wholes = [_Distinct.of(column.origin.column(column.whole)) for column in columns]
    by_file: dict[int, list[_Distinct]] = {}
    for whole in wholes:
        by_file.setdefault(id(whole.column.origin), []).append(whole)
    for together in by_file.values():
        if any(each.in_either_order["year"].is_not_null().any() for each in together):
            refuse_swapped([_mixture(each) for each in together])

    read, of_whole_columns = [], []
    for column, whole in zip(columns, wholes, strict=True):
        written = whole if column.values is whole.column.values else _Distinct.of(column)
        check_short_years(column, written.as_written, written.codes)
        if written.in_either_order["year"].is_not_null().any():
            _settle_order(column, by_file[id(column.origin)])
        of_cells = _read(written)
        read.append(of_cells.take(written.codes))
        of_whole_columns.append((of_cells if written is whole else _read(whole)).days)
        if column.origin.file.partial_dates and read[-1].partial.any():
            column.origin.completed_dates[column.name] = np.unique(column.lines[read[-1].partial]).size
    if check_outliers:
        refuse_outliers(columns, [dates.days for dates in read], of_whole_columns)
    return read


def looks_like_partial_date(values: pl.Series) -> pl.Series:
    return pl.Series(~np.isnan(read_periods(_evened(values), None).first))


def looks_like_date(values: pl.Series) -> pl.Series:
    forms = [form + _CLOCK for form in (_FORMS[0], *_FORMS[2:], _EITHER_ORDER)]
    text = _evened(values)
    return pl.select(pl.any_horizontal(text.str.contains(form) for form in (*forms, SHORT_YEAR))).to_series()


def _evened(values: pl.Series) -> pl.Series:
    return label_text(values).str.to_lowercase().str.normalize("NFD").str.replace_all(r"\p{M}", "")


def _parts(text: pl.Series, form: str) -> pl.DataFrame:
    return text.str.extract_groups(form + _CLOCK).struct.unnest()


def _read(written: _Distinct) -> Dates:
    """The date in each of the distinct cells."""
    origin, text = written.column.origin, written.text
    days, seconds, zone_seconds = (values.to_numpy() for values in _moments(_whole_dates(written)))
    absent = mask(label_text(written.cells).is_in(as_labels(origin.missing)))
    if listed := origin.file.missing:  # a date that is listed as YYYY-MM-DD is missing in any spelling
        listed_days = pl.Series(listed).str.to_date("%Y-%m-%d", strict=False).drop_nulls().cast(pl.Int32)
        absent |= np.isin(days, listed_days.to_numpy()) | mask(text.str.replace(_MIDNIGHT, "").is_in(listed))
    days = np.where(absent, np.nan, days)
    partial, period_end = np.zeros(days.size, dtype=bool), np.zeros(days.size)

    if (unread := np.isnan(days) & ~absent).any():
        periods = read_periods(text, origin.date_order)
        partial = unread & ~np.isnan(periods.first)
        period_end = np.where(partial, periods.last, 0)
        if rule := origin.file.partial_dates:
            days = np.where(partial, getattr(periods, rule), days)
        if system := origin.file.serial_dates:
            serials = read_serials(text, system)
            counted = unread & ~partial & ~np.isnan(serials)  # 2022 is a year, not a day of 1905
            days = np.where(counted, np.floor(serials), days)
            seconds = np.where(counted, (serials % 1 * DAY).round(), seconds)
    return Dates(days, seconds, zone_seconds, np.isnan(days) & ~absent, partial, period_end)


def _whole_dates(written: _Distinct) -> pl.DataFrame:
    """The parts of each cell, by whichever form it has."""
    forms = [_parts(written.text, _FORMS[0])]
    if forms[0]["year"].has_nulls():
        forms += [_parts(written.text, form) for form in _FORMS[1:]]
        day, month = ("next", "first") if written.column.origin.date_order == "month_first" else ("first", "next")
        forms.append(written.in_either_order.rename({day: "day", month: "month"}))
    return pl.select(pl.coalesce(form[part] for form in forms).alias(part) for part in forms[0].columns)


def _moments(parts: pl.DataFrame) -> pl.DataFrame:
    def number(part: str) -> pl.Expr:
        return pl.col(part).cast(pl.Float64).fill_null(0)

    date = date_of(pl.col("year"), pl.col("month"), pl.col("day"))
    half = pl.col("half")
    hour = pl.when(half.is_null()).then(number("hour")).otherwise(number("hour") % 12 + 12 * (half == "pm"))
    sign = pl.when(pl.col("sign") == "-").then(-1).otherwise(1)
    return parts.select(
        days=pl.when(number("hour") < 24).then(date.cast(pl.Int32).cast(pl.Float64)),
        seconds=hour * 3600 + number("minute") * 60 + number("second"),
        zone=sign * (number("zone_hour") * 3600 + number("zone_minute") * 60),
    )


def _settle_order(column: Column, together: Sequence[_Distinct]) -> None:
    """The key decides; else any cell with a number over 12; else dots, which only the day-first style uses."""
    origin = column.origin
    if origin.date_order:
        return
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
