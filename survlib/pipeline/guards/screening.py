"""Before a run is planned, hold the study file's own words against the data, and take out what may not be written."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, get_args

from survlib.errors import InputError
from survlib.pipeline.planning.inputs import hashed_inputs
from survlib.study import Study, StudyFile
from survlib.study.disclosure import (
    Omission,
    Place,
    codes_in,
    disclosed,
    names_an_identifier,
    shown_selection,
    walk,
    withhold,
)
from survlib.study.keys.fields import Language, folded
from survlib.study.keys.source import Cohort

if TYPE_CHECKING:
    from re import Pattern

_MOST_SUBJECTS_PER_NAME = 2


def _subjects_selected(file: StudyFile, cohort: Cohort, role: str) -> int:
    from survlib.ingest.building.rows.identifiers import read_identifiers  # most studies are planned without their data
    from survlib.ingest.building.rows.lookup import find_column, rows_where
    from survlib.ingest.building.rows.selection import open_files, select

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
            blinds[-1].check_columns_exist()
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    check_differences(blinds)
    return mentions({name for blind in blinds for name in blind.names} | Outline.read(file.path).arm_names)


def _texts(study: Study) -> Iterator[tuple[Place, str]]:
    """The titles, labels and notes, in each of their languages."""
    for place, value in walk(study):
        if isinstance(value, dict) and set(value) <= set(get_args(Language)):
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


def _refuse_other_mentions(file: StudyFile, arms: "Pattern[str]") -> None:
    """Whatever else a delivery would state, under any key: a path, a column or a value cannot be withheld."""
    from survlib.pipeline.guards.arms import COMMON_WORDS
    from survlib.study.schema import json_schema

    stated = [("the study file's name", file.path.name), *_stated(disclosed(file.study))]
    mentions = [(key, text) for key, text in stated if arms.search(text) and text.casefold() not in COMMON_WORDS]
    if keys := [key for key, text in mentions if f'"{text}"' not in json_schema()]:  # which has survlib's own words
        remedy = "holds the name of an arm, which the delivery would state. Under `blinded`, rename or remove it."
        raise InputError(*(f"{file.path}: {key}: {remedy}" for key in dict.fromkeys(keys)))


def _mentions_of_arms(file: StudyFile) -> list[Omission]:
    from survlib.pipeline.guards.arms import WITHHELD

    arms = _guard_the_blind(file)
    texts: list[tuple[Place, str]] = [(("study",), file.study.study), *_texts(file.study)]
    omissions: list[Omission] = [(place, arms.sub(WITHHELD, text)) for place, text in texts if arms.search(text)]
    _refuse_other_mentions(withhold(file, omissions), arms)
    return omissions


def _refuse_labelled_subjects(file: StudyFile) -> None:
    identifiers = {folded(source.id) for source in file.study.sources().values() if source.id}
    for column, label in file.study.labels.items():
        if label.levels and (folded(column) in identifiers or names_an_identifier(column)):
            raise InputError(f"{file.path}: labels.{column}.levels: a delivery names no subject. Remove them.")


def _refuse_mentions_of_subjects(file: StudyFile) -> None:
    study = file.study
    levels = [level for label in study.labels.values() for level in label.levels]
    texts = [*(text for _place, text in _texts(study)), *study.names(), *levels]
    if not any(map(codes_in, texts)):
        return
    from survlib.pipeline.guards.identifiers import subjects_named

    found: set[str] = set()
    for source in study.sources().values():
        with suppress(InputError):  # reading the data will tell of it
            found |= subjects_named(file, source, texts)
    if found:
        raise InputError(
            f"{file.path}: a name, a label or a note holds the identifier {', '.join(sorted(found))}, and a delivery "
            "names no subject. Reword it."
        )


def _omissions(file: StudyFile) -> list[Omission]:
    if file.study.blinded:
        return _mentions_of_arms(file)
    cohorts = ((place, value) for place, value in walk(file.study) if isinstance(value, Cohort))
    return [omission for place, cohort in cohorts for omission in _lists_of_subjects(file, place, cohort)]


def screened(file: StudyFile) -> tuple[StudyFile, list[Omission]]:
    """The study as it may be written out, and what was taken out of it. Raises InputError if that would not do."""
    _refuse_labelled_subjects(file)
    _refuse_mentions_of_subjects(file)
    omissions = _omissions(file)
    return withhold(file, omissions), omissions
