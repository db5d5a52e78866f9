"""How often an ordinary monthly update raises an alert.

Run it as `python -m benchmarks.calibration.alerts`. Each trial recruits for 18 months and is exported monthly for four
years. Records reach an export after a lag, subjects drop out, and each export corrects a few dates and strata.
"""

import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from survlib.changes.listing import Listing
from survlib.changes.period import MONTH, Period
from survlib.delivery.alerts.damage import Snapshot, damage
from survlib.delivery.records.listings import changes_of, subject_listing
from survlib.endpoints.kinds import keys_for, read_any
from survlib.ingest.formats.files import forget_parsed_files
from survlib.keys.analysis import Analysis

TRIALS = 12
SIZES = (100, 400, 1000)
SHAPES = (0.8, 1.0, 1.5, 2.0)  # of the Weibull hazards: falling, constant and rising
MONTHS = range(6, 49)
START = np.datetime64("2021-01-01")
VISITS_APART, MEAN_LAG = 56, 21  # days
DROPOUT = 0.05 / 365  # a day
CORRECTED = 0.005  # of the strata in each export, and as many dates of death

_SUBJECTS = {"data": "subjects.csv", "group": "arm", "strata": ["stratum"]}
_VISITS = {
    "data": "visits.csv",
    "date": "date",
    "result": {"column": "result", "event": ["PD"], "clear": ["SD"]},
    "origin": "start",
    "death": "death",
    "longest_gap": 126,
}
ANALYSES: dict[str, dict[str, Any]] = {
    "Survival, from dates": _SUBJECTS | {"id": "id", "time": {"from": "start", "to": "end"}, "event": "died"},
    "Survival, in days": _SUBJECTS | {"id": "id", "time": "days", "event": "died", "unit": "days"},
    "The same without `id`": _SUBJECTS | {"time": "days", "event": "died", "unit": "days"},
    "Progression, from visits": _SUBJECTS | {"id": "id", "visits": _VISITS},
}


@dataclass
class Trial:
    """In days from the trial's start. `visits` has a row for each subject, and `_known` is when a record arrives."""

    random: np.random.Generator
    start: np.ndarray
    stratum: np.ndarray
    death: np.ndarray
    death_known: np.ndarray
    visits: np.ndarray
    visits_known: np.ndarray
    progression: np.ndarray

    @classmethod
    def draw(cls, number: int) -> "Trial":
        random = np.random.default_rng(number)
        size, shape = SIZES[number % len(SIZES)], SHAPES[number % len(SHAPES)]
        start = np.sort(random.integers(0, 540, size))
        lifetime = 15 + np.ceil(700 * random.weibull(shape, size))
        leaves = start + random.exponential(1 / DROPOUT, size)
        death = np.where(start + lifetime < leaves, start + lifetime, np.inf)
        visits = start[:, None] + VISITS_APART * np.arange(1.0, 28) + random.integers(-7, 8, (size, 27))
        visits[(visits >= np.minimum(death - 14, leaves)[:, None]) | (random.random(visits.shape) < 0.03)] = np.inf
        death_known, visits_known = (days + random.exponential(MEAN_LAG, days.shape) for days in (death, visits))
        progression = start + lifetime * random.uniform(0.3, 1.2, size)
        return cls(random, start, random.integers(0, 2, size), death, death_known, visits, visits_known, progression)

    def _a_few_of(self, rows: np.ndarray) -> np.ndarray:
        count = min(self.random.poisson(CORRECTED * self.start.size), rows.sum())
        return self.random.choice(np.flatnonzero(rows), count, replace=False)

    def correct_a_few(self, day: float) -> None:
        deaths, strata = self._a_few_of(self.death_known <= day), self._a_few_of(self.start <= day)
        self.death[deaths] += self.random.integers(-7, 8, deaths.size)
        self.stratum[strata] = 1 - self.stratum[strata]

    def export(self, day: float) -> tuple[pl.DataFrame, pl.DataFrame]:
        """The subjects, and their assessments up to the first progression."""
        seen, died = self.visits_known <= day, self.death_known <= day
        last_seen = np.maximum(np.where(seen, self.visits, 0).max(axis=1), self.start)
        end = np.where(died, np.maximum(self.death, last_seen), last_seen)
        subjects = pl.DataFrame(
            {
                "id": np.arange(self.start.size),
                "arm": np.arange(self.start.size) % 2,
                "stratum": self.stratum,
                "start": _dates(self.start),
                "end": _dates(end),
                "death": np.where(died, _dates(end), np.datetime64("NaT")),
                "days": end - self.start,
                "died": died.astype(int),
            }
        )
        progressed = np.isfinite(self.visits) & (self.visits >= self.progression[:, None])
        owner, visit = np.nonzero(seen & (progressed.cumsum(axis=1) - progressed == 0))
        results = np.where(progressed[owner, visit], "PD", "SD")
        visits = pl.DataFrame({"id": owner, "date": _dates(self.visits[owner, visit]), "result": results})
        return subjects.filter(self.start <= day), visits


def _dates(days: np.ndarray) -> np.ndarray:
    return START + days.astype(int)


def _snapshot(analysis: Analysis, export: tuple[pl.DataFrame, pl.DataFrame], folder: Path) -> Snapshot:
    export[0].write_csv(folder / "subjects.csv")
    export[1].write_csv(folder / "visits.csv")
    forget_parsed_files()
    subjects, account = read_any(analysis, folder, "trial")
    return Snapshot.of_listing(
        Listing.parse(subject_listing(analysis, subjects)), changes_of(analysis), account.latest_date
    )


def monthly_alerts(keys: dict[str, Any], number: int, folder: Path) -> Iterator[set[str]]:
    """The alerts of each update of one trial."""
    analysis, trial, before = keys_for(keys).model_validate(keys), Trial.draw(number), None
    for month in MONTHS:
        trial.correct_a_few((month - 1) * MONTH)
        after = _snapshot(analysis, trial.export(month * MONTH), folder)
        if before:
            yield {alert.type.name for alert in damage(before, after, changes_of(analysis), Period(MONTH, 1))}
        before = after


def main(trials: int = TRIALS) -> None:
    print("| Analysis | Updates | With an alert | Which |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for label, keys in ANALYSES.items():
            updates = [found for number in range(trials) for found in monthly_alerts(keys, number, Path(folder))]
            which = Counter(name for found in updates for name in found).most_common()
            share = np.mean([bool(found) for found in updates])
            print(f"| {label} | {len(updates):,} | {share:.1%} | {', '.join(f'{name} {n}' for name, n in which)} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
