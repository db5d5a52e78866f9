"""A table that is laid out, as rows of cells."""

from dataclasses import replace

from survlib.documents.fitting.columns import stretched
from survlib.documents.fitting.parts import ITEM_INDENT, FittedCell, FittedTable, Part
from survlib.documents.formats.office.elements import Grid, GridCell, GridRow, runs
from survlib.tables.fonts import TEXT_WIDTH

_PADDING = 0.2  # ems
_WIDER_FONT = 1.33  # DejaVu Serif, which stands in for Times where that is missing, over Times


def _with_room_to_spare(part: Part, size: float) -> Part:
    """The reader's machine chooses the font, and a number must not break in a wider one if the page has room."""
    padding = 2 * _PADDING * size
    factor = min(_WIDER_FONT, (TEXT_WIDTH - padding * len(part.least)) / sum(part.least))
    needs = [factor * least + padding for least in part.least]
    widths = [(need, max(need, width)) for need, width in zip(needs, part.widths, strict=True)]
    return replace(part, widths=stretched(widths, TEXT_WIDTH))


def _header_rows(part: Part) -> list[GridRow]:
    rows, running_down = [], set[int]()
    for headers in part.header:
        cells, remaining, column = [], iter(headers), 0
        while column < len(part.widths):
            if column in running_down:
                cells.append(GridCell([], part.widths[column], left=True, merge="continue", rule="bottom"))
            else:
                header = next(remaining)
                running_down |= {column} if header.rows > 1 else set()
                cell = GridCell(
                    runs(header.text, bold=True),
                    width=sum(part.widths[column : column + header.columns]),
                    left=header.stub,
                    span=header.columns,
                    merge="restart" if header.rows > 1 else None,
                    rule="bottom",
                )
                cells.append(cell)
            column += cells[-1].span
        rows.append(GridRow(cells, header=True, keep=True))
    return rows


def _cells(part: Part, size: float, kind: str, fitted: list[FittedCell]) -> list[GridCell]:
    if kind == "heading":
        return [GridCell(runs(fitted[0].text, bold=True), sum(part.widths), left=True, span=len(fitted))]
    return [
        GridCell(
            runs(cell.text + cell.marks),
            width,
            left=part.words[column],
            indent=size * (ITEM_INDENT if kind == "item" and not column else cell.shift),
            rule="top" if kind == "total" else None,
        )
        for column, (cell, width) in enumerate(zip(fitted, part.widths, strict=True))
    ]


def grid(layout: FittedTable, part: Part) -> Grid:
    part = _with_room_to_spare(part, layout.density.size)
    rows = _header_rows(part)
    for number, (kind, cells) in enumerate(part.rows, 1):
        keep = layout.whole or kind == "heading" or number == len(part.rows)
        rows.append(GridRow(_cells(part, layout.density.size, kind, cells), keep=keep))
    return Grid(rows, part.widths, replace(layout.density, padding=_PADDING))
