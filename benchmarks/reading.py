"""A million-row CSV, read and checked, against polars reading it alone."""

import tempfile
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.timing import Comparison, best_of
from survlib.ingest.building.table import ingest
from survlib.ingest.formats.files import forget_parsed_files
from survlib.study import Source

ROWS = 1_000_000
KEYS = {"data": "trial.csv", "time": "time", "event": "event", "group": "arm"}


def write_trial(path: Path) -> None:
    random = np.random.default_rng(1)
    columns = {
        "id": "S-" + pl.Series(random.permutation(ROWS)).cast(pl.String).str.zfill(7),
        "arm": random.choice(["placebo", "active"], ROWS),
        "time": random.exponential(300, ROWS).round(2),
        "event": random.integers(0, 2, ROWS),
        "age": random.integers(20, 90, ROWS),
        "sex": random.choice(["F", "M"], ROWS),
    }
    pl.DataFrame(columns).write_csv(path)


def measure() -> list[Comparison]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_trial(folder / "trial.csv")

        def ours(**keys: object) -> float:
            source = Source.model_validate(KEYS | keys)

            def read() -> None:
                forget_parsed_files()
                ingest(source, folder, "benchmark")

            return best_of(read)

        peer = best_of(lambda: pl.read_csv(folder / "trial.csv"))
        adjusted = {"strata": "sex", "covariates": "age"}
        cases = [
            ("Read and check a million rows", ours()),
            ("The same, with a stratum and a covariate", ours(**adjusted)),
            ("The same, with subject identifiers too", ours(id="id", **adjusted)),
        ]
        return [Comparison(case, seconds, peer, "polars.read_csv", 5) for case, seconds in cases]
