"""What the summary says of an endpoint: the effect with its interval, and then the decision."""

from collections.abc import Iterator
from dataclasses import replace

from survlib.keys.analysis import Analysis
from survlib.results.decision import Decision
from survlib.results.effect import Effect
from survlib.results.rows import Rows
from survlib.tables import cells
from survlib.tables.monitoring.looks import all_looks, crossed_on_looking_back
from survlib.tables.monitoring.status import dated_look, decided_at, progress
from survlib.tables.view import View, within_a_sentence
from survlib.wording import numbers
from survlib.wording.decisions import in_words
from survlib.wording.language import N_, _, current
from survlib.wording.reasons import explained

LEAST_LEVEL = 1e-12  # a smaller one would name a "100% limit"

# Each is a clause, which the test's numbers then follow in brackets.
_TWO_SIDED = {
    Decision.BENEFIT: N_("The difference is statistically significant in favour of {arm}"),
    Decision.HARM: N_(
        "The difference is statistically significant in favour of {reference}, which is evidence of harm from {arm}"
    ),
    Decision.NOT_SHOWN: N_("The difference between {arm} and {reference} is not statistically significant"),
    Decision.NOT_YET: N_(
        "The difference between {arm} and {reference} is not statistically significant at this interim analysis"
    ),
}
_ONE_SIDED = _TWO_SIDED | {
    Decision.NOT_SHOWN: N_("Superiority of {arm} to {reference} is not shown"),
    Decision.NOT_YET: N_("Superiority of {arm} to {reference} is not shown at this interim analysis"),
}
_AMONG_SEVERAL = {
    Decision.BENEFIT: N_("The difference from {reference} is statistically significant in favour of {arm}")
}
_NON_INFERIORITY = {
    Decision.BENEFIT: N_("Non-inferiority of {arm} to {reference} is shown at the margin {margin}"),
    Decision.NOT_SHOWN: N_("Non-inferiority of {arm} to {reference} is not shown at the margin {margin}"),
    Decision.NOT_YET: N_(
        "Non-inferiority of {arm} to {reference} is not shown at the margin {margin} at this interim analysis"
    ),
}
_BEYOND_A_MARGIN = {
    Decision.BENEFIT: N_("Superiority of {arm} to {reference} beyond the margin {margin} is shown"),
    Decision.NOT_SHOWN: N_("Superiority of {arm} to {reference} beyond the margin {margin} is not shown"),
    Decision.NOT_YET: N_(
        "Superiority of {arm} to {reference} beyond the margin {margin} is not shown at this interim analysis"
    ),
}
_SINGLE_ARM = {
    Decision.BENEFIT: N_("The result is statistically significant for benefit"),
    Decision.HARM: N_("The result is statistically significant for harm"),
    Decision.NOT_SHOWN: N_("The result is not statistically significant"),
    Decision.NOT_YET: N_("The result is not statistically significant at this interim analysis"),
}
# What an earlier look concluded. The words for NOT_YET speak of "this" analysis.
_AS_RECORDED = {found: found for found in _SINGLE_ARM} | {Decision.NOT_YET: Decision.NOT_SHOWN}


def in_short(view: View, settings: Analysis, arm: str) -> str:
    found, margin = view.decision(arm), view.margin_text() if view.metadata.margin is not None else None
    favoured = view.arm(view.reference if found is Decision.HARM else arm) if view.compared else None
    superiority = not view.metadata.non_inferiority
    if view.tested_now or found not in _AS_RECORDED:
        return in_words(found, margin, favoured, superiority)
    words = in_words(_AS_RECORDED[found], margin, favoured, superiority)
    return _("{result}, at {look}", result=words, look=decided_at(view, settings))


def _clause(view: View, arm: str, found: Decision) -> str:
    if not view.compared:
        clauses = _SINGLE_ARM
    elif view.metadata.margin is not None:
        clauses = _NON_INFERIORITY if view.metadata.non_inferiority else _BEYOND_A_MARGIN
    else:
        clauses = _ONE_SIDED if view.metadata.one_sided else _TWO_SIDED
        clauses = clauses | _AMONG_SEVERAL if len(view.compared) > 1 else clauses
    return _(clauses[found], arm=view.arm(arm), reference=view.arm(view.reference), margin=view.margin_text())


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
        if view.results.effect(arm).estimate.number is None:
            yield _("For {contrast}, the {measure} is not estimable.", **values)
        else:
            yield _("For {contrast}, the {measure} was {effect}.", effect=view.in_prose(view.effect(arm)), **values)


