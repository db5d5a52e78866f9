"""Whether an update has more new events than the time since the last one allows."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from survlib.changes.alerts import TOO_MANY_EVENTS, Alert
from survlib.changes.listing import Numbers
from survlib.changes.period import Period
from survlib.endpoints.time_to_event.changes.times import Times

_FEWEST_EVENTS = 10  # that give a rate, and that can be too many
_MOST_PIECES = 5
_HAZARD_MAY_RISE = 2  # times
_USUAL_LAG = 2  # months
_CHANCE = 1e-4


def _cumulative_hazard(old: Times, at: Numbers) -> Numbers:
    """Of a piecewise exponential model with as many events in each piece, whose last rate goes on for ever."""
    times, event_times = old.times, old.times[old.event]
    pieces = min(_MOST_PIECES, event_times.size // _FEWEST_EVENTS)
    inner = np.unique(np.quantile(event_times, np.arange(1, pieces) / pieces))
    edges = [0, *inner[(inner > 0) & (inner < event_times.max())], np.inf]
    hazard = np.zeros(at.size)
    for start, end in pairwise(edges):
        events = ((event_times > start) & (event_times <= end)).sum()
        exposure = (np.clip(times, start, end) - start).sum()
        hazard += events / exposure * (np.clip(at, start, end) - start)
    return hazard


def _is_too_many(events: int, subjects: int, risk: float) -> bool:
    """By Hoeffding's (1963) bound on the chance of so many, among subjects whose mean risk is `risk`."""
    share = events / subjects
    if share <= risk:
        return False
    divergence = share * np.log(share / risk) + ((1 - share) * np.log((1 - share) / (1 - risk)) if share < 1 else 0)
    return bool(subjects * divergence > -np.log(_CHANCE))


def too_many_events(old: Times, events: int, passed: float, period: Period) -> Iterator[Alert]:
    """`events` are the new ones among the subjects who were censored, and `passed` is the time that they had for it.

    The last delivery's own hazard says how many to expect, in that time and in the usual lag of reporting.
    """
    followed = old.left[old.censored]
    if events < _FEWEST_EVENTS or not followed.size or not old.longest:
        return
    if old.event.sum() < _FEWEST_EVENTS:  # no rate is known, but a trial that has just begun has not ended
        too_many = events >= followed.size and passed < old.longest
    else:
        until = followed + passed + _USUAL_LAG * period.month(old.longest)
        hazard = _cumulative_hazard(old, until) - _cumulative_hazard(old, followed)
        risk = float(np.mean(1 - np.exp(-_HAZARD_MAY_RISE * hazard)))
        too_many = _is_too_many(min(events, followed.size), followed.size, max(risk, 1 / len(old)))
    if too_many:
        yield Alert(TOO_MANY_EVENTS, min(events, followed.size), followed.size)
