"""The PDF's tables as drawings, whose text stays text.

WeasyPrint takes milliseconds over each cell, which makes most of a report's time, and a fitted table leaves it nothing
to decide. It still sets a table itself under a user's templates, or if the letters need shaping.
"""

from dataclasses import dataclass
from html import escape
from itertools import islice

from survlib.report import fonts
from survlib.report.fitting.bands import Band, Rule, Setter, Words
from survlib.report.fitting.parts import Layout, Part

_TALLEST_STRIP = 200.0  # points
_FEWEST_ROWS = 2  # at the foot or the head of a page


@dataclass(frozen=True)
class DrawnTable:
    """SVG pictures. A page may end between `strips`, and the next then repeats the `header`.

    A table that stays whole is one strip, which includes its header.
    """

    header: bytes | None
    strips: list[bytes]


def _text(words: Words, top: float) -> str:
    """The lines are broken already, so a space that binds may be one that a reader's search finds."""
    style = f"font-size: {words.size:g}px; font-weight: {700 if words.bold else 400}"
    text = escape(words.text.replace("\u00a0", " "))
    return f'<text x="{words.left:.2f}" y="{top + words.baseline:.2f}" style="{style}">{text}</text>'


def _line(rule: Rule, top: float) -> str:
    middle = top + rule.top + rule.thickness / 2
    style = f"fill: none; stroke: {'#999999' if rule.faint else '#000000'}; stroke-width: {rule.thickness:g}"
    return f'<path d="M {rule.left:.2f} {middle:.2f} L {rule.right:.2f} {middle:.2f}" style="{style}"/>'


def _picture(bands: list[Band], width: float) -> bytes:
    elements, top = [], 0.0
    for band in bands:
        elements += [*(_text(words, top) for words in band.words), *(_line(rule, top) for rule in band.rules)]
        top += band.height
    size = f'width="{width:.2f}pt" height="{top:.2f}pt" viewBox="0 0 {width:.2f} {top:.2f}"'
    content = f"""<g style="font-family: '{fonts.FAMILIES[0]}'">{"".join(elements)}</g>"""
    return f'<svg xmlns="http://www.w3.org/2000/svg" id="table" {size}>{content}</svg>'.encode()


def _height(bands: list[Band]) -> float:
    return sum(band.height for band in bands)


def _strips(group: list[Band]) -> list[list[Band]]:
    """The rows under a heading stay together if they are few. Otherwise no row is left alone at either end."""
    if _height(group) <= _TALLEST_STRIP:
        return [group]
    starts = [0, *range(1 + _FEWEST_ROWS, len(group) - _FEWEST_ROWS + 1, _FEWEST_ROWS)]
    return [group[start:end] for start, end in zip(starts, [*starts[1:], len(group)], strict=True)]


def drawn(layout: Layout, part: Part) -> DrawnTable | None:
    """Nothing for a table that only WeasyPrint can set."""
    setter = Setter(part, layout.density)
    header, rows = setter.header(), setter.rows()
    if not fonts.needs_no_shaping("".join(words.text for band in (header, *rows) for words in band.words)):
        return None
    if layout.whole:
        return DrawnTable(None, [_picture([header, *rows], setter.width)])
    remaining = iter(rows)
    strips = [strip for group in part.groups for strip in _strips(list(islice(remaining, len(group))))]
    if max(map(_height, [[header], *strips])) > _TALLEST_STRIP:
        return None
    return DrawnTable(_picture([header], setter.width), [_picture(strip, setter.width) for strip in strips])
