"""What a testing strategy asks of the analyses that are its hypotheses."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches

from survlib.errors import nearest
from survlib.keys.analysis import Analysis
from survlib.keys.fields import KeyPath
from survlib.keys.settings import StudySettings
from survlib.keys.testing import Testing


def strategy_problems(study: StudySettings, analyses: Mapping[str, Analysis]) -> dict[KeyPath, str]:
    """What does not fit the analyses as they were written, by the key's path from the top of the study file."""
    testing, sides = study.testing, study.sides
    assert testing is not None
    problems: dict[KeyPath, str] = {}
    for name, hypothesis in testing.graph.items():
        place = ("testing", "order") if testing.order else ("testing", "hypotheses", name)
        if name in analyses:
            problems.update(_analysis_problems(testing, name, place, analyses[name], bool(study.looks)))
        elif not study.looks_of(name) and (problem := _without_analysis(testing, name, analyses)):
            problems[place] = problem
        if hypothesis.direction and sides == 1:
            problems[*place, "direction"] = "a one-sided p-value holds its direction already; remove it"
    if (
        testing.look_back
        and not study.looks
        and not any(analyses[name].monitoring for name in testing.graph if name in analyses)
    ):
        problems["testing", "look_back"] = "no hypothesis has `monitoring`, so there is no earlier look; remove it"
    for name, analysis in analyses.items():
        if analysis.monitoring and name not in testing.graph:
            for key in analysis.monitoring.keys_of_the_boundary:
                problems["analyses", name, "monitoring", key] = (
                    f"needs a boundary, which {name!r} lacks outside `testing`; add it there, or remove this"
                )
    return problems


def _without_analysis(testing: Testing, name: str, analyses: Mapping[str, Analysis]) -> str | None:
    hypothesis = testing.graph[name]
    others = [other for other in analyses if other not in testing.graph]
    if hypothesis.p is not None:
        return None
    if hypothesis.rejected:
        misspelt = get_close_matches(name.casefold(), [other.casefold() for other in others], cutoff=0.75)
        if hypothesis.label or not misspelt:
            return None
        remedy = "give it a `label`"
    else:
        remedy = "use `hypotheses` and give its `p`" if testing.order else "give its `p`"
    guess = f" (did you mean `{nearest(name, others)}`?)" if others else ""
    return f"{name!r} is not an analysis{guess}; if it is tested elsewhere, {remedy}"


def _analysis_problems(
    testing: Testing, name: str, place: KeyPath, analysis: Analysis, with_looks: bool
) -> Iterator[tuple[KeyPath, str]]:
    hypothesis, plan, own = testing.graph[name], analysis.monitoring, ("analyses", name)
    if hypothesis.p is not None:
        yield (*place, "p"), f"{name!r} is an analysis, which gives its own p-value; remove `p`, or rename one"
    if analysis.descriptive:
        yield place, f"{name!r} has no primary test, so it cannot be a hypothesis; take it out of `testing`"
    if not analysis.group:
        yield (*own, "group"), "is missing, and a hypothesis of `testing` compares two arms; add it"
    for key in ("alpha", "sides"):
        if key in analysis.model_fields_set and getattr(analysis, key) is not None:
            yield (*own, key), f"is set by `testing` for all its hypotheses; give `{key}` at the top"
    if plan is None:
        return
    looks = (*own, "monitoring")
    if plan.alpha is not None:
        yield (*looks, "alpha"), "is set by `testing`; remove it, and give `alpha` at the top"
    if plan.nominal_levels and not (with_looks and testing.order):
        yield (
            (*looks, "spending"),
            "`nominal` levels cannot follow the alpha of `testing`; use a spending function, or `looks` and `order`",
        )
    if testing.look_back and plan.earlier_events and not plan.earlier_z and not hypothesis.rejected:
        yield (*looks, "earlier_z"), "is missing, and `look_back` needs it; give the z of each earlier look"
