"""Warnings for where the numbers on the summary page point different ways, or say more than the verdict does."""

from collections.abc import Iterator, Sequence
from statistics import NormalDist

from survlib.outputs.footnotes import boundary_notes
from survlib.results.decision import Decision
from survlib.results.effect import BENEFIT, HARM, NEITHER, Effect
from survlib.tables import sensitivity
from survlib.tables.view import View, within_a_sentence
from survlib.wording import numbers
from survlib.wording.language import _

_SIDE_OF = {Decision.BENEFIT: BENEFIT, Decision.HARM: HARM, Decision.NOT_SHOWN: NEITHER, Decision.NOT_YET: NEITHER}


def _points_to_harm(view: View, arm: str) -> bool:
    """At the level of the intervals, by the test's score or by the effect."""
    z = view.results.primary(arm).get("z").number
    by_the_test = view.metadata.margin is None and z is not None and z < NormalDist().inv_cdf((1 - view.confidence) / 2)
    return by_the_test or view.results.effect(arm).side_of_interval() == HARM


def _undeclared_harm(view: View, arm: str) -> str:
    text = _(
        "The data point to harm: {arm} does worse than {reference}, beyond what chance readily explains.",
        arm=view.arm(arm),
        reference=view.arm(view.reference),
    )
    if not view.tested_now or view.threshold is None:
        return text
    if view.metadata.one_sided:
        return f"{text} {_('The one-sided primary test cannot declare that.')}"
    return f"{text} {_('That holds at the level of the intervals; the primary test does not declare it.')}"


def _why_they_differ(view: View) -> str:
    usual = (1 - view.confidence) / (2 if view.metadata.one_sided else 1)
    if len(view.compared) > 1:
        return _("The interval does not allow for the several comparisons, and the test does.")
    if view.threshold is not None and abs(view.threshold - usual) > 1e-9:
        return _(
            "The test is made at another significance level, {level}.",
            level=numbers.threshold_beside(view.threshold, None),
        )
    return _("They come from different methods.")


def _disagreement(view: View, arm: str) -> str:
    effect = view.results.effect(arm)
    values = {"contrast": view.contrast(arm), "ci": view.ci, "null": numbers.whole(effect.measure.no_effect)}
    if not view.side_declared(arm):
        text = _("{contrast}: the {ci} excludes {null}, but the primary test is not significant.", **values)
    elif effect.side_of_interval() == NEITHER:
        text = _("{contrast}: the primary test is significant, but the {ci} includes {null}.", **values)
    else:
        text = _("{contrast}: the {ci} and the primary test point opposite ways.", **values)
    return f"{text} {_why_they_differ(view)} {_('The test decides.')}"


def _reversed_by_the_strata(view: View, arm: str) -> Iterator[str]:
    """Simpson's paradox. The medians and the curves pool the strata, and the effect does not."""
    model = view.metadata.effect_model
    pooled_model = model.replace("_stratified", "").replace("_adjusted", "")
    if pooled_model == model or not view.results.has(pooled_model):
        return
    shown, pooled = view.results.modelled(arm), view.results.modelled(arm, pooled_model)
    opposed = shown.side_of_estimate() * pooled.side_of_estimate() < 0
    if not opposed or not (shown.side_of_interval() or pooled.side_of_interval()):
        return
    values = {"contrast": view.contrast(arm), "effect": view.effect_cell(pooled).text}
    if "_adjusted" in model:
        yield _(
            "{contrast}: without adjustment the effect is {effect}, which points the other way. The figures and the "
            "estimates by arm are unadjusted too. Check how the arms differ in their covariates and strata.",
            **values,
        )
    else:
        yield _(
            "{contrast}: without the strata the effect is {effect}, which points the other way. The figures and "
            "the estimates by arm ignore the strata too. Check how the arms are spread over the strata.",
            **values,
        )


def _excludes(effect: Effect, other: Effect) -> bool:
    """Whether its interval leaves out the other's estimate, so that more than precision sets them apart."""
    comparable = effect.measure.is_ratio == other.measure.is_ratio and other.estimate.number is not None
    return comparable and bool(effect.side_of_interval(other.estimate.number))


def _contradicts(variant: Effect, primary: Effect, concluded: int, margin: float | None) -> bool:
    """A conclusion falls if the estimate is not on its side; an open one, if the interval takes a side."""
    if margin is not None and variant.measure.is_ratio != primary.measure.is_ratio:
        return False
    if variant.estimate.number is None or variant.side_of_interval(margin) == concluded:
        return False
    reversed_ = concluded != NEITHER and variant.side_of_estimate(margin) != concluded
    return reversed_ or (variant.side_of_interval(margin) is not None and _excludes(variant, primary))


def _by_sensitivity_analyses(view: View, arm: str, variants: Sequence[tuple[str, View]]) -> Iterator[str]:
    concluded, primary, margin = _SIDE_OF.get(view.decision(arm)), view.results.effect(arm), view.metadata.margin
    if concluded is None or not view.tested_now:
        return
    found = [(label, view, effect) for label, effect, _note in view.further_sensitivity(arm)]
    found += [
        (label, each, sensitivity.effect_shown(each, arm))
        for label, each in variants
        if each.reference == view.reference and arm in each.with_effect
    ]
    for label, each, effect in found:
        # Under a margin that is not met, a variant that fails it outright says nothing new.
        agrees = margin is not None and concluded == NEITHER and effect.side_of_interval(margin) != BENEFIT
        if not agrees and _contradicts(effect, primary, concluded, margin):
            text = _(
                "The sensitivity analysis “{label}” contradicts the conclusion: for {contrast}, its {measure} is "
                "{effect}.",
                label=label,
                contrast=view.contrast(arm),
                measure=within_a_sentence(each.measure_name(effect.measure)),
                effect=view.effect_in_prose(effect),
            )
            yield text if margin is None else f"{text} {_('The margin is {margin}.', margin=view.margin_text())}"


def conflicts(view: View, arm: str, variants: Sequence[tuple[str, View]]) -> Iterator[str]:
    """`variants` are the sensitivity analyses, each after its label."""
    found, side = view.decision(arm), view.results.effect(arm).side_of_interval()
    against_no_effect = view.metadata.margin is None and view.tested_now
    if not view.side_declared(arm) and _points_to_harm(view, arm):
        yield _undeclared_harm(view, arm)
    elif against_no_effect and side is not None and side != _SIDE_OF.get(found, side):
        yield _disagreement(view, arm)
    yield from _by_sensitivity_analyses(view, arm, variants)
    yield from _reversed_by_the_strata(view, arm)
    yield from boundary_notes(view)
