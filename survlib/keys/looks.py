"""The keys of a trial's looks: the planned occasions on which its hypotheses are tested."""

import re
from typing import Annotated, NamedTuple, Self

from pydantic import AfterValidator, Field, model_validator

from survlib.keys.fields import Date, KeyProblem, Label, Settings, Text

Count = Annotated[int, Field(gt=0)]


def _fit_for_a_folder(name: str) -> str:
    if not re.fullmatch(r"\w([\w -]{0,58}\w)?", name):
        raise ValueError("names the look's folder, so use letters, digits, _ and - alone; any text can be its `label`")
    return name


LookName = Annotated[Label, AfterValidator(_fit_for_a_folder)]


class Reported(Settings):
    """What a look that was made elsewhere observed of one analysis."""

    events: Count = Field(description="The events in the test; for a response, the subjects.")
    z: Annotated[float, Field(ge=-40, le=40)] | None = Field(None, description="The statistic, positive for benefit.")


class Look(Settings):
    """One interim or final analysis."""

    planned: dict[Label, Count] = Field(
        {}, description="The analyses that it tests, each with its planned events; for a response, subjects."
    )
    label: Text | None = Field(None, description="Its name in the report.")
    delivery: Label | None = Field(None, description="Its folder, if survlib made it in another output folder.")
    reported: dict[Label, Reported] = Field({}, description="What it observed, if other software made it.")
    date: Date | None = Field(None, description="The cut-off of a look that is `reported`.")

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.delivery and self.reported:
            raise KeyProblem({"reported": "cannot stand beside `delivery`, which holds the look's figures; keep one"})
        if self.date and not self.reported:
            raise KeyProblem({"date": "goes with `reported`; survlib records the date of a look that it makes"})
        for name in (name for name in self.reported if name not in self.planned):
            raise KeyProblem({("reported", name): "is not among this look's `planned`; add it there, or remove this"})
        return self


class PlannedLook(NamedTuple):
    """A look of the study, as one analysis sees it."""

    place: int  # in `looks`, from 1
    name: str
    label: Text | None
    planned: int | None  # None if it does not test the analysis
