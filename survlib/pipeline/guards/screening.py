"""Before a run is planned, hold the study file's own words against the data, and take out what may not be written."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, get_args

from survlib.errors import InputError
from survlib.pipeline.planning.inputs import hashed_inputs
from survlib.study import StudyFile
from survlib.study.disclosure import Omission, Place, names_an_identifier, shown_selection, walk, withhold
from survlib.study.fields import Language, folded
from survlib.study.source import Cohort

if TYPE_CHECKING:
    from re import Pattern

_MOST_SUBJECTS_PER_NAME = 2


def _subjects_selected(file: StudyFile, cohort: Cohort, role: str) -> int:
    from survlib.ingest.building.identifiers import read_identifiers  # most studies are planned without their data
    from survlib.ingest.building.lookup import find_column, rows_where
    from survlib.ingest.building.selection import open_files, select

    origins = open_files(cohort, file.folder)
    if role == "data":
        return select(cohort, origins).rows.size
    kept = rows_where(origins[role], getattr(cohort, role).where, cohort.letter_case, role)
    return read_identifiers(find_column("id", cohort.id or "", [origins[role]])).filter(kept).n_unique()


def _lists_of_subjects(file: StudyFile, place: Place, cohort: Cohort) -> Iterator[Omission]:
    """A list of values that selects about one subject with each is a list of subjects."""
    for role, each in cohort.files().items():
        shown = shown_selection(getattr(each, "where", {}), cohort.id, file.study.blinded)
        lists = {position: len(values) for position, values in enumerate(shown.values()) if values and values[1:]}
        if lists:
            with suppress(InputError):  # reading the data will tell of it, together with any other problem
                subjects = _subjects_selected(file, cohort, role)
                where = (*place, "where") if role == "data" else (*place, role, "where")
                named = (position for position, size in lists.items() if subjects <= _MOST_SUBJECTS_PER_NAME * size)
                yield from (((*where, position), None) for position in named)


def _guard_the_blind(file: StudyFile) -> "Pattern[str]":
    """Refuse what would unblind, and return what finds the names of the arms."""
    from survlib.pipeline.guards.arms import mentions
    from survlib.pipeline.guards.blind import Blind, check_differences
    from survlib.pipeline.guards.messages import Outline

    hashed_inputs(file)  # which has the best words for a file that is missing
    blinds, problems = [], list[str]()
    for name, source in file.study.sources().items():
        try:
            blinds.append(Blind(file, name, source))
            blinds[-1].check_before_reading()
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    check_differences(blinds)
    return mentions({name for blind in blinds for name in blind.names} | Outline.read(file.path).arm_names)


def _mentions_of_arms(file: StudyFile) -> Iterator[Omission]:
    from survlib.pipeline.guards.arms import WITHHELD

    arms = _guard_the_blind(file)
    for column, label in file.study.labels.items():
        if any(map(arms.search, label.levels)):
            raise InputError(f"{file.path}: labels.{column}.levels: one names an arm. Under `blinded`, remove it.")
    if arms.search(file.study.study):
        yield ("study",), arms.sub(WITHHELD, file.study.study)
    for place, value in walk(file.study):
        if isinstance(value, dict) and set(value) <= set(get_args(Language)):
            texts = ((position, text) for position, text in enumerate(value.values()) if isinstance(text, str))
            yield from (((*place, position), arms.sub(WITHHELD, text)) for position, text in texts if arms.search(text))


def _refuse_labelled_subjects(file: StudyFile) -> None:
    identifiers = {folded(source.id) for source in file.study.sources().values() if source.id}
    for column, label in file.study.labels.items():
        if label.levels and (folded(column) in identifiers or names_an_identifier(column)):
            raise InputError(f"{file.path}: labels.{column}.levels: a delivery names no subject. Remove them.")


def _omissions(file: StudyFile) -> list[Omission]:
    if file.study.blinded:
        return list(_mentions_of_arms(file))
    cohorts = ((place, value) for place, value in walk(file.study) if isinstance(value, Cohort))
    return [omission for place, cohort in cohorts for omission in _lists_of_subjects(file, place, cohort)]


def screened(file: StudyFile) -> tuple[StudyFile, list[Omission]]:
    """The study as it may be written out, and what was taken out of it. Raises InputError if that would not do."""
    _refuse_labelled_subjects(file)
    omissions = _omissions(file)
    return withhold(file, omissions), omissions
