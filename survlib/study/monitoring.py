"""The keys of a plan of interim looks."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from survlib.study.fields import Increasing, KeyProblem, Listed, Settings


class Monitoring(Settings):
    """The plan of a group sequential trial."""

    planned_events: int = Field(gt=0, description="The number of events at the final analysis.")
    earlier_events: Annotated[tuple[Annotated[int, Field(gt=0)], ...], Listed, Increasing, Field(max_length=30)] = (
        Field((), description="The number of events at each earlier look.")
    )
    earlier_z: Annotated[tuple[float, ...], Listed] = Field((), description="The statistic at each earlier look.")
    spending: Literal["obrien_fleming", "pocock"] = Field("obrien_fleming", description="The spending function.")
    alpha: Annotated[float, Field(ge=1e-4, le=0.5)] | None = Field(
        None, description="The overall two-sided level; by default 1 - confidence."
    )
    final: bool = Field(False, description="This is the last look: spend all that is left.")

    @model_validator(mode="after")
    def _looks_fit_the_plan(self) -> Self:
        if self.earlier_events and self.earlier_events[-1] >= self.planned_events:
            raise KeyProblem({"earlier_events": "must all be fewer than `planned_events`"})
        if self.earlier_z and len(self.earlier_z) != len(self.earlier_events):
            raise KeyProblem({"earlier_z": "needs one value for each of `earlier_events`"})
        return self
