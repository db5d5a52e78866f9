"""Read a table of characteristics."""

from survlib.ingest.building.described import read_described
from survlib.ingest.subjects import Account, DescribedSubjects
from survlib.study import StudyFile
from survlib.study.characteristics import Characteristics


def read_characteristics(file: StudyFile, name: str, table: Characteristics) -> tuple[DescribedSubjects, Account]:
    return read_described(table, file.folder, name)
