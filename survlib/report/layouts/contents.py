"""What a report is made from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from survlib.analysis.results import Results
from survlib.ingest.subjects import Account
from survlib.report.layouts.outputs import captioned, continued
from survlib.report.model import Block, Figure, Image
from survlib.study import Study
from survlib.study.disclosure import disclosed

Items = Block | Iterable[Block] | None


@dataclass
class Part:
    """An analysis, a sensitivity analysis, a table of characteristics or a simulation.

    `slug` stands for it in file names.
    """

    name: str
    slug: str
    results: Results
    images: dict[str, Image]
    account: Account | None = None

    def figures(self, name: str, caption: str, *notes: str) -> list[Figure]:
        """The figure of this name with its continuations, or nothing if it was not drawn."""
        further = [other for other in self.images if other.removeprefix(f"{name}_").isdecimal()]
        sheets = [Figure(name, caption, self.images[name], notes=list(notes))] if name in self.images else []
        return sheets + [
            Figure(other, continued(caption), self.images[other], notes=list(notes), continues=True)
            for other in further
        ]

    def blocks(self, *items: Items) -> list[Block]:
        """Those that exist, in one list, with file names that say whose they are."""
        blocks = [block for item in items if item for block in (item if isinstance(item, Iterable) else [item])]
        for block in captioned(blocks):
            block.name = f"{self.slug}-{block.name}"
        return blocks


@dataclass
class Contents:
    """`parts` are by name. An outside hypothesis is a part too, with only its decision."""

    study: Study
    parts: Mapping[str, Part]
    versions: dict[str, str]
    logo: bytes | None = None
    strategy_images: dict[str, Image] = field(default_factory=dict)
    disclosed: dict[str, Any] = field(init=False)

    def __post_init__(self) -> None:
        self.disclosed = disclosed(self.study)
        self.analyses = [self.parts[name] for name in self.study.analyses]
        self.characteristics = [self.parts[name] for name in self.study.characteristics]
        self.simulations = [self.parts[name] for name in self.study.simulations]
        self.decided = {name: part.results for name, part in self.parts.items()}
