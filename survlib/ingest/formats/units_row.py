"""A row of units under the column names, such as `(days)`, which is not a subject."""

import re
from dataclasses import replace

import polars as pl

from survlib.ingest.formats.grid import BRACKETED_MISSING, Cells, Table, bare, tidy

_TIME_WORDS = {
    "seconds": "s sec secs second seconds seconde secondes sekunda sekundy sekund",
    "minutes": "min mins minute minutes minuta minuty minut",
    "hours": "h hr hrs hour hours heure heures hod hodina hodiny hodin hodinach",
    "days": "d day days j jour jours den dny dni dnu dnech",
    "weeks": "wk wks week weeks sem semaine semaines tyden tydny tydnu tydnech",
    "months": "mo mos mth mths month months mois mes mesic mesice mesicu mesicich",
    "years": "y yr yrs year years an ans annee annees rok roky roku let leta letech",
}
_TIME_UNITS = {word: unit for unit, words in _TIME_WORDS.items() for word in words.split()}
_DATE_PATTERN = re.compile(r"(?:(?:dd|jj|mm|mmm|mon|yy|yyyy|aa|aaaa|rr|rrrr)[-/. ]*){3}")
_FIGURE = r"^\s*[-+]?[.,]?[0-9][0-9\s.,:/eE+-]*$|^\s*[0-9]{1,2}[- ]?\p{L}{3,}[- ]?[0-9]{2}"
_SAMPLE = 200


def time_unit(note: str) -> str | None:
    """The unit of time that a note such as `(days)`, `[mois]` or `days from randomisation` starts with."""
    words = re.findall(r"[^\s()\[\].,;]+", bare(note))
    words = words[1:] if words[:1] in (["in"], ["en"], ["v"], ["ve"]) else words
    named = {_TIME_UNITS[word] for word in words[1:] if len(word) > 3 and word in _TIME_UNITS}
    unit = _TIME_UNITS.get(words[0]) if words else None
    return unit if named <= {unit} else None


def without_units_row(table: Table) -> Table:
    """The table with its first row moved to the columns' `unit_note`, if that row can only be one of units.

    Such a row holds no number or date. Above a column of figures it has a unit of time, a pattern of date or any
    note in brackets; or it has nothing but dashes. A subject with a slip in one cell still has figures in others.
    """
    if table.lines.size < 2 or any(
        cells.values.dtype != pl.String and cells.values[0] is not None for cells in table.columns
    ):
        return table
    notes = [tidy(cells.values[0] or "") for cells in table.columns]
    if pl.Series(notes, dtype=pl.String).str.contains(r"^[-+]?[0-9\s.,:]*[0-9]$|^[0-9]+[-/.][0-9]+[-/.][0-9]").any():
        return table
    units = (_is_unit(note) and _holds_figures(cells) for note, cells in zip(notes, table.columns, strict=True))
    if not any(units) and set(notes) - {""} != {"-"}:
        return table
    columns = tuple(_below(cells, note) for note, cells in zip(notes, table.columns, strict=True))
    return replace(table, columns=columns, lines=table.lines[1:], units_line=int(table.lines[0]))


def _is_unit(note: str) -> bool:
    bracketed = re.fullmatch(r"\(.+\)|\[.+\]", note) and note not in BRACKETED_MISSING
    return bool(bracketed or time_unit(note) or _DATE_PATTERN.fullmatch(bare(note).strip("()[]")))


def _holds_figures(cells: Cells) -> bool:
    below = cells.values.slice(1, _SAMPLE).drop_nulls()
    return bool(below.str.contains(_FIGURE).any())


def _below(cells: Cells, note: str) -> Cells:
    values, stored = cells.values[1:], None if cells.stored is None else cells.stored[1:]
    if stored is not None and stored.null_count() == values.null_count():
        values, stored = stored, None
    return replace(cells, values=values, stored=stored, unit_note=note or None)
