"""Dates that lie far from all the others of their file: placeholders such as 2099-09-09, and mistyped years."""

from collections.abc import Sequence

import numpy as np

from survlib.errors import InputError
from survlib.ingest.cells.dates.calendar import day_number, iso_date
from survlib.ingest.formats.grid import SHOWN, Column, Floats

_YEAR = 365.25
_NEAR = 5 * _YEAR  # a shorter gap is never far
_FAR = 25 * _YEAR  # and a longer one always is
_SPANS = 2  # between them, a gap is far if it is this many times the span of the other dates
_FEWEST_USUAL = 5  # different dates, to tell what is usual
_FEW, _SMALL_SHARE = 3, 0.05  # more different dates than both are a part of the study


def usual_range(days: Floats) -> tuple[float, float]:
    """The first and the last of the dates that lie together. A date counts once, however many rows hold it."""
    days = np.unique(days[~np.isnan(days)])
    clusters = np.split(days, np.flatnonzero(np.diff(days) > _NEAR) + 1)
    low = high = int(np.argmax([cluster.size for cluster in clusters]))
    if clusters[low].size < _FEWEST_USUAL:
        return -np.inf, np.inf
    most_outliers = max(_FEW, _SMALL_SHARE * days.size)
    while True:
        first, last = clusters[low][0], clusters[high][-1]
        earlier, later = days[days < first], days[days > last]
        longest_gap = min(_FAR, _SPANS * (last - first))
        if earlier.size and (first - earlier[-1] <= longest_gap or earlier.size > most_outliers):
            low -= 1
        elif later.size and (later[0] - last <= longest_gap or later.size > most_outliers):
            high += 1
        else:
            return first, last


def refuse_outliers(columns: Sequence[Column], days: Sequence[Floats], whole_columns: Sequence[Floats]) -> None:
    """`days` are those of the rows in use of each column, and `whole_columns` the distinct ones of all its rows."""
    first, last = usual_range(np.concatenate(whole_columns))
    problems = []
    for column, own, whole in zip(columns, days, whole_columns, strict=True):
        outside = (whole < first) | (whole > last)
        if not outside.any():
            continue
        if not np.isnan(own).any() and not ((whole >= first) & (whole <= last)).any():
            continue  # as when every subject's time is counted from one early date
        confirmed = [day_number(date) for date in column.origin.file.confirmed_dates]
        far = ((own < first) | (own > last)) & ~np.isin(own, confirmed)
        if far.any():
            listed = ", ".join(map(iso_date, np.unique(own[far])[:SHOWN]))
            problems.append(
                f"{column.place}: a date lies far from all the others, which run from {iso_date(first)} to "
                f"{iso_date(last)}: {column.examples(far)}. Correct it. If it stands for an unknown date, list it "
                f"under `missing`; if it is true, set `confirmed_dates: [{listed}]` for this file."
            )
    if problems:
        raise InputError(*problems)
