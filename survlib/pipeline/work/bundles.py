"""A job's output is one zip file, written atomically, which records what it was made from and can tell damage."""

import io
import json
import zipfile
from dataclasses import asdict, dataclass
from pathlib import Path

from survlib.files import sha256, write_atomically

Members = dict[str, bytes]
_LABEL = "label.json"


@dataclass(frozen=True)
class Label:
    """`recipe` maps each thing that the job depends on to its hash, and `members` each file that it made."""

    recipe: dict[str, str]
    members: dict[str, str]


def write(path: Path, recipe: dict[str, str], members: Members) -> None:
    label = Label(recipe, {name: sha256(content) for name, content in members.items()})
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in {_LABEL: json.dumps(asdict(label)).encode(), **members}.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    write_atomically(path, buffer.getvalue())


def read(path: Path) -> Members:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name != _LABEL}


def label(path: Path) -> Label:
    with zipfile.ZipFile(path) as archive:
        return Label(**json.loads(archive.read(_LABEL)))


def intact(path: Path) -> bool:
    try:
        return label(path).members == {name: sha256(content) for name, content in read(path).items()}
    except Exception:  # damage can surface as nearly any error, and each means the same: build it again
        return False
