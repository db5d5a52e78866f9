"""Each subject's interval (left, right], from a time and a status, from two dates, or from its two ends."""

import datetime
from dataclasses import dataclass

import numpy as np

from survlib.ingest.building.findings import Findings
from survlib.ingest.cells.dates import looks_like_date, read_dates
from survlib.ingest.cells.numbers import read_numbers
from survlib.ingest.formats.grid import Column, Floats, Mask
from survlib.ingest.subjects import Fault
from survlib.study.source import Duration

_DAY = 86_400


@dataclass(frozen=True)
class Exits:
    """When each subject leaves observation. `until_cutoff` is the time from its start to the cut-off."""

    times: Floats
    until_cutoff: Floats | None = None
    starts_after_cutoff: Mask | None = None


def read_times(column: Column, findings: Findings) -> Floats:
    """A column in which every row must have a time; NaN where it has none that is valid."""
    numbers = read_numbers(column)
    times = numbers.values
    if times.min() >= 0 and times.max() < np.inf:
        return times
    findings.fault(Fault.MISSING_TIME, numbers.missing, column)
    return _checked(column, times, numbers.unreadable | np.isinf(times), findings)


def read_exits(column: Column, findings: Findings) -> Exits:
    return Exits(read_times(column, findings))


def read_interval(first: Column, last: Column, findings: Findings) -> tuple[Floats, Floats]:
    """An empty or zero left end is left-censored, and an empty or infinite right end is right-censored."""
    lefts, rights = read_numbers(first), read_numbers(last)
    no_left = lefts.missing | (lefts.values == -np.inf)
    no_right = rights.missing | (rights.values == np.inf)
    findings.fault(Fault.MISSING_TIME, no_left & no_right, first, last, remedy="Give at least one end")
    left = _checked(first, np.where(no_left, 0, lefts.values), lefts.unreadable | (lefts.values == np.inf), findings)
    right = _checked(last, np.where(no_right, np.inf, rights.values), rights.unreadable, findings)
    findings.fault(Fault.END_BEFORE_START, left > right, first, last)
    return left, right


def read_duration(
    first: Column, last: Column, duration: Duration, cutoff: datetime.date | None, findings: Findings
) -> Exits:
    """Days between two dates. Times of day count only if both columns have them and days are not being counted."""
    start, end = read_dates([first, last])
    for column, dates in ((first, start), (last, end)):
        findings.fault(Fault.MISSING_TIME, dates.missing, column)
        remedy = "Write a whole date that exists, such as 2011-02-17, or give the cells a date format"
        findings.fault(Fault.UNREADABLE_TIME, dates.unreadable, column, remedy=remedy)
    timed = start.seconds.any() and end.seconds.any() and not duration.count_first_day
    times = end.days - start.days
    if timed:
        times = (times * _DAY + (end.seconds - end.zone_seconds) - (start.seconds - start.zone_seconds)) / _DAY
    findings.fault(Fault.END_BEFORE_START, times < 0, first, last)
    times = np.where(times < 0, np.nan, times) + duration.count_first_day
    if cutoff is None:
        return Exits(times)
    days_left = (cutoff - datetime.date(1970, 1, 1)).days - start.days
    # The cut-off day is included: to its last moment, when times of day count.
    until = ((days_left + 1) * _DAY - start.seconds) / _DAY if timed else days_left + duration.count_first_day
    return Exits(times, until, days_left < 0)


def _checked(column: Column, times: Floats, unreadable: Mask, findings: Findings) -> Floats:
    remedy = None
    if unreadable.any() and looks_like_date(column.values.filter(unreadable).head(100)).all():
        remedy = "Give a number; for dates, write `time: {from: START_COLUMN, to: END_COLUMN}`"
    findings.fault(Fault.UNREADABLE_TIME, unreadable, column, remedy=remedy)
    negative = (times < 0) & ~unreadable
    findings.fault(Fault.NEGATIVE_TIME, negative, column)
    return np.where(unreadable | negative, np.nan, times)
