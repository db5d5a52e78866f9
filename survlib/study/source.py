"""The keys of an analysis that say where its subjects are and how to read them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from survlib.study.data_file import DataFile
from survlib.study.fields import Date, Distinct, KeyProblem, Label, Labels, Listed, Settings, shorthand

Unit = Literal["hours", "days", "weeks", "months", "years"]
OnInvalid = Literal["stop", "exclude"]
DAYS_IN: dict[str, float] = {"hours": 1 / 24, "days": 1.0, "weeks": 7.0, "months": 30.4375, "years": 365.25}


class Duration(Settings):
    """A time given by two columns of dates."""

    start: Label = Field(alias="from", description="The column of start dates.")
    end: Label = Field(alias="to", description="The column of event or censoring dates.")
    count_first_day: bool = Field(False, description="Add one day, as ADaM does.")


class Status(Settings):
    """A status column."""

    column: Label = Field(description="The column.")
    values: Labels | None = Field(None, description="The values that mean what the key says; all others do not.")
    others: Labels | None = Field(None, description="The values that mean the opposite; then any third is invalid.")

    @model_validator(mode="after")
    def _two_separate_lists(self) -> Self:
        if self.others and not self.values:
            raise KeyProblem({"others": "needs `values`, the list that it is the opposite of"})
        for value in self.others or ():
            if value in (self.values or ()):
                raise KeyProblem({"others": f"lists {value!r}, and so does `values`; keep one"})
        return self


class Covariate(Settings):
    """A column in the adjusted model."""

    column: Label = Field(description="The column.")
    type: Literal["numeric", "categorical"] | None = Field(None, description="By default, what the values suggest.")
    reference: Label | None = Field(None, description="The reference level; it makes the covariate categorical.")

    @model_validator(mode="after")
    def _no_reference_for_a_number(self) -> Self:
        if self.reference and self.type == "numeric":
            raise KeyProblem({"reference": "belongs to a categorical covariate; remove it, or `type: numeric`"})
        return self


Columns = Annotated[tuple[Label, ...], Listed, Distinct, Field(max_length=50)]


class Source(DataFile):
    """Everything that decides the table of subjects."""

    join: Annotated[DataFile | None, shorthand("data", DataFile)] = Field(
        None, description="A file of subject-level columns, matched on `id`."
    )
    where: dict[Label, Labels] = Field({}, description="Keep the rows whose columns hold these values.")
    id: Label | None = Field(None, description="The column that identifies a subject.")
    time: Label | Duration | None = Field(None, description="The column of times, or two columns of dates.")
    event: Annotated[Status | None, shorthand("column", Status)] = Field(
        None, description="The status column in which 1 is an event."
    )
    censor: Annotated[Status | None, shorthand("column", Status)] = Field(
        None, description="The status column in which 0 is an event."
    )
    entry: Label | None = Field(None, description="The column of delayed-entry times.")
    left: Label | None = Field(None, description="Interval censoring: the last time seen free of the event.")
    right: Label | None = Field(None, description="Interval censoring: the first time seen with the event.")
    group: Label | None = Field(None, description="The column of arms.")
    reference: Label | None = Field(None, description="The arm that the others are compared with.")
    unit: Unit | None = Field(None, description="The unit of the times in the data.")
    strata: Columns = Field((), description="Columns whose combinations form the strata.")
    covariates: Annotated[
        tuple[Annotated[Covariate, shorthand("column", Covariate)], ...], Listed, Field(max_length=50)
    ] = Field((), description="Columns in the adjusted model.")
    subgroups: Columns = Field((), description="Columns whose levels are analysed apart.")
    letter_case: Literal["ignore", "distinguish"] | None = Field(
        None, description="Whether labels that differ only by letter case, accents or spacing are one label or two."
    )
    cutoff: Date | None = Field(None, description="Censor at this date, and leave out subjects who start after it.")
    on_invalid: OnInvalid = Field("stop", description="Stop at invalid rows, or exclude and list them.")

    @property
    def interval_censored(self) -> bool:
        return self.left is not None

    @property
    def data_unit(self) -> Unit | None:
        """The unit of the times as they are read: a difference of dates is in days."""
        return "days" if isinstance(self.time, Duration) else self.unit

    @model_validator(mode="after")
    def _one_way_to_give_times(self) -> Self:
        if self.left or self.right:
            if not (self.left and self.right):
                raise KeyProblem({"right" if self.left else "left": "is missing; `left` and `right` go together"})
            for key in ("time", "event", "censor", "entry"):
                if getattr(self, key):
                    raise KeyProblem({key: "cannot stand beside `left` and `right`; remove one or the other"})
        elif not self.time:
            raise KeyProblem({"time": "is missing; give `time` with `event` or `censor`, or `left` and `right`"})
        elif bool(self.event) == bool(self.censor):
            raise KeyProblem({"event": "give exactly one of `event` (1 is an event) and `censor` (0 is an event)"})
        return self

    @model_validator(mode="after")
    def _keys_that_need_others(self) -> Self:
        problems = {}
        if self.reference and not self.group:
            problems["reference"] = "needs `group`, the column of arms"
        if self.join and not self.id:
            problems["join"] = "needs `id`, the column on which the two files are matched"
        if isinstance(self.time, Duration) and self.unit not in (None, "days"):
            problems["unit"] = f"a difference of dates is in days; to report in {self.unit}, use `show_in`"
        if self.cutoff and not isinstance(self.time, Duration):
            problems["cutoff"] = "needs dates: give `time: {from: START_COLUMN, to: END_COLUMN}`"
        covariates = [covariate.column for covariate in self.covariates]
        if len(set(covariates)) < len(covariates):
            problems["covariates"] = "lists a column twice; keep one"
        for key, columns in (("strata", self.strata), ("covariates", covariates), ("subgroups", self.subgroups)):
            if self.group in columns:
                problems[key] = f"lists {self.group!r}, which is the column of arms; remove it from `{key}`"
        if problems:
            raise KeyProblem(problems)
        return self
