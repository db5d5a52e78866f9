"""Keep Snakemake and its jobs from outliving a run that was killed."""

import os
import platform
import threading
import time

from survlib import system

VARIABLE = "SURVLIB_RUN"


def identity() -> str:
    return f"{os.getpid()}@{platform.node()}"


def _watch(pid: int) -> None:
    while system.is_running(pid):
        time.sleep(0.1)
    os._exit(1)


def exit_with_the_run() -> None:
    """On another machine there is no process to watch; a late job there can only add a correct file."""
    pid, _, host = os.environ.get(VARIABLE, "").partition("@")
    if pid and host == platform.node():
        threading.Thread(target=_watch, args=(int(pid),), daemon=True).start()
