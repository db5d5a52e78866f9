"""The keys of a forecast."""

import datetime
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, PrivateAttr, model_validator

from survlib.keys.fields import (
    Distinct,
    Increasing,
    KeyProblem,
    Keys,
    Label,
    Labels,
    Listed,
    Positive,
    Problems,
    Settings,
    folded,
)
from survlib.keys.looks import PlannedLook
from survlib.keys.settings import StudySettings

if TYPE_CHECKING:
    from survlib.endpoints.time_to_event.keys.reading import Source

OUTPUTS = ("forecast", "forecast_plot", "accrual")
Count = Annotated[int, Field(ge=1, le=1_000_000)]


class Ongoing(Settings):
    """Which of the censored subjects are still followed."""

    column: Label = Field(description="The column that says so.")
    values: Annotated[Labels, Distinct] = Field(description="Its values for a subject who is still followed.")


class Forecast(Settings):
    """When the events will reach each target."""

    ongoing: Ongoing = Field(description="The censored subjects who are still followed; any other counts as lost.")
    events: Annotated[tuple[Count, ...], Listed, Increasing] = Field(
        (), max_length=12, description="The targets; by default, the planned events that are not yet reached."
    )
    subjects: Count | None = Field(None, description="The subjects planned; by default, recruitment is over.")
    per_month: Positive | None = Field(None, description="The pace of recruitment; by default, of the last 90 days.")
    model: Literal["weibull", "exponential", "lognormal", "loglogistic"] = Field(
        "weibull", description="The model of the expected date and its prediction interval."
    )
    start: Label | None = Field(None, description="Where `time` is a number, the column of the dates of entry.")

    _as_of: datetime.date | None = PrivateAttr(None)
    _looks: dict[int, PlannedLook] = PrivateAttr({})

    @property
    def as_of(self) -> datetime.date:
        """The date from which it runs, in an analysis that its study has resolved."""
        assert self._as_of is not None
        return self._as_of

    @property
    def looks(self) -> dict[int, PlannedLook]:
        """Its analysis's looks, by their planned events."""
        return self._looks

    def in_study(self, study: StudySettings, name: str, source: "Source") -> Self:
        """It runs from the earlier of the two dates, since the data say nothing of the days after either."""
        copy = self.model_copy()
        copy._as_of = min(filter(None, (study.data_as_of, source.cutoff)))
        copy._looks = {look.planned: look for look in study.looks_of(name) if look.planned}
        return copy

    def derived_settings(self) -> Keys:
        return {"forecast": [str(self._as_of), list(self._looks)]}

    def columns(self) -> dict[str, list[str | None]]:
        """By the key that names each."""
        return {"forecast.ongoing": [self.ongoing.column], "forecast.start": [self.start]}

    @staticmethod
    def applies_to(written: Keys) -> bool:
        """Whether an analysis with these keys takes a forecast from the study's `defaults`."""
        visits = written.get("visits")
        from_visits_as_intervals = isinstance(visits, dict) and visits.get("as") == "interval"
        return not (written.get("left") or written.get("entry") or from_visits_as_intervals)

    def conflicts(self, source: "Source") -> dict[str, str]:
        """With the keys that say how the times are read."""
        if source.interval_censored:
            return {"forecast": "needs right-censored times, and these are intervals; remove it"}
        if source.entry:
            return {"forecast": "has no method under delayed entry; remove it, or `entry`"}
        if source.group and folded(source.group) == folded(self.ongoing.column):
            return {"forecast": "uses no arm, and `ongoing` names the column of arms; name a column of statuses"}
        if source.from_dates:
            return {"forecast": "takes the dates of entry from the times; remove `start`"} if self.start else {}
        if not self.start:
            return {"forecast": "needs the dates of entry, since `time` is a number; name their column in `start`"}
        return {} if source.unit else {"forecast": "needs `unit`, the unit of the times in the data"}

    def problems_in(self, study: StudySettings, name: str, source: "Source") -> Problems:
        if not (study.data_as_of or source.cutoff):
            yield "forecast", "needs the date from which it runs; give `data_as_of` at the top, or `cutoff`"
        monitored = source.monitoring and source.monitoring.planned_events
        if not (self.events or study.looks_of(name) or monitored):
            yield "forecast", "has no target, since no events are planned; list the numbers of events under `events`"

    @model_validator(mode="after")
    def _a_pace_needs_an_end(self) -> Self:
        if self.per_month and not self.subjects:
            raise KeyProblem({"per_month": "needs `subjects`, the number at which recruitment is to end"})
        return self
