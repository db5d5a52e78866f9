"""Warnings for where the numbers on the summary page point different ways, or say more than the verdict does."""

from collections.abc import Iterator
from statistics import NormalDist

from survlib.results.decision import Decision
from survlib.results.effect import BENEFIT, HARM, NEITHER
from survlib.results.rows import Value
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

_SIDE_OF = {Decision.BENEFIT: BENEFIT, Decision.HARM: HARM, Decision.NOT_SHOWN: NEITHER, Decision.NOT_YET: NEITHER}


def _points_to_harm(view: View, arm: str) -> bool:
    """At the level of the intervals, by the test's score or by the effect."""
    z = view.results.primary(arm).get("z", Value(None)).number
    by_the_test = view.metadata.margin is None and z is not None and z < NormalDist().inv_cdf((1 - view.confidence) / 2)
    return by_the_test or view.results.effect(arm).side_of_interval() == HARM


def _undeclared_harm(view: View, arm: str) -> str:
    text = _(
        "The data point to harm: {arm} does worse than {reference}, beyond what chance readily explains.",
        arm=view.arm(arm),
        reference=view.arm(view.reference),
    )
    if view.metadata.one_sided:
        return f"{text} {_('The one-sided primary test cannot declare that.')}"
    return f"{text} {_('That holds at the level of the intervals; the primary test does not declare it.')}"


def _why_they_differ(view: View) -> str:
    usual = (1 - view.confidence) / (2 if view.metadata.one_sided else 1)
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
    shown, pooled_model = view.results.modelled(arm), view.metadata.effect_model.removesuffix("_stratified")
    if pooled_model == view.metadata.effect_model or not view.results.has(pooled_model):
        return
    pooled = view.results.modelled(arm, pooled_model)
    opposed = shown.side_of_estimate() * pooled.side_of_estimate() < 0
    if opposed and (shown.side_of_interval() or pooled.side_of_interval()):
        yield _(
            "{contrast}: without the strata the effect is {effect}, which points the other way. The figures and "
            "the estimates by arm ignore the strata too. Check how the arms are spread over the strata.",
            contrast=view.contrast(arm),
            effect=view.effect_cell(pooled).text,
        )


def conflicts(view: View, arm: str) -> Iterator[str]:
    found, side = view.decision(arm), view.results.effect(arm).side_of_interval()
    superiority = view.metadata.margin is None
    declared = superiority and found in (Decision.BENEFIT, Decision.HARM)
    if not declared and _points_to_harm(view, arm):
        yield _undeclared_harm(view, arm)
    elif superiority and side is not None and side != _SIDE_OF.get(found, side):
        yield _disagreement(view, arm)
    yield from _reversed_by_the_strata(view, arm)
