"""Repeated events beside R's coxph, and the win ratio beside R's WINS."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl

import survlib
from benchmarks.timing import Comparison, best_of, cost, r_seconds

COVARIATES = ("arm", "x1", "x2")


def trial(size: int) -> pl.DataFrame:
    """A row for each subject, with a list of admissions. A gamma frailty makes both them and death more likely."""
    random = np.random.default_rng(1)
    arm, (x1, x2) = np.arange(size) % 2, random.normal(size=(2, size))
    risk = random.gamma(1, 1, size) * np.exp(-0.3 * arm + 0.1 * (x1 + x2))
    death, followed = random.exponential(3000 / risk), random.uniform(300, 1100, size)
    time = np.ceil(np.minimum(death, followed))
    counts = random.poisson(risk * time / 500)
    days = [np.unique(np.ceil(random.uniform(0, end, count))).tolist() for end, count in zip(time, counts, strict=True)]
    columns = {"id": np.arange(size), "arm": arm, "x1": x1, "x2": x2, "time": time, "died": death <= followed}
    return pl.DataFrame(columns).with_columns(admissions=pl.Series(days, dtype=pl.List(pl.Float64)))


def start_stop_rows(subjects: pl.DataFrame) -> pl.DataFrame:
    stops = pl.concat_list("admissions", "time").list.unique().list.sort()
    rows = subjects.with_columns(stop=stops, count=pl.col("admissions").list.len()).explode("stop")
    start, place = pl.col("stop").shift(fill_value=0).over("id"), pl.int_range(pl.len()).over("id")
    return rows.select("id", *COVARIATES, "stop", start=start, event=(place < pl.col("count")).cast(int))


def _lwyy(rows: pl.DataFrame) -> object:
    return survlib.lwyy(rows["id"], rows["stop"], rows["event"], rows[COVARIATES], entry=rows["start"])


def _in_the_layout_of_wins(subjects: pl.DataFrame) -> pl.DataFrame:
    """WINS has no repeated events, so the second component is the time to the first admission."""
    first = pl.col("admissions").list.min()
    death = {"Delta_1": pl.col("died").cast(int), "Delta_2": first.is_not_null().cast(int)}
    return subjects.select("id", "arm", **death, Y_1="time", Y_2=first.fill_null(pl.col("time")))


def _on_two_times(data: pl.DataFrame) -> object:
    components = {name: survlib.ByTime(data[f"Y_{name}"], data[f"Delta_{name}"]) for name in ("1", "2")}
    return survlib.win_ratio(components, data["arm"])


def on_death_and_admissions(subjects: pl.DataFrame) -> object:
    death = survlib.ByTime(subjects["time"], subjects["died"])
    admissions = survlib.ByCount(subjects["time"], subjects["admissions"].to_list())
    return survlib.win_ratio({"death": death, "admissions": admissions}, subjects["arm"])


def _in_r(package: str, data: pl.DataFrame, call: str, repeats: int) -> float:
    with TemporaryDirectory() as folder:
        data.write_csv(Path(folder, "data.csv"))
        return r_seconds(f"library({package}); d <- read.csv('{folder}/data.csv')", call, repeats)


def measure() -> Iterator[Comparison]:
    rows = start_stop_rows(trial(100_000))
    coxph = f"coxph(Surv(start, stop, event) ~ {' + '.join(COVARIATES)}, d, cluster = id, ties = 'breslow')"
    ours, peer = best_of(partial(_lwyy, rows), 5), _in_r("survival", rows, coxph, repeats=2)
    yield Comparison("LWYY with its robust variance, 100,000 subjects", ours, peer, "R coxph", 1 / 3)

    data = _in_the_layout_of_wins(trial(2000))
    win_stat = "win.stat(d, c('tte', 'tte'), arm.name = c(1, 0), priority = 1:2, summary.print = FALSE)"
    ours, peer = best_of(partial(_on_two_times, data), 5), _in_r("WINS", data, f"capture.output({win_stat})", repeats=1)
    yield Comparison("Win ratio on two times, 2,000 subjects", ours, peer, "R WINS", 1 / 100)

    script = "from benchmarks.outcomes import on_death_and_admissions, trial; on_death_and_admissions(trial(20_000))"
    name = "Win ratio on a time and repeated events, 20,000 subjects, peak memory"
    yield Comparison(name, cost([sys.executable, "-c", script])[1], 400, "the limit", 1, "MB")
