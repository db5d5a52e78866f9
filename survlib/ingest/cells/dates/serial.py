"""Plain numbers in a column of dates, which `serial_dates` counts from the first day of Excel or of SAS."""

import datetime

import numpy as np
import polars as pl

from survlib.ingest.cells.dates.calendar import FIRST_YEAR, LAST_YEAR, day_number
from survlib.ingest.formats.grid import Floats

# Excel counts a 29 February 1900 that never was, so from March of that year its days start here.
_ZERO = {"excel": day_number(datetime.date(1899, 12, 30)), "sas": day_number(datetime.date(1960, 1, 1))}
# Excel's fraction is the time of day. Its first thousand days are no trial's, so 44.414 is 44,414.
_WRITTEN = {"excel": r"^[0-9]{4,6}(?:\.[0-9]+)?$", "sas": r"^-?[0-9]{1,5}$"}
_THOUSANDS = r"^([0-9]{2})[ ,.]([0-9]{3})\b"
_FIRST_DAY, _LAST_DAY = day_number(datetime.date(FIRST_YEAR, 1, 1)), day_number(datetime.date(LAST_YEAR, 12, 31))


def read_serials(text: pl.Series, system: str) -> Floats:
    """In days from 1970, with the time of day as a fraction; NaN where the cell is no such number."""
    plain = text.str.replace(_THOUSANDS, "${1}${2}").str.replace(",", ".", literal=True)
    number = pl.when(pl.first().str.contains(_WRITTEN[system])).then(pl.first()).cast(pl.Float64)
    days = plain.to_frame().select(number).to_series().to_numpy() + _ZERO[system]
    return np.where((days >= _FIRST_DAY) & (days < _LAST_DAY + 1), days, np.nan)
