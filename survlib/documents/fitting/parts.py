"""A table as it is fitted to the page. Users' templates see these too, so the fields keep their names."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from survlib.tables.model import Cell, Printed

CAPTION_SIZE, NOTE_SIZE = 10.0, 9.0
ITEM_INDENT = 0.9  # ems


@dataclass(frozen=True)
class Density:
    """`padding` is in ems, beside a cell; the other lengths are in points."""

    classes: str
    size: float
    padding: float
    line: float
    between_rows: float

    def __str__(self) -> str:
        """Its classes in the style sheet."""
        return self.classes


# In order of choice.
DENSITIES = (
    Density("open", 10.0, 0.5, 12.0, 2.6),
    Density("close", 10.0, 0.3, 12.0, 2.6),
    Density("tight", 9.0, 0.25, 10.8, 2.6),
    Density("tight dense", 9.0, 0.25, 10.2, 1.0),
)


@dataclass(frozen=True)
class Header:
    """It covers `columns` from the part's column `start`. A `stub` header stands over words, to the left."""

    text: str
    start: int
    columns: int
    rows: int
    stub: bool
    spanning: bool

    @property
    def numbers(self) -> tuple[Printed, ...]:
        return Cell.of(self.text).numbers


@dataclass(frozen=True)
class FittedCell:
    """`shift` is room in ems to the left of a centred cell, or if negative to its right, to align its decimal mark."""

    text: str
    marks: str = ""
    shift: float = 0.0
    numbers: tuple[Printed, ...] = ()


@dataclass(frozen=True)
class Part:
    """Columns that fit the page side by side. `widths` are in points, as are the `least` that their words need."""

    header: list[list[Header]]
    rows: Sequence[tuple[str, list[FittedCell]]]
    widths: list[float]
    least: list[float]
    words: list[bool]

    @property
    def groups(self) -> list[Sequence[tuple[str, list[FittedCell]]]]:
        """The rows, cut before each heading."""
        starts = sorted({0, *(index for index, (kind, _) in enumerate(self.rows) if kind == "heading")})
        return [self.rows[start:end] for start, end in pairwise([*starts, len(self.rows)])]


@dataclass(frozen=True)
class FittedTable:
    """Each part of a `whole` table stays on one page, with its caption and notes."""

    parts: list[Part]
    notes: list[str]
    density: Density
    whole: bool = False

    @property
    def size(self) -> float:
        return self.density.size

    @property
    def padding(self) -> float:
        return self.density.padding
