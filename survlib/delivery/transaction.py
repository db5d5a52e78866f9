"""Change many files as one.

Everything is first written to a staging folder, where a failure costs nothing. A journal then commits the change,
which from there on is only renames: if they are interrupted, the next run finishes them. The manifest goes first
and comes back last, so a half-replaced folder never verifies; and the history moves before either.
"""

import json
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from filelock import BaseFileLock, FileLock

from survlib import system
from survlib.delivery import manifest
from survlib.delivery.history import next_folder
from survlib.errors import RunError
from survlib.files import write_atomically

STAGING = ".publishing"
INTACT = "Nothing was published, and the last delivery is intact."
_JOURNAL = "journal.json"


def publishing(out: Path) -> BaseFileLock:
    """Held while the folder changes. The run's own lock will not do: a job may outlive a killed run."""
    return FileLock(out / ".publish.lock")


def is_pending(out: Path) -> bool:
    return (out / STAGING).exists()


def _move(staged: Path, out: Path, name: str) -> None:
    if (staged / name).exists():
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        system.replace(staged / name, out / name)


def in_use(path: Path | str, consequence: str) -> RunError:
    return RunError(
        f"Cannot replace {path}: it is open in another program, or protected. Close it and run again. {consequence}"
    )


def _move_folder(staged: Path, out: Path, name: str, replaced_goes_to: str) -> None:
    """In one rename, so that it is there whole or not at all."""
    if (staged / name).exists() and (out / name).exists():
        (out / replaced_goes_to).parent.mkdir(parents=True, exist_ok=True)
        system.replace(out / name, out / replaced_goes_to)
    _move(staged, out, name)


def _swap(out: Path, staged: Path, steps: dict[str, Any]) -> None:
    for name, replaced_goes_to in steps.get("folders", {}).items():
        _move_folder(staged, out, name, replaced_goes_to)
    for name in steps["first"]:
        _move(staged, out, name)
    for name in (manifest.NAME, *steps["remove"]):
        system.patiently(partial((out / name).unlink, missing_ok=True))
    for folder in {(out / name).parent for name in steps["remove"]} - {out}:
        with suppress(OSError):
            folder.rmdir()  # only if it is now empty
    for name in (*steps["then"], manifest.NAME):
        _move(staged, out, name)


def _finish(out: Path) -> None:
    staged, journal = out / STAGING / "files", out / STAGING / _JOURNAL
    if journal.exists() and (staged / manifest.NAME).exists():
        try:
            _swap(out, staged, json.loads(journal.read_bytes()))
        except PermissionError as error:
            consequence = "That run will finish publishing; until then the last delivery is whole in history/."
            raise in_use(error.filename2 or error.filename or out, consequence) from None
    journal.unlink(missing_ok=True)
    shutil.rmtree(out / STAGING)


def recover(out: Path) -> None:
    """Finish a change that was committed, or discard one that was not."""
    with publishing(out):
        if is_pending(out):
            _finish(out)


def commit(
    out: Path,
    history: Mapping[str, bytes],
    files: Mapping[str, bytes],
    remove: Sequence[str],
    folders: Mapping[str, Mapping[str, bytes]] | None = None,
) -> None:
    """Call it while `publishing`. `files` must include the manifest.

    Each of `folders` appears at once with all its files, and one that it replaces goes to the history.
    """
    folders = folders or {}
    in_folders = {f"{folder}/{name}": content for folder, own in folders.items() for name, content in own.items()}
    for name in (*history, *files, *in_folders):
        parents = [out / parent for parent in Path(name).parents]
        if (out / name).is_dir() or any(parent.exists() and not parent.is_dir() for parent in parents):
            raise RunError(f"Cannot write {out / name}: a file or folder of yours is in the way. Move it.")
    if is_pending(out):
        _finish(out)
    present = (out / name for name in (*files, *remove) if (out / name).exists())
    if busy := next((path for path in present if not system.is_replaceable(path)), None):
        raise in_use(busy, INTACT)
    try:
        for name, content in {**history, **files, **in_folders}.items():
            write_atomically(out / STAGING / "files" / name, content, durable=True)
        steps = {"first": list(history), "remove": list(remove), "then": [n for n in files if n != manifest.NAME]}
        displaced = {folder: next_folder(out, f"look-{Path(folder).name}-") for folder in folders}
        write_atomically(out / STAGING / _JOURNAL, json.dumps(steps | {"folders": displaced}).encode(), durable=True)
    except OSError:
        shutil.rmtree(out / STAGING, ignore_errors=True)
        raise
    _finish(out)
