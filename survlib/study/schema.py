"""The study file as a JSON Schema, for editors: `make schema` writes it to docs/."""

import json
from typing import Any

from survlib.characteristics.keys import Characteristics
from survlib.endpoints.kinds import KINDS
from survlib.study.model import Study


def _as_editors_read_yaml(node: Any) -> Any:
    """They take the label 1 for a number and No for false; and one value may stand for a list of one."""
    if isinstance(node, list):
        return [_as_editors_read_yaml(item) for item in node]
    if not isinstance(node, dict):
        return node
    node = {
        key: _as_editors_read_yaml(value)
        for key, value in node.items()
        if not (key == "title" and isinstance(value, str))
    }
    if node.get("type") == "string" and "enum" not in node:
        node["type"] = ["string", "number", "boolean"]
    if node.get("type") == "array" and "items" in node:
        notes = {key: node.pop(key) for key in ("description", "default") if key in node}
        return notes | {"anyOf": [node, node["items"]]}
    return node


def json_schema() -> str:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema"} | _as_editors_read_yaml(
        Study.model_json_schema()
    )
    for name in (*(kind.keys.__name__ for kind in KINDS), Characteristics.__name__):
        schema["$defs"][name].pop("required", None)  # any key may be inherited
    return json.dumps(schema, indent=1) + "\n"


if __name__ == "__main__":
    print(json_schema(), end="")
