"""A table's columns: their decimal alignment, their widths, and the parts that fit the page side by side."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from survlib.documents.fitting.parts import ITEM_INDENT, Density, FittedCell, Header, Part
from survlib.tables import fonts
from survlib.tables.model import Table
from survlib.wording.language import current

_SLACK = 0.1  # ems, for a browser's rounding
_WIDEST_HEADER, _WIDEST_SPAN = 14, 20  # ems: a longer one wraps even if there is room


class ColumnWidths(NamedTuple):
    """A column's widths, in the order in which room is given."""

    least: float  # no word breaks
    body: float  # no cell wraps
    natural: float  # nor does the header


def _align(cells: list[FittedCell]) -> tuple[list[FittedCell], float]:
    """The column with its shifts, and its width."""
    language = current()
    integer_part = re.compile(rf"[(\[<-]*\d+(?:{re.escape(language.thousands_mark)}\d{{3}})*")
    sides = []
    for cell in cells:
        whole = fonts.width(cell.text + cell.marks)
        match = integer_part.match(cell.text)
        sides.append((before := fonts.width(match[0]), whole - before) if match else None)
    left, right = (max((side[end] for side in sides if side), default=0.0) for end in (0, 1))
    shifted = [
        replace(cell, shift=round((left - side[0]) - (right - side[1]), 2)) if side else cell
        for cell, side in zip(cells, sides, strict=True)
    ]
    return shifted, max([left + right, *(fonts.width(cell.text + cell.marks) for cell in cells)])


def _holds_words(table: Table, position: int) -> bool:
    """Such a column is set to the left, and wraps."""
    return table.align == "left" or not table.stub <= position < len(table.columns) - table.prose


def _of_words(table: Table, position: int, cells: list[FittedCell]) -> tuple[float, float]:
    """The least width of a column of words, and that at which none of its cells wraps."""
    texts = [cell.text + cell.marks for cell in cells]
    whole, word = (max(map(measure, texts), default=0.0) for measure in (fonts.width, fonts.longest_word))
    readable = 6.5 if table.stub > 1 else 9 if table.prose else 12
    indent = ITEM_INDENT * (position == 0 and any(row.kind == "item" for row in table.rows))
    return max(word, min(whole, readable)) + indent, whole + indent


def _under_headers(table: Table, position: int, least: float, body: float) -> ColumnWidths:
    headers = table.columns[position]
    least = max(least, fonts.longest_word(headers[-1], True))
    natural = min(_WIDEST_HEADER, fonts.width(headers[-1], True))
    for depth, header in enumerate(headers[:-1], 1):
        shared = sum(other[:depth] == headers[:depth] for other in table.columns)
        least = max(least, fonts.longest_word(header, True) / shared)
        natural = max(natural, min(_WIDEST_SPAN, fonts.width(header, True)) / shared)
    return ColumnWidths(least + _SLACK, max(least, body) + _SLACK, max(least, body, natural) + _SLACK)


def column_widths(table: Table, grid: list[list[FittedCell]]) -> list[ColumnWidths]:
    """In ems, without padding. The grid's numbers are aligned in place."""
    rows = [cells for cells, row in zip(grid, table.rows, strict=True) if row.kind != "heading"]
    needs = []
    for position in range(len(table.columns)):
        cells = [row[position] for row in rows]
        least = body = max((fonts.width(cell.text + cell.marks) for cell in cells), default=0.0)
        if _holds_words(table, position):
            least, body = _of_words(table, position, cells)
        elif table.align == "decimal":
            cells, least = _align(cells)
            body = least
            for row, cell in zip(rows, cells, strict=True):
                row[position] = cell
        needs.append(_under_headers(table, position, least, body))
    return needs


def _split(table: Table, least: list[float], room: float) -> list[list[int]]:
    """Groups of columns that fit beside the stub, cut between the widest spanning headers that allow it."""
    room -= sum(least[: table.stub])

    def blocks(positions: list[int], depth: int) -> list[list[int]]:
        if sum(least[position] for position in positions) <= room or len(positions) < 2:
            return [positions]
        if depth > max(len(column) for column in table.columns):
            return [[position] for position in positions]
        runs = groupby(positions, lambda position: table.columns[position][:depth])
        return [block for _, run in runs for block in blocks(list(run), depth + 1)]

    def packed(limit: float) -> list[list[int]]:
        parts: list[list[int]] = [[]]
        for block in blocks(list(range(table.stub, len(least))), 1):
            if parts[-1] and sum(least[position] for position in parts[-1] + block) > limit:
                parts.append([])
            parts[-1] += block
        return parts

    fewest = len(packed(room))
    return next(parts for share in range(10, 21) if len(parts := packed(room * share / 20)) == fewest)


def _header(table: Table, positions: list[int]) -> list[list[Header]]:
    depth = max(len(table.columns[position]) for position in positions)
    rows = []
    for level in range(depth):
        row: list[Header] = []
        previous = None
        for start, position in enumerate(positions):
            path = table.columns[position]
            # Only a header with others beneath it spans columns; the last of a column runs down to the body.
            spanning = len(path) > level + 1
            if spanning and path[: level + 1] == previous:
                row[-1] = replace(row[-1], columns=row[-1].columns + 1)
            elif len(path) > level:
                rows_down = 1 if spanning else depth - level
                row.append(Header(path[level], start, 1, rows_down, _holds_words(table, position), spanning))
            previous = path[: level + 1] if spanning else None
        rows.append(row)
    return rows


def stretched(columns: Sequence[Sequence[float]], room: float) -> list[float]:
    """Each column has its widths from the least to the natural. All get one of these before any gets the next.

    A table that takes most of the page is spread over it.
    """
    steps = list(zip(*columns, strict=True))
    if sum(steps[0]) >= room:
        return [width * room / sum(steps[0]) for width in steps[0]]
    for narrower, wider in pairwise(steps):
        if sum(wider) > room:
            share = (room - sum(narrower)) / (sum(wider) - sum(narrower))
            return [narrow + share * (wide - narrow) for narrow, wide in zip(narrower, wider, strict=True)]
    natural = steps[-1]
    extra = (room - sum(natural)) / len(natural)
    return [width + (extra if sum(natural) > 0.5 * room else min(extra, 2.5)) for width in natural]


def side_by_side(table: Table, grid: list[list[FittedCell]], needs: list[ColumnWidths], density: Density) -> list[Part]:
    padded = [[width + 2 * density.padding for width in column] for column in needs]
    room = fonts.TEXT_WIDTH / density.size
    parts = []
    for data in _split(table, [column[0] for column in padded], room):
        positions = [*range(table.stub), *data]
        rows = [(row.kind, [cells[p] for p in positions]) for row, cells in zip(table.rows, grid, strict=True)]
        points = [round(density.size * ems, 1) for ems in stretched([padded[p] for p in positions], room)]
        least = [density.size * needs[p].least for p in positions]
        parts.append(Part(_header(table, positions), rows, points, least, [_holds_words(table, p) for p in positions]))
    return parts
