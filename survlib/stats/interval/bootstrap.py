"""The bootstrap of the Groeneboom-Wellner curve, whose information matrix is singular."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_count
from survlib.stats.inference import Estimate, Seed
from survlib.stats.interval.estimators import StepCurve
from survlib.stats.interval.innermost import Ranges, collapse, innermost_intervals, ranges
from survlib.stats.interval.npmle import Likelihood
from survlib.stats.reasons import Reason
from survlib.stats.result import described
from survlib.stats.sample import Floats, intervals

TOLERANCE = 1e-6  # far below the Monte Carlo error of any bootstrap limit


def _start(likelihood: Likelihood, reached: Floats) -> Floats:
    """Masses from the full sample's distribution function at the end of each of a resample's cells."""
    mass = np.maximum(np.diff(reached[:-1], prepend=0, append=1), 0)
    return mass if likelihood.covered(mass).min() > 0 else mass + 1 / len(mass)


def bootstrap_curves(
    left: ArrayLike, right: ArrayLike, *, samples: int = 1000, closed: bool = False, seed: Seed = 1
) -> Iterator[StepCurve]:
    """The Groeneboom-Wellner curve of each resample of the subjects, one at a time.

    Identical subjects are collapsed, and each fit starts from that of the full sample.

    Parameters
    ----------
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    samples : int, default 1000
        The number of resamples.
    closed : bool, default False
        Whether the event lies in [left, right], and not in (left, right].
    seed : int, SeedSequence or Generator, default 1
        The source of the random draws.

    Returns
    -------
    iterator of StepCurve
        Each curve has `time`, `survival`, `at(time)` and `quantile(probability)`.

    References
    ----------
    Efron B (1981). Censored data and the bootstrap. Journal of the American Statistical Association 76:312–319.

    Groeneboom P, Wellner JA (1992). Information Bounds and Nonparametric Maximum Likelihood Estimation. Birkhäuser.

    Examples
    --------
    Half of 100 subjects have had the event by the visit at time 6, so the standard error there is the binomial one,
    0.05.

    >>> from math import inf
    >>> from statistics import stdev
    >>> import survlib
    >>> left, right = [0] * 50 + [6] * 50, [6] * 50 + [inf] * 50
    >>> curves = survlib.bootstrap_curves(left, right, samples=300)
    >>> round(stdev(float(curve.at(6)) for curve in curves), 2)
    0.05
    """
    subjects = ranges(*intervals(left, right), closed)  # not in the generator, which would put off a refusal
    return _resampled_curves(subjects, as_count("samples", samples, 0), np.random.default_rng(seed))


def _resampled_curves(subjects: Ranges, samples: int, random: np.random.Generator) -> Iterator[StepCurve]:
    low, high, counts = collapse(subjects.low, subjects.high)
    cells = innermost_intervals(low, high, subjects.atoms)
    full = Likelihood(cells.first, cells.stop, counts, len(cells.low)).maximise()
    reached = np.bincount(cells.high, full.mass, subjects.atoms).cumsum()
    pattern = np.repeat(np.arange(len(counts)), counts.astype(np.int64))
    has_event = subjects.end_time(high) < np.inf
    for _ in range(samples):
        weight = np.bincount(pattern[random.integers(len(pattern), size=len(pattern))], minlength=len(counts))
        drawn = np.flatnonzero(weight)
        cells = innermost_intervals(low[drawn], high[drawn], subjects.atoms)
        likelihood = Likelihood(cells.first, cells.stop, weight[drawn].astype(float), len(cells.low))
        mass = likelihood.product_limit()
        if mass is None:
            mass = likelihood.maximise(start=_start(likelihood, reached[cells.high]), tolerance=TOLERANCE).mass
        time = subjects.end_time(cells.high)
        jumps = (mass > 0) & (time < np.inf)
        survival = np.append(np.cumsum(mass[::-1])[::-1][1:], 0)
        curve = StepCurve(time[jumps], survival[jumps], subjects.start_time(cells.low[jumps]))
        yield described(curve, "Bootstrap curve", len(pattern), int(weight @ has_event))


def percentile_limits(estimate: float, replicates: Floats, confidence: float) -> Estimate:
    """Order statistics of the replicates as limits. An infinite value is a quantile that was not reached."""
    if not len(replicates):
        reached = estimate < np.inf
        return Estimate(estimate, reason=Reason.SINGULAR) if reached else Estimate(reason=Reason.NOT_REACHED)
    ordered = np.sort(replicates)
    outside = max(0, int((len(ordered) + 1) * (1 - confidence) / 2 + 1e-9) - 1)
    values = [float(v) if v < np.inf else np.nan for v in (estimate, ordered[outside], ordered[-1 - outside])]
    se = float(ordered.std(ddof=1)) if ordered[-1] < np.inf else np.nan
    reason = Reason.NOT_REACHED if estimate == np.inf else Reason.LIMIT_NOT_REACHED if np.isnan(values[2]) else None
    return Estimate(values[0], se, values[1], values[2], reason)


def range_limits(estimate: float, lowest: Floats, highest: Floats, confidence: float) -> Estimate:
    """Limits for a value that each resample places only within a range: the lower from the ranges' low ends, and
    the upper from their high ends."""
    limits = percentile_limits(estimate, highest, confidence)
    return replace(limits, lower=percentile_limits(estimate, lowest, confidence).lower)
