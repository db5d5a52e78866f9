"""The table of an analysis's main results, before and after."""

import datetime
from collections.abc import Callable
from functools import partial

from survlib.changes.protocol import EndpointChanges, Shown
from survlib.delivery.changes.rows import Change
from survlib.delivery.records.headlines import DECISION, FORECAST
from survlib.results.decision import Decision
from survlib.results.effect import Measure
from survlib.tables import cells
from survlib.tables.model import Table
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.decisions import in_words
from survlib.wording.language import N_, _, long_date, ngettext

_NO_NUMBER = "–"


def _brief(number: float) -> str:
    return numbers.plain(number, 4 if abs(number) < 1000 else 6)


_OF_ANY_ANALYSIS: dict[str, Shown] = {
    "subjects": (N_("Subjects"), numbers.whole),
    "events": (N_("Events"), numbers.whole),
    "primary_p": (N_("Primary p-value"), numbers.p_value),
    "primary_threshold": (N_("Nominal significance level"), _brief),
    "alpha_held": (N_("Allocated alpha"), _brief),
}


def _measures(view: View | None) -> dict[str, Shown]:
    def style(measure: Measure) -> cells.Format:
        return cells.ratio(3) if measure.is_ratio else cells.percent() if measure.in_percent else _brief

    if view is None:
        return {}
    measures = filter(None, (view.metadata.measure, view.metadata.test_measure))
    return {measure.name: (view.measure_name(measure), style(measure)) for measure in measures}


def _common(change: Change, view: View | None) -> Shown:
    """A test's p-value is named after it, if it is still the primary test."""
    label, style = _OF_ANY_ANALYSIS[change.change]
    if change.change == "primary_p" and view and change.term == view.metadata.primary:
        return f"{_(label)} ({view.test_name(change.term)})", style
    return view.events_name() if change.change == "events" and view else _(label), style


def estimates_table(
    name: str, changes: list[Change], view: View | None, endpoint: EndpointChanges | None, arm: Callable[[str], str]
) -> Table:
    """A table of characteristics, and a hypothesis that was tested elsewhere, have no view and no endpoint."""
    headers = (_("Statistic"), _("Arm"), _("Before"), _("After"))
    table = Table(f"{name}-headlines", _("Main results"), [(header,) for header in headers], stub=2)
    measures, names = _measures(view), {change.change for change in changes}
    for change in (change for change in changes if not change.id):
        arms = arm(change.group)
        if change.change in measures:
            shown: Shown | None = measures[change.change]
            arms = _("{arm} against {reference}", arm=arms, reference=arm(change.term))
        elif change.change in _OF_ANY_ANALYSIS:
            shown = _common(change, view)
        else:
            shown = endpoint.estimate_shown(change.change, change.term, names) if endpoint else None
        if shown:
            label, style = shown
            table.add(label, arms, *(style(float(side)) if side else _NO_NUMBER for side in change.sides))
    margin = view.margin_text() if view and view.metadata.margin is not None else None
    worded = partial(in_words, margin=margin, superiority=not (view and view.metadata.non_inferiority))
    words = {decision: worded(decision) for decision in Decision}
    if view and "tested_now" in view.rows("testing"):  # under `looks`, either side may be an update
        words[Decision.NOT_YET] = _("Not rejected so far")
    for change in (change for change in changes if change.change == DECISION):
        table.add(_("Decision"), "", *(words[Decision[side.upper()]] if side else _NO_NUMBER for side in change.sides))
    if any(_NO_NUMBER in row.cells for row in table.rows):
        table.notes.append(_("A dash stands for a number that was not computed, or could not be estimated."))
    return table


def _moved(before: datetime.date, after: datetime.date) -> str:
    days = abs(after - before).days
    if after > before:
        return ngettext("{days} day later", "{days} days later", days, days=numbers.whole(days))
    if after < before:
        return ngettext("{days} day earlier", "{days} days earlier", days, days=numbers.whole(days))
    return _("Unchanged")


def forecast_table(name: str, changes: list[Change]) -> Table:
    headers = (_("Events"), _("Before"), _("After"), _("Change"))
    table = Table(f"{name}-forecast", _("Expected dates"), [(header,) for header in headers], align="left")
    for change in sorted((each for each in changes if each.change == FORECAST), key=lambda each: int(each.term)):
        before, after = (datetime.date.fromisoformat(side) if side else None for side in change.sides)
        dates = (long_date(date) if date else _NO_NUMBER for date in (before, after))
        table.add(numbers.whole(int(change.term)), *dates, _moved(before, after) if before and after else _NO_NUMBER)
    if any(_NO_NUMBER in row.cells for row in table.rows):
        table.notes.append(_("A dash stands for a target that had been reached, or for which there was no forecast."))
    return table
