"""A file with a row for each event, matched to the subjects."""

from dataclasses import dataclass, field

import numpy as np

from survlib.endpoints.recurrent.keys import EventFile, Recurrent
from survlib.endpoints.recurrent.reading.follow_up import Endings
from survlib.endpoints.recurrent.subjects import EventRows
from survlib.endpoints.time_to_event.reading.cutoffs import last_day
from survlib.endpoints.time_to_event.reading.visits.assessments import UNKNOWN, subject_of_each
from survlib.errors import InputError
from survlib.ingest.cells.dates import read_dates
from survlib.ingest.cells.units import read_in_unit
from survlib.ingest.findings import OR_EXCLUDE, Findings, date_remedy, partial_date_remedy
from survlib.ingest.formats.grid import Column, Floats, Index, Mask, Origin
from survlib.ingest.rows.lookup import find_column, rows_where
from survlib.ingest.rows.selection import Selection
from survlib.ingest.subjects import Exclusion, Fault
from survlib.keys.cohort import Duration
from survlib.stats.risk_sets import TIE_TOLERANCE

_DAY = 86_400


@dataclass
class Events:
    """The rows that the file's `where` keeps. `subject` is a place among the selected subjects, or is negative."""

    ids: Column
    when: Column
    subject: Index
    time: Floats
    dates: Floats | None  # in days from 1970
    after_cutoff: Mask
    partial: Mask | None = None  # the dates that are known only to their month or year
    faults: dict[Fault, Mask] = field(default_factory=dict)

    def of_their_subjects(self, values: Floats) -> Floats:
        return np.where(self.subject >= 0, values[self.subject.clip(0)], np.nan)

    def message(self, fault: Fault, rows: Mask, remedy: str) -> str:
        examples = self.ids.examples(rows, self.when)
        return f"{self.ids.origin.file.data}: {fault[0].lower()}{fault[1:]}: {examples}. {remedy}"


def _columns(settings: Recurrent, file: EventFile, origin: Origin) -> tuple[Column, Column]:
    findings, key = Findings(origin.table.lines), "recurrent.date" if file.date else "recurrent.time"
    ids = findings.attempt(find_column, "id", settings.id or "", [origin])
    when = findings.attempt(find_column, key, file.column, [origin])
    kept: Mask | None = np.zeros(0, dtype=bool)
    if origin.table.lines.size:
        kept = findings.attempt(rows_where, origin, file.where, settings.letter_case, "recurrent.where")
    if ids is None or when is None or kept is None:
        raise InputError(*findings.problems)
    if ids.whole is when.whole:
        raise InputError(f"{when.place}: is named by `id` and again by `{key}`. Correct one.")
    if file.time:
        origin.numeric.append(when.whole)
    return ids.take(np.flatnonzero(kept)), when.take(np.flatnonzero(kept))


def _from_dates(events: Events, duration: Duration, start_column: Column, ends: Floats) -> None:
    """Times of day count only where they do for the end of follow-up."""
    start, dates = read_dates([start_column, events.when])
    dates = dates.not_before(events.of_their_subjects(start.days))
    days = dates.days - events.of_their_subjects(start.days)
    if (ends % 1 > 0).any() and dates.seconds.any():
        seconds = dates.seconds - dates.zone_seconds - events.of_their_subjects(start.seconds - start.zone_seconds)
        days = (days * _DAY + seconds) / _DAY
    events.time, events.dates = np.where(days < 0, days, days + duration.count_first_day), dates.days
    events.partial = dates.partial & dates.unreadable


def _at_one_time(subject: Index, time: Floats, among: Mask) -> Mask:
    rows = np.flatnonzero(among)
    rows = rows[np.lexsort((time[rows], subject[rows]))]
    earlier, later = rows[:-1], rows[1:]
    again = (subject[earlier] == subject[later]) & (time[earlier] >= time[later] * (1 - TIE_TOLERANCE))
    found = np.zeros(subject.size, dtype=bool)
    found[earlier[again]] = found[later[again]] = True
    return found


