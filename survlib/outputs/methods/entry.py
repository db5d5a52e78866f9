"""An entry of the methods appendix is a paragraph, of those of its statements that bear on the report."""

import re
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Statement:
    """It is printed when the report has one of its `topics`. Both lists are parted by spaces.

    `sources` are keys of `works.toml`. `formula` is a key of `formulas.py`, and `symbols` explains it: the plan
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


_FORM = re.compile("_(stratified|pairwise|adjusted|subgroup)")


def topics_of(methods: Iterable[str]) -> set[str]:
    """`cox_pairwise_stratified` is about `cox`, `pairwise` and `stratified`."""
    return {topic for method in methods for topic in (_FORM.sub("", method.partition(":")[0]), *_FORM.findall(method))}
