"""The names of the months in three languages, and the years in which a date may lie."""

import datetime

import numpy as np
import polars as pl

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
MONTHS = {name: str(month) for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
# Outside these years a date is a typing slip, a placeholder such as 9999-12-31, or a spreadsheet's zero.
FIRST_YEAR, LAST_YEAR = 1900, 2199


def day_number(date: datetime.date) -> int:
    """Days from 1970-01-01, in which all dates are counted."""
    return (date - datetime.date(1970, 1, 1)).days


def iso_date(day: float) -> str:
    return str(np.datetime64(int(day), "D"))


def date_of(year: pl.Expr, month: pl.Expr, day: pl.Expr) -> pl.Expr:
    """From its parts as text; null if there is no such date."""
    iso = pl.concat_str(year, month.replace(MONTHS), day, separator="-")
    plausible = year.cast(pl.Int32).is_between(FIRST_YEAR, LAST_YEAR)
    return pl.when(plausible).then(iso.str.to_date("%Y-%m-%d", strict=False))
