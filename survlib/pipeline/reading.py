"""The one door through which a study's data are read, for `check` and for a run alike."""

from survlib.analysis.preconditions import check_fit
from survlib.ingest.building.described import read_described
from survlib.ingest.building.table import ingest
from survlib.ingest.subjects import Account, DescribedSubjects, Subjects
from survlib.study import Analysis, StudyFile
from survlib.study.source import Described


def read_subjects(file: StudyFile, name: str, analysis: Analysis) -> tuple[Subjects, Account]:
    subjects, account = ingest(analysis, file.folder, name)
    check_fit(name, analysis, subjects)
    return subjects, account


def read_characteristics(file: StudyFile, name: str, table: Described) -> tuple[DescribedSubjects, Account]:
    return read_described(table, file.folder, name)
