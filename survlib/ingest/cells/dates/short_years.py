"""Dates whose year has two digits, which `years_from` places in a century."""

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats.grid import Column, Index, mask

_END = r"(?<year>[0-9]{2})(?<clock>$|(?:[ :t]|, ).*)"
SHORT_YEAR = r"^(?<start>[0-9]{1,2}(?: ?[-/.] ?[0-9]{1,2} ?[-/.] ?|(?:er|\.)?[- /]?[a-z]{3,}\.?[- /]?))" + _END
_IN_NUMBERS = r"^(?<first>[0-9]{2})[-/.](?:0[1-9]|1[0-2])[-/.]" + _END


def with_full_years(text: pl.Series, years_from: int | None) -> pl.Series:
    if years_from is None:
        return text
    parts = text.str.extract_groups(SHORT_YEAR).struct.unnest()
    year = years_from + (pl.col("year").cast(pl.Int32) - years_from) % 100
    return parts.select(pl.concat_str("start", year, "clock")).to_series().fill_null(text)


def check_short_years(column: Column, text: pl.Series, codes: Index) -> None:
    """`text` holds the distinct cells of the column, and `codes` each row's position among them."""
    short = mask(text.str.contains(SHORT_YEAR))
    if not short.any():
        return
    file = column.origin.file
    examples = column.examples(np.append(short, False)[codes])
    if file.years_from is None:
        raise InputError(
            f"{column.place}: a year of two digits leaves the century in doubt: {examples}. Set `years_from` to the "
            "first of the hundred years in which the dates fall, such as `years_from: 1950`, or write years with four "
            "digits."
        )
    parts = text.filter(short).str.extract_groups(_IN_NUMBERS).struct.unnest()
    if parts["first"].null_count():
        return
    first, last = (parts[part].cast(pl.Int32).to_numpy() for part in ("first", "year"))
    if not _could_be_days(last):
        return
    # Days spread over their month, and a trial's years lie close together.
    if not _could_be_days(first) or (not file.date_order and np.ptp(first) < np.ptp(last)):
        raise InputError(
            f"{column.place}: the year may come first: {examples}. If it does, write years with four digits; if it "
            "comes last, set `date_order`, and correct any day that does not exist."
        )


def _could_be_days(numbers: Index) -> bool:
    return bool(numbers.min() >= 1 and numbers.max() <= 31)
