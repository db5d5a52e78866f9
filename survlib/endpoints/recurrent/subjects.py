"""The subjects of an analysis of repeated events, and the account of the events' rows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from survlib.ingest.subjects import Account, Exclusion, Subjects
from survlib.stats.sample import weighted_counts


@dataclass(frozen=True)
class Periods:
    """Start-stop rows in order of subject and time. Without `start` they run from time 0 and leave no gap."""

    subject: NDArray[np.int64]  # the row of the subjects
    start: NDArray[np.float64] | None
    stop: NDArray[np.float64]
    event: NDArray[np.bool_]  # a terminal event that is counted is one too

    @property
    def is_last(self) -> NDArray[np.bool_]:
        return np.append(self.subject[1:] != self.subject[:-1], True)


@dataclass(frozen=True, kw_only=True)
class RepeatedEvents(Subjects):
    """Times are in the data's own unit. Every subject has a period, and the last ends with their follow-up."""

    periods: Periods
    terminal: NDArray[np.bool_]
    terminal_counted: NDArray[np.bool_]

    @property
    def end(self) -> NDArray[np.float64]:
        return self.periods.stop[self.periods.is_last]

    @property
    def counts(self) -> NDArray[np.int64]:
        return np.bincount(self.periods.subject[self.periods.event], minlength=self.terminal.size)

    @property
    def time_at_risk(self) -> NDArray[np.float64]:
        periods = self.periods
        if periods.start is None:
            return self.end
        return weighted_counts(periods.subject, periods.stop - periods.start, self.terminal.size)

    def event_times(self) -> list[NDArray[np.float64]]:
        """Each subject's, in order."""
        return np.split(self.periods.stop[self.periods.event], self.counts.cumsum()[:-1])

    def information(self) -> NDArray[np.int64]:
        return self.counts


@dataclass(frozen=True)
class EventRows:
    """Every row of a file of events. The numbers add up to the rows read."""

    not_selected: int
    of_unknown_subjects: int
    of_other_subjects: int  # not selected, excluded, or starting after the cut-off
    after_cutoff: int
    used: int
    invalid: tuple[Exclusion, ...]  # the rows for which subjects were excluded, under each of their faults


@dataclass(frozen=True)
class RecurrentAccount(Account):
    event_rows: EventRows | None = None
