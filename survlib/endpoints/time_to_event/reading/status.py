"""Which rows are events.

Under `event`, 1 and yes are events; under `censor`, 0 and no are, and any positive code is a reason for censoring.
Words such as dead and alive mean the same under both keys. `1:DECEASED` is the code 1 with its label.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

import numpy as np

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.errors import InputError
from survlib.ingest.cells.labels import natural_key, read_labels, relabel, resolve, rows_with
from survlib.ingest.cells.status_words import CENSORED, CODE_AND_WORDS, HAPPENED, NO, YES, word_meaning
from survlib.ingest.findings import Findings
from survlib.ingest.formats.characters.spelling import as_labels
from survlib.ingest.formats.grid import Column, Mask, bare, listing
from survlib.ingest.formats.limits import MOST_LEVELS
from survlib.ingest.subjects import Factor, Fault
from survlib.keys.cohort import Status

_UNKNOWN = {"?", "-", "unknown", "unk", "missing", "nd", "n.d.", "inconnu", "inconnue", "neznamo", "neznamy"}
_NAMES_OF_THE_OPPOSITE = {"event": {"cnsr", "censored", "alive"}, "censor": {"event", "dead", "death", "died"}}


@dataclass(frozen=True)
class Statuses:
    """The labels met, and whether each is an event; one that is not recognised is absent from `meaning`."""

    factor: Factor
    meaning: dict[str, bool]
    competing: tuple[str, ...] = ()  # these labels are no events, and no censorings either

    @property
    def events(self) -> Mask:
        return rows_with(self.factor, self.labels(True))

    @property
    def without_event(self) -> Mask:
        return rows_with(self.factor, [*self.labels(False), *self.competing])

    def labels(self, event: bool) -> list[str]:
        return sorted((label for label, means in self.meaning.items() if means == event), key=natural_key)


def read_status(column: Column, source: Source, findings: Findings) -> Statuses:
    key, status = ("event", source.event) if source.event else ("censor", source.censor)
    assert status is not None
    factor = read_labels(column, (*(status.values or ()), *(status.others or ()), *source.competing))
    if len(factor.levels) > MOST_LEVELS:
        raise InputError(
            f"{column.place}: has {len(factor.levels):,} different values, and a status may have {MOST_LEVELS}. "
            f"Check that `{key}` names the status column."
        )
    exact = source.letter_case == "distinguish"
    competing = _competing(column, factor, source, exact) if source.competing else []
    rest = relabel(factor.codes, [None if label in competing else label for label in factor.levels])
    if status.values:
        listed = _listed(column, rest, status, exact)
        meaning = {label: found == (key == "event") for label, found in listed.items()}
    else:
        meaning = _conventional(column, rest, key, source.competing)
    findings.fault(Fault.MISSING_STATUS, factor.codes < 0, column)
    if unknown := set(rest.levels) - set(meaning):
        rows = rows_with(factor, unknown)
        if _common(rows) and source.on_invalid == "stop":
            raise InputError(
                f"{column.place}: the status is not recognised: {column.examples(rows)}. "
                f"List it under `{key}`, in `values` or `others`; or under `competing`, if it is a competing event."
            )
        findings.fault(Fault.UNREADABLE_STATUS, rows, column)
    return Statuses(factor, meaning, tuple(competing))


def status_from_presence(given: Mask) -> Statuses:
    """Where the event is having a date, or a time, in the event's own column."""
    return Statuses(Factor(("empty", "given"), given.astype(np.int64)), {"empty": False, "given": True})


def _codes_of(column: Column, labels: Iterable[str]) -> dict[str, str]:
    """The code behind each label that has one, in the file's value labels or in the cell itself."""
    written = {label: parts[1] for label in labels if (parts := CODE_AND_WORDS.fullmatch(label))}
    return written | {label: code for code, label in column.whole.value_labels.items()}


def _meant(column: Column, labels: Iterable[str], values: Iterable[str], exact: bool) -> list[str]:
    """The labels that the study file's `values` name. `1:DECEASED` answers to itself, to 1 and to DECEASED."""

    def spelt(label: str) -> str:
        return label if exact else label.casefold()

    def names(label: str) -> tuple[str, ...]:
        parts = CODE_AND_WORDS.fullmatch(label)
        return (label, *parts.groups()) if parts else (label,)

    wanted = set(map(spelt, resolve(column, values)))
    return sorted((label for label in labels if wanted & set(map(spelt, names(label)))), key=natural_key)


def _never_held(column: Column, values: Sequence[str], exact: bool) -> list[str]:
    """Those of `values` that no row holds, selected or not."""
    anywhere = read_labels(column.origin.column(column.whole), values).levels
    return [value for value in values if not _meant(column, anywhere, [value], exact)]


