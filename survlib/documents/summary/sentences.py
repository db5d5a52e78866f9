"""What the summary says of an endpoint: the effect with its interval, and then the decision."""

from collections.abc import Iterator

from survlib.documents.summary.clauses import clause_of
from survlib.documents.summary.evidence import evidence_of, joined, level_of, sided_p, superiority_next, with_evidence
from survlib.documents.summary.looks import allowing_for_the_looks, deciding_look, on_record, present_estimates
from survlib.keys.analysis import Analysis
from survlib.results.decision import Decision
from survlib.tables.monitoring.looks import crossed_on_looking_back
from survlib.tables.monitoring.status import progress
from survlib.tables.view import View, within_a_sentence
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.reasons import explained


def _by_arm(view: View) -> Iterator[str]:
    """Where no effect is estimated."""
    found = {arm: view.typical(arm) for arm in view.arms}
    estimates = [
        _("{count} with {arm}", count=view.in_prose(cell), arm=view.arm(arm)) if view.compared else view.in_prose(cell)
        for arm, cell in found.items()
    ]
    if any(cell.numbers for cell in found.values()):
        name = within_a_sentence(view.typical_name())
        yield _("The {measure} was {estimates}.", measure=name, estimates=numbers.listed(estimates))


def _effects(view: View) -> Iterator[str]:
    for arm in view.with_effect:
        values = {"contrast": view.contrast(arm), "measure": view.effect_phrase()}
        if (effect := view.results.effect(arm)).estimate.number is None:
            yield _("For {contrast}, the {measure} is not estimable.", **values)
        else:
            yield _("For {contrast}, the {measure} was {effect}.", effect=view.effect_in_prose(effect), **values)


def _not_estimable(view: View, arm: str) -> str:
    reason = explained(view.results.primary(arm if view.compared else "")["p"].note)
    if view.metadata.margin is not None:
        clause = clause_of(view, arm, Decision.NOT_SHOWN)
        return _("{clause}, since the test is not estimable. {reason}", clause=clause, reason=reason)
    text = _("The primary test ({test}) is not estimable. {reason}", test=view.primary_name(), reason=reason)
    return _("{subject}: {text}", subject=view.contrast(arm), text=text) if len(view.compared) > 1 else text


def _decision(view: View, settings: Analysis, arm: str) -> str:
    found = view.decision(arm)
    if found is Decision.NOT_ESTIMABLE:
        return _not_estimable(view, arm)
    clause = clause_of(view, arm, found)
    if looked_back := crossed_on_looking_back(view):
        return f"{clause}. {looked_back}"
    return joined([with_evidence(clause, evidence_of(view, settings, arm)), *superiority_next(view, arm)]) + "."


def _of_all_arms(view: View, settings: Analysis, p: float) -> str:
    evidence = [view.test_name(view.metadata.primary or ""), sided_p(view, p), level_of(view, settings, p)]
    if view.results.primary().number("significant"):
        return with_evidence(_("The test of all arms together is statistically significant"), evidence) + "."
    clause = _(
        "The test of all arms together is not statistically significant, so no arm is shown to differ from {reference}",
        reference=view.arm(view.reference),
    )
    return with_evidence(clause, evidence) + "."


def _nominal(view: View, found: Decision, p: float | None) -> str:
    if found is Decision.NOMINAL:
        clause = _("This analysis is outside the testing strategy, so its p-value is nominal and supports no claim")
    else:
        clause = _(
            "This hypothesis was not tested, as no alpha reached it; its p-value is nominal and supports no claim"
        )
    if p is None or len(view.compared) > 1:
        return f"{clause}."
    return with_evidence(clause, [view.test_name(view.metadata.primary or ""), sided_p(view, p)]) + "."


def _decisions(view: View, settings: Analysis) -> Iterator[str]:
    arms = view.compared or view.arms
    found, p = view.decision(arms[0]), view.results.primary()["p"].number
    untested = {view.decision(arm) for arm in arms} & {Decision.NOMINAL, Decision.NOT_TESTED}
    if found is Decision.EARLIER:
        yield _("The study file states that this hypothesis was rejected earlier, so it is not tested again.")
    elif untested:
        yield _nominal(view, untested.pop(), p)
    elif view.metadata.tests_all_arms and p is None:
        reason = explained(view.results.primary()["p"].note)
        yield _("The primary test ({test}) is not estimable. {reason}", test=view.primary_name(), reason=reason)
    else:
        if view.metadata.tests_all_arms and p is not None:
            yield _of_all_arms(view, settings, p)
            arms = arms if view.results.primary().number("significant") else []
        yield from (_decision(view, settings, arm) for arm in arms)


def _estimates(view: View) -> Iterator[str]:
    return _effects(view) if view.with_effect else _by_arm(view)


def sentences(view: View, settings: Analysis) -> Iterator[str]:
    if recorded := deciding_look(view):
        yield from on_record(view, settings, recorded)
        yield from allowing_for_the_looks(view)
        yield from present_estimates(view)
    elif view.tested and not view.tested_now:
        yield _("This hypothesis has not yet been tested, and the present estimates are descriptive.")
        yield from _estimates(view)
    else:
        yield from _estimates(view)
        if view.tested:
            yield from _decisions(view, settings)
            yield from allowing_for_the_looks(view)
        elif view.with_effect:
            yield _("This analysis is descriptive, and tests no hypothesis.")
    yield from filter(None, [progress(view, settings)])
