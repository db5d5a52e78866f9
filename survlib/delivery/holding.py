"""An update that `on_alert: stop` holds back: its changes wait in a folder of their own, beside the last delivery."""

from contextlib import suppress
from pathlib import Path

from survlib.delivery import outbox
from survlib.delivery.changes import CHANGES_FILES
from survlib.errors import HeldBack
from survlib.files import write_atomically

HELD = "held"
_WHICH = f"{HELD}/.update"  # a hash of its data and its alerts


def is_another_held(out: Path, update: str) -> bool:
    return (out / _WHICH).is_file() and (out / _WHICH).read_bytes() != update.encode()


def discard(out: Path) -> None:
    """A file that a viewer holds open stays until the next run."""
    for name in (_WHICH, *(f"{HELD}/{name}" for name in CHANGES_FILES)):
        with suppress(OSError):
            (out / name).unlink()
    with suppress(OSError):
        (out / HELD).rmdir()


def hold(out: Path, update: str, changes: dict[str, bytes], alerts: list[str], accepted_another: bool) -> HeldBack:
    discard(out)
    files = {f"{HELD}/{name}": content for name, content in changes.items()} | {_WHICH: update.encode()}
    for name, content in (files | outbox.with_lines(out, alerts)).items():
        write_atomically(out / name, content)
    page = next(name for name in changes if name.endswith(".html"))
    why = "The update is held back"
    if accepted_another:
        why = "This is not the update that was held, so it is held in its turn"
    return HeldBack(
        f"{why}, as `on_alert` asks. Nothing was published, and the last delivery is intact. "
        f"Read {out / HELD / page} or changes.csv beside it. Then correct the data, or run the same command with "
        "--accept to publish this update."
    )
