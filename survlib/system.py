"""All that depends on the operating system: processes, signals, libraries' names, and files that are open."""

import ctypes.util
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
_ATTEMPTS = 20
_SECONDS_BETWEEN_ATTEMPTS = 0.05
# Where WeasyPrint looks.
_WINDOWS_LIBRARIES = r"C:\msys64\ucrt64\bin;C:\msys64\mingw64\bin;C:\Program Files\GTK3-Runtime Win64\bin"


def is_running(pid: int) -> bool:
    if sys.platform == "win32":
        import psutil  # there, os.kill with signal 0 is no question but an interruption

        return psutil.pid_exists(pid)
    try:
        os.kill(pid, 0)
    except OSError:
        return False
    return True


def stop_signals() -> list[signal.Signals]:
    """Those by which a person or a scheduler asks a program to stop."""
    if sys.platform == "win32":
        return [signal.SIGINT, signal.SIGTERM, signal.SIGBREAK]
    return [signal.SIGINT, signal.SIGTERM]


def creation_flags() -> int:
    """For a process that `stop` may have to stop. Windows can signal only a whole group, so it gets its own."""
    if sys.platform == "win32":
        return subprocess.CREATE_NEW_PROCESS_GROUP
    return 0


def stop(process: subprocess.Popen[bytes], seconds: float) -> None:
    """Ask a process to stop, and after so long end it and all that it started."""
    import psutil

    descendants = []
    with suppress(psutil.Error):
        descendants = psutil.Process(process.pid).children(recursive=True)
    with suppress(OSError, subprocess.TimeoutExpired):  # a scheduled task on Windows has no console to signal through
        if sys.platform == "win32":
            process.send_signal(signal.CTRL_BREAK_EVENT)
        else:
            process.send_signal(signal.SIGINT)
        process.wait(seconds)
    process.kill()
    process.wait()
    for descendant in descendants:
        with suppress(psutil.Error):
            descendant.kill()


def _pango_names() -> Iterator[str]:
    if sys.platform == "win32":
        for folder in os.environ.get("WEASYPRINT_DLL_DIRECTORIES", _WINDOWS_LIBRARIES).split(";"):
            with suppress(OSError):
                os.add_dll_directory(folder)
        yield from ("libpango-1.0-0.dll", "pango-1.0-0.dll")
    elif sys.platform == "darwin":
        yield "libpango-1.0.dylib"
    else:
        yield "libpango-1.0.so.0"
    yield from filter(None, map(ctypes.util.find_library, ("pango-1.0", "libpango-1.0-0", "pango-1.0-0")))


def pango_version() -> str | None:
    """None if the library cannot be loaded."""
    for name in _pango_names():
        with suppress(OSError):
            library = ctypes.CDLL(name)
            library.pango_version_string.restype = ctypes.c_char_p
            return library.pango_version_string().decode()
    return None


@contextmanager
def without_searching_for_libraries() -> Iterator[None]:
    """WeasyPrint tries each library's Windows and macOS names first.

    On Linux, ctypes answers every such miss by running the compiler and the linker, for a third of a second in all.
    """
    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search


def patiently(operation: Callable[[], T]) -> T:
    """Windows refuses a file while another program has it open, as a virus scanner does for a moment."""
    for _ in range(_ATTEMPTS if sys.platform == "win32" else 0):
        with suppress(PermissionError):
            return operation()
        time.sleep(_SECONDS_BETWEEN_ATTEMPTS)
    return operation()


def replace(source: Path, target: Path) -> None:
    patiently(lambda: source.replace(target))


def is_replaceable(path: Path) -> bool:
    """Renaming a file to its own name changes nothing, and is refused if a viewer holds it."""
    try:
        replace(path, path)
    except PermissionError:
        return False
    return True
