"""The columns and values that the study file names, which are the evidence for how to read a file."""

from collections.abc import Iterable, Mapping

from survlib.ingest.cells.status_words import TELLING_WORDS
from survlib.ingest.formats.grid import Wanted
from survlib.study.keys.source import Cohort, Described, Source
from survlib.study.keys.visits import VisitRules


def named_columns(cohort: Cohort) -> list[tuple[str, str]]:
    """Each column of the subjects' files that is named, after the key that names it."""
    named: dict[str, Iterable[str | None]] = {"id": [cohort.id], "where": cohort.where, "count": [cohort.count]}
    if isinstance(cohort, Source):
        named |= {
            "time": cohort.time_columns,
            "event": [cohort.event.column] if cohort.event else [],
            "censor": [cohort.censor.column] if cohort.censor else [],
            **{key: [getattr(cohort, key)] for key in ("entry", "origin", "left", "right", "group")},
            **{
                f"visits.{key}": [name]
                for key, name in (cohort.visits.subject_columns if cohort.visits else {}).items()
            },
            "reasons": [cohort.reasons],
            "strata": cohort.strata,
            "covariates": [covariate.column for covariate in cohort.covariates],
            "subgroups": cohort.subgroups,
        }
    if isinstance(cohort, Described):
        named |= {"group": [cohort.group], "columns": [each.column for each in cohort.columns]}
    return [(key, name) for key, names in named.items() for name in names if name]


def wanted_by(cohort: Cohort, role: str) -> Wanted:
    """What is expected in the file of this role."""
    if role == "visits" and isinstance(cohort, Source) and cohort.visits and cohort.id:
        return _wanted_in_visits(cohort.visits, cohort.id)
    columns = [name for _, name in named_columns(cohort)]
    labels = [cohort.reference, *TELLING_WORDS, *_values(cohort.where)]
    if role == "join" and cohort.join:
        columns += cohort.join.where
        labels += _values(cohort.join.where)
    intervals = False
    if isinstance(cohort, Source):
        intervals = cohort.left is not None
        labels += [*(covariate.reference for covariate in cohort.covariates), *cohort.competing]
        if status := cohort.status:
            labels += [*(status.values or ()), *(status.others or ())]
    return Wanted(frozenset(columns), _telling(labels), intervals)


def _wanted_in_visits(rules: VisitRules, identifier: str) -> Wanted:
    result = rules.result
    labels = [*result.event, *result.clear, *result.ignore, *_values(rules.where)]
    return Wanted(frozenset([identifier, rules.date, result.column, *rules.where]), _telling(labels))


def _values(where: Mapping[str, tuple[str, ...]]) -> list[str]:
    return [value for values in where.values() for value in values]


def _telling(labels: Iterable[str | None]) -> frozenset[str]:
    return frozenset(label for label in labels if label and not label.isascii())
