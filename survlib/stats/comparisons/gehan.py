"""Gehan's generalized Wilcoxon test, for right, double and interval censoring (Gehan 1965; Mantel 1967)."""

import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from survlib.stats.arguments import as_count
from survlib.stats.inference import Alternative, normal_p
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result, described
from survlib.stats.risk_sets import order_keys, risk_table, settle_ties
from survlib.stats.sample import Bools, Floats, Ints, event_counts, interval_counts, intervals, right_censored, two_arms

MOST_FOR_EXACT = 60


@dataclass(frozen=True)
class Gehan(Result):
    """`w` is positive when the compared arm outlives the reference. `p_exact` is None above 60 subjects."""

    w: float
    variance: float
    z: float
    p: float
    p_exact: float | None


@dataclass(frozen=True)
class SchemeP(Result):
    """The distinct event times Z, the events m at each, and the censorings l from each until the next.

    Censorings before the first event stand in a first row of their own, at time 0 with no event.
    """

    time: Floats
    events: Ints
    censored: Ints

    def variance(self, size: int) -> float:
        """Gehan's formula for the variance of W, when one arm holds `size` of the subjects."""
        size = as_count("size", size, 0)
        events, censored = self.events.astype(float), self.censored.astype(float)
        total = events.sum() + censored.sum()
        events_so_far = events.cumsum()
        events_before, censored_before = events_so_far - events, censored.cumsum() - censored
        later = total - events_so_far - censored_before
        terms = (
            events * events_before * (events_before + 1)
            + censored * events_so_far * (events_so_far + 1)
            + events * later * (total - 3 * events_before - events - censored_before - 1)
        )
        return float(size * (total - size) / (total * (total - 1)) * terms.sum())


def scheme_p(time: ArrayLike, event: ArrayLike) -> SchemeP:
    """Gehan's arrangement of a pooled right-censored sample, from which his test's variance follows.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.

    Returns
    -------
    SchemeP
        The distinct event times as `time`, the `events` at each, and the number `censored` from each until the next.
        `variance(size)` is that of Gehan's statistic when one arm has `size` subjects.

    References
    ----------
    Gehan EA (1965). A generalized Wilcoxon test for comparing arbitrarily singly-censored samples. Biometrika
    52:203–223.

    Vařejková M (2019). Zobecněný Wilcoxonův test pro cenzorovaná data. Bakalářská práce, Univerzita Karlova, Praha.

    Examples
    --------
    This is the example of Vařejková's figure 2.2.

    >>> import survlib
    >>> scheme = survlib.scheme_p([3, 6, 8, 10, 4, 7, 10, 12], [1, 1, 0, 1, 0, 0, 1, 0])
    >>> scheme.time.tolist(), scheme.events.tolist(), scheme.censored.tolist()
    ([3.0, 6.0, 10.0], [1, 1, 2], [1, 2, 1])
    """
    sample = right_censored(time, event)
    table = risk_table(sample)
    row_starts = np.union1d(0, np.flatnonzero(table.events[0]))
    events = table.events[0, row_starts]
    times = np.where(events > 0, table.time[row_starts], 0.0)
    censored = np.add.reduceat(table.censored[0], row_starts)
    return described(SchemeP(times, events, censored), "Gehan's scheme P", *event_counts(sample.event))


def gehan_scores(left: Floats, right: Floats, closed: bool = False) -> Ints:
    """For each subject along the last axis, the number surely earlier minus the number surely later.

    Sorting all the ends together gives both counts. Ties must already be settled.
    """
    size = left.shape[-1]
    # An open left end sorts just after its time. At equal keys left ends come first, so touching is not "surely".
    keys = np.concatenate([order_keys(left, (left < right) & (not closed)), order_keys(right, False)], axis=-1)
    order = np.argsort(keys, axis=-1, kind="stable")
    is_right = order >= size
    rights_so_far = np.cumsum(is_right, axis=-1)
    lefts_to_come = size - (np.arange(1, 2 * size + 1) - rights_so_far)
    counts = np.empty_like(order)
    np.put_along_axis(counts, order, np.where(is_right, lefts_to_come, rights_so_far), axis=-1)
    surely_earlier, surely_later = counts[..., :size], counts[..., size:]
    return surely_earlier - surely_later