def _note_faults(events: Events, settings: Recurrent, ends: Floats, findings: Findings) -> None:
    """An invalid event makes its subject invalid, since leaving out the event alone would lower their count."""
    time, theirs = events.time, (events.subject >= 0) & ~events.after_cutoff
    undated = ~np.isfinite(time if events.dates is None else events.dates)
    partial = np.zeros_like(undated) if events.partial is None else events.partial
    of_the_time = "Give a number; for dates, use `date`" if events.dates is None else date_remedy(events.when, undated)
    found = {
        Fault.UNREADABLE_TIME: (theirs & undated & ~partial, of_the_time),
        Fault.PARTIAL_DATE: (theirs & partial, partial_date_remedy(events.when)),
        Fault.EVENT_BEFORE_START: (theirs & (time < 0), "Correct it, or leave such events out with `recurrent.where`"),
        Fault.EVENT_AFTER_FOLLOW_UP: (
            theirs & ~undated & (time * (1 - TIE_TOLERANCE) > events.of_their_subjects(ends)),
            f"Correct its time, or the end of follow-up in {settings.data}",
        ),
        Fault.EVENTS_AT_ONE_TIME: (
            _at_one_time(events.subject, time, theirs & ~undated & (time >= 0)),
            "Keep one row for each event; `recurrent.where` can select one kind",
        ),
    }
    for fault, (rows, remedy) in found.items():
        if rows.any():
            events.faults[fault] = rows
            subjects = np.bincount(events.subject[rows], minlength=ends.size) > 0
            findings.note(fault, subjects, events.message(fault, rows, remedy))


def _refuse_strangers(events: Events, settings: Recurrent) -> None:
    """Events of nobody in the subject file. If they are many, the two files spell identifiers differently."""
    fault, rows = Fault.EVENT_OF_UNKNOWN_SUBJECT, (events.subject == UNKNOWN) & ~events.after_cutoff
    if not rows.any():
        return
    message = events.message(fault, rows, f"Correct the identifier, or add the subject to {settings.data}")
    if rows.mean() > 0.5:
        raise InputError(f"{message}. These are most of the events: check that both files have the same `id`.")
    if settings.on_invalid == "stop":
        raise InputError(message + OR_EXCLUDE)
    events.faults[fault] = rows


def read_events(settings: Recurrent, file: EventFile, selection: Selection, endings: Endings | None) -> Events | None:
    """None without `endings`, when a problem has been noted that is going to stop the run."""
    ids, when = _columns(settings, file, selection.origins["recurrent"])
    if endings is None:
        return None
    if not ids.lines.size:
        return Events(ids, when, np.empty(0, dtype=np.int64), np.empty(0), None, np.empty(0, dtype=bool))
    subject, ends = subject_of_each(ids, selection, settings.id or ""), endings.exits.times
    events = Events(ids, when, subject, np.empty(0), None, np.zeros(subject.size, dtype=bool))
    if isinstance(settings.time, Duration):
        _from_dates(events, settings.time, selection.columns[settings.time.start], ends)
        assert events.dates is not None
        events.after_cutoff = events.dates > last_day(settings.cutoff)
        if endings.exits.until_cutoff is not None:  # which may be the subject's own
            events.after_cutoff |= events.time > events.of_their_subjects(endings.exits.until_cutoff)
    else:
        events.time = read_in_unit(when, settings.unit).values
    _note_faults(events, settings, ends, selection.findings)
    selection.findings.attempt(_refuse_strangers, events, settings)
    return events


def account_for(events: Events, analysed: Mask) -> EventRows:
    """`analysed` marks the rows whose subjects are."""
    strangers = int(np.sum(events.faults.get(Fault.EVENT_OF_UNKNOWN_SUBJECT, 0)))
    return EventRows(
        not_selected=events.ids.origin.table.lines.size - analysed.size,
        of_unknown_subjects=strangers,
        of_other_subjects=int((~analysed).sum()) - strangers,
        after_cutoff=int((analysed & events.after_cutoff).sum()),
        used=int((analysed & ~events.after_cutoff).sum()),
        invalid=tuple(
            Exclusion(fault, tuple(events.ids.lines[rows].tolist())) for fault, rows in events.faults.items()
        ),
    )