def _joined(parts: list[str]) -> str:
    return ("\u202f; " if current().code == "fr" else "; ").join(parts)


def _with_evidence(clause: str, evidence: list[str]) -> str:
    return f"{clause} ({_joined(evidence)})"


def _p(view: View, p: float, level: float | None = None) -> str:
    statement = view.p_statement(p) if level is None else numbers.p_statement(p, level)
    return _("one-sided {p}", p=statement) if view.metadata.one_sided else _("two-sided {p}", p=statement)


def _level(view: View, settings: Analysis, p: float) -> str:
    level = numbers.threshold_beside(view.threshold or 0.0, p)
    if settings.role == "hypothesis" or view.results.has("monitoring"):
        return _("nominal significance level {level}", level=level)
    return _("significance level {level}", level=level)


def _deciding_limit(view: View, arm: str) -> Iterator[str]:
    """Under a margin, the confidence limit at the test's own level."""
    limit = view.results.test(view.metadata.primary or "", arm).get("limit").number
    level = view.results.primary(arm).get("threshold").number or 0.0
    if limit is None or level <= LEAST_LEVEL:
        return
    values = {
        "limit": cells.ratio(numbers.beside(limit, view.metadata.margin or 1, 1, decimals=3))(limit),
        "level": _("{number}%", number=numbers.plain(100 * (1 - level), max(5, numbers.beside(1 - level, 1)))),
    }
    if view.results.effect(arm).measure.benefit_sign < 0:
        yield _("upper one-sided {level} confidence limit {limit}", **values)
    else:
        yield _("lower one-sided {level} confidence limit {limit}", **values)


def _evidence(view: View, settings: Analysis, arm: str) -> list[str]:
    several = len(view.compared) > 1
    p = (view.results.primary(arm)["p_holm"] if several else view.results.primary()["p"]).or_nan
    found = [_("{p}, Holm-adjusted", p=_p(view, p)) if several else _p(view, p), _level(view, settings, p)]
    if view.metadata.margin is not None:
        return [*found, *_deciding_limit(view, arm)]
    return found if view.metadata.tests_all_arms else [view.test_name(view.metadata.primary or ""), *found]


def _superiority_next(view: View, arm: str) -> Iterator[str]:
    rows = view.rows("superiority", arm)
    if "significant" in rows and (p := rows["p"].number) is not None:
        level = rows.number("threshold")
        evidence = [_("one-sided {p}", p=numbers.p_statement(p, level))]
        if level != view.threshold:
            evidence.append(_("significance level {level}", level=numbers.threshold_beside(level, p)))
        if rows.number("significant"):
            yield _with_evidence(_("superiority, tested next, is shown as well"), evidence)
        else:
            yield _with_evidence(_("superiority, tested next, is not shown"), evidence)


def _not_estimable(view: View, arm: str) -> str:
    reason = explained(view.results.primary(arm if view.compared else "")["p"].note)
    if view.metadata.margin is not None:
        clause = _clause(view, arm, Decision.NOT_SHOWN)
        return _("{clause}, since the test is not estimable. {reason}", clause=clause, reason=reason)
    text = _("The primary test ({test}) is not estimable. {reason}", test=view.primary_name(), reason=reason)
    return _("{subject}: {text}", subject=view.contrast(arm), text=text) if len(view.compared) > 1 else text


def _decision(view: View, settings: Analysis, arm: str) -> str:
    found = view.decision(arm)
    if found is Decision.NOT_ESTIMABLE:
        return _not_estimable(view, arm)
    clause = _clause(view, arm, found)
    if looked_back := crossed_on_looking_back(view):
        return f"{clause}. {looked_back}"
    return _joined([_with_evidence(clause, _evidence(view, settings, arm)), *_superiority_next(view, arm)]) + "."


