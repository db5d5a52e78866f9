"""The subjects' columns, checked against one another: the door through which every method's data pass."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from survlib.stats.arguments import FILL_IN, as_floats, as_labels, as_numbers, position_of_reference

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


@dataclass(frozen=True)
class RightCensored:
    time: Floats
    event: Bools
    entry: Floats | None = None

    def __len__(self) -> int:
        return len(self.time)

    def take(self, rows: Ints | Bools | slice) -> "RightCensored":
        return RightCensored(self.time[rows], self.event[rows], None if self.entry is None else self.entry[rows])


@dataclass(frozen=True)
class Groups:
    """Labels in sorted order, and each subject's position among them."""

    labels: tuple[Hashable, ...]
    codes: Ints

    def __len__(self) -> int:
        return len(self.labels)


def weighted_counts(codes: Ints, weights: Floats, size: int) -> Floats:
    """The sum of the weights for each code below `size`."""
    return np.bincount(codes, weights, size).astype(float, copy=False)


def _refuse(name: str, values: NDArray, wrong: Bools, rule: str) -> None:
    if wrong.any():
        index = int(wrong.argmax())
        raise ValueError(f"{name}[{index}] is {values[index]}, but {rule}")


def one_for_each(name: str, column: NDArray, size: int | None) -> NDArray:
    """The column, if it has a value for each of `size` subjects, or without a size, for some."""
    if column.ndim != 1 or not len(column):
        raise ValueError(
            f"{name} must be one-dimensional and not empty: give one column, with a value for each subject"
        )
    if size is not None and len(column) != size:
        raise ValueError(f"{name} has {len(column)} values for {size} subjects")
    return column


def as_times(name: str, values: ArrayLike, size: int | None = None) -> Floats:
    times = one_for_each(name, as_numbers(name, values, FILL_IN), size).astype(float, copy=False)
    if not (times.min() >= 0 and times.max() < np.inf):
        _refuse(name, times, ~np.isfinite(times) | (times < 0), "times must be finite and not negative")
    return times


def as_edges(bins: ArrayLike) -> Floats:
    edges = as_floats("bins", bins)
    if edges.ndim != 1 or len(edges) < 2 or not edges[0] >= 0 or not (edges[1:] > edges[:-1]).all():
        raise ValueError("bins must be two or more increasing edges, none negative")
    return edges


def as_flags(name: str, values: ArrayLike, size: int | None, meaning: str) -> Bools:
    """A column of 1 and 0, or of True and False. `meaning` says which stands for what."""
    if_text = f"it must be {meaning}, which a comparison such as `status == 'dead'` gives"
    status = one_for_each(name, as_numbers(name, values, FILL_IN, if_text), size)
    flags = status == 1
    _refuse(name, status, ~flags & (status != 0), f"it must be {meaning}")
    return flags


def right_censored(time: ArrayLike, event: ArrayLike, entry: ArrayLike | None = None) -> RightCensored:
    times = as_times("time", time)
    events = as_flags("event", event, len(times), "1 for an event or 0 for a censoring")
    entries = None if entry is None else as_times("entry", entry, len(times))
    if entries is not None:
        _refuse("entry", entries, entries >= times, "entry must come before the subject's time")
    return RightCensored(times, events, entries)


def intervals(left: ArrayLike, right: ArrayLike) -> tuple[Floats, Floats]:
    lefts = as_times("left", left)
    if_missing = f"write inf for a right-censored subject; otherwise {FILL_IN}"
    rights = one_for_each("right", as_numbers("right", right, if_missing), len(lefts)).astype(float, copy=False)
    _refuse("right", rights, rights < lefts, "it must be at least `left`, or inf for a right-censored subject")
    return lefts, rights


def event_counts(event: ArrayLike) -> tuple[int, int]:
    """The subjects and the events, from statuses that have been checked."""
    status = np.asarray(event)
    return len(status), int(np.count_nonzero(status))


def interval_counts(right: ArrayLike) -> tuple[int, int]:
    """The subjects and the events, from right ends that have been checked."""
    closed_on_the_right = np.isfinite(np.asarray(right, dtype=float))
    return len(closed_on_the_right), int(np.count_nonzero(closed_on_the_right))


def as_intervals(time: ArrayLike, event: ArrayLike) -> tuple[Floats, Floats]:
    """Turn right-censored data into the intervals that the methods for any censoring take.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.

    Returns
    -------
    left, right : ndarray
        Both ends are the time of an event. A censored subject has the time as `left` and inf as `right`.

    References
    ----------
    Turnbull BW (1976). The empirical distribution function with arbitrarily grouped, censored and truncated data.
    Journal of the Royal Statistical Society, Series B 38:290–295.

    Examples
    --------
    >>> import survlib
    >>> survlib.as_intervals([3, 5, 6], [1, 0, 1])
    (array([3., 5., 6.]), array([ 3., inf,  6.]))
    """
    sample = right_censored(time, event)
    return sample.time, np.where(sample.event, sample.time, np.inf)


def _from_small_integers(column: Ints) -> Groups:
    """Counting is much quicker than sorting."""
    present = np.bincount(column) > 0
    codes = column if present.all() else (present.cumsum() - 1)[column]
    return Groups(tuple(np.flatnonzero(present).tolist()), codes)


def as_groups(name: str, values: ArrayLike, size: int | None = None) -> Groups:
    column = one_for_each(name, as_labels(name, values), size)
    if column.dtype.kind in "iu" and 0 <= column.min() <= column.max() < 2**16:
        return _from_small_integers(column.astype(np.int64, copy=False))
    try:
        labels, codes = np.unique(column, return_inverse=True)
    except TypeError:
        raise ValueError(f"{name} holds labels that cannot be put in order: make them all text") from None
    return Groups(tuple(labels.tolist()), codes)


def as_arms(group: ArrayLike, size: int) -> Groups:
    arms = as_groups("group", group, size)
    if len(arms) < 2:
        raise ValueError(f"group holds only {arms.labels[0]!r}, but a comparison needs two arms or more")
    return arms


def two_arms(group: ArrayLike, reference: Hashable | None, size: int) -> tuple[Bools, str]:
    """Who is not in the reference, which by default is the first label in sorted order; and the contrast's name."""
    arms = as_arms(group, size)
    if len(arms) != 2:
        raise ValueError(f"group holds {len(arms)} arms, but this test compares two")
    position = position_of_reference(reference, arms.labels, "arms")
    return arms.codes != position, f"{arms.labels[1 - position]} against {arms.labels[position]}"


def compared_arm(group: ArrayLike, reference: Hashable | None, size: int) -> Bools:
    return two_arms(group, reference, size)[0]


def as_strata(strata: ArrayLike | None, size: int) -> Groups:
    """Without strata, everyone is in one, whose label is None."""
    return Groups((None,), np.zeros(size, dtype=np.int64)) if strata is None else as_groups("strata", strata, size)


def stratum_rows(strata: ArrayLike | None, size: int) -> list[Ints] | list[slice]:
    if strata is None:
        return [slice(None)]
    codes = as_groups("strata", strata, size).codes
    return np.split(np.argsort(codes, kind="stable"), np.bincount(codes).cumsum()[:-1])
