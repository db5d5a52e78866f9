"""The keys of an analysis that choose and tune its methods."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from survlib.study import tests
from survlib.study.fields import Increasing, KeyProblem, Listed, Positive, Settings, Text, Time
from survlib.study.monitoring import Monitoring
from survlib.study.source import DAYS_IN, Source, Unit

Times = Annotated[tuple[Time, ...], Listed, Increasing, Field(max_length=200)]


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


class Analysis(Source, MethodSettings):
    """One endpoint."""

    label: Text | None = Field(None, description="The heading of the analysis.")
    credit: Text | None = Field(None, description="Where the data come from, printed with them.")
    show_in: Unit | None = Field(None, description="The unit of landmarks, rmst, bins, centre and all output.")
    landmarks: Times | None = Field(None, description="The times at which survival is reported.")
    rmst: Positive | None = Field(None, description="The horizon of the restricted mean.")
    bins: Annotated[Times, Field(min_length=2)] | None = Field(None, description="The edges of the grouped hazards.")
    centre: Time | None = Field(None, description="The centre that the signed-rank test is run against.")
    primary: str | None = Field(None, description="The one test that the summary reports.")
    monitoring: Monitoring | None = Field(None, description="The plan of interim looks.")

    @property
    def shown_unit(self) -> Unit | None:
        return self.show_in or self.data_unit

    @property
    def time_divisor(self) -> float:
        """What a time in the data is divided by to be shown."""
        return DAYS_IN[self.show_in] / DAYS_IN[self.data_unit] if self.show_in and self.data_unit else 1.0

    @property
    def primary_test(self) -> str:
        if self.interval_censored:
            return tests.expand(self.primary or "huang_lee_yu", tests.INTERVAL_CENSORED)[-1]
        default = "logrank_stratified" if self.strata else "logrank"
        named = tests.expand(self.primary or default, (*tests.RIGHT_CENSORED, *tests.STRATIFIED, "rmst_difference"))
        if len(named) > 1:
            raise ValueError(f"needs its weights: {' or '.join(named)}")
        return named[0]

    @model_validator(mode="after")
    def _methods_apply(self) -> Self:
        problems = {}
        if self.show_in and not self.data_unit:
            problems["show_in"] = "needs `unit`, the unit of the times in the data"
        for key in ("primary", "monitoring"):
            if getattr(self, key) and not self.group:
                problems[key] = "needs `group`: with one arm there is nothing to compare"
        if self.interval_censored:
            for key in ("rmst", "bins", "centre", "subgroups"):
                if getattr(self, key) not in (None, ()):
                    problems[key] = "does not apply to interval-censored data; remove it"
        if self.entry and self.centre is not None:
            problems["centre"] = "the signed-rank test does not apply under delayed entry; remove it"
        try:
            primary = self.primary_test
        except ValueError as error:
            problems["primary"] = str(error)
        else:
            if primary in tests.STRATIFIED and not self.strata:
                problems["primary"] = f"{primary} needs `strata`"
            if primary == "gehan" and self.entry:
                problems["primary"] = "gehan does not apply under delayed entry; use gehan_breslow"
            if self.monitoring and "logrank" not in primary:
                problems["monitoring"] = f"counts information in events, which suits a log-rank test, not {primary}"
        if problems:
            raise KeyProblem(problems)
        return self
