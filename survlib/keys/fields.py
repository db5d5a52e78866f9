"""The kinds of value that recur in a study file.

Every scalar arrives as text, so that `No` stays a label; these types turn it into what its key means.
"""

import datetime
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import PurePath
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from survlib.errors import nearest

T = TypeVar("T")
Language = Literal["en", "fr", "cs"]


class KeyProblem(ValueError):
    """Problems with keys of the mapping being validated, so that the message can point at their lines.

    A key further down is given by its path.
    """

    def __init__(self, problems: Mapping[Any, str]) -> None:
        super().__init__("; ".join(f"{key}: {problem}" for key, problem in problems.items()))
        self.problems = problems


class Settings(BaseModel):
    """A mapping of the study file. An unknown key is an error that names the nearest known one."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        use_attribute_docstrings=False,
        serialize_by_alias=True,
        defer_build=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if isinstance(given, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            unknown = [key for key in given if key not in known]
            if unknown:
                raise KeyProblem({key: f"unknown key; did you mean `{nearest(key, known)}`?" for key in unknown})
        return given


def shorthand(key: str, model: type[BaseModel]) -> BeforeValidator:
    """Let a bare value stand for the mapping `{key: value}`."""
    return BeforeValidator(
        lambda value: value if value is None or isinstance(value, dict | model) else {key: value},
        json_schema_input_type=str | model | None,
    )


def _printable(text: str) -> str:
    for character in text:
        control = unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff"
        if control and character not in "\n\t":
            raise ValueError(f"holds the control character U+{ord(character):04X}; remove it")
    return unicodedata.normalize("NFC", text)


def _distinct(values: Sequence[T]) -> Sequence[T]:
    for position, value in enumerate(values):
        if value in values[:position]:
            raise ValueError(f"lists {value} twice; keep one")
    return values


def _increasing(values: Sequence[float]) -> Sequence[float]:
    for before, after in pairwise(values):
        if after <= before:
            raise ValueError(f"{after:g} follows {before:g}; list the values in increasing order, each once")
    return values


def _iso_date(value: Any) -> Any:
    if isinstance(value, str) and not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        raise ValueError(f"{value!r} is not a date; write it as YYYY-MM-DD")
    return value


Listed = BeforeValidator(lambda value: [value] if isinstance(value, str | int | float) else value)
Distinct = AfterValidator(_distinct)
Increasing = AfterValidator(_increasing)

Label = Annotated[str, Field(min_length=1, max_length=2000), AfterValidator(_printable)]
Labels = Annotated[tuple[Label, ...], Listed, Field(min_length=1)]
Date = Annotated[datetime.date, BeforeValidator(_iso_date)]
Positive = Annotated[float, Field(gt=0)]
Time = Annotated[float, Field(ge=0)]
Probability = Annotated[float, Field(gt=0, lt=1)]

Text = Annotated[
    dict[Language, Label],
    BeforeValidator(
        lambda value: {"en": value} if isinstance(value, str) else value,
        json_schema_input_type=str | dict[Language, str],
    ),
    Field(min_length=1),
]


def folded(name: str) -> str:
    """A column's name as it is matched: without regard to letter case, spacing or Unicode form."""
    visible = "".join(character for character in name if unicodedata.category(character) != "Cf")
    return unicodedata.normalize("NFC", " ".join(visible.split())).casefold()


class WithheldPath(str):
    """A path that names a subject or an arm. It is opened as it is, and stated as `shown`."""

    shown: str


def shown_path(given: str) -> str:
    """A path as a delivery may state it: never absolute."""
    if isinstance(given, WithheldPath):
        return given.shown
    return PurePath(given).name if PurePath(given).is_absolute() else given


def text_in(language: str, text: dict[Language, str] | None, default: str = "") -> str:
    """A user's text in `language`, else in English, else in the first language that it has."""
    if not text:
        return default
    versions: dict[str, str] = {str(code): version for code, version in text.items()}
    return versions.get(language) or versions.get("en") or versions[min(versions)]


Keys = dict[str, Any]  # a mapping of the study file as it was written
KeyPath = tuple[str, ...]
Problems = Iterator[tuple[str | KeyPath, str]]  # each after the key to correct
