"""The keys of an analysis of repeated events."""

from collections.abc import Iterable
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from survlib.endpoints.time_to_event.keys.reading import CensorAt, Source
from survlib.errors import nearest
from survlib.keys.analysis import Analysis
from survlib.keys.cohort import Cohort, Duration, Expected, FirstOf, Status, each_of, values_in
from survlib.keys.data_file import DataFile
from survlib.keys.fields import Distinct, KeyProblem, Keys, Label, Labels, Listed, Problems, Settings, shorthand
from survlib.keys.figures import COUNTS_OVER_TIME
from survlib.keys.timed import TimedAnalysis

MODELS = ("lwyy", "lwyy_stratified", "lwyy_adjusted", "negative_binomial", "negative_binomial_adjusted")
NON_INFERIORITY = "non_inferiority"
_OF_ROWS = ("entry", "event", "censor")

Values = Annotated[tuple[Label, ...], Listed, Distinct]


class EventFile(DataFile):
    """A file with one row for each event, matched on `id`."""

    where: dict[Label, Labels] = Field({}, description="Keep the events whose columns hold these values.")
    time: Label | None = Field(None, description="The column of the events' times, in the unit of `time`.")
    date: Label | None = Field(None, description="The column of the events' dates, where `time` is two dates.")

    MAY_HAVE_NO_ROWS: ClassVar[bool] = True  # before the first event

    @property
    def column(self) -> str:
        return self.time or self.date or ""

    @model_validator(mode="after")
    def _one_column(self) -> Self:
        if bool(self.time) == bool(self.date):
            raise KeyProblem(
                {"time": "give exactly one of `time` and `date`, the column that says when each event was"}
            )
        return self


class Terminal(Settings):
    """The column that says whether follow-up ended in an event after which there can be no other, such as death."""

    column: Label = Field(description="The column.")
    counted: Values = Field((), description="The values that end follow-up, and count as an event too.")
    not_counted: Values = Field((), description="The values that end follow-up, and do not count as an event.")
    others: Values = Field((), description="The values that mean no terminal event; then any further one is invalid.")

    @property
    def values(self) -> tuple[str, ...]:
        return (*self.counted, *self.not_counted, *self.others)

    @model_validator(mode="after")
    def _separate_lists(self) -> Self:
        if not (self.counted or self.not_counted):
            raise KeyProblem({"not_counted": "is missing; list the terminal events here, or under `counted`"})
        if twice := [value for value in self.values if self.values.count(value) > 1]:
            key = "others" if twice[0] in self.others else "not_counted"
            raise KeyProblem({key: f"lists {twice[0]!r}, and so does another list of `terminal`; keep one"})
        return self


def _rows_or_a_file(given: Any) -> Any:
    """The file is validated apart, so that its problems are not told beside those of the word `rows`."""
    if isinstance(given, dict):
        return EventFile.model_validate(given)
    if given != "rows" and not isinstance(given, EventFile):
        raise ValueError("must be `rows`, for start-stop rows, or a file of events: `{data: FILE, time: COLUMN}`")
    return given


