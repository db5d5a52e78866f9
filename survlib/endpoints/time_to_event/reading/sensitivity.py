"""When each subject switched treatment, and the longest time for which each could have been followed.

A fault in these columns always stops the run. To exclude its row would let a sensitivity analysis change the primary.
"""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.keys.sensitivity import METHODS, SensitivityMethods
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.errors import InputError
from survlib.ingest.cells.dates import Dates, looks_like_date, read_dates
from survlib.ingest.cells.dates.calendar import day_number
from survlib.ingest.cells.units import read_in_unit
from survlib.ingest.formats.grid import Column, Floats, Index, Mask, fold, listing, tidy
from survlib.ingest.overview import counted_as
from survlib.ingest.rows.selection import Selection
from survlib.keys.cohort import Duration
from survlib.stats.risk_sets import TIE_TOLERANCE

_DAY = 86_400


@dataclass(frozen=True)
class _Times:
    """A column as times since each selected row's start, which are NaN where the cell is empty or unreadable."""

    column: Column
    values: Floats
    unreadable: Mask
    before_start: Mask

    def problem(self, rows: Index, wrong: Mask, what: str, remedy: str) -> list[str]:
        """`wrong` marks some of `rows`, which are the analysed ones."""
        at_fault = np.isin(np.arange(self.values.size), rows[wrong])
        return [f"{self.column.place}: {what}: {self.column.examples(at_fault)}. {remedy}."] if wrong.any() else []


@dataclass(frozen=True)
class _Origin:
    """Where the analysis's times are dates: the column from which they run."""

    column: Column
    count_first_day: bool

    def times_to(self, column: Column) -> _Times | None:
        """None if the column holds no date."""
        start, end = read_dates([self.column, column], check_outliers=False)
        if np.isnan(end.days).all():
            return None
        days = _days_between(start, end.not_before(start.days), timed=not self.count_first_day)
        return _Times(column, days + self.count_first_day, end.unreadable, days < 0)

    def until(self, cutoff: datetime.date) -> Floats:
        (start,) = read_dates([self.column], check_outliers=False)
        return day_number(cutoff) - start.days + self.count_first_day


def _days_between(start: Dates, end: Dates, timed: bool) -> Floats:
    """Times of day count only if both columns have them."""
    days = end.days - start.days
    if not (timed and start.seconds.any() and end.seconds.any()):
        return days
    return days + ((end.seconds - end.zone_seconds) - (start.seconds - start.zone_seconds)) / _DAY


def _origin_of(settings: SensitivityMethods, selection: Selection) -> _Origin | None:
    if settings.visits:
        return _Origin(selection.columns[settings.visits.origin], settings.visits.count_first_day)
    if isinstance(settings.time, Duration):
        return _Origin(selection.columns[settings.time.start], settings.time.count_first_day)
    return None


def _read_times(column: Column, origin: _Origin | None, unit: str | None) -> _Times:
    if origin and (dated := origin.times_to(column)):
        return dated
    numbers = read_in_unit(column, unit)
    if not origin and numbers.unreadable.any() and looks_like_date(column.values.filter(numbers.unreadable)).any():
        raise InputError(
            f"{column.place}: holds dates, and the analysis's times are numbers: {column.examples(numbers.unreadable)}."
            " Give times in the same unit, or write `time: {from: START_COLUMN, to: END_COLUMN}`."
        )
    unreadable = numbers.unreadable | np.isinf(numbers.values)
    return _Times(column, np.where(unreadable, np.nan, numbers.values), unreadable, numbers.values < 0)


def _switch_problems(switch: _Times, rows: Index, subjects: EventTimes) -> list[str]:
    times = switch.values[rows]
    given = ~np.isnan(times)
    if given.sum() > 2 and np.isin(times[given], (0, 1)).all() and subjects.left.max() > 1:
        return switch.problem(
            rows, given, "holds a flag, not the time of a switch", "Name the column of dates or times in `switching`"
        )
    reference, compared = subjects.arm.levels
    return [
        *switch.problem(
            rows,
            switch.unreadable[rows],
            "the switch is not a date or a time",
            "Correct it, or leave it empty for a subject who never switched",
        ),
        *switch.problem(rows, switch.before_start[rows], "the switch comes before the start", "Correct it"),
        *switch.problem(
            rows,
            given & (subjects.arm.codes == 1),
            f"a subject of the compared arm, {compared!r}, has a switch",
            f"`switching` adjusts only for switches from {reference!r}: empty these cells, or check `reference`",
        ),
    ]


