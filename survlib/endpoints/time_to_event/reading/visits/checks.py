"""The assessments that make their subject invalid."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from survlib.endpoints.time_to_event.reading.visits.records import Assessments, Kind, Milestones
from survlib.endpoints.time_to_event.reading.visits.results import Results
from survlib.errors import InputError
from survlib.ingest.formats.grid import Column, Index, Mask
from survlib.ingest.subjects import Fault

_LIST_IT = "Correct it, or list it under `event`, `clear` or `ignore` of `visits.result`"


@dataclass(frozen=True)
class VisitColumns:
    """Of the assessments that their `where` keeps."""

    id: Column
    date: Column
    result: Column

    def marked(self, rows: Index) -> Mask:
        marks = np.zeros(self.id.lines.size, dtype=bool)
        marks[rows] = True
        return marks


@dataclass(frozen=True)
class Flaw:
    """`rows` are among those of the columns. The message says where they are, and ends in the remedy."""

    fault: Fault
    rows: Index
    message: str


def flaw(fault: Fault, rows: Index, columns: VisitColumns, remedy: str) -> Flaw:
    examples = columns.id.examples(columns.marked(rows), columns.date, columns.result)
    return Flaw(fault, rows, f"{columns.id.origin.file.data}: {fault[0].lower()}{fault[1:]}: {examples}. {remedy}")


def flaws(visits: Assessments, milestones: Milestones, results: Results, columns: VisitColumns) -> Iterator[Flaw]:
    unlisted = visits.kind == Kind.UNLISTED.value
    if unlisted.any():
        _refuse_a_common_result(visits, unlisted, results, columns, milestones.origin.size)
    found = {
        Fault.UNLISTED_RESULT: (unlisted, _LIST_IT + ', where "" stands for an empty cell'),
        Fault.EVENT_AT_BASELINE: (
            (visits.kind == Kind.EVENT.value) & (visits.day <= 0),
            "Correct the date, the result or the date in `visits.origin`",
        ),
        Fault.VISIT_AFTER_DEATH: (
            visits.day > milestones.death[visits.subject],
            "Correct its date, or the date in `visits.death`",
        ),
        Fault.TWO_RESULTS: (
            _disagreeing(visits, results),
            "Keep one; `visits.where` can select one evaluator or parameter",
        ),
    }
    for fault, (wrong, remedy) in found.items():
        if wrong.any():
            yield flaw(fault, visits.row[wrong], columns, remedy)


def _disagreeing(visits: Assessments, results: Results) -> Mask:
    """Every assessment of a day on which the subject has different results."""
    again = visits.repeats()
    if not again.any():
        return again
    which = results.which[visits.row]
    subject_day = np.cumsum(~again)
    return np.isin(subject_day, subject_day[again & (which != np.roll(which, 1))])


def _refuse_a_common_result(
    visits: Assessments, unlisted: Mask, results: Results, columns: VisitColumns, subjects: int
) -> None:
    """A result that many subjects have is a code, not a slip: leaving them out would bias every estimate."""
    rows = visits.row[unlisted]
    which = results.which[rows].astype(np.int64)
    holders = np.bincount(np.unique(which * subjects + visits.subject[unlisted]) // subjects)
    if (common := holders > max(2, subjects / 20)).any():
        examples = columns.result.examples(columns.marked(rows[common[which]]))
        raise InputError(
            f"{columns.result.place}: many subjects have a result that is in no list: {examples}. {_LIST_IT}."
        )
