"""Messages about a blinded study. Whatever stands in quotes is withheld unless it is known to be harmless, since a
row may be quoted whole or a cell may be in the wrong column; and the arms' names are withheld anywhere."""

import ast
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from survlib.errors import InputError
from survlib.keys.data_file import DataFile
from survlib.pipeline.blinding.mentions import WITHHELD, mentions
from survlib.study.loading import MOST_BYTES

_QUOTED = re.compile(r"""(?<!\w)(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")(?!\w)""")
_NUMBER_OR_DATE = re.compile(r"[-+]?\d*[.,]?\d+|\d{1,4}[-/.]\d\d?([-/.]\d{1,4})?|\W{0,2}")
_BLINDED = re.compile(r"""(?im)^[^#\n]*?\bblind\w*["']?[ \t]*:(?![ \t]*["']?(false|no|off|0|n|f)\b)""")
_VALUES_OF_COLUMNS = {"reference", "where", "levels", "values", "others", "competing", "missing", "arms"}
_FEWEST_KNOWN_NAMES = 2  # that show a row to be the header


@dataclass
class Outline:
    """What can be made out of a study file that may not be valid."""

    blinded: bool = False
    words: set[str] = field(default_factory=set)  # all but those that may be a column's values
    groups: set[str] = field(default_factory=set)
    files: list[dict[str, Any]] = field(default_factory=list)
    arm_names: set[str] = field(default_factory=set)

    @classmethod
    def read(cls, path: Path, blinded: bool = False) -> "Outline":
        """`blinded` is the run's flag, which blinds a study whose file does not."""
        try:
            with path.open("rb") as file:
                content = file.read(MOST_BYTES)
        except OSError:
            return cls(blinded)
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
        outline = cls(blinded or bool(_BLINDED.search(text)))
        with suppress(yaml.YAMLError, RecursionError):
            if outline.blinded and isinstance(keys := yaml.load(text, yaml.BaseLoader), dict):
                outline._note(keys)
        outline.blinded |= blinded
        return outline

    def _note(self, study: dict[str, Any]) -> None:
        entries = list(_entries(study, (), set()))
        self.blinded = any(_BLINDED.match(f"{path[-1]}: {value}") for path, value in entries if _is_key(path, value))
        for path, value in entries:
            if isinstance(value, dict):
                self.files += [value] if "data" in value else []
                self.words |= set(value) if _VALUES_OF_COLUMNS.isdisjoint(path) or path[-1] == "where" else set()
            elif isinstance(value, str):
                self.words |= {value} if _VALUES_OF_COLUMNS.isdisjoint(path) else set()
                self.files += [{"data": value}] if path[-1] == "join" else []
                self.groups |= {value} if path[-1] == "group" else set()
                self.arm_names |= {value} if path[-1] == "reference" and "covariates" not in path else set()
        groups = {" ".join(group.casefold().split()) for group in self.groups}
        for path, value in entries:
            of_the_arms = any(" ".join(key.casefold().split()) in groups for key in path[1:])
            if isinstance(value, str) and of_the_arms and "levels" in path:
                self.arm_names |= {value, *path[3:4]}


def _is_key(path: tuple[str, ...], value: Any) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"(?i)blind\w*", path[-1]))


def _entries(value: Any, path: tuple[str, ...], seen: set[int]) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Every value with the keys that lead to it. An alias is followed once."""
    if isinstance(value, dict | list):
        if id(value) in seen:
            return
        seen.add(id(value))
        parts = value.items() if isinstance(value, dict) else ((None, part) for part in value)
        for key, part in parts:
            yield from _entries(part, path if key is None else (*path, key), seen)
    yield path, value


class _Redactor:
    def __init__(self, study: Path, outline: Outline) -> None:
        self.study, self.harmless, self.arms = study, set(outline.words), set(outline.arm_names)
        self.headers_known = True  # otherwise a number, too, may be some subject's arm
        for keys in outline.files:
            with suppress(InputError, ValueError):
                self._learn_from(DataFile(**{key: keys[key] for key in DataFile.model_fields if key in keys}), outline)
        self.mention = mentions(self.arms)

    def _learn_from(self, file: DataFile, outline: Outline) -> None:
        """The names of its arms; and of its columns, unless what passes for its header may be a subject's row."""
        from survlib.ingest.formats.files import open_data
        from survlib.ingest.formats.grid import Wanted
        from survlib.pipeline.blinding.arms import arm_columns

        table = open_data(file, self.study.parent, Wanted(frozenset(outline.words))).table
        self.arms |= {name for arms in arm_columns(table, outline.groups) for name in arms.names}
        known = {id(cells) for word in outline.words if not word.isdecimal() for cells in table.matching(word)}
        if len(known) >= _FEWEST_KNOWN_NAMES:
            self.harmless |= {cells.name for cells in table.columns}
        else:
            self.headers_known = False

    def _is_harmless(self, literal: str) -> bool:
        try:
            text = ast.literal_eval(literal)
        except (SyntaxError, ValueError):
            return False
        plain_value = self.headers_known and bool(_NUMBER_OR_DATE.fullmatch(text))
        return text not in self.arms and (text in self.harmless or plain_value)

    def _redacted(self, text: str) -> str:
        text = _QUOTED.sub(lambda quoted: quoted[0] if self._is_harmless(quoted[0]) else WITHHELD, text)
        return self.mention.sub(WITHHELD, text)

    def __call__(self, text: str) -> str:
        """The study file's path stays as it was typed."""
        return str(self.study).join(map(self._redacted, text.split(str(self.study))))


def redactor_for(study: Path, blinded: bool) -> Callable[[str], str]:
    outline = Outline.read(study, blinded)
    return _Redactor(study, outline) if outline.blinded else str