def _of_all_arms(view: View, settings: Analysis, p: float) -> str:
    evidence = [view.test_name(view.metadata.primary or ""), _p(view, p), _level(view, settings, p)]
    if view.results.primary().number("significant"):
        return _with_evidence(_("The test of all arms together is statistically significant"), evidence) + "."
    clause = _(
        "The test of all arms together is not statistically significant, so no arm is shown to differ from {reference}",
        reference=view.arm(view.reference),
    )
    return _with_evidence(clause, evidence) + "."


def _nominal(view: View, found: Decision, p: float | None) -> str:
    if found is Decision.NOMINAL:
        clause = _("This analysis is outside the testing strategy, so its p-value is nominal and supports no claim")
    else:
        clause = _(
            "This hypothesis was not tested, as no alpha reached it; its p-value is nominal and supports no claim"
        )
    if p is None or len(view.compared) > 1:
        return f"{clause}."
    return _with_evidence(clause, [view.test_name(view.metadata.primary or ""), _p(view, p)]) + "."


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


def _deciding_look(view: View) -> Rows | None:
    """Under `looks`, the record that the decision rests on, unless that is of the present data."""
    own_look = view.rows("testing").get("look").number
    if own_look is None or "place" not in (rows := view.rows("monitoring", at=own_look)):
        return None
    return None if view.tested_now and own_look == len(all_looks(view)) else rows


def _effect_in(view: View, rows: Rows, estimate: str = "estimate", prefix: str = "") -> Effect:
    limits = {"lower": rows[f"{prefix}lower"], "upper": rows[f"{prefix}upper"]}
    return replace(view.results.effect(view.compared[0]), estimate=rows[estimate], **limits)


def _on_record(view: View, settings: Analysis, rows: Rows) -> Iterator[str]:
    """The effect and the test of that look, which later data never change."""
    arm, place = (view.compared or view.arms)[0], rows.number("place")
    look, found = dated_look(settings.looks, view.results, place), view.decision(arm)
    if view.with_effect and rows["estimate"].number is not None:
        effect = view.in_prose(view.effect_cell(_effect_in(view, rows)))
        values = {"look": look, "measure": view.effect_phrase(), "contrast": view.contrast(arm), "effect": effect}
        yield _("At {look}, the {measure} for {contrast} was {effect}.", **values)
    p, level = rows["p"].number, rows["nominal_p"].number
    if found in _AS_RECORDED and p is not None and level is not None:
        shown = numbers.threshold_beside(level, p)
        evidence = [look, _p(view, p, level), _("nominal significance level {level}", level=shown)]
        yield _with_evidence(_clause(view, arm, _AS_RECORDED[found]), evidence) + "."
    else:
        yield f"{in_short(view, settings, arm)}."
    if view.rows("testing").get("rejected_at").number not in (None, place):
        yield _("The alpha for that decision was passed to it at {look}.", look=decided_at(view, settings))


def _allowing_for_the_looks(view: View) -> Iterator[str]:
    for arm in view.with_effect:
        if (rows := view.rows("sequential_estimate", arm)).get("hr").number is not None:
            effect = view.in_prose(view.effect_cell(_effect_in(view, rows, "hr", "hr_")))
            yield _("Adjusted for the interim analyses, the estimate is {effect}.", effect=effect)


def _estimates(view: View) -> Iterator[str]:
    return _effects(view) if view.with_effect else _by_arm(view)


def _present_estimates(view: View) -> Iterator[str]:
    for arm in view.with_effect:
        effect = view.in_prose(view.effect(arm))
        yield _("The present estimate, {effect}, is descriptive.", effect=effect)


def sentences(view: View, settings: Analysis) -> Iterator[str]:
    if recorded := _deciding_look(view):
        yield from _on_record(view, settings, recorded)
        yield from _allowing_for_the_looks(view)
        yield from _present_estimates(view)
    elif view.tested and not view.tested_now:
        yield _("This hypothesis has not yet been tested, and the present estimates are descriptive.")
        yield from _estimates(view)
    else:
        yield from _estimates(view)
        if view.tested:
            yield from _decisions(view, settings)
            yield from _allowing_for_the_looks(view)
        elif view.with_effect:
            yield _("This analysis is descriptive, and tests no hypothesis.")
    yield from filter(None, [progress(view, settings)])
