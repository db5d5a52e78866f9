"""The keys of a baseline or disposition table."""

from pydantic import Field

from survlib.study.blinding import Blindable
from survlib.study.keys.fields import Text
from survlib.study.keys.presentation import Output
from survlib.study.keys.source import Described


class Characteristics(Described, Output, Blindable):
    """A table of subject-level columns, by arm."""

    label: Text | None = Field(None, description="The table's title.")
    population: Text | None = Field(None, description="The name of the analysis set.")
