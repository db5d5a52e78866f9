"""The analyses of a file that follows no standard, from the names and the cells of its columns."""

import numpy as np

from survlib.endpoints.time_to_event.drafting.entry import refuse_entry, settle_entry
from survlib.endpoints.time_to_event.drafting.intervals import Ends, find_ends, settle_interval
from survlib.endpoints.time_to_event.drafting.pairing import Endpoint, find_endpoints
from survlib.endpoints.time_to_event.drafting.statuses import Reading, possible_statuses, settle_status
from survlib.endpoints.time_to_event.drafting.times import possible_times, settle_time, settle_time_of_death
from survlib.endpoints.time_to_event.drafting.units import settle_unit
from survlib.ingest.drafting.arms import settle_arms, suggest_covariates
from survlib.ingest.drafting.counts import possible_counts, settle_count
from survlib.ingest.drafting.profiles import Profile, profiles_of, without
from survlib.ingest.drafting.proposal import Asker, Choice, Proposal, Question
from survlib.ingest.drafting.rows import find_identifier, settle_rows
from survlib.ingest.formats.grid import Mask, Origin


def propose_by_names(origin: Origin, asker: Asker) -> tuple[list[Proposal], list[str]]:
    """An analysis for each endpoint, and remarks on what looks like an outcome and is in none of them."""
    file = _File(profiles_of(origin))
    ends = find_ends(file.free)
    exact = ends is None or any(time.evident and time.ends[0] not in (ends.left, ends.right) for time in file.times)
    if ends is None or (exact and not file.prefers(ends, asker)):
        endpoints = find_endpoints(file.times, file.statuses)
        outcomes = [column for endpoint in endpoints for column in endpoint.columns]
        proposals = [
            file.right_censored(Proposal(each.name, asker, optional=place > 0), each, outcomes)
            for place, each in enumerate(endpoints)
        ]
        proposals = [proposal for proposal in proposals if not proposal.declined]
        for proposal in proposals:
            proposal.entries[:0] = file.open
        return proposals, file.unused(outcomes, proposals)
    return [file.interval_censored(Proposal("main", asker), ends)], []


def _events(reading: Reading | None) -> Mask | None:
    return reading.rows if reading else None


class _File:
    """The columns of the file, sorted by the parts that they could play."""

    def __init__(self, columns: list[Profile]) -> None:
        self.columns = columns
        self.identifier = find_identifier(columns)
        self.counts = possible_counts(without(columns, self.identifier))
        self.free = without(columns, self.identifier, *self.counts)
        self.statuses = possible_statuses(self.free)
        coded = [status.column for status in self.statuses if status.named]
        self.times = possible_times(without(self.free, *coded))
        self.open: list[Question] = []

    def prefers(self, ends: Ends, asker: Asker) -> bool:
        """Whether the user takes the two ends, in a file that also has a time."""
        times = ", ".join(time.ends[0].name for time in self.times if time.evident)
        question = Question(
            "kind",
            f"Is the event known to lie {ends.text}, or is its time in {times}?",
            [
                Choice(f"its time is in {times}"),
                Choice(f"it lies between them: put `left: {ends.left.name}` and `right: {ends.right.name}` for `time`"),
            ],
        )
        answer = asker(question)
        if answer is None:
            self.open.append(question)
        return answer == question.choices[1]

    def right_censored(self, proposal: Proposal, endpoint: Endpoint, outcomes: list[Profile]) -> Proposal:
        if endpoint.by_date_of_death:
            return self._by_date_of_death(proposal, endpoint, outcomes)
        events = [reading.rows for status in endpoint.statuses for reading in status.readings]
        time = settle_time(proposal, endpoint.times, endpoint.sure_of_time, self.times, events)
        statuses = [each for each in endpoint.statuses if not time or each.column not in time.columns]
        reading = settle_status(proposal, statuses, endpoint.sure_of_status, time.values if time else None)
        free = without(self.free, *outcomes, *(time.columns if time else ()), reading.column if reading else None)
        if len(statuses) == 1:
            free = without(free, statuses[0].column)
        likely = endpoint.times if endpoint.sure_of_time else []
        passed_over = [each.ends[0] for each in likely if not time or each.ends[0] not in time.columns]
        settle_entry(proposal, [*free, *without(passed_over, *free)], time, likely)
        return self._finish(proposal, [each for each in free if each.name != proposal.value("entry")], _events(reading))

    def _by_date_of_death(self, proposal: Proposal, endpoint: Endpoint, outcomes: list[Profile]) -> Proposal:
        time = settle_time_of_death(proposal, endpoint.times)
        free = without(self.free, *outcomes)
        settle_entry(proposal, free, time, endpoint.times)
        died = ~np.isnan(time.ends[0].numbers) if time else None
        return self._finish(proposal, [each for each in free if each.name != proposal.value("entry")], died)

    def interval_censored(self, proposal: Proposal, ends: Ends) -> Proposal:
        statuses = [each for each in self.statuses if each.column not in (ends.left, ends.right)]
        reading = settle_interval(proposal, ends, self.free, statuses)
        free = without(self.free, ends.left, ends.right, reading.column if reading else None)
        refuse_entry(proposal, free)
        return self._finish(proposal, free, _events(reading))

    def _finish(self, proposal: Proposal, free: list[Profile], events: Mask | None) -> Proposal:
        free = without(free, settle_unit(proposal, free))
        free = without(free, *(status.column for status in self.statuses if status.evident))
        counted = settle_count(proposal, [*self.counts, *free], self.columns, self.identifier is not None, events)
        settle_rows(proposal, self.identifier, free, events)
        if counted:  # a row that stands for several subjects has no identifier
            proposal.entries = [each for each in proposal.entries if getattr(each, "name", "") != "id"]
        where = proposal.value("where")
        free = [each for each in free if not isinstance(where, dict) or each.name not in where]
        arms = settle_arms(proposal, free, events)
        suggest_covariates(proposal, without(free, arms))
        return proposal

    def unused(self, outcomes: list[Profile], proposals: list[Proposal]) -> list[str]:
        if any(proposal.questions for proposal in proposals):
            return []
        names = [each.column.name for each in self.statuses if each.evident and each.column not in outcomes]
        return [f"Not analysed, for want of a time that is clearly its own: {', '.join(names)}."] if names else []
