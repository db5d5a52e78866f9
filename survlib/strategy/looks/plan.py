"""What decides, as the record of a look keeps it. After the first look it changes only by an amendment."""

import json
from collections.abc import Iterator
from typing import Any

from survlib.files import digest
from survlib.keys.withholding import shown_selection
from survlib.study import Study

UNSET = "(not set)"


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _selection(where: dict[str, list[str]], study: Study) -> dict[str, Any]:
    """Values that a report may not state are kept as a hash, which still shows a change."""
    sources = study.sources().values()
    hidden = {
        column
        for source in sources
        for file in source.files().values()
        for column, shown in shown_selection(getattr(file, "where", {}), source.id, study.blinded).items()
        if shown is None
    }
    ordered = {column: sorted(values) for column, values in where.items()}
    return {column: f"(withheld, {digest(each)[:8]})" if column in hidden else each for column, each in ordered.items()}


def _flattened(keys: dict[str, Any], study: Study, prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in keys.items():
        if isinstance(value, dict):
            yield from _flattened(_selection(value, study) if key == "where" else value, study, f"{prefix}{key}.")
        elif value not in (None, []):
            yield f"{prefix}{key}", _text(sorted(value) if key == "strata" else value)


def _strategy(study: Study) -> dict[str, Any]:
    if study.testing is None:
        return {}
    hypotheses = {}
    for name, hypothesis in study.testing.graph.items():
        at_look = [key for key in study.looks if isinstance(hypothesis.p, dict) and key in hypothesis.p]
        planned = [look.name for look in study.looks_of(name) if look.planned and name not in study.analyses]
        hypotheses[name] = {"weight": hypothesis.weight, "passes": hypothesis.passes, "look": at_look or planned}
    testing = {"hypotheses": hypotheses, "look_back": study.testing.look_back}
    return {"sides": study.sides, "alpha": study.alpha, "testing": testing}


def what_decides(study: Study) -> dict[str, str]:
    """Each setting as text, by its path in the study file. A blinded run decides nothing, and keeps only the counts."""
    keys: dict[str, Any] = {"looks": {name: {"planned": look.planned} for name, look in study.looks.items()}}
    keys["order of the looks"] = list(study.looks)
    if not study.blinded:
        own = {name: study.analyses[name].deciding_keys() for name in study.hypotheses if name in study.analyses}
        shared = ("sides", "alpha") if study.testing else ()
        keys["analyses"] = {name: {key: each[key] for key in each if key not in shared} for name, each in own.items()}
    return dict(_flattened(keys | _strategy(study), study))


def differences(old: dict[str, str], new: dict[str, str]) -> tuple[tuple[str, str, str], ...]:
    """Each key that differs, with its old and its new value."""
    values = ((key, old.get(key, UNSET), new.get(key, UNSET)) for key in old | new)
    return tuple(change for change in values if change[1] != change[2])
