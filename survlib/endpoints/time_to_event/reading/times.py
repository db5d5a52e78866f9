"""Each subject's interval (left, right], from a time and a status, from two dates, or from its two ends."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.reading.cutoffs import last_day, own_last_days
from survlib.endpoints.time_to_event.reading.status import Statuses
from survlib.errors import InputError
from survlib.ingest.cells.dates import Dates, looks_like_date, read_dates
from survlib.ingest.cells.numbers import Numbers
from survlib.ingest.cells.units import read_in_unit, stated_unit
from survlib.ingest.findings import Findings
from survlib.ingest.formats.grid import Column, Floats, Mask
from survlib.ingest.rows.selection import Selection
from survlib.ingest.subjects import Fault
from survlib.keys.cohort import Duration

_DAY = 86_400
_DATES_UNDER_TIME = "Give a number; for dates, write `time: {from: START_COLUMN, to: END_COLUMN}`"


@dataclass(frozen=True)
class Exits:
    """When each subject leaves observation. `until_cutoff` is the time from its start to its earlier cut-off."""

    times: Floats
    in_first_column: Mask  # of the columns of times or of end dates
    until_cutoff: Floats | None = None
    starts_after_cutoff: Mask | None = None
    own_cutoff: Mask | None = None  # that cut-off is the one of `censor_at`
    last_dates: Floats | None = None  # in days from 1970, where the times come from dates
    dates: Sequence[tuple[Column, Floats]] = ()  # all that were read


@dataclass(frozen=True)
class Ends:
    """Each row's two ends as they were read. If they are dates, `dates` has the origin's and theirs."""

    lefts: Numbers
    rights: Numbers
    dates: Sequence[tuple[Column, Dates]] = ()

    @property
    def last_dates(self) -> Floats | None:
        return np.fmax(self.dates[1][1].days, self.dates[2][1].days) if self.dates else None


def read_times(columns: Sequence[Column], unit: str | None, findings: Findings) -> Exits:
    """Each row's time, from the first of the columns in which it is not missing; NaN where it has no valid one."""
    first = read_in_unit(columns[0], unit)
    if len(columns) == 1 and first.values.min() >= 0 and first.values.max() < np.inf:
        return Exits(first.values, ~first.missing)
    times = np.full(first.values.size, np.nan)
    pending = np.ones(times.size, dtype=bool)
    for column in columns:
        numbers = first if column is columns[0] else read_in_unit(column, unit)
        taken = pending & ~numbers.missing
        unreadable = taken & (numbers.unreadable | np.isinf(numbers.values))
        times[taken] = _checked(column, np.where(taken, numbers.values, np.nan), unreadable, findings)[taken]
        pending &= ~taken
    findings.fault(Fault.MISSING_TIME, pending, *columns, remedy=_where_else(columns, pending, "time"))
    return Exits(times, ~first.missing)


def read_duration(source: Source, duration: Duration, selection: Selection) -> Exits:
    """Days between two dates. Times of day count only if all columns have them and days are not being counted."""
    findings = selection.findings
    first, *lasts = (selection.columns[name] for name in source.time_columns)
    limits = [selection.columns[name] for name in source.own_cutoff_columns]
    start, *later = read_dates([first, *lasts, *limits])
    ends = [end.not_before(start.days) for end in later[: len(lasts)]]
    findings.fault(Fault.MISSING_TIME, start.missing, first)
    findings.unreadable_dates(start, first)
    timed = _timed(start, *ends) and not duration.count_first_day
    times = last_dates = np.full(start.days.size, np.nan)
    pending = np.ones(times.size, dtype=bool)
    for column, end in zip(lasts, ends, strict=True):
        taken = pending & ~end.missing
        findings.unreadable_dates(end, column, taken)
        times = np.where(taken, _days_between(start, end, timed), times)
        last_dates = np.where(taken, end.days, last_dates)
        findings.fault(Fault.END_BEFORE_START, taken & (times < 0), first, column)
        pending &= ~taken
    findings.fault(Fault.MISSING_TIME, pending, *lasts, remedy=_where_else(lasts, pending, "to"))
    times = np.where(times < 0, np.nan, times) + duration.count_first_day
    dates = [(column, each.days) for column, each in zip((first, *lasts), (start, *ends), strict=True)]
    exits = Exits(times, ~ends[0].missing, last_dates=last_dates, dates=dates)
    if source.cutoff is None and source.censor_at is None:
        return exits

    own_dates = list(zip(limits, later[len(lasts) :], strict=True))
    own_last = own_last_days(source.censor_at, own_dates, (first, start), source.cutoff, findings)
    days_left = np.minimum(own_last, last_day(source.cutoff)) - start.days
    # The cut-off day is included: to its last moment, when times of day count.
    until = ((days_left + 1) * _DAY - start.seconds) / _DAY if timed else days_left + duration.count_first_day
    late = start.days > last_day(source.cutoff)
    return replace(exits, until_cutoff=until, starts_after_cutoff=late, own_cutoff=own_last < np.inf)


