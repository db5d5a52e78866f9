"""The forecast of events: a row for each target under each model."""

import math

from survlib.notebook.summary import Columns, Summary, counted, first_few, name_of_limits, summarise
from survlib.stats.forecast.events import EventForecast, date_after

_BEYOND_THE_HORIZON = "Not expected within twenty years."


def _date(forecast: EventForecast, days: float) -> str | None:
    return None if math.isnan(days) or forecast.as_of is None else date_after(forecast.as_of, days).isoformat()


def _when(forecast: EventForecast, days: float) -> str:
    return "beyond twenty years" if math.isnan(days) else _date(forecast, days) or f"day {days:.0f}"


def _headline(forecast: EventForecast) -> str:
    """Of the next target."""
    ahead = [index for index, target in enumerate(forecast.targets) if target > forecast.events]
    if not ahead:
        return f"reached {first_few(map(str, forecast.targets))}"
    if reason := forecast.models[forecast.model].reason:
        return f"not estimable. {reason}"
    expected, lower, upper = (
        _when(forecast, days[ahead[0]]) for days in (forecast.days, forecast.lower, forecast.upper)
    )
    interval = f"{name_of_limits(forecast, 'prediction interval')} {lower} to {upper}"
    return f"{counted(forecast.targets[ahead[0]], 'event')} expected: {expected} ({interval}), {forecast.model} model"


@summarise.register
def _forecast(forecast: EventForecast) -> Summary:
    rows = []
    for index, target in enumerate(forecast.targets):
        for name, model in forecast.models.items():
            row = {"target": target, "model": name, "aic": model.aic, "days": model.days[index]}
            for column in ("lower", "upper", "reached"):
                row[column] = getattr(forecast, column)[index] if name == forecast.model else math.nan
            if forecast.as_of is not None:
                for column, days in (("date", "days"), ("earliest", "lower"), ("latest", "upper")):
                    row[column] = _date(forecast, row[days])
            reason = (model.reason or _BEYOND_THE_HORIZON) if math.isnan(model.days[index]) else None
            rows.append(row | {"reason": reason})
    columns: Columns = {column: [row[column] for row in rows] for column in rows[0]}
    note = f"Days count from the forecast. The interval is that of the {forecast.model} model, and assumes it is right."
    return Summary("Forecast of events", _headline(forecast), columns, notes=[note])
