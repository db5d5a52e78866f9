"""The one way in which a study's data are read, for `check` and for a run alike."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from survlib.characteristics.keys import Characteristics
from survlib.characteristics.reading import read_described
from survlib.endpoints.kinds import read_any
from survlib.ingest.subjects import Account, DescribedSubjects, Subjects
from survlib.keys.analysis import Analysis
from survlib.pipeline.blinding.blind import Blind, place_of
from survlib.pipeline.blinding.identifiers import refuse_identifiers
from survlib.study import StudyFile

Keys = TypeVar("Keys", Analysis, Characteristics)
Table = TypeVar("Table", Subjects, DescribedSubjects)


def _guarded(
    read: Callable[[Keys, Path, str], tuple[Table, Account]], file: StudyFile, name: str, source: Keys
) -> tuple[Table, Account]:
    blind = Blind(file, name, source) if file.study.blinded else None
    if blind:
        blind.check_before_reading()
    subjects, account = read(source, file.folder, name)
    if blind:
        blind.check_analysed(account, getattr(subjects, "lines", None))
        account = blind.without_arms(account)
    refuse_identifiers(file, place_of(name, source), source, subjects, account)
    return subjects, account


def read_subjects(file: StudyFile, name: str, analysis: Analysis) -> tuple[Subjects, Account]:
    subjects, account = _guarded(read_any, file, name, analysis)
    if analysis.monitoring or analysis.role == "hypothesis":
        from survlib.strategy.preconditions import (  # it needs SciPy, which is slow to import
            check_stated_rejections,
            check_strategy,
        )

        check_strategy(name, analysis, subjects)
        check_stated_rejections(file.study)
    return subjects, account


def read_characteristics(file: StudyFile, name: str, table: Characteristics) -> tuple[DescribedSubjects, Account]:
    return _guarded(read_described, file, name, table)