def permutation_moments(scores: Ints, compared: Bools, counted: Bools | None = None) -> tuple[Floats, Floats]:
    """W and its permutation variance along the last axis, among the `counted`; the others must score 0."""
    counted = np.ones_like(compared) if counted is None else counted
    total, size = counted.sum(axis=-1).astype(float), (compared & counted).sum(axis=-1)
    w = (scores * compared).sum(axis=-1)
    sum_of_squares = np.square(scores, dtype=float).sum(axis=-1)
    variance = size * (total - size) / np.maximum(total * (total - 1), 1) * sum_of_squares
    return w, variance


def as_extreme(possible: NDArray, observed: float, alternative: Alternative) -> Bools:
    """Which possible values of a statistic, centred on 0, speak against the null as much as the observed one."""
    if alternative == "two-sided":
        return abs(possible) >= abs(observed)
    return possible >= observed if alternative == "greater" else possible <= observed


def exact_p(scores: Ints, compared: Bools, alternative: Alternative) -> float:
    """The share of all assignments to arms whose W is as extreme, by counting subsets with each sum."""
    size, w = int(compared.sum()), int(scores[compared].sum())
    largest_sum = int(scores.clip(0).sum())
    sums = np.arange(-largest_sum, largest_sum + 1)
    ways = np.zeros((size + 1, len(sums)))  # to choose so many subjects, with each sum
    ways[0, largest_sum] = 1
    for score in scores:
        ways[1:] += np.roll(ways[:-1], score, axis=1)
    return min(1.0, float(ways[size, as_extreme(sums, w, alternative)].sum() / ways[size].sum()))


def gehan(
    left: ArrayLike,
    right: ArrayLike,
    group: ArrayLike,
    *,
    reference: Hashable | None = None,
    alternative: Alternative = "two-sided",
    closed: bool = False,
) -> Gehan:
    """Gehan's generalized Wilcoxon test of two arms, under any censoring, with the permutation variance.

    Parameters
    ----------
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    group : array_like
        Each subject's arm.
    reference : label, optional
        The reference arm. By default it is the first label in sorted order.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" is that the compared arm lives longer: it rejects for large positive Z.
    closed : bool, default False
        Whether the event lies in [left, right], and not in (left, right].

    Returns
    -------
    Gehan
        `w`, its `variance`, `z` and `p`. `w` is positive when the compared arm outlives the reference. `p_exact` is the
        permutation p-value, or None above 60 subjects.

    References
    ----------
    Gehan EA (1965). A generalized Wilcoxon test for comparing arbitrarily singly-censored samples. Biometrika
    52:203–223.

    Mantel N (1967). Ranking procedures for arbitrarily restricted observation. Biometrics 23:65–78.

    Examples
    --------
    Of the 252 ways to split these subjects into two arms of five, 66 give a statistic as far from 0.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> arm = ["drug"] * 5 + ["control"] * 5
    >>> test = survlib.gehan(*survlib.as_intervals(time, event), arm, reference="control")
    >>> print(f"w = {test.w:g}, variance = {test.variance:.2f}, exact p = {test.p_exact:.4f}")
    w = 11, variance = 77.22, exact p = 0.2619
    """
    lefts, rights = settle_ties(*intervals(left, right))
    compared, contrast = two_arms(group, reference, len(lefts))
    scores = gehan_scores(lefts, rights, closed)
    w, variance = map(float, permutation_moments(scores, compared))
    if variance == 0:
        raise NotEstimable(Reason.NO_VARIANCE)
    z = w / math.sqrt(variance)
    p = normal_p(z, alternative)
    p_exact = exact_p(scores, compared, alternative) if len(scores) <= MOST_FOR_EXACT else None
    return described(Gehan(w, variance, z, p, p_exact), f"Gehan's test, {contrast}", *interval_counts(rights))
