"""`survlib.run`: the whole pipeline, from Python."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import polars as pl

from survlib.delivery import manifest
from survlib.delivery.results_file import KEY, RESULTS_FILE
from survlib.pipeline import runner
from survlib.pipeline.planning import software
from survlib.pipeline.running.progress import warn
from survlib.spreadsheet import read_csv


@dataclass(frozen=True, repr=False, eq=False)
class Delivery:
    """What a run left in its output folder.

    `results` is results.csv, with null for an empty cell. `files` are the delivery's, its manifest included.
    `alerts` are the lines that this run printed, each of which starts with "alert:".
    """

    folder: Path
    results: pl.DataFrame
    files: list[Path]
    alerts: list[str]

    def __repr__(self) -> str:
        counts = f"{self.results.height} results, {len(self.files)} files, {len(self.alerts)} alerts"
        return f"<Delivery in {self.folder}: {counts}>"


def _results(path: Path) -> pl.DataFrame:
    """Labels stay text even where they look like numbers."""
    table = pl.DataFrame(read_csv(path.read_bytes()), schema=dict.fromkeys((*KEY, "value", "note"), pl.String))
    return table.with_columns(pl.all().replace("", None)).cast({"at": pl.Float64, "value": pl.Float64})


def run(
    study_path: str | PathLike[str],
    out: str | PathLike[str] = "results",
    results_only: bool = False,
    *,
    cores: int | None = None,
    accept: bool = False,
) -> Delivery:
    """Build a study's delivery in the folder `out`, or bring it up to date, as `survlib run` does.

    It prints nothing but alerts and warnings, on stderr. A failure raises an exception with the command's message, and
    with the command's exit status as its `exit_status`.
    """
    if cores is not None and cores < 1:
        raise ValueError(f"cores is {cores}; give 1 or more, or None for all")
    folder, alerts = Path(out).resolve(), []

    def alert(line: str) -> None:
        alerts.append(line)
        warn(line)

    def say(line: str) -> None:
        if line.startswith("Warning:"):
            warn(line)

    software.look_again()
    runner.run(Path(study_path), folder, runner.Options(cores, results_only, accept=accept), say, alert)
    outputs = manifest.parse((folder / manifest.NAME).read_bytes()).outputs
    files = [folder / name for name in (*outputs, manifest.NAME)]
    return Delivery(folder, _results(folder / RESULTS_FILE), files, alerts)
