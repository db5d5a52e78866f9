"""Cells as labels: compared as text, once spaces, Unicode form and the spelling of numbers are evened out."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats.characters.code_pages import in_each_page
from survlib.ingest.formats.characters.spelling import as_labels, label_text
from survlib.ingest.formats.grid import (
    BRACKETED_MISSING,
    USUAL_MISSING,
    Column,
    Index,
    Mask,
    bare,
    listing,
    mask,
    on_all_cores,
    quoted,
)
from survlib.ingest.subjects import Factor

_FEW = 6  # up to this many values, comparing with each is faster than hashing every cell
_SAMPLE = 20_000  # rows
_SHEET_ERRORS = ("#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")
_SIGNS = {"+", "++", "+-", "-+"}  # beside these, -- is a result
_REGION_NAME = re.compile(r"regio|continent|kontinent|countr|geo|pays|zeme")
_REGIONS = {"EU", "EUR", "EUROPE", "APAC", "AP", "ASIA", "ROW", "LATAM", "EMEA", "SA", "WE", "EE"}


def positions_among(known: pl.Series, values: pl.Series) -> Index:
    """Each value's position among the `known` ones, which are distinct and not null; or -1."""
    if known.is_empty():
        return np.full(values.len(), -1)
    if values.dtype == pl.String:  # far quicker than a join
        position = pl.first().cast(pl.Enum(known), strict=False).to_physical()
    else:
        position = pl.first().replace_strict(known, np.arange(known.len()), default=None)
    return on_all_cores(values, position.cast(pl.Int64).fill_null(-1)).to_numpy(writable=True)


