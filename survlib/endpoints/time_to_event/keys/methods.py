"""The keys that choose and tune the methods for a time to an event."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field

from survlib.endpoints.time_to_event.forecast.keys import OUTPUTS as FORECAST_OUTPUTS
from survlib.endpoints.time_to_event.keys import tests
from survlib.endpoints.time_to_event.keys.sensitivity import SensitivityMethods
from survlib.keys.analysis import Analysis
from survlib.keys.fields import Distinct, Increasing, Keys, Listed, Positive, Problems, Time
from survlib.keys.figures import CURVES
from survlib.keys.inheritance import overlaid
from survlib.keys.settings import MethodSettings, StudySettings
from survlib.keys.timed import Times

_OF_FULL_OUTPUTS = ("periods", "show_efficacy", "subgroup_model")  # which a sensitivity analysis does not have
_OF_THE_EFFECT = (*_OF_FULL_OUTPUTS, "superiority_margin")


def _as_intervals(keys: Keys) -> bool:
    visits = keys.get("visits")
    return "left" in keys or (isinstance(visits, dict) and visits.get("as") == "interval")


def _following_the_strata(test: str, strata: Any) -> str:
    plain = tests.unstratified(test.replace(" ", ""))
    return tests.stratified(plain) if strata and plain in (*tests.WEIGHTED, "gray") else plain


class TimeToEvent(SensitivityMethods, MethodSettings):
    """The time to an event."""

    rmst: Positive | None = Field(None, description="The horizon of the restricted mean.")
    bins: Annotated[Times, Field(min_length=2)] | None = Field(None, description="The edges of the grouped hazards.")
    centre: Time | None = Field(None, description="The centre that the signed-rank test is run against.")
    periods: Annotated[tuple[Positive, ...], Listed, Increasing, Field(max_length=20)] = Field(
        (), description="The times that divide follow-up into periods, each with its own hazard ratio."
    )
    supportive: Annotated[tuple[str, ...], Listed, Distinct] = Field((), description="Further tests to print.")
    superiority_margin: Positive | None = Field(
        None, description="The hazard ratio that the primary test must exclude, on the side of benefit."
    )
    show_efficacy: bool | None = Field(None, description="Also print the efficacy, 100 (1 - hazard ratio).")
    subgroup_model: Literal["unstratified", "primary"] | None = Field(
        None, description="Whether subgroups use the arm alone, or the primary model's strata and covariates."
    )

    COMPARING = (*SensitivityMethods.COMPARING, "supportive", *_OF_THE_EFFECT)
    ABOUT_THE_ARMS = (*SensitivityMethods.ABOUT_THE_ARMS, "supportive", *_OF_THE_EFFECT)
    METHOD_KEYS = (
        *SensitivityMethods.METHOD_KEYS,
        *MethodSettings.model_fields,
        "bins",
        "centre",
        "rmst",
        *_OF_THE_EFFECT,
    )
    PARENT_ONLY = (
        *SensitivityMethods.PARENT_ONLY,
        "bins",
        "centre",
        *_OF_FULL_OUTPUTS,
        "draws",
        "prior",
        "reasons",
        "forecast",
        "supportive",
    )
    NOT_WHEN_NAMED = ("forecast",)
    FIGURES = (
        *SensitivityMethods.FIGURES,
        "kaplan_meier",
        "periods_figure",
        "visit_timing",
        "forecast_plot",
        "accrual",
    )
    OUTPUT_OF_DRAWING: ClassVar[dict[str, str]] = SensitivityMethods.OUTPUT_OF_DRAWING | {
        "turnbull": "kaplan_meier",
        "cumulative_incidence": "kaplan_meier",
        "periods": "periods_figure",
    }

    def test_named(self, name: str) -> str:
        method = tests.unstratified(name).partition(":")[0]
        if method == "gray" and not self.competing:
            raise ValueError("Gray's test needs `competing`, the status values that are competing events")
        if self.competing and method in tests.WITHOUT_COMPETING:
            raise ValueError(f"{name} does not apply beside `competing`; choose from {', '.join(tests.COMPETING)}")
        if self.interval_censored:
            return tests.expand(name, tests.INTERVAL_CENSORED)[-1]
        known = tests.COMPETING if self.competing else (*tests.RIGHT_CENSORED, *tests.STRATIFIED, "rmst_difference")
        test, *others = tests.expand(name, (*known, *tests.IN_COX_MODEL))
        if others:
            raise ValueError(f"needs its weights: {' or '.join([test, *others])}")
        if "_stratified" in test and not self.strata:
            raise ValueError(f"{test} needs `strata`")
        if test == "gehan" and self.entry:
            raise ValueError("gehan does not apply under delayed entry; use gehan_breslow")
        return test

    @property
    def tested_margin(self) -> float | None:
        return self.margin or self.superiority_margin

    @property
    def tests_in_cox_model(self) -> bool:
        """Then the model that goes with the primary test has the covariates too."""
        return self.primary in tests.IN_COX_MODEL

    @property
    def primary_test(self) -> str:
        chosen = self.chosen_test and self.test_named(self.chosen_test)
        if self.tested_margin is not None:
            return tests.NON_INFERIORITY if self.margin else tests.SUPERIORITY_MARGIN
        if chosen:
            return chosen
        if self.interval_censored:
            return self.test_named("huang_lee_yu")
        default = "gray" if self.competing else "logrank"
        return tests.stratified(default) if self.strata else default

    @property
    def stratified(self) -> bool:
        """Whether the primary test is, and so the effect that stands beside it."""
        test = self.primary_test
        if not self.strata or test in (*tests.AGAINST_A_MARGIN, *tests.IN_COX_MODEL):
            return bool(self.strata)
        return test not in tests.PAIRWISE_ONLY if self.interval_censored else "_stratified" in test

    @property
    def supportive_tests(self) -> list[str]:
        return list(dict.fromkeys(map(self.test_named, self.supportive)))

    @property
    def why_one_look(self) -> str | None:
        test = self.primary_test
        if "logrank" in test or test in tests.COUNTED_IN_EVENTS:
            return None
        return f"counts information in events, which suits a log-rank test, not {test}"

    @property
    def has_hazard_ratio(self) -> bool:
        return True

    @property
    def has_direction(self) -> bool:
        return self.primary_test not in tests.WITHOUT_DIRECTION

    @property
    def minutes(self) -> int:
        return self.bootstrap // 200 + self.draws // 20_000

    def deciding_keys(self) -> Keys:
        test, keys = self.primary_test, super().deciding_keys()
        by_a_model = test.startswith("cox") or test.endswith(("margin", tests.NON_INFERIORITY))
        unused = {"transform", "bootstrap", "imputations"} | (set() if by_a_model else {"ties"})
        unused |= set() if test == "rmst_difference" else {"rmst"}
        covariates = {"covariates": [each.column for each in self.covariates]} if test.startswith("cox") else {}
        return {key: value for key, value in keys.items() if key not in unused} | covariates

    def output_needs(self) -> dict[str, tuple[object, str]]:
        intervals, compared = self.interval_censored, bool(self.group)
        return super().output_needs() | {
            "time_to_event": (True, ""),
            "kaplan_meier": (True, ""),
            "interval_estimates": (intervals, "interval-censored data"),
            "interval_tests": (intervals and compared, "interval-censored data and `group`"),
            "supportive": (self.supportive, "`supportive`"),
            "cox": (self.covariates or compared, "`covariates` or `group`"),
            "periods": (self.periods, "`periods`"),
            "periods_figure": (self.periods, "`periods`"),
            "event_rate": (self.data_unit and not intervals, "right-censored data and `unit`"),
            "censoring_rules": (self.visits, "`visits`"),
            "visit_timing": (self.visits, "`visits`"),
            **dict.fromkeys(FORECAST_OUTPUTS, (self.forecast, "`forecast`")),
        }

    def problems_in(self, study: StudySettings, name: str, named: Mapping[str, Analysis]) -> Problems:
        yield from super().problems_in(study, name, named)
        yield from self.forecast.problems_in(study, name, self) if self.forecast else ()

    def in_study(self, study: StudySettings, name: str) -> Self:
        forecast = self.forecast and self.forecast.in_study(study, name, self)
        return super().in_study(study, name).model_copy(update={"forecast": forecast})

    def derived_settings(self) -> Keys:
        return super().derived_settings() | (self.forecast.derived_settings() if self.forecast else {})

    def figure_options(self, output: str) -> tuple[str, ...]:
        return CURVES if output == "kaplan_meier" else super().figure_options(output)

    def problems(self) -> Problems:
        yield from super().problems()
        yield from self._method_problems()
        if curves := self.outputs.get("kaplan_meier"):
            yield from curves.beyond_the_data("kaplan_meier", self.interval_censored, bool(self.competing))
        yield from self._margin_problems()
        yield from self._effect_problems()
        try:
            if not self.descriptive and (primary := self.primary_test) in self.supportive_tests:
                yield "supportive", f"lists {primary}, which is the primary test; remove it"
            for test in (test for test in self.supportive_tests if test in tests.IN_COX_MODEL):
                yield "supportive", f"{test} can only be `primary`; make it that of a sensitivity analysis"
        except ValueError as error:
            yield "supportive" if self.supportive else "primary", str(error)

    def _method_problems(self) -> Problems:
        if self.show_in and not self.data_unit and not self.names:
            yield "show_in", "needs `unit`, the unit of the times in the data"
        for key in self.given("rmst", "bins", "centre", "periods") if self.interval_censored else ():
            yield key, "does not apply to interval-censored data; remove it"
        for key in self.given("rmst", "bins", "centre") if self.competing else ():
            yield key, "does not apply beside `competing`, where it would overstate the risk; remove it"
        if self.entry and self.centre is not None:
            yield "centre", "the signed-rank test does not apply under delayed entry; remove it"

    def _margin_problems(self) -> Problems:
        margin, key = self.tested_margin, "margin" if self.margin else "superiority_margin"
        if margin is None:
            return
        if self.margin and self.superiority_margin:
            yield "superiority_margin", "cannot stand beside `margin`, since there is one primary test; remove one"
        if self.descriptive:
            yield key, "needs a primary test, and this analysis has none; remove it, or `primary: none`"
        if self.chosen_test not in (None, "cox_wald"):
            yield "primary", f"cannot stand beside `{key}`, which is tested by Wald's test; remove it, or use cox_wald"
        above_one = (self.benefit == "fewer_events") == (key == "margin")
        if margin <= 1 if above_one else margin >= 1:
            wanted = f"{margin:g} must be {'above' if above_one else 'below'} 1"
            if self.benefit == "fewer_events":
                yield key, f"{wanted}, or for a good event such as recovery add `benefit: more_events`"
            else:
                yield key, f"{wanted}, since `benefit` is more_events"

    def _effect_problems(self) -> Problems:
        if self.subgroup_model and not self.subgroups:
            yield "subgroup_model", "needs `subgroups`; add that, or remove this key"
        if self.show_efficacy and self.benefit == "more_events":
            yield "show_efficacy", "is the share of events prevented, and `benefit` is more_events; remove it"
        if self.show_efficacy and self.primary == "rmst_difference":
            yield "show_efficacy", "needs a hazard ratio, and the effect is a difference in restricted means; remove it"

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        applies = key != "subgroup_model" or bool(own.get("subgroups") and own.get("group"))
        return applies and super().takes_default(key, own)

    @classmethod
    def sensitivity_keys(cls, parent: Keys, own: Keys) -> Keys:
        """The parent's keys that cannot apply to the kind of data that it turns to are left behind."""
        inherited = cls.inherited_keys(parent)
        before, after = _as_intervals(inherited), _as_intervals(overlaid(inherited, own))
        dropped: list[str] = ["primary"] if before != after else []
        if overlaid(inherited, own).get("primary") in tests.IN_COX_MODEL and "covariates" in parent:
            inherited["covariates"] = parent["covariates"]
        if after and not before:
            dropped += ["rmst", "time", "event", "censor"]
            if isinstance(inherited.get("visits"), dict):
                inherited["visits"] = overlaid(inherited["visits"], {"longest_gap": None, "schedule": None})
        if bool(inherited.get("competing")) != bool(overlaid(inherited, own).get("competing")):
            dropped += ["primary", "rmst"]
        keys = overlaid({key: value for key, value in inherited.items() if key not in dropped}, own)
        if parent.get("primary") == "none" and "primary" not in own:
            return keys | {"primary": "none"}
        if "strata" in own and "primary" not in own and isinstance(keys.get("primary"), str):
            keys["primary"] = _following_the_strata(keys["primary"], own["strata"])
        return keys
