"""The keys of a plan of interim looks."""

import math
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, TypeAdapter, field_validator, model_validator

from survlib.keys.fields import Increasing, KeyProblem, Label, Listed, Positive, Probability, Settings

NamedSpending = Literal["obrien_fleming", "pocock"]
MOST_LOOKS = 30


def _exactly_one(model: Settings, *keys: str) -> None:
    if sum(getattr(model, key) is not None for key in keys) != 1:
        raise ValueError(f"give exactly one of {', '.join(f'`{key}`' for key in keys)}")


_InOrder = Annotated[tuple[Probability, ...], Listed, Field(min_length=1, max_length=MOST_LOOKS + 1)]
_ByLook = Annotated[dict[Label, Probability], Field(min_length=1)]


class SpendingRule(Settings):
    """A spending function with its parameter, or the looks' own levels."""

    hwang_shih_decani: Annotated[float, Field(ge=-40, le=20)] | None = Field(
        None, description="Gamma: -4 is close to O'Brien-Fleming, and 1 to Pocock."
    )
    power: Annotated[float, Field(gt=0, le=40)] | None = Field(None, description="The power of the information.")
    nominal: _InOrder | _ByLook | None = Field(
        None,
        description="The nominal level of each interim look, following `sides`: under `looks` by name, and otherwise "
        "in order. A final look without a level spends the rest.",
    )

    @field_validator("nominal", mode="before")
    @classmethod
    def _one_form(cls, given: Any) -> Any:
        """Settle the form first, so that a mistake gets one message and not one for each form."""
        return given and TypeAdapter(_ByLook if isinstance(given, dict) else _InOrder).validate_python(given)

    @model_validator(mode="after")
    def _one_key(self) -> Self:
        _exactly_one(self, *type(self).model_fields)
        return self


def _settled(given: Any) -> Any:
    """A spending function. Its form is settled first, so that a mistake gets one message and not one for each form."""
    if isinstance(given, dict):
        return SpendingRule.model_validate(given)
    if isinstance(given, SpendingRule) or given in get_args(NamedSpending):
        return given
    raise ValueError(
        f"{given!r:.80} will not do; give obrien_fleming, pocock, {{hwang_shih_decani: -4}}, {{power: 2}} "
        "or {nominal: [0.001, 0.001]}, with the plan's own numbers"
    )


SpendingKeys = Annotated[NamedSpending | SpendingRule, BeforeValidator(_settled)]


class Futility(Settings):
    """A non-binding rule for stopping a trial that is unlikely to succeed."""

    hazard_ratio: Positive | None = Field(None, description="Futile when the hazard ratio is worse than this.")
    conditional_power: Probability | None = Field(None, description="Futile when the conditional power is below this.")
    under: Literal["trend", "design"] | None = Field(
        None, description="The hazard ratio that the conditional power assumes; by default, the present trend's."
    )
    beta_spending: SpendingKeys | None = Field(None, description="Futile below the bound that this spending gives.")
    power: Annotated[float, Field(ge=0.5, lt=1)] | None = Field(
        None, description="The power that `beta_spending` keeps."
    )

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        _exactly_one(self, "hazard_ratio", "conditional_power", "beta_spending")
        if self.under and self.conditional_power is None:
            raise KeyProblem({"under": "goes with `conditional_power`; remove it"})
        if (self.power is None) != (self.beta_spending is None):
            raise KeyProblem({"power": "goes with `beta_spending`; give both or neither"})
        if isinstance(self.beta_spending, SpendingRule) and self.beta_spending.nominal:
            raise KeyProblem({"beta_spending": "takes a spending function, and no `nominal` levels"})
        return self


class Monitoring(Settings):
    """The plan of a group sequential trial."""

    planned_events: Annotated[int, Field(gt=0)] | None = Field(
        None, description="Without `looks`: the number of events at the final analysis."
    )
    earlier_events: Annotated[
        tuple[Annotated[int, Field(gt=0)], ...], Listed, Increasing, Field(max_length=MOST_LOOKS)
    ] = Field((), description="The number of events in the test at each earlier look.")
    earlier_z: Annotated[tuple[float, ...], Listed] = Field(
        (), description="The statistic at each earlier look, positive for benefit."
    )
    spending: SpendingKeys = Field("obrien_fleming", description="The spending function.")
    spending_time: Literal["observed", "minimum"] = Field(
        "observed",
        description="Under `looks`: the observed share of the planned events, or the lesser of it and the planned.",
    )
    alpha: Annotated[float, Field(ge=1e-4, le=0.5)] | None = Field(
        None, description="The overall two-sided level; by default 1 - confidence."
    )
    final: bool = Field(False, description="This is the last look: spend all that is left.")
    design_hazard_ratio: Positive | None = Field(
        None, description="The hazard ratio that the trial was designed for, for the conditional power."
    )
    futility: Futility | None = Field(None, description="A non-binding futility rule.")

    @property
    def nominal_levels(self) -> tuple[float, ...] | dict[str, float]:
        """The looks' levels as typed, or nothing under a spending function."""
        return () if isinstance(self.spending, str) else self.spending.nominal or ()

    def counts_only(self) -> Self:
        return type(self)(**self.model_dump(include={"planned_events", "earlier_events", "final"}))

    def is_last(self, events: float) -> bool:
        """Without `looks`: whether a look at this many events ends the plan."""
        return self.final or events >= (self.planned_events or math.inf)

    @property
    def keys_of_the_boundary(self) -> list[str]:
        """Those given that have no effect on an analysis without one."""
        given = {
            "spending": "spending" in self.model_fields_set,
            "alpha": self.alpha,
            "design_hazard_ratio": self.design_hazard_ratio,
            "futility": self.futility and self.futility.conditional_power,
        }
        return [key for key, value in given.items() if value]

    @model_validator(mode="after")
    def _looks_fit_the_plan(self) -> Self:
        looks = len(self.earlier_events)
        if self.futility and self.futility.under == "design" and not self.design_hazard_ratio:
            raise KeyProblem({"design_hazard_ratio": "is missing, and `futility.under` needs it; add it"})
        if looks and self.planned_events and self.earlier_events[-1] >= self.planned_events:
            raise KeyProblem({"earlier_events": "must all be fewer than `planned_events`"})
        if self.earlier_z and len(self.earlier_z) != looks:
            raise KeyProblem({"earlier_z": "needs one value for each of `earlier_events`"})
        if 0 < len(self.nominal_levels) < looks:
            raise KeyProblem(
                {"spending": f"`nominal` stops short of the {looks} earlier looks; give a level for each interim look"}
            )
        return self
