"""The outcomes on which two subjects are compared, and who of a pair fares better on each."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_floats, check_choice
from survlib.stats.risk_sets import tie_ranks
from survlib.stats.sample import Bools, Ints, as_flags, as_times, right_censored

Benefit = Literal["fewer_events", "more_events"]


class Component(ABC):
    """An outcome with a value for each subject."""

    def __init__(self, subjects: int, benefit: Benefit) -> None:
        check_choice("benefit", benefit, get_args(Benefit))
        self._subjects, self._benefit = subjects, benefit

    def __len__(self) -> int:
        return self._subjects

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} subjects, benefit={self._benefit!r}>"

    @abstractmethod
    def _fewer_and_more(self, rows: Ints, columns: Ints) -> tuple[Bools, Bools]:
        """Where the row's subject has fewer or later events than the column's, and where more or earlier ones."""


def wins_and_losses(component: Component, rows: Ints, columns: Ints) -> tuple[Bools, Bools]:
    """For each pair of these subjects, whether the row's wins, and whether the row's loses."""
    fewer, more = component._fewer_and_more(rows, columns)
    return (fewer, more) if component._benefit == "fewer_events" else (more, fewer)


class ByTime(Component):
    """A time to an event, as a component of `win_ratio`.

    A subject wins if the other has the event, and the subject's own time is strictly later.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 for an event and 0 for a censoring.
    benefit : {"fewer_events", "more_events"}
        "more_events" if the event is good, as recovery is. The earlier event then wins.

    Examples
    --------
    >>> import survlib
    >>> survlib.ByTime([5, 8, 8], [1, 0, 1])
    <ByTime: 3 subjects, benefit='fewer_events'>
    """

    def __init__(self, time: ArrayLike, event: ArrayLike, *, benefit: Benefit = "fewer_events") -> None:
        sample = right_censored(time, event)
        super().__init__(len(sample), benefit)
        self._followed_to = tie_ranks(sample.time)[1].astype(np.int32)
        never = np.iinfo(np.int32).max
        self._event_at = np.where(sample.event, self._followed_to, never)

    def _fewer_and_more(self, rows: Ints, columns: Ints) -> tuple[Bools, Bools]:
        outlasts = self._followed_to[rows, None] > self._event_at[columns]
        is_outlasted = self._event_at[rows, None] < self._followed_to[columns]
        return outlasts, is_outlasted


class ByCount(Component):
    """Repeated events, as a component of `win_ratio`.

    A subject wins with fewer events than the other, up to and including the end of the shorter follow-up.

    Parameters
    ----------
    time : array_like
        The end of each subject's follow-up.
    event_times : sequence of array_like
        For each subject, a list of the times of their events, which may be empty.
    benefit : {"fewer_events", "more_events"}
        "more_events" if the events are good. The subject with more then wins.

    Examples
    --------
    >>> import survlib
    >>> survlib.ByCount([9, 9, 4], [[2, 5], [], [3]])
    <ByCount: 3 subjects, benefit='fewer_events'>
    """

    def __init__(self, time: ArrayLike, event_times: Iterable[ArrayLike], *, benefit: Benefit = "fewer_events") -> None:
        ends = as_times("time", time)
        super().__init__(len(ends), benefit)
        each = [as_floats(f"event_times[{index}]", times) for index, times in enumerate(event_times)]
        if len(each) != len(ends) or any(times.ndim != 1 for times in each):
            raise ValueError(f"event_times must hold a list of times for each of the {len(ends)} subjects")
        self._counts = np.array([len(times) for times in each])
        self._first_event = self._counts.cumsum() - self._counts

        times, owner = np.concatenate(each), np.repeat(np.arange(len(ends)), self._counts)
        self._followed_to, self._event_at = np.split(tie_ranks(np.append(ends, times))[1], [len(ends)])
        if (outside := (times < 0) | (self._event_at > self._followed_to[owner])).any():
            subject, value = owner[outside.argmax()], times[outside.argmax()]
            raise ValueError(f"event_times[{subject}] holds {value}, outside that follow-up of 0 to {ends[subject]}")

    def _counts_by_the_end_of(self, subjects: Ints, others: Ints) -> np.ndarray:
        """The number of events that each of `subjects`, in columns, has had when each other's follow-up ends."""
        ends, end_of_other = np.unique(self._followed_to[others], return_inverse=True)
        counts = self._counts[subjects]
        column = np.repeat(np.arange(len(subjects)), counts)
        place_in_subject = np.arange(len(column)) - (counts.cumsum() - counts)[column]
        event_at = self._event_at[self._first_event[subjects][column] + place_in_subject]

        table = np.zeros((len(ends) + 1, len(subjects)), dtype=np.min_scalar_type(self._counts.max()))
        np.add.at(table, (np.searchsorted(ends, event_at), column), 1)
        return table.cumsum(axis=0, dtype=table.dtype)[end_of_other]

    def _fewer_and_more(self, rows: Ints, columns: Ints) -> tuple[Bools, Bools]:
        # Nobody has an event after their own follow-up, so the other's end serves for the shorter of the two.
        own, other = self._counts_by_the_end_of(rows, columns).T, self._counts_by_the_end_of(columns, rows)
        return own < other, own > other


class ByResponse(Component):
    """A response, as a component of `win_ratio`. A responder wins against a subject who did not respond.

    Parameters
    ----------
    response : array_like
        1 for a responder and 0 for any other subject.
    benefit : {"fewer_events", "more_events"}
        "fewer_events" if the response is bad, as a relapse is. The subject without it then wins.

    Examples
    --------
    >>> import survlib
    >>> survlib.ByResponse([1, 0, 0])
    <ByResponse: 3 subjects, benefit='more_events'>
    """

    def __init__(self, response: ArrayLike, *, benefit: Benefit = "more_events") -> None:
        self._responded = as_flags("response", response, np.size(response), "1 for a responder or 0 otherwise")
        super().__init__(len(self._responded), benefit)

    def _fewer_and_more(self, rows: Ints, columns: Ints) -> tuple[Bools, Bools]:
        own, other = self._responded[rows, None], self._responded[columns]
        return own < other, own > other
