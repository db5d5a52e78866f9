"""An entry is a paragraph, of those of its statements that bear on the report."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Statement:
    """It is printed when the report has one of its `topics`; see `topics.py`. Both lists are parted by spaces.

    `sources` are keys of `references.py`. `formula` is a key of `formulas.py`, and `symbols` explains it: the plan
    layout prints neither.
    """

    topics: str
    text: str
    sources: str = ""
    formula: str = ""
    symbols: str = ""


@dataclass(frozen=True)
class Entry:
    title: str
    statements: list[Statement]

    def about(self, topics: set[str]) -> list[Statement]:
        return [statement for statement in self.statements if topics.intersection(statement.topics.split())]
