"""The keys that shape the documents and change no number: labels, sections and numbered outputs."""

from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field

from survlib.keys.fields import Label, Language, Listed, Settings, Text
from survlib.keys.figures import FigureOptions

AnalysisSection = Literal[
    "summary", "data", "estimates", "comparisons", "models", "subgroups", "working_tables", "exploratory"
]
Section = Literal[
    "summary",
    "data",
    "estimates",
    "comparisons",
    "models",
    "subgroups",
    "simulations",
    "working_tables",
    "exploratory",
    "methods",
    "provenance",
]
WORKINGS = ("working_tables", "exploratory")
StudyOutput = Literal["summary", "testing", "testing_graph", "looks"]


class Output(Settings):
    """A table or a figure, as the analysis plan lists it."""

    number: Annotated[Label, Field(max_length=60)] | None = Field(None, description="Its number, as text.")
    title: Text | None = Field(None, description="Its title, in place of survlib's.")
    notes: Annotated[tuple[Text, ...], BeforeValidator(lambda one: [one] if isinstance(one, dict) else one), Listed] = (
        Field((), max_length=20, description="Further footnotes.")
    )


class AnalysisOutput(Output, FigureOptions):
    """A table or a figure of an analysis. A figure may be reshaped."""


class ColumnLabel(Settings):
    """What a column and its values are called in the documents."""

    label: Text | None = Field(None, description="The column's name.")
    levels: dict[Label, Text] = Field({}, max_length=1000, description="Its values' names, in the order shown.")


def _bare_text_is_the_label(given: Any) -> Any:
    by_language = isinstance(given, dict) and given and set(given) <= set(get_args(Language))
    return {"label": given} if isinstance(given, str) or by_language else given


def _bare_text_is_the_number(given: Any) -> Any:
    return {} if given is None else {"number": given} if isinstance(given, str) else given


Labelled = Annotated[ColumnLabel, BeforeValidator(_bare_text_is_the_label, json_schema_input_type=Text | ColumnLabel)]
Numbered = Annotated[Output, BeforeValidator(_bare_text_is_the_number, json_schema_input_type=str | Output | None)]
NumberedAndShaped = Annotated[
    AnalysisOutput, BeforeValidator(_bare_text_is_the_number, json_schema_input_type=str | AnalysisOutput | None)
]
