"""Best overall response by RECIST 1.1 (Eisenhauer et al. 2009), for all subjects at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from survlib.endpoints.response.subjects import CATEGORY_OF, CR, NE, NON_CR_NON_PD, PD, PR, SD, Why
from survlib.stats.sample import Bools, Floats, Ints

NONE = -1  # in place of an assessment's position


@dataclass(frozen=True)
class Criteria:
    """The first two are in days. The others limit the assessments between a response and its confirmation."""

    confirm_after: int
    stable_after: int
    most_ne_between: int = 1
    most_sd_between: int = 0


@dataclass(frozen=True)
class Timepoints:
    """Assessments in order of subject, then of day, at most one a day. Days count from the subject's origin."""

    subject: Ints
    day: NDArray[np.int32]
    code: NDArray[np.int8]  # into CATEGORIES

    def take(self, positions: Ints) -> "Timepoints":
        return Timepoints(self.subject[positions], self.day[positions], self.code[positions])

    def first_of_each(self, positions: Ints, subjects: int) -> Ints:
        """For each subject, the earliest of these increasing positions that is theirs, or NONE."""
        owners = self.subject[positions]
        starts = np.flatnonzero(np.diff(owners, prepend=-1))
        first = np.full(subjects, NONE)
        first[owners[starts]] = positions[starts]
        return first


@dataclass(frozen=True)
class BestResponses:
    """For each subject. Assessments are given by their position, or NONE."""

    why: Ints
    assessments: Ints  # how many count
    deciding: Ints  # the first assessment that shows that reason
    confirming: Ints  # the one that confirms it
    first_response: Ints  # the first confirmed CR or PR
    worse_after_cr: Bools  # a PR or SD follows a CR, which RECIST would call progression

    @property
    def category(self) -> NDArray[np.int8]:
        return CATEGORY_OF[self.why]


def _counted(visits: Timepoints, last_day: Floats) -> Ints:
    """The positions of the assessments after the origin, up to each subject's last day and first progression."""
    counts = (visits.day > 0) & (visits.day <= last_day[visits.subject])
    first_pd = visits.first_of_each(np.flatnonzero(counts & (visits.code == PD)), len(last_day))
    last_position = np.where(first_pd == NONE, len(counts), first_pd)
    return np.flatnonzero(counts & (np.arange(len(counts)) <= last_position[visits.subject]))


def _first_that_late(visits: Timepoints, starts: Ints, among: Ints, days: int) -> tuple[Ints, Ints]:
    """Those of `starts` whose subject has one of `among` at least `days` later; and the first such for each."""
    clock = visits.subject * (int(visits.day.max(initial=0)) + 1) + visits.day  # it increases with the position
    found = np.searchsorted(clock[among], clock[starts] + days)
    starts, ends = starts[found < len(among)], among[found[found < len(among)]]
    same_subject = visits.subject[starts] == visits.subject[ends]
    return starts[same_subject], ends[same_subject]


def _confirmed(visits: Timepoints, criteria: Criteria) -> Ints:
    """For each assessment, the position of the one that confirms it, or NONE. Unless it needs one, that is itself."""
    confirmed_by = np.full(len(visits.code), NONE)
    responses, complete = np.flatnonzero(visits.code <= PR), np.flatnonzero(visits.code == CR)
    if not criteria.confirm_after:
        confirmed_by[responses] = responses
        return confirmed_by
    so_far = {code: np.cumsum(visits.code == code, dtype=np.int32) for code in (CR, PR, SD, NON_CR_NON_PD, NE)}

    def between(code: int, start: Ints, end: Ints) -> NDArray[np.int32]:
        return so_far[code][end - 1] - so_far[code][start]

    start, end = _first_that_late(visits, complete, complete, criteria.confirm_after)
    unevaluable = between(NE, start, end)
    holds = (between(CR, start, end) + unevaluable == end - start - 1) & (unevaluable <= criteria.most_ne_between)
    confirmed_by[start[holds]] = end[holds]

    start, end = _first_that_late(visits, np.flatnonzero(visits.code == PR), responses, criteria.confirm_after)
    next_cr = np.append(complete, len(visits.code))[so_far[CR][start]]
    pr_follows_cr = so_far[PR][end] > so_far[PR][np.minimum(next_cr, end)]
    holds = (
        (between(NON_CR_NON_PD, start, end) == 0)
        & (between(NE, start, end) <= criteria.most_ne_between)
        & (between(SD, start, end) <= criteria.most_sd_between)
        & ~pr_follows_cr
    )
    confirmed_by[start[holds]] = end[holds]
    return confirmed_by


def best_responses(visits: Timepoints, therapy: Floats, no_baseline: Bools, criteria: Criteria) -> BestResponses:
    """`visits` are those up to the cut-off. `therapy` is the day on which a new therapy ends each subject's
    assessments, or infinity. Whoever has `no_baseline` is not evaluable."""
    subjects = len(therapy)
    positions = _counted(visits, np.where(no_baseline, 0, therapy))
    counted = visits.take(positions)
    code, late_enough = counted.code, counted.day >= criteria.stable_after
    confirmed_by = _confirmed(counted, criteria)
    confirmed = confirmed_by != NONE

    def first(chosen: Bools) -> Ints:
        return counted.first_of_each(np.flatnonzero(chosen), subjects)

    # What each assessment would make of its subject. The best of these is the subject's reason.
    shows = np.select(
        [confirmed & (code == CR), confirmed, code == NE, code == PD, ~late_enough, code <= PR, code == SD],
        [
            Why.COMPLETE_RESPONSE,
            Why.PARTIAL_RESPONSE,
            Why.NONE_EVALUABLE,
            Why.PROGRESSION,
            Why.TOO_EARLY,
            Why.UNCONFIRMED_RESPONSE,
            Why.STABLE_DISEASE,
        ],
        Why.NEITHER_CR_NOR_PD,
    )
    assessed = np.bincount(visits.subject[visits.day > 0], minlength=subjects) > 0
    why = np.select([no_baseline, assessed], [Why.NO_BASELINE, Why.THERAPY_FIRST], Why.NO_ASSESSMENT)
    np.minimum.at(why, counted.subject, shows)
    deciding = first(shows == why[counted.subject])

    first_cr = first(code == CR)[counted.subject]
    after_cr = (first_cr != NONE) & (np.arange(len(code)) > first_cr)
    as_given = np.append(positions, NONE)  # NONE indexes the last, and so stays NONE
    return BestResponses(
        why,
        assessments=np.bincount(counted.subject, minlength=subjects),
        deciding=as_given[deciding],
        confirming=as_given[np.append(confirmed_by, NONE)[deciding]],
        first_response=as_given[first(confirmed)],
        worse_after_cr=first(after_cr & ((code == PR) | (code == SD))) != NONE,
    )
