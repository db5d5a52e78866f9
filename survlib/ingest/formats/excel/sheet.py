"""From the cells of one sheet to its table."""

from dataclasses import replace

import numpy as np
import polars as pl

from survlib.ingest.formats import limits
from survlib.ingest.formats.excel.sheet_marks import Marks, Place, cell_name
from survlib.ingest.formats.grid import SHOWN, Cells, Index, Table, Wanted, mask, number_text, tidy
from survlib.ingest.formats.header import (
    are_comments,
    data_above,
    empty_rows,
    filled,
    find_header,
    misplaced_header,
)
from survlib.ingest.formats.stored import duration_cells

# A sheet's columns by their position in it. Each has the fields `text`, `number` and `seconds` (of durations).
Grid = dict[int, pl.DataFrame]

_UNCALCULATED = "#FORMULA"


def sheet_table(grid: Grid, marks: Marks, kind: str, sheet: str, name: str, wanted: Wanted) -> Table:
    # calamine gives a failed formula as an empty cell, which as a right end would mean censored.
    grid = _with_text(grid, marks.errors)
    grid = _with_text(grid, dict.fromkeys(marks.uncalculated, _UNCALCULATED), only_empty=True)
    merged = {
        position: [(first, last) for first, last in marks.merged if first[1] <= position <= last[1]]
        for position in grid
    }
    sources = {position: _merged_sources(merged[position], position, cells.height) for position, cells in grid.items()}
    shown = pl.DataFrame({str(position): cells["text"][sources[position]] for position, cells in grid.items()})
    at = _header_row(shown, name, wanted)
    # Judged before merged cells are filled: a row that holds nothing of its own is no subject.
    empty = empty_rows(pl.DataFrame({str(position): cells["text"][at + 1 :] for position, cells in grid.items()}))
    rows = np.flatnonzero(~empty) + at + 1
    columns = []
    for position, cells in grid.items():
        if heading := tidy(shown[str(position)][at] or ""):
            taken = np.where(sources[position][rows] > at, sources[position][rows], rows)
            problem = _uncalculated_problem(marks, position, at) or _merged_problem(
                grid, merged[position], position, at
            )
            shared = _shared_range(cells, taken, rows, position)
            columns.append(replace(_cells(heading, cells[taken]), problem=problem, merged=shared))
    return Table(kind, tuple(columns), rows + 1, int(empty.sum()), at + 1, sheet)


def _with_text(grid: Grid, texts: dict[Place, str], *, only_empty: bool = False) -> Grid:
    by_column: dict[int, dict[int, str]] = {}
    for (row, column), text in texts.items():
        if column in grid and 0 <= row < grid[column].height:
            by_column.setdefault(column, {})[row] = text
    changed = {}
    for column, found in by_column.items():
        old = grid[column]["text"]
        new = old.clone().scatter(sorted(found), [found[row] for row in sorted(found)])
        changed[column] = grid[column].with_columns(old.replace("", None).fill_null(new) if only_empty else new)
    return grid | changed


def _header_row(text: pl.DataFrame, name: str, wanted: Wanted) -> int:
    head = text.head(limits.MOST_TITLE_ROWS + 2).rows()
    marked = next((at for at, row in enumerate(head) if filled(row) and not (row[0] or "").startswith("#")), 0)
    skipped = marked if marked and are_comments(head[:marked], head[marked], wanted) else 0
    at = find_header(head[skipped : limits.MOST_TITLE_ROWS + 1], wanted)
    if (above := data_above(head[skipped:], at, wanted)) is not None:
        raise misplaced_header(f"{name}, row {skipped + above + 1}", f"row {skipped + at + 1}")
    return skipped + at


def _merged_sources(merged: list[tuple[Place, Place]], column: int, height: int) -> Index:
    """For each row of a column, the row whose value it shows: a value merged downwards belongs to every row."""
    sources = np.arange(height)
    for (top, left), (bottom, _) in merged:
        if left == column and top >= 0:
            sources[top : bottom + 1] = top
    return sources


def _shared_range(cells: pl.DataFrame, sources: Index, rows: Index, column: int) -> str | None:
    """The first merged range that gives its value to more than one of these rows."""
    borrowed = np.flatnonzero((sources != rows) & mask(cells["text"][sources] != ""))
    if not borrowed.size:
        return None
    top = int(sources[borrowed[0]])
    return f"{cell_name(top, column)}:{cell_name(int(rows[sources == top][-1]), column)}"


def _merged_problem(grid: Grid, merged: list[tuple[Place, Place]], column: int, header: int) -> str | None:
    """A value merged across columns cannot be given to one of them, unless it is a note on a row of its own."""
    for (top, left), (bottom, right) in merged:
        if left < column and left in grid and header < top < grid[left].height and grid[left]["text"][top]:
            beside = (cells["text"][top] for position, cells in grid.items() if position != left)
            if filled(list(beside)):
                return (
                    f"the cells {cell_name(top, left)}:{cell_name(bottom, right)} are merged across columns. "
                    "Unmerge them, and give each its own value."
                )
    return None


def _uncalculated_problem(marks: Marks, column: int, header: int) -> str | None:
    names = [cell_name(row, column) for row, place in sorted(marks.uncalculated) if place == column and row > header]
    if not names:
        return None
    shown = ", ".join(names[:SHOWN]) + (f" and {len(names) - SHOWN:,} more" if len(names) > SHOWN else "")
    return (
        f"holds formulas that nothing has calculated, in {shown}. Open the workbook in a spreadsheet program, "
        "recalculate all (Ctrl+Shift+F9 in LibreOffice) and save it; or write values in place of the formulas."
    )


def _cells(name: str, cells: pl.DataFrame) -> Cells:
    text, stored, seconds = cells["text"], cells["number"], cells["seconds"]
    if seconds.count() and not stored.count():
        days = duration_cells(seconds).values
        if days.null_count() == text.null_count():
            return Cells(name, days, duration=True)
        # Among durations, a number that was typed as text has no unit.
        typed = text.str.replace(r"^\s*([-+]?[0-9][0-9\s.,]*)$", "$1 (as text)")
        return Cells(name, number_text(days).fill_null(typed), days, duration=True)
    if stored.null_count() == text.null_count():
        return Cells(name, stored)
    if not stored.count():
        return Cells(name, text)
    return Cells(name, number_text(stored).fill_null(text), stored)
