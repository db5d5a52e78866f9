"""The keys of a simulation study."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from survlib.endpoints.time_to_event.keys import tests
from survlib.keys.fields import (
    Distinct,
    Increasing,
    KeyProblem,
    Label,
    Listed,
    Positive,
    Probability,
    Settings,
    Text,
    Time,
)

MOST_SUBJECTS = 1_000_000
MOST_VISITS = 1000
Scenario = tuple[int, float | None]  # a size and a censoring percentage


class Weibull(Settings):
    rate: Positive = Field(description="S(t) = exp(-(rate t)^shape).")
    shape: Positive = Field(description="Above 1, the hazard rises.")


class Piecewise(Settings):
    breaks: Annotated[tuple[Positive, ...], Listed, Increasing] = Field(description="The times at which rates change.")
    rates: tuple[Positive, ...] = Field(description="One rate more than there are breaks.")

    @model_validator(mode="after")
    def _one_rate_per_piece(self) -> Self:
        if len(self.rates) != len(self.breaks) + 1:
            raise KeyProblem({"rates": f"needs {len(self.breaks) + 1} values, one more than `breaks`"})
        return self


class Arm(Settings):
    """The distribution of one arm's times."""

    exponential: Positive | None = Field(None, description="A constant rate.")
    weibull: Weibull | None = Field(None, description="A Weibull distribution.")
    piecewise_exponential: Piecewise | None = Field(None, description="Rates that are constant between breaks.")

    @model_validator(mode="after")
    def _one_distribution(self) -> Self:
        if [self.exponential, self.weibull, self.piecewise_exponential].count(None) != 2:
            raise ValueError("give exactly one of `exponential`, `weibull` and `piecewise_exponential`")
        return self


class Visits(Settings):
    every: Positive = Field(description="The time between visits.")
    until: Positive = Field(description="The time of the last visit.")
    missed: float = Field(0, ge=0, lt=1, description="The probability that a visit is missed.")
    jitter: Time = Field(0, description="A visit falls uniformly within this distance of its date.")

    @model_validator(mode="after")
    def _a_usable_schedule(self) -> Self:
        if not 1 <= self.until / self.every <= MOST_VISITS:
            raise KeyProblem({"until": f"must allow between 1 and {MOST_VISITS} visits"})
        if self.jitter > self.every / 2:
            raise KeyProblem({"jitter": "must be at most half of `every`, so that visits keep their order"})
        return self


class Censoring(Settings):
    """Whichever of these comes first ends a subject's follow-up."""

    entry: Time = Field(0, description="Subjects enter uniformly over this period.")
    end: Positive | None = Field(None, description="The study ends at this time.")
    events: int | None = Field(None, gt=0, description="Type II censoring: the study ends at this many events.")
    dropout: Positive | None = Field(None, description="The exponential rate of drop-out.")
    percent: Annotated[tuple[Annotated[float, Field(ge=0, le=99)], ...], Listed, Distinct, Field(max_length=100)] = (
        Field((), description="Relabel this percentage of times as censored; each value is a scenario.")
    )
    visits: Visits | None = Field(None, description="Events are found at visits, which gives interval censoring.")

    @model_validator(mode="after")
    def _entry_precedes_the_end(self) -> Self:
        if self.end is not None and self.entry > self.end:
            raise KeyProblem({"entry": f"{self.entry:g} is after `end`; everyone must enter before the study ends"})
        if self.entry and self.end is None and self.events is None:
            raise KeyProblem({"entry": "has no effect without `end` or `events`; add one"})
        return self


def _expand_tests(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(test for name in names for test in tests.expand(name, tests.SIMULATED)))


class Simulation(Settings):
    """The rejection rates of some tests, over sample sizes and censoring."""

    label: Text | None = Field(None, description="The heading of the simulation.")
    arms: dict[Label, Arm] = Field(min_length=2, max_length=2, description="Two arms; the first is the reference.")
    sizes: Annotated[tuple[Annotated[int, Field(gt=0)], ...], Listed, Distinct] = Field(
        min_length=1, max_length=100, description="Subjects per arm, before `allocation`."
    )
    allocation: tuple[Positive, Positive] = Field((1, 1), description="Each arm holds its size times this.")
    censoring: Censoring = Field(default_factory=Censoring, description="How follow-up ends.")
    tests: Annotated[tuple[str, ...], Listed, AfterValidator(_expand_tests)] = Field(
        min_length=1, description="The tests to run on each replicate."
    )
    replicates: int = Field(1000, gt=0, le=100_000_000, description="Simulated trials per scenario.")
    alpha: Probability | None = Field(None, description="The two-sided level; by default 1 - confidence.")
    imputations: int = Field(200, ge=2, le=1_000_000, description="Imputations of the generalized log-rank tests.")
    bootstrap: int = Field(100, ge=10, le=100_000, description="Bootstrap samples of `integrated_difference`.")

    @property
    def percents(self) -> tuple[float | None, ...]:
        return self.censoring.percent or (None,)

    def arm_sizes(self, size: int) -> tuple[int, int]:
        first, second = (max(1, int(size * share + 0.5)) for share in self.allocation)
        return first, second

    @model_validator(mode="after")
    def _can_be_run(self) -> Self:
        if max(self.sizes) * sum(self.allocation) > MOST_SUBJECTS:
            raise KeyProblem({"sizes": f"{max(self.sizes)} gives more than {MOST_SUBJECTS:,} subjects; use fewer"})
        smallest = sum(self.arm_sizes(min(self.sizes)))
        if self.censoring.events and self.censoring.events > smallest:
            raise KeyProblem({"censoring": f"`events` is more than the {smallest} subjects of the smallest trial"})
        unsuited = [test for test in self.tests if test not in tests.INTERVAL_CENSORED]
        if self.censoring.visits and unsuited:
            choices = ", ".join(tests.INTERVAL_CENSORED)
            raise KeyProblem({"tests": f"{unsuited[0]} needs exact times, which `visits` hides; use {choices}"})
        return self


def simulated_term(test: str, percent: float | None) -> str:
    """The test's own term and the censoring percentage, joined by a semicolon where there are both."""
    return ";".join(part for part in (test.partition(":")[2], "" if percent is None else f"{percent:.12g}") if part)