class Recurrent(TimedAnalysis):
    """Events that a subject can have more than once."""

    recurrent: Annotated[EventFile | Literal["rows"], BeforeValidator(_rows_or_a_file)] = Field(
        description="The file of events; or `rows`, if the data are start-stop rows."
    )
    time: Label | FirstOf | Duration = Field(description="The end of follow-up, or of each start-stop row.")
    terminal: Terminal | None = Field(None, description="The events that end follow-up for good, such as death.")
    entry: Label | None = Field(None, description="Start-stop rows: the column of the times at which they start.")
    event: Annotated[Status | None, shorthand("column", Status)] = Field(
        None, description="Start-stop rows: the status column in which 1 is an event."
    )
    censor: Annotated[Status | None, shorthand("column", Status)] = Field(
        None, description="Start-stop rows: the status column in which 0 is an event."
    )
    censor_at: Annotated[CensorAt | None, shorthand("column", CensorAt)] = Field(
        None, description="End each subject's follow-up at a date of their own, if that comes before `cutoff`."
    )
    ties: Literal["breslow", "efron"] | None = Field(
        None, description="Ties in the LWYY model; by default, that of `conventions`."
    )

    SOLE_COLUMNS = (*Cohort.SOLE_COLUMNS, "time", "event", "censor")
    NUMERIC_COLUMNS = (*Analysis.NUMERIC_COLUMNS, "time", "entry")
    METHOD_KEYS = (*TimedAnalysis.METHOD_KEYS, "ties")
    FIGURES = (*Analysis.FIGURES, "mean_count")
    REFUSED: ClassVar[dict[str, str]] = {"count": "cannot stand beside `recurrent`, which follows each subject by `id`"}

    @property
    def event_file(self) -> EventFile | None:
        return self.recurrent if isinstance(self.recurrent, EventFile) else None

    @property
    def one_row_each(self) -> bool:
        return self.event_file is not None

    @property
    def from_dates(self) -> bool:
        return isinstance(self.time, Duration)

    @property
    def time_columns(self) -> tuple[str, ...]:
        """The columns that `time` names, a start date first."""
        return (self.time.start, *self.time.ends) if isinstance(self.time, Duration) else each_of(self.time)

    @property
    def status(self) -> Status | None:
        return self.event or self.censor

    @property
    def as_one_time(self) -> Source:
        """The keys by which the end of a row and its status are read, as those of a time to an event are."""
        keys = ("data", "time", "event", "censor", "unit", "cutoff", "censor_at", "letter_case", "on_invalid")
        return Source.model_construct(**{key: getattr(self, key) for key in keys})

    @property
    def model(self) -> str:
        """The one whose rate ratio is shown and tested."""
        model = self.chosen_test or ("lwyy_stratified" if self.strata else "lwyy")
        if model not in MODELS:
            guess, choices = nearest(model, MODELS), ", ".join(MODELS)
            raise ValueError(f"{model!r} is no test for repeated events; did you mean `{guess}`? ({choices})")
        if model not in self.models:
            needs = {"lwyy_stratified": "`strata`", "lwyy_adjusted": "`covariates`"}
            raise ValueError(f"{model} needs {needs.get(model, '`strata` or `covariates`')}")
        return model

    @property
    def models(self) -> list[str]:
        """Those that its strata and covariates allow."""
        needs = {
            "lwyy_stratified": self.strata,
            "lwyy_adjusted": self.covariates,
            "negative_binomial_adjusted": self.strata or self.covariates,
        }
        return [model for model in MODELS if needs.get(model, True)]

    @property
    def primary_test(self) -> str:
        model = self.model
        return model if self.margin is None else NON_INFERIORITY

    @property
    def stratified(self) -> bool:
        return bool(self.strata) and self.model.endswith(("_stratified", "_adjusted"))

    @property
    def why_one_look(self) -> str | None:
        return "repeated events are tested at one look only, since their information does not follow their number"

    def deciding_keys(self) -> Keys:
        covariates = [each.column for each in self.covariates] if self.model.endswith("_adjusted") else []
        return super().deciding_keys() | {"model": self.model, "covariates": covariates}

    def files(self) -> dict[str, DataFile]:
        return super().files() | ({"recurrent": self.event_file} if self.event_file else {})

    def _columns(self) -> dict[str, Iterable[str | None]]:
        return super()._columns() | {
            "time": self.time_columns,
            "entry": [self.entry],
            "event": [self.event.column] if self.event else [],
            "censor": [self.censor.column] if self.censor else [],
            "terminal": [self.terminal.column] if self.terminal else [],
            "censor_at": self.censor_at.columns if self.censor_at else (),
        }

    def may_share_a_column(self, sole: str, later: str) -> bool:
        shared = (("event", "terminal"), ("censor", "terminal"), ("time", "censor_at"))
        return (sole, later) in shared or super().may_share_a_column(sole, later)

    def expected_in(self, role: str) -> Expected:
        if role == "recurrent" and (file := self.event_file):
            return Expected([self.id or "", file.column, *file.where], [*values_in(file.where)])
        common = super().expected_in(role)
        statuses = [*(self.status.values or ()), *(self.status.others or ())] if self.status else []
        return common._replace(values=[*common.values, *statuses, *(self.terminal.values if self.terminal else ())])

    def output_needs(self) -> dict[str, tuple[object, str]]:
        return super().output_needs() | {
            "recurrent": (True, ""),
            "mean_count": (True, ""),
            "rate_models": (self.group or self.covariates, "`group` or `covariates`"),
        }

    def figure_options(self, output: str) -> tuple[str, ...]:
        return (*COUNTS_OVER_TIME, "y") if output == "mean_count" else super().figure_options(output)

    def problems(self) -> Problems:
        yield from super().problems()
        figure = self.outputs.get("mean_count")
        if figure and not {"at_risk", "events"}.issuperset(figure.rows or ()):
            yield ("outputs", "mean_count", "rows"), "may list `at_risk` and `events`, and no other; remove the rest"
        if self.show_in and not self.data_unit:
            yield "show_in", "needs `unit`, the unit of the times in the data"
        if self.from_dates and self.unit not in (None, "days"):
            yield "unit", f"a difference of dates is in days; to report in {self.unit}, use `show_in`"
        if self.censor_at and not self.from_dates:
            yield "censor_at", "needs dates: give `time: {from: START_COLUMN, to: END_COLUMN}`"
        if self.margin is not None and self.benefit == "fewer_events" and self.margin <= 1:
            yield "margin", f"{self.margin:g} must be above 1, or for good events add `benefit: more_events`"
        if self.margin is not None and self.benefit == "more_events" and self.margin >= 1:
            yield "margin", f"{self.margin:g} must be below 1, since `benefit` is more_events"

    def _conflicts(self) -> dict[str, str]:
        problems = super()._conflicts()
        if not self.id:
            problems["recurrent"] = "needs `id`, the column that says whose event each row is"
        if not (file := self.event_file):
            if not self.entry:
                problems["entry"] = "is missing; start-stop rows need the column of the times at which they start"
            if bool(self.event) == bool(self.censor):
                problems["event"] = "give exactly one of `event` (1 is an event) and `censor` (0 is an event)"
            return problems
        for key in self.given(*_OF_ROWS):
            problems[key] = "belongs to `recurrent: rows`, and here the events have a file of their own; remove it"
        if self.from_dates and not file.date:
            problems["recurrent"] = "needs `date` in place of its `time`, since follow-up is given by dates"
        elif file.date and not self.from_dates:
            problems["recurrent"] = "has `date`, which needs `time: {from: START_COLUMN, to: END_COLUMN}`"
        return problems

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        does_not_apply = {
            **dict.fromkeys(_OF_ROWS, own.get("recurrent") != "rows"),
            "unit": isinstance(own.get("time"), dict),
            "primary": own.get("primary") not in (None, "none", *MODELS),
            "monitoring": True,
        }
        return not does_not_apply.get(key) and super().takes_default(key, own)

    @classmethod
    def sensitivity_keys(cls, parent: Keys, own: Keys) -> Keys:
        """An adjusted model keeps its covariates, and a stratified one gives way where the strata are removed."""
        keys = super().sensitivity_keys(parent, own)
        if str(keys.get("primary")).endswith("_adjusted") and "covariates" not in own and "covariates" in parent:
            keys["covariates"] = parent["covariates"]
        if "primary" not in own and keys.get("primary") == "lwyy_stratified" and not keys.get("strata"):
            keys["primary"] = "lwyy"
        return keys
