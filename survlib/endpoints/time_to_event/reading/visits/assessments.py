"""Reading what an endpoint from visits needs: each subject's own dates, and the assessments matched to them."""

import datetime
from dataclasses import dataclass

import numpy as np
import polars as pl

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.keys.visits import VisitRules
from survlib.endpoints.time_to_event.reading.times import WHOLE_DATE
from survlib.endpoints.time_to_event.reading.visits.checks import VisitColumns
from survlib.endpoints.time_to_event.reading.visits.records import Milestones
from survlib.errors import InputError
from survlib.ingest.cells.dates import read_dates
from survlib.ingest.findings import Findings
from survlib.ingest.formats.grid import Column, Floats, Index, Origin, mask
from survlib.ingest.rows.adam import refuse_mixed_assessments
from survlib.ingest.rows.identifiers import partners_in, read_identifiers
from survlib.ingest.rows.lookup import find_column, rows_where
from survlib.ingest.rows.selection import Selection
from survlib.ingest.subjects import Fault

NOT_SELECTED, UNKNOWN = -1, -2  # in place of an assessment's subject


@dataclass(frozen=True)
class SubjectDates:
    milestones: Milestones
    deaths: Floats  # in days from 1970, before the cut-off is applied
    unreadable: np.ndarray  # the subjects whose outcome these dates cannot tell


def last_day(cutoff: datetime.date | None) -> float:
    return np.inf if cutoff is None else (cutoff - datetime.date(1970, 1, 1)).days


def read_milestones(columns: dict[str, Column], cutoff: datetime.date | None, findings: Findings) -> SubjectDates:
    """`columns` are by their key under `visits`. Times of day are dropped."""
    dates = dict(zip(columns, read_dates(list(columns.values())), strict=True))
    origin, end = dates["origin"].days, last_day(cutoff)
    late = origin > end
    findings.fault(Fault.MISSING_TIME, dates["origin"].missing, columns["origin"], remedy=_NO_ORIGIN)
    since = {key: np.full(origin.size, np.inf) for key in ("death", "new_therapy")}
    for key, read in dates.items():
        findings.fault(Fault.UNREADABLE_TIME, read.unreadable & ~late, columns[key], remedy=WHOLE_DATE)
        if key != "origin":
            days = np.where(read.days <= end, read.days - origin, np.nan)
            findings.fault(Fault.END_BEFORE_START, (days < 0) & ~late, columns["origin"], columns[key])
            since[key] = np.where(days >= 0, days, np.inf)
    return SubjectDates(
        Milestones(origin, since["death"], since["new_therapy"], late),
        deaths=dates["death"].days if "death" in dates else np.full(origin.size, np.nan),
        unreadable=np.logical_or.reduce([np.isnan(origin), *(read.unreadable for read in dates.values())]),
    )


_NO_ORIGIN = "Fill it in, or select with `where` the subjects who have one"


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
