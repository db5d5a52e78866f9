"""The text of a draft."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace

from survlib.ingest.drafting.proposal import Key, Proposal, Question, Value
from survlib.ingest.formats.grid import tidy
from survlib.keys.settings import STUDY_FORMAT
from survlib.study.unsettled import UNSETTLED

_COMMENT_COLUMN = 36
_LONG = 110  # characters
_FIRST = ("label", "population", "data", "sheet", "encoding", "join", "where", "id")
_NOT_TEXT_IN_YAML = {"null", "yes", "no", "on", "off"}


def draft_text(study: str, proposals: list[Proposal], *, adam: bool) -> str:
    top = [
        Key("format_version", str(STUDY_FORMAT)),
        Key("study", study, "the identifier printed on every page"),
        Key("title", "Final analysis", active=False),
        Key("languages", ["en"], "any of en, fr, cs"),
        *([Key("layout", "plan", "the tables of an analysis plan; `complete` prints every method")] if adam else []),
        Key("on_alert", "stop", "an update that looks like a slip waits until it is accepted"),
    ]
    lines = [
        "# Drafted by `survlib init`. Remove the # before a key to use it.",
        "# `survlib check` shows what this file reads, and `survlib run` makes the report.",
        *map(key_line, top),
    ]
    if defaults := shared_keys(proposals):
        lines += [f"{'defaults:':{_COMMENT_COLUMN}}  # every analysis inherits these", *key_lines(defaults, 2), ""]
    lines.append("analyses:")
    for proposal in proposals:
        lines += [f"  {_yaml(proposal.name)}:", *key_lines(own_keys(proposal, defaults), 4)]
        for question in proposal.questions:
            lines += ["", *_question_lines(question)]
        lines.append("")
    return "\n".join(lines)


def shared_keys(proposals: list[Proposal]) -> list[Key]:
    """The keys, and the conditions of `where`, that several analyses all have. One that names another inherits its."""
    reading = [proposal for proposal in proposals if proposal.value("data")]
    if len(reading) < 2:
        return []
    first, *others = reading
    shared = []
    for key in first.keys:
        twins = [_twin(key, other.keys) for other in others]
        if key.name == "label" or None in twins:
            continue
        values = [twin.value for twin in twins if twin]
        if key.name == "where" and (conditions := _conditions_in_all(key.value, values)):
            shared.append(Key("where", conditions))
        elif all(value == key.value for value in values):
            shared.append(key if all(twin == key for twin in twins) else replace(key, comment=""))
    return shared if any(key.active for key in shared) else []


def _twin(key: Key, keys: list[Key]) -> Key | None:
    return next((each for each in keys if (each.name, each.active) == (key.name, key.active)), None)


def _conditions_in_all(where: Value, others: list[Value]) -> dict[str, Value]:
    assert isinstance(where, Mapping)
    wheres = [each for each in others if isinstance(each, Mapping)]
    return {column: value for column, value in where.items() if all(each.get(column) == value for each in wheres)}


def own_keys(proposal: Proposal, defaults: list[Key]) -> list[Key]:
    own = []
    for key in proposal.keys:
        default = _twin(key, defaults) if proposal.value("data") else None
        if default is None:
            own.append(key)
        elif isinstance(key.value, Mapping) and isinstance(default.value, Mapping) and key.value != default.value:
            own.append(
                replace(key, value={name: each for name, each in key.value.items() if name not in default.value})
            )
    return own


def key_lines(keys: list[Key], indent: int) -> list[str]:
    """In order, those in use first. A long mapping takes a line for each of its keys."""
    lines = []
    for key in sorted(keys, key=lambda key: (not key.active, (*_FIRST, key.name).index(key.name))):
        if key.active and isinstance(key.value, Mapping) and len(_yaml(key.value)) > _LONG:
            lines.append(f"{' ' * indent}{key.name}:")
            lines += [key_line(Key(_yaml(name), value), indent + 2) for name, value in key.value.items()]
        else:
            lines.append(key_line(key, indent))
    return lines


def _question_lines(question: Question) -> list[str]:
    lines = [key_line(Key(UNSETTLED + question.topic, printable(question.text)), 4)]
    for number, choice in enumerate(question.choices, 1):
        lines.append(f"    # {number}. {printable(choice.text)}")
        lines += [key_line(Key(key.name, key.value, active=False), 4) for key in choice.keys]
    return lines


def key_line(key: Key, indent: int = 0) -> str:
    line = f"{' ' * indent}{'' if key.active else '#'}{key.name}: {_yaml(key.value)}"
    return f"{line:{_COMMENT_COLUMN}}  # {printable(key.comment)}" if key.comment else line


def _yaml(value: Value) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_yaml(key)}: {_yaml(each)}" for key, each in value.items()) + "}"
    if not isinstance(value, str):
        return "[" + ", ".join(map(_yaml, value)) + "]"
    if re.fullmatch(r"[\w./][\w./()+-]*( [\w./()+-]+)*", value) and value.lower() not in _NOT_TEXT_IN_YAML:
        return value
    # A JSON string is a YAML string, once the characters that only YAML forbids are escaped too.
    escaped = json.dumps(value, ensure_ascii=False)
    return "".join(each if each.isprintable() else f"\\U{ord(each):08x}" for each in escaped)


def printable(text: str) -> str:
    """On one line, and unable to drive a terminal."""
    return "".join(each if each.isprintable() else "?" for each in tidy(text))