def distinct(values: pl.Series) -> tuple[pl.Series, Index]:
    """The distinct cells that are not null, and the position of each row's among them, or -1."""
    seen = values.head(1000).drop_nulls().unique()
    if seen.len() <= _FEW:
        codes = np.full(values.len(), -1, dtype=np.int8)
        for position, value in enumerate(seen):
            codes += values.eq_missing(value).to_numpy().view(np.int8) * np.int8(position + 1)
        if np.count_nonzero(codes < 0) == values.null_count():
            return seen, codes.astype(np.int64)
    # A sample holds nearly all the dates or labels of a long column, so only the rows that it leaves are searched.
    seen = values.gather_every(max(1, values.len() // _SAMPLE)).drop_nulls().unique()
    if seen.len() > _SAMPLE / 2:
        seen = values.drop_nulls().unique()
    positions = positions_among(seen, values)
    left = np.flatnonzero(positions < 0)
    if left.size > values.null_count():
        rest = values.gather(left)
        seen = pl.concat([seen, rest.drop_nulls().unique()])
        positions[left] = positions_among(seen, rest)
    return seen, positions


def read_labels(column: Column, named: Sequence[str] = (), *, value_labels: bool = True) -> Factor:
    """The column's labels, in no set order. What the study file has `named` is never taken for a missing value."""
    cells, codes = distinct(column.values)
    texts = label_text(cells).to_list()
    origin = column.origin
    given = origin.file.missing
    usual = () if origin.table.typed or given == () else (*USUAL_MISSING, *_SHEET_ERRORS)
    bracketed = () if given == () else BRACKETED_MISSING
    missing = {None, "", ".", *usual, *bracketed, *as_labels(given or ())} - set(as_labels(named))
    if "--" not in (given or ()) and _SIGNS.intersection(texts):
        missing.discard("--")
    if "NA" in missing and "NA" in texts and "NA" not in (given or ()) and _lists_regions(column, texts):
        if given is None:
            raise InputError(
                f"{column.place}: NA may be a place or a missing value: {column.examples(codes == texts.index('NA'))}. "
                "Set `missing: []` if it is a label, or `missing: [NA]` if it is not."
            )
        missing.remove("NA")
    shown = column.whole.value_labels if value_labels else {}
    factor = relabel(codes, [None if text in missing else shown.get(text, text) for text in texts])
    if origin.table.code_pages:
        _refuse_doubtful_letters(column, factor)
    elif origin.file.encoding and cells.dtype == pl.String:
        _refuse_wrong_page(column, np.append(mask(cells.str.contains(r"[\x80-\x9f]")), False)[codes])
    return factor


def resolve(column: Column, names: Iterable[str]) -> list[str]:
    """The labels that the study file means; where values are labelled, it may give the label or the code."""
    shown = column.whole.value_labels
    return [name if name in shown.values() else shown.get(name, name) for name in as_labels(names)]


def relabel(codes: Index, labels: Sequence[str | None], order: Sequence[str] | None = None) -> Factor:
    """The factor in which code i has the label `labels[i]`; equal labels merge, and None is missing."""
    levels = tuple(dict.fromkeys(label for label in labels if label is not None) if order is None else order)
    position: dict[str | None, int] = {level: index for index, level in enumerate(levels)}
    moved = [position.get(label, -1) for label in labels]
    if moved == list(range(len(moved))):
        return Factor(levels, codes)
    return Factor(levels, np.array([*moved, -1], dtype=np.int64)[codes])


def rows_with(factor: Factor, labels: Iterable[str]) -> Mask:
    chosen = set(labels)
    return np.array([*(level in chosen for level in factor.levels), False])[factor.codes]


def natural_key(label: str) -> tuple[object, ...]:
    """Numbers by value and first; then text, whatever its case and accents, with the numbers inside it by value."""
    if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?", label):
        return (0, float(label), label)
    parts = re.split(r"([0-9]+(?:\.[0-9]+)?)", bare(label))
    return (1, [float(part) if position % 2 else part for position, part in enumerate(parts)], label)


def gist(label: str) -> str:
    """What is left of a label without its letter case, accents, spaces and final full stop."""
    return bare(label).replace(" ", "").rstrip(".,;")


def settle_case(column: Column, factor: Factor, letter_case: str | None, named: Sequence[str] = ()) -> Factor:
    """Merge labels that have one gist, or keep them apart, as `letter_case` says; without it, stop."""
    if letter_case == "distinguish":
        return factor
    spellings = defaultdict(list)
    for level in sorted(factor.levels):
        spellings[gist(level)].append(level)
    clashes = [alike for alike in spellings.values() if len(alike) > 1]
    if not clashes and letter_case is None:
        return factor
    count = factor.counts()
    if letter_case is None:
        rarer = [min(alike, key=lambda level: count[level]) for alike in clashes]
        raise InputError(
            f"{column.place}: {listing(clashes[0])} differ only by letter case, accents or spacing: "
            f"{column.examples(rows_with(factor, rarer))}. Set `letter_case: ignore` if they are the same, "
            "or `letter_case: distinguish` if they are not."
        )
    kept = {key: max(alike, key=lambda level: count[level]) for key, alike in spellings.items()}
    kept |= {gist(name): name for name in named}
    return relabel(factor.codes, [kept[gist(level)] for level in factor.levels])


def _lists_regions(column: Column, texts: list[str]) -> bool:
    """Whether NA could be North America."""
    return bool(_REGION_NAME.search(bare(column.name)) or _REGIONS & {text.upper() for text in texts})


def _refuse_doubtful_letters(column: Column, factor: Factor) -> None:
    for level in sorted(level for level in factor.levels if not level.isascii()):
        readings = in_each_page(level, column.origin.table.code_pages)
        if len(set(readings.values())) > 1:
            line = column.lines[rows_with(factor, [level])][0]
            choices = ", or ".join(f"`encoding: {page}` if it reads {quoted(text)}" for page, text in readings.items())
            raise InputError(
                f"{column.place}, {column.origin.line_word} {line}: the code page is in doubt. Set {choices}. "
                "If it reads otherwise, name its code page in `encoding`, or save the file as UTF-8."
            )


def _refuse_wrong_page(column: Column, with_controls: Mask) -> None:
    """Where Windows has š, ž and œ, the ISO pages have control characters."""
    if with_controls.any():
        raise InputError(
            f"{column.place}: `encoding: {column.origin.file.encoding}` turns letters into control characters: "
            f"{column.examples(with_controls)}. Correct or remove the key."
        )
