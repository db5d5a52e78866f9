"""The keys of an analysis that say where its subjects are and how to read them."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from survlib.study.keys.data_file import DataFile
from survlib.study.keys.fields import Date, Distinct, KeyProblem, Label, Labels, Listed, Settings, shorthand
from survlib.study.keys.visits import VisitRules

Unit = Literal["hours", "days", "weeks", "months", "years"]
OnInvalid = Literal["stop", "exclude"]
DAYS_IN: dict[str, float] = {"hours": 1 / 24, "days": 1.0, "weeks": 7.0, "months": 30.4375, "years": 365.25}

FirstOf = Annotated[tuple[Label, ...], Distinct, Field(min_length=1, max_length=10)]


def _each(columns: str | tuple[str, ...]) -> tuple[str, ...]:
    return (columns,) if isinstance(columns, str) else columns


class Duration(Settings):
    """A time given by two columns of dates."""

    start: Label = Field(alias="from", description="The column of start dates.")
    end: Label | FirstOf = Field(
        alias="to", description="The column of event or censoring dates; of a list, the first that is not missing."
    )
    count_first_day: bool = Field(False, description="Add one day, as ADaM does.")

    @property
    def ends(self) -> tuple[str, ...]:
        return _each(self.end)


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


class Characteristic(Settings):
    """A column of numbers or of categories."""

    column: Label = Field(description="The column.")
    type: Literal["numeric", "categorical"] | None = Field(None, description="By default, what the values suggest.")


class Covariate(Characteristic):
    """A column in the adjusted model."""

    reference: Label | None = Field(None, description="The reference level; it makes the covariate categorical.")

    @model_validator(mode="after")
    def _no_reference_for_a_number(self) -> Self:
        if self.reference and self.type == "numeric":
            raise KeyProblem({"reference": "belongs to a categorical covariate; remove it, or `type: numeric`"})
        return self


Columns = Annotated[tuple[Label, ...], Listed, Distinct, Field(max_length=50)]


class Joined(DataFile):
    """A file of subject-level columns."""

    where: dict[Label, Labels] = Field({}, description="Match only those of its rows whose columns hold these values.")


class Cohort(DataFile):
    """The keys that say who the subjects are, and in which arm."""

    join: Annotated[Joined | None, shorthand("data", Joined)] = Field(
        None, description="A file of subject-level columns, matched on `id`."
    )
    where: dict[Label, Labels] = Field({}, description="Keep the rows whose columns hold these values.")
    id: Label | None = Field(None, description="The column that identifies a subject.")
    count: Label | None = Field(None, description="The column that says how many subjects each row stands for.")
    group: Label | None = Field(None, description="The column of arms.")
    reference: Label | None = Field(None, description="The arm that the others are compared with.")
    letter_case: Literal["ignore", "distinguish"] | None = Field(
        None, description="Whether labels that differ only by letter case, accents or spacing are one label or two."
    )
    on_invalid: OnInvalid = Field("stop", description="Stop at invalid rows, or exclude and list them.")

    def files(self) -> dict[str, DataFile]:
        """Every file that is read, by its role."""
        return {"data": self} | ({"join": self.join} if self.join else {})

    def _conflicts(self) -> dict[str, str]:
        """What is wrong with the keys taken together, by the key to correct."""
        problems = {}
        if self.reference and not self.group:
            problems["reference"] = "needs `group`, the column of arms"
        if self.join and not self.id:
            problems["join"] = "needs `id`, the column on which the two files are matched"
        if self.count and self.id:
            problems["count"] = "makes a row stand for several subjects, and `id` for one; remove one or the other"
        return problems

    def _arms_among(self, key: str, columns: Iterable[str | None]) -> dict[str, str]:
        if self.group and self.group.casefold() in (column.casefold() for column in columns if column):
            return {key: f"lists {self.group!r}, which is the column of arms; remove it from `{key}`"}
        return {}

    @model_validator(mode="after")
    def _reading_keys_fit_together(self) -> Self:
        if problems := self._conflicts():
            raise KeyProblem(problems)
        return self


class Described(Cohort):
    """Subjects whose columns are summarised by arm."""

    columns: Annotated[
        tuple[Annotated[Characteristic, shorthand("column", Characteristic)], ...],
        Listed,
        Field(min_length=1, max_length=200),
    ] = Field(description="The columns to summarise, in the order shown.")

    def _conflicts(self) -> dict[str, str]:
        names = [each.column for each in self.columns]
        problems = super()._conflicts() | self._arms_among("columns", names)
        if len(set(names)) < len(names):
            problems["columns"] = "lists a column twice; keep one"
        return problems


class Source(Cohort):
    """Everything that decides the table of subjects."""

    time: Label | FirstOf | Duration | None = Field(
        None, description="The column of times; of a list, the first that is not missing; or two columns of dates."
    )
    event: Annotated[Status | None, shorthand("column", Status)] = Field(
        None, description="The status column in which 1 is an event."
    )
    censor: Annotated[Status | None, shorthand("column", Status)] = Field(
        None, description="The status column in which 0 is an event."
    )
    competing: Annotated[tuple[Label, ...], Listed, Distinct] = Field(
        (), description="The values of the status column that are competing events."
    )
    reasons: Label | None = Field(None, description="The column that says what each event or censoring was.")
    entry: Label | None = Field(None, description="The column of delayed-entry times.")
    left: Label | None = Field(None, description="Interval censoring: the last time seen free of the event.")
    right: Label | None = Field(None, description="Interval censoring: the first time seen with the event.")
    origin: Label | None = Field(None, description="Where `left` and `right` hold dates, the date of day 0.")
    visits: VisitRules | None = Field(None, description="Derive the endpoint from a file of assessments.")
    unit: Unit | None = Field(None, description="The unit of the times in the data.")
    strata: Columns = Field((), description="Columns whose combinations form the strata.")
    covariates: Annotated[
        tuple[Annotated[Covariate, shorthand("column", Covariate)], ...], Listed, Field(max_length=50)
    ] = Field((), description="Columns in the adjusted model.")
    subgroups: Columns = Field((), description="Columns whose levels are analysed apart.")
    cutoff: Date | None = Field(None, description="Censor at this date, and leave out subjects who start after it.")

    def files(self) -> dict[str, DataFile]:
        return super().files() | ({"visits": self.visits} if self.visits else {})

    @property
    def interval_censored(self) -> bool:
        return self.visits.form == "interval" if self.visits else self.left is not None

    @property
    def from_dates(self) -> bool:
        return isinstance(self.time, Duration) or self.origin is not None or self.visits is not None

    @property
    def data_unit(self) -> Unit | None:
        """The unit of the times as they are read: a difference of dates is in days."""
        return "days" if self.from_dates else self.unit

    @property
    def time_columns(self) -> tuple[str, ...]:
        """The columns that `time` names, a start date first."""
        if isinstance(self.time, Duration):
            return (self.time.start, *self.time.ends)
        return _each(self.time or ())

    @property
    def status(self) -> Status | None:
        return self.event or self.censor

    def _conflicts(self) -> dict[str, str]:
        if problems := self._way_to_give_times():
            return problems
        problems = super()._conflicts() | self._date_conflicts() | self._competing_conflicts()
        covariates = [covariate.column for covariate in self.covariates]
        if len(set(covariates)) < len(covariates):
            problems["covariates"] = "lists a column twice; keep one"
        for key, columns in (("strata", self.strata), ("covariates", covariates), ("subgroups", self.subgroups)):
            problems |= self._arms_among(key, columns)
        return problems | self._arms_among("reasons", [self.reasons])

    def _way_to_give_times(self) -> dict[str, str]:
        one_status = {"event": "give exactly one of `event` (1 is an event) and `censor` (0 is an event)"}
        if self.visits:
            derived = ("time", "event", "censor", "entry", "left", "right", "origin", "reasons", "competing")
            beside = [key for key in derived if getattr(self, key)]
            problems = dict.fromkeys(beside, "cannot stand beside `visits`, which derives the endpoint; remove it")
            return problems if self.id else problems | {"visits": "needs `id`, the column that matches the two files"}
        if self.left or self.right:
            if not (self.left and self.right):
                return {"right" if self.left else "left": "is missing; `left` and `right` go together"}
            if beside := [key for key in ("time", "entry") if getattr(self, key)]:
                return dict.fromkeys(beside, "cannot stand beside `left` and `right`; remove one or the other")
            return one_status if self.event and self.censor else {}
        if not self.time:
            return {"time": "is missing; give `time` with `event` or `censor`, or `left` and `right`, or `visits`"}
        if self.origin:
            return {"origin": "goes with `left` and `right`; for one time, write `time: {from: START, to: END}`"}
        return one_status if bool(self.event) == bool(self.censor) else {}

    def _date_conflicts(self) -> dict[str, str]:
        problems = {}
        if self.from_dates and self.unit not in (None, "days"):
            problems["unit"] = f"a difference of dates is in days; to report in {self.unit}, use `show_in`"
        if self.cutoff and self.left:
            problems["cutoff"] = (
                "cannot be applied to `left` and `right`, which do not tell the last visit before it; "
                "derive the intervals with `visits`, or remove it"
            )
        elif self.cutoff and not self.from_dates:
            problems["cutoff"] = "needs dates: give `time: {from: START_COLUMN, to: END_COLUMN}`"
        return problems

    def _competing_conflicts(self) -> dict[str, str]:
        if not self.competing:
            return {}
        if self.interval_censored:
            return {"competing": "has no method for interval-censored data; remove it"}
        if self.entry:
            return {"competing": "has no method under delayed entry; remove it, or `entry`"}
        events = self.event.values if self.event else self.censor.others if self.censor else None
        for value in self.competing:
            if value in (events or ()):
                key = "event.values" if self.event else "censor.others"
                return {"competing": f"lists {value!r}, which `{key}` makes an event; keep one"}
        return {}
