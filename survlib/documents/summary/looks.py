"""What the summary says when a decision rests on the record of a look, and not on the present data."""

from collections.abc import Iterator
from dataclasses import replace

from survlib.documents.summary.clauses import AS_RECORDED, clause_of, in_short
from survlib.documents.summary.evidence import sided_p, with_evidence
from survlib.keys.analysis import Analysis
from survlib.results.effect import Effect
from survlib.results.rows import Rows
from survlib.tables.monitoring.looks import all_looks
from survlib.tables.monitoring.status import dated_look, decided_at
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _


def deciding_look(view: View) -> Rows | None:
    """Under `looks`, the record that the decision rests on, unless that is of the present data."""
    own_look = view.rows("testing").get("look").number
    if own_look is None or "place" not in (rows := view.rows("monitoring", at=own_look)):
        return None
    return None if view.tested_now and own_look == len(all_looks(view)) else rows


def _effect_in(view: View, rows: Rows, estimate: str = "estimate", prefix: str = "") -> Effect:
    lower, upper = rows[f"{prefix}lower"], rows[f"{prefix}upper"]
    return replace(view.results.effect(view.compared[0]), estimate=rows[estimate], lower=lower, upper=upper)


def on_record(view: View, settings: Analysis, rows: Rows) -> Iterator[str]:
    """The effect and the test of that look, which later data never change."""
    arm, place = (view.compared or view.arms)[0], rows.number("place")
    look, found = dated_look(settings.looks, view.results, place), view.decision(arm)
    has_effect = bool(view.with_effect) and rows["estimate"].number is not None
    if has_effect:
        effect = view.effect_in_prose(_effect_in(view, rows))
        values = {"look": look, "measure": view.effect_phrase(), "contrast": view.contrast(arm), "effect": effect}
        yield _("At {look}, the {measure} for {contrast} was {effect}.", **values)
    p, level = rows["p"].number, rows["nominal_p"].number
    if found in AS_RECORDED and p is not None and level is not None:
        shown = numbers.threshold_beside(level, p)
        evidence = [sided_p(view, p, level), _("nominal significance level {level}", level=shown)]
        decision = with_evidence(clause_of(view, arm, AS_RECORDED[found]), evidence) + "."
        yield decision if has_effect else _("{subject}: {text}", subject=look, text=decision)
    else:
        yield f"{in_short(view, settings, arm)}."
    if view.rows("testing").get("rejected_at").number not in (None, place):
        yield _("The alpha for that decision was passed to it at {look}.", look=decided_at(view, settings))


def allowing_for_the_looks(view: View) -> Iterator[str]:
    for arm in view.with_effect:
        if (rows := view.rows("sequential_estimate", arm)).get("hr").number is not None:
            effect = view.effect_in_prose(_effect_in(view, rows, "hr", "hr_"))
            yield _("Adjusted for the interim analyses, the estimate is {effect}.", effect=effect)


def present_estimates(view: View) -> Iterator[str]:
    for arm in view.with_effect:
        effect = view.effect_in_prose(view.results.effect(arm))
        yield _("The present estimate, {effect}, is descriptive.", effect=effect)
