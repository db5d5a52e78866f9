"""Competing risks beside R's cmprsk."""

import math
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl

import survlib
from benchmarks import trials
from benchmarks.timing import Comparison, best_of, cost, r_seconds

COVARIATES = ("arm", "x1", "x2")


def trial(size: int, *, whole_days: bool = False) -> pl.DataFrame:
    """`status` is 1 for the event and 2 for a competing event, which four in ten events become."""
    data = trials.right_censored(size, 2, whole_days=whole_days)
    cause = 1 + (np.random.default_rng(2).random(size) < 0.4)
    return data.with_columns(status=data["event"] * cause)


def fine_gray(data: pl.DataFrame) -> object:
    time, status = data["time"].to_numpy(), data["status"].to_numpy()
    return survlib.fine_gray(time, status == 1, status == 2, {name: data[name].to_numpy() for name in COVARIATES})


def incidence_and_gray(data: pl.DataFrame) -> object:
    """All that `cuminc` gives: for each cause, each arm's curve with its variance, and the test."""
    time, status, arm = (data[name].to_numpy() for name in ("time", "status", "arm"))
    found: list[object] = []
    for event, competing in ((status == 1, status == 2), (status == 2, status == 1)):
        for rows in (arm == 0, arm == 1):
            found.append(survlib.cumulative_incidence(time[rows], event[rows], competing[rows]))
        found.append(survlib.gray(time, event, competing, arm))
    return found


def _against_cmprsk(
    name: str, data: pl.DataFrame, ours: Callable[[pl.DataFrame], object], r: str, times: float, repeats: int
) -> Comparison:
    with TemporaryDirectory() as folder:
        data.write_csv(Path(folder, "data.csv"))
        setup = f"library(cmprsk); d <- read.csv('{folder}/data.csv', colClasses = 'numeric')"
        peer = r_seconds(setup, r, repeats)
    return Comparison(name, best_of(partial(ours, data), 5), peer, "R cmprsk", 1 / times)


def _growth() -> Iterator[Comparison]:
    """The target allows twice n log n, since the larger arrays no longer fit in the processor's cache."""
    small, large = 100_000, 1_000_000
    seconds = [best_of(partial(fine_gray, trial(size))) for size in (small, large)]
    n_log_n = large * math.log(large) / (small * math.log(small))
    yield Comparison("Fine-Gray, 1,000,000 subjects", seconds[1], seconds[0], "100,000 subjects", 2 * n_log_n)
    script = f"from benchmarks.competing import fine_gray, trial; fine_gray(trial({large}))"
    megabytes = cost([sys.executable, "-c", script])[1]
    yield Comparison("Fine-Gray, 1,000,000 subjects, peak memory", megabytes, 2000, "the limit", 1, "MB")


def measure() -> Iterator[Comparison]:
    crr = f"with(d, crr(time, status, cbind({', '.join(COVARIATES)})))"
    cuminc = "with(d, cuminc(time, status, arm))"
    # Ties favour `crr`, whose time grows with the number of distinct times. Without them it needs several minutes.
    name = "Fine-Gray with its variance, 10,000 subjects, whole days"
    yield _against_cmprsk(name, trial(10_000, whole_days=True), fine_gray, crr, times=50, repeats=1)
    for whole_days, kind in ((False, "no ties"), (True, "whole days")):
        for size in (10_000, 1_000_000):
            name, data = f"Incidence with Gray's test, {size:,} subjects, {kind}", trial(size, whole_days=whole_days)
            yield _against_cmprsk(name, data, incidence_and_gray, cuminc, times=1, repeats=2)
    yield from _growth()
