"""Run the trials in batches, and keep each on disk so that an interrupted run goes on where it stopped."""

import re
from pathlib import Path

import numpy as np

from benchmarks.calibration.errors import TRIALS, Errors, simulate
from benchmarks.calibration.scenarios import Scenario
from survlib.stats.sample import Floats

SIZE = 250
STARTS = range(0, TRIALS, SIZE)


def batch(folder: Path, scenario: Scenario, start: int) -> dict[str, Floats]:
    path = folder / f"{re.sub('[^a-z0-9]+', '-', f'{scenario.kind} {scenario.name}'.lower())}-{start}.npz"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        with (unfinished := path.with_suffix(".part")).open("wb") as file:
            np.savez_compressed(file, allow_pickle=False, **simulate(scenario, range(start, start + SIZE)))
        unfinished.rename(path)
    with np.load(path) as saved:
        return dict(saved)


def errors_of(folder: Path, scenario: Scenario) -> dict[str, Floats]:
    """For each test and interval, a row of `Errors` for every trial."""
    batches = [batch(folder, scenario, start) for start in STARTS]
    not_run = np.full((SIZE, len(Errors._fields)), np.nan)
    names = dict.fromkeys(name for each in batches for name in each)
    return {name: np.concatenate([each.get(name, not_run) for each in batches]) for name in names}
