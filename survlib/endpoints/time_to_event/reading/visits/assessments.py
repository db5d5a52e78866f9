"""Reading what an endpoint from visits needs: each subject's own dates, and the assessments matched to them."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.keys.visits import VisitRules
from survlib.endpoints.time_to_event.reading.cutoffs import last_day, own_last_days
from survlib.endpoints.time_to_event.reading.visits.checks import VisitColumns
from survlib.endpoints.time_to_event.reading.visits.records import Milestones
from survlib.errors import InputError
from survlib.ingest.cells.dates import Dates, read_dates
from survlib.ingest.findings import Findings
from survlib.ingest.formats.grid import Column, Floats, Index, Mask, Origin, mask
from survlib.ingest.rows.adam import refuse_mixed_assessments
from survlib.ingest.rows.identifiers import partners_in, read_identifiers
from survlib.ingest.rows.lookup import find_column, rows_where
from survlib.ingest.rows.selection import Selection
from survlib.ingest.subjects import Fault

NOT_SELECTED, UNKNOWN = -1, -2  # in place of an assessment's subject
_NO_ORIGIN = "Fill it in, or select with `where` the subjects who have one"


@dataclass(frozen=True)
class SubjectDates:
    """`columns` and `dates` are by their key under `visits`. Times of day are dropped."""

    columns: dict[str, Column]
    dates: dict[str, Dates]
    own_last_days: Floats  # by `censor_at`, in days from 1970

    @property
    def origin(self) -> Floats:
        return self.dates["origin"].days

    @property
    def unreadable(self) -> Mask:
        """The subjects whose outcome these dates cannot tell."""
        return np.logical_or.reduce([np.isnan(self.origin), *(each.unreadable for each in self.dates.values())])

    def died_not_before(self, last_assessments: Floats) -> "SubjectDates":
        if "death" not in self.dates:
            return self
        return replace(self, dates=self.dates | {"death": self.dates["death"].not_before(last_assessments)})


def read_subject_dates(source: Source, rules: VisitRules, selection: Selection) -> SubjectDates:
    findings = selection.findings
    columns = {key: selection.columns[name] for key, name in rules.subject_columns.items()}
    if rules.therapy_rule == "ignore":
        columns.pop("new_therapy", None)
    limits = [selection.columns[name] for name in source.own_cutoff_columns]
    read = read_dates([*columns.values(), *limits])
    origin = read[0]
    dates = {key: each.not_before(origin.days) for key, each in zip(columns, read, strict=False)}
    in_time = ~(origin.days > last_day(source.cutoff))
    findings.fault(Fault.MISSING_TIME, origin.missing, columns["origin"], remedy=_NO_ORIGIN)
    for key, each in dates.items():
        findings.unreadable_dates(each, columns[key], in_time)
        findings.fault(Fault.END_BEFORE_START, (each.days < origin.days) & in_time, columns["origin"], columns[key])
    own_dates = list(zip(limits, read[len(columns) :], strict=True))
    own_last = own_last_days(source.censor_at, own_dates, (columns["origin"], origin), source.cutoff, findings)
    return SubjectDates(columns, dates, own_last)


def milestones_of(subjects: SubjectDates, cutoff_day: float) -> Milestones:
    def days_until(key: str) -> Floats:
        if key not in subjects.dates:
            return np.full(subjects.origin.size, np.inf)
        days = subjects.dates[key].days
        return np.where((days >= subjects.origin) & (days <= cutoff_day), days - subjects.origin, np.inf)

    return Milestones(subjects.origin, days_until("death"), days_until("new_therapy"), subjects.origin > cutoff_day)


def visit_columns(source: Source, rules: VisitRules, origin: Origin) -> VisitColumns:
    assert source.id
    findings = Findings(origin.table.lines)
    named = {"id": source.id, "visits.date": rules.date, "visits.result": rules.result.column}
    found = [findings.attempt(find_column, key, name, [origin]) for key, name in named.items()]
    kept = findings.attempt(rows_where, origin, rules.where, source.letter_case, "visits.where")
    if findings.problems or kept is None:
        raise InputError(*findings.problems)
    columns = [column for column in found if column]
    if len({id(column.whole) for column in columns}) < len(named):
        raise InputError(f"{rules.data}: `id`, `visits.date` and `visits.result` must name three different columns.")
    rows = None if kept.all() else np.flatnonzero(kept)
    refuse_mixed_assessments(origin, rows, rules.where)
    return VisitColumns(*(column if rows is None else column.take(rows) for column in columns))


def subject_of_each(column: Column, selection: Selection, id_name: str) -> Index:
    """Each assessment's subject, as a place among the selected rows; else NOT_SELECTED or UNKNOWN."""
    assert selection.ids is not None
    # A subject's assessments mostly stand together, so only the first of each run is looked up.
    starts = np.flatnonzero(np.append(True, mask(column.values[1:].ne_missing(column.values[:-1]))))
    in_runs = starts.size < column.lines.size / 2
    ids = read_identifiers(column.take(starts) if in_runs else column)
    subject = partners_in(selection.ids, ids)
    if (unmatched := subject < 0).any():
        everyone = read_identifiers(find_column("id", id_name, [selection.origins["data"]]))
        known = mask(ids.filter(pl.Series(unmatched)).is_in(everyone.drop_nulls().implode()))
        subject[unmatched] = np.where(known, NOT_SELECTED, UNKNOWN)
    return np.repeat(subject, np.diff(starts, append=column.lines.size)) if in_runs else subject
