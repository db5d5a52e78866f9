"""Hazard rates that are constant: throughout, or within bins."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincinv

from survlib.stats.inference import Estimate, normal_quantile
from survlib.stats.reasons import Reason
from survlib.stats.risk_sets import count_before
from survlib.stats.sample import Floats, Ints, right_censored


@dataclass(frozen=True)
class Piecewise:
    """One rate for each bin [edges[j], edges[j + 1])."""

    edges: Floats
    events: Ints
    person_time: Floats
    rates: tuple[Estimate, ...]


@dataclass(frozen=True)
class EventRate:
    events: int
    person_time: float
    rate: Estimate


def as_edges(bins: ArrayLike) -> Floats:
    edges = np.asarray(bins, dtype=float)
    if edges.ndim != 1 or len(edges) < 2 or not edges[0] >= 0 or not (np.diff(edges) > 0).all():
        raise ValueError("bins must be two or more increasing edges, none negative")
    return edges


def _rate(events: int, person_time: float, confidence: float) -> Estimate:
    normal_quantile(confidence)  # refuses a level outside (0, 1)
    if person_time == 0:
        return Estimate(reason=Reason.NO_EXPOSURE)
    tail = (1 - confidence) / 2
    lower = gammaincinv(events, tail) if events else 0.0
    counts = np.array([events, np.sqrt(events), lower, gammaincinv(events + 1, 1 - tail)])
    return Estimate(*(counts / person_time).tolist())


def piecewise_exponential(
    time: ArrayLike, event: ArrayLike, bins: ArrayLike, *, entry: ArrayLike | None = None, confidence: float = 0.95
) -> Piecewise:
    """Events over person-time in each bin [a, b), with exact Poisson limits. The last edge may be inf."""
    sample, edges = right_censored(time, event, entry), as_edges(bins)
    events = np.diff(count_before(np.sort(sample.time[sample.event]), edges))
    start = np.zeros(len(sample)) if sample.entry is None else sample.entry
    person_time = np.array([(sample.time.clip(a, b) - start.clip(a, b)).sum() for a, b in pairwise(edges)])
    rates = tuple(_rate(count, exposure, confidence) for count, exposure in zip(events, person_time, strict=True))
    return Piecewise(edges, events, person_time, rates)


def event_rate(
    time: ArrayLike, event: ArrayLike, *, entry: ArrayLike | None = None, per: float = 1, confidence: float = 0.95
) -> EventRate:
    """Events in `per` units of time at risk, with exact Poisson limits (Garwood 1936).

    Times in years and `per=100` give events per 100 subject-years.
    """
    sample = right_censored(time, event, entry)
    if not 0 < per < np.inf:
        raise ValueError(f"per must be positive and finite, not {per}")
    events = int(sample.event.sum())
    person_time = math.fsum(sample.time if sample.entry is None else sample.time - sample.entry)
    return EventRate(events, person_time, _rate(events, person_time / per, confidence))
