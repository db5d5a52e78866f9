"""Estimates that allow for the looks, and futility boundaries: speed beside rpact, and the coverage of the limits."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.timing import Comparison, best_of, r_seconds
from survlib.stats.sequential.boundaries import efficacy_boundaries
from survlib.stats.sequential.futility import futility_boundaries
from survlib.stats.sequential.stagewise import sequential_estimate

EVENTS = np.array([80, 160, 240, 320, 400])
FRACTIONS = EVENTS / EVENTS[-1]
TRIALS = 2000
_RPACT = "suppressMessages(library(rpact))"
_DESIGN = "getDesignGroupSequential(kMax = 5, alpha = 0.025, typeOfDesign = 'asOF'{})"
_DATA = "getDataset(overallEvents = 1:5 * 80, overallLogRanks = c(0.5, 1, 1.5, 1.9, 2.4))"


def speed() -> Iterator[Comparison]:
    """For the estimate, both programs start from boundaries that they have worked out already."""
    earlier = efficacy_boundaries(FRACTIONS).z[:-1]
    ours = best_of(partial(sequential_estimate, 2.4, EVENTS, earlier), 20)
    setup = f"{_RPACT}; design <- {_DESIGN.format('')}; data <- {_DATA}"
    rpact = r_seconds(setup, "getFinalConfidenceInterval(design, data)", repeats=5)
    yield Comparison("An adjusted estimate at the fifth look", ours, rpact, "rpact", 1 / 5)

    ours = best_of(lambda: futility_boundaries(efficacy_boundaries(FRACTIONS)), 5)
    rpact = r_seconds(_RPACT, _DESIGN.format(", beta = 0.1, typeBetaSpending = 'bsOF'"))
    yield Comparison("Efficacy and futility boundaries of five looks", ours, rpact, "rpact", 1 / 5)


def coverage() -> Iterator[Comparison]:
    """The statistics follow their large-sample law, and each trial stops at the first boundary that it crosses."""
    boundaries = efficacy_boundaries(FRACTIONS).z
    steps = np.diff(EVENTS / 4, prepend=0)
    for seed, ratio in enumerate((1, 0.75, 0.6)):
        scores = np.random.default_rng(seed).normal(-np.log(ratio) * steps, np.sqrt(steps), (TRIALS, len(steps)))
        covered = 0
        for z in scores.cumsum(axis=1) / np.sqrt(EVENTS / 4):
            look = int((z >= [*boundaries[:-1], -np.inf]).argmax())
            found = sequential_estimate(z[look], EVENTS[: look + 1], boundaries[:look])
            covered += found.hr_lower <= ratio <= found.hr_upper
        percent = 100 * covered / TRIALS
        title = f"The adjusted 95% interval covers a hazard ratio of {ratio} in {percent:.1f}%"
        yield Comparison(title, abs(percent - 95), 1.5, "the distance allowed", 1, "points")
