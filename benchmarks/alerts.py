"""What the checks of an update cost at 100,000 subjects, against the rest of that update's run."""

import json
import resource
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl

from benchmarks.reports import SURVLIB
from benchmarks.timing import Comparison, run
from survlib.changes.listing import Listing
from survlib.changes.period import MONTH, Period
from survlib.delivery.alerts.damage import Snapshot, damage
from survlib.delivery.records.listings import changes_of, subject_listing
from survlib.endpoints.kinds import read_any
from survlib.ingest.formats.files import forget_parsed_files
from survlib.study import load_study

SUBJECTS = 100_000
ANALYSIS = {
    "data": "data.csv",
    "id": "id",
    "time": {"from": "start", "to": "end"},
    "event": "event",
    "group": "arm",
    "strata": ["stratum"],
    "covariates": ["age", "weight"],
    "subgroups": ["sex"],
}


def _export(day: int) -> pl.DataFrame:
    random = np.random.default_rng(1)
    start = random.integers(0, 730, SUBJECTS)
    death = start + np.ceil(random.exponential(900, SUBJECTS)).astype(int)
    return pl.DataFrame(
        {
            "id": "SIM-" + pl.int_range(SUBJECTS, eager=True).cast(pl.String).str.zfill(6),
            "arm": random.choice(["Control", "Experimental"], SUBJECTS),
            "start": np.datetime64("2021-01-01") + start,
            "end": np.datetime64("2021-01-01") + np.minimum(death, day),
            "event": (death <= day).astype(int),
            "stratum": random.integers(0, 4, SUBJECTS),
            "age": random.integers(40, 85, SUBJECTS),
            "weight": random.normal(75, 12, SUBJECTS).round(1),
            "sex": random.choice(["F", "M"], SUBJECTS),
        }
    )


def _processor_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure() -> list[Comparison]:
    """The checks are to list the subjects, read both listings back, and look for every kind of damage."""
    with TemporaryDirectory() as name:
        folder, study = Path(name), Path(name, "study.yaml")
        study.write_text(json.dumps({"study": "benchmark", "analyses": {"os": ANALYSIS}}))
        analysis, read = load_study(study).study.analyses["os"], []
        for day in (1000, 1030):
            _export(day).write_csv(folder / "data.csv")
            forget_parsed_files()
            read.append(read_any(analysis, folder, "os")[0])
            start = _processor_seconds_of_children()
            run([SURVLIB, "run", study, "--out", folder / "out", "--cores", 1])
            whole_run = _processor_seconds_of_children() - start
    stored, endpoint = subject_listing(analysis, read[0]), changes_of(analysis)
    start = time.process_time()
    listings = map(Listing.parse, (stored, subject_listing(analysis, read[1])))
    before, after = (Snapshot.of_listing(listing, endpoint, None) for listing in listings)
    assert not damage(before, after, endpoint, Period(MONTH, 1)), "an ordinary update raised an alert"
    checks = time.process_time() - start
    return [
        Comparison("All checks of an update, 100,000 subjects", checks, whole_run - checks, "the rest of its run", 0.1)
    ]
