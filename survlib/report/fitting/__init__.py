"""Fit a table to the page: footnote marks, spanning headers, decimal alignment, column widths, and parts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from survlib.report import fonts
from survlib.report.language import current
from survlib.report.model import Block, Cell, Table

MOST_ROWS = 200  # a longer table goes to tables/ alone, unless the plan numbers it
SHORT = 20  # rows: such a table is never parted by the end of a page
CAPTION_SIZE, NOTE_SIZE = 10.0, 9.0
_HEADINGS = 64.0  # points kept for the titles of the sections that a table may open
ITEM_INDENT = 1.0
_MARKS = "†‡§¶#"


@dataclass(frozen=True)
class Density:
    """The style sheet has a class of this name. `padding` is in ems, beside a cell; the rest is in points."""

    name: str
    size: float
    padding: float
    line: float
    between_rows: float


# In order of choice.
DENSITIES = (
    Density("open", 10.0, 0.5, 12.0, 2.6),
    Density("close", 10.0, 0.3, 12.0, 2.6),
    Density("tight", 9.0, 0.25, 10.8, 2.6),
    Density("dense", 9.0, 0.25, 10.2, 1.0),
)


@dataclass(frozen=True)
class Header:
    text: str
    columns: int
    rows: int
    words: bool
    spanning: bool


@dataclass(frozen=True)
class Laid:
    """`shift` is room in ems to the left of a centred cell, or if negative to its right, to align its decimal mark."""

    text: str
    marks: str = ""
    shift: float = 0.0


@dataclass(frozen=True)
class Part:
    """Columns that fit the page side by side. `widths` are in points, as are the `least` that their words need."""

    header: list[list[Header]]
    rows: Sequence[tuple[str, list[Laid]]]
    widths: list[float]
    least: list[float]
    words: list[bool]

    @property
    def groups(self) -> list[Sequence[tuple[str, list[Laid]]]]:
        """The rows, cut before each heading."""
        starts = sorted({0, *(index for index, (kind, _) in enumerate(self.rows) if kind == "heading")})
        return [self.rows[start:end] for start, end in pairwise([*starts, len(self.rows)])]


@dataclass(frozen=True)
class Layout:
    """Each part of a `whole` table stays on one page, with its caption and notes."""

    parts: list[Part]
    notes: list[str]
    density: Density
    whole: bool = False


def is_printed(block: Block) -> bool:
    """What is not printed has no caption or number in the document, and is only a file."""
    return not isinstance(block, Table) or bool(block.number) or len(block.rows) <= MOST_ROWS


def marked(table: Table) -> tuple[list[list[Laid]], list[str]]:
    """The cells with their footnote marks, and all the notes."""
    marks: dict[str, str] = {}
    grid = []
    for row in table.rows:
        cells = [cell if isinstance(cell, Cell) else Cell(cell) for cell in row.cells]
        for note in (note for cell in cells for note in cell.notes):
            marks.setdefault(note, _MARKS[len(marks) % len(_MARKS)] * (len(marks) // len(_MARKS) + 1))
        laid = [Laid(cell.text, "".join(marks[note] for note in cell.notes)) for cell in cells]
        grid.append(laid + [Laid("")] * (len(table.columns) - len(laid)))
    return grid, [*(f"{mark}\u00a0{note}" for note, mark in marks.items()), *table.notes]


def _align(cells: list[Laid]) -> tuple[list[Laid], float]:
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
        Laid(cell.text, cell.marks, round((left - side[0]) - (right - side[1]), 2)) if side else cell
        for cell, side in zip(cells, sides, strict=True)
    ]
    return shifted, max([left + right, *(fonts.width(cell.text + cell.marks) for cell in cells)])


def holds_words(table: Table, position: int) -> bool:
    """Such a column is set to the left, and wraps."""
    return table.align == "left" or not table.stub <= position < len(table.columns) - table.prose


def _column_widths(table: Table, grid: list[list[Laid]]) -> list[tuple[float, float]]:
    """Align the grid in place, and give each column's least and natural width, in ems."""
    body = [index for index, row in enumerate(table.rows) if row.kind != "heading"]
    widths = []
    for position, headers in enumerate(table.columns):
        cells = [grid[index][position] for index in body]
        natural = least = max((fonts.width(cell.text + cell.marks) for cell in cells), default=0.0)
        if holds_words(table, position):
            indent = ITEM_INDENT * (position == 0 and any(row.kind == "item" for row in table.rows))
            word = max((fonts.longest_word(cell.text + cell.marks) for cell in cells), default=0.0)
            natural, least = (
                natural + indent,
                max(word, min(natural, 6.5 if table.stub > 1 else 9 if table.prose else 12)) + indent,
            )
        elif table.align == "decimal":
            cells, least = _align(cells)
            natural = least
            for index, cell in zip(body, cells, strict=True):
                grid[index][position] = cell
        least, natural = (
            max(least, fonts.longest_word(headers[-1], True)),
            max(natural, min(14, fonts.width(headers[-1], True))),
        )
        for depth, header in enumerate(headers[:-1], 1):
            shared = sum(other[:depth] == headers[:depth] for other in table.columns)
            least = max(least, fonts.longest_word(header, True) / shared)
            natural = max(natural, min(20, fonts.width(header, True)) / shared)
        widths.append((least + 0.1, max(least, natural) + 0.2))
    return widths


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
        for position in positions:
            path = table.columns[position]
            # Only a header with others beneath it spans columns; the last of a column runs down to the body.
            spanning = len(path) > level + 1
            if spanning and path[: level + 1] == previous:
                row[-1] = replace(row[-1], columns=row[-1].columns + 1)
            elif len(path) > level:
                rows_down = 1 if spanning else depth - level
                row.append(Header(path[level], 1, rows_down, holds_words(table, position), spanning))
            previous = path[: level + 1] if spanning else None
        rows.append(row)
    return rows


