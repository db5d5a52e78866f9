"""Fit a table to the page, for every format."""

from survlib.documents.fitting.columns import column_widths, side_by_side
from survlib.documents.fitting.footnotes import marked, run_together
from survlib.documents.fitting.parts import (
    CAPTION_SIZE,
    DENSITIES,
    ITEM_INDENT,
    NOTE_SIZE,
    Density,
    FittedCell,
    FittedTable,
    Part,
)
from survlib.tables import fonts
from survlib.tables.model import Block, Table

MOST_ROWS = 200  # a longer table goes to tables/ alone, unless the plan numbers it
SHORT = 20  # rows: such a table is never parted by the end of a page
_HEADINGS = 64.0  # points kept for the titles of the sections that a table may open
_AROUND_A_HEADER, _ABOVE_A_HEADING, _OUTER_RULES = 5.5, 3.5, 2.0  # points, as in the style sheet


def is_printed(block: Block) -> bool:
    """What is not printed has no caption or number in the document, and is only a file."""
    return not isinstance(block, Table) or bool(block.number) or len(block.rows) <= MOST_ROWS


def _lines(text: str, width: float, size: float, bold: bool = False) -> int:
    return len(fonts.wrapped(text, width / size, bold))


def _header_height(part: Part, density: Density) -> float:
    """A header that runs down through several rows needs only the room that they do not already give it."""
    feet = [0.0] * (len(part.header) + 1)
    for level, headers in enumerate(part.header):
        for header in headers:
            width = sum(part.widths[header.start : header.start + header.columns]) - 2 * density.padding * density.size
            height = density.line * _lines(header.text, width, density.size, bold=True) + _AROUND_A_HEADER
            feet[level + header.rows] = max(feet[level + header.rows], feet[level] + height)
    return feet[-1]


def _row_height(kind: str, cells: list[FittedCell], part: Part, density: Density) -> float:
    """Only words wrap."""
    size, padding = density.size, 2 * density.padding * density.size
    if kind == "heading":
        lines = _lines(cells[0].text, sum(part.widths) - padding, size, bold=True)
        return _ABOVE_A_HEADING + density.line * lines + density.between_rows / 2
    widths = [width - padding for width in part.widths]
    widths[0] -= size * ITEM_INDENT * (kind == "item")
    wrapping = (column for column, holds_words in enumerate(part.words) if holds_words)
    lines = max((_lines(cells[at].text + cells[at].marks, widths[at], size) for at in wrapping), default=1)
    return density.line * lines + density.between_rows


def _height(table: Table, part: Part, notes: list[str], density: Density) -> float:
    """In points, with the caption and the notes."""
    captions = filter(None, (f"{table.label} {table.caption}", table.subtitle))
    above = 16 + sum(1.3 * CAPTION_SIZE * _lines(text, fonts.TEXT_WIDTH, CAPTION_SIZE, True) for text in captions)
    body = sum(_row_height(kind, cells, part, density) for kind, cells in part.rows)
    beneath = sum(2 + 1.25 * NOTE_SIZE * _lines(note, fonts.TEXT_WIDTH, NOTE_SIZE) for note in notes)
    return above + _header_height(part, density) + body + _OUTER_RULES + beneath


def lay_out(table: Table) -> FittedTable:
    """In the most open type at which the table fits the page's width, and its height if it is read as one piece."""
    grid, notes = marked(table)
    needs, notes = column_widths(table, grid), run_together(notes)

    def fits(widths: list[float], density: Density) -> bool:
        return density.size * sum(width + 2 * density.padding for width in widths) <= fonts.TEXT_WIDTH

    least, unwrapped = [column.least for column in needs], [column.body for column in needs]
    densities = [density for density in DENSITIES if fits(least, density)] or list(DENSITIES[-2:])
    if fits(unwrapped, DENSITIES[1]):  # closer columns read better than wrapped cells
        densities = [density for density in DENSITIES if fits(unwrapped, density)]
    if len(table.rows) <= SHORT or table.number or table.name.endswith("time_to_event"):
        for density in densities:
            parts = side_by_side(table, grid, needs, density)
            if all(_height(table, part, notes, density) <= fonts.TEXT_HEIGHT - _HEADINGS for part in parts):
                return FittedTable(parts, notes, density, whole=True)
    return FittedTable(side_by_side(table, grid, needs, densities[0]), notes, densities[0])
