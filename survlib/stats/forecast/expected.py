"""The number of events expected by each day to come.

With f the density of the event and η the rate of loss, G(t) = ∫ f(u) exp(-η u) du from 0 to t is the chance that an
event is seen within t days of entry. A subject who entered a days ago, and was last seen at time t, adds
(G(a + s) - G(t)) / (S(t) exp(-η t)) to the events expected s days from now. One who enters in u days adds G(s - u).
"""

import math

import numpy as np

from survlib.stats.forecast.models import EventTimes
from survlib.stats.forecast.progress import HORIZON, Progress, Recruitment
from survlib.stats.sequential.roots import root_between

_FIRST_DAYS = np.geomspace(1e-3, 30, 200)  # where a density may change much within one day
_SMALLEST_CHANCE = 1e-290


class ExpectedEvents:
    """G is tabulated once, for every day. The table holds what is left of it, which keeps its digits in the tail."""

    def __init__(self, event_times: EventTimes, progress: Progress, recruitment: Recruitment) -> None:
        self._observed, self._recruitment = progress.events, recruitment
        last_seen, since_entry = progress.time[progress.ongoing], progress.since_entry[progress.ongoing]
        every_day = np.arange(math.ceil(progress.since_entry.max() + HORIZON) + 1)
        self._time = np.unique(np.concatenate([_FIRST_DAYS, every_day, last_seen]))

        survival = np.exp(-event_times.cumulative_hazard(self._time))
        middles = (self._time[:-1] + self._time[1:]) / 2
        seen_in_step = -np.diff(survival) * np.exp(-progress.loss_rate * middles)
        self._seen_later = np.append(seen_in_step[::-1].cumsum()[::-1], 0)  # G(end) - G(t)
        seen_by_middle = self._seen_later[0] - (self._seen_later[:-1] + self._seen_later[1:]) / 2
        self._integral = np.append(0, (seen_by_middle * np.diff(self._time)).cumsum())  # of G, from 0 to t

        # Subjects who entered together share G(a + s), so their weights are added up.
        still_followed = np.exp(-event_times.cumulative_hazard(last_seen) - progress.loss_rate * last_seen)
        weights = 1 / np.maximum(still_followed, _SMALLEST_CHANCE)
        self._since_entry, entered_together = np.unique(since_entry, return_inverse=True)
        self._weights = np.bincount(entered_together, weights, len(self._since_entry))
        self._ever_seen = float((weights * np.interp(last_seen, self._time, self._seen_later)).sum())

    def by(self, day: float) -> float:
        """The count on this day from now, with the events that have happened but are not yet reported."""
        seen_after = (self._weights * np.interp(self._since_entry + day, self._time, self._seen_later)).sum()
        follow_up_of_newcomers = (max(day - self._recruitment.days_left, 0), day)
        shortest, longest = np.interp(follow_up_of_newcomers, self._time, self._integral)
        return float(self._observed + self._ever_seen - seen_after + self._recruitment.pace * (longest - shortest))

    def days_until(self, target: float) -> float:
        """0 if the count is there already, and NaN if it does not get there within the horizon."""
        if target <= self._observed or target <= self.by(0):
            return 0.0
        if self.by(HORIZON) <= target:
            return math.nan
        return HORIZON * root_between(lambda share: self.by(share * HORIZON) / target - 1, 0, 1)
