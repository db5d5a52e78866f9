"""Keys of an analysis that contradict each other, or that would have no effect."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from survlib.study.keys import tests

if TYPE_CHECKING:
    from survlib.study.keys.analysis import Analysis

Path = tuple[str, ...]
Key = str | Path
Problems = Iterator[tuple[Key, str]]
_COMPARING = ("primary", "monitoring", "sides", "alpha", "margin", "supportive", "periods")


def _given(analysis: "Analysis", *keys: str) -> list[str]:
    return [key for key in keys if getattr(analysis, key) not in (None, ())]


def _methods(analysis: "Analysis") -> Problems:
    if analysis.show_in and not analysis.data_unit:
        yield "show_in", "needs `unit`, the unit of the times in the data"
    for key in () if analysis.group else _given(analysis, *_COMPARING):
        yield key, "needs `group`: with one arm there is nothing to compare"
    for key in _given(analysis, "rmst", "bins", "centre", "periods") if analysis.interval_censored else ():
        yield key, "does not apply to interval-censored data; remove it"
    for key in _given(analysis, "rmst", "bins", "centre") if analysis.competing else ():
        yield key, "does not apply beside `competing`, where it would overstate the risk; remove it"
    if analysis.entry and analysis.centre is not None:
        yield "centre", "the signed-rank test does not apply under delayed entry; remove it"


def _margin(analysis: "Analysis") -> Problems:
    margin = analysis.margin
    if margin is None:
        return
    if analysis.primary:
        yield "primary", "cannot stand beside `margin`, which makes non-inferiority the primary test; remove one"
    if analysis.benefit == "fewer_events" and margin <= 1:
        yield "margin", f"{margin:g} must be above 1, or for a good event such as recovery add `benefit: more_events`"
    if analysis.benefit == "more_events" and margin >= 1:
        yield "margin", f"{margin:g} must be below 1, since `benefit` is more_events"


def _tests(analysis: "Analysis") -> Problems:
    try:
        primary = analysis.primary_test
    except ValueError as error:
        yield "primary", str(error)
        return
    if analysis.monitoring:
        yield from analysis.monitoring.problems(primary, analysis.benefit == "more_events", analysis.margin).items()
    try:
        if primary in analysis.supportive_tests:
            yield "supportive", f"lists {primary}, which is the primary test; remove it"
    except ValueError as error:
        yield "supportive", str(error)


def _outputs(analysis: "Analysis") -> Problems:
    """An output that cannot be made would leave a gap in the plan's numbering, unnoticed."""
    intervals, compared = analysis.interval_censored, bool(analysis.group)
    needs = {
        "interval_estimates": (intervals, "interval-censored data"),
        "interval_tests": (intervals and compared, "interval-censored data and `group`"),
        "monitoring": (analysis.monitoring, "`monitoring`"),
        "boundaries": (analysis.monitoring, "`monitoring`"),
        "supportive": (analysis.supportive, "`supportive`"),
        "sensitivity": (analysis.sensitivity, "`sensitivity`"),
        "sensitivity_forest": (analysis.sensitivity and compared, "`sensitivity` and `group`"),
        "cox": (analysis.covariates or compared, "`covariates` or `group`"),
        "periods": (analysis.periods, "`periods`"),
        "periods_figure": (analysis.periods, "`periods`"),
        "event_rate": (analysis.data_unit and not intervals, "right-censored data and `unit`"),
        "censoring_rules": (analysis.visits, "`visits`"),
        "visit_timing": (analysis.visits, "`visits`"),
        "subgroups": (analysis.subgroups, "`subgroups`"),
        "subgroup_forest": (analysis.subgroups and compared, "`subgroups` and `group`"),
    }
    for name in analysis.outputs:
        if name in needs and not needs[name][0]:
            yield ("outputs", name), f"needs {needs[name][1]}; add that, or remove this output"


def analysis_problems(analysis: "Analysis") -> dict[Key, str]:
    problems: dict[Key, str] = {}
    for check in (_methods, _margin, _tests, _outputs):
        for key, problem in check(analysis):
            problems.setdefault(key, problem)
    return problems


def level_problems(analysis: "Analysis", sides: int | None, alpha: float | None) -> Iterator[tuple[Path, str]]:
    """`sides` and `alpha` are the study's, which the analysis's own go before."""
    sides, alpha = analysis.sides or sides, analysis.alpha or alpha
    if sides == 1 and analysis.group and analysis.primary_test in tests.WITHOUT_DIRECTION:
        yield ("primary",), f"{analysis.primary_test} has no direction, which `sides: 1` needs; choose another test"
    if analysis.monitoring and analysis.monitoring.alpha and (alpha or sides == 1):
        beside = "`alpha`" if alpha else "`sides: 1`"
        yield (
            ("monitoring", "alpha"),
            f"is two-sided, and cannot stand beside {beside}; give the level as `alpha` alone",
        )
