"""A look's folder: its whole delivery, with the record that later runs read."""

import json
from dataclasses import dataclass
from pathlib import Path

from survlib.delivery import manifest
from survlib.delivery.manifest import Manifest, NewerFormat
from survlib.files import as_json
from survlib.results.looks import LookRecord, as_plain, from_plain

LOOKS = "looks"
RECORD_FILE = "look.json"
FORMAT = 1


class Damaged(ValueError):
    """A look's folder does not verify. The message says why."""


@dataclass(frozen=True)
class StoredLook:
    manifest: Manifest
    record: LookRecord


def record_bytes(record: LookRecord) -> bytes:
    return as_json({"format_version": FORMAT, **as_plain(record)})


def read_look(folder: Path) -> StoredLook:
    """Every file of it is held against its manifest."""
    try:
        delivered = manifest.parse((folder / manifest.NAME).read_bytes())
    except OSError:
        raise Damaged(f"missing: {manifest.NAME}") from None
    except ValueError:
        raise Damaged(f"changed: {manifest.NAME}") from None
    if faults := manifest.faults(folder, delivered):
        raise Damaged(", ".join(f"{fault}: {name}" for name, fault in faults.items()))
    if RECORD_FILE not in delivered.outputs:
        raise Damaged("it holds an update, and no look")
    stored = json.loads((folder / RECORD_FILE).read_bytes())
    if stored.pop("format_version") > FORMAT:
        raise NewerFormat(f"{folder} was written by a later survlib. Upgrade survlib.")
    return StoredLook(delivered, from_plain(LookRecord, stored))


def folders_in(out: Path) -> dict[str, Path]:
    """Of the looks on record, by name. Any other folder there is the user's."""
    found = (path for path in sorted((out / LOOKS).glob("*")) if path.is_dir())
    return {path.name: path for path in found if (path / RECORD_FILE).exists() or (path / manifest.NAME).exists()}


def files_to_keep(out: Path, delivered: Manifest, files: dict[str, bytes]) -> dict[str, dict[str, bytes]]:
    """The folder that this delivery puts on record, with its `files`; nothing for an update.

    A look that is made again leaves its folder alone, unless its reports or its record are to be replaced.
    """
    if RECORD_FILE not in delivered.outputs:
        return {}
    folder = f"{LOOKS}/{delivered.flags['look']}"
    kept = manifest.read_if_valid(out / folder / manifest.NAME)
    same_record = kept is not None and kept.outputs.get(RECORD_FILE) == delivered.outputs[RECORD_FILE]
    if kept == delivered or (kept and same_record and delivered.results_only and not kept.results_only):
        return {}
    return {folder: files | {manifest.NAME: delivered.as_bytes()}}
