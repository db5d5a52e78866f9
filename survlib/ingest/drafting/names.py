"""A column's name, or a label, as words."""

import re
from collections.abc import Set
from dataclasses import dataclass

from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.formats.grid import bare, fold

# Parts that names hold without a separator, as in futime, pstat and censdead.
_LAST_PARTS = ("time", "status", "stat", "date", "dt", "days", "months", "years", "event", "cens", "cnsr", "id", "fl")
_FIRST_PARTS = ("time", "date", "days", "cens", "status", "event", "age", "surv", "is")
_SOLID = {
    "tstart": ["time", "start"],
    "tstop": ["time", "stop"],
    "agegr": ["age", "group"],
    "lstalv": ["last", "contact"],
}
_WHOLE = frozenset({"protime", "lifetime", "update", "candidate", "agent", "valid", "steroid", "lipid", "acid"})
_KNOWN = _WHOLE.union(*(each for each in vars(v).values() if isinstance(each, frozenset)))
_LEGEND = re.compile(r"(\w+) ?= ?([^\W\d][^,;/()=\d]*)")
_CODES = re.compile(r"\b(y/n|yes/no|oui/non|o/n|ano/ne|0/1|1/0)\b", re.IGNORECASE)
_CHANGE_OF_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_ELISION = re.compile(r"\b[dl]['’]|['’]s\b")
_MOST_WORDS = 30


@dataclass(frozen=True)
class Name:
    """`legend` is what a heading such as "Status (1 = dead)" says of the codes."""

    words: tuple[str, ...]
    legend: dict[str, str]

    def has(self, *kinds: Set[str]) -> bool:
        return any(word in kind for word in self.words for kind in kinds)

    def besides(self, *kinds: Set[str]) -> tuple[str, ...]:
        """The words that mean something, and are of none of these kinds."""
        return tuple(word for word in self.words if not any(word in kind for kind in (v.FILLER, *kinds)))

    def says(self, kind: Set[str], *details: Set[str]) -> bool:
        """Whether it has a word of this kind, and nothing that makes it another thing, as "age" does to "group"."""
        return self.has(kind) and not self.besides(kind, *details)

    def spells(self, *names: str) -> bool:
        return "".join(self.words) in names

    @property
    def unit(self) -> str | None:
        units = [unit for unit, words in v.UNITS.items() if self.has(words)]
        return units[0] if len(units) == 1 else None

    def topic(self, *roles: v.Words) -> str:
        """What it is the time or the status of: "pfs" for pfs_time, "graft" for graft_status, "" for time."""
        own = self.besides(*roles, frozenset(v.ENDPOINTS))
        endpoints = {v.ACRONYMS[word] for word in self.words if word in v.ACRONYMS}
        endpoints = endpoints or {v.ENDPOINTS[word] for word in self.words if word in v.ENDPOINTS}
        return " ".join([*own, *sorted(endpoints - {"os"} if own else endpoints)])


def read_name(text: str) -> Name:
    legend = {bare(code): meaning.strip() for code, meaning in _LEGEND.findall(text)}
    text = _CHANGE_OF_CASE.sub(" ", _CODES.sub(" ", _LEGEND.sub(" ", text)))
    text = re.sub("censurée?s?", "censuree", fold(text))  # only its accent tells it from the noun
    text = _ELISION.sub(" ", bare(text))
    spaced = " ".join(part for word in re.findall(r"[a-z]+|[0-9]+", text)[:_MOST_WORDS] for part in _parts(word[:40]))
    for phrase, word in v.PHRASES.items():
        spaced = re.sub(rf"\b(?:{phrase})\b", word, spaced)
    return Name(tuple(spaced.split()), legend)


def _parts(word: str) -> list[str]:
    if word in _KNOWN:
        return [word]
    if word in _SOLID:
        return _SOLID[word]
    if word[0] == "n" and word[1:] in v.PEOPLE | {"pat", "subj"}:
        return ["n", word[1:]]
    for last in _LAST_PARTS:
        stem = word.removesuffix(last)
        if stem and stem != word and (last not in ("id", "fl") or stem in _KNOWN):
            return [*_parts(stem), last]
    for first in _FIRST_PARTS:
        rest = word.removeprefix(first)
        if rest != word and (rest in _KNOWN or (len(first) > 3 and len(rest) > 1)):
            return [first, *_parts(rest.removeprefix("to") or rest)]
    return [word]
