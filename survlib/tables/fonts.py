"""The report's fonts, which matplotlib ships, and the width of text set in them."""

import re
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from fontTools.ttLib import TTFont

# A Times design, narrow enough for wide tables at 9 pt or more; DejaVu fills in the characters that it lacks.
FAMILIES = ("STIXGeneral", "DejaVu Sans")
_FILES = ("STIXGeneral.ttf", "STIXGeneralBol.ttf", "DejaVuSans.ttf", "DejaVuSans-Bold.ttf")
TEXT_WIDTH = 492.0  # points, on A4 and on Letter
TALLEST_FIGURE = 580.0  # which leaves a page room for the caption and notes
TEXT_HEIGHT = 671.0
LONGEST_WORD = 18.0  # ems, about forty letters: anything longer is a code or a path, which may break
# Words part at ordinary spaces, but not beside an equals sign, nor within "(95% CI)" or "(IC à 95 %)".
_WORD = re.compile(r"(?:\((?=[^()]*%)[^()\n]{1,14}\)| = |[^ \n])+")


def font_files() -> list[Path]:
    """Each family's regular face, then its bold."""
    package = find_spec("matplotlib")
    assert package is not None and package.origin is not None
    return [Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / name for name in _FILES]


@cache
def _advances(file: Path) -> dict[str, float]:
    """The width, in ems, of each character that a font has."""
    with TTFont(file, lazy=True) as font:
        font.setGlyphOrder(list(map(str, range(font["maxp"].numGlyphs))))  # their real names are slow to read
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return {chr(code): metrics[name][0] / em for code, name in font.getBestCmap().items()}


@cache
def _advance(character: str, bold: bool = False) -> float | None:
    """In the first font that has the character."""
    if character.isspace():
        return 0.2 if character == "\u202f" else 0.25
    faces = font_files()[bold::2]
    return next((_advances(face)[character] for face in faces if character in _advances(face)), None)


@lru_cache(maxsize=20_000)
def width(text: str, bold: bool = False) -> float:
    """In ems. A character that no font has counts as one."""
    advances = (_advance(character, bold) for character in text)
    return sum(1.0 if advance is None else advance for advance in advances)


def unprintable(text: str) -> list[str]:
    """The characters that none of the fonts has."""
    return [character for character in sorted(set(text)) if _advance(character) is None]


def without_controls(text: str) -> str:
    """XML and RTF cannot hold most control characters, and none of them prints."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f\ufffe\uffff]", " ", text)


def _words(text: str, bold: bool) -> list[str]:
    """What is bound together parts again if it is too long to be one word."""
    bound = _WORD.findall(text)
    return [word for each in bound for word in (each.split(" ") if width(each, bold) > LONGEST_WORD else [each])]


def longest_word(text: str, bold: bool = False) -> float:
    """The narrowest column, in ems, in which no word of the text breaks."""
    return min(LONGEST_WORD, max((width(word, bold) for word in _words(text, bold)), default=0.0))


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
    for word in _words(text, bold):
        if lines and width(f"{lines[-1]} {word}", bold) <= ems:
            lines[-1] += f" {word}"
        else:
            lines += _pieces(word, ems, bold)
    return lines or [""]
