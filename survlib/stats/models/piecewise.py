"""Hazard rates that are constant: throughout, or within bins."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincinv

from survlib.stats.arguments import as_positive, as_share
from survlib.stats.inference import Estimate
from survlib.stats.reasons import Reason
from survlib.stats.result import Curve, Result, described
from survlib.stats.risk_sets import count_before
from survlib.stats.sample import Floats, Ints, as_edges, event_counts, right_censored


@dataclass(frozen=True)
class Piecewise(Curve):
    """One rate for each bin [edges[j], edges[j + 1])."""

    edges: Floats
    events: Ints
    person_time: Floats
    rates: tuple[Estimate, ...]


@dataclass(frozen=True)
class EventRate(Result):
    events: int
    person_time: float
    rate: Estimate


def _rate(events: int, person_time: float, confidence: float) -> Estimate:
    """The limits of a Poisson count are quantiles of gamma distributions."""
    tail = (1 - as_share("confidence", confidence)) / 2
    if person_time == 0:
        return Estimate(reason=Reason.NO_EXPOSURE)
    fewest = gammaincinv(events, tail) if events else 0.0
    most = gammaincinv(events + 1, 1 - tail)
    rate, se, lower, upper = (float(count / person_time) for count in (events, math.sqrt(events), fewest, most))
    return Estimate(rate, se, lower, upper)


def piecewise_exponential(
    time: ArrayLike, event: ArrayLike, bins: ArrayLike, *, entry: ArrayLike | None = None, confidence: float = 0.95
) -> Piecewise:
    """Events over person-time in each bin [a, b), with exact Poisson limits. The last edge may be inf."""
    sample, edges = right_censored(time, event, entry), as_edges(bins)
    events = np.diff(count_before(np.sort(sample.time[sample.event]), edges))
    start = np.zeros(len(sample)) if sample.entry is None else sample.entry
    person_time = np.array([(sample.time.clip(a, b) - start.clip(a, b)).sum() for a, b in pairwise(edges)])
    rates = tuple(_rate(count, exposure, confidence) for count, exposure in zip(events, person_time, strict=True))
    result = Piecewise(edges, events, person_time, rates)
    return described(result, "Piecewise exponential rates", *event_counts(sample.event), confidence)


def event_rate(
    time: ArrayLike, event: ArrayLike, *, entry: ArrayLike | None = None, per: float = 1, confidence: float = 0.95
) -> EventRate:
    """Events in `per` units of time at risk, with exact Poisson limits (Garwood 1936).

    Times in years and `per=100` give events per 100 subject-years.
    """
    sample = right_censored(time, event, entry)
    per = as_positive("per", per)
    subjects, events = event_counts(sample.event)
    person_time = math.fsum(sample.time if sample.entry is None else sample.time - sample.entry)
    result = EventRate(events, person_time, _rate(events, person_time / per, confidence))
    unit = "unit" if per == 1 else f"{per:g} units"
    return described(result, f"Events per {unit} of time at risk", subjects, events, confidence)
