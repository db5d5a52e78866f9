"""Put the outputs that a plan numbers in the order of their numbers."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, TypeVar

from survlib.outputs.captions import captioned, continued
from survlib.tables.model import Block, Figure, Section, Table

T = TypeVar("T")
Rank = list[tuple[int, int, str]]


def rank(number: str) -> Rank:
    """14.2 comes before 14.10, and both before 14.10a."""
    parts = re.findall(r"\d+|[^\W\d]+", number.casefold())
    return [(0, int(part), "") if part.isdecimal() else (1, 0, part) for part in parts]


@dataclass
class _Output:
    """A table or a figure with those that continue it, or else a paragraph."""

    section: Section
    blocks: list[Block]

    @property
    def number(self) -> str:
        return next((block.number for block in captioned(self.blocks)), "")

    @property
    def series(self) -> tuple[str, bool] | None:
        """Tables and figures are numbered apart, and so are 1, 2, 3 and a plan's 14.2.1."""
        return (self.blocks[0].kind, self.number.isdecimal()) if self.number else None


def _outputs(section: Section) -> list[_Output]:
    outputs: list[_Output] = []
    for block in section.blocks:
        if outputs and isinstance(block, Table | Figure) and block.continues:
            outputs[-1].blocks.append(block)
        else:
            outputs.append(_Output(section, [block]))
    return outputs


def _sorted_in_place(items: Sequence[T], series: Callable[[T], Hashable], key: Callable[[T], Any]) -> list[T]:
    """Each series is sorted within the places that it has. What is in none stays where it is."""
    found = {series(item) for item in items} - {None}
    queues = {each: iter(sorted((item for item in items if series(item) == each), key=key)) for each in found}
    return [item if series(item) is None else next(queues[series(item)]) for item in items]


def _first_rank(section: Section) -> Rank:
    """That of its first table, or else of its first figure."""
    numbered = [block for block in captioned(section.blocks) if block.number]
    return min(((block.kind != "table", rank(block.number)) for block in numbered), default=(True, []))[1]


def sort_within(section: Section) -> None:
    """A figure follows the table of the same number."""
    outputs = _sorted_in_place(
        _outputs(section), lambda each: each.series and each.series[1], lambda each: rank(each.number)
    )
    section.blocks = [block for output in outputs for block in output.blocks]


def by_first_number(sections: list[Section]) -> list[Section]:
    return _sorted_in_place(sections, lambda section: bool(_first_rank(section)) or None, _first_rank)


def sorted_across(sections: list[Section]) -> list[Section]:
    """Where the numbers of two sections alternate, so do the sections."""
    outputs = [output for section in sections for output in _outputs(section)]
    outputs = _sorted_in_place(outputs, lambda each: each.series, lambda each: rank(each.number))
    runs: list[Section] = []
    begun: set[int] = set()
    for identity, run in groupby(outputs, lambda output: id(output.section)):
        first, *others = run
        title = continued(first.section.title) if identity in begun else first.section.title
        runs.append(replace(first.section, title=title, blocks=[b for each in (first, *others) for b in each.blocks]))
        begun.add(identity)
    return runs