def _follow_up_problems(longest: _Times, rows: Index, subjects: EventTimes) -> list[str]:
    times = longest.values[rows]
    remedy = "Give the time from the subject's start to the data cut-off"
    too_short = times < subjects.left * (1 - TIE_TOLERANCE)
    return [
        *longest.problem(rows, np.isnan(times), "the longest follow-up is missing or unreadable", remedy),
        *longest.problem(rows, too_short, "the longest follow-up is shorter than the subject's own time", remedy),
    ]


@dataclass(frozen=True)
class SensitivityColumns:
    """Of the selected rows. `method` is the first key that asks for them."""

    method: str
    switch: _Times | None
    longest: _Times | None
    until_cutoff: Floats | None

    def added_to(self, subjects: EventTimes, rows: Index) -> EventTimes:
        """`rows` gives each subject's place among the selected rows."""
        if len(arms := subjects.arm.levels) != 2:
            raise InputError(
                f"`{self.method}` compares two arms, and the data hold {len(arms)}: {listing(arms)}. "
                "Select two with `where`, in an analysis of their own."
            )
        problems = _switch_problems(self.switch, rows, subjects) if self.switch else []
        problems += _follow_up_problems(self.longest, rows, subjects) if self.longest else []
        if problems:
            raise InputError(*problems)
        limits = [self.longest.values[rows]] if self.longest else []
        limits += [] if self.until_cutoff is None else [self.until_cutoff[rows]]
        # A time can pass the cut-off by the hours of its last day, or by being moved to a scheduled visit.
        longest = np.maximum(np.min(limits, axis=0), subjects.left) if limits else None
        switch = np.nan_to_num(self.switch.values[rows], nan=np.inf) if self.switch else None
        return replace(subjects, switch=switch, longest_follow_up=longest)


def _read(settings: SensitivityMethods, selection: Selection, method: str) -> SensitivityColumns:
    origin = _origin_of(settings, selection)
    switch, longest = (
        _read_times(selection.columns[name], origin, settings.data_unit) if name else None
        for name in (settings.switching.column if settings.switching else None, settings.longest_follow_up)
    )
    until_cutoff = origin.until(settings.cutoff) if origin and settings.cutoff else None
    return SensitivityColumns(method, switch, longest, until_cutoff)


def read_sensitivity_columns(settings: Source, selection: Selection) -> SensitivityColumns | None:
    """None if no method asks for them, or if a problem has been noted that is going to stop the run."""
    if not isinstance(settings, SensitivityMethods) or not settings.group or selection.findings.problems:
        return None
    methods = settings.given(*METHODS)
    return selection.findings.attempt(_read, settings, selection, methods[0]) if methods else None


def censored_for(reason: str, settings: SensitivityMethods, subjects: EventTimes) -> Mask:
    """Who was censored for this one of the tipping point's reasons."""
    assert subjects.reasons is not None
    spelling = fold if settings.letter_case == "ignore" else tidy
    is_it = [spelling(level) == spelling(f"censored={reason}") for level in subjects.reasons.levels]
    return np.array(is_it)[subjects.reasons.codes]


def _switched_line(switch: Floats, time: Floats) -> str:
    switched = int(np.count_nonzero(switch < time))
    too_late = int(np.count_nonzero(switch < np.inf)) - switched
    return f"Switched: {counted_as(switched, 'subject')}" + f"; {too_late:,} more too late to count" * bool(too_late)


def _reason_line(reason: str, count: int) -> str:
    if not count:
        return f"Warning: `tipping_point.reasons` lists {reason!r}, which no censored subject has"
    return f"To be imputed for the tipping point: {counted_as(count, 'subject')} censored as {reason!r}"


def sensitivity_lines(settings: Source, subjects: EventTimes) -> list[str]:
    """What `survlib check` says of them."""
    lines = [] if subjects.switch is None else [_switched_line(subjects.switch, subjects.left)]
    if isinstance(settings, SensitivityMethods) and settings.tipping_point:
        for reason in settings.tipping_point.reasons:
            lines.append(_reason_line(reason, int(censored_for(reason, settings, subjects).sum())))
    return lines
