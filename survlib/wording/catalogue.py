"""Bring the message catalogues up to date with the code: `make messages`. New messages are left to translate.

Each language has a catalogue per area. A message stays in the one that holds it; a new one goes to the area of the
code that first uses it.
"""

import ast
import sys
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path
from typing import get_args

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from survlib.ingest.subjects import Fault
from survlib.keys.fields import Language
from survlib.resources import PACKAGE, TEMPLATES
from survlib.stats.reasons import Reason

Message = str | tuple[str, ...]
TRANSLATED = [code for code in get_args(Language) if code != "en"]
FORMS_TAKEN = {"_": 1, "N_": 1, "ngettext": 2}
# The first area with a pattern that matches a file's path takes its new messages.
AREAS = {
    "changes": ("delivery/*", "changes/*", "*/changes*"),
    "methods": ("*/methods*",),
    "pages": ("documents/formats/*", "documents/layout/*", "*.j2", "*.css"),
    "data": ("*account*", "*visits*", "characteristics/*"),
    "strategy": ("*strategy*", "*monitoring*"),
    "summary": ("documents/summary/*", "*warnings*"),
    "response": ("endpoints/*response/*",),
    "outcomes": ("endpoints/composite/*", "endpoints/recurrent/*", "endpoints/win_ratio/*"),
    "forecast": ("*forecast*",),
    "sensitivity": ("*sensitivity*",),
    "competing": ("*competing*", "*periods*", "*rates*"),
    "intervals": ("*intervals*",),
    "time_to_event": ("endpoints/*",),
    "reasons": (),
    "report": ("*",),
}


def _area(path: str) -> str:
    return next(area for area, patterns in AREAS.items() if any(fnmatch(path, pattern) for pattern in patterns))


def _in_python(path: Path) -> Iterator[Message]:
    """From the syntax tree, since Babel's own reader passes over a call inside an f-string."""
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    calls = [node for node in nodes if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        forms = call.args[: FORMS_TAKEN.get(ast.unparse(call.func), 0)]
        texts = tuple(str(form.value) for form in forms if isinstance(form, ast.Constant))
        if texts:
            yield texts if len(texts) > 1 else texts[0]


def _uses() -> Iterator[tuple[Message, str]]:
    yield from ((str(reason), "reasons") for reason in Reason)
    yield from ((str(fault), "data") for fault in Fault)
    for path in sorted(PACKAGE.rglob("*.py")):
        yield from ((message, _area(path.relative_to(PACKAGE).as_posix())) for message in _in_python(path))
    templates = [("*.j2", "jinja2"), ("*.css", "jinja2")]
    yield from ((found[2], _area(found[0])) for found in extract_from_dir(TEMPLATES, templates))


def messages() -> dict[Message, str]:
    """Every message that a report can hold, with its area; one with plural forms is a pair."""
    areas: dict[Message, str] = {}
    for message, area in _uses():
        areas.setdefault(message, area)
    return areas


def _path(code: str, area: str) -> Path:
    return TEMPLATES / "locale" / code / f"{area}.po"


def catalogue(code: str, area: str) -> Catalog:
    if not _path(code, area).exists():
        return Catalog(code, project="survlib", fuzzy=False)
    with _path(code, area).open("rb") as file:
        return read_po(file)


def update(code: str, areas: list[str]) -> None:
    """A catalogue's header, with its plural rule, stays as it is."""
    catalogues, used = {area: catalogue(code, area) for area in AREAS}, messages()
    held = {message.id for each in catalogues.values() for message in each}
    for area in areas:
        own = catalogues[area]
        for unused in [message.id for message in own if message.id and message.id not in used]:
            own.delete(unused if isinstance(unused, str) else unused[0])
        for message in (message for message in used if used[message] == area and message not in held):
            own.add(message)
        _path(code, area).parent.mkdir(exist_ok=True)
        with _path(code, area).open("wb") as file:
            write_po(file, own, width=120)


if __name__ == "__main__":
    for language in TRANSLATED:
        update(language, sys.argv[1:] or list(AREAS))
