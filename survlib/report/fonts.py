"""The report's fonts, which matplotlib ships, and the width of text set in them."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fontTools.ttLib import TTFont

# A Times design, narrow enough for wide tables at 9 pt or more; DejaVu fills in the characters that it lacks.
FAMILIES = ("STIXGeneral", "DejaVu Sans")
_FILES = ("STIXGeneral.ttf", "STIXGeneralBol.ttf", "DejaVuSans.ttf", "DejaVuSans-Bold.ttf")
TEXT_WIDTH = 492.0  # points, on A4 and on Letter
TEXT_HEIGHT = 671.0
LONGEST_WORD = 18.0  # ems, about forty letters: anything longer is a code or a path, which may break
# Words part at ordinary spaces, but not within the "(95% CI)" or "(IC à 95 %)" of any language.
_WORD = re.compile(r"[^ \n(]*\((?=[^()]*%)[^()\n]{1,14}\)[^ \n]*|[^ \n]+")


def font_files() -> list[Path]:
    package = find_spec("matplotlib")
    assert package is not None and package.origin is not None
    return [Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / name for name in _FILES]


@cache
def _advances(index: int) -> dict[str, float]:
    with TTFont(font_files()[index], lazy=True) as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@cache
def _advance(character: str, bold: bool) -> float:
    if character.isspace():
        return 0.2 if character == "\u202f" else 0.25
    return _advances(bold).get(character) or _advances(2 + bold).get(character, 1.0)


def width(text: str, bold: bool = False) -> float:
    """In ems."""
    return sum(_advance(character, bold) for character in text)


def unprintable(text: str) -> list[str]:
    """The characters that none of the fonts has."""
    return [c for c in sorted(set(text)) if not c.isspace() and c not in _advances(0) and c not in _advances(2)]


def without_controls(text: str) -> str:
    """XML and RTF cannot hold most control characters, and none of them prints."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f\ufffe\uffff]", " ", text)


def longest_word(text: str, bold: bool = False) -> float:
    """The narrowest column, in ems, in which no word of the text breaks."""
    return min(LONGEST_WORD, max((width(word, bold) for word in _WORD.findall(text)), default=0.0))


def _pieces(word: str, ems: float, bold: bool) -> list[str]:
    """A word stays whole, even beyond the line's end, unless it is too long to be one."""
    if width(word, bold) <= max(ems, LONGEST_WORD):
        return [word]
    pieces = [""]
    for character in word:
        if pieces[-1] and width(pieces[-1] + character, bold) > ems:
            pieces.append("")
        pieces[-1] += character
    return pieces


def wrapped(text: str, ems: float, bold: bool = False) -> list[str]:
    """Lines broken between words, each of at most this width if that is no less than `longest_word`."""
    lines: list[str] = []
    for word in _WORD.findall(text):
        if lines and width(f"{lines[-1]} {word}", bold) <= ems:
            lines[-1] += f" {word}"
        else:
            lines += _pieces(word, ems, bold)
    return lines or [""]
