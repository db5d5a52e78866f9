"""From the keys of an analysis of repeated events to its checked subjects."""

from dataclasses import replace
from pathlib import Path
from typing import cast

import numpy as np

from survlib.endpoints.recurrent.keys import EventFile, Recurrent
from survlib.endpoints.recurrent.reading.event_file import Events, account_for, read_events
from survlib.endpoints.recurrent.reading.follow_up import Endings, note_missing_status, read_endings
from survlib.endpoints.recurrent.reading.start_stop import read_start_stop
from survlib.endpoints.recurrent.subjects import Periods, RecurrentAccount, RepeatedEvents
from survlib.ingest.cohort.analysis_set import AnalysisSet, latest_date, problems_of, settle_analysis_set
from survlib.ingest.cohort.groupings import Groupings, ordered_subjects, read_groupings
from survlib.ingest.formats.grid import Floats, Index
from survlib.ingest.rows.selection import DateRanges, Selection, open_files, select
from survlib.ingest.subjects import Factor
from survlib.stats.risk_sets import settle_ties

Read = tuple[RepeatedEvents, RecurrentAccount]


def read_repeated_events(settings: Recurrent, folder: Path, name: str) -> Read:
    """Raises InputError with every problem found."""
    origins = open_files(settings, folder)
    with problems_of(f"analyses.{name}"):
        selection = select(settings, origins)
        endings, groupings = read_endings(settings, selection), read_groupings(settings, selection)
        if settings.event_file:
            return _from_a_file_of_events(settings, settings.event_file, selection, endings, groupings)
        return _from_start_stop_rows(settings, selection, endings, groupings)


def _table(
    settings: Recurrent,
    selection: Selection,
    endings: Endings,
    groupings: Groupings,
    analysis_set: AnalysisSet,
    periods: Periods,
    dates: DateRanges,
) -> Read:
    """Each subject stands in the analysis set by their last row."""
    end = analysis_set.of(endings.times)
    terminal, counted = analysis_set.of(endings.terminal), analysis_set.of(endings.counted)
    event = periods.event | (periods.is_last & counted[periods.subject])
    counts = np.bincount(periods.subject[event], minlength=end.size)
    common, order = ordered_subjects(settings, selection, groupings, analysis_set, (end, counts, terminal))

    subject = np.argsort(order)[periods.subject]
    by_subject = np.argsort(subject, kind="stable")
    start = None if periods.start is None else periods.start[by_subject]
    periods = Periods(subject[by_subject], start, periods.stop[by_subject], event[by_subject])
    subjects = RepeatedEvents(**common, periods=periods, terminal=terminal[order], terminal_counted=counted[order])

    account = replace(
        analysis_set.with_last_dates(RecurrentAccount(**vars(analysis_set.account)), dates),
        censored_at_cutoff=int(analysis_set.of(endings.cut & ~endings.cut_at_own_date).sum()),
        censored_at_own_cutoff=int(analysis_set.of(endings.cut_at_own_date).sum()),
        latest_date=latest_date(endings.exits.last_dates, analysis_set.valid),
    )
    return replace(subjects, dates=analysis_set.dates_of(dates, order)), cast(RecurrentAccount, account)


def _between_events(subject: Index, time: Floats, end: Floats) -> Periods:
    """A period up to each event, and one more up to the end of follow-up unless an event is at that time."""
    subject, is_event = np.append(subject, np.arange(end.size)), np.arange(time.size + end.size) < time.size
    stop = np.concatenate(settle_ties(time, end))
    order = np.lexsort((~is_event, stop, subject))
    subject, stop, is_event = subject[order], stop[order], is_event[order]
    kept = np.append(True, (np.diff(subject) > 0) | (np.diff(stop) > 0))
    return Periods(subject[kept], None, stop[kept], is_event[kept])


def _first_and_last(events: Events, dates: Floats, subjects: int) -> tuple[Floats, Floats]:
    first, last, known = np.full(subjects, np.nan), np.full(subjects, np.nan), events.subject >= 0
    np.fmin.at(first, events.subject[known], dates[known])
    np.fmax.at(last, events.subject[known], dates[known])
    return first, last


def _from_a_file_of_events(
    settings: Recurrent, file: EventFile, selection: Selection, endings: Endings | None, groupings: Groupings
) -> Read:
    events = selection.findings.attempt(read_events, settings, file, selection, endings)
    outcomes = {}
    if endings and events:
        note_missing_status(settings, selection, endings.missing_status)
        with_events = np.bincount(events.subject[events.subject >= 0], minlength=selection.rows.size) > 0
        outcomes = {"subjects with events": with_events, "subjects without events": ~with_events}
    analysis_set = settle_analysis_set(settings, selection, outcomes, endings.late if endings else None)
    assert endings and events

    analysed = analysis_set.of(np.arange(selection.rows.size))
    place = np.full(selection.rows.size, -1)
    place[analysed] = np.arange(analysed.size)
    subject = np.where(events.subject >= 0, place[events.subject.clip(0)], -1)
    used = (subject >= 0) & ~events.after_cutoff
    periods = _between_events(subject[used], events.time[used], endings.times[analysed])

    dates = selection.date_ranges(endings.exits.dates)
    if events.dates is not None:
        dates["recurrent"] = _first_and_last(events, events.dates, selection.rows.size)
    subjects, account = _table(settings, selection, endings, groupings, analysis_set, periods, dates)
    return subjects, replace(account, event_rows=account_for(events, subject >= 0))


def _from_start_stop_rows(
    settings: Recurrent, selection: Selection, endings: Endings | None, groupings: Groupings
) -> Read:
    rows = read_start_stop(settings, selection, endings, groupings) if endings else None
    late = endings.late | (rows.start >= endings.times) if endings and rows else None
    every_row = settle_analysis_set(settings, selection, None, late)
    assert endings and rows and late is not None

    kept = rows.order[(every_row.valid & ~late)[rows.order]]
    start, stop = settle_ties(rows.start[kept], endings.times[kept])
    subject = np.unique(rows.subject[kept], return_inverse=True)[1]
    periods = Periods(subject, start, stop, (rows.statuses.events & ~endings.cut)[kept])

    # A status that is repeated on every row tells nothing of one after which the cut-off has removed others.
    last = kept[periods.is_last]
    goes_on = rows.marked(rows.successive[0])
    endings = replace(
        endings,
        terminal_as_read=endings.terminal_as_read & ~goes_on,
        counted_as_read=endings.counted_as_read & ~goes_on,
    )
    arm = Factor(every_row.arm.levels, every_row.arm.codes[np.searchsorted(np.sort(kept), last)])
    account = replace(
        every_row.account,
        analysed=last.size,
        further_rows=kept.size - last.size,
        event_values=tuple(rows.statuses.labels(True)),
        censored_values=tuple(rows.statuses.labels(False)),
    )
    one_for_each = AnalysisSet(last, every_row.valid, arm, account)
    return _table(
        settings, selection, endings, groupings, one_for_each, periods, selection.date_ranges(endings.exits.dates)
    )
