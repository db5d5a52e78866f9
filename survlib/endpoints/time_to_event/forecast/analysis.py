"""The rows of method `forecast`, and the arrays behind its figures."""

from typing import TYPE_CHECKING

import numpy as np

from survlib.results.results import Results
from survlib.stats.forecast.events import DRAWS, EventForecast, forecast_of
from survlib.stats.forecast.progress import Progress, Recruitment
from survlib.stats.reasons import Reason

if TYPE_CHECKING:
    from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
    from survlib.endpoints.time_to_event.keys.methods import TimeToEvent


def _targets(settings: "TimeToEvent", events: int) -> list[int]:
    assert settings.forecast is not None
    if settings.forecast.events:
        return list(settings.forecast.events)
    if settings.forecast.looks:
        return [target for target in settings.forecast.looks if target > events]
    return list(settings.planned_counts)


def _record(found: EventForecast, results: Results) -> None:
    counts = results.rows("forecast")
    counts.copy(found, "events", "ongoing", "lost")
    if found.to_come:
        counts.copy(found, "to_come", "per_month")
    for name, model in found.models.items():
        results.rows("forecast", term=name).copy(model, "aic")
        reason = model.reason or Reason.BEYOND_TWENTY_YEARS
        for position, target in enumerate(found.targets):
            rows = results.rows("forecast", term=name, at=target)
            rows.add(reason, days=model.days[position])
            if name == found.model:
                rows.add(reason, lower=found.lower[position], upper=found.upper[position])
                rows.add(reason, reached=found.reached[position])


def forecast(endpoint: "Endpoint", results: Results) -> None:
    plan, subjects = endpoint.settings.forecast, endpoint.subjects.calendar
    assert plan is not None and subjects is not None
    progress = Progress.checked(subjects.time, subjects.event, subjects.ongoing, subjects.since_entry)
    recruitment = Recruitment.planned(subjects.days_ago, plan.subjects, plan.per_month)
    targets = np.array(_targets(endpoint.settings, progress.events), dtype=np.int64)
    random = endpoint.random("forecast")
    found = forecast_of(progress, recruitment, targets, plan.model, endpoint.confidence, DRAWS, random)
    _record(found, results)

    # These days count from the date of the forecast, but for the changes page's, which count from 1970.
    expected = {str(name): model.expected for name, model in found.models.items()}
    results.keep("forecast_curves", "", day=found.day, fewest=found.fewest, most=found.most, **expected)
    results.keep("forecast_so_far", events=found.event_days, entries=-subjects.days_ago)
    results.keep("forecast_statuses", empty=subjects.without_status, unmet_values=np.array(subjects.unmet_values, int))
    today, ahead = np.datetime64(plan.as_of).astype(int), targets > found.events
    results.keep("forecast_dates", target=targets[ahead], day=today + np.floor(found.days[ahead] + 1 / 2))
