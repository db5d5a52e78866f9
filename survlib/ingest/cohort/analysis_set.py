"""Who is analysed, in which arm, and the account of every other row: what all tables of subjects share."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from survlib.errors import InputError
from survlib.ingest.cells.dates.calendar import iso_date
from survlib.ingest.cohort.counts import read_counts
from survlib.ingest.cohort.factors import level_orders, read_factor, with_levels
from survlib.ingest.formats.grid import Floats, Index, Mask, Origin
from survlib.ingest.rows.selection import DateRanges, Selection
from survlib.ingest.subjects import Account, Counted, Factor, Fault, Reading
from survlib.keys.cohort import Cohort

T = TypeVar("T", bound=np.generic)


@contextmanager
def problems_of(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{place}: {problem}" for problem in error.problems)) from None


def told_once(problems: Iterable[str]) -> list[str]:
    """A problem that several analyses or tables have in common is told once, after all their names."""
    places: dict[str, list[str]] = {}
    for problem in dict.fromkeys(problems):
        place, _colon, rest = problem.partition(": ")
        if place.startswith(("analyses.", "characteristics.")):
            places.setdefault(rest, []).append(place)
        else:
            places.setdefault(problem, [])
    return [f"{', '.join(names)}: {problem}" if names else problem for problem, names in places.items()]


@dataclass(frozen=True)
class AnalysisSet:
    """`rows` gives each analysed subject's place among the selected rows; None if each of those is one subject."""

    rows: Index | None
    valid: Mask  # among the selected rows
    arm: Factor
    account: Account

    def of(self, values: NDArray[T]) -> NDArray[T]:
        """The analysed subjects' part of what was read from the selected rows."""
        return values if self.rows is None else values[self.rows]

    def dates_of(self, ranges: DateRanges, order: Index) -> DateRanges:
        """For `Subjects.dates`, from the ranges of the selected rows."""
        return {role: (self.of(first)[order], self.of(last)[order]) for role, (first, last) in ranges.items()}

    def with_last_dates(self, account: Account, ranges: DateRanges) -> Account:
        """The account with the first and the last date of each file."""
        readings = account.readings()
        for role, (first, last) in ranges.items():
            known = first[self.valid & ~np.isnan(first)]
            first_date = iso_date(known.min()) if known.size else None
            readings[role] = replace(readings[role], first_date=first_date, last_date=latest_date(last, self.valid))
        return account.with_readings(readings)


def latest_date(days: Floats | None, valid: Mask) -> str | None:
    known = np.empty(0) if days is None else days[valid & ~np.isnan(days)]
    return iso_date(known.max()) if known.size else None


def settle_analysis_set(
    cohort: Cohort, selection: Selection, outcomes: Mapping[str, Mask] | None = None, late: Mask | None = None
) -> AnalysisSet:
    """Read the arms and the counts, then stop with all that has been found, or leave out the invalid rows."""
    columns, findings = selection.columns, selection.findings
    arm = counts = None
    if cohort.group in columns:
        arm = findings.attempt(read_factor, columns[cohort.group], "group", cohort.letter_case, cohort.reference)
        if arm:
            findings.fault(Fault.MISSING_ARM, arm.codes < 0, columns[cohort.group])
    if cohort.count in columns:
        counts = findings.attempt(read_counts, columns[cohort.count], findings)
    valid, excluded = findings.settle(cohort.on_invalid, outcomes, counts)

    late = np.zeros_like(valid) if late is None else valid & late
    analysed = valid & ~late
    if not analysed.any():
        raise InputError(f"{cohort.data}: every subject starts after `cutoff`. Give a later date.")
    rows, counted = None if analysed.all() else np.flatnonzero(analysed), None
    if counts is not None:
        rows = np.repeat(np.flatnonzero(analysed), counts[analysed])
        if not rows.size:
            raise InputError(f"{cohort.data}: `count` is 0 in every row that is left. Check the column that it names.")
        zeros = int(np.count_nonzero(counts[analysed] == 0))
        counted = Counted(int(analysed.sum()) - zeros, zeros, int(counts[~valid].sum()), int(counts[late].sum()))
    size = valid.size if rows is None else rows.size
    if arm and cohort.group:
        arm = with_levels(arm, rows, columns[cohort.group], cohort.reference)
    origins = selection.origins
    account = Account(
        data=_reading(origins["data"]),
        analysed=size,
        not_selected=origins["data"].table.lines.size - valid.size,
        excluded=excluded,
        after_cutoff=int(np.count_nonzero(late)),
        counted=counted,
        columns=tuple(dict.fromkeys(cells.name for origin in origins.values() for cells in origin.table.columns)),
        variable_labels={name: column.whole.label for name, column in columns.items() if column.whole.label},
        level_orders=level_orders(cohort, selection, analysed),
    )
    readings = {role: _reading(origin) for role, origin in origins.items()}
    return AnalysisSet(
        rows, valid, arm or Factor(("",), np.zeros(size, dtype=np.int64)), account.with_readings(readings)
    )


def _reading(origin: Origin) -> Reading:
    table = origin.table
    return Reading(
        name=origin.file.data,
        sha256=origin.sha256,
        format=table.format,
        rows=table.lines.size,
        empty_rows=table.empty_rows,
        header_line=table.header_line,
        sheet=table.sheet,
        encoding=table.encoding,
        delimiter=table.delimiter,
        decimal_mark=origin.decimal_mark,
        date_order=origin.date_order,
        units_line=table.units_line,
        years_from=origin.file.years_from,
        serial_dates=origin.file.serial_dates,
        partial_dates=origin.file.partial_dates,
        completed_dates=dict(origin.completed_dates),
        confirmed_dates=tuple(date.isoformat() for date in origin.file.confirmed_dates),
    )
