"""What a report is made from."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from survlib.analysis.results import Results
from survlib.ingest.subjects import Account
from survlib.report.language import _
from survlib.report.model import Block, Figure, Image, Table
from survlib.study import Study
from survlib.study.disclosure import disclosed


@dataclass
class Part:
    """One analysis or simulation. `slug` stands for it in file names."""

    name: str
    slug: str
    results: Results
    images: dict[str, Image]
    account: Account | None = None

    def figures(self, name: str, caption: str) -> list[Figure]:
        """The figure of this name with its continuations, or nothing if it was not drawn."""
        names = [other for other in self.images if other == name or other.removeprefix(f"{name}_").isdecimal()]
        continued = f"{caption.removesuffix('.')} ({_('continued')})"
        return [Figure(other, caption if other == name else continued, self.images[other]) for other in names]

    def blocks(self, *items: Block | Iterable[Block] | None) -> list[Block]:
        """Those that exist, in one list, with file names that say whose they are."""
        blocks = [block for item in items if item for block in (item if isinstance(item, Iterable) else [item])]
        for block in blocks:
            if isinstance(block, Table | Figure):
                block.name = f"{self.slug}-{block.name}"
        return blocks


@dataclass
class Contents:
    study: Study
    analyses: list[Part]
    simulations: list[Part]
    formulas: dict[str, Image]
    versions: dict[str, str]
    logo: bytes | None = None
    disclosed: dict[str, Any] = field(init=False)

    def __post_init__(self) -> None:
        self.disclosed = disclosed(self.study)
