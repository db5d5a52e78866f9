"""The keys of the sensitivity analyses for treatment switching and for informative censoring."""

from collections.abc import Iterable
from typing import Annotated, ClassVar

from pydantic import Field

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.keys.fields import Distinct, Increasing, Keys, Label, Labels, Listed, Problems, Settings

METHODS = ("switching", "tipping_point")
_KEYS = (*METHODS, "longest_follow_up")


class Switching(Settings):
    """Adjust for subjects of the reference arm who took up the compared treatment."""

    column: Label = Field(description="The date or the time of the switch; empty for a subject who never switched.")
    recensor: bool = Field(description="Whether the reference arm's untreated times are censored again.")


class TippingPoint(Settings):
    """Impute the outcomes of those who left, under a worse hazard in the compared arm."""

    reasons: Annotated[Labels, Distinct] = Field(description="The reasons for censoring whose subjects are imputed.")
    factors: Annotated[tuple[Annotated[float, Field(ge=0.001, le=1000)], ...], Listed, Increasing] = Field(
        (1, 2, 4, 8, 16), min_length=1, max_length=30, description="The factors by which their hazard is made worse."
    )


class SensitivityMethods(Source):
    """With the keys that ask how far a result could be wrong."""

    switching: Switching | None = Field(None, description="Adjust the hazard ratio for treatment switching.")
    tipping_point: TippingPoint | None = Field(None, description="How much worse those who left would have to fare.")
    longest_follow_up: Label | None = Field(
        None, description="The column of the longest times for which the subjects could have been followed."
    )

    COMPARING = (*Source.COMPARING, *METHODS)
    ABOUT_THE_ARMS = (*Source.ABOUT_THE_ARMS, *_KEYS)
    PARENT_ONLY = (*Source.PARENT_ONLY, *_KEYS)
    FIGURES = (*Source.FIGURES, "switching_plot", "tipping_plot")
    OUTPUT_OF_DRAWING: ClassVar[dict[str, str]] = Source.OUTPUT_OF_DRAWING | {
        "switching": "switching_plot",
        "tipping_point": "tipping_plot",
    }

    @property
    def follows_the_decision(self) -> bool:
        return bool(self.given(*METHODS))

    @property
    def needs_longest_follow_up(self) -> bool:
        return bool(self.tipping_point or (self.switching and self.switching.recensor))

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        if key == "longest_follow_up":
            return any(own.get(method) for method in METHODS)
        ruled_out = key in METHODS and any(own.get(other) for other in ("left", "entry", "competing"))
        return not ruled_out and super().takes_default(key, own)

    def _columns(self) -> dict[str, Iterable[str | None]]:
        switch = self.switching.column if self.switching else None
        return super()._columns() | {"switching": [switch], "longest_follow_up": [self.longest_follow_up]}

    def figure_options(self, output: str) -> tuple[str, ...]:
        return (*super().figure_options(output), *(("x", "y") if output == "switching_plot" else ()))

    def output_needs(self) -> dict[str, tuple[object, str]]:
        has_a_line = self.sensitivity or self.switching
        return super().output_needs() | {
            "sensitivity": (has_a_line, "`sensitivity`"),
            "sensitivity_forest": (has_a_line and self.group, "`sensitivity` and `group`"),
            **dict.fromkeys(("switching", "switching_plot"), (self.switching, "`switching`")),
            **dict.fromkeys(("tipping_point", "tipping_plot"), (self.tipping_point, "`tipping_point`")),
        }

    def problems(self) -> Problems:
        yield from super().problems()
        for key in self.given(*METHODS):
            if self.interval_censored:
                yield key, "has no method for interval-censored data; remove it"
            for other in self.given("entry", "competing"):
                yield key, f"has no method beside `{other}`; remove one of them"
        if self.needs_longest_follow_up and not (self.cutoff or self.longest_follow_up):
            yield (
                "tipping_point" if self.tipping_point else "switching",
                "needs the longest time for which each subject could have been followed; name its column in "
                "`longest_follow_up`, or where the times are dates give `cutoff`",
            )
        if self.longest_follow_up and not self.given(*METHODS):
            yield "longest_follow_up", "is used only by `switching` and `tipping_point`; add one, or remove it"
        if self.needs_longest_follow_up and self.censor_at and not self.longest_follow_up:
            yield (
                "censor_at",
                "ends some subjects' follow-up before `cutoff`, which then does not tell how long each could have been "
                "followed; name a column of those times in `longest_follow_up`",
            )
        if self.tipping_point and not (self.reasons or self.visits):
            yield "tipping_point", "needs `reasons`, the column that says why each subject was censored"
        if self.tipping_point and self.descriptive:
            yield "tipping_point", "needs a primary test, and this analysis has none; remove it, or `primary: none`"
