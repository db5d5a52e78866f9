"""Jobs that start with their libraries loaded.

A small job spends most of its time on imports. So on Linux a run keeps one process that imports for all of them, and
each job is a fork of it: still a process of its own, which no other job has touched. Snakemake schedules the jobs as
ever, and runs `client` for each. On a cluster and on other systems, a job starts from nothing and makes the same bytes.
"""

import os
import socket
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

ADDRESS = "SURVLIB_FORK_SERVER"


def job_command() -> list[str]:
    """What Snakemake runs, before the job's output."""
    plain = [sys.executable, "-P", "-m", "survlib.pipeline.job"]
    if address := os.environ.get(ADDRESS):
        return [sys.executable, "-I", "-S", str(Path(__file__).with_name("client.py")), address, *plain]
    return plain


def _start(work: str, address: str, environment: Mapping[str, str]) -> subprocess.Popen[bytes] | None:
    """The socket listens before the server starts, so that an early job waits for it. It is no file, to leave none."""
    if sys.platform != "linux":
        return None
    try:
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(f"\0{address}")
            listener.listen(socket.SOMAXCONN)
            return subprocess.Popen(
                [sys.executable, "-P", "-m", "survlib.pipeline.forking.server", str(listener.fileno())],
                cwd=work,
                env=environment,
                pass_fds=[listener.fileno()],
                stdin=subprocess.PIPE,  # which closes when the run ends, however it ends
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
    except OSError:
        return None  # a sandbox may forbid sockets


@contextmanager
def serving(work: str, environment: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """Yields what to add to Snakemake's environment."""
    address = f"survlib-{os.urandom(16).hex()}"
    server = _start(work, address, environment)
    if server is None:
        yield {}
        return
    with server:
        try:
            yield {ADDRESS: address}
        finally:
            server.terminate()
