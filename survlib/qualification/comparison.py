"""Run a reference case, and set each expected value beside the one obtained."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from survlib.delivery.results_file import results_csv
from survlib.errors import InputError
from survlib.keys.flags import Flags
from survlib.pipeline.computing import Computed, compute
from survlib.results.looks import LookRecord
from survlib.spreadsheet import read_csv
from survlib.strategy.looks.guards import trial_so_far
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


def _steps(folder: Path) -> Iterator[tuple[str, Study, Computed]]:
    """Each run of a case. With a steps.csv there is one for each line, on its `data`, which remembers the looks."""
    if not (folder / "steps.csv").exists():
        file = load_study(folder / "study.yaml")
        yield "", file.study, compute(file)
        return
    records: dict[str, LookRecord] = {}
    with TemporaryDirectory() as scratch:
        study = shutil.copyfile(folder / "study.yaml", Path(scratch, "study.yaml"))
        for step in read_csv((folder / "steps.csv").read_bytes()):
            shutil.copyfile(folder / step["data"], Path(scratch, "data.csv"))
            flag, _space, look = step["flags"].partition(" ")
            if flag not in ("", "--look"):
                raise InputError(f"{folder / 'steps.csv'}: step {step['step']}: give `--look NAME` or no flag.")
            file = load_study(study, Flags(look or None))
            computed = compute(file, trial_so_far(file, records, (), {}, None) if file.study.looks else None)
            records |= {computed.record.name: computed.record} if computed.record else {}
            yield step["step"], file.study, computed


def _outcome(
    folder: Path, line: int, row: dict[str, str], study: Study, obtained: dict[object, dict[str, str]]
) -> Outcome:
    place = f"{folder / 'expected.csv'}, line {line}"
    analysis = _analysis_of(row, study, place)
    try:
        found = obtained.get((analysis, _key(row)))
        values = row["value"], found["value"] if found else "no such row", row["tolerance"], row["source"]
        verdict = "pass" if _agrees(row, found) else "FAIL"
    except (KeyError, ValueError) as error:
        raise InputError(
            f"{place}: {error}. It needs the columns {', '.join(_KEY)}, value, tolerance and source, with numbers "
            "in at, value and tolerance."
        ) from None
    named = f"step {row['step']}, {analysis}" if row.get("step") else analysis
    return Outcome._make((folder.name, *(row[column] for column in _KEY), *values, verdict, named))


def run_case(folder: Path) -> list[Outcome]:
    """From the data files to the text of results.csv, through the same functions as a run."""
    expected = dict(enumerate(read_csv((folder / "expected.csv").read_bytes()), 2))
    outcomes = []
    for step, study, computed in _steps(folder):
        rows = read_csv(results_csv(computed.results))
        obtained: dict[object, dict[str, str]] = {(row["analysis"], _key(row)): row for row in rows}
        own = {line: row for line, row in expected.items() if row.get("step", "") == step}
        outcomes += [_outcome(folder, line, row, study, obtained) for line, row in own.items()]
    if not outcomes or len(outcomes) < len(expected):
        problem = "names a step that steps.csv lacks. Correct it" if expected else "holds no value to check. Add some"
        raise InputError(f"{folder / 'expected.csv'}: {problem}, or remove the case.")
    return outcomes
