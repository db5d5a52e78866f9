"""What a delivery may say about its study file: a selection may name subjects, and under blinding arms."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from survlib.keys.analysis import Analysis
from survlib.keys.fields import WithheldPath, shown_path
from survlib.keys.withholding import Withheld, shown_selection
from survlib.study.loading import StudyFile
from survlib.study.model import Study

# The way to a value: a field by its name, and an item by its position, since its key may be what is withheld.
Place = tuple[str | int, ...]
Omission = tuple[Place, str | None]  # a text and what replaces it, or a selection's values and None

PATHS = ("data", "templates", "logo", "delivery")
FILE_NAME: Place = ()  # of the study file itself


def codes_in(text: str) -> set[str]:
    """The words that may be identifiers. A shorter code or number, such as P53 or 2024, could be one by chance."""
    words = re.findall(r"[^\W_]+(?:[-/._][^\W_]+)*", text)
    with_digits = (word for word in words if re.search(r"\d", word))
    return {word for word in with_digits if len(word) >= (7 if re.fullmatch(r"[\d.]+", word) else 4)}


def _parts(value: Any) -> Iterator[tuple[str | int, Any]]:
    if isinstance(value, BaseModel):
        yield from value
        if isinstance(value, Analysis):
            yield "named", value.named
    elif isinstance(value, dict | tuple):
        yield from enumerate(value.values() if isinstance(value, dict) else value)


def walk(value: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """A value and everything within it."""
    yield place, value
    for step, part in _parts(value):
        yield from walk(part, (*place, step))


def _omitting(value: Any, place: Sequence[str | int], text: str | None) -> Any:
    if not place:
        return Withheld(value) if text is None else text
    step, rest = place[0], place[1:]
    if step in PATHS and not rest and text is not None:
        path = WithheldPath(getattr(value, str(step)))
        path.shown = text
        return value.model_copy(update={step: path})
    if step == "named":
        return value.naming(_omitting(value.named, rest, text))
    if isinstance(step, str):
        return value.model_copy(update={step: _omitting(getattr(value, step), rest, text)})
    parts = [_omitting(part, rest, text) if position == step else part for position, part in _parts(value)]
    return dict(zip(value, parts, strict=True)) if isinstance(value, dict) else tuple(parts)


def withhold(file: StudyFile, omissions: Sequence[Omission]) -> StudyFile:
    """The study without what its data showed to name a subject or, under blinding, an arm."""
    for place, text in omissions:
        file = replace(file, study=_omitting(file.study, place, text)) if place else replace(file, withheld_name=text)
    return file


def _censor(value: Any, dumped: Any, identifier: str | None, blinded: bool) -> None:
    if isinstance(value, BaseModel):
        identifier = getattr(value, "id", identifier)
        for key, field in type(value).model_fields.items():
            part, name = getattr(value, key), field.alias or key
            if key == "where":
                dumped[name] = shown_selection(part, identifier, blinded)
            elif key in PATHS and isinstance(part, str):
                dumped[name] = shown_path(part)
            elif name in dumped:
                _censor(part, dumped[name], identifier, blinded)
    elif isinstance(value, dict | tuple):
        copies = dumped.values() if isinstance(dumped, dict) else dumped
        for (_, part), copy in zip(_parts(value), copies, strict=True):
            _censor(part, copy, identifier, blinded)


def disclosed(study: Study) -> dict[str, Any]:
    """The settings as a delivery may state them. Every `where` and every path is covered, at any depth."""
    settings = study.model_dump(mode="json")
    _censor(study, settings, None, study.blinded)
    return settings
