"""An update that is held back: its changes wait in a folder of their own, beside the last delivery."""

from contextlib import suppress
from pathlib import Path

from survlib.delivery import history, outbox
from survlib.delivery.manifest import CHANGES_FILES
from survlib.errors import HeldBack
from survlib.files import write_atomically

HELD = "held"
_WHICH = f"{HELD}/.update"  # a hash of its data and its alerts
UNBLINDING = "unblinding"  # stands before that hash, if the update would replace a blinded report
Accept = bool | str  # whether the user accepts what was held back, or their reason for it


def is_another_held(out: Path, update: str) -> bool:
    return (out / _WHICH).is_file() and (out / _WHICH).read_bytes() != update.encode()


def hold_if_unblinding(out: Path, accept: Accept) -> None:
    """Call it before an unblinded run writes anything: a blinded folder may be read by those who may not see the arms.

    Where a blinded update is held, `accept` was meant for that one.
    """
    previous = history.previous(out)
    if not (previous and previous.settings.get("blinded")):
        return
    held = (out / _WHICH).read_text(errors="replace") if (out / _WHICH).is_file() else UNBLINDING
    if accept and held.startswith(UNBLINDING):
        return
    write_atomically(out / _WHICH, UNBLINDING.encode())
    raise HeldBack(
        "alert: unblinded: a report by arm would replace the blinded one\n"
        f"The update is held back, and {out} still holds no arm. Add --blinded, or give the unblinded report a folder "
        "of its own with --out. If the trial has been unblinded, run the same command with --accept."
    )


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
