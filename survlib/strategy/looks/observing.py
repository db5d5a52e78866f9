"""What a look observes of each hypothesis that it tests: in this run's results, or as the study file reports it."""

import math
from collections.abc import Mapping
from typing import Any

from survlib.errors import InputError
from survlib.keys.analysis import Analysis
from survlib.results.effect import Effect
from survlib.results.looks import Course, Observation
from survlib.results.results import Results
from survlib.results.rows import Value, why_missing
from survlib.stats.inference import normal_p
from survlib.stats.reasons import Reason
from survlib.strategy.boundaries import information_of
from survlib.strategy.conclusions import leaning
from survlib.study import Study


def spending_time(settings: Analysis, place: int, events: int) -> float:
    """A look at which it reaches 1 is the analysis's final one, even if it comes early."""
    assert settings.monitoring is not None
    if not any(look.planned for look in settings.looks[place:]):
        return 1.0
    if settings.monitoring.spending_time == "minimum":
        events = min(events, settings.looks[place - 1].planned or events)
    return min(1.0, events / settings.planned_counts[-1])


def _reason_for(value: Value) -> str:
    reason = why_missing(value)
    return reason.name if reason else ""


def _in_the_results(settings: Analysis, results: Results, place: int) -> Observation:
    events, p = int(information_of(settings, results)), results.primary()["p"]
    seen: dict[str, Any] = {"place": place, "events": events, "spending_time": spending_time(settings, place, events)}
    seen |= {"leaning": leaning(results, results.metadata.arms[-1]), "one_sided": settings.one_sided}
    if len(results.metadata.arms) == 1:
        return Observation(**seen, p=p.number, why_no_p=_reason_for(p))
    effect = results.effect(results.metadata.arms[1])
    return Observation(
        **seen,
        z=effect.z.number,
        p=p.number,
        estimate=effect.estimate.number,
        lower=effect.lower.number,
        upper=effect.upper.number,
        coefficient=effect.coefficient.number,
        se=effect.se.number,
        share=effect.share,
        why_no_p=_reason_for(p),
        why_no_estimate=_reason_for(effect.estimate),
    )


def _as_reported(study: Study, look: str, name: str, results: Results, place: int) -> Observation:
    settings, reported = study.analyses[name], study.looks[look].reported.get(name)
    if reported is None or reported.z is None:
        raise InputError(f"looks.{look}.reported: lacks {name}, which this look tested. Add its `events` and `z`.")
    return Observation(
        place=place,
        events=reported.events,
        spending_time=spending_time(settings, place, reported.events),
        z=reported.z,
        leaning=reported.z,
        p=normal_p(reported.z, "greater" if settings.one_sided else "two-sided"),
        share=results.primary().get("share").number,
        why_no_estimate=Reason.NOT_GIVEN.name,
        one_sided=settings.one_sided,
    )


def typed_in(study: Study, name: str) -> Observation:
    """Of a hypothesis that is tested elsewhere, at its one look."""
    assert study.testing is not None
    hypothesis = study.testing.graph[name]
    planned = {look.name: None for look in study.looks_of(name) if look.planned}
    [(look, p)] = (hypothesis.p if isinstance(hypothesis.p, dict) else planned).items()
    return Observation(list(study.looks).index(look) + 1, None, p=p, why_no_p=Reason.NOT_GIVEN.name * (p is None))


def check_progress(study: Study, look: str, name: str, last: Observation | None, events: int) -> None:
    settings = study.analyses[name]
    if events <= (last.events or 0 if last else 0):
        before = f"no more than the {last.events} of {list(study.looks)[last.place - 1]}" if last else "so no test"
        remedy = "Correct `reported`" if study.looks[look].reported else "Check the data file and the cut-off"
        raise InputError(
            f"looks.{look}: {name} has {events} {settings.information} in its test, {before}. {remedy}; a look needs "
            f"new {settings.information}, and an update does not."
        )


def observed_at(
    study: Study, place: int, courses: Mapping[str, Course], analysed: Mapping[str, Results]
) -> dict[str, Observation]:
    """Of the analyses that the look at this place names, unless they are rejected or have had their final look."""
    look, observed = list(study.looks)[place - 1], {}
    for name in study.looks[look].planned:
        if name in study.analyses and courses[name].is_open:
            if study.looks[look].reported:
                seen = _as_reported(study, look, name, analysed[name], place)
            else:
                seen = _in_the_results(study.analyses[name], analysed[name], place)
            earlier = courses[name].observations
            check_progress(study, look, name, earlier[-1] if earlier else None, seen.events or 0)
            observed[name] = seen
    return observed


def check_the_same(look: str, name: str, recorded: Observation, now: Observation) -> None:
    """Of a look that is made again. Its files are the same, but a key for reading them, or survlib, may not be."""
    if recorded.events != now.events or not math.isclose(recorded.z or 0, now.z or 0, abs_tol=1e-8):
        raise InputError(
            f"--look {look}: {name} is on record with {recorded.events} events and z = {recorded.z}, and now has "
            f"{now.events} and z = {now.z}. Restore the keys by which its data were read, or leave out --look."
        )


def effect_seen(seen: Observation, present: Effect) -> Effect:
    """What a look observed, in the measure of the present effect."""

    def value(number: float | None, why: str) -> Value:
        return Value(number, "" if number is not None else str(Reason[why or Reason.NO_VARIANCE.name]))

    estimates = (seen.estimate, seen.lower, seen.upper, seen.coefficient, seen.se)
    return Effect(
        present.measure,
        *(value(number, seen.why_no_estimate) for number in estimates),  # type: ignore[arg-type]
        p=value(seen.p, seen.why_no_p),  # type: ignore[misc]
        z=value(seen.z, seen.why_no_p),
        information=seen.events,
        share=seen.share,
    )
