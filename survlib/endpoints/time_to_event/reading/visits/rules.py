"""The censoring rules, applied to all subjects at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from survlib.endpoints.time_to_event.keys.visits import Schedule, Stretch, VisitRules
from survlib.endpoints.time_to_event.reading.visits.records import Assessments, Kind, Milestones
from survlib.endpoints.time_to_event.subjects import VISIT_REASONS
from survlib.ingest.formats.grid import Floats, Index, Mask

VISIT, DEATH, THERAPY, NO_BASELINE, BEFORE_THERAPY, GAP, LAST_VISIT, NO_VISIT, OWN_CUTOFF = range(len(VISIT_REASONS))


@dataclass(frozen=True)
class Decisions:
    """For each subject. Assessments are given by their position, which is -1 where there is none."""

    reason: Index  # into VISIT_REASONS
    day: Floats  # of the event or the censoring
    last_clear: Index  # the last clear assessment that counts
    candidate: Index  # VISIT, DEATH or THERAPY: what would be the event, were there no censoring
    candidate_day: Floats  # infinite without one
    first_event: Index  # the first assessment that shows the event
    no_baseline: Mask  # under `baseline: required`, even where an early death is an event

    @property
    def event(self) -> Mask:
        return self.reason <= THERAPY


def decide(visits: Assessments, milestones: Milestones, rules: VisitRules) -> Decisions:
    """The records are those up to the cut-off. An assessment on or before day 0 is baseline."""
    subjects = milestones.origin.size
    followed, clear = visits.day > 0, visits.kind == Kind.CLEAR.value

    first_event = visits.first_of_each(followed & (visits.kind == Kind.EVENT.value), subjects)
    seen_day = visits.days_at(first_event, np.inf)
    candidate = np.where(seen_day <= milestones.death, VISIT, DEATH)
    candidate_day = np.minimum(seen_day, milestones.death)

    therapy_first = milestones.therapy < candidate_day
    stopped = therapy_first & (rules.therapy_rule == "censor")
    if rules.therapy_rule == "event":
        candidate = np.where(therapy_first, THERAPY, candidate)
        candidate_day = np.minimum(candidate_day, milestones.therapy)

    no_baseline = np.zeros(subjects, dtype=bool)
    if rules.baseline == "required":
        no_baseline = visits.last_of_each(clear & ~followed, subjects) < 0
    early_death = no_baseline & (milestones.death <= (rules.death_within or -1))
    candidate = np.where(early_death, DEATH, candidate)
    candidate_day = np.where(early_death, milestones.death, candidate_day)

    # A clear visit counts on the day of a therapy that censors, and not on the day of an event.
    counts_until = np.where(no_baseline, 0, np.where(stopped, milestones.therapy, candidate_day - 1))
    last_clear = visits.last_of_each(clear & followed & (visits.day <= counts_until[visits.subject]), subjects)
    clear_day = visits.days_at(last_clear, 0)

    has_candidate = candidate_day < np.inf
    too_late = has_candidate & (candidate_day - clear_day > _days_in_force(rules.longest_gap or (), clear_day))
    reason = np.select(
        [early_death, no_baseline, stopped, too_late, has_candidate, last_clear >= 0],
        [DEATH, NO_BASELINE, BEFORE_THERAPY, GAP, candidate, LAST_VISIT],
        NO_VISIT,
    )
    day = np.where(reason <= THERAPY, candidate_day, clear_day)
    if rules.schedule:
        of_a_visit = (reason == VISIT) | ((reason > THERAPY) & (last_clear >= 0))
        day = np.where(of_a_visit, np.minimum(_planned_day(day, rules.schedule), milestones.death), day)
    return Decisions(reason, day, last_clear, candidate, candidate_day, first_event, no_baseline)


def with_own_cutoffs(cut: Decisions, uncut: Decisions) -> Decisions:
    """A subject whom the records after their own cut-off would have given another outcome is censored by it."""
    differs = (cut.reason != uncut.reason) | (cut.day != uncut.day)
    return replace(cut, reason=np.where(differs & np.isin(cut.reason, (LAST_VISIT, NO_VISIT)), OWN_CUTOFF, cut.reason))


def _days_in_force(stretches: Sequence[Stretch], day: Floats) -> Floats:
    """Infinite where no stretch applies."""
    days = np.full(day.size, np.inf)
    for stretch in stretches:
        days[day >= stretch.from_day] = stretch.days
    return days


def _planned_day(day: Floats, schedule: Schedule) -> Floats:
    every = _days_in_force(schedule.every, day)
    visits = day / every
    whole_visits = {"next": np.ceil(visits), "previous": np.floor(visits), "nearest": np.floor(visits + 0.5)}
    return np.asarray(every * whole_visits[schedule.move])


def intervals(decisions: Decisions, visits: Assessments, rules: VisitRules) -> tuple[Floats, Floats]:
    """Each subject's (left, right]."""
    time = decisions.day + rules.count_first_day
    right = np.where(decisions.event, time, np.inf)
    if rules.form == "right_censored":
        return time, right
    clear_time = visits.days_at(decisions.last_clear, 0) + rules.count_first_day
    return np.where(decisions.last_clear >= 0, clear_time, 0), right


def counted(decisions: Decisions, visits: Assessments) -> Mask:
    """The assessments that the endpoint rests on: the clear ones that count, and one that is the event."""
    rests_on = (visits.kind == Kind.CLEAR.value) & (visits.day > 0)
    rests_on &= np.arange(visits.day.size) <= decisions.last_clear[visits.subject]
    rests_on[decisions.first_event[decisions.reason == VISIT]] = True
    return rests_on & ~visits.repeats()
