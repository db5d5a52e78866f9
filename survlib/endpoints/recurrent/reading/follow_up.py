"""When each row of the data file ends, and whether a terminal event ends it."""

from dataclasses import dataclass

import numpy as np

from survlib.endpoints.recurrent.keys import Recurrent, Terminal
from survlib.endpoints.time_to_event.reading.times import Exits, check_one_unit, read_duration, read_times
from survlib.errors import InputError
from survlib.ingest.cells.labels import natural_key, read_labels, resolve, rows_with
from survlib.ingest.findings import Findings
from survlib.ingest.formats.grid import Column, Floats, Mask, listing
from survlib.ingest.rows.adam import check_unit
from survlib.ingest.rows.selection import Selection
from survlib.ingest.subjects import Fault
from survlib.keys.cohort import Duration

_LIST_IT = "Correct it, or list it under `counted`, `not_counted` or `others` of `terminal`"


@dataclass(frozen=True)
class Endings:
    """By selected row. `times` end at the cut-off, and a terminal event after it has not happened."""

    exits: Exits  # before any cut-off
    terminal_as_read: Mask
    counted_as_read: Mask
    missing_status: Mask

    @property
    def times(self) -> Floats:
        limit = self.exits.until_cutoff
        return self.exits.times if limit is None else np.minimum(self.exits.times, limit)

    @property
    def cut(self) -> Mask:
        return self.times < self.exits.times

    @property
    def cut_at_own_date(self) -> Mask:
        return self.cut & (False if self.exits.own_cutoff is None else self.exits.own_cutoff)

    @property
    def late(self) -> Mask:
        late = self.exits.starts_after_cutoff
        return np.zeros(self.times.size, dtype=bool) if late is None else late

    @property
    def terminal(self) -> Mask:
        return self.terminal_as_read & ~self.cut

    @property
    def counted(self) -> Mask:
        return self.counted_as_read & ~self.cut


def _read_exits(settings: Recurrent, selection: Selection) -> Exits | None:
    findings, columns = selection.findings, [selection.columns[name] for name in settings.time_columns]
    if isinstance(settings.time, Duration):
        return findings.attempt(read_duration, settings.as_one_time, settings.time, selection)
    with_entry = [*columns, *([selection.columns[settings.entry]] if settings.entry else [])]
    for column in with_entry:
        findings.attempt(check_unit, column, selection.rows_in(column.origin), settings.unit)
    if settings.unit is None:
        findings.attempt(check_one_unit, with_entry)
    return findings.attempt(read_times, columns, settings.unit, findings)


def _read_terminal(column: Column, terminal: Terminal, exact: bool, findings: Findings) -> tuple[Mask, Mask, Mask]:
    """The rows with a terminal event, those where it is counted, and those without a value."""
    factor = read_labels(column, terminal.values)

    def labels_among(values: tuple[str, ...]) -> list[str]:
        wanted = {value if exact else value.casefold() for value in resolve(column, values)}
        return [label for label in factor.levels if (label if exact else label.casefold()) in wanted]

    unlisted = sorted(set(factor.levels) - set(labels_among(terminal.values)), key=natural_key)
    rows = rows_with(factor, unlisted)
    if not terminal.others and len(unlisted) > 1:
        raise InputError(
            f"{column.place}: holds {listing(unlisted, 10)}, which `terminal` does not list. List the terminal events "
            "under `counted` or `not_counted`, and the rest under `others`."
        )
    if terminal.others and rows.sum() > max(2, rows.size / 10):  # so many are a code, and no slip to be left out
        raise InputError(f"{column.place}: the status is not recognised: {column.examples(rows)}. {_LIST_IT}.")
    if terminal.others:
        findings.fault(Fault.UNREADABLE_STATUS, rows, column, remedy=_LIST_IT)
    counted = rows_with(factor, labels_among(terminal.counted))
    return counted | rows_with(factor, labels_among(terminal.not_counted)), counted, factor.codes < 0


def read_endings(settings: Recurrent, selection: Selection) -> Endings | None:
    """None if a problem has been noted that is going to stop the run."""
    if any(name not in selection.columns for _key, name in settings.named_columns()):
        return None
    findings, exits = selection.findings, _read_exits(settings, selection)
    nobody = np.zeros(selection.rows.size, dtype=bool)
    statuses: tuple[Mask, Mask, Mask] | None = (nobody, nobody, nobody)
    if terminal := settings.terminal:
        column, exact = selection.columns[terminal.column], settings.letter_case == "distinguish"
        statuses = findings.attempt(_read_terminal, column, terminal, exact, findings)
    return Endings(exits, *statuses) if exits and statuses else None


def note_missing_status(settings: Recurrent, selection: Selection, rows: Mask) -> None:
    if settings.terminal:
        selection.findings.fault(Fault.MISSING_STATUS, rows, selection.columns[settings.terminal.column])
