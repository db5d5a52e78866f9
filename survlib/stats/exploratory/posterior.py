"""Draws from the posterior of a survival curve, which is a product of independent Beta factors."""

import math
from dataclasses import dataclass

import numpy as np

from survlib.stats.sample import Bools, Floats, Ints

CHUNK = 500_000  # draws at a time
MOST_SINGLE_TIMES = 1000
BLOCKS = 200
WINDOW = 7.0  # standard deviations


@dataclass(frozen=True)
class Factors:
    """From one time to the next, survival is multiplied by a Beta(survive, fail)."""

    survive: Floats
    fail: Floats


def _may_be_the_median(log_mean: Floats, log_spread: Floats) -> Bools:
    """The times at which S is within WINDOW of 0.5, and their neighbours."""
    above_half = log_mean.cumsum() - math.log(0.5)
    near = abs(above_half) < WINDOW * np.sqrt(log_spread.cumsum())
    # Many tied events can carry the curve across the whole window in one step.
    near |= np.diff(np.sign(above_half), prepend=1) != 0
    near[1:] |= near[:-1].copy()
    near |= np.append(near[1:], True)
    return near


def merged(factors: Factors, required: Ints) -> tuple[Ints, Factors]:
    """The event times to draw at, which include the `required`, and the factor that leads to each.

    Beyond 1,000 event times, those too far from S = 0.5 to be the median are merged into runs. The product of a run's
    Beta factors is drawn as the one Beta with the same mean and variance.
    """
    survive, fail, count = factors.survive, factors.fail, len(factors.fail)
    if count <= MOST_SINGLE_TIMES:
        return np.arange(count), factors
    total = survive + fail
    log_mean = np.log(survive / total)
    log_spread = np.log1p(fail / (survive * (total + 1)))  # of the second moment over the squared mean

    kept = _may_be_the_median(log_mean, log_spread)
    evenly_spaced = np.linspace(0, count - 1, BLOCKS).astype(int)
    kept[required] = kept[evenly_spaced] = True
    ends = np.flatnonzero(kept)
    starts = np.append(0, ends[:-1] + 1)

    run_log_mean = np.add.reduceat(log_mean, starts)
    mean, complement = np.exp(run_log_mean), -np.expm1(run_log_mean)
    relative_variance = np.expm1(np.add.reduceat(log_spread, starts))
    size = complement / (mean * relative_variance) - 1
    return ends, Factors(mean * size, complement * size)


def _summarise_chunk(factors: Factors, draws: int, tail: float, random: np.random.Generator) -> Floats:
    """Walk through the times, holding only each draw's current S."""
    summary = np.zeros((5, len(factors.fail)))
    mean, lower, upper, nearest, first_below = summary
    limit_ranks = [int(share * (draws - 1) + 0.5) for share in (tail, 1 - tail)]
    survival, above_half = np.ones(draws), np.ones(draws, dtype=bool)
    for step, (survive, fail) in enumerate(zip(factors.survive, factors.fail, strict=True)):
        previous, survival = survival, survival * random.beta(survive, fail, size=draws)
        mean[step] = survival.mean()
        lower[step], upper[step] = np.sort(survival)[limit_ranks]

        crossing = above_half & (survival <= 0.5)
        above_half &= ~crossing
        first_below[step] = np.count_nonzero(crossing) / draws

        # S only falls, so the time nearest to 0.5 is the one at which it crosses, or the one before.
        nearer_before = np.count_nonzero(previous[crossing] + survival[crossing] < 1) / draws if step else 0
        nearest[step] += first_below[step] - nearer_before
        nearest[step - 1] += nearer_before
    nearest[-1] += above_half.mean()
    return summary


def summarise(factors: Factors, draws: int, confidence: float, random: np.random.Generator) -> Floats:
    """Five rows, with a column per time: the mean of S, its two limits, and the shares of the draws in which S is
    nearest to 0.5 there, and at most 0.5 for the first time."""
    chunks = math.ceil(draws / CHUNK)
    summary = np.zeros((5, len(factors.fail)))
    for chunk in range(chunks):
        size = (draws + chunk) // chunks
        summary += size / draws * _summarise_chunk(factors, size, (1 - confidence) / 2, random)
    return summary.clip(0, 1)
