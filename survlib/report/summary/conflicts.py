"""Warnings for where the numbers on the summary page point different ways, or say more than the verdict does."""

from collections.abc import Iterator
from statistics import NormalDist

from survlib.analysis.results import Rows, Value
from survlib.report import headlines
from survlib.report.summary.verdicts import verdict
from survlib.report.view import View
from survlib.report.wording import numbers
from survlib.report.wording.language import _
from survlib.report.wording.outcomes import Outcome
from survlib.study import Analysis

BENEFIT, NEITHER, HARM = 1, 0, -1
_SIDE_OF = {Outcome.BENEFIT: BENEFIT, Outcome.HARM: HARM, Outcome.NOT_SHOWN: NEITHER, Outcome.NOT_YET: NEITHER}


def _side_of_limits(view: View, rows: Rows) -> int | None:
    """The side on which an effect's whole interval lies. The rows are of a hazard ratio, or of a difference in time."""
    lower, upper = rows["lower"].number, rows["upper"].number
    if lower is None or upper is None:
        return None
    fewer_events = (upper < 1) - (lower > 1) if "hr" in rows else (lower > 0) - (upper < 0)
    return view.facts.benefit_sign * fewer_events


def _side_of_ratio(view: View, rows: Rows) -> int:
    ratio = rows.get("hr", Value(None)).number
    return NEITHER if ratio is None else view.facts.benefit_sign * ((ratio < 1) - (ratio > 1))


def _points_to_harm(view: View, arm: str) -> bool:
    """At the level of the intervals, by the test's score or by the effect."""
    z = view.results.primary(arm).get("z", Value(None)).number
    by_the_test = view.facts.margin is None and z is not None and z < NormalDist().inv_cdf((1 - view.confidence) / 2)
    return by_the_test or _side_of_limits(view, headlines.effect_rows(view, arm)) == HARM


def _undeclared_harm(view: View, arm: str) -> str:
    text = _(
        "The data point to harm: {arm} does worse than {reference}, beyond what chance readily explains.",
        arm=view.arm(arm),
        reference=view.arm(view.reference),
    )
    if view.facts.one_sided:
        return f"{text} {_('The one-sided primary test cannot declare that.')}"
    return f"{text} {_('That holds at the level of the intervals; the primary test does not declare it.')}"


def _why_they_differ(view: View) -> str:
    usual = (1 - view.confidence) / (2 if view.facts.one_sided else 1)
    if len(view.compared) > 1:
        return _("The interval does not allow for the several comparisons, and the test does.")
    if view.threshold is not None and abs(view.threshold - usual) > 1e-9:
        return _("The test is held to another level, {level}.", level=numbers.threshold_beside(view.threshold, None))
    return _("They come from different methods.")


def _disagreement(view: View, arm: str) -> str:
    text = _("{contrast}: the {ci} and the primary test do not agree.", contrast=view.contrast(arm), ci=view.ci)
    return f"{text} {_why_they_differ(view)} {_('The test decides.')}"


def _reversed_by_the_strata(view: View, arm: str) -> Iterator[str]:
    """Simpson's paradox. The medians and the curves pool the strata, and the effect does not."""
    shown, pooled_model = view.results.effect(arm), view.facts.effect_model.removesuffix("_stratified")
    if pooled_model == view.facts.effect_model or not view.results.has(pooled_model):
        return
    pooled = view.rows(pooled_model, arm)
    opposed = _side_of_ratio(view, shown) * _side_of_ratio(view, pooled) < 0
    if opposed and (_side_of_limits(view, shown) or _side_of_limits(view, pooled)):
        yield _(
            "{contrast}: without the strata the hazard ratio is {ratio}, which points the other way. The curves and "
            "the estimates by arm ignore the strata too. Check how the arms are spread over the strata.",
            contrast=view.contrast(arm),
            ratio=view.hazard_ratio(pooled_model, arm).text,
        )


def _reversed_later(view: View, arm: str, found: Outcome) -> Iterator[str]:
    """The hazard ratio is not on the page when the restricted means decide, and the medians tend to follow it."""
    opposed = _SIDE_OF.get(found, NEITHER) * _side_of_ratio(view, view.results.effect(arm)) < 0
    if headlines.by_restricted_means(view) and opposed:
        yield _(
            "{contrast}: over the whole follow-up the hazard ratio is {ratio}, which points the other way. The effect "
            "may change with time: see the curves.",
            contrast=view.contrast(arm),
            ratio=view.hazard_ratio(view.facts.effect_model, arm).text,
        )


def conflicts(view: View, settings: Analysis, arm: str) -> Iterator[str]:
    found, side = verdict(view, settings, arm), _side_of_limits(view, headlines.effect_rows(view, arm))
    superiority = view.facts.margin is None
    declared = superiority and found in (Outcome.BENEFIT, Outcome.HARM)
    if not declared and _points_to_harm(view, arm):
        yield _undeclared_harm(view, arm)
    elif superiority and side is not None and side != _SIDE_OF.get(found, side):
        yield _disagreement(view, arm)
    yield from _reversed_by_the_strata(view, arm)
    yield from _reversed_later(view, arm, found)
