"""A delivery's headlines and subjects, as the history stores them."""

import json
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from survlib.changes.listing import Listing
from survlib.delivery.history import HISTORY
from survlib.delivery.manifest import Manifest, NewerFormat
from survlib.delivery.records.headlines import SIGNIFICANT, Headlines, headline
from survlib.delivery.results_file import RESULTS_FILE
from survlib.files import as_json, sha256
from survlib.spreadsheet import read_csv

FORMAT = 1


@dataclass(frozen=True)
class Extent:
    """What was read for an analysis. A record need not have it."""

    rows: int  # of its data file
    latest_date: str | None
    selections: str  # a hash of every `where`, whose values the manifest may withhold


@dataclass(frozen=True)
class Record:
    """By name, as in results.csv. Everything has headlines, and an analysis also a listing."""

    headlines: dict[str, Headlines]
    listings: dict[str, bytes]
    extents: dict[str, Extent] = field(default_factory=dict)

    def listing(self, name: str) -> Listing | None:
        return _parsed(self.listings[name]) if name in self.listings else None

    def as_files(self, manifest: Manifest) -> dict[str, bytes]:
        folder, files = _folder(manifest), {}
        analyses: dict[str, dict[str, Any]] = {name: {"headlines": each} for name, each in self.headlines.items()}
        for number, (name, listing) in enumerate(self.listings.items(), 1):
            files[f"{folder}/subjects-{number}.csv"] = listing
            analyses[name] |= {"subjects": f"subjects-{number}.csv", "sha256": sha256(listing)}
        for name, extent in self.extents.items():
            analyses[name]["extent"] = asdict(extent)
        return files | {f"{folder}/record.json": as_json({"format_version": FORMAT, "analyses": analyses})}


@lru_cache(maxsize=4)  # an analysis's and a sensitivity analysis's, before and after
def _parsed(content: bytes) -> Listing:
    return Listing.parse(content)


def _folder(manifest: Manifest) -> str:
    return f"{HISTORY}/records/{manifest.identity[:16]}"


def _intact(path: Path, expected: str | None) -> bytes | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    return content if sha256(content) == expected else None


def _stored(folder: Path) -> Record:
    stored = json.loads((folder / "record.json").read_bytes())
    if stored["format_version"] > FORMAT:
        raise NewerFormat(f"{folder} was written by a later survlib. Upgrade survlib.")
    record = Record({}, {}, {})
    for name, entry in stored["analyses"].items():
        record.headlines[name] = entry["headlines"]
        if "subjects" in entry and (listing := _intact(folder / Path(entry["subjects"]).name, entry["sha256"])):
            record.listings[name] = listing
        if "extent" in entry:
            record.extents[name] = Extent(**entry["extent"])
    return record


def _from_results(content: bytes) -> Record:
    """The counts and the verdicts, so that pruning the history does not silence the alerts."""
    items = {("subjects", "n"): "subjects", ("subjects", "events"): "events", ("primary", "significant"): SIGNIFICANT}
    rows = [row for row in read_csv(content) if (row["method"], row["statistic"]) in items and row["value"]]
    with_arms = {row["analysis"] for row in rows if row["group"]}
    found: dict[str, Headlines] = {}
    for row in rows:
        item, name = items[row["method"], row["statistic"]], row["analysis"]
        by_arm = item != SIGNIFICANT and name in with_arms
        if bool(row["group"]) == by_arm:
            found.setdefault(name, []).append(headline(item, row["group"], row["term"], float(row["value"])))
    return Record(found, {})


def read_record(out: Path, manifest: Manifest) -> Record | None:
    """As much of it as is intact. None if the delivery's results are lost too."""
    try:
        return _stored(out / _folder(manifest))
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        results = _intact(out / RESULTS_FILE, manifest.outputs.get(RESULTS_FILE))
        return _from_results(results) if results else None
