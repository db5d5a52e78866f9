"""What is kept about each delivery so that the next can be compared with it: its headlines and its subjects."""

import json
from dataclasses import dataclass
from itertools import repeat
from pathlib import Path
from typing import Any

from survlib.analysis.results import Results
from survlib.delivery.history import HISTORY
from survlib.delivery.manifest import Manifest, NewerFormat
from survlib.files import as_json, sha256
from survlib.ingest.subjects import Subjects
from survlib.spreadsheet import full_precision, write_csv

FORMAT = 1
Headlines = list[dict[str, Any]]  # item, group, term, value


def subject_listing(subjects: Subjects) -> bytes:
    """Times are in the data's own unit. Without `id` in the study file, that column is empty."""
    times = (subjects.left, subjects.right, subjects.entry)
    columns = [repeat("") if column is None else map(full_precision, column.tolist()) for column in times]
    arms = (subjects.arm.levels[code] for code in subjects.arm.codes.tolist())
    ids = repeat("") if subjects.ids is None else subjects.ids
    return write_csv([("id", "arm", "left", "right", "entry"), *zip(ids, arms, *columns, strict=False)])


def headlines(results: Results) -> Headlines:
    facts, found = results.facts, []

    def note(item: str, group: str, term: str, value: float | None) -> None:
        found.append({"item": item, "group": group, "term": term, "value": value})

    for arm in facts.arms:
        note("subjects", arm, "", results.rows("subjects", arm)["n"].number)
        note("events", arm, "", results.rows("subjects", arm)["events"].number)
        if not facts.competing:
            note("median", arm, facts.unit or "", results.median(arm)["estimate"].number)
    for arm in facts.arms[1:]:
        note("hazard_ratio", arm, facts.arms[0], results.rows(facts.effect_model, arm)["hr"].number)
    for statistic in ("p", "threshold", "significant") if facts.primary else ():
        if statistic in results.primary():
            note(f"primary_{statistic}", "", facts.primary or "", results.primary()[statistic].number)
    return found


@dataclass(frozen=True)
class Record:
    """By analysis."""

    headlines: dict[str, Headlines]
    listings: dict[str, bytes]

    def as_files(self, manifest: Manifest) -> dict[str, bytes]:
        folder = _folder(manifest)
        tables = {name: f"subjects-{number}.csv" for number, name in enumerate(self.listings, 1)}
        analyses = {
            name: {"subjects": tables[name], "sha256": sha256(self.listings[name]), "headlines": self.headlines[name]}
            for name in tables
        }
        index = {f"{folder}/record.json": as_json({"format_version": FORMAT, "analyses": analyses})}
        return {f"{folder}/{tables[name]}": listing for name, listing in self.listings.items()} | index


def _folder(manifest: Manifest) -> str:
    return f"{HISTORY}/records/{manifest.identity[:16]}"


def read_record(out: Path, manifest: Manifest) -> Record | None:
    """None if it is missing or damaged."""
    folder = out / _folder(manifest)
    try:
        stored = json.loads((folder / "record.json").read_bytes())
        if stored["format_version"] > FORMAT:
            raise NewerFormat(f"{folder} was written by a later survlib. Upgrade survlib.")
        analyses = stored["analyses"]
        listings = {name: (folder / Path(entry["subjects"]).name).read_bytes() for name, entry in analyses.items()}
        if any(sha256(listing) != analyses[name]["sha256"] for name, listing in listings.items()):
            return None
        return Record({name: entry["headlines"] for name, entry in analyses.items()}, listings)
    except (OSError, ValueError, KeyError, TypeError):
        return None
