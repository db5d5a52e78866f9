"""The step after the analyses: the decision on each hypothesis, all that follows from it, and a look's record."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from survlib.results.looks import LookRecord, Observation, Trial
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.strategy import single_cut
from survlib.strategy.conclusions import conclude
from survlib.strategy.looks.deciding import Courses, Plan
from survlib.strategy.looks.observing import check_progress, check_the_same, observed_at
from survlib.strategy.looks.rows import hypothesis_rows, progress_rows
from survlib.study import Study


@dataclass(frozen=True)
class Decided:
    """For each hypothesis, the rows to add to its analysis's; and the record of the look that this run makes."""

    further: dict[str, Results]
    record: LookRecord | None = None


def _courses(plan: Plan, trial: Trial, analysed: Mapping[str, Results]) -> Courses:
    """From the last look that survlib recorded, through any that are reported since, to this run's."""
    recorded = [place for place, record in enumerate(trial.earlier, 1) if not record.typed]
    start = max(recorded, default=0)
    courses = plan.carried_on(trial.earlier[start - 1].courses if start else {})
    for place in range(start + 1, trial.looks_made + 1):
        observed = observed_at(plan.study, place, courses, analysed)
        if trial.repeated and place == trial.looks_made:
            for name, now in observed.items():
                observed[name] = trial.repeated.courses[name].observations[-1]
                check_the_same(trial.repeated.name, name, observed[name], now)
        courses = plan.decide(courses, place, observed)
    return courses


def look_date(study: Study) -> str | None:
    """The cut-off of the hypotheses, if they have one, and else the date of the data."""
    cutoffs = (study.analyses[name].cutoff for name in study.hypotheses if name in study.analyses)
    date = max(filter(None, cutoffs), default=study.data_as_of)
    return date.isoformat() if date else None


def _record(study: Study, trial: Trial, analysed: Mapping[str, Results], courses: Courses) -> LookRecord | None:
    if trial.look is None:
        return None
    counted = {
        name: study.analyses[name].information for name in study.looks[trial.look].planned if name in study.analyses
    }
    counts = {
        name: int(analysed[name].rows("subjects").number("n" if unit == "subjects" else "events"))
        for name, unit in counted.items()
    }
    return LookRecord(
        trial.look, look_date(study), counts, courses, trial.plan, trial.data, trial.amendments, study.blinded
    )


def _check_pooled_progress(study: Study, earlier: Sequence[LookRecord], record: LookRecord) -> None:
    """One analysis with new events is enough, since a blinded run does not know which are still tested."""
    last = {
        name: Observation(place, events)
        for place, each in enumerate(earlier, 1)
        for name, events in each.counts.items()
    }
    counts = record.counts.items()
    if not any(events > (last[name].events or 0 if name in last else 0) for name, events in counts):
        for name, events in counts:
            check_progress(study, record.name, name, last.get(name), events)


def _pooled(study: Study, trial: Trial, analysed: Mapping[str, Results]) -> Decided:
    """A blinded run has the events of each look, and what is still to come by the plan alone."""
    if record := _record(study, trial, analysed, {}):
        _check_pooled_progress(study, trial.earlier, record)
    further = {name: Results(Metadata()) for name in study.hypotheses}
    for name, out in further.items():
        settings = study.analyses[name]
        made = enumerate([*trial.earlier, *filter(None, [record])], 1)
        own = [(place, each.counts[name]) for place, each in made if name in each.counts]
        for own_look, (place, events) in enumerate(own, 1):
            out.rows("monitoring", at=own_look).add(
                events=events, information=events / settings.planned_counts[-1], place=place
            )
        progress_rows(settings, analysed[name], trial.looks_made, out)
    return Decided(further, record)


def _over_time(study: Study, trial: Trial, analysed: Mapping[str, Results]) -> Decided:
    plan = Plan(study, trial.amendments)
    courses = _courses(plan, trial, analysed)
    further = {
        name: hypothesis_rows(plan, name, course, analysed.get(name), trial.looks_made, trial.look is not None)
        for name, course in courses.items()
    }
    return Decided(further, _record(study, trial, analysed, courses))


def decide(study: Study, trial: Trial, analysed: Mapping[str, Results]) -> Decided:
    if not study.looks:
        decided = Decided(single_cut.decide(study, analysed))
    else:
        decided = (_pooled if study.blinded else _over_time)(study, trial, analysed)
    dates = [record.date or "" for record in (*trial.earlier, *filter(None, [decided.record]))]
    for name, further in decided.further.items():
        if dates:
            further.keep("looks", date=dates)
        if name in study.analyses:
            whole = analysed[name].with_rows(further)
            conclude(study.analyses[name], whole)
            further.values = {key: value for key, value in whole.values.items() if key not in analysed[name].values}
            further.decisions = whole.decisions
    return decided
