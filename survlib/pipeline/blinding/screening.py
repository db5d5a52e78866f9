"""Before a run is planned, hold the study file's own words against the data, and take out what may not be written."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, get_args

from survlib.errors import InputError
from survlib.keys.cohort import Cohort
from survlib.keys.fields import Language, folded, shown_path
from survlib.keys.withholding import names_an_identifier, shown_selection
from survlib.pipeline.blinding.mentions import (
    COMMON_WORDS,
    mentions,
    possible_identifiers,
    without_arms,
    without_subjects,
)
from survlib.pipeline.planning.inputs import hashed_inputs
from survlib.study import StudyFile
from survlib.study.disclosure import FILE_NAME, PATHS, Omission, Place, disclosed, walk, withhold

_MOST_SUBJECTS_PER_NAME = 2


def _subjects_selected(file: StudyFile, cohort: Cohort, role: str) -> int:
    from survlib.ingest.rows.identifiers import read_identifiers
    from survlib.ingest.rows.lookup import find_column, rows_where
    from survlib.ingest.rows.selection import open_files, select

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


def _guard_the_blind(file: StudyFile) -> set[str]:
    """Refuse what would unblind, and return the names of the arms."""
    from survlib.pipeline.blinding.blind import Blind, check_differences
    from survlib.pipeline.blinding.messages import Outline

    hashed_inputs(file)  # which has the best words for a file that is missing
    blinds, problems = [], list[str]()
    for name, source in file.study.sources().items():
        try:
            blinds.append(Blind(file, name, source))
            blinds[-1].check_before_reading()
            blinds[-1].check_columns_exist()
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    check_differences(blinds)
    return {name for blind in blinds for name in blind.names} | Outline.read(file.path, blinded=True).arm_names


def _texts(file: StudyFile) -> Iterator[tuple[Place, str]]:
    """The study's name, the names of its files, and the titles, labels and notes in each of their languages."""
    study = file.study
    yield ("study",), study.study
    yield FILE_NAME, file.path.name
    for place, value in walk(study):
        if isinstance(value, str) and place[-1] in PATHS:
            yield place, shown_path(value)
        elif isinstance(value, dict) and set(value) <= set(get_args(Language)):
            yield from (((*place, n), text) for n, text in enumerate(value.values()) if isinstance(text, str))


def _stated(settings: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Every name and value in a manifest's settings, after the key that holds it."""
    if isinstance(settings, str):
        yield key, settings
    elif isinstance(settings, list):
        yield from (found for item in settings for found in _stated(item, key))
    elif isinstance(settings, dict):
        for name, value in settings.items():
            yield key, name
            yield from _stated(value, f"{key}.{name}".lstrip("."))


def _refuse_other_mentions(file: StudyFile, arms: set[str]) -> None:
    """Whatever else a delivery would state, under any key: a column or a value cannot be withheld."""
    from survlib.study.schema import json_schema

    stated = _stated(disclosed(file.study))
    names_an_arm = mentions(arms).search
    naming = [(key, text) for key, text in stated if names_an_arm(text) and text.casefold() not in COMMON_WORDS]
    if keys := [key for key, text in naming if f'"{text}"' not in json_schema()]:  # which has survlib's own words
        remedy = "holds the name of an arm, which the delivery would state. Under `blinded`, rename or remove it."
        raise InputError(*(f"{file.path}: {key}: {remedy}" for key in dict.fromkeys(keys)))


def _refuse_labelled_subjects(file: StudyFile) -> None:
    identifiers = {folded(source.id) for source in file.study.sources().values() if source.id}
    for column, label in file.study.labels.items():
        if label.levels and (folded(column) in identifiers or names_an_identifier(column)):
            raise InputError(f"{file.path}: labels.{column}.levels: a delivery names no subject. Remove them.")


def _subjects_mentioned(file: StudyFile, texts: list[str]) -> set[str]:
    if not possible_identifiers(texts):
        return set()
    from survlib.pipeline.blinding.identifiers import subjects_named

    found: set[str] = set()
    for source in file.study.sources().values():
        with suppress(InputError):  # reading the data will tell of it
            found |= subjects_named(file, source, texts)
    return found


def _refuse_names_of_subjects(file: StudyFile, names: list[str], subjects: set[str]) -> None:
    """A name is a key of the results, so it cannot be withheld."""
    if naming := [name for name in names if without_subjects(name, subjects) != name]:
        raise InputError(
            *(
                f"{file.path}: the name {name!r} holds an identifier, and a delivery names no subject. Reword it."
                for name in naming
            )
        )


def _selections_of_subjects(file: StudyFile) -> list[Omission]:
    cohorts = ((place, value) for place, value in walk(file.study) if isinstance(value, Cohort))
    return [omission for place, cohort in cohorts for omission in _lists_of_subjects(file, place, cohort)]


def screened(file: StudyFile) -> tuple[StudyFile, list[Omission]]:
    """The study as it may be written out, and what was taken out of it. Raises InputError if that would not do."""
    study, texts = file.study, dict(_texts(file))
    _refuse_labelled_subjects(file)
    names = [*study.names(), *(level for label in study.labels.values() for level in label.levels)]
    subjects = _subjects_mentioned(file, [*texts.values(), *names])
    _refuse_names_of_subjects(file, names, subjects)
    arms = _guard_the_blind(file) if study.blinded else set()

    shown = {place: without_arms(without_subjects(text, subjects), arms) for place, text in texts.items()}
    omissions: list[Omission] = [(place, text) for place, text in shown.items() if text != texts[place]]
    if not study.blinded:  # which withholds every selection
        omissions += _selections_of_subjects(file)
    file = withhold(file, omissions)
    if study.blinded:
        _refuse_other_mentions(file, arms)
    return file, omissions
