"""What happened to the subject of each selected row, from whichever keys give it."""

from dataclasses import dataclass, field

import numpy as np

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.reading.status import Statuses, read_status, status_from_presence
from survlib.endpoints.time_to_event.reading.times import (
    Exits,
    check_one_unit,
    read_duration,
    read_ends,
    read_times,
    settle_interval,
)
from survlib.ingest.cells.labels import natural_key, relabel, rows_with
from survlib.ingest.formats.grid import Floats, Mask
from survlib.ingest.rows.adam import check_unit
from survlib.ingest.rows.selection import DateRanges, Selection
from survlib.ingest.subjects import Factor, Fault
from survlib.keys.cohort import Duration
from survlib.stats.risk_sets import TIE_TOLERANCE


@dataclass(frozen=True)
class Outcome:
    """The event lies in (left, right]. What an invalid row holds here means nothing."""

    left: Floats
    right: Floats
    late: Mask  # starts after the cut-off
    cut: Mask  # censored by the cut-off
    entry: Floats | None = None
    statuses: Statuses | None = None
    competing: Mask | None = None
    reasons: Factor | None = None
    last_dates: Floats | None = None  # in days from 1970
    unclear: Mask | None = None  # invalid in a way that hides whether there was an event
    cut_at_own_date: Mask | None = None  # censored by `censor_at`, and so not `cut`
    dates: DateRanges = field(default_factory=dict)

    def kinds(self) -> dict[str, Mask]:
        """The rows known to have had the event and known not to have, under their names in a message."""
        if self.statuses is None:
            known = np.True_ if self.unclear is None else ~self.unclear
            return {"events": np.isfinite(self.right) & known, "censored subjects": (self.right == np.inf) & known}
        kinds = {
            "events": self.statuses.events,
            "censored subjects": rows_with(self.statuses.factor, self.statuses.labels(False)),
        }
        if self.statuses.competing:
            kinds["competing events"] = rows_with(self.statuses.factor, self.statuses.competing)
        return kinds


def read_outcome(source: Source, selection: Selection) -> Outcome | None:
    """None if a problem has been noted that is going to stop the run."""
    if not source.from_dates:
        _check_units(source, selection)
    if source.left:
        return _between_two_ends(source, selection)
    exits, entry = _read_exits(source, selection)
    if source.event_is_its_time:
        statuses = status_from_presence(exits.in_first_column) if exits else None
    else:
        statuses = _read_statuses(source, selection)
    return _at_one_time(source, selection, exits, entry, statuses) if exits and statuses else None


def _check_units(source: Source, selection: Selection) -> None:
    names = (*source.time_columns, source.entry, source.left, source.right)
    columns = [selection.columns[name] for name in names if name in selection.columns]
    for column in columns:
        selection.findings.attempt(check_unit, column, selection.rows_in(column.origin), source.unit)
    if source.unit is None:
        selection.findings.attempt(check_one_unit, columns)


def _read_statuses(source: Source, selection: Selection) -> Statuses | None:
    if source.status is None or source.status.column not in selection.columns:
        return None
    return selection.findings.attempt(read_status, selection.columns[source.status.column], source, selection.findings)


def _between_two_ends(source: Source, selection: Selection) -> Outcome | None:
    columns, findings = selection.columns, selection.findings
    statuses = _read_statuses(source, selection)
    if source.left not in columns or source.right not in columns or (source.origin and source.origin not in columns):
        return None
    first, last, origin = columns[source.left], columns[source.right], columns[source.origin] if source.origin else None
    ends = findings.attempt(read_ends, first, last, origin, source.unit, findings)
    if ends is None:
        return None
    left, right = settle_interval(ends, first, last, origin, statuses, findings)
    nobody = np.zeros(selection.rows.size, dtype=bool)
    dates = selection.date_ranges((column, each.days) for column, each in ends.dates)
    return Outcome(left, right, late=nobody, cut=nobody, statuses=statuses, last_dates=ends.last_dates, dates=dates)


def _read_exits(source: Source, selection: Selection) -> tuple[Exits | None, Floats | None]:
    """When each subject leaves observation, and when they enter it."""
    columns, findings = selection.columns, selection.findings
    timing = [columns[name] for name in source.time_columns if name in columns]
    exits = entry = None
    if all(name in columns for name in (*source.time_columns, *source.own_cutoff_columns)):
        if isinstance(source.time, Duration):
            timing = timing[1:]
            exits = findings.attempt(read_duration, source, source.time, selection)
        else:
            exits = findings.attempt(read_times, timing, source.unit, findings)
    if source.entry in columns:
        entries = findings.attempt(read_times, [columns[source.entry]], source.unit, findings)
        entry = entries.times if entries else None
        if entry is not None and exits:
            too_late = entry >= exits.times * (1 - TIE_TOLERANCE)
            findings.fault(Fault.ENTRY_NOT_BEFORE_EXIT, too_late, columns[source.entry], *timing)
    return exits, entry


def _at_one_time(
    source: Source, selection: Selection, exits: Exits, entry: Floats | None, statuses: Statuses
) -> Outcome:
    times, events = exits.times, statuses.events
    late = cut = np.zeros(times.size, dtype=bool)
    if exits.until_cutoff is not None and exits.starts_after_cutoff is not None:
        late, cut = exits.starts_after_cutoff, times > exits.until_cutoff
        times, events = np.minimum(times, exits.until_cutoff), events & ~cut
        if entry is not None:
            late = late | (entry >= times)
    competing = rows_with(statuses.factor, statuses.competing) & ~cut if source.competing else None
    right = np.where(events, times, np.inf)
    at_own_date = cut if exits.own_cutoff is None else cut & exits.own_cutoff
    return Outcome(
        times,
        right,
        late,
        cut & ~at_own_date,
        entry,
        statuses,
        competing,
        last_dates=exits.last_dates,
        cut_at_own_date=at_own_date,
        dates=selection.date_ranges(exits.dates),
    )


_KINDS = ("event", "competing", "censored")
_CUTOFFS = ("censored=censor_at", "censored=cutoff")


def reason_terms(values: Factor, outcome: Outcome) -> Factor:
    """Events first, then competing events, then censorings; within each the empty value last, and then the cut-offs."""
    kind = np.where(np.isfinite(outcome.right), 0, 2)
    if outcome.competing is not None:
        kind[outcome.competing] = 1
    terms = [f"{name}={value}" for name in _KINDS for value in ("", *values.levels)] + [*_CUTOFFS]
    codes = np.where(outcome.cut, len(terms) - 1, kind * (len(values.levels) + 1) + values.codes + 1)
    if outcome.cut_at_own_date is not None:
        codes[outcome.cut_at_own_date] = len(terms) - 2
    shown = [f"{name}={value}" for name in _KINDS for value in (*sorted(values.levels, key=natural_key), "")]
    return relabel(codes, terms, list(dict.fromkeys([*shown, *_CUTOFFS])))
