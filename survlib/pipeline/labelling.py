"""The study's labels, held against what the data files have."""

from collections.abc import Iterable

from survlib.errors import InputError, nearest
from survlib.ingest.subjects import Account, DescribedSubjects, Factor, Subjects
from survlib.keys.analysis import Analysis
from survlib.keys.cohort import Cohort
from survlib.study import StudyFile
from survlib.wording.names import Names, column_key

Held = dict[str, list[str] | None]  # by column, its values; None for a column that was read as numbers


def values_held(source: Cohort, subjects: Subjects | DescribedSubjects) -> Held:
    """Of each column whose values a report prints."""
    read = subjects.columns if isinstance(subjects, DescribedSubjects) else subjects.covariates | subjects.subgroups
    read = read | ({source.group: subjects.arm} if source.group else {})
    held: Held = {name: list(values.levels) if isinstance(values, Factor) else None for name, values in read.items()}
    if isinstance(source, Analysis) and isinstance(subjects, Subjects) and source.reasons_column and subjects.reasons:
        reasons = [term.partition("=")[2] for term in subjects.reasons.levels]
        if not (source.cutoff and "cutoff" in reasons):  # a cut-off takes the place of the reasons that the file gives
            held[source.reasons_column] = reasons
    return held


def _refuse_unknown_columns(file: StudyFile, accounts: Iterable[Account]) -> None:
    columns = {column_key(name): name for account in accounts for name in account.columns}
    problems = []
    for name in file.study.labels:
        if column_key(name) not in columns:
            similar = nearest(name, columns.values())
            remedy = f"did you mean {similar!r}?" if similar else "remove it."
            problems.append(f"{file.path}: labels.{name}: no data file of the study has this column; {remedy}")
    if problems:
        raise InputError(*problems)


def _refuse_unknown_arms(file: StudyFile, held: list[Held]) -> None:
    groups = {source.group for source in file.study.analyses.values()}
    arms = dict.fromkeys(
        arm for each in held for name, values in each.items() if name in groups for arm in values or ()
    )
    if problems := [f"{file.path}: {problem}" for problem in file.study.figures.unknown_arms(arms)]:
        raise InputError(*problems)


def check_labels(file: StudyFile, accounts: Iterable[Account], held: list[Held]) -> list[str]:
    """Refuse a label for a column that does not exist, and warn of one for a value that no subject has."""
    _refuse_unknown_columns(file, accounts)
    _refuse_unknown_arms(file, held)
    names, warnings = Names.of(file.study, "en", None), []
    for column, label in file.study.labels.items():
        readings = [values for each in held for name, values in each.items() if column_key(name) == column_key(column)]
        if label.levels and readings and all(values is None for values in readings):
            warnings.append(
                f"Warning: labels.{column}.levels: the column is read as a number, so these are not used. "
                f"List it as {{column: {column}, type: categorical}}."
            )
        elif readings and (absent := names.absent(column, (value for values in readings for value in values or ()))):
            warnings.append(
                f"Warning: labels.{column}.levels: no subject has {', '.join(map(repr, absent))} yet, so n = 0. "
                "Check the spelling against the data."
            )
    return warnings
