"""What a plan of looks asks of the rest of the study file."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from survlib.errors import nearest
from survlib.keys.analysis import Analysis
from survlib.keys.fields import KeyPath, Problems
from survlib.keys.looks import PlannedLook
from survlib.keys.monitoring import Monitoring
from survlib.keys.settings import StudySettings

Located = Iterator[tuple[KeyPath, str]]  # problems by their path from the top of the study file
_KEPT_ON_RECORD = "cannot stand beside `looks`, under which survlib keeps each look on record; remove it"


def _without_looks(plan: Monitoring) -> Problems:
    if plan.planned_events is None:
        yield ("monitoring", "planned_events"), "is missing; add it, or plan the looks with `looks`"
    needing_looks = {
        "spending_time": plan.spending_time != "observed",
        "spending": isinstance(plan.nominal_levels, dict),
        "futility": plan.futility and plan.futility.beta_spending,
    }
    for key in (key for key, given in needing_looks.items() if given):
        yield ("monitoring", key), "needs `looks`, which name each look and its planned events; add them"


def _typed_levels(plan: Monitoring, looks: tuple[PlannedLook, ...]) -> Problems:
    levels, place = plan.nominal_levels, ("monitoring", "spending")
    *interim, _final = (look.name for look in looks if look.planned)
    if not isinstance(levels, dict):
        yield place, f"under `looks`, give the `nominal` levels by look, as in {{{looks[0].name}: 0.001}}"
        return
    for name in (name for name in levels if name not in (look.name for look in looks)):
        yield place, f"{name!r} is not a look; did you mean `{nearest(name, (look.name for look in looks))}`?"
    for name in (name for name in interim if name not in levels):
        yield place, f"`nominal` has no level for the look {name}; add it"
    if plan.spending_time != "observed":
        yield ("monitoring", "spending_time"), "has no effect on `nominal` levels; remove it"


def _with_looks(plan: Monitoring, looks: tuple[PlannedLook, ...]) -> Problems:
    for key in ("planned_events", "earlier_events", "earlier_z", "final"):
        if key in plan.model_fields_set and getattr(plan, key) is not None:
            yield ("monitoring", key), _KEPT_ON_RECORD
    if not looks:
        yield "monitoring", "needs a look that tests this analysis; name it under a look's `planned`, or remove this"
    elif plan.nominal_levels:
        yield from _typed_levels(plan, looks)


def monitoring_problems(study: StudySettings, name: str, analysis: Analysis) -> Problems:
    """By their path from the analysis."""
    plan = analysis.monitoring
    if plan is None:
        for output in (each for each in ("monitoring", "boundaries") if each in analysis.outputs):
            if not study.looks_of(name):
                yield (
                    ("outputs", output),
                    "needs `monitoring`, or a look that tests it; add that, or remove this output",
                )
        return
    yield from _with_looks(plan, study.looks_of(name)) if study.looks else _without_looks(plan)
    if analysis.why_one_look and not study.looks:
        yield "monitoring", analysis.why_one_look
    for key in () if analysis.has_hazard_ratio else ("futility", "design_hazard_ratio"):
        if getattr(plan, key):
            yield ("monitoring", key), "is for a hazard ratio, which this analysis does not have; remove it"
    design, null, more_is_better = (
        plan.design_hazard_ratio,
        analysis.tested_margin or 1,
        analysis.benefit == "more_events",
    )
    if design is not None and (design <= null if more_is_better else design >= null):
        yield (
            ("monitoring", "design_hazard_ratio"),
            (
                f"{design:g} is no benefit; give the compared arm's hazard over the reference's, "
                f"{'above' if more_is_better else 'below'} {null:g}, or check `benefit`"
            ),
        )


def _of_an_analysis(study: StudySettings, name: str, analysis: Analysis) -> Located:
    own = [look for look in study.looks_of(name) if look.planned]
    if not own:
        if analysis.alpha and not study.testing:
            yield (
                ("analyses", name, "alpha"),
                f"no look tests {name!r}; name it under a look's `planned`, or remove this",
            )
        return
    place = ("looks", own[0].name, "planned", name)
    if study.testing and name not in study.testing.graph:
        yield place, f"{name!r} is outside `testing`, so it has no alpha; add it there, or remove this"
    if not (analysis.has_primary_test or (study.blinded and not analysis.descriptive)):
        yield place, f"{name!r} has no primary test; give it `group` and a test, or remove this"
    elif len(own) > 1 and analysis.why_one_look:
        yield ("looks", own[1].name, "planned", name), f"{analysis.why_one_look}; keep {name!r} at one look"
    for before, after in pairwise(own):
        if (after.planned or 0) <= (before.planned or 0):
            problem = f"{after.planned} is no more than the {before.planned} of {before.name}; list the looks in order"
            yield ("looks", after.name, "planned", name), problem


def _of_the_hypotheses(study: StudySettings, analyses: Mapping[str, Analysis]) -> Located:
    assert study.testing is not None
    for name, hypothesis in study.testing.graph.items():
        place = ("testing", "order") if study.testing.order else ("testing", "hypotheses", name)
        named_by = [look.name for look in study.looks_of(name) if look.planned]
        if "rejected" in hypothesis.model_fields_set:
            yield (*place, "rejected"), _KEPT_ON_RECORD
        if name in analyses:
            if not named_by:
                yield place, f"no look tests {name!r}; name it under a look's `planned`"
        elif not isinstance(hypothesis.p, dict):
            example = named_by[0] if named_by else next(iter(study.looks))
            if hypothesis.p is not None or len(named_by) != 1:
                yield (
                    (*place, "p"),
                    f"under `looks`, give it with its one look: {{{example}: P}}, or null for P until then",
                )
        elif (look := next(iter(hypothesis.p))) not in study.looks:
            yield (*place, "p"), f"{look!r} is not a look; did you mean `{nearest(look, study.looks)}`?"
        elif named_by not in ([], [look]):
            yield (*place, "p"), f"belongs to {look} only, but `planned` names it at {', '.join(named_by)}; keep one"


def _of_the_looks(study: StudySettings, analyses: Mapping[str, Analysis]) -> Located:
    hypotheses = study.testing.graph if study.testing else {}
    known, folders = [*analyses, *hypotheses], dict[str, str]()
    with_a_p_value = {look for each in hypotheses.values() if isinstance(each.p, dict) for look in each.p}
    for name, look in study.looks.items():
        if folders.setdefault(name.casefold(), name) != name:
            yield ("looks", name), f"would share its folder with {folders[name.casefold()]}; rename one"
        if not look.planned and name not in with_a_p_value:
            yield ("looks", name, "planned"), "is missing; name the analyses that it tests, with their planned events"
        for other in (other for other in look.planned if other not in known):
            yield ("looks", name, "planned", other), f"is not an analysis; did you mean `{nearest(other, known)}`?"
        for other, reported in look.reported.items():
            if other not in analyses:
                yield ("looks", name, "reported", other), "is tested elsewhere; give its `p` under `testing`"
            elif reported.z is None and not study.blinded:
                yield ("looks", name, "reported", other, "z"), "is missing; add the statistic, positive for benefit"


def looks_problems(study: StudySettings, analyses: Mapping[str, Analysis]) -> Located:
    if not study.looks:
        for name, hypothesis in study.testing.graph.items() if study.testing else ():
            if isinstance(hypothesis.p, dict):
                yield (
                    ("testing", "hypotheses", name, "p"),
                    "names a look, and there are no `looks`; give the number alone",
                )
        return
    yield from _of_the_looks(study, analyses)
    for name, analysis in analyses.items():
        yield from _of_an_analysis(study, name, analysis)
    if study.testing:
        yield from _of_the_hypotheses(study, analyses)
