"""Which rows are events.

Under `event`, 1 and yes are events; under `censor`, 0 and no are, and any positive code is a reason for censoring.
Words such as dead and alive mean the same under both keys.
"""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher

from survlib.errors import InputError
from survlib.ingest.building.findings import Findings
from survlib.ingest.cells.labels import natural_key, read_labels, resolve, rows_with
from survlib.ingest.formats.grid import Column, Mask, bare, listing
from survlib.ingest.formats.limits import MOST_LEVELS
from survlib.ingest.subjects import Factor, Fault
from survlib.study.source import Source, Status

YES = {"1", "true", "t", "yes", "y", "oui", "vrai", "ano", "pravda"}
NO = {"0", "false", "f", "no", "n", "non", "faux", "ne", "nepravda"}
HAPPENED = {"dead", "died", "death", "deceased", "event", "mort", "morte", "decede", "decedee", "deces", "evenement"}
HAPPENED |= {"zemrel", "zemrela", "mrtev", "mrtvy", "mrtva", "umrti", "udalost"}
CENSORED = {"alive", "living", "censored", "vivant", "vivante", "censure", "censuree"}
CENSORED |= {"zije", "zivy", "ziva", "nazivu", "cenzorovano", "cenzorovan", "cenzorovana"}
# Their letters differ between the two code pages, so they tell which one a file is in.
TELLING_WORDS = frozenset({"zemřel", "décès"})

_UNKNOWN = {"?", "-", "unknown", "unk", "missing", "nd", "n.d.", "inconnu", "inconnue", "neznamo", "neznamy"}
_NAMES_OF_THE_OPPOSITE = {"event": {"cnsr", "censored", "alive"}, "censor": {"event", "dead", "death", "died"}}


@dataclass(frozen=True)
class Statuses:
    """The labels met, and whether each is an event; one that is not recognised is absent from `meaning`."""

    factor: Factor
    meaning: dict[str, bool]

    @property
    def events(self) -> Mask:
        return rows_with(self.factor, self.labels(True))

    def labels(self, event: bool) -> list[str]:
        return sorted((label for label, means in self.meaning.items() if means == event), key=natural_key)


def read_status(column: Column, source: Source, findings: Findings) -> Statuses:
    key, status = ("event", source.event) if source.event else ("censor", source.censor)
    assert status is not None
    factor = read_labels(column, (*(status.values or ()), *(status.others or ())))
    if len(factor.levels) > MOST_LEVELS:
        raise InputError(
            f"{column.place}: has {len(factor.levels):,} different values, and a status may have {MOST_LEVELS}. "
            f"Check that `{key}` names the status column."
        )
    if status.values:
        listed = _listed(column, factor, status, source.letter_case == "distinguish")
        meaning = {label: found == (key == "event") for label, found in listed.items()}
    else:
        meaning = _conventional(column, factor, key)
    findings.fault(Fault.MISSING_STATUS, factor.codes < 0, column)
    if unknown := set(factor.levels) - set(meaning):
        findings.fault(Fault.UNREADABLE_STATUS, rows_with(factor, unknown), column)
    return Statuses(factor, meaning)


def word_meaning(label: str, key: str) -> bool | None:
    """Whether a value is an event under `event` or `censor`, when no list of values is given."""
    word = bare(label)
    if word in HAPPENED or word in CENSORED:
        return word in HAPPENED
    if word in YES or word in NO:
        return (word in YES) == (key == "event")
    return False if key == "censor" and re.fullmatch("[1-9][0-9]*", word) else None


