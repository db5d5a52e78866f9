"""The keys that every analysis has, and what the rest of survlib may ask of them."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, WithJsonSchema, model_validator

from survlib.errors import nearest
from survlib.keys.cohort import Cohort, Columns, Covariate, Expected
from survlib.keys.data_file import DataFile
from survlib.keys.fields import (
    Date,
    Distinct,
    KeyPath,
    KeyProblem,
    Keys,
    Label,
    Listed,
    Positive,
    Problems,
    Text,
    shorthand,
)
from survlib.keys.figures import ANY_FIGURE, FOREST
from survlib.keys.inheritance import overlaid
from survlib.keys.looks import PlannedLook
from survlib.keys.monitoring import Monitoring
from survlib.keys.presentation import AnalysisSection, NumberedAndShaped
from survlib.keys.settings import Level, StudySettings

Information = Literal["events", "subjects"]
Benefit = Literal["fewer_events", "more_events"]
# A test is judged alone, or as a hypothesis of `testing`, or not at all.
Role = Literal["alone", "hypothesis", "nominal"]
# A sensitivity analysis is validated as a whole analysis, but is written as a few of its keys.
_SENSITIVITY_SCHEMA = WithJsonSchema({"type": "object", "additionalProperties": {"type": "object"}})


# These shape the documents, and change no number.
WORDING_KEYS = frozenset({"label", "population", "credit", "supportive", "outputs", "sections"})


def _without_file_keys(keys: Keys) -> Keys:
    """How a file is named and read may change with each export."""
    kept = {key: value for key, value in keys.items() if key not in DataFile.model_fields}
    return {
        key: _without_file_keys(value) if isinstance(value, dict) and "data" in value and key != "where" else value
        for key, value in kept.items()
    }


class Analysis(Cohort, Level):
    """One endpoint. Each kind of endpoint adds its own keys to these."""

    label: Text | None = Field(None, description="The heading of the analysis.")
    population: Text | None = Field(None, description="The name of the analysis set, printed with each output.")
    credit: Text | None = Field(None, description="Where the data come from, printed with them.")
    strata: Columns = Field((), description="Columns whose combinations form the strata.")
    covariates: Annotated[
        tuple[Annotated[Covariate, shorthand("column", Covariate)], ...], Listed, Field(max_length=50)
    ] = Field((), description="Columns in the adjusted model.")
    subgroups: Columns = Field((), description="Columns whose levels are analysed apart.")
    cutoff: Date | None = Field(None, description="Censor at this date, and leave out subjects who start after it.")
    primary: str | None = Field(None, description="The one test that the summary reports; `none` for no test.")
    benefit: Benefit = Field("fewer_events", description="Whether the event is bad, or good as recovery is.")
    margin: Positive | None = Field(None, description="The effect that non-inferiority must exclude.")
    monitoring: Monitoring | None = Field(None, description="How alpha is spent over the looks.")
    sensitivity: Annotated[dict[Label, Self], _SENSITIVITY_SCHEMA] = Field(
        {}, max_length=50, description="Sensitivity analyses by name, each with the keys that it overrides."
    )
    outputs: dict[str, NumberedAndShaped] = Field({}, description="The plan's numbers, titles and footnotes.")
    sections: Annotated[tuple[AnalysisSection, ...], Listed, Distinct, Field(min_length=1)] | None = Field(
        None, description="The parts of this analysis to include; by default, the study's."
    )

    NUMERIC_COLUMNS: ClassVar[tuple[str, ...]] = ("covariates",)
    # Keys that need two arms. A blinded report drops them, and those ABOUT_THE_ARMS too.
    COMPARING: ClassVar[tuple[str, ...]] = ("primary", "monitoring", "sides", "alpha", "margin")
    ABOUT_THE_ARMS: ClassVar[tuple[str, ...]] = ("primary", "margin", "strata", "covariates", "subgroups")
    # Keys that have no bearing on the table of subjects, so that changing them reads no file again.
    METHOD_KEYS: ClassVar[tuple[str, ...]] = ()
    # A sensitivity analysis is one line of one table, so these would have nothing to act on there.
    PARENT_ONLY: ClassVar[tuple[str, ...]] = (
        "alpha",
        "credit",
        "monitoring",
        "outputs",
        "sections",
        "sensitivity",
        "subgroups",
    )
    # Keys that an analysis leaves behind where another reads its subjects.
    NOT_WHEN_NAMED: ClassVar[tuple[str, ...]] = ()
    # Keys above that this kind of endpoint has no use for, each with the reason.
    REFUSED: ClassVar[dict[str, str]] = {}
    # Whether the analyses that it names keep their own strata and covariates, since it shows their own results.
    SHOWS_THE_NAMED: ClassVar[bool] = False
    # The outputs that are figures, which a plan numbers apart from the tables.
    FIGURES: ClassVar[tuple[str, ...]] = ("boundaries", "sensitivity_forest", "subgroup_forest")
    # The output that a drawing is, where their names differ.
    OUTPUT_OF_DRAWING: ClassVar[dict[str, str]] = {"sensitivity": "sensitivity_forest", "subgroups": "subgroup_forest"}

    _role: Role = PrivateAttr("alone")
    _is_sensitivity: bool = PrivateAttr(False)
    _named: dict[str, "Analysis"] = PrivateAttr({})
    _looks: tuple[PlannedLook, ...] = PrivateAttr(())

    @classmethod
    def reading_keys(cls) -> set[str]:
        judging = {"primary", "benefit", "margin", "monitoring", "sides", "alpha", "sensitivity"}
        return set(cls.model_fields) - {*WORDING_KEYS, *cls.METHOD_KEYS, *judging}

    @classmethod
    def names_in(cls, written: Keys) -> list[str]:
        """The other analyses that these keys name. The first gives this one its subjects. The keys may be invalid."""
        return []

    @property
    def names(self) -> list[str]:
        return self.names_in(self.model_dump(mode="json", exclude={"sensitivity"}))

    @property
    def named(self) -> Mapping[str, "Analysis"]:
        """Those analyses, with this one's selection, arms and cut-off. The first has its strata and other columns."""
        return self._named

    @property
    def looks(self) -> tuple[PlannedLook, ...]:
        """All the study's looks, if one of them tests this analysis."""
        return self._looks

    @property
    def planned_counts(self) -> tuple[int, ...]:
        """The events that are planned at each of its looks; without `looks`, at the final one."""
        final = self.monitoring.planned_events if self.monitoring else None
        return tuple(filter(None, [*(look.planned for look in self.looks), final]))

    def at_looks(self, looks: tuple[PlannedLook, ...]) -> Self:
        """Under `looks`, `monitoring` is optional."""
        copy = self.model_copy(update={"monitoring": self.monitoring or Monitoring()} if looks else {})
        copy._looks = looks
        return copy

    def deciding_keys(self) -> Keys:
        """Those that its primary test depends on, but for the names and dates of files. After a look they are fixed."""
        free = {*self.PARENT_ONLY, *WORDING_KEYS, "id", "cutoff", "unit", "letter_case", "on_invalid", "covariates"}
        keys = _without_file_keys(self.model_dump(mode="json", exclude=free, exclude_defaults=True))
        monitoring = (self.monitoring or Monitoring()).model_dump(mode="json", exclude_defaults=True)
        keys |= {"primary": self.primary_test, "sides": self.sides, "alpha": self.alpha, "benefit": self.benefit}
        keys["monitoring"] = {"spending": "obrien_fleming", "spending_time": "observed"} | monitoring
        return keys | {name: each.deciding_keys() | {"monitoring": {}} for name, each in self.named.items()}

    @property
    def has_primary_test(self) -> bool:
        return bool(self.group) and not self.descriptive

    @property
    def role(self) -> Role:
        return self._role

    @property
    def is_sensitivity(self) -> bool:
        return self._is_sensitivity

    def cast(self, role: Role, *, is_sensitivity: bool = False) -> Self:
        copy = self.model_copy()
        copy._role, copy._is_sensitivity = role, is_sensitivity
        return copy

    def naming(self, named: Mapping[str, "Analysis"]) -> Self:
        copy = self.model_copy()
        copy._named = dict(named)
        return copy

    @property
    def primary_test(self) -> str:
        """Its name in the results; under `primary: none`, that of the default. ValueError says why it cannot be."""
        raise NotImplementedError

    @property
    def chosen_test(self) -> str | None:
        """The test that `primary` names, if it names one."""
        return None if self.primary == "none" else self.primary

    @property
    def descriptive(self) -> bool:
        """Whether it has estimates and no primary test."""
        return self.primary == "none"

    @property
    def stratified(self) -> bool:
        """Whether the primary test is, and so the effect that stands beside it."""
        return bool(self.strata)

    @property
    def tested_margin(self) -> float | None:
        """The margin of the primary test, whether of non-inferiority or of superiority."""
        return self.margin

    @property
    def one_sided(self) -> bool:
        """Whether the primary p-value and its level are."""
        return self.sides == 1 or self.tested_margin is not None

    @property
    def level(self) -> float:
        """The overall level of the primary test, in an analysis that its study has resolved."""
        alpha = (self.monitoring and self.monitoring.alpha) or self.alpha
        assert alpha is not None
        return alpha / self.level_divisor

    @property
    def level_divisor(self) -> int:
        """What the study file's levels are divided by: 2 where they are two-sided and a margin makes the test not."""
        return 2 if self.one_sided and self.sides != 1 else 1

    @property
    def information(self) -> Information:
        """What a look counts."""
        return "events"

    @property
    def why_one_look(self) -> str | None:
        """Why the primary test cannot be repeated over looks; None if its score has independent increments."""
        return "this kind of endpoint is tested at one look only"

    @property
    def has_hazard_ratio(self) -> bool:
        """Whether the effect is one, as futility, conditional power and the estimate that allows for looks need."""
        return False

    @property
    def has_direction(self) -> bool:
        """Whether the primary test has a one-sided form."""
        return True

    @property
    def from_dates(self) -> bool:
        """Whether its own columns are dates, to which a cut-off can be applied."""
        return False

    @property
    def reasons_column(self) -> str | None:
        """The column whose values are printed as the subjects' reasons."""
        return None

    @property
    def follows_the_decision(self) -> bool:
        """Whether its kind has rows to add once the level of its primary test is known."""
        return False

    @property
    def minutes(self) -> int:
        """Beyond the usual, for a cluster's time limit."""
        return 0

    def given(self, *keys: str) -> list[str]:
        """Those of these keys that are set."""
        return [key for key in keys if getattr(self, key) not in (None, (), {})]

    def output_needs(self) -> dict[str, tuple[object, str]]:
        """For each output that `outputs` may name: whether it can be made, and what it needs."""
        compared = bool(self.group)
        return {
            "sensitivity": (self.sensitivity, "`sensitivity`"),
            "sensitivity_forest": (self.sensitivity and compared, "`sensitivity` and `group`"),
            "subgroups": (self.subgroups, "`subgroups`"),
            "subgroup_forest": (self.subgroups and compared, "`subgroups` and `group`"),
            # The study checks these two, since its `looks` will do as well as `monitoring`.
            "monitoring": (True, ""),
            "boundaries": (True, ""),
        }

    def figure_options(self, output: str) -> tuple[str, ...]:
        """Those that an output takes."""
        if output not in self.FIGURES:
            return ()
        return FOREST if output.endswith("_forest") else ANY_FIGURE

    def problems(self) -> Problems:
        """Keys that contradict each other, or that would have no effect."""
        for key in (key for key in self.REFUSED if key in self.model_fields_set):
            yield key, f"{self.REFUSED[key]}; remove it"
        for key in () if self.group else self.given(*self.COMPARING):
            if not (key == "primary" and self.descriptive):
                yield key, "needs `group`: with one arm there is nothing to compare"
        for key in self.given("margin", "monitoring", "alpha") if self.descriptive else ():
            yield key, "needs a primary test, and this analysis has none; remove it, or `primary: none`"
        try:
            _ = self.primary_test
        except ValueError as error:
            yield "primary", str(error)
        needs = self.output_needs()
        for name in self.outputs:
            if name not in needs:
                yield ("outputs", name), f"is no output of this analysis; did you mean `{nearest(name, needs)}`?"
            elif not needs[name][0]:  # which would leave a gap in the plan's numbering, unnoticed
                yield ("outputs", name), f"needs {needs[name][1]}; add that, or remove this output"
            else:
                yield from self.outputs[name].option_problems(name, self.figure_options(name))

    def problems_in(self, study: StudySettings, name: str, named: Mapping[str, "Analysis"]) -> Problems:
        """What does not fit the study's own keys, or the analyses that this one names."""
        yield from ()

    def in_study(self, study: StudySettings, name: str) -> Self:
        """With all that it takes from the top of the study file. Its results may depend on nothing else there but
        `conventions`, `confidence` and `seed`."""
        own = {key for key in self.model_fields_set if getattr(self, key) is not None}
        inherited = study.method_defaults() | {"on_invalid": study.on_invalid}
        changes = {key: value for key, value in inherited.items() if key in type(self).model_fields and key not in own}
        return self.model_copy(update=changes | study.level_of(self.sides, self.alpha))

    def derived_settings(self) -> Keys:
        """What `in_study` took that is no key of its own, as JSON. Its subjects and its results depend on it too."""
        return {}

    def pooled(self) -> Self:
        """Of a plan of interim looks only the counts of events remain: its earlier statistics would tell the effect."""
        fields = type(self).model_fields
        changes = {key: fields[key].get_default(call_default_factory=True) for key in self.ABOUT_THE_ARMS}
        counts = self.monitoring and self.monitoring.counts_only()
        return super().pooled().model_copy(update=changes | {"monitoring": counts})

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        if key in cls.COMPARING and key != "primary" and (own.get("primary") == "none" or not own.get("group")):
            return False
        return key in cls.model_fields and key not in cls.REFUSED

    @classmethod
    def sensitivity_keys(cls, parent: Keys, own: Keys) -> Keys:
        """A sensitivity analysis's: its parent's, with its own laid over them."""
        return overlaid(cls.inherited_keys(parent), own)

    @classmethod
    def inherited_keys(cls, parent: Keys) -> Keys:
        left_behind = {*cls.PARENT_ONLY, "label", "population", "covariates"} - {"alpha", "landmarks", "show_in"}
        return {key: value for key, value in parent.items() if key not in left_behind}

    def _columns(self) -> dict[str, Iterable[str | None]]:
        covariates = [covariate.column for covariate in self.covariates]
        return super()._columns() | {"strata": self.strata, "covariates": covariates, "subgroups": self.subgroups}

    def expected_in(self, role: str) -> Expected:
        expected = super().expected_in(role)
        return expected._replace(values=[*expected.values, *(each.reference for each in self.covariates)])

    def _conflicts(self) -> dict[str, str]:
        problems, covariates = super()._conflicts(), [covariate.column for covariate in self.covariates]
        if len(set(covariates)) < len(covariates):
            problems["covariates"] = "lists a column twice; keep one"
        for key, columns in (("strata", self.strata), ("covariates", covariates), ("subgroups", self.subgroups)):
            problems |= self._arms_among(key, columns)
        return problems

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        problems: dict[str | KeyPath, str] = {}
        for key, problem in self.problems():
            problems.setdefault(key, problem)
        if problems:
            raise KeyProblem(problems)
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _sensitivity_analyses_inherit(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        """The parent is validated alone first, so that its problems are not told again for each of them."""
        if not isinstance(given, dict) or not isinstance(given.get("sensitivity"), dict):
            return validate(given)
        validate(given | {"sensitivity": {}, "outputs": {}})
        unchanged = cls.model_validate(cls.sensitivity_keys(given, {})).model_dump(exclude={"label", "population"})
        written = {}
        for name, own in given["sensitivity"].items():
            own = own or {}
            for key in cls.PARENT_ONLY if isinstance(own, dict) else ():
                if key in own:
                    problem = "does not apply to a sensitivity analysis; remove it, or write an analysis of its own"
                    raise KeyProblem({("sensitivity", name, key): problem})
            written[name] = cls.sensitivity_keys(given, own) if isinstance(own, dict) else own
        analysis = validate(given | {"sensitivity": written})
        for name, each in analysis.sensitivity.items():
            has_a_cutoff = "cutoff" in (given["sensitivity"][name] or {})  # which --cutoff may make its parent's too
            if each.model_dump(exclude={"label", "population"}) == unchanged and not has_a_cutoff:
                problem = "overrides no key of its analysis; give one that differs, such as `where` or `strata`"
                raise KeyProblem({("sensitivity", name): problem})
        return analysis
