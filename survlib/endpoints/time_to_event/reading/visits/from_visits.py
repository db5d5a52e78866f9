"""The outcome of each selected subject, derived from their assessments, and the account of every assessment."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.keys.visits import VisitRules
from survlib.endpoints.time_to_event.reading.cutoffs import last_day
from survlib.endpoints.time_to_event.reading.outcome import Outcome
from survlib.endpoints.time_to_event.reading.visits.assessments import (
    UNKNOWN,
    milestones_of,
    read_subject_dates,
    subject_of_each,
    visit_columns,
)
from survlib.endpoints.time_to_event.reading.visits.checks import Flaw, VisitColumns, flaw, flaws
from survlib.endpoints.time_to_event.reading.visits.derivation import Derivation
from survlib.endpoints.time_to_event.reading.visits.records import Assessments, Kind, Milestones
from survlib.endpoints.time_to_event.reading.visits.results import Results, read_results
from survlib.endpoints.time_to_event.reading.visits.rules import (
    OWN_CUTOFF,
    counted,
    decide,
    intervals,
    with_own_cutoffs,
)
from survlib.endpoints.time_to_event.subjects import VISIT_REASONS, VisitsMade
from survlib.errors import InputError
from survlib.ingest.cells.dates import Dates, read_dates
from survlib.ingest.cohort.analysis_set import AnalysisSet
from survlib.ingest.findings import OR_EXCLUDE, date_remedy, partial_date_remedy
from survlib.ingest.formats.grid import Floats, Index, Mask
from survlib.ingest.rows.identifiers import read_identifiers
from survlib.ingest.rows.selection import Selection
from survlib.ingest.subjects import Exclusion, Factor, Fault, VisitRows


@dataclass(frozen=True)
class Derived:
    """`subject` and `after_cutoff` are by row of `columns`."""

    outcome: Outcome
    derivation: Derivation
    columns: VisitColumns
    subject: Index
    after_cutoff: Mask
    flaws: list[Flaw]


def derive(source: Source, rules: VisitRules, selection: Selection) -> Derived | None:
    """None if a problem has been noted that is going to stop the run."""
    findings = selection.findings
    columns = findings.attempt(visit_columns, source, rules, selection.origins["visits"])
    lacks_a_column = any(
        name not in selection.columns for name in (*rules.subject_columns.values(), *source.own_cutoff_columns)
    )
    if not source.id or selection.ids is None or lacks_a_column:
        return None
    if columns is None:
        findings.attempt(read_subject_dates, source, rules, selection)  # to tell its problems with the others
        return None
    with ThreadPoolExecutor(1) as background:  # each of these steps keeps only one core busy
        matched = background.submit(subject_of_each, columns.id, selection, source.id)
        labelled = background.submit(read_results, columns.result, rules.result, source.letter_case)
        subject_dates = findings.attempt(read_subject_dates, source, rules, selection)
        read = findings.attempt(read_dates, [columns.date])
    results = findings.attempt(labelled.result)
    if not (subject_dates and read and results):
        return None

    subject = matched.result()
    dates = read[0].not_before(_by_assessment(subject_dates.origin, subject)) if read[0].partial.any() else read[0]
    first_visits, last_visits = _range_of_each(subject, dates.days, subject_dates.origin.size)
    subject_dates = subject_dates.died_not_before(last_visits)
    milestones = milestones_of(subject_dates, last_day(source.cutoff))
    after_cutoff = dates.days > last_day(source.cutoff)
    visits = _placed(subject, dates.days, after_cutoff, results, milestones)
    found = _undated(subject, dates, results, milestones, columns)
    found += findings.attempt(lambda: list(flaws(visits, milestones, results, columns))) or []
    unclear = subject_dates.unreadable.copy()
    for each in found:
        at_fault = np.bincount(subject[each.rows], minlength=unclear.size) > 0
        findings.note(each.fault, at_fault, each.message)
        unclear |= at_fault
    found += findings.attempt(_strangers, source, (subject == UNKNOWN) & ~after_cutoff, columns) or []

    decisions = decide(visits, milestones, rules)
    if source.censor_at:
        own_last = np.fmax(subject_dates.own_last_days - milestones.origin, 0)
        visits, milestones = visits.only(visits.day <= own_last[visits.subject]), milestones.until(own_last)
        decisions = with_own_cutoffs(decide(visits, milestones, rules), decisions)
        after_cutoff |= dates.days > _by_assessment(subject_dates.own_last_days, subject)
    if not findings.problems and decisions.no_baseline.all():
        findings.problems.append(
            f"{rules.data}: no subject has a clear assessment on or before the origin, so `baseline: required` would "
            "censor them all. Add the baseline assessments, list their result under `clear`, or remove the key."
        )
    days = {key: each.days for key, each in subject_dates.dates.items()}
    ranges = selection.date_ranges(zip(subject_dates.columns.values(), days.values(), strict=True))
    outcome = Outcome(
        *intervals(decisions, visits, rules),
        late=milestones.late,
        cut=np.zeros_like(milestones.late),
        reasons=Factor(VISIT_REASONS, decisions.reason),
        last_dates=np.fmax(last_visits, days.get("death", np.nan)),
        unclear=unclear,
        cut_at_own_date=decisions.reason == OWN_CUTOFF,
        dates=ranges | {"visits": (first_visits, last_visits)},
    )
    derivation = Derivation(rules, selection.ids, subject_dates.columns, columns.date, visits, milestones, decisions)
    return Derived(outcome, derivation, columns, subject, after_cutoff, found)


def _by_assessment(of_subjects: Floats, subject: Index) -> Floats:
    """NaN where the subject is not selected, or unknown."""
    return np.append(of_subjects, [np.nan, np.nan])[subject]


def _placed(subject: Index, days: Floats, after_cutoff: Mask, results: Results, milestones: Milestones) -> Assessments:
    """The dated assessments, up to the cut-off, of the subjects who start by then."""
    day = days - _by_assessment(np.where(milestones.late, np.nan, milestones.origin), subject)
    rows = np.flatnonzero(~(np.isnan(day) | after_cutoff))
    if rows.size == day.size:
        return Assessments.in_order(subject, day.astype(np.int32), results.kind, rows)
    return Assessments.in_order(subject[rows], day[rows].astype(np.int32), results.kind[rows], rows)


def _undated(
    subject: Index, dates: Dates, results: Results, milestones: Milestones, columns: VisitColumns
) -> list[Flaw]:
    """An assessment that was not done needs no date."""
    rows = np.flatnonzero(np.isnan(dates.days))
    rows = rows[dates.unreadable[rows] | (results.kind[rows] != Kind.IGNORED.value)]
    rows = rows[(subject[rows] >= 0) & ~milestones.late[np.maximum(subject[rows], 0)]]
    partial, others = rows[dates.partial[rows]], rows[~dates.partial[rows]]
    found = [flaw(Fault.PARTIAL_DATE, partial, columns, partial_date_remedy(columns.date))] if partial.size else []
    if others.size:
        found.append(flaw(Fault.UNDATED_VISIT, others, columns, date_remedy(columns.date, columns.marked(others))))
    return found


def _strangers(source: Source, unknown: Mask, columns: VisitColumns) -> list[Flaw]:
    """Assessments of nobody in the subject file. If they are many, the two files spell identifiers differently."""
    rows = np.flatnonzero(unknown)
    if not rows.size:
        return []
    remedy = f"Correct the identifier, or add the subject to {source.data}"
    found = flaw(Fault.UNKNOWN_SUBJECT, rows, columns, remedy)
    if rows.size > unknown.size / 2:
        raise InputError(
            f"{found.message}. These are most of the assessments: check that both files have the same `id`."
        )
    if source.on_invalid == "stop":
        raise InputError(found.message + OR_EXCLUDE)
    return [found]


def _range_of_each(subject: Index, days: Floats, subjects: int) -> tuple[Floats, Floats]:
    """Each subject's first and last date of assessment; NaN without one."""
    first, last = np.full(subjects + 2, np.inf), np.full(subjects + 2, -np.inf)
    np.minimum.at(first, subject, np.fmin(days, np.inf))
    np.maximum.at(last, subject, np.fmax(days, -np.inf))
    return np.where(first < np.inf, first, np.nan)[:subjects], np.where(last > -np.inf, last, np.nan)[:subjects]


