"""The keys that derive an endpoint from a file of assessments."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from survlib.keys.data_file import DataFile
from survlib.keys.fields import KeyProblem, Label, Labels, Listed, Settings

Days = Annotated[int, Field(ge=1, le=100_000)]


class VisitResult(Settings):
    """What each result of an assessment means. Any other is invalid."""

    column: Label = Field(description="The column of results.")
    event: Labels = Field(description="The results that show the event.")
    clear: Labels = Field(description="The results that show that it has not happened.")
    ignore: Annotated[tuple[Label | Literal[""], ...], Listed] = Field(
        (), description='The results that show neither; "" is an empty cell.'
    )

    @model_validator(mode="after")
    def _one_meaning_each(self) -> Self:
        seen: dict[str, str] = {}
        for key in ("event", "clear", "ignore"):
            for value in getattr(self, key):
                if seen.setdefault(value, key) != key:
                    raise KeyProblem({key: f"lists {value!r}, and so does `{seen[value]}`; keep one"})
        return self


class NewTherapy(Settings):
    """The start of another treatment."""

    column: Label = Field(description="The subject file's column of start dates.")
    rule: Literal["censor", "ignore", "event"] = Field(description="What a start before the event does.")


class Stretch(Settings):
    """A number of days that holds for one stretch of follow-up."""

    from_day: int = Field(ge=0, le=100_000, description="Applies to a visit from this many days after the origin.")
    days: Days = Field(description="The number of days.")


def _from_day_0_upwards(stretches: tuple[Stretch, ...]) -> tuple[Stretch, ...]:
    starts = [stretch.from_day for stretch in stretches]
    if starts[0] != 0 or any(after <= before for before, after in pairwise(starts)):
        raise ValueError("must begin with `from_day: 0`, and go on in increasing order of days")
    return stretches


Stretches = Annotated[
    tuple[Stretch, ...],
    BeforeValidator(
        lambda value: [{"from_day": 0, "days": value}] if isinstance(value, str | int | float) else value,
        json_schema_input_type=int | tuple[Stretch, ...],
    ),
    Field(min_length=1, max_length=20),
    AfterValidator(_from_day_0_upwards),
]


class Schedule(Settings):
    """The planned days of the visits, to which their dates are moved."""

    every: Stretches = Field(description="Visits are planned at the multiples of this many days from the origin.")
    move: Literal["next", "previous", "nearest"] = Field(description="The planned day that a visit's time takes.")


class VisitRules(DataFile):
    """A file with one row per assessment, matched on `id`, and the rules that turn it into an endpoint."""

    where: dict[Label, Labels] = Field({}, description="Keep the assessments whose columns hold these values.")
    date: Label = Field(description="The column of assessment dates.")
    result: VisitResult = Field(description="The column of results, and what each means.")
    origin: Label = Field(description="The subject file's column of start dates.")
    death: Label | None = Field(None, description="The subject file's column of dates of death.")
    new_therapy: NewTherapy | None = Field(None, description="The start of a new therapy, and its rule.")
    longest_gap: Stretches | None = Field(
        None, description="An event more than this many days after the last clear visit is censored at that visit."
    )
    baseline: Literal["optional", "required"] = Field(
        "optional", description="Whether a subject without a clear baseline visit is censored at the origin."
    )
    death_within: Days | None = Field(
        None, description="Without a baseline visit, a death within this many days of the origin is still an event."
    )
    schedule: Schedule | None = Field(None, description="Move each time that is a visit's to a planned day.")
    count_first_day: bool = Field(False, description="Add one day, as ADaM does.")
    form: Literal["right_censored", "interval"] = Field(
        "right_censored", alias="as", description="An event is taken at its date, or since the last clear visit."
    )

    @property
    def therapy_rule(self) -> str:
        return self.new_therapy.rule if self.new_therapy else "ignore"

    @property
    def subject_columns(self) -> dict[str, str]:
        """The columns of the subject file, by the key that names each."""
        named = {
            "origin": self.origin,
            "death": self.death,
            "new_therapy": self.new_therapy and self.new_therapy.column,
        }
        return {key: column for key, column in named.items() if isinstance(column, str)}

    @model_validator(mode="after")
    def _rules_apply(self) -> Self:
        problems = {}
        if self.longest_gap and self.form == "interval":
            problems["longest_gap"] = "does not apply with `as: interval`, which keeps the gap; remove it"
        if self.schedule and self.form == "interval":
            problems["schedule"] = "does not apply with `as: interval`, which keeps the visits' own dates; remove it"
        if self.death_within and self.baseline != "required":
            problems["death_within"] = "is an exception to `baseline: required`; add that, or remove it"
        elif self.death_within and not self.death:
            problems["death_within"] = "needs `death`, the column of dates of death"
        if problems:
            raise KeyProblem(problems)
        return self
