"""Find the row of column names under any title rows, and the other rows that are not subjects."""

import re
from collections.abc import Sequence

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats.grid import Mask, Table, Wanted, bare, fold, mask

Row = Sequence[str | None]
_SUMMARY = re.compile(r"(grand )?totals?|total general|sum|mean|average|median|somme|moyenne|celkem|soucet|prumer")


def names_found(row: Row, wanted: Wanted) -> int:
    return len({fold(name) for name in wanted.columns} & {fold(cell) for cell in row if cell})


def filled(row: Row) -> int:
    return sum(1 for cell in row if cell and not cell.isspace())


def find_header(rows: Sequence[Row], wanted: Wanted) -> int:
    """The first row that holds most of the wanted names; failing that, the first that is about as wide as the data."""
    found = [names_found(row, wanted) if filled(row) > 1 else 0 for row in rows]
    if max(found, default=0):
        return found.index(max(found))
    widths = [filled(row) for row in rows]
    usual = np.median([width for width in widths if width] or [0])
    wide = [position for position, width in enumerate(widths) if width >= max(2, 0.8 * usual)]
    # A title such as "Exported, today" can be as wide as a narrow table, but words follow it, not numbers.
    for position in wide:
        following = next((row for row in rows[position + 1 :] if filled(row)), ())
        if not wordy(following) or filled(following) <= widths[position]:
            return position - _lacks_some_names(rows, position)
    return next((position for position, width in enumerate(widths) if width), 0)


def _lacks_some_names(rows: Sequence[Row], position: int) -> bool:
    """Whether this row is the first subject, under a header that has no name for a column such as R's row names."""
    if not 0 < position < len(rows) - 1:
        return False
    above, row, below = rows[position - 1 : position + 2]
    alike = all(
        wordy([cell]) == wordy([under]) or not (cell and under) for cell, under in zip(row, below, strict=False)
    )
    return wordy(above) and filled(above) >= max(2, filled(row) / 2) and not wordy(row) and alike


def are_comments(marked: Sequence[Row], following: Row, wanted: Wanted) -> bool:
    """Whether the rows that start with # are comments; else the names are among them, as in `#,arm,time`."""
    among = max((names_found(row, wanted) for row in marked), default=0)
    under = names_found(following, wanted)
    return under >= among if under or among else wordy(following)


def data_above(rows: Sequence[Row], header: int, wanted: Wanted) -> int | None:
    """A row above the header that has figures in the wanted columns just where a row below has them."""
    used = [position for position, name in enumerate(rows[header]) if names_found([name], wanted)]

    def figures(row: Row) -> tuple[bool, ...]:
        return tuple(position < len(row) and not wordy([row[position]]) for position in used)

    below = {figures(row) for row in rows[header + 1 :]}
    like_data = (any(figures(row)) and figures(row) in below and filled(row) > 1 for row in rows[:header])
    return next((position for position, found in enumerate(like_data) if found), None)


def misplaced_header(place: str, header: str) -> InputError:
    return InputError(
        f"{place}: looks like data, but stands above the column names on {header}, as after a sort that took them "
        "in. Move the names to the top; or remove this row, if it is a title."
    )


def wordy(row: Row) -> bool:
    return not any(re.match(r"\s*[-+]?\d", cell) for cell in row if cell)


def empty_rows(frame: pl.DataFrame) -> Mask:
    """The rows whose every cell is empty or blank. The first column clears nearly all, so the others cost little."""
    first = frame.to_series()
    empty = ~mask((first >= "!") & (first < "\x7f"))  # a visible ASCII character starts the cell
    for column in frame.iter_columns():
        if not empty.any():
            break
        empty[empty] = ~mask(column.filter(empty).str.strip_chars_start() != "")
    return empty


def refuse_total_row(table: Table, name: str) -> None:
    """Under a spreadsheet's table, a row of sums can pass for a subject."""
    for cells in table.columns:
        last = cells.values[-1]
        if isinstance(last, str) and _SUMMARY.fullmatch(bare(last).rstrip(" :")) and (cells.values == last).sum() == 1:
            raise InputError(
                f"{name}, {'row' if table.sheet else 'line'} {table.lines[-1]}: {last!r} in column {cells.name!r} "
                "looks like a summary of the rows above, not a subject. Remove the row."
            )
