"""Clocks, and the record of one comparison."""

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """The target is ours / peer <= at_most."""

    name: str
    ours: float
    peer: float
    peer_name: str
    at_most: float
    unit: str = "s"

    @property
    def met(self) -> bool:
        return self.ours <= self.at_most * self.peer


def best_of(function: Callable[[], object], repeats: int = 3) -> float:
    """Seconds, from the least disturbed of several runs."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def in_turns(ours: Callable[[], object], peer: Callable[[], object], rounds: int = 10) -> tuple[float, float]:
    """The best seconds of each. They take turns, so that a slow spell of the machine falls on both alike."""
    seconds = [(best_of(ours, 1), best_of(peer, 1)) for _ in range(rounds)]
    return min(pair[0] for pair in seconds), min(pair[1] for pair in seconds)


def run(command: Sequence[object]) -> None:
    subprocess.run([str(word) for word in command], stdout=subprocess.DEVNULL, check=True)


def cost(command: Sequence[object]) -> tuple[float, float]:
    """The seconds that a command takes, and the peak megabytes of the largest of its processes.

    A small process starts it, because a child's peak begins at its parent's.
    """
    launcher = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    start = time.perf_counter()
    kibibytes = int(subprocess.check_output([sys.executable, "-S", "-c", launcher, *map(str, command)]))
    return time.perf_counter() - start, kibibytes * 1024 / 1e6


def r_seconds(setup: str, timed: str, repeats: int = 3) -> float:
    """Timed inside R, so that neither its start nor `setup` counts."""
    script = f"{setup}; cat(min(replicate({repeats}, system.time({{{timed}}})[['elapsed']])))"
    return float(subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True).stdout)
