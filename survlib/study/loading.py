"""Read a study file: YAML to plain text values, then validation, with every problem tied to its line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from survlib.errors import InputError
from survlib.files import sha256
from survlib.keys.fields import KeyProblem
from survlib.keys.flags import Flags
from survlib.study.model import Study
from survlib.study.resolving import resolve
from survlib.study.unsettled import refuse_unsettled

MOST_BYTES = 1_000_000
MOST_DEPTH = 20
MOST_VALUES = 200_000  # counted after aliases are expanded
Place = tuple[str | int, ...]
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


@dataclass(frozen=True)
class StudyFile:
    """A valid study, resolved, and the file that its paths are relative to."""

    path: Path
    sha256: str
    study: Study
    flags: Flags = field(default_factory=Flags)
    withheld_name: str | None = field(default=None, kw_only=True)

    @property
    def name(self) -> str:
        """As a delivery may state it."""
        return self.withheld_name or self.path.name

    @property
    def folder(self) -> Path:
        return self.path.parent

    def in_formats(self, formats: Sequence[str]) -> "StudyFile":
        return replace(self, study=self.study.model_copy(update={"formats": tuple(formats)}))


def load_study(path: Path, flags: Flags | None = None) -> StudyFile:
    flags = flags or Flags()
    content = _read(path)
    text = _decode(path, content)
    document = _Document(path, text)
    refuse_unsettled(path, text, document.values, document.lines)
    try:
        study = Study.model_validate(flags.laid_over(document.values))
    except ValidationError as invalid:
        raise InputError(*document.explain(invalid)) from None
    return StudyFile(path, sha256(content), resolve(study), flags)


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"{path}: cannot read the study file ({error.strerror}). Check the path, or draft one with `survlib init`."
        ) from None
    if len(content) > MOST_BYTES:
        raise InputError(f"{path}: a study file may hold at most {MOST_BYTES:,} bytes. Is this the data file?")
    return content


def _decode(path: Path, content: bytes) -> str:
    try:
        return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: this is not UTF-8 text. Save the study file as UTF-8.") from None


class _Document:
    """A YAML mapping whose scalars are all text, with the line of each key."""

    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self.lines: dict[Place, int] = {}
        self.count = 0
        try:
            self._refuse_deep_nesting(text)
            root = yaml.compose(text, _Loader)
        except yaml.YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            where = f"{path}, line {mark.line + 1}" if mark else str(path)
            raise InputError(
                f"{where}: this is not valid YAML ({getattr(error, 'problem', None) or error}). "
                "Indent with spaces, and put quotes around text that holds any of : # { [ * & %."
            ) from None
        if not isinstance(root, yaml.MappingNode):
            raise InputError(f"{path}: a study file is a list of `key: value` lines. Draft one with `survlib init`.")
        self.values = self._value(root, ())

    def _refuse_deep_nesting(self, text: str) -> None:
        depth = 0
        for event in yaml.parse(text, _Loader):
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if depth > MOST_DEPTH:
                raise InputError(f"{self.path}: nested more than {MOST_DEPTH} levels deep. Check its brackets.")

    def _value(self, node: yaml.Node, place: Place) -> Any:
        self.count += 1
        if self.count > MOST_VALUES or len(place) > MOST_DEPTH:
            raise InputError(f"{self.path}: its aliases expand past {MOST_VALUES:,} values. Write the values out.")
        self.lines.setdefault(place, node.start_mark.line + 1)
        if isinstance(node, yaml.SequenceNode):
            return [self._value(item, (*place, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, place)
        return None if not node.style and node.value in ("", "~", "null") else node.value  # type: ignore[attr-defined]

    def _mapping(self, node: yaml.MappingNode, place: Place) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{self.path}, line {line}: a key must be plain text. Put quotes around braces.")
            if key.value == "<<":
                for base in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                    if not isinstance(base, yaml.MappingNode):
                        raise InputError(f"{self.path}, line {line}: `<<` needs an alias of a mapping, like *name.")
                    merged = self._value(base, (*place, "<<")) | merged
            elif key.value in own:
                first = self.lines[(*place, key.value)]
                raise InputError(f"{self.path}, line {line}: `{key.value}` was given on line {first}. Keep one.")
            else:
                self.lines[(*place, key.value)] = line
                own[key.value] = self._value(value, (*place, key.value))
        return merged | own

    def explain(self, invalid: ValidationError) -> list[str]:
        problems: dict[Place, str] = {}
        for error in invalid.errors():
            for place, problem in _problems(error):
                problems.setdefault(place, problem)
        # When a mapping is wrong inside, the other forms that its key accepts are beside the point.
        outer = {place[:length] for place in problems for length in range(len(place))}
        told = (self._message(place, problem) for place, problem in problems.items() if place not in outer)
        return list(dict.fromkeys(told))

    def _written_at(self, place: Place) -> Place:
        """A key that was inherited is corrected among the `defaults`."""
        inherited = ("defaults", *place[2:])
        if place[:1] in (("analyses",), ("characteristics",)) and place[:3] not in self.lines:
            return inherited if len(place) > 2 and inherited[:2] in self.lines else place
        return place

    def _message(self, place: Place, problem: str) -> str:
        place = self._written_at(place)
        known = next(place[:length] for length in range(len(place), -1, -1) if place[:length] in self.lines)
        if place[-1:] in (("en",), ("column",), ("data",), ("number",)) and isinstance(self._at(known), str):
            place = known  # the user wrote the short form
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).removeprefix(".")
        stop = "" if problem.endswith(("?", ".", ")")) else "."
        return f"{self.path}, line {self.lines[known]}: {key}: {problem}{stop}"

    def _at(self, place: Place) -> Any:
        value = self.values
        for part in place:
            value = value[part]
        return value


_EXPECTED = {
    "model_type": "a mapping of `key: value`",
    "dict_type": "a mapping of `key: value`",
    "tuple_type": "a list, like [a, b]",
    "string_type": "one piece of text",
    "float_parsing": "a number, with a decimal point",
    "float_type": "a number",
    "int_parsing": "a whole number",
    "int_type": "a whole number",
    "bool_parsing": "true or false",
    "bool_type": "true or false",
}


def _problems(error: ErrorDetails) -> Iterator[tuple[Place, str]]:
    # pydantic names each branch of a union in the location; those are not keys of the file.
    branches = ("function-", "[key]", "Duration", "constrained-", "dict[", "tuple[")
    place = tuple(part for part in error["loc"] if not str(part).startswith(branches))
    cause = error.get("ctx", {}).get("error")
    given = error["input"]
    shown = "an empty value" if given is None else f"{given!r:.80}"
    if isinstance(cause, KeyProblem):
        for key, problem in cause.problems.items():
            yield (*place, *(key if isinstance(key, tuple) else [key])), problem
    elif isinstance(cause, ValueError):
        yield place, str(cause)
    elif error["type"] == "missing":
        yield place, "is missing; add it"
    elif error["type"] in _EXPECTED:
        yield place, f"{shown} will not do; give {_EXPECTED[error['type']]}"
    else:
        wanted = error["msg"].replace(" after validation", "").partition(" ")[2]
        yield place, f"{shown} will not do; it {wanted}"
