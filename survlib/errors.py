"""The failures that reach a user as a message and never as a traceback."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

MISSING_PANGO = (
    "PDF reports need the system's Pango library, which could not be loaded. Install it (Debian or Ubuntu: "
    "`apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0`; Fedora: `dnf install pango`; macOS: "
    "`brew install pango`; Windows: `pacman -S mingw-w64-ucrt-x86_64-pango` in MSYS2), "
    "or ask for HTML only with `formats: [html]` in the study file "
    "(for the demo, `survlib demo --html-only`)."
)


class RunError(Exception):
    """The run cannot go on, for a reason outside the study file and the data."""

    exit_status = 1


class InputError(RunError):
    """The study file or the data is wrong. Each problem names its place, the value and the remedy."""

    exit_status = 2

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class HeldBack(RunError):
    """An update raised alerts, and `on_alert: stop` keeps it from being published."""

    exit_status = 3


def failure(exit_status: int, message: str) -> RunError:
    """The error that ends a command with this status."""
    kinds: dict[int, type[RunError]] = {InputError.exit_status: InputError, HeldBack.exit_status: HeldBack}
    return kinds.get(exit_status, RunError)(message)


@contextmanager
def explained() -> Iterator[None]:
    """A full disk or a forbidden folder is no bug, so it gets a message too."""
    try:
        yield
    except OSError as error:
        where = f" ({error.filename})" if error.filename else ""
        raise RunError(
            f"{error.strerror or error}{where}. Check the free space and the permissions there, and run again. "
            "The last complete delivery is intact."
        ) from None


def harmless(text: str) -> str:
    """Users' text must not be able to drive the terminal."""
    return "".join(c if c.isprintable() or c in "\n\u00a0\u202f" else repr(c)[1:-1] for c in text)


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is most likely a misspelling of."""
    folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold(), folded, n=1, cutoff=0)
    return folded[matches[0]] if matches else None
