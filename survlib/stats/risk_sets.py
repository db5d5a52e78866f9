"""Who is at risk when. This module alone decides that two times are tied."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from survlib.stats.sample import Floats, Ints, RightCensored

# Relative, so that the unit of time changes nothing. The value is R survival's.
TIE_TOLERANCE = float(np.sqrt(np.finfo(float).eps))


@dataclass(frozen=True)
class RiskTable:
    """Counts with a row per arm and a column per time."""

    time: Floats
    at_risk: Ints
    events: Ints
    censored: Ints


def _run_starts(ordered: Floats) -> Ints:
    """Where each run of tied times begins."""
    begins = np.empty(len(ordered), dtype=bool)
    begins[:1] = True
    np.less(ordered[:-1], ordered[1:] * (1 - TIE_TOLERANCE), out=begins[1:])
    return np.flatnonzero(begins)


def tie_ranks(times: Floats) -> tuple[Floats, Ints]:
    """The distinct times, each the smallest of its ties, and the position of every time among them."""
    order = np.argsort(times)
    ordered = times[order]
    starts = _run_starts(ordered)
    ranks = np.empty(len(times), dtype=np.int64)
    ranks[order] = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(times)))
    return ordered[starts] + 0.0, ranks


def settle_ties(*columns: Floats) -> list[Floats]:
    """The columns, with times that are tied in any of them made exactly equal."""
    distinct, ranks = tie_ranks(np.concatenate(columns))
    return np.split(distinct[ranks], np.cumsum([len(column) for column in columns])[:-1])


def count_up_to(ordered: Floats, times: ArrayLike) -> Ints:
    """How many of `ordered` are at or before each time."""
    return np.searchsorted(ordered, np.multiply(times, 1 + TIE_TOLERANCE), side="right")


def count_before(ordered: Floats, times: ArrayLike) -> Ints:
    """How many of `ordered` are strictly before each time."""
    return np.searchsorted(ordered, np.multiply(times, 1 - TIE_TOLERANCE), side="left")


def is_after(time: float, limit: float) -> bool:
    return bool(time * (1 - TIE_TOLERANCE) > limit)


def order_keys(times: Floats, flag: ArrayLike) -> NDArray[np.uint64]:
    """Integers that sort by time, then by flag. The bits of a non-negative float sort as it does."""
    keys = np.ascontiguousarray(times).view(np.uint64) << np.uint64(1)
    keys |= np.asarray(flag, dtype=bool)
    return keys


def _sorted_exits(keys: NDArray[np.uint64]) -> tuple[Floats, Ints]:
    """The exit times in order, and the number of events before each position. One sort carries both."""
    keys.sort()
    events_before = np.zeros(len(keys) + 1, dtype=np.int64)
    np.cumsum((keys & np.uint64(1)).view(np.int64), out=events_before[1:])
    keys >>= np.uint64(1)
    return keys.view(np.float64), events_before


def settled(sample: RightCensored) -> RightCensored:
    if sample.entry is None:
        return RightCensored(settle_ties(sample.time)[0], sample.event)
    time, entry = settle_ties(sample.time, sample.entry)
    if (entry >= time).any():
        raise ValueError(f"entry[{(entry >= time).argmax()}] equals the subject's time, to within rounding error")
    return RightCensored(time, sample.event, entry)


def risk_table(sample: RightCensored, arm: Ints | None = None, arms: int = 1) -> RiskTable:
    """The counts at each distinct exit time.

    A subject is at risk at t when entry < t <= time, so events precede censorings at the same time.
    Without entry times, everyone is at risk at time 0.
    """
    if sample.entry is not None:
        sample = settled(sample)
    keys = order_keys(sample.time, sample.event)
    if arm is None:
        exits = [_sorted_exits(keys)]
        pooled = exits[0][0]
    else:
        exits = [_sorted_exits(keys.compress(arm == code)) for code in range(arms)]
        pooled = np.sort(sample.time)
    starts = _run_starts(pooled)
    time = pooled[starts] + 0.0
    at_risk, events, censored = np.empty((3, arms, len(time)), dtype=np.int64)
    for code, (ordered, events_before) in enumerate(exits):
        gone_before = starts if arm is None else np.searchsorted(ordered, time)
        run_edges = np.append(gone_before, len(ordered))
        events[code] = np.diff(events_before[run_edges])
        censored[code] = np.diff(run_edges) - events[code]
        if sample.entry is None:
            at_risk[code] = len(ordered) - gone_before
        else:
            entries = np.sort(sample.entry if arm is None else sample.entry[arm == code])
            at_risk[code] = np.searchsorted(entries, time) - gone_before
    return RiskTable(time, at_risk, events, censored)


def number_at_risk(sample: RightCensored, times: ArrayLike) -> Ints:
    entered = len(sample) if sample.entry is None else count_before(np.sort(sample.entry), times)
    return entered - count_before(np.sort(sample.time), times)


def first_gap(sample: RightCensored) -> float:
    """The time after which delayed entry leaves survival unidentified, or inf.

    That is when the risk set empties, or everyone in it has the event, while others have yet to enter.
    """
    if sample.entry is None:
        return np.inf
    sample = settled(sample)
    assert sample.entry is not None
    table = risk_table(sample)
    at_risk, events, censored = table.at_risk[0], table.events[0], table.censored[0]
    entries = np.append(np.sort(sample.entry), np.inf)
    next_entry = entries[np.searchsorted(entries, table.time)]
    no_one_left = (at_risk == events + censored) & (next_entry > table.time)
    no_survivor = at_risk == events
    gap = (no_one_left | no_survivor) & (next_entry < np.inf)
    return float(table.time[gap.argmax()]) if gap.any() else np.inf
