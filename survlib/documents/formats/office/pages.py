"""Where a word processor's pages begin, so that the contents have their numbers before it has laid anything out.

Each page is filled by a generous estimate of its height, and the next is told to start a new page. The numbers then
hold in any word processor that has Times New Roman or a font of the same widths.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from survlib.documents.formats.office import content
from survlib.documents.formats.office.elements import (
    GAP,
    HEADER_DEPTH,
    STYLES,
    Element,
    Field,
    Grid,
    GridRow,
    Picture,
    Run,
    Text,
)
from survlib.tables import fonts
from survlib.tables.model import Document

_LEADING = 1.15  # of Times New Roman, single-spaced
_WIDER = 1.02  # allows for the differences between our Times and the reader's
_RULE, _BENEATH_A_PICTURE = 0.5, 9.0
_SPARE = 12.0  # for a line that we did not foresee

Place = tuple[int, int]  # the position of an element, and of a row within it


@dataclass
class _Slice:
    """A paragraph, a picture or a table's row. `repeated` is the height of the header above it on a new page."""

    place: Place
    height: float
    keep: bool = False
    new_page: bool = False
    repeated: float = 0.0


@dataclass
class Pages:
    """The elements with their page breaks, how many pages they fill, and on which each bookmark stands."""

    elements: list[Element] = field(default_factory=list)
    count: int = 1
    bookmarks: dict[str, int] = field(default_factory=dict)


def _text_height(runs: list[Run], width: float, size: float, bold: bool = False) -> float:
    """The whole is measured as bold if most of it is."""
    text = "".join(run.text for run in runs).replace("\t", " 000")
    bold = bold or 2 * sum(len(run.text) for run in runs if run.bold) > len(text)
    lines = sum(len(fonts.wrapped(line, width / size / _WIDER, bold)) for line in text.split("\n"))
    return _LEADING * size * lines


def _row_height(row: GridRow, grid: Grid) -> float:
    """Numbers have the room that they need, so only words and headers wrap."""
    size, padding = grid.density.size, 2 * grid.density.padding * grid.density.size
    wrapping = (cell for cell in row.cells if cell.left or row.header)
    heights = [_text_height(cell.runs, cell.width - padding - abs(cell.indent), size) for cell in wrapping]
    ruled = any(cell.rule for cell in row.cells)
    return max(heights, default=_LEADING * size) + grid.density.between_rows + _RULE * ruled


def _slices(position: int, element: Element) -> Iterator[_Slice]:
    if isinstance(element, Picture):
        yield _Slice((position, 0), element.height + _BENEATH_A_PICTURE, element.keep)
    elif isinstance(element, Text):
        style, runs = STYLES[element.style], [run for run in element.runs if isinstance(run, Run)]
        height = style.before + _text_height(runs, fonts.TEXT_WIDTH - style.indent, style.size, style.bold)
        yield _Slice((position, 0), height + style.after, element.keep, element.new_page)
    else:
        header = 4 * _RULE  # the thick rules above and beneath the table
        for number, row in enumerate(element.rows):
            height = _row_height(row, element)
            yield _Slice((position, number), height + header * (number == 0), row.keep, repeated=header * (number > 0))
            header += height * row.header


def _kept_together(elements: list[Element], room: float) -> Iterator[list[_Slice]]:
    """The runs of slices that share a page. The gap after an output never starts one."""
    slices: list[_Slice] = []
    for position, element in enumerate(elements):
        if element == GAP:
            slices[-1].height += next(_slices(position, element)).height
            slices[-1].keep = False
        else:
            slices += _slices(position, element)
    run: list[_Slice] = []
    for each, following in zip(slices, [*slices[1:], None], strict=True):
        run.append(each)
        if not each.keep or following is None or following.new_page:
            too_tall = sum(member.height for member in run) > room
            yield from ([member] for member in run) if too_tall else [run]
            run = []


def _page_starts(elements: list[Element], room: float) -> list[Place]:
    starts, filled = [], 0.0
    for run in _kept_together(elements, room):
        height = sum(each.height for each in run)
        if filled and (run[0].new_page or filled + height > room):
            starts.append(run[0].place)
            filled = run[0].repeated
        filled += height
    return starts


def _with_breaks(element: Element, rows: list[int]) -> Iterator[Element]:
    """Only a paragraph can start a page, so an empty one goes before a picture or a table that does."""
    if isinstance(element, Text):
        yield replace(element, new_page=bool(rows))
        return
    if 0 in rows:
        yield replace(GAP, style="Page start", keep=True, new_page=True)
    if isinstance(element, Grid):
        broken = [replace(row, new_page=number > 0 and number in rows) for number, row in enumerate(element.rows)]
        element = replace(element, rows=broken)
    yield element


def _with_number(element: Element, bookmarks: dict[str, int]) -> Element:
    """A line of the contents, with the page that it leads to."""
    if not isinstance(element, Text) or not element.link:
        return element
    page = Field(f"PAGEREF {element.link} \\h", str(bookmarks[element.link]))
    return replace(element, runs=[*element.runs, page])


def _room(document: Document) -> float:
    """A header or a footer that outgrows its margin takes from the text."""
    running = (content.header(document), content.footer(document, pages=1))
    heights = (next(_slices(0, text)).height for text in running)
    return fonts.TEXT_HEIGHT - _SPARE - sum(max(0.0, height - HEADER_DEPTH) for height in heights)


def paginate(elements: list[Element], document: Document) -> Pages:
    by_element = groupby(_page_starts(elements, _room(document)), lambda place: place[0])
    starts = {position: [row for _, row in places] for position, places in by_element}
    pages = Pages()
    for position, element in enumerate(elements):
        rows = starts.get(position, [])
        pages.count += len(rows)
        pages.elements += _with_breaks(element, rows)
        if isinstance(element, Text) and element.bookmark:
            pages.bookmarks[element.bookmark] = pages.count
    pages.elements = [_with_number(element, pages.bookmarks) for element in pages.elements]
    return pages
