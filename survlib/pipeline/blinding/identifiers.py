"""Keep columns that identify subjects out of a delivery, whatever the study file calls them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.cells.dates import looks_like_date
from survlib.ingest.formats.characters.spelling import label_text
from survlib.ingest.formats.grid import Floats
from survlib.ingest.rows.selection import open_files
from survlib.ingest.subjects import Account, DescribedSubjects, Factor, Subjects
from survlib.keys.analysis import Analysis
from survlib.keys.cohort import Cohort
from survlib.keys.withholding import names_an_identifier, shown_selection
from survlib.pipeline.blinding.mentions import WORDS_AND_NUMBERS, possible_identifiers
from survlib.study import StudyFile
from survlib.study.disclosure import codes_in

Printed = tuple[str, str, Sequence[str], bool]  # the key, the column, its values, and whether their number betrays them


def _identifies(column: str, values: int, subjects: int) -> bool:
    """Whether so many different values among so many subjects are names rather than categories."""
    one_each = values >= 6 and values >= 0.9 * subjects
    one_for_two = values >= 20 and values >= 0.5 * subjects
    return one_each or one_for_two or (names_an_identifier(column) and values >= 0.3 * subjects)


def _reason_holders(terms: Factor) -> Counter[str]:
    """How many subjects have each reason, which may stand under the events and under the censorings."""
    holders: Counter[str] = Counter()
    for term, count in terms.counts().items():
        holders[term.partition("=")[2]] += count
    return holders


def _levels(key: str, column: str, holders: Mapping[str, int]) -> Printed:
    """The codes are also judged alone: a column of identifiers may be empty, or say "none", for most subjects."""
    of_codes = [count for level, count in holders.items() if level in codes_in(level)]
    by_all = _identifies(column, len(holders), sum(holders.values()))
    by_codes = bool(of_codes) and _identifies(column, len(of_codes), sum(of_codes))
    return key, column, list(holders), by_all or by_codes


def _columns_holding(file: StudyFile, source: Cohort, values: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The key and the name of the column of outcomes that these values are from."""
    tables = [origin.table for origin in open_files(source, file.folder).values()]
    for key, name in source.named_columns():
        for cells in (cells for table in tables for cells in table.matching(name) if key not in Cohort.model_fields):
            held = {*label_text(cells.values.unique()), *cells.value_labels.values()}
            if len(held.intersection(values)) > len(values) / 2:
                yield key, name
                return


def _printed(
    file: StudyFile, source: Cohort, subjects: Subjects | DescribedSubjects, account: Account
) -> Iterator[Printed]:
    if source.group:
        yield _levels("group", source.group, subjects.arm.counts())
    columns: list[tuple[str, str, Factor | Floats]] = []
    if isinstance(subjects, DescribedSubjects):
        columns += [("columns", *each) for each in subjects.columns.items()]
    elif isinstance(source, Analysis):
        columns += [("covariates", *each) for each in subjects.covariates.items()]
        columns += [("subgroups", *each) for each in subjects.subgroups.items()]
        if source.reasons_column and subjects.reasons:
            yield _levels("reasons", source.reasons_column, _reason_holders(subjects.reasons))
        statuses = [*account.event_values, *account.censored_values, *account.competing_values]
        if len(statuses) > 2 or possible_identifiers(statuses):
            for key, name in _columns_holding(file, source, statuses):
                yield key, name, statuses, _identifies(name, len(statuses), account.analysed)
    for key, name, values in columns:
        if isinstance(values, Factor):
            yield _levels(key, name, values.counts())
        elif names_an_identifier(name):  # otherwise it is a measurement, of which each subject may have its own
            numbers = list(map(str, np.unique(values)))
            yield key, name, numbers, _identifies(name, len(numbers), values.size)


def _identifiers_in(file: StudyFile, source: Cohort) -> Iterator[pl.Series]:
    """The columns of its files that identify subjects, by their names or by holding a code for each."""
    for origin in open_files(source, file.folder).values():
        named = origin.table.matching(source.id) if source.id else []
        for cells in origin.table.columns:
            if names_an_identifier(cells.name) or any(cells is each for each in named):
                yield label_text(cells.values)
            elif cells.values.dtype == pl.String:
                distinct = cells.values.drop_nulls().unique()
                if _identifies(cells.name, distinct.len(), cells.values.len()) and not looks_like_date(distinct).any():
                    yield distinct.filter(distinct.str.contains(r"\p{L}"))


def subjects_named(file: StudyFile, source: Cohort, texts: Iterable[str]) -> set[str]:
    """The identifiers that stand in these texts, in their standard form."""
    codes = sorted(possible_identifiers(texts))
    columns = _identifiers_in(file, source) if codes else ()
    standard = (column.str.to_lowercase().str.extract_all(WORDS_AND_NUMBERS).list.join("-") for column in columns)
    return {found for column in standard for found in column.filter(column.is_in(codes))}


def _selects_by_name(file: StudyFile, source: Cohort, account: Account) -> Iterator[tuple[str, str]]:
    """A selection of several subjects by name is withheld when the run is planned. This finds that of a single one."""
    shown = shown_selection(source.where, source.id, file.study.blinded)
    if account.analysed == 1 and any(shown.values()):
        tables = [origin.table for origin in open_files(source, file.folder).values()]
        for column in (column for column in shown if shown[column]):
            found = (cells.values for table in tables for cells in table.matching(column))
            if any(_identifies(column, values.n_unique(), values.len()) for values in found):
                yield "where", column


def refuse_identifiers(
    file: StudyFile, place: str, source: Cohort, subjects: Subjects | DescribedSubjects, account: Account
) -> None:
    naming = [
        (key, column)
        for key, column, values, too_many in _printed(file, source, subjects, account)
        if too_many or subjects_named(file, source, values)
    ]
    if naming := naming + list(_selects_by_name(file, source, account)):
        raise InputError(
            *(
                f"{place}: {source.data}: `{key}` names the column {column!r}, whose values identify subjects, and a "
                "delivery names no subject. Name a column of a few categories, or give this one as `id`."
                for key, column in naming
            )
        )
