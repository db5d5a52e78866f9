"""Whether follow-up has grown as the calendar has: by no more, and in every file and for most subjects by as much."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from survlib.changes.alerts import FILES_APART, FOLLOW_UP_STALLED, TOO_MUCH_FOLLOW_UP, Alert, few
from survlib.changes.listing import Flags, Listing, Numbers
from survlib.changes.period import MONTH, REPORTING_LAG, Period, as_date

FILES_MAY_DIFFER = 92  # days; by so much the last dates of one export's files may always differ
_CHANCE = 1e-4  # below this, a silence in a file's dates is no accident
_LAST_DATES = 20  # that show how closely a file's dates follow each other
_FEWEST = 5  # subjects who can show how a trial is followed up
_SWEEP = 4  # months; by so much a call to every subject may bring the average follow-up forward
_STALLED_SHARE = 0.2  # more of those in follow-up than are ever lost between two updates
_FEWEST_STALLED = 10


def usual_gain(before: Numbers, after: Numbers) -> float | None:
    """The time that has passed, as the subjects show it who were and are still followed up."""
    gains = (after - before)[after > before]
    return float(np.median(gains)) if gains.size >= _FEWEST else None


def too_much_follow_up(
    before: Numbers, after: Numbers, gains: Numbers, period: Period, gain: float | None
) -> Iterator[Alert]:
    """Nobody can be followed for longer than the trial has run, and the average cannot outrun the calendar.

    `before` and `after` are everyone's times, and `gains` what was added to those still in follow-up. `gain` stands in
    for the length of the period where that is not known.
    """
    longest = float(before.max())
    month = period.month(longest)
    if period.length is not None:
        outrun = int((gains > period.length + _SWEEP * month).sum())
        if outrun > max(_FEWEST, few(before.size)) and gains.mean() > period.length + _SWEEP * month:
            yield Alert(TOO_MUCH_FOLLOW_UP, outrun, before.size)
            return
    passed = period.length or (gain and 2 * gain)
    # The longest time falls short of the trial's age by as much as its first subjects had early events.
    age = longest + max(REPORTING_LAG * month, longest * min(1, 20 / before.size))
    if passed is not None and before.size >= _FEWEST and (beyond := int((after > age + passed).sum())):
        yield Alert(TOO_MUCH_FOLLOW_UP, beyond, after.size, at_least=True)


def stalled(before: Numbers, after: Numbers, expected: Flags, followed: Flags, period: Period) -> Iterator[Alert]:
    """Subjects in follow-up who have no new record, though others have had two.

    `before` and `after` are the dates of each subject's last record. `followed` were in follow-up before, and
    `expected` are those of them whose follow-up has no reason to have ended since.
    """
    if np.isnan(before).all() or np.isnan(after).all():
        return
    then, now = min(np.nanmax(before), period.cutoffs[0]), min(np.nanmax(after), period.cutoffs[1])
    seen_since = expected & (after > before)
    if seen_since.sum() < _FEWEST:
        return
    overdue_after = 2 * max(MONTH, float(np.quantile(now - after[seen_since], 0.9)))
    up_to_date = followed & (then - before <= overdue_after)
    overdue = int((up_to_date & expected & (after <= before) & (now - after > overdue_after)).sum())
    if overdue >= max(_FEWEST_STALLED, _STALLED_SHARE * up_to_date.sum()):
        yield Alert(FOLLOW_UP_STALLED, overdue, int(up_to_date.sum()))


class Lag(NamedTuple):
    """A file whose dates end before those of another. Files are named by their roles."""

    file: str
    ends: float
    other_file: str
    other_ends: float

    @property
    def days(self) -> float:
        return self.other_ends - self.ends

    def details(self) -> dict[str, str]:
        return self._asdict() | {"ends": as_date(self.ends), "other_ends": as_date(self.other_ends)}


def _longest_silence(dates: Numbers) -> float:
    """For how long a file with these sorted dates may go without another, by chance.

    If dates come at random, a wait exceeds c times the sum of the last k waits with probability (1 + c)^-k. That is
    doubled, since dates thin out as a trial ends.
    """
    waits = min(dates.size - 1, _LAST_DATES)
    if waits < 3:
        return inf
    return max(FILES_MAY_DIFFER, 2 * (_CHANCE ** (-1 / waits) - 1) * float(dates[-1] - dates[-1 - waits]))


def lagging_files(listing: Listing, cutoff: float = inf) -> list[Lag]:
    """Those of an analysis's files that end too long before the newest. Dates after the cut-off do not matter.

    Recruitment ends long before follow-up does, so only the dates after the origin say when another is due.
    """
    dated = {role: dates for role, dates in listing.last_dates.items() if not np.isnan(dates).all()}
    ends = {role: float(np.nanmax(dates)) for role, dates in dated.items()}
    found = []
    for role, dates in dated.items():
        newest = max(ends, key=ends.__getitem__)
        if min(ends[newest], cutoff) - ends[role] > _longest_silence(np.sort(dates[dates > listing.origins])):
            found.append(Lag(role, ends[role], newest, ends[newest]))
    return found


def files_of_different_ages(before: Listing, after: Listing, period: Period) -> Iterator[Alert]:
    """A lag that the last delivery had is told again only if it has grown much."""
    known = {lag.file: lag.days for lag in lagging_files(before, period.cutoffs[0])}
    for lag in lagging_files(after, period.cutoffs[1]):
        if lag.days > known.get(lag.file, -inf) + FILES_MAY_DIFFER:
            yield Alert(FILES_APART, details=lag.details())
