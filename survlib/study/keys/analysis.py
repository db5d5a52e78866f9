"""The keys of an analysis that choose and tune its methods."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, WithJsonSchema, model_validator

from survlib.study import sensitivity
from survlib.study.blinding import Blindable
from survlib.study.consistency import analysis_problems
from survlib.study.keys import tests
from survlib.study.keys.fields import Distinct, Increasing, KeyProblem, Label, Listed, Positive, Settings, Text, Time
from survlib.study.keys.monitoring import Monitoring
from survlib.study.keys.presentation import AnalysisOutput, AnalysisSection, Numbered
from survlib.study.keys.source import DAYS_IN, Source, Unit

Times = Annotated[tuple[Time, ...], Listed, Increasing, Field(max_length=200)]
Benefit = Literal["fewer_events", "more_events"]
# A test is judged alone, or as a hypothesis of `testing`, or not at all.
Role = Literal["alone", "hypothesis", "nominal"]
# A variant is validated as a whole analysis, but is written as a few of its keys.
_VARIANTS_SCHEMA = WithJsonSchema({"type": "object", "additionalProperties": {"type": "object"}})


class MethodSettings(Settings):
    """Keys that the study may set for all its analyses, and an analysis for itself."""

    transform: Literal["log-log", "log", "linear"] | None = Field(
        None, description="The scale of the limits for survival; by default, that of `conventions`."
    )
    ties: Literal["breslow", "efron"] | None = Field(
        None, description="Ties in Cox models; by default, that of `conventions`."
    )
    endpoints: Literal["half_open", "closed"] = Field("half_open", description="Intervals are (L, R], or [L, R].")
    imputations: int = Field(1000, ge=2, le=1_000_000, description="Imputations of the generalized log-rank tests.")
    bootstrap: int = Field(1000, ge=0, le=100_000, description="Bootstrap samples of interval data; 0 for none.")
    draws: int = Field(40_000, ge=100, le=100_000_000, description="Posterior draws of the Bayesian method.")
    prior: tuple[Positive, Positive] = Field((0.01, 0.01), description="The Beta prior of each hazard.")

    @model_validator(mode="after")
    def _enough_bootstrap_samples(self) -> Self:
        if 0 < self.bootstrap < 10:
            raise KeyProblem({"bootstrap": f"{self.bootstrap} samples give no limits; use 0 for none, or 10 or more"})
        return self


class Level(Settings):
    """How the primary test rejects. These too may stand at the top."""

    sides: Annotated[int, Field(ge=1, le=2)] | None = Field(
        None, description="2 by default; with 1, the primary test rejects only for benefit."
    )
    alpha: Annotated[float, Field(ge=1e-6, le=0.5)] | None = Field(
        None, description="The level of the primary test; by default 1 - confidence, halved if one-sided."
    )


class Analysis(Source, MethodSettings, Level, Blindable):
    """One endpoint."""

    label: Text | None = Field(None, description="The heading of the analysis.")
    population: Text | None = Field(None, description="The name of the analysis set, printed with each output.")
    credit: Text | None = Field(None, description="Where the data come from, printed with them.")
    show_in: Unit | None = Field(None, description="The unit of landmarks, rmst, bins, centre and all output.")
    landmarks: Times | None = Field(None, description="The times at which survival is reported.")
    rmst: Positive | None = Field(None, description="The horizon of the restricted mean.")
    bins: Annotated[Times, Field(min_length=2)] | None = Field(None, description="The edges of the grouped hazards.")
    centre: Time | None = Field(None, description="The centre that the signed-rank test is run against.")
    periods: Annotated[tuple[Positive, ...], Listed, Increasing, Field(max_length=20)] = Field(
        (), description="The times that divide follow-up into periods, each with its own hazard ratio."
    )
    primary: str | None = Field(None, description="The one test that the summary reports.")
    benefit: Benefit = Field("fewer_events", description="Whether the event is bad, or good as recovery is.")
    margin: Positive | None = Field(None, description="The hazard ratio that non-inferiority must exclude.")
    monitoring: Monitoring | None = Field(None, description="The plan of interim looks.")
    supportive: Annotated[tuple[str, ...], Listed, Distinct] = Field((), description="Further tests to print.")
    sensitivity: Annotated[dict[Label, "Analysis"], _VARIANTS_SCHEMA] = Field(
        {}, max_length=50, description="Variants by name, each with the keys that it overrides."
    )
    outputs: dict[AnalysisOutput, Numbered] = Field({}, description="The plan's numbers, titles and footnotes.")
    sections: Annotated[tuple[AnalysisSection, ...], Listed, Distinct, Field(min_length=1)] | None = Field(
        None, description="The parts of this analysis to include; by default, the study's."
    )

    _role: Role = PrivateAttr("alone")
    _variant: bool = PrivateAttr(False)

    @property
    def role(self) -> Role:
        return self._role

    @property
    def is_variant(self) -> bool:
        return self._variant

    def cast(self, role: Role, *, variant: bool = False) -> Self:
        copy = self.model_copy()
        copy._role, copy._variant = role, variant
        return copy

    @property
    def one_sided(self) -> bool:
        """Whether the primary p-value and its level are."""
        return self.sides == 1 or self.margin is not None

    @property
    def level(self) -> float:
        """The overall level of the primary test, in an analysis that its study has resolved."""
        alpha = (self.monitoring and self.monitoring.alpha) or self.alpha
        assert alpha is not None
        return alpha / 2 if self.margin is not None and self.sides != 1 else alpha

    @property
    def shown_unit(self) -> Unit | None:
        return self.show_in or self.data_unit

    @property
    def time_divisor(self) -> float:
        """What a time in the data is divided by to be shown."""
        return DAYS_IN[self.show_in] / DAYS_IN[self.data_unit] if self.show_in and self.data_unit else 1.0

    def test_named(self, name: str) -> str:
        method = tests.unstratified(name).partition(":")[0]
        if method == "gray" and not self.competing:
            raise ValueError("Gray's test needs `competing`, the status values that are competing events")
        if self.competing and method in tests.WITHOUT_COMPETING:
            raise ValueError(f"{name} does not apply beside `competing`; choose from {', '.join(tests.COMPETING)}")
        if self.interval_censored:
            return tests.expand(name, tests.INTERVAL_CENSORED)[-1]
        known = tests.COMPETING if self.competing else (*tests.RIGHT_CENSORED, *tests.STRATIFIED, "rmst_difference")
        test, *others = tests.expand(name, known)
        if others:
            raise ValueError(f"needs its weights: {' or '.join([test, *others])}")
        if "_stratified" in test and not self.strata:
            raise ValueError(f"{test} needs `strata`")
        if test == "gehan" and self.entry:
            raise ValueError("gehan does not apply under delayed entry; use gehan_breslow")
        return test

    @property
    def primary_test(self) -> str:
        if self.margin is not None:
            return tests.NON_INFERIORITY
        if self.interval_censored:
            return self.test_named(self.primary or "huang_lee_yu")
        default = "gray" if self.competing else "logrank"
        return self.test_named(self.primary or (tests.stratified(default) if self.strata else default))

    @property
    def stratified(self) -> bool:
        """Whether the primary test is, and so the effect that stands beside it."""
        test = self.primary_test
        if not self.strata or test == tests.NON_INFERIORITY:
            return bool(self.strata)
        return test not in tests.PAIRWISE_ONLY if self.interval_censored else "_stratified" in test

    @property
    def supportive_tests(self) -> list[str]:
        return list(dict.fromkeys(map(self.test_named, self.supportive)))

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        if problems := analysis_problems(self):
            raise KeyProblem(problems)
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _variants_inherit(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        """The parent is validated alone first, so that its problems are not told again for each variant."""
        if not isinstance(given, dict) or not isinstance(given.get("sensitivity"), dict):
            return validate(given)
        validate(given | {"sensitivity": {}, "outputs": {}})
        unchanged = cls.model_validate(sensitivity.variant_keys(given, {}))
        variants = {}
        for name, own in given["sensitivity"].items():
            own = own or {}
            for key in sensitivity.PARENT_ONLY if isinstance(own, dict) else ():
                if key in own:
                    problem = "does not apply to a sensitivity analysis; remove it, or write an analysis of its own"
                    raise KeyProblem({("sensitivity", name, key): problem})
            variants[name] = sensitivity.variant_keys(given, own) if isinstance(own, dict) else own
        analysis = validate(given | {"sensitivity": variants})
        for name, variant in analysis.sensitivity.items():
            if variant.model_dump(exclude={*sensitivity.WORDING}) == unchanged.model_dump(
                exclude={*sensitivity.WORDING}
            ):
                problem = "overrides no key of its analysis; give one that differs, such as `where` or `strata`"
                raise KeyProblem({("sensitivity", name): problem})
        return analysis
