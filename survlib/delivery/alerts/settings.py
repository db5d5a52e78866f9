"""The settings of two manifests, and how they differ."""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeGuard, get_args

from pydantic import BaseModel

from survlib.delivery.manifest import Manifest
from survlib.keys.fields import Language

Keys = dict[str, Any]
# What a manifest means by lacking a key. Any other that it lacks was unset.
_IMPLIED = {"sides": 2, "benefit": "fewer_events", "layout": "complete", "on_alert": "publish"}
_PARTS = ("analyses", "characteristics", "sensitivity")  # compared one by one
WITHHELD = "(withheld)"


class ChangedSetting(NamedTuple):
    """`path` leads to it from an analysis's keys, or from the study's. An unset value is empty."""

    path: tuple[str, ...]
    before: str
    after: str


def _as_written(value: Any) -> str:
    """Much as in a study file, less the keys that are not set."""
    if isinstance(value, dict):
        parts = ((key, _as_written(part)) for key, part in value.items())
        return "{" + text + "}" if (text := ", ".join(f"{key}: {part}" for key, part in parts if part)) else ""
    if isinstance(value, list):
        return f"[{', '.join(map(_as_written, value))}]" if value else ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return "" if value is None else str(value)


def _selection(where: Keys | None) -> Keys:
    return {column: values or WITHHELD for column, values in (where or {}).items()}


def _is_text(value: Any) -> TypeGuard[dict[str, str]]:
    """A title or a label, by language."""
    languages = isinstance(value, dict) and bool(value) and set(value) <= set(get_args(Language))
    return languages and all(isinstance(text, str) for text in value.values())


def _differences(old: Keys, new: Keys, path: tuple[str, ...]) -> Iterator[ChangedSetting]:
    key = path[-1]
    before, after = old.get(key, _IMPLIED.get(key)), new.get(key)
    if key not in old and (key == "alpha" or not after):
        return
    if key == "where":
        before, after = _selection(before), _selection(after)
    elif _is_text(before) or _is_text(after):
        before, after = (" / ".join(text.values()) if _is_text(text) else text for text in (before, after))
    elif isinstance(before, dict) and isinstance(after, dict):
        for part in before | after:
            yield from _differences(before, after, (*path, part))
        return
    if before != after:
        yield ChangedSetting(path, _as_written(before), _as_written(after))


def with_later_keys(old: Keys, new: Keys, settings: BaseModel) -> Keys:
    """The old keys, and those that a later release has added and that `settings` leave at their defaults."""
    filled = dict(old)
    for name, field in type(settings).model_fields.items():
        key, value = field.alias or name, getattr(settings, name)
        if key not in old and key in new and value == field.get_default(call_default_factory=True, validated_data={}):
            filled[key] = new[key]
        elif isinstance(value, BaseModel) and isinstance(old.get(key), dict) and isinstance(new.get(key), dict):
            filled[key] = with_later_keys(old[key], new[key], value)
    return filled


def changed_settings(old: Keys, new: Keys) -> list[ChangedSetting]:
    return [setting for key in new if key not in _PARTS for setting in _differences(old, new, (key,))]


def keys_of(changed: list[ChangedSetting]) -> list[str]:
    return list(dict.fromkeys(setting.path[0] for setting in changed))


def keys_by_name(settings: Keys) -> dict[str, Keys]:
    """From a manifest's settings, those of everything that reads data."""
    found: dict[str, Keys] = {}
    for name, analysis in settings.get("analyses", {}).items():
        sensitivity = analysis.get("sensitivity", {})
        found |= {name: analysis} | {f"{name}.{own}": keys for own, keys in sensitivity.items()}
    return found | settings.get("characteristics", {})


def hashes(manifest: Manifest, role: str | None = None, analysis: str | None = None) -> list[str]:
    """Of the inputs with this role, or of those that this analysis reads."""
    wanted = (
        each for each in manifest.inputs if each["role"] == role or (analysis and each.get("analysis") == analysis)
    )
    return [each["sha256"] for each in wanted]
