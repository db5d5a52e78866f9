"""From an analysis's keys to its checked table of subjects."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from survlib.errors import InputError
from survlib.ingest.building.factors import combine, read_covariate, read_factor, with_levels
from survlib.ingest.building.findings import Findings
from survlib.ingest.building.ordering import canonical_order
from survlib.ingest.building.selection import Selection, open_files, select
from survlib.ingest.building.status import Statuses, read_status
from survlib.ingest.building.times import Exits, read_duration, read_exits, read_interval, read_times
from survlib.ingest.cells.labels import level_counts
from survlib.ingest.formats.grid import Column, Floats, Index, Mask, Origin
from survlib.ingest.subjects import Account, Factor, Fault, Reading, Subjects
from survlib.stats.risk_sets import TIE_TOLERANCE
from survlib.study.source import Duration, Source


@dataclass
class _Values:
    """The selected rows, read. A part is None if the analysis has none, or if a problem is going to stop the run."""

    interval: tuple[Floats, Floats] | None = None
    exits: Exits | None = None
    statuses: Statuses | None = None
    entry: Floats | None = None
    arm: Factor | None = None
    strata: dict[str, Factor] = field(default_factory=dict)
    covariates: dict[str, Factor | Floats] = field(default_factory=dict)
    subgroups: dict[str, Factor] = field(default_factory=dict)


def ingest(source: Source, folder: Path, name: str) -> tuple[Subjects, Account]:
    """Read the subjects of the analysis `name`, whose paths are relative to `folder`.

    Raises InputError with every problem found. Those of a whole file do not name the analysis, so that they can be
    told once for all the analyses that share it.
    """
    origins = open_files(source, folder)
    try:
        return _ingest(source, origins)
    except InputError as error:
        raise InputError(*(f"analyses.{name}: {problem}" for problem in error.problems)) from None


def _ingest(source: Source, origins: list[Origin]) -> tuple[Subjects, Account]:
    selection = select(source, origins)
    values = _Values()
    _read_outcome(values, source, selection.columns, selection.findings)
    _read_groupings(values, source, selection.columns, selection.findings)
    valid, excluded = selection.findings.settle(source.on_invalid)

    left, right, late, cut = _intervals(values, valid.size)
    analysed = valid & ~late
    if not analysed.any():
        raise InputError(f"{source.data}: every subject starts after `cutoff: {source.cutoff}`. Give a later date.")
    rows = None if analysed.all() else analysed
    account = Account(
        data=_reading(origins[0]),
        analysed=int(np.count_nonzero(analysed)),
        joined=_reading(origins[1]) if source.join else None,
        not_selected=origins[0].table.lines.size - valid.size,
        excluded=excluded,
        after_cutoff=int(np.count_nonzero(valid & late)),
        censored_at_cutoff=int(np.count_nonzero(analysed & cut)),
        event_values=_status_values(values.statuses, rows, event=True),
        censored_values=_status_values(values.statuses, rows, event=False),
    )
    return _subjects(source, selection, values, left, right, rows), account


def _read_outcome(values: _Values, source: Source, columns: dict[str, Column], findings: Findings) -> None:
    time, status = source.time, source.event or source.censor
    if source.left in columns and source.right in columns:
        values.interval = findings.attempt(read_interval, columns[source.left], columns[source.right], findings)
    if isinstance(time, Duration):
        if time.start in columns and time.end in columns:
            start, end = columns[time.start], columns[time.end]
            values.exits = findings.attempt(read_duration, start, end, time, source.cutoff, findings)
    elif time in columns:
        values.exits = findings.attempt(read_exits, columns[time], findings)
    if source.entry in columns:
        values.entry = findings.attempt(read_times, columns[source.entry], findings)
        if time and values.entry is not None and values.exits:
            last = columns[time.end if isinstance(time, Duration) else time]
            too_late = values.entry >= values.exits.times * (1 - TIE_TOLERANCE)
            findings.fault(Fault.ENTRY_NOT_BEFORE_EXIT, too_late, columns[source.entry], last)
    if status and status.column in columns:
        values.statuses = findings.attempt(read_status, columns[status.column], source, findings)


def _read_groupings(values: _Values, source: Source, columns: dict[str, Column], findings: Findings) -> None:
    case = source.letter_case
    if source.group in columns:
        values.arm = findings.attempt(read_factor, columns[source.group], "group", case, source.reference)
        if values.arm:
            findings.fault(Fault.MISSING_ARM, values.arm.codes < 0, columns[source.group])
    for key, factors in (("strata", values.strata), ("subgroups", values.subgroups)):
        for name in getattr(source, key):
            if name in columns and (factor := findings.attempt(read_factor, columns[name], key, case)):
                factors[name] = factor
    for covariate in source.covariates:
        if covariate.column in columns:
            read = findings.attempt(read_covariate, columns[covariate.column], covariate, case, findings)
            if read is not None:
                values.covariates[covariate.column] = read


def _intervals(values: _Values, size: int) -> tuple[Floats, Floats, Mask, Mask]:
    """Left and right; then the rows that start after the cut-off, and those whose follow-up it ends."""
    late = cut = np.zeros(size, dtype=bool)
    if values.interval:
        return *values.interval, late, cut
    assert values.exits and values.statuses
    times, events, until = values.exits.times, values.statuses.events, values.exits.until_cutoff
    if until is not None and values.exits.starts_after_cutoff is not None:
        late, cut = values.exits.starts_after_cutoff, times > until
        times, events = np.minimum(times, until), events & ~cut
        if values.entry is not None:
            late = late | (values.entry >= times)
    return times, np.where(events, times, np.inf), late, cut


def _subjects(
    source: Source, selection: Selection, values: _Values, left: Floats, right: Floats, rows: Mask | None
) -> Subjects:
    def kept(numbers: Floats) -> Floats:
        return numbers if rows is None else numbers[rows]

    def levelled(name: str, factor: Factor, reference: str | None = None) -> Factor:
        return with_levels(factor, rows, selection.columns[name], reference)

    left, right = kept(left), kept(right)
    entry = None if values.entry is None else kept(values.entry)
    ids = selection.ids if rows is None or selection.ids is None else selection.ids.filter(rows)
    arm = Factor(("",), np.zeros(left.size, dtype=np.int64))
    if source.group and values.arm:
        arm = levelled(source.group, values.arm, source.reference)
    strata = combine([levelled(*each) for each in values.strata.items()], source.data) if values.strata else None
    references = {covariate.column: covariate.reference for covariate in source.covariates}
    covariates = {
        name: levelled(name, read, references[name]) if isinstance(read, Factor) else kept(read)
        for name, read in values.covariates.items()
    }
    subgroups = {name: levelled(name, factor) for name, factor in values.subgroups.items()}

    # Without intervals, right is left or infinite, so one bit orders it.
    parts = (arm, left, right if values.interval else right > left, entry, strata)
    keys = [part for part in (*parts, *covariates.values(), *subgroups.values()) if part is not None]
    order = canonical_order([key.codes if isinstance(key, Factor) else key for key in keys], ids)
    return Subjects(
        left=left[order],
        right=right[order],
        arm=_in_order(arm, order),
        entry=None if entry is None else entry[order],
        ids=None if ids is None else ids.rechunk().gather(order),
        strata=strata and _in_order(strata, order),
        covariates={
            name: _in_order(each, order) if isinstance(each, Factor) else each[order]
            for name, each in covariates.items()
        },
        subgroups={name: _in_order(factor, order) for name, factor in subgroups.items()},
    )


def _in_order(factor: Factor, order: Index) -> Factor:
    # Narrow codes stay in the processor's cache while they are fetched out of order.
    return Factor(factor.levels, factor.codes.astype(np.int16)[order].astype(np.int64))


def _status_values(statuses: Statuses | None, rows: Mask | None, *, event: bool) -> tuple[str, ...]:
    if statuses is None:
        return ()
    labels, factor = statuses.labels(event), statuses.factor
    if rows is None:
        return tuple(labels)
    count = dict(zip(factor.levels, level_counts(Factor(factor.levels, factor.codes[rows])), strict=True))
    return tuple(label for label in labels if count[label])


def _reading(origin: Origin) -> Reading:
    table = origin.table
    return Reading(
        name=origin.file.data,
        sha256=origin.sha256,
        format=table.format,
        rows=table.lines.size,
        empty_rows=table.empty_rows,
        header_line=table.header_line,
        sheet=table.sheet,
        encoding=table.encoding,
        delimiter=table.delimiter,
        decimal_mark=origin.decimal_mark,
        date_order=origin.date_order,
    )
