"""What a CDISC file says about itself, whether or not the study file asks: its records per subject, and its unit."""

import re
from collections.abc import Iterable

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.cells.labels import distinct, natural_key, read_labels, rows_with
from survlib.ingest.formats.characters.spelling import label_text
from survlib.ingest.formats.grid import Cells, Column, Index, Mask, Origin, bare, listing
from survlib.ingest.rows.identifiers import read_identifiers, repeated
from survlib.keys.cohort import Cohort

# The columns that tell a subject's records apart: the parameter, its evaluator, the period and the record flags.
QUALIFIER = re.compile(
    r"paramcd|parqual|parcat\d+|\w{0,2}eval(id)?|aperiodc?|aphase|anl\d\dfl|dtype|\w\w(testcd|acptfl)|param"
)
_SERIES = re.compile(r"\w{0,2}?(param|parqual|eval|test)(?:cd)?")
_UNITS = {
    "seconds": "s sec secs second seconds",
    "minutes": "min mins minute minutes",
    "hours": "h hr hrs hour hours heure heures hodina hodiny hodin",
    "days": "d dy day days j jour jours den dny dni dnu",
    "weeks": "w wk wks week weeks semaine semaines tyden tydny tydnu",
    "months": "mo mos mon mth mths month months mois mesic mesice mesicu",
    "years": "y yr yrs year years an ans annee annees rok roky roku let",
}


def unit_named(text: str) -> str | None:
    """The unit of time that a value of AVALU spells."""
    word = bare(text).replace("(s)", "").rstrip(".")
    return next((unit for unit, spellings in _UNITS.items() if word in spellings.split()), None)


def _named(origin: Origin, name: str) -> Cells | None:
    return next((cells for cells in origin.table.columns if bare(cells.name) == name), None)


def check_unit(time: Column, rows: Index, unit: str | None) -> None:
    """AVALU, on these rows of its file, must give AVAL one unit, and the one that the study file states."""
    cells = _named(time.origin, "avalu")
    if cells is None or bare(time.name) != "aval":
        return
    column = time.origin.column(cells).take(rows)
    factor = read_labels(column)
    spellings: dict[str, list[str]] = {}
    for label in sorted(factor.levels):
        spellings.setdefault(unit_named(label) or bare(label), []).append(label)
    if len(spellings) > 1:
        rarest = min((rows_with(factor, labels) for labels in spellings.values()), key=np.count_nonzero)
        raise InputError(
            f"{column.place}: gives {time.name} in several units ({listing(sorted(factor.levels))}): "
            f"{column.examples(rarest)}. Convert the times to one unit, or select one with `where`."
        )
    stated = next(iter(spellings), None)
    if unit and stated in _UNITS and stated != unit:
        remedy = f"Write `unit: {stated}`; to report in {unit}, add `show_in: {unit}`."
        if stated in ("seconds", "minutes"):
            remedy = "Remove `unit`, or convert the times."
        raise InputError(
            f"{column.place}: says that {time.name} is in {stated}: {column.examples(factor.codes >= 0)}, "
            f"but `unit` says {unit}. {remedy}"
        )


def refuse_several_records(cohort: Cohort, data: Origin, rows: Index) -> None:
    """USUBJID identifies a subject whatever `id` says, and records of different kinds are never pooled.

    A record that is merely there twice is left to `id`, under which `on_invalid` decides.
    """
    cells, parameters = _named(data, "usubjid"), _named(data, "paramcd")
    if cells is None:
        return
    column = data.column(cells).take(rows)
    ids = read_identifiers(column)
    again = repeated(ids)
    if again.any():
        by_this_id = cohort.id is not None and bare(cohort.id) == "usubjid"
        start = f"{column.place}: subjects appear more than once: {column.examples(again)}."
        set_id = "" if by_this_id else f", and set `id: {cells.name}`"
        if differences := _differences(data, rows, ids, again):
            what = "one endpoint" if bare(next(iter(differences))) == "paramcd" else "one record for each"
            told = "; ".join(f"{name} ({listing(values)})" for name, values in differences.items())
            raise InputError(f"{start} Their records differ in {told}. Select {what} with `where`{set_id}.")
        if not cohort.id or (parameters and not by_this_id):
            raise InputError(f"{start} Select one endpoint with `where`{set_id}.")
    if parameters and not any(bare(name).startswith("param") for name in cohort.where):
        codes = data.column(parameters).take(rows)
        if len(found := read_labels(codes).levels) > 1:
            raise InputError(
                f"{codes.place}: the selected rows are of several endpoints ({listing(sorted(found))}). "
                "Select one with `where`."
            )


def refuse_mixed_assessments(origin: Origin, rows: Index | None, where: Iterable[str]) -> None:
    """Assessments of several parameters or evaluators make one series only if `visits.where` says so."""
    chosen = [found[1] for name in where if (found := _SERIES.fullmatch(bare(name)))]
    for cells in origin.table.columns:
        if (found := _SERIES.fullmatch(bare(cells.name))) and found[1] not in chosen:
            column = origin.column(cells) if rows is None else origin.column(cells).take(rows)
            if len(values := read_labels(column).levels) > 1:
                raise InputError(
                    f"{column.place}: the assessments are of several kinds ({listing(sorted(values))}). "
                    "Select one with `visits.where`, or list there all that are to be taken together."
                )


def _differences(data: Origin, rows: Index, ids: pl.Series, again: Mask) -> dict[str, list[str]]:
    """The qualifiers that vary within a subject, each with its values."""
    subjects, found = ids.filter(again), {}
    for cells in sorted(data.table.columns, key=lambda cells: bare(cells.name) != "paramcd"):
        if QUALIFIER.fullmatch(bare(cells.name)):
            values = label_text(data.column(cells).take(rows[again]).values).fill_null("")
            if pl.DataFrame({"subject": subjects, "value": values}).n_unique() > subjects.n_unique():
                found[cells.name] = sorted(distinct(values)[0], key=natural_key)
    return found
