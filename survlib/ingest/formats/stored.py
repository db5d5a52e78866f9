"""Columns of the formats that store types. Each type is read for what it is, and any other is refused."""

import codecs
from collections.abc import Mapping, Sequence

import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats.characters.decoding import Encoding, unmarked_encoding
from survlib.ingest.formats.grid import Cells, Wanted, quoted
from survlib.keys.data_file import DataFile

DAY = 86_400
_TICKS_IN_SECOND = {"ms": 1e3, "us": 1e6, "ns": 1e9}
_AS_TEXT = (pl.String, pl.Categorical, pl.Enum, pl.Boolean, pl.Date, pl.Datetime, pl.Time, pl.Null)
_YEAR_1, _YEAR_10000 = -719_162 * DAY, 2_932_897 * DAY  # in seconds from 1970


def typed_cells(values: pl.Series, value_labels: Mapping[str, str] | None = None) -> Cells:
    dtype = values.dtype
    if isinstance(dtype, pl.Duration):
        return duration_cells(values.to_physical(), _TICKS_IN_SECOND[dtype.time_unit])
    if dtype == pl.Float32 or dtype.is_decimal():
        values = values.cast(pl.String).cast(pl.Float64).fill_nan(None)  # 1.45 as it was typed, not 1.4500000477
    elif dtype.is_float():
        values = values.cast(pl.Float64).fill_nan(None)
    elif dtype.is_integer() or dtype in _AS_TEXT:
        values = values.cast(pl.String)
    else:
        return unusable(values.name, values.len(), f"is of the type {dtype.base_type()}")
    return Cells(values.name, values, None, value_labels or {})


def duration_cells(ticks: pl.Series, per_second: float = 1) -> Cells:
    # NumPy divides; polars multiplies by the inverse, and whole days would not stay whole.
    days = pl.Series(ticks.name, ticks.cast(pl.Float64).to_numpy() / (per_second * DAY), nan_to_null=True)
    return Cells(ticks.name, days, duration=True)


def moment_cells(seconds: pl.Series, *, whole_days: bool, zone: str | None = None) -> Cells:
    """Dates, or dates with a time of day, from the seconds since 1970."""
    seconds = seconds.cast(pl.Float64).fill_nan(None)
    microseconds = (seconds.clip(_YEAR_1, _YEAR_10000) * 1e6).round()
    moments = microseconds.cast(pl.Int64).cast(pl.Datetime("us"))
    if zone:
        moments = moments.dt.replace_time_zone("UTC").dt.convert_time_zone(zone)
    text = (moments.dt.date() if whole_days else moments).cast(pl.String)
    # A message that quotes such a cell must not name a date that the file does not hold.
    text = text.set((seconds < _YEAR_1).fill_null(False), "before the year 1")
    return typed_cells(text.set((seconds >= _YEAR_10000).fill_null(False), "after the year 9999"))


def unusable(name: str, length: int, why: str) -> Cells:
    """A column that stops an analysis only if that names it."""
    problem = f"{why}, which survlib does not read. Store it as text, numbers or dates."
    return Cells(name, pl.repeat(None, length, dtype=pl.String, eager=True), problem=problem)


def decoded(
    columns: Sequence[pl.Series], file: DataFile, wanted: Wanted, presumed: str | None = None
) -> tuple[list[pl.Series], Encoding]:
    """Binary columns as text, all in the one encoding that they show or that the study file gives."""
    distinct = [values.drop_nulls().unique() for values in columns]
    encoding = unmarked_encoding(b"\n".join(cell for cells in distinct for cell in cells), file, wanted, presumed)
    texts = []
    for values, cells in zip(columns, distinct, strict=True):
        readings = pl.Series([decode(cell, encoding, file.data).rstrip("\0") for cell in cells], dtype=pl.String)
        texts.append(values.replace_strict(cells, readings, default=None, return_dtype=pl.String))
    return texts, encoding


def decode(text: bytes, encoding: Encoding, name: str) -> str:
    try:
        # A format of fixed widths may cut a text inside its last character.
        return codecs.getincrementaldecoder(encoding.candidates[0])().decode(text)
    except UnicodeError:
        raise InputError(
            f"{name}: its text is not in {encoding.name}: {quoted(text.decode('ascii', 'replace'))}. "
            "If the file is whole, name its code page in `encoding`."
        ) from None
