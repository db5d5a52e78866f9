"""A forecast as the report sees it: its rows, and their days as dates."""

import datetime
import math
from dataclasses import dataclass

from babel.dates import format_date

from survlib.endpoints.time_to_event.forecast.keys import Forecast
from survlib.results.rows import Rows
from survlib.tables.monitoring.status import look_label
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
        """Those not yet reached, but for looks that have been made or, after a rejection, never will be."""
        next_place = self.view.rows("next_look").get("place").number or math.inf
        past = [events for events, look in self.plan.looks.items() if look.place < next_place]
        return [target for target in self.targets if target > self.events and target not in past]

    @property
    def model_name(self) -> str:
        return _(MODELS[self.plan.model])

    def target_name(self, target: float) -> str:
        """With the look that is planned at it, if there is one."""
        look = self.plan.looks.get(int(target))
        return f"{events_text(target)} ({look_label(look)})" if look else events_text(target)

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
