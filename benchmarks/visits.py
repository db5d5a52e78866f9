"""An endpoint derived from a million assessments, against polars reading the two files alone."""

import tempfile
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.timing import Comparison, in_turns
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.reading.table import read_event_times
from survlib.ingest.formats.files import forget_parsed_files

SUBJECTS, VISITS_EACH = 100_000, 10
KEYS = {
    "data": "adsl.csv",
    "id": "USUBJID",
    "group": "TRT01P",
    "cutoff": "2024-06-30",
    "visits": {
        "data": "adrs.csv",
        "date": "ADT",
        "result": {"column": "AVALC", "event": ["PD"], "clear": ["CR", "PR", "SD"], "ignore": ["NE"]},
        "origin": "RANDDT",
        "death": "DTHDT",
        "new_therapy": {"column": "NACTDT", "rule": "censor"},
        "longest_gap": 126,
        "count_first_day": True,
    },
}


def write_trial(folder: Path, shuffled: bool) -> None:
    random = np.random.default_rng(1)
    ids = "SIM-" + pl.int_range(SUBJECTS, eager=True).cast(pl.String).str.zfill(6)
    origin = np.datetime64("2021-01-01") + random.integers(0, 730, SUBJECTS)

    def sometimes(share: float, first: int, last: int) -> np.ndarray:
        dates = origin + random.integers(first, last, SUBJECTS)
        return np.where(random.random(SUBJECTS) < share, dates, np.datetime64("NaT"))

    subjects = {
        "USUBJID": ids,
        "TRT01P": random.choice(["Control", "Experimental"], SUBJECTS),
        "RANDDT": origin,
        "DTHDT": sometimes(0.4, 56 * VISITS_EACH + 7, 900),
        "NACTDT": sometimes(0.2, 30, 600),
    }
    pl.DataFrame(subjects).write_csv(folder / "adsl.csv")
    owner = np.repeat(np.arange(SUBJECTS), VISITS_EACH)
    days = np.tile(56 * np.arange(1, VISITS_EACH + 1), SUBJECTS) + random.integers(-7, 8, owner.size)
    results = random.choice(["CR", "PR", "SD", "PD", "NE"], owner.size, p=[0.1, 0.3, 0.45, 0.1, 0.05])
    visits = pl.DataFrame({"USUBJID": ids.gather(owner), "ADT": origin[owner] + days, "AVALC": results})
    (visits[random.permutation(owner.size)] if shuffled else visits).write_csv(folder / "adrs.csv")


def _compared(case: str, shuffled: bool) -> Comparison:
    source = TimeToEvent.model_validate(KEYS)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_trial(folder, shuffled)

        def derive() -> None:
            forget_parsed_files()
            read_event_times(source, folder, "benchmark")

        def read() -> None:
            for file in ("adsl.csv", "adrs.csv"):
                pl.read_csv(folder / file, try_parse_dates=True)

        return Comparison(case, *in_turns(derive, read), "polars.read_csv, with dates", 5)


def measure() -> list[Comparison]:
    return [
        _compared("Read, check and derive from a million assessments", shuffled=False),
        _compared("The same, with the rows in no order", shuffled=True),
    ]