def read_ends(first: Column, last: Column, origin: Column | None, unit: str | None, findings: Findings) -> Ends:
    """Two numbers, or the days from `origin` to two dates."""
    if origin is None:
        return Ends(read_in_unit(first, unit), read_in_unit(last, unit))
    start, *ends = read_dates([origin, first, last])
    ends = [end.not_before(start.days) for end in ends]
    findings.fault(Fault.MISSING_TIME, start.missing, origin)
    findings.unreadable_dates(start, origin)
    timed = _timed(start, *ends)
    # A row without a start is at fault already, and its ends are not to be called missing as well.
    lefts, rights = (
        Numbers(np.where(np.isnan(start.days), 0 * end.days, _days_between(start, end, timed)), end.unreadable)
        for end in ends
    )
    return Ends(lefts, rights, list(zip((origin, first, last), (start, *ends), strict=True)))


def check_one_unit(columns: Sequence[Column]) -> None:
    """Without `unit`, columns of times cannot be brought to one unit if the file gives them several."""
    stated = {column.name: stated_unit(column.whole) for column in columns}
    durations = {column.whole.duration for column in columns}
    if len(durations) > 1 or len(set(stated.values()) - {None}) > 1:
        units = ", ".join(f"{name!r} in {unit or 'no stated unit'}" for name, unit in stated.items())
        raise InputError(
            f"{columns[0].origin.file.data}: the columns of times may differ in unit: {units}. "
            "Set `unit` to that of the plain numbers, or convert them."
        )


def settle_interval(
    read: Ends, first: Column, last: Column, origin: Column | None, statuses: Statuses | None, findings: Findings
) -> tuple[Floats, Floats]:
    """An empty or zero left end is left-censored, and an empty or infinite right end is right-censored.

    Beside a status, a row without the event is right-censored at its left end, whatever its right end holds.
    """
    lefts, rights = read.lefts, read.rights
    no_left = lefts.missing | (lefts.values == -np.inf)
    no_right = rights.missing | (rights.values == np.inf)
    censored = np.zeros_like(no_left)
    if statuses:
        censored = statuses.without_event
        findings.fault(Fault.EVENT_WITHOUT_END, statuses.events & no_right & ~no_left, last)
        remedy = "Give the last time at which this subject was seen free of the event"
        findings.fault(Fault.MISSING_TIME, censored & no_left, first, remedy=remedy)
    findings.fault(Fault.MISSING_TIME, no_left & no_right & ~censored, first, last, remedy="Give at least one end")
    no_right |= censored
    left, right = np.where(no_left, 0, lefts.values), np.where(no_right, np.inf, rights.values)
    ends = ((first, left, lefts.unreadable | (left == np.inf)), (last, right, rights.unreadable & ~censored))
    if origin:
        for (column, days, unreadable), (_column, dates) in zip(ends, read.dates[1:], strict=True):
            findings.unreadable_dates(dates, column, unreadable)
            findings.fault(Fault.END_BEFORE_START, days < 0, origin, column)
    else:
        hint = "Give a number; for dates, name the column of start dates in `origin`"
        left, right = (_checked(*end, findings, for_dates=hint) for end in ends)
    findings.fault(Fault.END_BEFORE_START, left > right, first, last)
    return left, right


def _timed(*columns: Dates) -> bool:
    return all(dates.seconds.any() for dates in columns if not dates.missing.all())


def _days_between(start: Dates, end: Dates, timed: bool) -> Floats:
    days = end.days - start.days
    if not timed:
        return days
    return (days * _DAY + (end.seconds - end.zone_seconds) - (start.seconds - start.zone_seconds)) / _DAY


def _where_else(columns: Sequence[Column], missing: Mask, key: str) -> str | None:
    """The remedy when so many rows lack a time that it is likely to stand in another column."""
    if np.count_nonzero(missing) < max(3, missing.size / 20):
        return None
    names = ", ".join(column.name for column in columns)
    return f"Fill it in, or, if these rows have it in another column, list both: `{key}: [{names}, OTHER_COLUMN]`"


def _checked(
    column: Column, times: Floats, unreadable: Mask, findings: Findings, for_dates: str = _DATES_UNDER_TIME
) -> Floats:
    remedy = None
    if unreadable.any() and looks_like_date(column.values.filter(unreadable).head(100)).all():
        remedy = for_dates
    findings.fault(Fault.UNREADABLE_TIME, unreadable, column, remedy=remedy)
    negative = (times < 0) & ~unreadable
    findings.fault(Fault.NEGATIVE_TIME, negative, column)
    return np.where(unreadable | negative, np.nan, times)
