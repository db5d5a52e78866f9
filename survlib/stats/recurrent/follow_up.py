"""The subjects' follow-up as start-stop rows, checked and put on one grid of times."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import FILL_IN, as_numbers
from survlib.stats.risk_sets import tie_ranks
from survlib.stats.sample import Bools, Floats, Ints, as_flags, as_groups, as_times, one_for_each, right_censored

BEFORE_THE_ORIGIN = -1


@dataclass(frozen=True)
class FollowUp:
    """Rows in order of subject and time. `order` holds the position that each had when it was given.

    `start` and `stop` are positions in `times`. A row is at risk after its start, up to and including its stop.
    """

    times: Floats
    subject: Ints
    start: Ints
    stop: Ints
    event: Bools
    terminal: Bools
    order: Ints

    @property
    def subjects(self) -> int:
        return int(self.subject[-1]) + 1

    @property
    def events(self) -> int:
        return int(np.count_nonzero(self.event))

    @property
    def is_first(self) -> Bools:
        return np.diff(self.subject, prepend=-1) > 0

    @property
    def is_last(self) -> Bools:
        return np.diff(self.subject, append=self.subjects) > 0


def _check_sequence(rows: FollowUp) -> None:
    """Each row must take some time, follow the subject's row before it, and not follow a terminal event."""
    overlapping = ~rows.is_first & (rows.start < np.roll(rows.stop, 1))
    repeated = ~rows.is_first & (rows.stop == np.roll(rows.stop, 1))
    after_terminal = ~rows.is_first & np.roll(rows.terminal, 1)
    for wrong, problem in (
        (repeated, "end at the same time: give one row for each time"),
        (overlapping, "overlap: a row may start only when the one before it has ended"),
        (after_terminal, "go on past a terminal event, which must be on the subject's last row"),
    ):
        if wrong.any():
            later = int(wrong.argmax())
            raise ValueError(f"rows {rows.order[later - 1]} and {rows.order[later]} are of one subject and {problem}")
    if (empty := rows.start >= rows.stop).any():
        raise ValueError(f"entry[{rows.order[empty.argmax()]}] equals the row's time, to within rounding error")


def follow_up_rows(
    subject: ArrayLike, time: ArrayLike, event: ArrayLike, entry: ArrayLike | None, terminal: ArrayLike | None = None
) -> FollowUp:
    """Without `entry`, a row starts where the subject's row before it ends, and the first is at risk at time 0."""
    sample = right_censored(time, event, entry)
    size = len(sample)
    codes = as_groups("subject", subject, size).codes
    ended = np.zeros(size, dtype=bool)
    if terminal is not None:
        ended = as_flags("terminal", terminal, size, "1 for a terminal event or 0 otherwise")

    times, ranks = tie_ranks(sample.time if sample.entry is None else np.append(sample.time, sample.entry))
    order = np.argsort(codes * len(times) + ranks[:size], kind="stable")
    codes, stop = codes[order], ranks[order]
    if sample.entry is None:
        start = np.where(np.diff(codes, prepend=-1) > 0, BEFORE_THE_ORIGIN, np.roll(stop, 1))
    else:
        start = ranks[size:][order]
    rows = FollowUp(times, codes, start, stop, sample.event[order], ended[order], order)
    _check_sequence(rows)
    return rows


def counts_and_exposure(count: ArrayLike, exposure: ArrayLike) -> tuple[Ints, Floats]:
    """Each subject's number of events and time at risk."""
    times = as_times("exposure", exposure)
    counts = one_for_each("count", as_numbers("count", count, FILL_IN), len(times)).astype(float)
    wrong = ~np.isfinite(counts) | (counts < 0) | (counts != np.floor(counts))
    if wrong.any():
        index = int(wrong.argmax())
        raise ValueError(f"count[{index}] is {counts[index]}, but it must be a whole number, 0 or more")
    return counts.astype(np.int64), times
