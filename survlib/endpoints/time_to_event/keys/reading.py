"""The keys that say where a time to an event is, and how to read it."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from survlib.endpoints.time_to_event.forecast.keys import Forecast
from survlib.endpoints.time_to_event.keys.visits import VisitRules
from survlib.keys.analysis import Analysis
from survlib.keys.cohort import Cohort, Duration, Expected, FirstOf, Status, each_of, values_in
from survlib.keys.data_file import DataFile
from survlib.keys.fields import Distinct, Keys, Label, Listed, Settings, folded, shorthand
from survlib.keys.timed import TimedAnalysis


class CensorAt(Settings):
    """Each subject's own cut-off, as for an on-treatment analysis."""

    column: Label | FirstOf = Field(description="A column of dates; of a list, the earliest that is not missing.")
    plus_days: int = Field(0, ge=0, le=100_000, description="The days that are added to it.")

    @property
    def columns(self) -> tuple[str, ...]:
        return each_of(self.column)


class Source(TimedAnalysis):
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
    censor_at: Annotated[CensorAt | None, shorthand("column", CensorAt)] = Field(
        None, description="Censor each subject at a date of their own, if that comes before `cutoff`."
    )
    forecast: Forecast | None = Field(None, description="Forecast when the events will reach each target.")

    SOLE_COLUMNS = (
        *Cohort.SOLE_COLUMNS,
        *("time", "event", "censor"),
        *("visits.origin", "visits.death", "visits.new_therapy"),
    )
    NUMERIC_COLUMNS = (*Analysis.NUMERIC_COLUMNS, "time", "entry", "left", "right")

    def files(self) -> dict[str, DataFile]:
        return super().files() | ({"visits": self.visits} if self.visits else {})

    @property
    def interval_censored(self) -> bool:
        return self.visits.form == "interval" if self.visits else self.left is not None

    @property
    def from_dates(self) -> bool:
        return isinstance(self.time, Duration) or self.origin is not None or self.visits is not None

    @property
    def time_columns(self) -> tuple[str, ...]:
        """The columns that `time` names, a start date first."""
        if isinstance(self.time, Duration):
            return (self.time.start, *self.time.ends)
        return each_of(self.time or ())

    @property
    def status(self) -> Status | None:
        return self.event or self.censor

    @property
    def event_is_its_time(self) -> bool:
        """Whether `event` names the first of several columns of times, which only those with the event have."""
        ends = self.time.ends if isinstance(self.time, Duration) else self.time_columns
        if self.event is None or self.event.values or self.competing:
            return False
        return len(ends) > 1 and folded(self.event.column) == folded(ends[0])

    @property
    def own_cutoff_columns(self) -> tuple[str, ...]:
        return self.censor_at.columns if self.censor_at else ()

    def may_share_a_column(self, sole: str, later: str) -> bool:
        if later == "forecast.ongoing":
            return sole in ("event", "censor")
        if later == "censor_at":
            return sole == "time" or sole.startswith("visits.")
        if (sole, later) == ("time", "event"):
            return self.event_is_its_time
        return super().may_share_a_column(sole, later)

    @property
    def reasons_column(self) -> str | None:
        return self.reasons

    def _columns(self) -> dict[str, Iterable[str | None]]:
        common = super()._columns()
        of_the_subject = self.visits.subject_columns if self.visits else {}
        # In the order in which their problems are told.
        return {
            **{key: common[key] for key in ("id", "where", "count")},
            "time": self.time_columns,
            "event": [self.event.column] if self.event else [],
            "censor": [self.censor.column] if self.censor else [],
            **{key: [getattr(self, key)] for key in ("entry", "origin", "left", "right", "group")},
            **{f"visits.{key}": [name] for key, name in of_the_subject.items()},
            "censor_at": self.own_cutoff_columns,
            "reasons": [self.reasons],
            **(self.forecast.columns() if self.forecast else {}),
        } | common

    def expected_in(self, role: str) -> Expected:
        if role == "visits" and self.visits and self.id:
            rules, result = self.visits, self.visits.result
            values = [*result.event, *result.clear, *result.ignore, *values_in(rules.where)]
            return Expected([self.id, rules.date, result.column, *rules.where], [*values])
        common = super().expected_in(role)
        statuses = [*(self.status.values or ()), *(self.status.others or ())] if self.status else []
        return Expected(common.columns, [*common.values, *self.competing, *statuses], intervals=self.left is not None)

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        """An analysis's own way to give its times goes before any other."""
        ruled_out = {
            "visits": ("time", "event", "censor", "entry", "left", "right", "origin", "reasons", "competing"),
            "time": ("visits", "left", "right", "origin"),
            "left": ("visits", "time", "entry", "competing"),
            "event": ("visits", "censor"),
            "censor": ("visits", "event"),
        }
        if any(own.get(given) and key in others for given, others in ruled_out.items()):
            return False
        if key == "forecast":
            return Forecast.applies_to(own)
        dated = isinstance(own.get("time"), dict) or own.get("origin") or own.get("visits")
        return not (key == "unit" and dated) and super().takes_default(key, own)

    def _conflicts(self) -> dict[str, str]:
        if problems := self._way_to_give_times():
            return problems
        problems = super()._conflicts() | self._date_conflicts() | self._competing_conflicts()
        problems |= self.forecast.conflicts(self) if self.forecast else {}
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
        for key in (key for key in ("cutoff", "censor_at") if getattr(self, key)):
            if self.left:
                problems[key] = (
                    "cannot be applied to `left` and `right`, which do not tell the last visit before it; "
                    "derive the intervals with `visits`, or remove it"
                )
            elif not self.from_dates:
                problems[key] = "needs dates: give `time: {from: START_COLUMN, to: END_COLUMN}`"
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
