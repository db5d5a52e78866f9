"""Proportional hazards for intervals, beside icenReg's ic_sp where R has it.

Ours includes the standard errors and the likelihood-ratio test. icenReg's would need a bootstrap, which is left out.
"""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from benchmarks import trials
from benchmarks.timing import Comparison, best_of, r_seconds
from survlib.stats.interval.hazards.model import IntervalCox, interval_cox

PEER_FIT = "ic_sp(cbind(left, right) ~ arm, d)"


def _has_peer() -> bool:
    command = ["Rscript", "-e", "library(icenReg)"]
    return bool(shutil.which("Rscript")) and subprocess.run(command, capture_output=True, check=False).returncode == 0


def _peer_seconds(data: pl.DataFrame, ours: IntervalCox) -> float:
    """R stops, and the benchmark with it, unless it finds our coefficient and likelihood."""
    coefficient = ours.coefficients["arm"].estimate
    with TemporaryDirectory() as folder:
        data.write_csv(Path(folder, "data.csv"))
        setup = (
            f"suppressMessages(library(icenReg)); d <- read.csv('{folder}/data.csv'); fit <- {PEER_FIT}; "
            f"stopifnot(abs(coef(fit) - {coefficient}) < 1e-5, abs(fit$llk - {ours.loglik}) < 1e-5)"
        )
        return r_seconds(setup, PEER_FIT)


def measure() -> Iterator[Comparison]:
    has_peer, seconds = _has_peer(), {}
    if not has_peer:
        print("R has no icenReg, so the comparison with it is skipped.", file=sys.stderr)
    for size in (1000, 10_000, 100_000):
        data = trials.interval_censored(size)
        left, right, arm = (column.to_numpy() for column in data)
        fit = partial(interval_cox, left, right, {"arm": arm})
        seconds[size] = best_of(fit, 7)
        name = f"Interval Cox model, {size:,} subjects"
        if has_peer and size <= 10_000:
            yield Comparison(name, seconds[size], _peer_seconds(data, fit()), "R icenReg", 1 / 2)
        if size > 1000:
            yield Comparison(name, seconds[size], seconds[size // 10], f"ours on {size // 10:,}", 15)