def _conventional(column: Column, factor: Factor, key: str) -> dict[str, bool]:
    means = "an event" if key == "event" else "censored"
    remedy = f"Say which values mean {means}: `{key}: {{column: {column.name}, values: [...]}}`."
    code_of = {label: code for code, label in column.whole.value_labels.items()}
    by_label = {label: word_meaning(label, key) for label in factor.levels}
    by_code = {label: word_meaning(code_of.get(label, label), key) for label in factor.levels}
    codes = {code_of.get(label, label) for label in factor.levels}
    if code_of and None not in by_label.values() and not set(code_of.values()) <= {"0", "1"}:
        by_code = by_label  # such as 1 = alive, 2 = dead
    elif _counts_from_one(codes) and _counts_from_one(_all_codes(column)):
        raise InputError(
            f"{column.place}: the status is coded {listing(sorted(codes, key=natural_key))}, without 0, "
            f"so any of them may be the event. {remedy}"
        )
    for label, meant in by_label.items():
        if meant is not None and by_code[label] not in (None, meant):
            raise InputError(
                f"{column.place}: the code {code_of[label]} is labelled {label!r}, "
                f"which is the reverse of what it means under `{key}`. {remedy}"
            )
    if bare(column.name) in _NAMES_OF_THE_OPPOSITE[key] and any(bare(code) in YES | NO for code in codes):
        other = "censor" if key == "event" else "event"
        raise InputError(
            f"{column.place}: under `{key}`, 1 or yes is {means}, which is the reverse of what the column's name "
            f"says. Write `{other}: {column.name}`, or keep the meaning with `{key}: {{column: {column.name}, "
            "values: [1]}`."
        )
    meaning = {label: by_label[label] if meant is None else meant for label, meant in by_code.items()}
    unknown = [label for label, meant in meaning.items() if meant is None]
    # A value that is this common is a code, not a slip: leaving its rows out would bias every estimate.
    rows = rows_with(factor, unknown)
    if unknown and rows.sum() > max(2, rows.size / 10):
        raise InputError(f"{column.place}: the status is not recognised: {column.examples(rows)}. {remedy}")
    return {label: meant for label, meant in meaning.items() if meant is not None}


def _counts_from_one(codes: set[str]) -> bool:
    return "0" not in codes and any(code.isdecimal() and code != "1" for code in codes)


def _all_codes(column: Column) -> set[str]:
    return set(read_labels(column.origin.column(column.whole), value_labels=False).levels)


def _listed(column: Column, factor: Factor, status: Status, exact: bool) -> dict[str, bool]:
    """For each label, whether it is one of `values`."""

    def spelt(label: str) -> str:
        return label if exact else label.casefold()

    values = resolve(column, status.values or ())
    listed = {spelt(value) for value in values}
    rest = sorted((label for label in factor.levels if spelt(label) not in listed), key=natural_key)
    found = {label: label not in rest for label in factor.levels}
    if status.others:
        others = {spelt(value) for value in resolve(column, status.others)}
        return {label: is_listed for label, is_listed in found.items() if is_listed or spelt(label) in others}
    remedy = "Correct the cells or `values`, or list every value that means the opposite under `others`."
    if near := [label for label in rest if bare(label) in _UNKNOWN or any(_alike(label, each) for each in values)]:
        raise InputError(
            f"{column.place}: {listing(near)} may or may not belong with `values` ({listing(values)}): "
            f"{column.examples(rows_with(factor, near))}. {remedy}"
        )
    if len(rest) > 1 and listed - {spelt(label) for label in factor.levels}:
        anywhere = {spelt(label) for label in read_labels(column.origin.column(column.whole), values).levels}
        if absent := [value for value in values if spelt(value) not in anywhere]:
            raise InputError(f"{column.place}: never holds {listing(absent)}; it holds {listing(rest, 10)}. {remedy}")
    return found


def _alike(label: str, value: str) -> bool:
    """Whether `label` is a synonym of `value`, or it mistyped or qualified. Another number makes another word."""
    one, other = bare(label), bare(value)
    if any(one in words and other in words for words in (YES, NO, HAPPENED, CENSORED)):
        return True
    if re.findall(r"[0-9]+", one) != re.findall(r"[0-9]+", other) or not re.search("[a-z]", other):
        return False
    if re.match(rf"{re.escape(other)}\b", one):
        return True
    one, other = re.sub(r"[\W_]", "", one), re.sub(r"[\W_]", "", other)
    longest = max(len(one), len(other))
    shared = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    return one == other or (longest >= 4 and shared >= longest - 1)