def account_for(derived: Derived, analysis_set: AnalysisSet, order: Index) -> tuple[VisitsMade, VisitRows]:
    """The assessments that the analysed subjects' endpoints rest on, and what became of all the others."""
    visits, columns = derived.derivation.visits, derived.columns
    place = np.full(analysis_set.valid.size + 2, -1)
    place[order if analysis_set.rows is None else analysis_set.rows[order]] = np.arange(order.size)
    analysed = place >= 0
    theirs, placed = analysed[derived.subject], analysed[visits.subject]
    used = np.flatnonzero(counted(derived.derivation.decisions, visits) & placed)
    evaluable = placed & (visits.kind != Kind.IGNORED.value)
    visits_made = VisitsMade(place[visits.subject[used]], visits.day[used], visits.kind[used] == Kind.EVENT.value)

    strangers = next((each.rows for each in derived.flaws if each.fault is Fault.UNKNOWN_SUBJECT), np.arange(0))
    count = np.count_nonzero
    after_cutoff, baseline = int(count(theirs & derived.after_cutoff)), int(count(evaluable & (visits.day <= 0)))
    rows = VisitRows(
        not_selected=columns.id.origin.table.lines.size - theirs.size,
        of_unknown_subjects=strangers.size,
        of_other_subjects=int(count(~theirs)) - strangers.size,
        after_cutoff=after_cutoff,
        ignored=int(count(theirs) - count(evaluable)) - after_cutoff,
        baseline=baseline,
        surplus=int(count(evaluable)) - baseline - used.size,
        used=used.size,
        unknown_subjects=read_identifiers(columns.id.take(strangers)).n_unique() if strangers.size else 0,
        invalid=tuple(
            Exclusion(each.fault, tuple(np.sort(columns.id.lines[each.rows]).tolist())) for each in derived.flaws
        ),
    )
    return visits_made, rows
