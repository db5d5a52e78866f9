"""Run a reference case, and set each expected value beside the one obtained."""

from pathlib import Path
from typing import NamedTuple

from survlib.delivery.results_file import results_csv
from survlib.errors import InputError
from survlib.pipeline.computing import compute
from survlib.spreadsheet import read_csv
from survlib.study import Study, load_study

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
    analysis: str

    @property
    def quantity(self) -> str:
        return ", ".join(filter(None, (self.analysis, self.method, self.group, self.term, self.at, self.statistic)))


def _key(row: dict[str, str]) -> tuple[object, ...]:
    return tuple(round(float(row[name]), 9) if name == "at" and row[name] else row[name] for name in _KEY)


def _agrees(expected: dict[str, str], obtained: dict[str, str] | None) -> bool:
    if expected["value"] == "absent":
        return obtained is None
    if obtained is None or bool(expected["value"]) != bool(obtained["value"]):
        return False
    if not expected["value"]:
        return bool(obtained["note"])
    return abs(float(obtained["value"]) - float(expected["value"])) <= float(expected["tolerance"])


def _analysis_of(row: dict[str, str], study: Study, place: str) -> str:
    """A study of one analysis need not name it."""
    if row.get("analysis"):
        return row["analysis"]
    if len(study.analyses) != 1:
        raise InputError(f"{place}: the study does not hold just one analysis. Name one in a column `analysis`.")
    return next(iter(study.analyses))


def run_case(folder: Path) -> list[Outcome]:
    """From the data files to the text of results.csv, through the same functions as a run."""
    file = load_study(folder / "study.yaml")
    obtained = {(row["analysis"], _key(row)): row for row in read_csv(results_csv(compute(file).results))}
    outcomes = []
    for line, row in enumerate(read_csv((folder / "expected.csv").read_bytes()), 2):
        place = f"{folder / 'expected.csv'}, line {line}"
        analysis = _analysis_of(row, file.study, place)
        try:
            found = obtained.get((analysis, _key(row)))
            values = row["value"], found["value"] if found else "no such row", row["tolerance"], row["source"]
            verdict = "pass" if _agrees(row, found) else "FAIL"
        except (KeyError, ValueError) as error:
            raise InputError(
                f"{place}: {error}. It needs the columns {', '.join(_KEY)}, value, tolerance and source, with numbers "
                "in at, value and tolerance."
            ) from None
        outcomes.append(Outcome._make((folder.name, *(row[column] for column in _KEY), *values, verdict, analysis)))
    if not outcomes:
        raise InputError(f"{folder / 'expected.csv'}: holds no value to check. Add some, or remove the case.")
    return outcomes
