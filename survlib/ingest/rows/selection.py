"""The rows and columns of a cohort: find its columns, apply `where`, and match the joined file on `id`."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.cells.status_words import TELLING_WORDS
from survlib.ingest.findings import Findings
from survlib.ingest.formats.files import open_data
from survlib.ingest.formats.grid import Column, Floats, Index, Mask, Origin, Wanted, mask
from survlib.ingest.rows.adam import refuse_several_records
from survlib.ingest.rows.identifiers import partners_in, read_identifiers, repeated
from survlib.ingest.rows.lookup import find_column, matches, rows_where
from survlib.ingest.subjects import Fault
from survlib.keys.cohort import Cohort

Origins = dict[str, Origin]  # by the role of the file
DateRanges = dict[str, tuple[Floats, Floats]]  # likewise: each subject's first and last date in it, in days from 1970


@dataclass(frozen=True)
class Selection:
    """The selected rows of each column that was found, under the study file's name for it."""

    origins: Origins
    rows: Index  # their positions in the data file
    partners: Index | None  # and in the joined file, or -1
    columns: dict[str, Column]
    ids: pl.Series | None
    findings: Findings

    def rows_in(self, origin: Origin) -> Index:
        """The selected rows' positions in the data file or in the joined one."""
        return self.rows if origin is self.origins["data"] or self.partners is None else self.partners

    def date_ranges(self, dates: Iterable[tuple[Column, Floats]]) -> DateRanges:
        """From columns of the selected rows, each with its days."""
        ranges: DateRanges = {}
        for column, days in dates:
            role = "data" if column.origin is self.origins["data"] else "join"
            first, last = ranges.get(role, (days, days))
            ranges[role] = np.fmin(first, days), np.fmax(last, days)
        return ranges


def wanted_by(cohort: Cohort, role: str) -> Wanted:
    """What is expected in the file of this role. Only values with accents tell one code page from another."""
    expected = cohort.expected_in(role)
    values = [*expected.values, *(TELLING_WORDS if role in ("data", "join") else ())]
    accented = frozenset(value for value in values if value and not value.isascii())
    return Wanted(frozenset(expected.columns), accented, expected.intervals)


def open_files(cohort: Cohort, folder: Path) -> Origins:
    findings = Findings(np.arange(0))
    origins = {
        role: findings.attempt(open_data, file, folder, wanted_by(cohort, role))
        for role, file in cohort.files().items()
    }
    if findings.problems:
        raise InputError(*findings.problems)
    return {role: origin for role, origin in origins.items() if origin}


def select(cohort: Cohort, origins: Origins) -> Selection:
    data = origins["data"]
    early = Findings(data.table.lines)
    columns = _find_columns(cohort, [origins[role] for role in ("data", "join") if role in origins], early)
    partners = None
    if cohort.join and cohort.id:
        partners = early.attempt(_match_joined, cohort, origins["join"], columns.get(cohort.id))
    if any(name not in columns for name in cohort.where) or (cohort.join and partners is None):
        raise InputError(*early.problems)

    kept = _kept(cohort, data, columns, partners, early)
    rows, everyone = np.flatnonzero(kept), kept.all()
    partners = None if partners is None else partners[rows]
    for name, column in columns.items():
        if column.origin is not data and partners is not None:
            columns[name] = column.take(partners)
        elif not everyone:
            columns[name] = column.take(rows)
    findings = Findings(data.table.lines if everyone else data.table.lines[rows])
    findings.problems += early.problems
    known = len(findings.problems)
    if cohort.one_row_each:
        findings.attempt(refuse_several_records, cohort, data, rows)
    ids = None
    if cohort.id in columns:
        ids = read_identifiers(columns[cohort.id])
        if not cohort.one_row_each:
            findings.subjects = ids.rank("dense").fill_null(0).to_numpy().astype(np.int64)
        elif len(findings.problems) == known:
            # Every row of a repeated subject is at fault, since keeping the first would depend on the order of rows.
            findings.fault(Fault.DUPLICATE, repeated(ids), columns[cohort.id])
        findings.fault(Fault.MISSING_ID, mask(ids.is_null()), columns[cohort.id])
        if cohort.join and partners is not None:
            remedy = f"Give {cohort.join.data} exactly one row for each subject, or choose it with `join.where`"
            findings.fault(Fault.NOT_JOINED, partners < 0, columns[cohort.id], remedy=remedy)
    return Selection(origins, rows, partners, columns, ids, findings)


def _match_joined(cohort: Cohort, joined: Origin, own_ids: Column | None) -> Index | None:
    """For each row of the data file, its one row in the joined file, or -1."""
    assert cohort.join and cohort.id
    ids = read_identifiers(find_column("id", cohort.id, [joined]))
    if cohort.join.where:
        ids = ids.set(pl.Series(~rows_where(joined, cohort.join.where, cohort.letter_case, "join.where")), None)
    return None if own_ids is None else partners_in(ids, read_identifiers(own_ids))


def _kept(cohort: Cohort, data: Origin, columns: dict[str, Column], partners: Index | None, early: Findings) -> Mask:
    kept = np.ones(data.table.lines.size, dtype=bool)
    known = len(early.problems)
    for name, values in cohort.where.items():
        found = early.attempt(matches, columns[name], values, cohort.letter_case)
        if found is not None:
            # A subject that the joined file lacks must be reported, not quietly left unselected.
            kept &= found if columns[name].origin is data or partners is None else found[partners] | (partners < 0)
    if len(early.problems) > known:
        raise InputError(*early.problems)
    if not kept.any():
        raise InputError(
            *early.problems, f"{cohort.data}: no row meets all the conditions of `where` together. Loosen them."
        )
    return kept


def _find_columns(cohort: Cohort, origins: list[Origin], findings: Findings) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    roles: dict[int, str] = {}
    for key, name in cohort.named_columns():
        column = findings.attempt(find_column, key, name, origins[:1] if key == "id" else origins)
        if column is None:
            continue
        columns[name] = column
        if key in cohort.NUMERIC_COLUMNS:
            column.origin.numeric.append(column.whole)
        if key == "where":
            continue
        # The identifier must reach no delivery, and no column can be both an outcome and what explains it.
        earlier = roles.get(id(column.whole))
        if earlier in cohort.SOLE_COLUMNS and not cohort.may_share_a_column(earlier, key):
            findings.problems.append(f"{column.place}: is named by `{earlier}` and again by `{key}`. Correct one.")
        roles.setdefault(id(column.whole), key)
    return columns
