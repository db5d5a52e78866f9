"""The keys of a duration of response."""

from collections.abc import Mapping
from typing import Literal

from pydantic import Field

from survlib.endpoints.response.keys import Response, has_onset
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.keys.analysis import Analysis
from survlib.keys.fields import Keys, Label, Problems
from survlib.keys.figures import CURVES
from survlib.keys.settings import StudySettings
from survlib.keys.timed import TimedAnalysis

_NOT_COMPARED = "a duration of response is not compared between arms, since responders are chosen after randomisation"


class DurationOfResponse(TimedAnalysis):
    """The time from a response to the event of the endpoint whose assessments show it."""

    duration_of: Label = Field(description="The analysis with `best_response` whose responders are followed.")
    transform: Literal["log-log", "log", "linear"] | None = Field(
        None, description="The scale of the limits for survival; by default, the study's."
    )

    METHOD_KEYS = (*TimedAnalysis.METHOD_KEYS, "transform")
    REFUSED = dict.fromkeys(
        ("strata", "covariates", "benefit", "margin", "monitoring", "sides", "alpha"), _NOT_COMPARED
    )
    FIGURES = (*TimedAnalysis.FIGURES, "kaplan_meier", "swimmer")

    @classmethod
    def names_in(cls, written: Keys) -> list[str]:
        return [written["duration_of"]] if isinstance(written.get("duration_of"), str) else []

    @property
    def response(self) -> Response:
        settings = self.named[self.duration_of]
        assert isinstance(settings, Response)
        return settings

    @property
    def progression(self) -> TimeToEvent:
        """The endpoint whose event ends a response."""
        (settings,) = self.response.named.values()
        assert isinstance(settings, TimeToEvent)
        return settings

    @property
    def data_unit(self) -> Literal["days"]:
        return "days"

    @property
    def primary_test(self) -> str:
        if self.chosen_test:
            raise ValueError(f"{_NOT_COMPARED}; remove it")
        return "none"

    @property
    def descriptive(self) -> bool:
        return True

    def output_needs(self) -> dict[str, tuple[object, str]]:
        common = super().output_needs()
        own = dict.fromkeys(("time_to_event", "kaplan_meier", "swimmer"), (True, ""))
        return own | {name: common[name] for name in ("sensitivity", "subgroups")}

    def figure_options(self, output: str) -> tuple[str, ...]:
        return CURVES if output == "kaplan_meier" else super().figure_options(output)

    def problems(self) -> Problems:
        yield from super().problems()
        if curves := self.outputs.get("kaplan_meier"):
            yield from curves.beyond_the_data("kaplan_meier", interval_censored=False, competing=False)
        if self.unit not in (None, "days"):
            yield "unit", f"the assessments are dated in days; to report in {self.unit}, use `show_in`"

    def problems_in(self, study: StudySettings, name: str, named: Mapping[str, Analysis]) -> Problems:
        other = named[self.duration_of]
        if not (isinstance(other, Response) and other.best_response):
            yield "duration_of", f"{self.duration_of!r} has no `best_response`, and so no dates; name one that has"
        elif not has_onset(other.best_response):
            problem = f"{self.duration_of!r} counts stable disease, which has no date of response"
            yield "duration_of", f"{problem}; name an analysis whose `responders` are CR and PR"

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        return key != "primary" and super().takes_default(key, own)