def _competing(column: Column, factor: Factor, source: Source, exact: bool) -> list[str]:
    """The labels met that are competing events."""
    key, status = "event" if source.event else "censor", source.status
    assert status is not None
    competing = _meant(column, factor.levels, source.competing, exact)
    if status.values:
        both = _meant(column, competing, (status.values if source.event else status.others) or (), exact)
    else:
        code_of = _codes_of(column, competing)
        both = [label for label in competing if word_meaning(code_of.get(label, label), key)]
    if both:
        raise InputError(
            f"{column.place}: `competing` lists {listing(both)}, which `{key}` reads as the event itself. Correct "
            f"`competing`, or say which values are the event: `event: {{column: {column.name}, values: [...]}}`."
        )
    if status.others:
        return competing
    remedy = f"Correct `competing` or the cells, or list the values of both kinds under `{key}`: `values` and `others`."
    if absent := _never_held(column, source.competing, exact):
        held = listing(sorted(factor.levels, key=natural_key), 10)
        raise InputError(f"{column.place}: never holds {listing(absent)} of `competing`; it holds {held}. {remedy}")
    unlisted = set(factor.levels) - {*competing, *_meant(column, factor.levels, status.values or (), exact)}
    if near := sorted(label for label in unlisted if any(_alike(label, each) for each in source.competing)):
        raise InputError(
            f"{column.place}: {listing(near)} may or may not belong with `competing` ({listing(source.competing)}): "
            f"{column.examples(rows_with(factor, near))}. {remedy}"
        )
    return competing


def _conventional(column: Column, factor: Factor, key: str, competing: Sequence[str]) -> dict[str, bool]:
    means = "an event" if key == "event" else "censored"
    remedy = f"Say which values mean {means}: `{key}: {{column: {column.name}, values: [...]}}`."
    code_of = _codes_of(column, factor.levels)
    by_label = {label: word_meaning(_words_of(label), key) for label in factor.levels}
    by_code = {label: word_meaning(code_of.get(label, label), key) for label in factor.levels}
    codes = {code_of.get(label, label) for label in factor.levels}
    if code_of and None not in by_label.values() and not set(code_of.values()) <= {"0", "1"}:
        by_code = by_label  # such as 1 = alive, 2 = dead
    elif _counts_from_one(codes) and _counts_from_one(_all_codes(column) - set(as_labels(competing))):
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
    if unknown and _common(rows := rows_with(factor, unknown)):
        raise InputError(
            f"{column.place}: the status is not recognised: {column.examples(rows)}. {remedy} "
            "List competing events under `competing`."
        )
    return {label: meant for label, meant in meaning.items() if meant is not None}


def _common(rows: Mask) -> bool:
    """A value that this many rows hold is a code, not a slip: leaving them out would bias every estimate."""
    return bool(rows.sum() > max(2, rows.size / 10))


def _counts_from_one(codes: set[str]) -> bool:
    return "0" not in codes and any(code.isdecimal() and code != "1" for code in codes)


def _all_codes(column: Column) -> set[str]:
    labels = read_labels(column.origin.column(column.whole), value_labels=False).levels
    code_of = _codes_of(column, labels)
    return {code_of.get(label, label) for label in labels}


def _words_of(label: str) -> str:
    parts = CODE_AND_WORDS.fullmatch(label)
    return parts[2] if parts else label


def _listed(column: Column, factor: Factor, status: Status, exact: bool) -> dict[str, bool]:
    """For each label, whether it is one of `values`."""
    values = resolve(column, status.values or ())
    listed = _meant(column, factor.levels, values, exact)
    rest = sorted(set(factor.levels) - set(listed), key=natural_key)
    if status.others:
        return dict.fromkeys(listed, True) | dict.fromkeys(_meant(column, rest, status.others, exact), False)
    remedy = "Correct the cells or `values`, or list every value that means the opposite under `others`."
    if near := doubtful(rest, values):
        raise InputError(
            f"{column.place}: {listing(near)} may or may not belong with `values` ({listing(values)}): "
            f"{column.examples(rows_with(factor, near))}. {remedy}"
        )
    unmet = [value for value in values if not _meant(column, listed, [value], exact)]
    if len(rest) > 1 and unmet and (absent := _never_held(column, unmet, exact)):
        raise InputError(f"{column.place}: never holds {listing(absent)}; it holds {listing(rest, 10)}. {remedy}")
    return {label: label in listed for label in factor.levels}


def doubtful(labels: Iterable[str], values: Sequence[str]) -> list[str]:
    """Those of the unlisted `labels` that cannot safely be taken for the opposite of `values`."""
    return [label for label in labels if bare(label) in _UNKNOWN or any(_alike(label, each) for each in values)]


def _alike(label: str, value: str) -> bool:
    """Whether `label` is a synonym of `value`, or it mistyped or qualified. Another number makes another word."""
    one, other = bare(_words_of(label)), bare(_words_of(value))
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
