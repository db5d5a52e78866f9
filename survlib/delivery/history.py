"""The history folder: earlier deliveries, numbered from 0001, each whole."""

from pathlib import Path

from survlib.delivery import manifest
from survlib.delivery.manifest import Manifest

HISTORY = "history"
LATEST = f"{HISTORY}/records/latest.json"  # a spare manifest, which says what is ours if the real one is damaged


def previous(out: Path) -> Manifest | None:
    return manifest.read_if_valid(out / manifest.NAME) or manifest.read_if_valid(out / LATEST)


def earlier(out: Path) -> dict[str, Manifest]:
    """The intact manifests of the deliveries before the last, by their folders, the latest first."""
    paths = sorted(out.glob(f"{HISTORY}/*/{manifest.NAME}"), reverse=True)
    found = {f"{HISTORY}/{path.parent.name}/": manifest.read_if_valid(path) for path in paths}
    return {folder: each for folder, each in found.items() if each}


def next_folder(out: Path, prefix: str = "") -> str:
    names = (path.name.removeprefix(prefix) for path in (out / HISTORY).glob(f"{prefix}*"))
    return f"{HISTORY}/{prefix}{max((int(name) for name in names if name.isdecimal()), default=0) + 1:04}"


def holds_unblinded_results(out: Path) -> bool:
    """Results that no intact manifest declares blinded count as unblinded."""
    latest = previous(out)
    manifests = [manifest.read_if_valid(path) for path in out.glob(f"{HISTORY}/*/{manifest.NAME}")]
    if latest or any(out.glob("report-*.*")) or (out / "results.csv").exists():
        manifests.append(latest)
    return not all(found and found.settings["blinded"] for found in manifests)
