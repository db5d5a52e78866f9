"""The keys that say who the subjects are, in which arm, and which of their columns are read."""

from collections.abc import Iterable, Mapping
from typing import Annotated, ClassVar, Literal, NamedTuple, Self

from pydantic import Field, PrivateAttr, model_validator

from survlib.keys.data_file import DataFile
from survlib.keys.fields import Distinct, KeyProblem, Keys, Label, Labels, Listed, Settings, shorthand

Unit = Literal["hours", "days", "weeks", "months", "years"]
OnInvalid = Literal["stop", "exclude"]
DAYS_IN: dict[str, float] = {"hours": 1 / 24, "days": 1.0, "weeks": 7.0, "months": 30.4375, "years": 365.25}

FirstOf = Annotated[tuple[Label, ...], Distinct, Field(min_length=1, max_length=10)]


def each_of(columns: str | tuple[str, ...]) -> tuple[str, ...]:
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
        return each_of(self.end)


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


class Expected(NamedTuple):
    """The columns and the values that the study file names in one file."""

    columns: list[str]
    values: list[str | None]
    intervals: bool = False  # a cell may hold one end of an interval


def values_in(where: Mapping[str, tuple[str, ...]]) -> list[str]:
    return [value for values in where.values() for value in values]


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

    # By the key that names them: the columns that no other key may name too, and those that hold numbers.
    SOLE_COLUMNS: ClassVar[tuple[str, ...]] = ("id", "count", "group")
    NUMERIC_COLUMNS: ClassVar[tuple[str, ...]] = ()

    _withheld_group: str | None = PrivateAttr(None)
    _withheld_reference: str | None = PrivateAttr(None)

    def files(self) -> dict[str, DataFile]:
        """Every file that is read, by its role."""
        return {"data": self} | ({"join": self.join} if self.join else {})

    @property
    def one_row_each(self) -> bool:
        """Whether a subject has one row of the data file, or may have several."""
        return True

    def named_columns(self) -> list[tuple[str, str]]:
        """Each column of the subjects' files that is named, after the key that names it."""
        return [(key, name) for key, names in self._columns().items() for name in names if name]

    def _columns(self) -> dict[str, Iterable[str | None]]:
        return {"id": [self.id], "where": self.where, "count": [self.count], "group": [self.group]}

    def may_share_a_column(self, sole: str, later: str) -> bool:
        """Whether a column that one of SOLE_COLUMNS names may be named by this later key too."""
        return later == "reasons" and sole in ("event", "censor")

    def expected_in(self, role: str) -> Expected:
        """What the file of this role should hold, which is the evidence for how to read it."""
        wheres = [self.where, *([self.join.where] if role == "join" and self.join else [])]
        columns = [*(name for _key, name in self.named_columns()), *wheres[-1]]
        return Expected(columns, [self.reference, *(value for where in wheres for value in values_in(where))])

    @classmethod
    def reading_keys(cls) -> set[str]:
        """Those that decide the table of subjects."""
        return set(Cohort.model_fields)

    @classmethod
    def takes_default(cls, key: str, own: Keys) -> bool:
        """Whether a key of the study's `defaults` applies beside these keys, as they were written."""
        return key in cls.model_fields

    @property
    def withheld_group(self) -> str | None:
        return self._withheld_group

    @property
    def withheld_reference(self) -> str | None:
        return self._withheld_reference

    def pooled(self) -> Self:
        """Without arms. Their column and the reference stay known to the guards of the blind, and are never written."""
        copy = self.model_copy(update={"group": None, "reference": None})
        copy._withheld_group, copy._withheld_reference = self.group, self.reference
        return copy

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
