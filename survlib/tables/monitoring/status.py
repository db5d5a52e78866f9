"""Whether a report tests a hypothesis, at which look and at what level, in words that can stand beneath any table."""

import datetime
from collections.abc import Sequence

from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.keys.looks import PlannedLook
from survlib.results.decision import Decision
from survlib.results.results import Results
from survlib.tables.monitoring.looks import all_looks
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _, current, long_date


def look_label(look: PlannedLook) -> str:
    return text_in(current().code, look.label, look.name)


def look_date(results: Results, place: int) -> str:
    """Empty for a look that is still to come, or that had no date."""
    dates = results.series("looks").get("date", ())
    date = str(dates[place - 1]) if place <= len(dates) else ""
    return long_date(datetime.date.fromisoformat(date)) if date else ""


def dated_look(looks: Sequence[PlannedLook], results: Results, place: float) -> str:
    label, date = look_label(looks[int(place) - 1]), look_date(results, int(place))
    return f"{label} ({date})" if date else label


def decided_on_present_data(view: View) -> bool:
    """False where the decision comes from the record of a look, and the present estimates are only descriptive."""
    return view.rows("testing").get("tested_now").number != 0


def decided_at(view: View, settings: Analysis) -> str:
    """The look at which the hypothesis was rejected, or else its latest; empty if it has had none."""
    rows = view.rows("testing")
    place = rows.get("rejected_at", rows.get("observed_at")).number
    return dated_look(settings.looks, view.results, place) if place else ""


def progress(view: View, settings: Analysis) -> str:
    """How far the events have come towards the next look; empty if there is none."""
    rows = view.rows("next_look")
    if "place" not in rows:
        return ""
    values = {name: numbers.whole(rows.number(name)) for name in ("events", "planned")}
    values["look"] = look_label(settings.looks[int(rows.number("place")) - 1])
    values["share"] = _("{number}%", number=numbers.whole(int(100 * rows.number("share"))))
    if settings.information == "subjects":
        return _("Subjects so far: {events} of the {planned} planned for {look} ({share}).", **values)
    return _("Events so far: {events} of the {planned} planned for {look} ({share}).", **values)


def _level(view: View) -> str:
    level = numbers.threshold_beside(view.threshold or 0, view.results.primary()["p"].number)
    return _("{level}, one-sided", level=level) if view.metadata.one_sided else _("{level}, two-sided", level=level)


def _between_looks(view: View, settings: Analysis, decision: Decision) -> str:
    descriptive = _("This report does not test this hypothesis, and its present estimates are descriptive.")
    if decision in (Decision.BENEFIT, Decision.HARM):
        return f"{descriptive} {_('It was rejected at {look}.', look=decided_at(view, settings))}"
    if decision is Decision.NOT_SHOWN:
        return f"{descriptive} {_('It was not rejected at {look}.', look=decided_at(view, settings))}"
    return descriptive


def _at_a_look(view: View, settings: Analysis) -> str:
    latest = all_looks(view)[-1]
    if settings.looks:
        look = look_label(settings.looks[int(latest.number("place")) - 1])
    elif settings.monitoring and settings.monitoring.is_last(latest.number("events")):
        look = _("the final analysis")
    else:
        look = _("interim analysis {number}", number=len(all_looks(view)))
    return _("Tested at {look}, at the nominal significance level {level}.", look=look, level=_level(view))


def testing_status(view: View, settings: Analysis) -> str:
    """Empty where there is no primary test."""
    if not view.tested:
        return ""
    decision = view.decision(view.arms[-1] if view.arms[-1] != view.reference else view.arms[0])
    if not decided_on_present_data(view):
        return _between_looks(view, settings, decision)
    if decision is Decision.EARLIER:
        return _("The study file states that this hypothesis was rejected at an earlier look. The p-value is nominal.")
    if decision is Decision.NOT_TESTED:
        return _(
            "Not tested, since no alpha has reached this hypothesis. The p-value is nominal, and supports no claim."
        )
    if view.threshold is None:
        return _("No hypothesis is tested here. The p-value is nominal, and supports no claim.")
    if all_looks(view):
        return _at_a_look(view, settings)
    return _("Tested at the significance level {level}.", level=_level(view))
