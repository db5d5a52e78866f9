"""Run a reference case, and set each expected value beside the one obtained."""

from pathlib import Path
from typing import NamedTuple

from survlib.analysis.endpoint import Endpoint
from survlib.analysis.methods import analyse
from survlib.delivery.results_file import results_csv
from survlib.errors import InputError
from survlib.ingest.building.table import ingest
from survlib.spreadsheet import read_csv
from survlib.study import load_study

CASES = Path(__file__).with_name("cases")
_KEY = ("method", "group", "term", "at", "statistic")


class Outcome(NamedTuple):
    """A row of validation.csv."""

    case: str
    method: str
    group: str
    term: str
    at: str
    statistic: str
    expected: str
    obtained: str
    tolerance: str
    source: str
    result: str


def _key(row: dict[str, str]) -> tuple[object, ...]:
    return tuple(round(float(row[name]), 9) if name == "at" and row[name] else row[name] for name in _KEY)


def _agrees(expected: dict[str, str], obtained: dict[str, str] | None) -> bool:
    if obtained is None or bool(expected["value"]) != bool(obtained["value"]):
        return False
    if not expected["value"]:
        return bool(obtained["note"])
    return abs(float(obtained["value"]) - float(expected["value"])) <= float(expected["tolerance"])


def run_case(folder: Path) -> list[Outcome]:
    """From the data file to the text of results.csv, through the same functions as a run."""
    study = load_study(folder / "study.yaml").study
    if len(study.analyses) != 1:
        raise InputError(f"{folder / 'study.yaml'}: a reference case holds one analysis. Give each a folder.")
    [(name, analysis)] = study.analyses.items()
    subjects = ingest(analysis, folder, name)[0]
    results = analyse(Endpoint(name, analysis, subjects, study.conventions, study.confidence, study.seed))
    obtained = {_key(row): row for row in read_csv(results_csv({name: results}))}
    outcomes = []
    for line, row in enumerate(read_csv((folder / "expected.csv").read_bytes()), 2):
        try:
            found = obtained.get(_key(row))
            values = row["value"], found["value"] if found else "no such row", row["tolerance"], row["source"]
            verdict = "pass" if _agrees(row, found) else "FAIL"
        except (KeyError, ValueError) as error:
            raise InputError(
                f"{folder / 'expected.csv'}, line {line}: {error}. It needs the columns {', '.join(_KEY)}, value, "
                "tolerance and source, with numbers in at, value and tolerance."
            ) from None
        outcomes.append(Outcome._make((folder.name, *(row[column] for column in _KEY), *values, verdict)))
    return outcomes
