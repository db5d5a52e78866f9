"""`survlib.run`: the whole pipeline, from Python."""

import datetime
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import polars as pl

from survlib.delivery import manifest
from survlib.delivery.results_file import KEY, RESULTS_FILE
from survlib.keys.flags import Flags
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
    accept: bool | str = False,
    look: str | None = None,
    cutoff: datetime.date | str | None = None,
    as_of: datetime.date | str | None = None,
    amend: str | None = None,
    blinded: bool = False,
) -> Delivery:
    r"""Build a study's delivery in a folder, or bring it up to date, as `survlib run` does.

    It prints nothing but alerts and warnings, on stderr. A failure raises an exception with the command's message, and
    with the command's exit status as its `exit_status`.

    Parameters
    ----------
    study_path : str or path
        The study file.
    out : str or path, default "results"
        The output folder.
    results_only : bool, default False
        Make results.csv and no report.
    cores : int, optional
        The most cores to use. By default it uses them all.
    accept : bool or str, default False
        Publish an update that an alert held back. A text is the reason, which the changes page and the log keep.
    look : str, optional
        The name of the look to make. Without it, a study with `looks` is updated, and nothing is tested.
    cutoff : date or str, optional
        Cut every analysis at this date, written YYYY-MM-DD, and print it as the date of the data.
    as_of : date or str, optional
        The date of the data, in place of the study file's `data_as_of`.
    amend : str, optional
        The reason for a change of the plan after a look, or for making the latest look again on corrected data.
    blinded : bool, default False
        Pool the arms, whatever the study file says.

    Returns
    -------
    Delivery
        `results` is results.csv as a polars DataFrame, `files` lists what is in `folder`, and `alerts` holds the
        alerts.

    References
    ----------
    The manual's docs/study-file.md describes the study file, and docs/results.md the rows of the results.

    Examples
    --------
    R's `survdiff` gives the same statistic.

    >>> from pathlib import Path
    >>> import survlib
    >>> rows = ["arm,time,event", "A,3,1", "A,5,0", "A,6,1", "A,7,1", "A,9,0"]
    >>> rows += ["B,1,1", "B,2,1", "B,3,1", "B,4,0", "B,8,1"]
    >>> _ = Path("example.csv").write_text("\n".join(rows))
    >>> _ = Path("example.yaml").write_text(
    ...     "study: example\n"
    ...     "analyses:\n"
    ...     "  os: {data: example.csv, time: time, event: event, group: arm, reference: B}\n"
    ... )
    >>> done = survlib.run("example.yaml", out="example", results_only=True)
    >>> round(done.results.filter(method="logrank", statistic="chi2")["value"].item(), 4)
    0.9586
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
    flags = Flags(look, None if cutoff is None else str(cutoff), None if as_of is None else str(as_of), blinded)
    options = runner.Options(cores, results_only, accept=accept, flags=flags, amend=amend)
    runner.run(Path(study_path), folder, options, say, alert)
    outputs = manifest.parse((folder / manifest.NAME).read_bytes()).outputs
    files = [folder / name for name in (*outputs, manifest.NAME)]
    return Delivery(folder, _results(folder / RESULTS_FILE), files, alerts)
