"""The forecast's table, the captions and notes of its figures, and its entry in the methods appendix."""

from typing import TYPE_CHECKING

from survlib.endpoints.time_to_event.forecast.keys import Forecast
from survlib.endpoints.time_to_event.forecast.view import MODELS, ForecastView
from survlib.outputs.methods.entry import Entry, Statement
from survlib.tables import cells
from survlib.tables.model import Block, Cell, Table
from survlib.wording import numbers
from survlib.wording.language import N_, _

if TYPE_CHECKING:
    from survlib.outputs.chapter import Chapter

METHODS = Entry(
    N_("Forecast of events"),
    [
        Statement(
            "forecast",
            N_(
                "The forecast uses no arm. Each of four models of the time to the event is fitted to all subjects "
                "together, and loss to follow-up is exponential. A competing event counts as a loss, as does a "
                "censoring that no later data can undo. An ongoing subject is at risk from the day last seen, so "
                "events that are not yet reported are counted. Subjects still to come enter at an even pace. A "
                "target's date is that on which the expected count reaches it."
            ),
            sources="bagiella",
        ),
        Statement(
            "forecast",
            N_(
                "The prediction interval comes from seeded simulations of the rest of the trial. Each draws its own "
                "parameters of the model, rate of loss and, unless that is given, pace of recruitment. The interval "
                "allows for chance and for the uncertainty of these, and assumes that the model is right."
            ),
            sources="ying",
        ),
    ],
)


def _subjects_note(forecast: ForecastView) -> str:
    counts = {name: numbers.whole(forecast.counts.number(name)) for name in ("events", "ongoing", "lost")}
    return _(
        "Forecast from {date}, with the arms pooled. Subjects with the event: {events}; ongoing: {ongoing}; lost or no "
        "longer at risk: {lost}.",
        date=forecast.long_date(0),
        **counts,
    )


def _recruitment_note(forecast: ForecastView) -> str:
    counts = forecast.counts
    if "to_come" not in counts:
        return _("Recruitment is taken to be over.")
    values = {"count": numbers.whole(counts.number("to_come")), "pace": numbers.plain(counts.number("per_month"), 3)}
    if forecast.plan.per_month:
        return _("Subjects still to enter: {count}, at the planned {pace} a month.", **values)
    return _("Subjects still to enter: {count}, at the recent pace of {pace} a month.", **values)


def _dates(forecast: ForecastView, model: str, statistic: str) -> list[Cell]:
    def cell(target: float) -> Cell:
        if target <= forecast.events:
            return Cell(_("Reached") if statistic == "days" else "")
        return cells.show(forecast.at(target, model)[statistic], forecast.short_date)

    return list(map(cell, forecast.targets))


def _interval_rows(table: Table, forecast: ForecastView) -> None:
    level, model = forecast.view.level, forecast.plan.model
    table.item(_("{level} prediction interval, from", level=level), "", *_dates(forecast, model, "lower"))
    table.item(_("{level} prediction interval, to", level=level), "", *_dates(forecast, model, "upper"))
    shares = (forecast.at(target)["reached"] for target in forecast.targets)
    table.item(_("Simulations that reach it, %"), "", *(cells.show(share, cells.percent()) for share in shares))


def _nothing_to_forecast(forecast: ForecastView) -> Table:
    table = Table("forecast", _("Forecast of events"), [(_("Date"),), (_("Events"),)], align="centre")
    table.add(forecast.short_date(0), cells.count(forecast.counts["events"]))
    table.notes.append(_("No target remains to be forecast."))
    return table


def dates_table(forecast: ForecastView) -> Table:
    """The chosen model comes first, with its interval."""
    if not forecast.targets_ahead:
        return _nothing_to_forecast(forecast)
    headers = [(_("Expected date"), forecast.target_name(target)) for target in forecast.targets]
    table = Table("forecast", _("Forecast of events"), [(_("Model"),), ("AIC",), *headers], align="centre")
    for model in sorted(MODELS, key=lambda model: model != forecast.plan.model):
        chosen = model == forecast.plan.model
        name = _("{model} (chosen)", model=forecast.model_name) if chosen else _(MODELS[model])
        table.add(name, cells.show(forecast.fit(model)["aic"], cells.decimals(1)), *_dates(forecast, model, "days"))
        if chosen:
            _interval_rows(table, forecast)
    table.notes += [
        f"{_subjects_note(forecast)} {_recruitment_note(forecast)}",
        _(
            "The interval and the simulations assume that the chosen model is right, and look twenty years ahead. "
            "AIC = Akaike's information criterion; the lowest fits best."
        ),
    ]
    return table


def blocks(chapter: "Chapter", plan: Forecast | None) -> list[Block]:
    if plan is None:
        return []
    forecast = ForecastView(chapter.view, plan)
    band = _(
        "The band is the {level} prediction band of the chosen model. Level lines mark the targets. The expected count "
        "includes events that have happened but are not yet reported.",
        level=forecast.view.level,
    )
    notes = [*([band] if forecast.fitted else []), f"{_subjects_note(forecast)} {_recruitment_note(forecast)}"]
    events = chapter.part.figures("forecast_plot", _("Observed and expected events"), *notes)
    accrual = chapter.part.figures("accrual", _("Recruitment"), _recruitment_note(forecast))
    printed = chapter.output("forecast", dates_table(forecast))
    for name, figure in (("forecast_plot", events), ("accrual", accrual)):
        if forecast.targets_ahead or not chapter.planned or name in chapter.settings.outputs:
            printed += chapter.output(name, figure)
    return printed
