"""A forecast as the report sees it: its rows, and their days as dates."""

import datetime
import math
from dataclasses import dataclass

from babel.dates import format_date

from survlib.endpoints.time_to_event.forecast.keys import Forecast
from survlib.results.rows import Rows
from survlib.tables.view import View
from survlib.wording.language import N_, _, current, long_date, ngettext

MODELS = {
    "exponential": N_("Exponential"),
    "weibull": N_("Weibull"),
    "lognormal": N_("Log-normal"),
    "loglogistic": N_("Log-logistic"),
}


def events_text(count: float) -> str:
    return ngettext("{n} event", "{n} events", count)


def babel_locale() -> str:
    return "en_GB" if current().code == "en" else current().code


@dataclass(frozen=True)
class ForecastView:
    view: View
    plan: Forecast

    @property
    def counts(self) -> Rows:
        return self.view.rows("forecast")

    @property
    def events(self) -> float:
        return self.counts.number("events")

    @property
    def targets(self) -> list[float]:
        return self.view.results.times("forecast", term=self.plan.model)

    @property
    def targets_ahead(self) -> list[float]:
        return [target for target in self.targets if target > self.events]

    @property
    def model_name(self) -> str:
        return _(MODELS[self.plan.model])

    def fit(self, model: str | None = None) -> Rows:
        """By default, of the chosen model."""
        return self.view.rows("forecast", term=model or self.plan.model)

    def at(self, target: float, model: str | None = None) -> Rows:
        return self.view.rows("forecast", term=model or self.plan.model, at=target)

    @property
    def fitted_models(self) -> list[str]:
        return [model for model in MODELS if self.fit(model)["aic"].number is not None]

    @property
    def fitted(self) -> bool:
        """Whether the chosen model is."""
        return self.plan.model in self.fitted_models

    def date(self, days: float) -> datetime.date:
        """To the nearest day."""
        return self.plan.as_of + datetime.timedelta(days=math.floor(days + 1 / 2))

    def long_date(self, days: float) -> str:
        return long_date(self.date(days))

    def short_date(self, days: float) -> str:
        return format_date(self.date(days), "medium", locale=babel_locale()).replace(" ", "\u00a0")
