"""Import what the run's jobs will need, and fork a process for each job that a client asks for.

It runs in the work folder, and never reads a study or data.
"""

import gc
import os
import select
import signal
import socket
import struct
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path

from survlib.pipeline import job
from survlib.pipeline.forking.warming import Step, steps
from survlib.pipeline.planning.plan import Plan

assert sys.platform == "linux"

_STARTED = b"+"


def _take(step: Step) -> None:
    with suppress(Exception):  # the job that needs it will fail in the same way, and say why
        step()
    gc.freeze()  # or each job's first collection would copy every page of this process


def _is_ours(connection: socket.socket) -> bool:
    credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, struct.calcsize("3i"))
    _pid, user, _group = struct.unpack("3i", credentials)
    return user == os.geteuid()


def _exit_with_the_client(connection: socket.socket) -> None:
    """Snakemake stops a job by stopping its client."""
    with suppress(OSError):
        connection.recv(1)
    os._exit(1)


def _be_the_job(connection: socket.socket, output: str, log: int) -> None:
    status = 1
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        for stream in (sys.stdout, sys.stderr):
            os.dup2(log, stream.fileno())
        sys.argv[1:] = [output]
        connection.sendall(_STARTED)
        threading.Thread(target=_exit_with_the_client, args=(connection,), daemon=True).start()
        gc.enable()
        status = job.main(output)
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            connection.sendall(bytes([status]))
        os._exit(status)


def _answer(listener: socket.socket, waiting: dict[str, list[Step]]) -> None:
    with listener.accept()[0] as connection:
        if not _is_ours(connection):
            return
        message, logs, _flags, _address = socket.recv_fds(connection, 4096, 1)
        if not logs:
            return  # the client was stopped before it asked
        output = os.fsdecode(message)
        for step in waiting.pop(Path(output).parent.name, ()):
            _take(step)
        if os.fork() == 0:
            listener.close()
            _be_the_job(connection, output, logs[0])
        os.close(logs[0])


def _reap(*_signal: object) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def serve(listener: socket.socket) -> None:
    """Between requests it imports ahead, in the order in which the stages will run."""
    gc.disable()
    signal.signal(signal.SIGCHLD, _reap)
    plan = Plan.load(Path())
    job.isolate(Path(plan.work))
    stages = dict.fromkeys(each.stage for each in plan.jobs if not Path(each.output).exists())
    waiting = {stage: steps(stage) for stage in stages}
    while True:
        ahead = next(filter(None, waiting.values()), None)
        ready, _, _ = select.select([listener, sys.stdin], [], [], 0 if ahead else None)
        if sys.stdin in ready:
            return
        if ready:
            _answer(listener, waiting)
        elif ahead:
            _take(ahead.pop(0))


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)
