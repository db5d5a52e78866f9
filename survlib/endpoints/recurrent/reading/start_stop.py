"""Start-stop rows: each one's start and status, and what the rows of one subject must have in common."""

from dataclasses import dataclass

import numpy as np

from survlib.endpoints.recurrent.keys import Recurrent
from survlib.endpoints.recurrent.reading.follow_up import Endings, note_missing_status
from survlib.endpoints.time_to_event.reading.status import Statuses, read_status
from survlib.endpoints.time_to_event.reading.times import read_times
from survlib.ingest.cells.labels import gist, read_labels, relabel
from survlib.ingest.cohort.groupings import Groupings
from survlib.ingest.formats.grid import Floats, Index, Mask
from survlib.ingest.rows.selection import Selection
from survlib.ingest.subjects import Factor, Fault
from survlib.stats.risk_sets import TIE_TOLERANCE


@dataclass(frozen=True)
class StartStop:
    """By selected row. `order` sorts the rows by subject and time."""

    subject: Index
    start: Floats
    statuses: Statuses
    order: Index

    @property
    def successive(self) -> tuple[Index, Index]:
        """Each row that is not a subject's last, and the row after it."""
        earlier, later = self.order[:-1], self.order[1:]
        same = self.subject[earlier] == self.subject[later]
        return earlier[same], later[same]

    def marked(self, *rows: Index) -> Mask:
        marks = np.zeros(self.subject.size, dtype=bool)
        marks[np.concatenate(rows)] = True
        return marks


def _note_overlaps(rows: StartStop, settings: Recurrent, selection: Selection, stop: Floats) -> None:
    names = (settings.id, settings.entry, settings.time_columns[-1])
    ids, starts, stops = (selection.columns[name or ""] for name in names)
    selection.findings.fault(Fault.ENTRY_NOT_BEFORE_EXIT, rows.start >= stop * (1 - TIE_TOLERANCE), starts, stops)
    earlier, later = rows.successive
    overlap = rows.start[later] < stop[earlier] * (1 - TIE_TOLERANCE)
    remedy = "Correct them: a row may start only when the one before it has ended"
    clashing = rows.marked(earlier[overlap], later[overlap])
    selection.findings.fault(Fault.ROWS_OVERLAP, clashing, ids, starts, stops, remedy=remedy)


def _note_terminal_events(rows: StartStop, settings: Recurrent, selection: Selection, endings: Endings) -> None:
    """The last row says how follow-up ended. The others may be empty, say that it went on, or all repeat the last."""
    assert settings.terminal and settings.id
    earlier = rows.marked(rows.successive[0])
    note_missing_status(settings, selection, endings.missing_status & ~earlier)
    ended = endings.terminal_as_read
    on_every_row = (np.bincount(rows.subject, ~ended) == 0)[rows.subject]
    ids, statuses = selection.columns[settings.id], selection.columns[settings.terminal.column]
    remedy = "Correct the status, or remove the rows that follow it"
    selection.findings.fault(Fault.ROW_AFTER_TERMINAL, ended & earlier & ~on_every_row, ids, statuses, remedy=remedy)


def _note_disagreements(rows: StartStop, settings: Recurrent, selection: Selection, groupings: Groupings) -> None:
    read: dict[str, Factor | Floats] = {**groupings.strata, **groupings.subgroups, **groupings.covariates}
    if settings.group and (arms := selection.findings.attempt(read_labels, selection.columns[settings.group])):
        distinguished = settings.letter_case == "distinguish"
        read[settings.group] = arms if distinguished else relabel(arms.codes, list(map(gist, arms.levels)))
    earlier, later = rows.successive
    remedy = "Give each of a subject's rows the value that it had at the start"
    for name, column in read.items():
        values = column.codes if isinstance(column, Factor) else np.nan_to_num(column, nan=np.inf)
        differs = values[earlier] != values[later]
        ids, clashing = selection.columns[settings.id or ""], rows.marked(earlier[differs], later[differs])
        selection.findings.fault(Fault.ROWS_DISAGREE, clashing, ids, selection.columns[name], remedy=remedy)


def read_start_stop(
    settings: Recurrent, selection: Selection, endings: Endings, groupings: Groupings
) -> StartStop | None:
    """None if a problem has been noted that is going to stop the run."""
    findings, columns, stop = selection.findings, selection.columns, endings.exits.times
    assert settings.entry and settings.status and findings.subjects is not None
    statuses = findings.attempt(read_status, columns[settings.status.column], settings.as_one_time, findings)
    entries = findings.attempt(read_times, [columns[settings.entry]], settings.data_unit, findings)
    if statuses is None or entries is None:
        return None
    start = entries.times
    rows = StartStop(findings.subjects, start, statuses, np.lexsort((stop, start, findings.subjects)))
    _note_overlaps(rows, settings, selection, stop)
    _note_disagreements(rows, settings, selection, groupings)
    if settings.terminal:
        _note_terminal_events(rows, settings, selection, endings)
    return rows
