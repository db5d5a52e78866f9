"""The forecast of events: its time beside the report written by hand in R, and its memory."""

import shutil
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.timing import Comparison, best_of, cost
from survlib.resources import DEFAULT_STUDY
from survlib.stats.forecast.events import EventForecast, forecast_events


def forecast_of(subjects: int) -> EventForecast:
    """After two years of recruitment, with a fifth as many subjects still to come."""
    random = np.random.default_rng(1)
    since_entry = random.integers(1, 730, subjects)
    to_event, to_loss = np.ceil(700 * random.weibull(1.2, subjects)), random.exponential(7000, subjects)
    time = np.minimum.reduce([since_entry, to_event, to_loss])
    targets = [subjects // 2, subjects * 3 // 4]
    return forecast_events(
        time, time == to_event, time == since_entry, since_entry, targets, subjects=subjects * 6 // 5
    )


def measure() -> Iterator[Comparison]:
    with TemporaryDirectory() as folder:
        source = shutil.copy(Path(__file__).with_name("baseline.Rmd"), folder)
        data = DEFAULT_STUDY.parent / "data" / "leukaemia.csv"
        render = f"suppressWarnings(rmarkdown::render('{source}', params = list(data = '{data}'), quiet = TRUE))"
        baseline = min(cost(["Rscript", "-e", render])[0] for _ in range(3))
    ours = best_of(partial(forecast_of, 1000), 5)
    yield Comparison("The forecast for 1,000 subjects, with its interval", ours, baseline, "R Markdown report", 1 / 10)
    _, megabytes = cost([sys.executable, "-c", "from benchmarks.forecast import forecast_of; forecast_of(100_000)"])
    yield Comparison("Memory of the forecast for 100,000 subjects", megabytes, 400, "the limit", 1, "MB")
