"""The subjects of a time-to-event analysis."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from survlib.endpoints.time_to_event.forecast.subjects import OnTheCalendar
from survlib.ingest.subjects import Subjects

# The `reasons` of an endpoint from visits.
VISIT_REASONS = (
    "event=visit",
    "event=death",
    "event=new_therapy",
    "censored=no_baseline",
    "censored=new_therapy",
    "censored=gap",
    "censored=last_visit",
    "censored=no_visit",
    "censored=censor_at",
)


@dataclass(frozen=True)
class VisitsMade:
    """The assessments that an endpoint rests on. A subject's stand together, in order of their day from the origin."""

    subject: NDArray[np.int64]  # the row of Subjects
    day: NDArray[np.int32]
    event: NDArray[np.bool_]


@dataclass(frozen=True, kw_only=True)
class EventTimes(Subjects):
    """The event lies in (left, right], in the data's own unit.

    left = right is exact, right = inf is right-censored, and left = 0 is left-censored.
    """

    left: NDArray[np.float64]
    right: NDArray[np.float64]
    entry: NDArray[np.float64] | None = None
    competing: NDArray[np.bool_] | None = None  # such a subject is otherwise right-censored at the competing event
    switch: NDArray[np.float64] | None = None  # the time of a switch to the compared treatment; inf if none
    longest_follow_up: NDArray[np.float64] | None = None
    visits: VisitsMade | None = field(default=None, repr=False)
    calendar: OnTheCalendar | None = field(default=None, repr=False)  # for a forecast, in an order of its own

    def information(self) -> NDArray[np.bool_]:
        return np.isfinite(self.right)
