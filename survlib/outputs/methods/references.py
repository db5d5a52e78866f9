"""The works that a report cites, from `works.toml`."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from pathlib import Path
from string import ascii_lowercase


@dataclass(frozen=True)
class Work:
    authors: str
    title: str
    year: str = ""
    place: str = ""

    @property
    def citation(self) -> str:
        first, *others = (author.rpartition(" ")[0] for author in self.authors.split(", "))
        names = f"{first} et al." if len(others) > 1 else " & ".join([first, *others])
        return f"{names} {self.year}".strip()

    @property
    def reference(self) -> str:
        opening = f"{self.authors} ({self.year})" if self.year else self.authors
        return " ".join(f"{part}." for part in (opening, self.title, self.place) if part)


@cache
def all_works() -> dict[str, Work]:
    entries = tomllib.loads(Path(__file__).with_name("works.toml").read_text(encoding="utf-8"))
    return {key: Work(**entry) for key, entry in entries.items()}


def cited(keys: Iterable[str]) -> dict[str, Work]:
    """In the order of the list. Works that would be cited alike get a letter after their year."""
    known = all_works()
    ordered = sorted(set(keys), key=lambda key: (known[key].authors, known[key].year, known[key].title))
    works = {}
    for _citation, run in groupby(ordered, lambda key: known[key].citation):
        alike = list(run)
        for key, letter in zip(alike, ascii_lowercase if len(alike) > 1 else [""], strict=False):
            works[key] = replace(known[key], year=known[key].year + letter)
    return works
