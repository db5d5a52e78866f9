"""A million-row CSV, read and checked, against polars reading it alone."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from benchmarks.timing import Comparison, in_turns
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.reading.table import read_event_times
from survlib.ingest.formats.files import forget_parsed_files

ROWS = 1_000_000
KEYS = {"data": "trial.csv", "time": "time", "event": "event", "group": "arm"}
# How each file is written, in the words of polars.
FORMS: dict[str, dict[str, Any]] = {
    "decimal commas": {"separator": ";", "decimal_comma": True},
    "text in quotes": {"quote_style": "non_numeric"},
    "decimal commas, every cell in quotes and Windows line ends": {
        "decimal_comma": True,
        "quote_style": "always",
        "line_terminator": "\r\n",
    },
}


def trial() -> pl.DataFrame:
    random = np.random.default_rng(1)
    columns = {
        "id": "S-" + pl.Series(random.permutation(ROWS)).cast(pl.String).str.zfill(7),
        "arm": random.choice(["placebo", "active"], ROWS),
        "time": random.exponential(300, ROWS).round(2),
        "event": random.integers(0, 2, ROWS),
        "age": random.integers(20, 90, ROWS),
        "sex": random.choice(["F", "M"], ROWS),
    }
    return pl.DataFrame(columns)


def compare(case: str, folder: Path, form: dict[str, Any], **keys: object) -> Comparison:
    source = TimeToEvent.model_validate(KEYS | keys)
    notation = {key: form[key] for key in ("separator", "decimal_comma") if key in form}

    def read() -> None:
        forget_parsed_files()
        read_event_times(source, folder, "benchmark")

    ours, peer = in_turns(read, lambda: pl.read_csv(folder / "trial.csv", **notation))
    return Comparison(case, ours, peer, "polars.read_csv", 5)


def measure() -> list[Comparison]:
    rows = trial()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows.write_csv(folder / "trial.csv")
        adjusted = {"strata": "sex", "covariates": "age"}
        comparisons = [
            compare("Read and check a million rows", folder, {}),
            compare("The same, with a stratum and a covariate", folder, {}, **adjusted),
            compare("The same, with subject identifiers too", folder, {}, id="id", **adjusted),
        ]
        for words, form in FORMS.items():
            rows.write_csv(folder / "trial.csv", **form)
            comparisons.append(compare(f"A million rows with {words}", folder, form))
    return comparisons
