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
    """The rate of events in each bin of time, with exact Poisson limits.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    bins : array_like
        The increasing edges of the bins [a, b). The last may be inf.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.

    Returns
    -------
    Piecewise
        The `edges`, and for each bin its `events`, its `person_time` and an `Estimate` in `rates`.

    References
    ----------
    Garwood F (1936). Fiducial limits for the Poisson distribution. Biometrika 28:437–442.

    Kalbfleisch JD, Prentice RL (1980). The Statistical Analysis of Failure Time Data. Wiley.

    Examples
    --------
    There are 4 events in 38 units of time at risk before time 5, and 3 events in 10 units after it.

    >>> from math import inf
    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> fit = survlib.piecewise_exponential(time, event, [0, 5, inf])
    >>> [round(rate.estimate, 4) for rate in fit.rates]
    [0.1053, 0.3]
    """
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
    """The number of events over the time at risk, with exact Poisson limits.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.
    per : float, default 1
        The units of time at risk that the rate refers to. Times in years and `per=100` give events per 100
        subject-years.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.

    Returns
    -------
    EventRate
        The `events`, the `person_time`, and the `rate` as an `Estimate`.

    References
    ----------
    Garwood F (1936). Fiducial limits for the Poisson distribution. Biometrika 28:437–442.

    Examples
    --------
    There are 7 events in 48 years at risk. R's `poisson.test(7, 0.48)` gives the same limits.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> rate = survlib.event_rate(time, event, per=100).rate
    >>> print(f"{rate.estimate:.2f} ({rate.lower:.2f} to {rate.upper:.2f})")
    14.58 (5.86 to 30.05)
    """
    sample = right_censored(time, event, entry)
    per = as_positive("per", per)
    subjects, events = event_counts(sample.event)
    person_time = math.fsum(sample.time if sample.entry is None else sample.time - sample.entry)
    result = EventRate(events, person_time, _rate(events, person_time / per, confidence))
    unit = "unit" if per == 1 else f"{per:g} units"
    return described(result, f"Events per {unit} of time at risk", subjects, events, confidence)
