"""Each table as a CSV file, and each figure as an SVG file. A numbered one takes its title and notes along."""

import re
from html import escape

from survlib.documents.fitting.footnotes import marked, run_together
from survlib.documents.fitting.parts import CAPTION_SIZE, NOTE_SIZE
from survlib.documents.formats.file_names import stems
from survlib.documents.formats.images import for_browsers, height_of
from survlib.documents.formats.outline import Output, caption_above, outputs, running_header
from survlib.spreadsheet import write_csv
from survlib.tables import fonts
from survlib.tables.model import Document, Figure, Table

_FAMILIES = "STIXGeneral, 'Times New Roman', 'Liberation Serif', 'DejaVu Sans', serif"
_MARGIN = 6.0  # points


def named_outputs(document: Document) -> dict[str, list[Output]]:
    """By their files' paths, less the ending."""
    groups = outputs(document.all_blocks())
    return dict(zip(stems([group[0] for group in groups], document.language), groups, strict=True))


def _origin(document: Document) -> str:
    """What the pages' headers and footers say, for a file that has neither."""
    return " · ".join(
        filter(None, (running_header(document), document.status, document.data_as_of, document.confidentiality))
    )


def _titled_rows(parts: list[Table], document: Document) -> list[list[str]]:
    """Each part has its own header and notes. The rows are all as long as the longest."""
    first = parts[0]
    rows = [[line] for line in (f"{first.label} {first.caption}", first.subtitle) if line]
    for part in parts:
        grid, notes = marked(part)
        rows += [[], part.as_text()[0], *([cell.text + cell.marks for cell in row] for row in grid)]
        rows += [[], *([note] for note in notes)] if notes else []
    rows += [[], [_origin(document)]]
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows]


class _Poster:
    """An SVG made from the top down, of lines of text and whole figures."""

    def __init__(self) -> None:
        self.top = _MARGIN
        self.elements: list[str] = []

    def write(self, text: str, size: float, bold: bool = False) -> None:
        for line in fonts.wrapped(fonts.without_controls(text), fonts.TEXT_WIDTH / size, bold) if text else ():
            self.top += 1.3 * size
            style = f"font-family: {_FAMILIES}; font-size: {size:g}px; font-weight: {'bold' if bold else 'normal'}"
            self.elements.append(f'<text x="{_MARGIN:g}" y="{self.top - 3:g}" style="{style}">{escape(line)}</text>')

    def place(self, figure: Figure) -> None:
        width, height = figure.image.width, height_of(figure.image)
        drawing = re.sub(r"(?s)^.*?<svg[^>]*>|</svg>\s*$", "", figure.image.svg.decode())
        frame = f'x="{_MARGIN:g}" y="{self.top + 4:g}" width="{width:g}" height="{height:g}"'
        self.elements.append(f'<svg {frame} viewBox="0 0 {width:g} {height:g}">{drawing}</svg>')
        self.top += height + 8

    def finish(self) -> bytes:
        width, height = fonts.TEXT_WIDTH + 2 * _MARGIN, self.top + _MARGIN
        opening = (
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'width="{width:g}pt" height="{height:g}pt" viewBox="0 0 {width:g} {height:g}">'
        )
        paper = '<rect width="100%" height="100%" fill="#fff"/>'
        return "\n".join(
            ['<?xml version="1.0" encoding="utf-8"?>', opening, paper, *self.elements, "</svg>\n"]
        ).encode()


def _titled_figure(sheets: list[Figure], document: Document) -> bytes:
    first, poster = sheets[0], _Poster()

    def caption() -> None:
        poster.write(f"{first.label} {first.caption}", CAPTION_SIZE, bold=True)
        poster.write(first.subtitle, CAPTION_SIZE)

    if caption_above(first):
        caption()
    for sheet in sheets:
        poster.place(sheet)
    if not caption_above(first):
        caption()
    notes = dict.fromkeys(note for sheet in sheets for note in sheet.notes)
    for note in (*run_together(list(notes)), _origin(document)):
        poster.write(note, NOTE_SIZE)
    return poster.finish()


def _bare_figures(stem: str, sheets: list[Figure]) -> dict[str, bytes]:
    """Without the title and the notes, which a journal sets itself. Each part of a long figure has its own file."""
    return {
        f"{stem}{f'-part-{part}' if part > 1 else ''}.{ending}": for_browsers(content) if ending == "svg" else content
        for part, sheet in enumerate(sheets, 1)
        for ending, content in sheet.image.files.items()
    }


def separate_files(document: Document) -> dict[str, bytes]:
    files = {}
    for stem, group in named_outputs(document).items():
        first = group[0]
        if isinstance(first, Table):
            parts = [part for part in group if isinstance(part, Table)]
            rows = _titled_rows(parts, document) if first.number else first.as_text()
            files[f"{stem}.csv"] = write_csv(rows, byte_order_mark=True)
        elif first.image.files:
            files |= _bare_figures(stem, [sheet for sheet in group if isinstance(sheet, Figure)])
        else:
            sheets = [sheet for sheet in group if isinstance(sheet, Figure)]
            svg = _titled_figure(sheets, document) if first.number else first.image.svg
            files[f"{stem}.svg"] = for_browsers(svg)
    return files
