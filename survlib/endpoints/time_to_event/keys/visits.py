"""The keys that derive an endpoint from a file of assessments."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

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


class Gap(Settings):
    """The longest gap allowed in one stretch of follow-up."""

    from_day: int = Field(ge=0, le=100_000, description="Applies to a last clear visit this many days from the origin.")
    days: Days = Field(description="The longest gap.")


Gaps = Annotated[
    tuple[Gap, ...],
    BeforeValidator(
        lambda value: [{"from_day": 0, "days": value}] if isinstance(value, str | int | float) else value,
        json_schema_input_type=int | tuple[Gap, ...],
    ),
    Field(min_length=1, max_length=20),
]


class VisitRules(DataFile):
    """A file with one row per assessment, matched on `id`, and the rules that turn it into an endpoint."""

    where: dict[Label, Labels] = Field({}, description="Keep the assessments whose columns hold these values.")
    date: Label = Field(description="The column of assessment dates.")
    result: VisitResult = Field(description="The column of results, and what each means.")
    origin: Label = Field(description="The subject file's column of start dates.")
    death: Label | None = Field(None, description="The subject file's column of dates of death.")
    new_therapy: NewTherapy | None = Field(None, description="The start of a new therapy, and its rule.")
    longest_gap: Gaps | None = Field(
        None, description="An event more than this many days after the last clear visit is censored at that visit."
    )
    baseline: Literal["optional", "required"] = Field(
        "optional", description="Whether a subject without a clear baseline visit is censored at the origin."
    )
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
    def _gaps_apply(self) -> Self:
        if not self.longest_gap:
            return self
        if self.form == "interval":
            raise KeyProblem({"longest_gap": "does not apply with `as: interval`, which keeps the gap; remove it"})
        starts = [gap.from_day for gap in self.longest_gap]
        if starts[0] != 0 or any(after <= before for before, after in pairwise(starts)):
            raise KeyProblem({"longest_gap": "must begin with `from_day: 0`, and go on in increasing order of days"})
        return self
