"""The events and the recruitment on the calendar. Days count from the date of the forecast."""

import datetime
from functools import partial
from typing import Any

import numpy as np
from babel.dates import format_date
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from survlib.endpoints.time_to_event.forecast.keys import Forecast
from survlib.endpoints.time_to_event.forecast.view import ForecastView, babel_locale
from survlib.plotting import marks
from survlib.plotting.canvas import GREY, Drawings, Sheet
from survlib.stats.forecast.progress import DAYS_IN_A_MONTH, HORIZON
from survlib.stats.sample import Floats
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

_BLUE = "#0072B2"
_OBSERVED: dict[str, Any] = {"color": "black"}
_EXPECTED: dict[str, Any] = {"color": _BLUE, "linestyle": (0, (4.5, 1.5))}
_OTHER_MODEL: dict[str, Any] = {"color": GREY, "linestyle": (0, (1, 1.5)), "linewidth": 0.7}
_GUIDE: dict[str, Any] = {"color": GREY, "linewidth": 0.4, "zorder": 1}
_MONTHS_BETWEEN_TICKS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000)
_POINTS_FOR_A_TICK = 48
_LEAST_DAYS_SHOWN = 70


def _calendar_axis(axes: Axes, today: datetime.date, first: float, last: float, width: float) -> None:
    """Ticks on the first days of round months or years."""
    first = min(first, last - _LEAST_DAYS_SHOWN)
    months = np.arange(*(np.datetime64(today + datetime.timedelta(days=day), "M") + 1 for day in (first, last)))
    step = next(each for each in _MONTHS_BETWEEN_TICKS if len(months) / each <= width / _POINTS_FOR_A_TICK)
    dates = [month.item() for month in months if (month.astype(int) + 12 * 1970) % step == 0]
    pattern = "y" if step >= 12 else "LLL y"
    labels = [format_date(date, pattern, locale=babel_locale()) for date in dates]
    axes.set_xticks([(date - today).days for date in dates], labels)
    a_point = (last - first) / width
    axes.set_xlim(first - 5 * a_point, last + 6 * a_point)  # with room for a label at the very end


def _counts_on_the_calendar(sheet: Sheet, forecast: ForecastView, name: str, days: Floats, last: float) -> Axes:
    """The count so far, which rose by one on each of these days."""
    axes = sheet.plot(180, _("Date"), name)
    first = float(forecast.view.results.series("forecast_so_far")["entries"][0])
    counts = np.append(np.arange(1.0, len(days) + 1), len(days))
    marks.steps(axes, np.append(days, 0), counts, (first, 0), **_OBSERVED)
    _calendar_axis(axes, forecast.plan.as_of, first, last, sheet.plot_width())
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True))
    return axes


def _level_line(axes: Axes, count: float) -> None:
    axes.axhline(count, **_GUIDE)
    place: dict[str, Any] = {"xycoords": ("axes fraction", "data"), "xytext": (4, 2), "textcoords": "offset points"}
    axes.annotate(numbers.whole(count), (0, count), color=GREY, **place)


def events(forecast: ForecastView) -> Sheet:
    sheet, series = Sheet(), forecast.view.results.series
    curves, chosen = series("forecast_curves"), forecast.plan.model
    day = curves["day"]
    others = [model for model in forecast.fitted_models if model != chosen]
    entries = [(_("Observed"), _OBSERVED)]
    entries += [(_("Expected ({model})", model=forecast.model_name), _EXPECTED)] if forecast.fitted else []
    sheet.legend(entries + ([(_("Other models"), _OTHER_MODEL)] if others else []))

    axes = _counts_on_the_calendar(sheet, forecast, _("Events"), series("forecast_so_far")["events"], day[-1])
    for model in others:
        axes.plot(day, curves[model], **_OTHER_MODEL)
    if forecast.fitted:
        axes.fill_between(day, curves["fewest"], curves["most"], color=_BLUE, alpha=0.14, linewidth=0)
        axes.plot(day, curves[chosen], **_EXPECTED)
    for target in forecast.targets:
        _level_line(axes, target)
        if target > forecast.events and (days := forecast.at(target)["days"].number) is not None:
            axes.plot([days, days], [0, target], **_GUIDE)
    axes.set_ylim(0, 1.08 * max(axes.dataLim.y1, *forecast.targets, 1))
    return sheet


def accrual(forecast: ForecastView) -> Sheet:
    sheet, counts = Sheet(), forecast.counts
    entries = forecast.view.results.series("forecast_so_far")["entries"]
    if "to_come" not in counts:
        axes = _counts_on_the_calendar(sheet, forecast, _("Subjects"), entries, 0)
    else:
        per_day = counts.number("per_month") / DAYS_IN_A_MONTH
        days_left = min(counts.number("to_come") / per_day, HORIZON)
        sheet.legend([(_("Observed"), _OBSERVED), (_("Expected"), _EXPECTED)])
        axes = _counts_on_the_calendar(sheet, forecast, _("Subjects"), entries, 1.1 * days_left)
        axes.plot([0, days_left], [len(entries), len(entries) + per_day * days_left], **_EXPECTED)
    if forecast.plan.subjects:
        _level_line(axes, forecast.plan.subjects)
    axes.set_ylim(0, 1.08 * (forecast.plan.subjects or len(entries)))
    return sheet


def drawings(view: View, plan: Forecast | None) -> Drawings:
    if plan is None:
        return {}
    forecast = ForecastView(view, plan)
    return {"forecast_plot": partial(events, forecast), "accrual": partial(accrual, forecast)}
