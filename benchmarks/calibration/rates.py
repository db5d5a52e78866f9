"""The rates of error against their nominal values, and the tables of docs/calibration.md."""

import math
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from benchmarks.calibration.batches import errors_of
from benchmarks.calibration.errors import RESAMPLED_TRIALS, TRIALS
from benchmarks.calibration.lines import LINES, Line
from benchmarks.calibration.scenarios import SCENARIOS, Scenario
from benchmarks.calibration.warned import share_warned
from benchmarks.timing import Comparison
from survlib.endpoints.time_to_event.keys import tests
from survlib.stats.sample import Floats

FOLDER = Path(".calibration")
TOLERATED = 1.5  # points, beyond twice the Monte Carlo standard error
MOSTLY = 0.75  # of the trials, for a situation to count as warned of


@dataclass(frozen=True)
class Rate:
    """In percent."""

    found: float
    nominal: float
    trials: int

    @property
    def allowance(self) -> float:
        return TOLERATED + 2 * math.sqrt(self.nominal * (100 - self.nominal) / self.trials)

    @property
    def excess(self) -> float:
        """Above 1, the error is too frequent; below -1, too rare."""
        return (self.found - self.nominal) / self.allowance


@dataclass(frozen=True)
class Cell:
    scenario: Scenario
    line: Line
    name: str
    errors: Floats  # of the trials that gave an answer

    @cached_property
    def rates(self) -> list[Rate]:
        """A test has its two-sided level, and if it has a direction the worse of its one-sided levels."""
        (either, low, high), trials = 100 * self.errors.mean(axis=0), len(self.errors)
        if self.line.kind == "non-inferiority":
            return [Rate(low, 2.5, trials)]
        directed = self.line.kind == "test" and not math.isnan(low)
        return [Rate(either, 5, trials), *([Rate(max(low, high), 2.5, trials)] if directed else [])]

    @cached_property
    def warned(self) -> bool:
        """Looked into only where a rate is off."""
        return any(abs(rate.excess) > 1 for rate in self.rates) and share_warned(self.scenario, self.name) >= MOSTLY

    def __str__(self) -> str:
        shown = (100 - rate.found if self.line.kind == "interval" else rate.found for rate in self.rates)
        text = "/".join(f"{number:.1f}" for number in shown)
        if any(rate.excess > 1 for rate in self.rates):
            text = f"**{text}**"
        elif any(rate.excess < -1 for rate in self.rates):
            text = f"*{text}*"
        return text + " w" * self.warned


def cells_of(folder: Path, scenario: Scenario) -> dict[Line, Cell]:
    """With strata, a test is stratified if it can be. What most trials cannot estimate has no cell."""
    errors, cells = errors_of(folder, scenario), {}
    for line in LINES[scenario.kind]:
        name = tests.stratified(line.name) if tests.stratified(line.name) in errors else line.name
        answered = errors[name][~np.isnan(errors[name][:, 0])] if name in errors else np.empty(0)
        if len(answered) > (RESAMPLED_TRIALS if line.resampled else TRIALS) / 2:
            cells[line] = Cell(scenario, line, name, answered)
    return cells


def _trials(cells: dict[Line, Cell]) -> str:
    """And in brackets those of the methods that resample."""
    plain, resampled = (
        max((len(cell.errors) for line, cell in cells.items() if line.resampled == kind), default=0)
        for kind in (False, True)
    )
    return f"{plain:,} ({resampled:,})" if resampled else f"{plain:,}"


def tables(cells: dict[Scenario, dict[Line, Cell]]) -> str:
    rows = []
    for kind, lines in LINES.items():
        columns = [scenario for scenario in cells if scenario.kind == kind]
        rows += [f"| {kind.capitalize()} | {' | '.join(each.name for each in columns)} |"]
        rows += ["|---" * (len(columns) + 1) + "|"]
        rows += [
            f"| {line.label} | {' | '.join(str(cells[each].get(line, '–')) for each in columns)} |" for line in lines
        ]
        rows += [f"| Trials | {' | '.join(_trials(cells[each]) for each in columns)} |", ""]
    return "\n".join(rows)


def worst_unwarned(scenario: Scenario, cells: dict[Line, Cell]) -> Comparison:
    unwarned = [(rate, line) for line, cell in cells.items() if not cell.warned for rate in cell.rates]
    rate, line = max(unwarned, key=lambda found: found[0].excess)
    title = f"Worst error without a warning; {scenario.kind}, {scenario.name.lower()}: {line.label}"
    return Comparison(title, rate.found, rate.nominal, "nominal", 1 + rate.allowance / rate.nominal, "%")


def measure() -> Iterator[Comparison]:
    """The batches go once the tables are written, so that the next run measures the code as it then is."""
    cells = {}
    for scenario in SCENARIOS:
        cells[scenario] = cells_of(FOLDER / "batches", scenario)
        yield worst_unwarned(scenario, cells[scenario])
    (FOLDER / "tables.md").write_text(tables(cells), encoding="utf-8")
    shutil.rmtree(FOLDER / "batches")
