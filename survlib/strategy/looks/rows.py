"""The rows of a hypothesis under `looks`. All but its progress come from the record, so no update can change them."""

import math

from survlib.keys.analysis import Analysis
from survlib.results.decision import Decision
from survlib.results.looks import Course, Observation
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.results.rows import Value
from survlib.stats.reasons import Reason
from survlib.stats.sequential.stagewise import sequential_estimate
from survlib.strategy.boundaries import information_of
from survlib.strategy.looks.deciding import Plan
from survlib.strategy.looks.observing import effect_seen
from survlib.strategy.monitoring import Monitor


def _number(value: float | None) -> float:
    return Value(value).or_nan


def _decision(course: Course, has_looks_to_come: bool) -> Decision:
    if course.rejection:
        return Decision.BENEFIT if course.rejection.for_benefit else Decision.HARM
    if not course.observations:
        return Decision.NOT_DUE
    if not course.alpha:
        return Decision.NOT_TESTED
    if course.observations[-1].p is None:
        return Decision.NOT_ESTIMABLE
    if course.observations[-1].level is None and has_looks_to_come:  # its alpha came only after its latest look
        return Decision.NOT_DUE
    return Decision.NOT_YET if has_looks_to_come else Decision.NOT_SHOWN


def _deciding(course: Course) -> Observation:
    """The look whose statistic crossed, or else the latest."""
    return course.observations[course.rejection.own_look - 1 if course.rejection else -1]


def _testing_rows(course: Course, out: Results, with_adjusted_p: bool) -> None:
    rows, rejection = out.rows("testing"), course.rejection
    rows.add(rejected=rejection is not None, alpha=course.alpha)
    if rejection:
        rows.add(rejected_at=rejection.place, step=rejection.step, for_benefit=rejection.for_benefit)
        for target, gain in rejection.passed.items():
            out.rows("testing", term=target).add(passed=gain)
    if course.observations:
        seen = _deciding(course)
        why = Reason[seen.why_no_p] if seen.why_no_p else None
        rows.add(why, observed_at=seen.place, look=course.observations.index(seen) + 1, p=_number(seen.p))
        if with_adjusted_p and course.repeated_p is not None:
            rows.add(why, repeated_p=course.repeated_p, adjusted_p=_number(course.adjusted_p))


def _observed_rows(course: Course, out: Results) -> None:
    for own_look, seen in enumerate(course.observations, 1):
        rows = out.rows("monitoring", at=own_look)
        rows.add(place=seen.place, spending_time=seen.spending_time)
        rows.add(Reason[seen.why_no_p] if seen.why_no_p else None, p=_number(seen.p))
        rows.add(Reason.NO_ALPHA, tested_at=_number(seen.level))
        estimates = {name: _number(getattr(seen, name)) for name in ("estimate", "lower", "upper")}
        rows.add(Reason[seen.why_no_estimate or Reason.NO_VARIANCE.name], None, **estimates)


def _boundary_rows(plan: Plan, name: str, course: Course, present: Results, out: Results) -> None:
    settings, looks, arms = plan.study.analyses[name], plan.looks(name, course), present.metadata.arms
    level, initial = (alpha / settings.level_divisor for alpha in (course.alpha, plan.initial_alpha(name)))
    if len(arms) == 1 or (course.observations[-1].z is None and course.observations[-1].p is not None):
        rows = out.rows("monitoring", at=1)  # an exact test has one look, and no z
        rows.add(events=looks.events[0], information=looks.information[0])
        rows.add(Reason.NO_ALPHA, nominal_p=float(looks.boundaries(level).nominal_p[0]) if level else math.nan)
        return
    effect = effect_seen(course.observations[-1], present.effect(arms[1]))
    monitor = Monitor(settings, looks, effect, out, present.metadata.margin)
    if not level:
        monitor.without_level(Reason.NO_ALPHA)
        return
    if initial and not math.isclose(initial, level) and not looks.kept:
        monitor.before_passing(initial)
    monitor.at_level(level)
    if looks.typed and looks.planned == settings.planned_counts:
        # Exactly so once every look is made; until then, if those to come have their planned events.
        really = looks.boundaries(level) if looks.ended else looks.as_planned(level)
        out.rows("testing").add(typed_levels_spend=float(really.spent[-1]) * settings.level_divisor)


def _estimate_rows(settings: Analysis, course: Course, present: Results, confidence: float, out: Results) -> None:
    """The estimate that allows for the looks, once there are no more of them."""
    own_look = course.observations.index(seen := _deciding(course)) + 1
    if course.is_open or own_look == 1 or not settings.has_hazard_ratio:
        return
    rows, statistics = out.rows("sequential_estimate", present.metadata.arms[1]), ("hr", "hr_lower", "hr_upper", "p")
    if seen.z is None or not seen.share or seen.share == 1:
        rows.missing(Reason[seen.why_no_p or Reason.NO_SUBJECTS.name], *statistics)
        return
    earlier = (out.rows("monitoring", at=look)["boundary"].number for look in range(1, own_look))
    estimate = sequential_estimate(
        seen.z,
        [each.events or 0 for each in course.observations[:own_look]],
        [math.inf if z is None else z for z in earlier],
        share=seen.share,
        sides=1 if settings.one_sided else 2,
        margin=present.metadata.margin or 1.0,
        benefit=settings.benefit,
        confidence=confidence,
    )
    rows.add(Reason.TOO_LARGE, None, **{name: getattr(estimate, name) for name in statistics})


def _primary_rows(course: Course, present: Results, out: Results) -> None:
    """Only in the run that tests it."""
    seen = course.observations[-1]
    reason = Reason.NO_ALPHA if seen.level is None else Reason[seen.why_no_p] if seen.why_no_p else None
    significant = math.nan if reason and not course.rejection else course.rejection is not None
    out.rows(*present.primary().place).add(reason, threshold=_number(seen.level), significant=significant)


def progress_rows(settings: Analysis, present: Results, looks_made: int, out: Results) -> None:
    """How far the events have come towards the next look that names the analysis."""
    if coming := [look for look in settings.looks[looks_made:] if look.planned]:
        events, planned = information_of(settings, present), coming[0].planned or 0
        out.rows("next_look").add(place=coming[0].place, planned=planned, events=events, share=events / planned)


def hypothesis_rows(
    plan: Plan, name: str, course: Course, present: Results | None, looks_made: int, is_a_look: bool
) -> Results:
    """`present` are the results of its analysis on this run's data; None if it is tested elsewhere."""
    out, settings = Results(Metadata()), plan.study.analyses.get(name)
    _testing_rows(course, out, with_adjusted_p=not plan.has_typed_levels(name))
    if settings is None or present is None:
        if course.observations:
            then = _number(course.observations[0].level)
            out.rows("testing").add(Reason.NO_ALPHA, threshold=course.alpha or math.nan, tested_at=then)
        out.decisions[""] = _decision(course, has_looks_to_come=False)
        return out

    tested_now = is_a_look and any(seen.place == looks_made for seen in course.observations)
    out.rows("testing").add(tested_now=tested_now)
    if course.observations:
        _boundary_rows(plan, name, course, present, out)
        _observed_rows(course, out)
        deciding = out.rows("monitoring", at=out.rows("testing").number("look"))
        out.rows("testing")["threshold"] = deciding["nominal_p"]
        _estimate_rows(settings, course, present, plan.study.confidence, out)
    if tested_now:
        _primary_rows(course, present, out)
    if course.is_open:
        progress_rows(settings, present, looks_made, out)
    out.decisions[""] = _decision(course, has_looks_to_come="planned" in out.rows("next_look"))
    return out
