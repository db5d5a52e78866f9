"""The keys of a yes-or-no endpoint."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.errors import nearest
from survlib.keys.analysis import Analysis, Benefit, Information
from survlib.keys.cohort import Cohort, Expected, Status
from survlib.keys.fields import (
    Distinct,
    KeyProblem,
    Keys,
    Label,
    Listed,
    Positive,
    Probability,
    Problems,
    Settings,
    shorthand,
)
from survlib.keys.inheritance import overlaid
from survlib.keys.settings import StudySettings
from survlib.keys.timed import TimedAnalysis

Category = Literal["CR", "PR", "SD", "NON-CR/NON-PD", "PD", "NE"]
Spellings = Annotated[tuple[Label | Literal[""], ...], Listed, Field(min_length=1)]
DIFFERENCE_TESTS = ("risk_difference", "risk_difference_stratified")
EXACT_TESTS = ("fisher", "binomial")
TESTS = (*DIFFERENCE_TESTS, "cmh", *EXACT_TESTS)
NON_INFERIORITY = "non_inferiority"


class ResponseColumn(Status):
    """A column that says who responded."""

    if_missing: Literal["non_responder", "exclude"] | None = Field(
        None, description="What becomes of a subject without a value. Without this key, one stops the run."
    )


class Between(Settings):
    """The most assessments of each kind that may lie between a response and its confirmation."""

    not_evaluable: int = Field(1, ge=0, le=1000, alias="NE", description="Those that are not evaluable.")
    stable: int = Field(0, ge=0, le=1000, alias="SD", description="Those of stable disease, after a partial response.")


class BestResponse(Settings):
    """The best overall response by RECIST 1.1."""

    of: Label = Field(description="The analysis from `visits` whose assessments are used.")
    confirm_after: int = Field(
        ge=0, le=100_000, description="The fewest days from a response to its confirmation; 0 if it needs none."
    )
    stable_after: int = Field(ge=0, le=100_000, description="The fewest days from the origin to stable disease.")
    between: Between = Field(default_factory=Between, description="What may lie before the confirmation.")
    responders: Annotated[tuple[Literal["CR", "PR", "SD", "NON-CR/NON-PD"], ...], Listed, Distinct] = Field(
        ("CR", "PR"), min_length=1, description="The categories that count as responding."
    )
    codes: dict[Category, Spellings] = Field({}, description='Other spellings of the codes; "" is an empty cell.')

    @model_validator(mode="after")
    def _one_code_each(self) -> Self:
        seen: dict[str, str] = {}
        for code, spellings in self.codes.items():
            for spelling in spellings:
                if seen.setdefault(spelling, code) != code:
                    raise KeyProblem({("codes", code): f"lists {spelling!r}, and so does `{seen[spelling]}`; keep one"})
        return self

    @model_validator(mode="after")
    def _something_to_limit(self) -> Self:
        if not self.confirm_after and "between" in self.model_fields_set:
            raise KeyProblem({"between": "has no effect beside `confirm_after: 0`, which confirms nothing; remove it"})
        return self


class Response(TimedAnalysis):
    """A response, or any other yes-or-no outcome."""

    response: Annotated[ResponseColumn | None, shorthand("column", ResponseColumn)] = Field(
        None, description="The column in which 1 is a response."
    )
    best_response: BestResponse | None = Field(None, description="Derive the response from assessments.")
    benefit: Benefit = Field("more_events", description="Whether the outcome is good or bad. A column must say.")
    margin: Positive | None = Field(None, description="The loss, as a difference in rates, that must be excluded.")
    stratum_weights: Literal["mantel_haenszel", "sample_size"] | None = Field(
        None, description="The weights of the strata in the difference; by default, Mantel and Haenszel's."
    )
    against: Probability | None = Field(None, description="The rate that a single arm is tested against.")

    SOLE_COLUMNS = (*Cohort.SOLE_COLUMNS, "response")
    ABOUT_THE_ARMS = (*TimedAnalysis.ABOUT_THE_ARMS, "stratum_weights", "against")
    METHOD_KEYS = (*TimedAnalysis.METHOD_KEYS, "stratum_weights")
    REFUSED = {"landmarks": "a response has no curve"}  # noqa: RUF012
    FIGURES = (*TimedAnalysis.FIGURES, "swimmer")

    @classmethod
    def names_in(cls, written: Keys) -> list[str]:
        rules = written.get("best_response")
        return [rules["of"]] if isinstance(rules, dict) and isinstance(rules.get("of"), str) else []

    @property
    def comparison(self) -> str:
        """The test that compares the arms. Beside a margin, the one whose statistic is moved to it."""
        test = self.chosen_test or DIFFERENCE_TESTS[bool(self.strata)]
        if test not in TESTS:
            raise ValueError(f"{test!r} is no test of a response; did you mean `{nearest(test, TESTS)}`?")
        return test

    @property
    def primary_test(self) -> str:
        test = self.comparison
        if self.against is not None:
            if self.chosen_test not in (None, "binomial"):
                raise ValueError("cannot stand beside `against`, which makes the binomial test primary; remove one")
            return "binomial"
        if test == "binomial":
            raise ValueError("the binomial test needs `against`, the rate that it tests against")
        if test.endswith("_stratified") and not self.strata:
            raise ValueError(f"{test} needs `strata`")
        if self.margin is not None and test not in DIFFERENCE_TESTS:
            raise ValueError(f"{test} cannot test against `margin`, as the risk difference does; remove one")
        return test if self.margin is None else NON_INFERIORITY

    @property
    def stratified(self) -> bool:
        return bool(self.strata) and self.against is None and self.comparison in ("risk_difference_stratified", "cmh")

    @property
    def has_primary_test(self) -> bool:
        return self.against is not None or super().has_primary_test

    @property
    def information(self) -> Information:
        return "subjects"

    @property
    def why_one_look(self) -> str | None:
        test = self.primary_test
        return f"needs a test with a z, which the exact test `{test}` lacks" if test in EXACT_TESTS else None

    def output_needs(self) -> dict[str, tuple[object, str]]:
        rules = self.best_response
        return super().output_needs() | {
            "response": (True, ""),
            "logistic": (self.covariates, "`covariates`"),
            "swimmer": (rules and has_onset(rules), "`best_response`, with CR and PR as its only `responders`"),
        }

    def problems(self) -> Problems:
        # A single arm has a test of its own, which takes a level although it compares nothing.
        allowed = ("primary", "sides", "alpha") if self.against is not None else ()
        for key, problem in super().problems():
            if not (key in allowed and problem.startswith("needs `group`")):
                yield key, problem
        yield from self._source_problems()
        if self.margin is not None and self.margin >= 1:
            yield "margin", f"{self.margin:g} must be below 1: it is a difference in rates, such as 0.1 for 10 points"
        if self.stratum_weights and not (self.strata and self.group):
            yield "stratum_weights", "needs `strata` and `group`; add them, or remove it"
        if self.against is not None:
            for key in self.given("margin", "monitoring", "stratum_weights"):
                yield key, "cannot stand beside `against`, which tests a single arm, once; remove one"
            if self.descriptive:
                yield "against", "needs a primary test, and this analysis has none; remove it, or `primary: none`"

    def _source_problems(self) -> Problems:
        if bool(self.response) == bool(self.best_response):
            yield "response", "give exactly one of `response` (a column) and `best_response` (from assessments)"
        elif self.best_response:
            if self.benefit != "more_events":
                yield "benefit", "does not apply to `best_response`, where responding is the benefit; remove it"
            if self.unit not in (None, "days"):
                yield "unit", f"the assessments are dated in days; to report in {self.unit}, use `show_in`"
        else:
            if "benefit" not in self.model_fields_set:
                yield "benefit", "is missing; give `more_events` if the outcome is good, or `fewer_events` if it is bad"
            for key in self.given("unit", "show_in"):
                yield key, "does not apply to a response from a column, which has no times; remove it"

    def problems_in(self, study: StudySettings, name: str, named: Mapping[str, Analysis]) -> Problems:
        for other, settings in named.items():
            if not (isinstance(settings, Source) and settings.visits):
                problem = f"{other!r} has no `visits`; name an analysis that is derived from the tumour assessments"
                yield ("best_response", "of"), problem
            elif "swimmer" in self.outputs and (settings.interval_censored or settings.visits.schedule):
                problem = f"needs the dates of the events, which {other!r} moves or makes intervals of; remove it"
                yield ("outputs", "swimmer"), problem
        if self.against is not None and study.testing and name in study.testing.graph:
            yield "against", "tests a single arm, and a hypothesis of `testing` compares two; remove one"

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        passes_by = ["benefit", "response"] if own.get("best_response") else ["unit", "show_in", "best_response"]
        if own.get("against") is not None:
            if key in ("sides", "alpha"):
                return True
            passes_by += ["primary", "margin", "monitoring", "stratum_weights"]
        if own.get("primary") not in (None, "none", *TESTS):  # the default is a test of another kind of endpoint
            passes_by.append("primary")
        if own.get("strata") == []:
            passes_by.append("stratum_weights")
        return key not in passes_by and super().takes_default(key, own)

    @classmethod
    def sensitivity_keys(cls, parent: Keys, own: Keys) -> Keys:
        """What depends on the strata, or on a confirmation, follows them."""
        inherited = cls.inherited_keys(parent)
        if isinstance(rules := own.get("best_response"), dict) and str(rules.get("confirm_after")) == "0":
            inherited = overlaid(inherited, {"best_response": {"between": None}})
        if isinstance(inherited.get("response"), str):
            inherited["response"] = {"column": inherited["response"]}
        if "strata" in own and inherited.get("primary") in DIFFERENCE_TESTS:
            del inherited["primary"]
        if "strata" in own and not own["strata"]:
            inherited.pop("stratum_weights", None)
        return overlaid(inherited, own)

    def _columns(self) -> dict[str, Iterable[str | None]]:
        """The response comes before what may not name its column too."""
        own = {"response": [self.response.column] if self.response else []}
        return Cohort._columns(self) | own | super()._columns()

    def expected_in(self, role: str) -> Expected:
        common, column = super().expected_in(role), self.response
        listed = [*(column.values or ()), *(column.others or ())] if column else []
        return common._replace(values=[*common.values, *listed])


def has_onset(rules: BestResponse) -> bool:
    """Whether every responder has a date of response, which stable disease has not."""
    return set(rules.responders) <= {"CR", "PR"}
