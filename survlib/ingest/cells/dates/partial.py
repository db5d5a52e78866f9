"""Dates that are known only to their month or year, which `partial_dates` completes."""

from dataclasses import dataclass

import polars as pl

from survlib.ingest.cells.dates.calendar import MONTHS, date_of
from survlib.ingest.formats.grid import Floats

_UNKNOWN = r"(?:unkn?|ukn|un|uk|nk|xx+|\?\?+|--+|00)"
_YEAR = r"(?<year>[0-9]{4})"
_NUMBER = r"[0-9]{1,2}"
_NAME = "|".join(MONTHS)
# 2022, 2022-UN-UN, 2022---15: a day is of no use without its month.
_YEAR_ALONE = rf"^{_YEAR}(?:[-/](?:{_UNKNOWN}|-)(?:[-/](?:{_UNKNOWN}|-|{_NUMBER}))?)?$"
_WITH_MONTH = (
    rf"^{_YEAR}[-/](?<month>{_NUMBER}|{_NAME})(?:[-/](?:{_UNKNOWN}|-))?$",  # 2022-11, 2022-11-UN
    rf"^(?:{_UNKNOWN}[-/. ]?)?(?:(?<month>{_NAME})|{_UNKNOWN})\.?[-/. ]?{_YEAR}$",  # UNNOV2022, UNUNK2022
    rf"^(?<month>{_NUMBER})[-/.] ?{_YEAR}$",  # 11/2022
)
_SECOND_IS_KNOWN = rf"^{_UNKNOWN}[-/.] ?(?<month>{_NUMBER})[-/.] ?{_YEAR}$"  # UN/11/2022
_FIRST_IS_KNOWN = rf"^(?<month>{_NUMBER})[-/.] ?{_UNKNOWN}[-/.] ?{_YEAR}$"  # 11/UN/2022


@dataclass(frozen=True)
class Periods:
    """The month or the year of each cell, in days from 1970; NaN where the cell is no partial date."""

    first: Floats
    middle: Floats  # the 15th of a month, or 1 July
    last: Floats


def read_periods(text: pl.Series, date_order: str | None) -> Periods:
    """`text` is in lower case. The one number of UN/11/2022 is the month, unless `date_order` makes it the day."""
    in_numbers = {"day_first": _SECOND_IS_KNOWN, "month_first": _FIRST_IS_KNOWN}
    with_month = [*_WITH_MONTH, *(form for order, form in in_numbers.items() if date_order in (None, order))]

    def part(name: str, forms: list[str]) -> pl.Expr:
        return pl.coalesce(text.str.extract_groups(form).struct[name] for form in forms)

    every_form = [_YEAR_ALONE, *_WITH_MONTH, *in_numbers.values()]
    parts = pl.select(year=part("year", every_form), month=part("month", with_month))
    year, month = pl.col("year"), pl.col("month").replace("00", None)

    def day(in_month: str, month_of_year: str, in_year: str) -> pl.Expr:
        of_year = date_of(year, pl.lit(month_of_year), pl.lit(in_year))
        return pl.when(month.is_null()).then(of_year).otherwise(date_of(year, month, pl.lit(in_month)))

    days = parts.select(first=day("1", "1", "1"), middle=day("15", "7", "1"), last=day("1", "12", "1").dt.month_end())
    return Periods(*(column.cast(pl.Int32).cast(pl.Float64).to_numpy() for column in days))
