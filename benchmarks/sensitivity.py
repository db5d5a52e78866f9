"""Switching beside R's rpsftm, and the tipping point beside the report written by hand in R."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

import survlib
from benchmarks.calibration.sensitivity import with_switching, with_withdrawals
from benchmarks.reports import _baseline
from benchmarks.timing import Comparison, best_of, r_seconds

SUBJECTS = 1000


def _switching(folder: Path) -> Iterator[Comparison]:
    """rpsftm searches from -1 to 1, its default; we search from -5 to 5."""
    if subprocess.run(["Rscript", "-e", "library(rpsftm)"], capture_output=True, check=False).returncode:
        print("Switching is skipped, since R lacks the package rpsftm.", file=sys.stderr)
        return
    trial = with_switching(SUBJECTS)
    pl.DataFrame(trial).cast(pl.Float64).write_csv(folder / "data.csv")
    setup = (
        f"library(survival); library(rpsftm); d <- read.csv('{folder}/data.csv');"
        "d$treated <- ifelse(d$group == 1, 1, pmax(0, 1 - d$switch / d$time))"
    )
    fit = "rpsftm(Surv(time, event) ~ rand(group, treated) + strata(strata), d, censor_time = longest_follow_up)"
    ours = best_of(partial(survlib.rpsft, **trial, recensor=True), 5)
    yield Comparison("Switching with recensoring, 1,000 subjects", ours, r_seconds(setup, fit, 2), "R rpsftm", 1 / 20)


def _tipping_point(folder: Path) -> Iterator[Comparison]:
    """The time includes the search for the factor that tips."""
    analysis = partial(survlib.tipping_point, **with_withdrawals(SUBJECTS), factors=range(1, 11), imputations=1000)
    baseline = min(_baseline(folder) for _ in range(2))
    for ties in ("breslow", "efron"):
        name = f"Tipping point, 1,000 subjects, 1,000 imputations at ten factors, {ties.capitalize()}'s ties"
        yield Comparison(name, best_of(partial(analysis, ties=ties), 2), baseline, "R Markdown", 1)


def measure() -> Iterator[Comparison]:
    with TemporaryDirectory() as name:
        yield from _switching(Path(name))
        yield from _tipping_point(Path(name))
