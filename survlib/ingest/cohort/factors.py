"""Arms, strata, subgroups and covariates: read from the selected rows, then given levels by the analysed ones."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import polars as pl

from survlib.errors import InputError, nearest
from survlib.ingest.cells.labels import natural_key, read_labels, relabel, resolve, rows_with, settle_case
from survlib.ingest.cells.numbers import looks_numeric, read_numbers
from survlib.ingest.findings import Findings
from survlib.ingest.formats import limits
from survlib.ingest.formats.grid import Column, Floats, Index, Mask, listing, mask, quoted
from survlib.ingest.rows.selection import Selection
from survlib.ingest.subjects import Factor, Fault
from survlib.keys.cohort import Characteristic, Cohort, Covariate

_MOST = {"group": limits.MOST_ARMS, "strata": limits.MOST_STRATA, "columns": 1_000, "reasons": 200}
_SHOWN_BY_LEVEL = ("group", "covariates", "subgroups", "columns", "reasons")
_FEWEST_TO_IDENTIFY = 6  # so many rows with a label each are subjects, not groups


def read_factor(column: Column, key: str, letter_case: str | None, reference: str | None = None) -> Factor:
    named = [reference] if reference else []
    factor = read_labels(column, named)
    most, count = _MOST.get(key, limits.MOST_LEVELS), len(factor.levels)
    if count > most or _FEWEST_TO_IDENTIFY <= count == factor.codes.size:
        excess = f"and `{key}` allows {most:,}" if count > most else "one for each row"
        raise InputError(
            f"{column.place}: has {count:,} different values ({listing(sorted(factor.levels), 3)}), {excess}. "
            f"Under `{key}`, name a column of a few categories, not of identifiers or measurements."
        )
    if long := [level for level in factor.levels if len(level) > limits.MOST_LABEL_LENGTH]:
        raise InputError(
            f"{column.place}: a label may have {limits.MOST_LABEL_LENGTH} characters: "
            f"{column.examples(rows_with(factor, long))}. Shorten it."
        )
    factor = settle_case(column, factor, letter_case, resolve(column, named))
    if reference and (wanted := resolve(column, named)[0]) not in factor.levels:
        raise InputError(
            f"{column.place}: `reference` is {quoted(reference)}, which no selected row holds. "
            + (f"Did you mean {nearest(wanted, factor.levels)!r}? " if factor.levels else "")
            + f"Choose among {listing(sorted(factor.levels, key=natural_key), most) or 'other columns'}."
        )
    return factor


def read_covariate(
    column: Column, covariate: Covariate, letter_case: str | None, findings: Findings
) -> Factor | Floats:
    """Numeric if every value is a number, categorical if they are words or have value labels; a mixture stops."""
    if covariate.reference or is_categorical(column, covariate):
        return read_factor(column, "covariates", letter_case, covariate.reference)
    numbers = read_numbers(column)
    unreadable = numbers.unreadable | np.isinf(numbers.values)
    if unreadable.any() and not covariate.type:
        raise InputError(
            f"{column.place}: holds numbers, but also text: {column.examples(unreadable)}. List such text under "
            f"`missing`, or write the covariate as `{{column: {column.name}, type: numeric}}` or `type: categorical`."
        )
    findings.fault(Fault.UNREADABLE_COVARIATE, unreadable, column)
    return numbers.values


def is_categorical(column: Column, given: Characteristic) -> bool:
    return given.type == "categorical" if given.type else _all_labelled(column) or _mostly_words(column)


def _all_labelled(column: Column) -> bool:
    """A measurement may label a few of its values, such as 99 = not done; a category labels all."""
    labelled = column.whole.value_labels
    return bool(labelled) and set(read_labels(column, value_labels=False).levels) <= set(labelled)


def _mostly_words(column: Column) -> bool:
    if column.values.dtype != pl.String:
        return False
    if column.values.head(100).cast(pl.Float64, strict=False).is_finite().sum() == min(100, column.values.len()):
        return False
    counts = column.values.drop_nulls().alias("cell").value_counts()
    counts = counts.filter(~counts["cell"].str.strip_chars().is_in(column.origin.missing))
    numeric, rows = mask(looks_numeric(counts["cell"])), counts["count"].to_numpy()
    return bool(rows[numeric].sum() < rows[~numeric].sum() and numeric.sum() <= (~numeric).sum())


def held_by(factor: Factor, rows: Index | None) -> Factor:
    """The factor of these rows, with the levels that they hold in the order that they had."""
    factor = factor if rows is None else Factor(factor.levels, factor.codes[rows])
    held = [level for level, count in factor.counts().items() if count]
    return relabel(factor.codes, factor.levels, held)


def with_levels(factor: Factor, rows: Index | None, column: Column, reference: str | None = None) -> Factor:
    """The factor of these rows: the levels that they hold, the reference first and the rest in natural order."""
    factor = factor if rows is None else held_by(factor, rows)
    levels = list(factor.levels)
    first = resolve(column, [reference])[0] if reference else None
    if first is not None and first not in levels:
        raise InputError(
            f"{column.place}: every row of the `reference`, {first!r}, is invalid or starts after the cut-off. "
            "Correct those rows, or choose another reference."
        )
    levels.sort(key=lambda level: (level != first, natural_key(level)))
    return relabel(factor.codes, factor.levels, levels)


def level_orders(cohort: Cohort, selection: Selection, analysed: Mask) -> dict[str, list[str]]:
    """The levels of each column that has an ADaM code, as AGEGR1 has in AGEGR1N, in the order of that code."""
    orders = {}
    for key, name in cohort.named_columns():
        if key not in _SHOWN_BY_LEVEL or name not in selection.columns:
            continue
        column = selection.columns[name]
        for cells in column.origin.table.matching(f"{column.name}N")[:1]:
            codes = replace(column.origin).column(cells).take(selection.rows_in(column.origin))
            with suppress(InputError):  # the codes are not named by the study, so they stop nothing
                orders[name] = _by_code(read_labels(column), read_numbers(codes).values, analysed)
    return {name: levels for name, levels in orders.items() if levels}


def _by_code(factor: Factor, codes: Floats, rows: Mask) -> list[str]:
    """No levels, unless each has one code."""
    if len(factor.levels) > _MOST["columns"]:
        return []
    pairs = pl.DataFrame({"level": factor.codes, "code": codes}).filter(rows & (factor.codes >= 0)).drop_nans().unique()
    if pairs["level"].is_duplicated().any():
        return []
    coded = sorted((code, natural_key(factor.levels[level]), level) for level, code in pairs.iter_rows())
    return [factor.levels[level] for _code, _spelling, level in coded]


def combine(factors: Sequence[Factor], place: str) -> Factor:
    """The combinations that occur, labelled `a / b`; missing where any part is."""
    strata = factors[0]
    for factor in factors[1:]:
        size = len(factor.levels)
        codes = np.where((strata.codes < 0) | (factor.codes < 0), -1, strata.codes * size + factor.codes)
        present = np.flatnonzero(np.bincount(codes + 1)[1:])
        if present.size > limits.MOST_STRATA:
            raise InputError(
                f"{place}: the columns under `strata` form more than {limits.MOST_STRATA:,} strata. Name fewer."
            )
        levels = tuple(f"{strata.levels[code // size]} / {factor.levels[code % size]}" for code in present)
        strata = Factor(levels, np.where(codes < 0, -1, np.searchsorted(present, codes)))
    return strata
