"""From the keys of a table of characteristics to its checked subjects."""

from pathlib import Path

import numpy as np
import polars as pl

from survlib.characteristics.keys import Characteristics
from survlib.errors import InputError
from survlib.ingest.cells.dates import looks_like_date
from survlib.ingest.cells.numbers import read_numbers
from survlib.ingest.cohort.analysis_set import problems_of, settle_analysis_set
from survlib.ingest.cohort.factors import is_categorical, read_factor, with_levels
from survlib.ingest.cohort.ordering import canonical_order, in_order
from survlib.ingest.formats.grid import Column, Floats
from survlib.ingest.overview import column_line, counted_as, headed, row_lines
from survlib.ingest.rows.selection import Selection, open_files, select
from survlib.ingest.subjects import Account, DescribedSubjects, Factor
from survlib.keys.cohort import Characteristic


def read_described(described: Characteristics, folder: Path, name: str) -> tuple[DescribedSubjects, Account]:
    """Read the subjects of the table `name`. A missing value in a described column is counted, and is no fault."""
    origins = open_files(described, folder)
    with problems_of(f"characteristics.{name}"):
        return _read(described, select(described, origins))


def _read(described: Characteristics, selection: Selection) -> tuple[DescribedSubjects, Account]:
    found = {
        each.column: selection.findings.attempt(_values, selection.columns[each.column], each, described.letter_case)
        for each in described.columns
        if each.column in selection.columns
    }
    analysis_set = settle_analysis_set(described, selection)
    columns = {
        name: with_levels(read, analysis_set.rows, selection.columns[name])
        if isinstance(read, Factor)
        else analysis_set.of(read)
        for name, read in found.items()
        if read is not None
    }
    # A sum depends on the order of its terms, so a mean would otherwise depend on the order of the file's rows.
    order = canonical_order([analysis_set.arm, *columns.values()])
    ordered = {name: in_order(values, order) for name, values in columns.items()}
    return DescribedSubjects(in_order(analysis_set.arm, order), ordered), analysis_set.account


def _values(column: Column, given: Characteristic, letter_case: str | None) -> Factor | Floats:
    """Text among numbers always stops: leaving its subject out would change N for every other column."""
    if is_categorical(column, given):
        factor = read_factor(column, "columns", letter_case)
        if not given.type and factor.levels and looks_like_date(pl.Series(factor.levels)).all():
            raise InputError(
                f"{column.place}: holds dates, which have no summary: {column.examples(factor.codes >= 0)}. "
                "Remove it from `columns`, or give it `type: categorical` to count each date."
            )
        return factor
    numbers = read_numbers(column)
    if (unreadable := numbers.unreadable | np.isinf(numbers.values)).any():
        raise InputError(
            f"{column.place}: holds text among its numbers: {column.examples(unreadable)}. Correct it, list it under "
            f"`missing`, or write `{{column: {column.name}, type: categorical}}`."
        )
    return numbers.values


def describe_table(name: str, described: Characteristics, subjects: DescribedSubjects, account: Account) -> list[str]:
    """The same for a table of characteristics."""
    lines = row_lines(described, account)
    if described.group:
        counts = subjects.arm.counts().items()
        lines += [f"Arm {arm}: {counted_as(count, 'subject')}" for arm, count in counts]
    lines += [f"Column {column}: {column_line(values)}" for column, values in subjects.columns.items()]
    return headed(name, account, lines)
