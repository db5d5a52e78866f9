"""A part of a table set in type: where each line of text and each rule stands.

Lengths are in points, from the top left corner of a band. They are those of the style sheet.
"""

from dataclasses import dataclass, field
from itertools import accumulate

from survlib.report import fonts
from survlib.report.fitting.parts import ITEM_INDENT, NOTE_SIZE, Density, Header, Laid, Part
from survlib.report.model import Symbol

_THICK, _THIN = 1.0, 0.5
_HEADER_PADDING, _ABOVE_HEADING = 2.5, 3.5
_BASELINE = 0.3  # ems beneath the middle of a line
_SUBSCRIPT_DROP = 2.5


@dataclass(frozen=True, slots=True)
class Words:
    text: str
    left: float
    baseline: float
    size: float
    bold: bool


@dataclass(frozen=True, slots=True)
class Rule:
    left: float
    right: float
    top: float
    thickness: float
    faint: bool = False


@dataclass
class Band:
    """A row of the body, or the whole header."""

    height: float = 0.0
    words: list[Words] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)

    def close_with(self, thickness: float, width: float) -> None:
        self.rules.append(Rule(0, width, self.height, thickness))
        self.height += thickness


@dataclass(frozen=True)
class _Frame:
    """A cell's text, and the room that it has across the page."""

    text: str
    left: float
    right: float
    density: Density
    centred: bool
    bold: bool

    def _lines(self) -> list[str]:
        return fonts.wrapped(self.text, (self.right - self.left) / self.density.size, self.bold)

    def height(self) -> float:
        return self.density.line * len(self._lines())

    def set_from(self, top: float) -> list[Words]:
        words, size = [], self.density.size
        for number, line in enumerate(self._lines()):
            runs = Symbol(line).runs() if isinstance(self.text, Symbol) else [(line, False)]
            sizes = [NOTE_SIZE if subscript else size for _, subscript in runs]
            widths = [points * fonts.width(text, self.bold) for (text, _), points in zip(runs, sizes, strict=True)]
            start = (self.left + self.right - sum(widths)) / 2 if self.centred else self.left
            baseline = top + (number + 0.5) * self.density.line + _BASELINE * size
            for (text, subscript), points, left in zip(runs, sizes, accumulate(widths, initial=start), strict=False):
                words += [Words(text, left, baseline + _SUBSCRIPT_DROP * subscript, points, self.bold)] if text else []
        return words


class Setter:
    def __init__(self, part: Part, density: Density) -> None:
        self.part, self.density = part, density
        self.edges = list(accumulate(part.widths, initial=0.0))
        self.width = self.edges[-1]

    def _frame(self, text: str, columns: range, indent: float = 0, centred: bool = False, bold: bool = False) -> _Frame:
        """`indent` is in ems: on the left, or if negative on the right."""
        size, padding = self.density.size, self.density.padding
        left = self.edges[columns.start] + size * (padding + max(indent, 0))
        right = self.edges[columns.stop] - size * (padding + max(-indent, 0))
        return _Frame(text, left, right, self.density, centred, bold)

    def _header_frame(self, header: Header) -> _Frame:
        columns = range(header.start, header.start + header.columns)
        return self._frame(header.text, columns, centred=not header.stub, bold=True)

    def header(self) -> Band:
        """Each heading rests on the foot of its last row."""
        levels = self.part.header
        placed = [(level, level + each.rows, each) for level, headers in enumerate(levels) for each in headers]
        tops = [_THICK]
        for foot in range(1, len(levels) + 1):
            ends = (tops[top] + self._header_frame(each).height() for top, bottom, each in placed if bottom == foot)
            tops.append(max(ends) + 2 * _HEADER_PADDING + _THIN)
        band = Band(tops[-1] - _THIN, rules=[Rule(0, self.width, 0, _THICK)])
        for _top, bottom, header in placed:
            frame, rule = self._header_frame(header), tops[bottom] - _THIN
            band.words += frame.set_from(rule - _HEADER_PADDING - frame.height())
            if header.spanning:
                band.rules.append(Rule(frame.left, frame.right, rule, _THIN, faint=True))
        band.close_with(_THIN, self.width)
        return band

    def _frames(self, kind: str, cells: list[Laid]) -> list[_Frame]:
        if kind == "heading":
            return [self._frame(cells[0].text, range(len(cells)), bold=True)]
        return [
            self._frame(
                cell.text + cell.marks,
                range(column, column + 1),
                ITEM_INDENT if kind == "item" and column == 0 else cell.shift,
                centred=not self.part.words[column],
            )
            for column, cell in enumerate(cells)
        ]

    def _row(self, kind: str, cells: list[Laid]) -> Band:
        band, padding = Band(), self.density.between_rows / 2
        if kind == "total":
            band.close_with(_THIN, self.width)
        top = band.height + (_ABOVE_HEADING if kind == "heading" else padding)
        frames = self._frames(kind, cells)
        band.words = [words for frame in frames for words in frame.set_from(top)]
        band.height = top + max(frame.height() for frame in frames) + padding
        return band

    def rows(self) -> list[Band]:
        bands = [self._row(kind, cells) for kind, cells in self.part.rows]
        if bands:
            bands[-1].close_with(_THICK, self.width)
        return bands
