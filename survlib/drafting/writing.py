"""The text of a draft."""

import json
import re
from collections.abc import Mapping

from survlib.ingest.drafting.proposal import Key, Proposal, Question, Value
from survlib.ingest.formats.grid import tidy
from survlib.keys.settings import STUDY_FORMAT
from survlib.study.unsettled import UNSETTLED

_COMMENT_COLUMN = 36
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
        "analyses:",
    ]
    for proposal in proposals:
        lines += [f"  {_yaml(proposal.name)}:", *(key_line(key, 4) for key in in_order(proposal))]
        for question in proposal.questions:
            lines += ["", *_question_lines(question)]
        lines.append("")
    return "\n".join(lines)


def in_order(proposal: Proposal) -> list[Key]:
    return sorted(proposal.keys, key=lambda key: (not key.active, (*_FIRST, key.name).index(key.name)))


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
