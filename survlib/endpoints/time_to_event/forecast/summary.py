"""What the summary says of a forecast, and what it warns of."""

import math
from collections.abc import Iterator

from survlib.endpoints.time_to_event.forecast.keys import Forecast
from survlib.endpoints.time_to_event.forecast.view import MODELS, ForecastView, events_text
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _, ngettext

FEW_EVENTS = 20
CLEARLY_WORSE = 4.0  # in AIC


def _expected_date(forecast: ForecastView, target: float) -> str:
    rows = forecast.at(target)
    days, lower, upper = (rows[statistic].number for statistic in ("days", "lower", "upper"))
    values = {"target": forecast.target_name(target), "level": forecast.view.level}
    if not forecast.fitted:
        return _("The next target is {target}, whose date cannot be forecast yet.", **values)
    if days is None or lower is None:
        return _("The next target, {target}, is not expected within twenty years.", **values)
    if upper == 0:
        return _("The next target, {target}, has probably been reached, counting events not yet reported.", **values)
    values |= {"date": forecast.long_date(days), "lower": forecast.long_date(lower)}
    if upper is None:
        return _(
            "The next target, {target}, is expected on {date} ({level} prediction interval: from {lower}, with no "
            "upper limit).",
            **values,
        )
    return _(
        "The next target, {target}, is expected on {date} ({level} prediction interval: {lower} to {upper}).",
        upper=forecast.long_date(upper),
        **values,
    )


def sentences(view: View, plan: Forecast | None) -> list[str]:
    if plan is None:
        return []
    forecast = ForecastView(view, plan)
    if not forecast.targets_ahead:
        return []
    so_far = _("Events by {date}: {count}.", date=forecast.long_date(0), count=numbers.whole(forecast.events))
    next_target = _expected_date(forecast, forecast.targets_ahead[0])
    return [next_target] if plan.looks else [so_far, next_target]  # the progress towards a look is told already


def _about_the_statuses(forecast: ForecastView) -> Iterator[str]:
    found, ongoing = forecast.view.results.series("forecast_statuses"), forecast.plan.ongoing
    for position in found["unmet_values"]:
        yield _(
            "No subject has the value “{value}” in the column {column}, which the forecast takes to mean ongoing. "
            "Check its spelling: a censored subject who is not ongoing counts as lost.",
            value=ongoing.values[position],
            column=ongoing.column,
        )
    if count := int(found["empty"]):
        yield ngettext(
            "{n} censored subject has no value in the column {column}, and the forecast counts that subject as lost.",
            "{n} censored subjects have no value in the column {column}, and the forecast counts them as lost.",
            count,
            column=ongoing.column,
        )


def _about_the_fit(forecast: ForecastView) -> Iterator[str]:
    if not forecast.fitted:
        reason = _(forecast.fit()["aic"].note)
        yield _("The forecast's model cannot be fitted to the events so far. {reason}", reason=reason)
        return
    if forecast.events < FEW_EVENTS:
        yield _(
            "The forecast rests on only {events}, which are too few for a reliable fit.",
            events=events_text(forecast.events),
        )
    criteria = {model: forecast.fit(model).number("aic") for model in forecast.fitted_models}
    best = min(criteria, key=criteria.__getitem__)
    if (worse_by := criteria[forecast.plan.model] - criteria[best]) > CLEARLY_WORSE:
        yield _(
            "The forecast's model ({chosen}) fits clearly worse than another ({best}): its AIC is {difference} higher.",
            chosen=forecast.model_name,
            best=_(MODELS[best]),
            difference=numbers.fixed(worse_by, 1),
        )


def _about_a_target(forecast: ForecastView, target: float) -> Iterator[str]:
    rows = forecast.at(target)
    lower, upper = rows["lower"].number, rows["upper"].number
    if lower is None or upper is None or rows["days"].number is None:
        yield _(
            "The target of {target} may never be reached: {share} of the forecast's simulations reach it within twenty "
            "years.",
            target=forecast.target_name(target),
            share=_("{number}%", number=numbers.whole(math.floor(100 * rows.number("reached")))),
        )
        return
    days = [forecast.at(target, model)["days"].number for model in forecast.fitted_models]
    expected = [math.inf if each is None else each for each in days]
    if max(expected) - min(expected) > upper - lower:
        yield _(
            "For {target}, the models' dates differ by more than the width of the prediction interval, so the date is "
            "less certain than that interval says.",
            target=forecast.target_name(target),
        )


def warnings(view: View, plan: Forecast | None) -> list[str]:
    if plan is None:
        return []
    forecast = ForecastView(view, plan)
    found = list(_about_the_statuses(forecast))
    found += _about_the_fit(forecast) if forecast.targets_ahead else ()
    for target in forecast.targets_ahead if forecast.fitted else ():
        found += _about_a_target(forecast, target)
    return found
