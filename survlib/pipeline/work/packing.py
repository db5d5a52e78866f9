"""Subjects, accounts, results and images as the members of a bundle, and back.

Any dataclass of survlib's can be packed, so a new kind of endpoint needs nothing here.
"""

import io
import json
from collections.abc import Iterable
from dataclasses import fields, is_dataclass, replace
from enum import Enum
from importlib import import_module
from typing import Any

import numpy as np

from survlib.pipeline.work.bundles import Members
from survlib.results.results import Results
from survlib.results.rows import Key, Value
from survlib.tables.model import Image


def _class_name(value: object) -> list[str]:
    return [type(value).__module__, type(value).__qualname__]


def _our_class(module: str, name: str) -> Any:
    if not module.startswith("survlib."):
        raise ValueError(f"a bundle names {module}.{name}, which is not survlib's")
    return getattr(import_module(module), name)


def _described(value: Any, arrays: io.BytesIO) -> Any:
    """As JSON. Whatever is no list and no plain value is a mapping whose one key says what it is."""
    if isinstance(value, np.ndarray):
        np.save(arrays, value, allow_pickle=False)
        return {"array": None}
    if isinstance(value, Enum):
        return {"member": [*_class_name(value), value.name]}
    if is_dataclass(value):
        kept = (each.name for each in fields(value) if each.init and not each.metadata.get("tracing"))
        return {"instance": [*_class_name(value), {name: _described(getattr(value, name), arrays) for name in kept}]}
    if isinstance(value, dict):
        return {"mapping": [[_described(part, arrays) for part in item] for item in value.items()]}
    if isinstance(value, tuple):
        return {"tuple": [_described(item, arrays) for item in value]}
    if isinstance(value, list):
        return [_described(item, arrays) for item in value]
    return value.item() if isinstance(value, np.generic) else value


def _restored(description: Any, arrays: io.BytesIO) -> Any:
    match description:
        case list():
            return [_restored(item, arrays) for item in description]
        case {"array": _}:
            return np.load(arrays)
        case {"member": [module, name, member]}:
            return _our_class(module, name)[member]
        case {"instance": [module, name, parts]}:
            return _our_class(module, name)(**{key: _restored(part, arrays) for key, part in parts.items()})
        case {"mapping": items}:
            return dict(_restored(items, arrays))
        case {"tuple": items}:
            return tuple(_restored(items, arrays))
    return description


def pack(name: str, value: Any) -> Members:
    arrays = io.BytesIO()
    description = json.dumps(_described(value, arrays))
    return {f"{name}.json": description.encode(), f"{name}.npy": arrays.getvalue()}


def unpack(name: str, members: Members) -> Any:
    return _restored(json.loads(members[f"{name}.json"]), io.BytesIO(members[f"{name}.npy"]))


def pack_results(results: Results) -> Members:
    """The rows are many, so they are written plainly."""
    rows = [[*key, value.number, value.note] for key, value in results.values.items()]
    return pack("results", replace(results, values={})) | {"rows.json": json.dumps(rows).encode()}


def unpack_results(bundles: Iterable[Members]) -> Results:
    """One analysis, or all the scenarios of one simulation."""
    first, *others = bundles
    results: Results = unpack("results", first)
    for members in (first, *others):
        results.values |= {Key._make(row[:5]): Value(*row[5:]) for row in json.loads(members["rows.json"])}
    return results


def pack_images(images: dict[str, Image]) -> Members:
    members = {"widths.json": json.dumps({name: image.width for name, image in images.items()}).encode()}
    for name, image in images.items():
        members |= {f"{name}.svg": image.svg} | ({f"{name}.png": image.png} if image.png else {})
        members |= {f"{name}.file.{ending}": content for ending, content in image.files.items()}
    return members


def _files_of(image: str, members: Members) -> dict[str, bytes]:
    start = f"{image}.file."
    return {name.removeprefix(start): content for name, content in members.items() if name.startswith(start)}


def unpack_images(bundles: list[Members]) -> dict[str, Image]:
    return {
        name: Image(members[f"{name}.svg"], members.get(f"{name}.png"), width, _files_of(name, members))
        for members in bundles
        for name, width in json.loads(members["widths.json"]).items()
    }
