"""Alerts that are yet to be told. They are stored with the update, so that a run that dies cannot lose them."""

from pathlib import Path

from survlib.delivery.history import HISTORY

OUTBOX = f"{HISTORY}/records/untold-alerts.txt"


def waiting(out: Path) -> list[str]:
    path = out / OUTBOX
    return path.read_text(encoding="utf-8", errors="replace").splitlines() if path.is_file() else []


def with_lines(out: Path, lines: list[str]) -> dict[str, bytes]:
    """The file to write in order to add these."""
    return {OUTBOX: "\n".join(dict.fromkeys([*waiting(out), *lines])).encode()} if lines else {}


def clear(out: Path) -> None:
    (out / OUTBOX).unlink(missing_ok=True)
