"""From an analysis's keys to its checked table of subjects."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from survlib.endpoints.time_to_event.forecast.reading import on_the_calendar
from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.reading.outcome import Outcome, read_outcome, reason_terms
from survlib.endpoints.time_to_event.reading.sensitivity import read_sensitivity_columns
from survlib.endpoints.time_to_event.reading.visits.from_visits import Derived, account_for, derive
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.errors import InputError
from survlib.ingest.cohort.analysis_set import AnalysisSet, latest_date, problems_of, settle_analysis_set
from survlib.ingest.cohort.factors import held_by, read_factor
from survlib.ingest.cohort.groupings import Groupings, ordered_subjects, read_groupings
from survlib.ingest.cohort.ordering import in_order
from survlib.ingest.formats.grid import Index
from survlib.ingest.rows.selection import Selection, open_files, select
from survlib.ingest.subjects import Account, Factor
from survlib.stats.risk_sets import settle_ties


class EventReading(NamedTuple):
    """With what an endpoint that is derived from the same assessments needs."""

    subjects: EventTimes
    account: Account
    derived: Derived | None
    selected_rows: Index  # each subject's place among the selected rows, by which `derived` goes


def read_event_times(source: Source, folder: Path, name: str) -> tuple[EventTimes, Account]:
    return read_in_full(source, folder, name)[:2]


def read_in_full(source: Source, folder: Path, name: str) -> EventReading:
    """Read the subjects of the analysis `name`, whose paths are relative to `folder`.

    Raises InputError with every problem found. Those of a whole file do not name the analysis, so that they can be
    told once for all the analyses that share it.
    """
    origins = open_files(source, folder)
    with problems_of(f"analyses.{name}"):
        selection = select(source, origins)
        derived = derive(source, source.visits, selection) if source.visits else None
        outcome = derived.outcome if derived else None if source.visits else read_outcome(source, selection)
        groupings, reasons = read_groupings(source, selection), _read_reasons(source, selection)
        further = read_sensitivity_columns(source, selection)
        analysis_set = settle_analysis_set(source, selection, *((outcome.kinds(), outcome.late) if outcome else ()))
        assert outcome is not None
        subjects, order = _subjects(source, selection, outcome, reasons, groupings, analysis_set)
        selected_rows = order if analysis_set.rows is None else analysis_set.rows[order]
        subjects = further.added_to(subjects, selected_rows) if further else subjects
    check_entry(name, source, subjects)
    account = _account(outcome, analysis_set)
    if derived:
        visits_made, visit_rows = account_for(derived, analysis_set, order)
        subjects = replace(
            subjects, visits=visits_made, derivation=partial(derived.derivation.as_csv, name, analysis_set.rows)
        )
        account = replace(account, visit_rows=visit_rows)
    return EventReading(subjects, account, derived, selected_rows)


def _read_reasons(source: Source, selection: Selection) -> Factor | None:
    if source.reasons not in selection.columns:
        return None
    return selection.findings.attempt(read_factor, selection.columns[source.reasons], "reasons", source.letter_case)


def _subjects(
    source: Source,
    selection: Selection,
    outcome: Outcome,
    given_reasons: Factor | None,
    groupings: Groupings,
    analysis_set: AnalysisSet,
) -> tuple[EventTimes, Index]:
    """The table, and the place in the analysis set of each of its rows."""
    left, right = analysis_set.of(outcome.left), analysis_set.of(outcome.right)
    entry = None if outcome.entry is None else analysis_set.of(outcome.entry)
    competing = None if outcome.competing is None else analysis_set.of(outcome.competing)
    terms = reason_terms(given_reasons, outcome) if given_reasons else outcome.reasons
    reasons = held_by(terms, analysis_set.rows) if terms else None

    # Without intervals, right is left or infinite, so one bit orders it.
    times = (left, right if source.interval_censored else right > left, entry)
    common, order = ordered_subjects(source, selection, groupings, analysis_set, times, (competing, reasons))
    subjects = EventTimes(
        **common,
        left=left[order],
        right=right[order],
        entry=None if entry is None else entry[order],
        competing=None if competing is None else competing[order],
        reasons=reasons and in_order(reasons, order),
        dates=analysis_set.dates_of(outcome.dates, order),
        calendar=on_the_calendar(source, selection, outcome, analysis_set),
    )
    return subjects, order


def _account(outcome: Outcome, analysis_set: AnalysisSet) -> Account:
    account = replace(analysis_set.account, censored_at_cutoff=int(np.count_nonzero(analysis_set.of(outcome.cut))))
    account = replace(account, latest_date=latest_date(outcome.last_dates, analysis_set.valid))
    account = analysis_set.with_last_dates(account, outcome.dates)
    if outcome.cut_at_own_date is not None:
        at_own_date = int(np.count_nonzero(analysis_set.of(outcome.cut_at_own_date)))
        account = replace(account, censored_at_own_cutoff=at_own_date)
    if (statuses := outcome.statuses) is None:
        return account
    met = statuses.factor.levels if analysis_set.rows is None else held_by(statuses.factor, analysis_set.rows).levels
    return replace(
        account,
        event_values=tuple(label for label in statuses.labels(True) if label in met),
        censored_values=tuple(label for label in statuses.labels(False) if label in met),
        competing_values=tuple(label for label in statuses.competing if label in met),
    )


def check_entry(name: str, source: Source, subjects: EventTimes) -> None:
    """An entry that is tied with the subject's own time leaves no time at risk."""
    if subjects.entry is None:
        return
    entry, time = settle_ties(subjects.entry, subjects.left)
    if (entry >= time).any():
        first = (entry >= time).argmax()
        raise InputError(
            f"analyses.{name}.entry: in {source.data}, a subject enters at {subjects.entry[first]} and leaves at "
            f"{subjects.left[first]}, which differ only by rounding error. Correct or remove that row."
        )
