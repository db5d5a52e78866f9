"""Drafting repeated events from start-stop rows, for `survlib init`. Only the user knows that they are such."""

from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from survlib.endpoints.recurrent.subjects import RepeatedEvents
from survlib.endpoints.time_to_event.drafting.statuses import Reading, Status, possible_statuses
from survlib.endpoints.time_to_event.drafting.times import Time
from survlib.endpoints.time_to_event.drafting.units import settle_unit
from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.arms import each_arm, settle_arms, suggest_covariates
from survlib.ingest.drafting.profiles import Profile, has_repeats, profiles_of, without
from survlib.ingest.drafting.proposal import Asker, Choice, DataToDraft, Drafted, Key, Proposal
from survlib.ingest.drafting.rows import Rows, find_identifier, repeats_text
from survlib.keys.analysis import Analysis

_MOST_TIMES = 8
_MOSTLY = 0.9  # a few faulty rows do not change what the file is


@dataclass(frozen=True)
class _Periods:
    identifier: Profile
    start: Profile
    stop: Profile

    def follow_each_other(self) -> bool:
        """Whether each row has a length, and starts no sooner than the subject's previous one stops."""
        order = np.lexsort((self.start.numbers, self.identifier.labels.codes))
        subject, start, stop = self.identifier.labels.codes[order], self.start.numbers[order], self.stop.numbers[order]
        again = subject[1:] == subject[:-1]
        gaps = (start[1:] - stop[:-1])[again]
        starts_so = self.start.called.has(v.START, v.ENTRY) or (gaps == 0).mean() > 0.5
        return bool(starts_so and (start < stop).mean() > _MOSTLY and (gaps >= 0).mean() > _MOSTLY)


def draft(data: DataToDraft, asker: Asker) -> Drafted | None:
    columns = profiles_of(data.origin)
    periods = _find_periods(columns)
    if periods is None:
        return None
    free = without(columns, periods.identifier, periods.start, periods.stop)
    statuses = possible_statuses(free)
    statuses = [each for each in statuses if each.evident] or statuses
    proposal = Proposal("events", asker, entries=list(data.reading))
    if not _may_be_repeated_events(proposal, periods, statuses):
        return None
    proposal.add("id", periods.identifier.name)
    proposal.add("entry", periods.start.name, "the time at which each row starts")
    proposal.take(Time((periods.stop,)).choice())
    reading = _settle_events(proposal, statuses)
    free = without(free, *(each.column for each in statuses if each.evident), reading.column if reading else None)
    free = without(free, settle_unit(proposal, free))
    of_the_subject = [each for each in free if _is_constant_in(each, periods.identifier)]
    arms = settle_arms(proposal, of_the_subject, reading.rows if reading else None)
    suggest_covariates(proposal, without(of_the_subject, arms))
    return Drafted([proposal])


def table_by_arm(settings: Analysis, subjects: RepeatedEvents) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [("Arm", "Subjects", "Events", "Subjects with an event")]
    for arm, own in each_arm(subjects.arm):
        counts = subjects.counts[own]
        rows.append((arm, f"{counts.size:,}", f"{counts.sum():,}", f"{np.count_nonzero(counts):,}"))
    return rows


def _find_periods(columns: list[Profile]) -> _Periods | None:
    identifier = find_identifier(columns)
    if identifier is None or not has_repeats(np.ones(identifier.size, dtype=bool), identifier):
        return None
    named = [each for each in columns if each.called.has(v.START, v.ENTRY, v.TIME, v.UNIT, v.FOLLOW_UP, {"t"})]
    times = [each for each in without(named, identifier) if each.is_number and not each.is_background]
    pairs = (_Periods(identifier, start, stop) for start, stop in permutations(times[:_MOST_TIMES], 2))
    return next((periods for periods in pairs if periods.follow_each_other()), None)


def _may_be_repeated_events(proposal: Proposal, periods: _Periods, statuses: list[Status]) -> bool:
    """True also while the question stays open."""
    identifier = periods.identifier
    text = (
        f"{repeats_text(Rows(np.ones(identifier.size, dtype=bool)), identifier)} They run from {periods.start.name} "
        f"to {periods.stop.name}. Can a subject have the event more than once?"
    )
    reading = statuses[0].settled if len(statuses) == 1 else None
    if reading and not has_repeats(reading.rows, identifier):
        text += " None has had it twice."
    yes = Choice("yes: analyse repeated events", [Key("recurrent", "rows", "start-stop rows")])
    no = Choice("no: they are periods of one follow-up, so first reduce the data to one time and status each")
    return proposal.ask("rows", text, [yes, no]) != no


def _settle_events(proposal: Proposal, statuses: list[Status]) -> Reading | None:
    if len(statuses) == 1 and statuses[0].evident and (reading := statuses[0].settled):
        proposal.take(reading.choice)
        return reading
    choices = [_choice(reading) for status in statuses[:8] for reading in status.readings]
    answer = proposal.ask(
        "status", "Which column, and which of its values, marks a row that ends in an event?", choices
    )
    return answer.subject if answer else None


def _choice(reading: Reading) -> Choice:
    """What would compete with a first event is here a terminal one, which ends follow-up."""
    if not reading.competing:
        return reading.choice
    uncounted = replace(reading, censored=(*reading.censored, *reading.competing), competing=())
    others = (*reading.events, *reading.censored)
    terminal = Key("terminal", {"column": reading.column.name, "not_counted": reading.competing, "others": others})
    text = reading.choice.text.replace("= competing event", "= terminal event, such as death")
    return Choice(text, [*uncounted.choice.keys, terminal], reading)


def _is_constant_in(column: Profile, identifier: Profile) -> bool:
    pairs = (identifier.labels.codes + 1) * (len(column.labels.levels) + 1) + column.labels.codes + 1
    return np.unique(pairs).size * _MOSTLY <= np.unique(identifier.labels.codes).size
