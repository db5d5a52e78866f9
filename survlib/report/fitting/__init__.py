"""Fit a table to the page, for every format."""

from survlib.report import fonts
from survlib.report.fitting.bands import Setter
from survlib.report.fitting.columns import column_needs, side_by_side
from survlib.report.fitting.notes import marked, run_together
from survlib.report.fitting.parts import CAPTION_SIZE, DENSITIES, NOTE_SIZE, Density, Layout, Part
from survlib.report.model import Block, Table

MOST_ROWS = 200  # a longer table goes to tables/ alone, unless the plan numbers it
SHORT = 20  # rows: such a table is never parted by the end of a page
_HEADINGS = 64.0  # points kept for the titles of the sections that a table may open


def is_printed(block: Block) -> bool:
    """What is not printed has no caption or number in the document, and is only a file."""
    return not isinstance(block, Table) or bool(block.number) or len(block.rows) <= MOST_ROWS


def _height(table: Table, part: Part, notes: list[str], density: Density) -> float:
    """In points, with the caption and the notes."""

    def lines(text: str, size: float, bold: bool = False) -> int:
        return len(fonts.wrapped(text, fonts.TEXT_WIDTH / size, bold))

    setter, captions = Setter(part, density), filter(None, (f"{table.label} {table.caption}", table.subtitle))
    above = 16 + sum(1.3 * CAPTION_SIZE * lines(text, CAPTION_SIZE, True) for text in captions)
    beneath = sum(2 + 1.25 * NOTE_SIZE * lines(note, NOTE_SIZE) for note in notes)
    return above + sum(band.height for band in (setter.header(), *setter.rows())) + beneath


def lay_out(table: Table) -> Layout:
    """In the most open type at which the table fits the page's width, and its height if it is read as one piece."""
    grid, notes = marked(table)
    needs, notes = column_needs(table, grid), run_together(notes)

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
                return Layout(parts, notes, density, whole=True)
    return Layout(side_by_side(table, grid, needs, densities[0]), notes, densities[0])
