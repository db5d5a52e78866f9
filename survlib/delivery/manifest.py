"""manifest.json: what a delivery was made from, and the hash of each of its files."""

import json
import re
from dataclasses import MISSING, dataclass, field, fields
from pathlib import Path
from typing import Any, get_args

from survlib.errors import RunError
from survlib.files import as_json, file_sha256, sha256
from survlib.keys.fields import Language

NAME = "manifest.json"
FORMAT = 1  # of the manifest, and of the results.csv and tables that it lists
DELIVERED = re.compile(
    r"(results|trace)\.csv|study-as-run\.yaml|look\.json|"
    r"report-[a-z]+\.[a-z]+|(tables|figures)/[a-z0-9_-][a-z0-9._-]*\.[a-z]+"
)
# These stand beside a delivery, and its manifest does not list them.
CHANGES_FILE = "changes.csv"
CHANGES_FILES = [CHANGES_FILE, *(f"changes-{language}.html" for language in get_args(Language))]


class NewerFormat(RunError):
    pass


@dataclass(frozen=True)
class Manifest:
    results_only: bool
    inputs: list[dict[str, str]]
    settings: dict[str, Any]
    versions: dict[str, str]
    outputs: dict[str, str]
    # These are written only where they hold something.
    flags: dict[str, Any] = field(default_factory=dict)
    looks: dict[str, str] = field(default_factory=dict)  # the identity of each earlier look's manifest, in looks/
    amendments: list[dict[str, Any]] = field(default_factory=list)
    forgotten_looks: dict[str, dict[str, Any]] = field(default_factory=dict)

    def _stored(self) -> dict[str, Any]:
        optional = {each.name for each in fields(self) if each.default_factory is not MISSING}
        parts = {key: part for key, part in vars(self).items() if part or key not in optional}
        return {"format_version": FORMAT} | parts

    @property
    def identity(self) -> str:
        return sha256(as_json(self._stored()))

    def as_bytes(self) -> bytes:
        """The last key is the hash of the file as it would be without it, so that an edit shows."""
        return as_json(self._stored() | {"sha256": self.identity})


def parse(content: bytes) -> Manifest:
    """Raises ValueError if this is not an intact manifest."""
    try:
        stored = json.loads(content)
        version, stated = stored.pop("format_version"), stored.pop("sha256", None)
        if version > FORMAT:
            raise NewerFormat(f"{NAME} has format {version}, which a later survlib wrote. Upgrade survlib.")
        manifest = Manifest(**stored)
        if manifest.identity != stated or not all(map(DELIVERED.fullmatch, manifest.outputs)):
            raise ValueError("it has been edited")
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError("it is not a manifest") from error
    return manifest


def read_if_valid(path: Path) -> Manifest | None:
    try:
        return parse(path.read_bytes())
    except (OSError, ValueError):
        return None


def faults(folder: Path, manifest: Manifest) -> dict[str, str]:
    """Each listed file that is "missing" or "changed"."""
    found = {}
    for name, expected in manifest.outputs.items():
        if not (folder / name).is_file():
            found[name] = "missing"
        elif file_sha256(folder / name) != expected:
            found[name] = "changed"
    return found