def stretched(widths: list[tuple[float, float]], room: float) -> list[float]:
    """Natural widths where they fit, spread over the page if they take most of it; else as near as they can be."""
    least, natural = (sum(column) for column in zip(*widths, strict=True))
    if natural <= room:
        extra = (room - natural) / len(widths)
        return [wide + (extra if natural > 0.5 * room else min(extra, 2.5)) for _, wide in widths]
    if least >= room:
        return [narrow * room / least for narrow, _ in widths]
    return [narrow + (wide - narrow) * (room - least) / (natural - least) for narrow, wide in widths]


def _parts(table: Table, grid: list[list[Laid]], bare: list[tuple[float, float]], density: Density) -> list[Part]:
    widths = [(least + 2 * density.padding, wide + 2 * density.padding) for least, wide in bare]
    room = fonts.TEXT_WIDTH / density.size
    parts = []
    for data in _split(table, [least for least, _ in widths], room):
        positions = [*range(table.stub), *data]
        rows = [(row.kind, [cells[p] for p in positions]) for row, cells in zip(table.rows, grid, strict=True)]
        points = [round(density.size * ems, 1) for ems in stretched([widths[p] for p in positions], room)]
        least = [density.size * bare[p][0] for p in positions]
        parts.append(Part(_header(table, positions), rows, points, least, [holds_words(table, p) for p in positions]))
    return parts


def _height(table: Table, part: Part, notes: list[str], density: Density) -> float:
    """In points, with the caption and the notes."""

    def lines(text: str, points: float, size: float = density.size, bold: bool = False) -> int:
        return len(fonts.wrapped(text, points / size, bold))

    inner = [width - 2 * density.padding * density.size for width in part.widths]
    narrowest = min(inner[table.stub :] or inner)
    height = 0.0
    for headers in part.header:
        height += 6 + density.line * max(lines(each.text, narrowest * each.columns, bold=True) for each in headers)
    for kind, cells in part.rows:
        if kind == "heading":
            height += 3 + density.line * lines(cells[0].text, sum(inner), bold=True)
        else:
            room = [inner[0] - ITEM_INDENT * density.size * (kind == "item"), *inner[1:]]
            height += density.line * max(lines(cell.text, points) for cell, points in zip(cells, room, strict=True))
        height += density.between_rows
    captions = filter(None, (f"{table.label} {table.caption}", table.subtitle))
    height += 16 + sum(1.3 * CAPTION_SIZE * lines(text, fonts.TEXT_WIDTH, CAPTION_SIZE, True) for text in captions)
    return height + sum(2 + 1.25 * NOTE_SIZE * lines(note, fonts.TEXT_WIDTH, NOTE_SIZE) for note in notes)


def lay_out(table: Table) -> Layout:
    """In the most open type at which the table fits the page's width, and its height if it is read as one piece."""
    grid, notes = marked(table)
    bare = _column_widths(table, grid)

    def least_width(density: Density) -> float:
        return density.size * sum(least + 2 * density.padding for least, _ in bare)

    densities = [density for density in DENSITIES if least_width(density) <= fonts.TEXT_WIDTH] or DENSITIES[-2:]
    if len(table.rows) <= SHORT or table.number or table.name.endswith("time_to_event"):
        for density in densities:
            parts = _parts(table, grid, bare, density)
            if all(_height(table, part, notes, density) <= fonts.TEXT_HEIGHT - _HEADINGS for part in parts):
                return Layout(parts, notes, density, whole=True)
    return Layout(_parts(table, grid, bare, densities[0]), notes, densities[0])
