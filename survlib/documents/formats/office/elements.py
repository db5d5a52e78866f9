"""The few things that a word processor's document is made of. Lengths are in points."""

from dataclasses import dataclass
from typing import Literal

from survlib.documents.fitting.parts import CAPTION_SIZE, NOTE_SIZE, Density
from survlib.tables import fonts
from survlib.tables.model import Symbol

FONT = "Times New Roman"
PAPER = {"a4": (595.3, 841.9), "letter": (612.0, 792.0)}
LEFT_MARGIN = 59.5
HEADER_DEPTH = 28.0  # from the top of the header, or the foot of the footer, to the text


@dataclass(frozen=True)
class Style:
    """`level` is its depth in the word processor's outline, from 0."""

    size: float
    before: float = 0
    after: float = 0
    bold: bool = False
    indent: float = 0
    level: int | None = None


# By the names that Word gives its own, so that pasted text takes the look of the document that receives it.
STYLES = {
    "Normal": Style(10.5, after=6),
    "Title": Style(16, before=6, after=10, bold=True),
    "Heading 1": Style(12, before=18, after=6, bold=True, level=0),
    "Heading 2": Style(11, before=12, after=4, bold=True, level=1),
    "Heading 3": Style(10.5, before=10, after=4, bold=True, level=2),
    "Caption": Style(CAPTION_SIZE, before=6, after=2),
    "Population": Style(CAPTION_SIZE, after=3),
    "Note": Style(NOTE_SIZE, before=2),
    "Reference": Style(NOTE_SIZE, after=2),
    "Contents 1": Style(10, before=3, bold=True),
    "Contents 2": Style(10, indent=14),
    "Signature line": Style(10.5, before=18),
    "Gap": Style(6),
    "Page start": Style(1),
    "Header": Style(9),
    "Footer": Style(9),
}


@dataclass(frozen=True)
class Run:
    text: str
    bold: bool = False
    subscript: bool = False


@dataclass(frozen=True)
class Field:
    """A number that the word processor works out, and what it shows until it has."""

    code: str
    result: str


@dataclass(frozen=True)
class Text:
    """A paragraph. `keep` holds it on the page of what follows; a tab in it leads to the right margin."""

    runs: list[Run | Field]
    style: str = "Normal"
    keep: bool = False
    new_page: bool = False
    bookmark: str = ""
    link: str = ""


@dataclass(frozen=True)
class Picture:
    content: bytes
    width: float
    height: float
    description: str
    keep: bool = False
    centred: bool = True


@dataclass(frozen=True)
class GridCell:
    """A table's cell. `indent` is on its left, or if negative on its right; `merge` joins it to the cell above."""

    runs: list[Run]
    width: float
    left: bool
    span: int = 1
    indent: float = 0
    merge: Literal["restart", "continue"] | None = None
    rule: Literal["top", "bottom"] | None = None


@dataclass(frozen=True)
class GridRow:
    """A table's row. A header is repeated on each page."""

    cells: list[GridCell]
    header: bool = False
    keep: bool = False
    new_page: bool = False


@dataclass(frozen=True)
class Grid:
    rows: list[GridRow]
    widths: list[float]
    density: Density


Element = Text | Picture | Grid
GAP = Text([], "Gap")  # after each table and figure


def runs(text: str, bold: bool = False) -> list[Run]:
    parts = text.runs() if isinstance(text, Symbol) else [(text, False)]
    return [Run(fonts.without_controls(part).replace("\t", " "), bold, low) for part, low in parts if part]


def twips(points: float) -> int:
    return round(20 * points)


def vertical_margin(paper: str) -> float:
    """The text is as tall as the PDF's, for which the tables were measured."""
    return (PAPER[paper][1] - fonts.TEXT_HEIGHT) / 2
