"""The few numbers that stand for an analysis, worded alike in the summary, the tables and the figures."""

from survlib.analysis.results import Rows
from survlib.report import cells
from survlib.report.model import Cell
from survlib.report.tables import intervals
from survlib.report.view import View
from survlib.report.wording import numbers
from survlib.report.wording.language import _


def events_of(rows: Rows) -> str:
    return f"{numbers.whole(rows.number('events'))}/{numbers.whole(rows.number('n'))}"


def _incidence_time(view: View) -> float | None:
    """The last landmark at which every arm has an incidence."""
    for time in reversed(view.facts.landmarks):
        if all(view.rows("cumulative_incidence", arm, at=time)["estimate"].number is not None for arm in view.arms):
            return time
    return next(iter(view.facts.landmarks), None)


def typical_name(view: View) -> str:
    """Of what sums up an arm: its median, or under competing risks its cumulative incidence."""
    if not view.facts.competing:
        return view.in_unit(_("Median"))
    time = _incidence_time(view)
    return _("Incidence, %") if time is None else _("Incidence at {time}, %", time=view.duration(time))


def typical(view: View, arm: str, with_limits: bool = True) -> Cell:
    if view.facts.interval_censored:
        return intervals.median_cell(view, arm) if with_limits else intervals.median_range(view, arm)
    rows, style = view.results.median(arm), view.time
    if view.facts.competing:
        if (time := _incidence_time(view)) is None:
            return Cell("–")
        rows, style = view.rows("cumulative_incidence", arm, at=time), cells.percent()
    return cells.with_limits(rows, style) if with_limits else cells.show(rows["estimate"], style)


def by_restricted_means(view: View) -> bool:
    """Then the hazard ratio may point the other way, and is not the effect that goes with the test."""
    return view.facts.primary == "rmst_difference"


def effect_name(view: View) -> str:
    return view.in_unit(_("Difference in restricted means")) if by_restricted_means(view) else view.ratio_name()


def effect_rows(view: View, arm: str) -> Rows:
    return view.results.test("rmst_difference", arm) if by_restricted_means(view) else view.results.effect(arm)


def effect(view: View, arm: str) -> Cell:
    if by_restricted_means(view):
        return cells.difference(effect_rows(view, arm), view.time_decimals)
    return view.hazard_ratio(view.facts.effect_model, arm)


def effect_method(view: View) -> str:
    if by_restricted_means(view):
        return _("Restricted means up to {time}", time=view.duration(view.facts.horizon or 0))
    return view.model_name(view.facts.effect_model)


def primary_name(view: View) -> str:
    """With its sides and its margin."""
    test = view.test_name(view.facts.primary or "")
    if view.facts.margin is not None:
        test = _("{test}, margin {margin}", test=test, margin=numbers.plain(view.facts.margin))
    return _("{test}, one-sided", test=test) if view.facts.one_sided else _("{test}, two-sided", test=test)


def primary_p(view: View, arm: str) -> Cell:
    """Of an arm against the reference; with several, after Holm's adjustment."""
    return view.p(view.results.primary(arm)["p_holm" if len(view.compared) > 1 else "p"])


def p_name(view: View) -> str:
    name = _("Holm p") if len(view.compared) > 1 else "p"
    return _("{test}, one-sided", test=name) if view.facts.one_sided else name


def all_arms_test(view: View) -> str | None:
    p = view.results.primary()["p"] if view.facts.tests_all_arms else None
    if p is None or p.number is None:
        return None
    return _("Test of all arms: {p}", p=view.p_statement(p.number))


def methods_note(view: View) -> str:
    text = _("Test: {test}. Effect: {model}.", test=primary_name(view), model=effect_method(view))
    return f"{text} {reading_the_effect(view)}"


def _contrasted(view: View) -> dict[str, str]:
    arm = view.arm(view.compared[0]) if len(view.compared) == 1 else _("each arm")
    return {"arm": arm, "reference": view.arm(view.reference)}


def reading_a_hazard_ratio(view: View) -> str:
    """It names no arm as favoured, since it also stands beneath a result that goes the other way."""
    names = _contrasted(view)
    if view.facts.benefit_sign > 0:
        return _("The hazard ratio compares {arm} with {reference}; lower is better.", **names)
    return _("The hazard ratio compares {arm} with {reference}; the event is good, so higher is better.", **names)


def reading_the_effect(view: View) -> str:
    if not by_restricted_means(view):
        return reading_a_hazard_ratio(view)
    names = _contrasted(view)
    if view.facts.benefit_sign > 0:
        return _("The difference is {arm} minus {reference}; higher is better.", **names)
    return _("The difference is {arm} minus {reference}; the event is good, so lower is better.", **names)


def all_subjects(view: View) -> str:
    """The line above the subgroups. Their model has no strata, so its ratio may differ from the headline."""
    if view.compared and view.facts.effect_model.endswith("_stratified"):
        return _("All subjects, unstratified")
    return _("All subjects")
