"""What one analysis, table of characteristics or simulation brings to the report."""

from collections.abc import Iterable
from dataclasses import dataclass

from survlib.ingest.subjects import Account
from survlib.outputs.captions import captioned, continued
from survlib.results.results import Results
from survlib.tables.model import Block, Figure, Image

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
