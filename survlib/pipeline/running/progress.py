"""Say how a run is going: a bar in a terminal, plain lines anywhere else."""

import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from survlib import system
from survlib.delivery import manifest
from survlib.errors import harmless
from survlib.pipeline.planning.plan import Plan
from survlib.pipeline.running.workspace import BESIDE, NOTES
from survlib.pipeline.work import bundles
from survlib.pipeline.work.task import STATUS

SECONDS_BETWEEN_LINES = 15
Say = Callable[[str], None]


def warn(line: str) -> None:
    print(harmless(line), file=sys.stderr, flush=True)


class Follower:
    """Reads the status files that jobs write, and tells each outcome once."""

    def __init__(self, plan: Plan, say: Say) -> None:
        self.plan, self.say = plan, say
        self.total = sum(not Path(plan.work, job.output).exists() for job in plan.jobs)
        self.ended: dict[str, dict[str, Any]] = {}
        self.running: dict[str, float] = {}
        self._last_line = time.monotonic()

    @property
    def failures(self) -> list[dict[str, Any]]:
        return [status for status in self.ended.values() if status["state"] == "failed"]

    def poll(self, lines_for_long_jobs: bool = False) -> None:
        self.running = {}
        finished = {name for name, status in self.ended.items() if status["state"] != "failed"}
        for path in sorted(path for path in Path(self.plan.work, STATUS).glob("*.json") if path.name not in finished):
            status = json.loads(system.patiently(path.read_bytes))
            if job := self.plan.by_output.get(status["output"]):
                if status["state"] == "running":
                    self.running[job.title] = status.get("share", 0.0)
                    continue
                self.ended[path.name] = status
                if status["state"] != "failed":
                    why = status.get("why", "kept: its inputs came out the same")
                    self.say(f"[{len(self.ended)}/{max(self.total, len(self.ended))}] {job.title} ({why})")
                    self._last_line = time.monotonic()
        if lines_for_long_jobs and self.running and time.monotonic() - self._last_line > SECONDS_BETWEEN_LINES:
            self.say(f"still at work: {self.activity()}")
            self._last_line = time.monotonic()

    def activity(self) -> str:
        return "; ".join(f"{title} {share:.0%}" if share else title for title, share in self.running.items())


def closing_lines(plan: Plan, out: Path, fresh: bool) -> list[str]:
    receipt = bundles.read(Path(plan.work, plan.target))
    outputs = manifest.parse(receipt[manifest.NAME]).outputs
    lines = [f"Made in {out}:" if fresh else f"Nothing has changed. Up to date in {out}:"]
    lines += [f"  {out / name}" for name in [*outputs, manifest.NAME] if "/" not in name]
    for folder in ("tables", "figures"):
        if count := sum(name.startswith(f"{folder}/") for name in outputs):
            lines.append(f"  {out / folder}/ ({count} files)")
    if beside := [Path(name) for name in json.loads(receipt[BESIDE])]:
        lines.append(f"For the study team, the rows derived from visits: {out / beside[0].parent}/")
    return lines + (receipt[NOTES].decode().splitlines() if fresh else [])


@contextmanager
def display(follower: Follower) -> Iterator[Callable[[], None]]:
    """Yields what to call every so often."""
    if not sys.stdout.isatty():
        yield lambda: follower.poll(lines_for_long_jobs=True)
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
    from rich.table import Column

    activity = TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1))
    with Progress(
        BarColumn(24), MofNCompleteColumn(), TimeElapsedColumn(), activity, transient=True, expand=True
    ) as bar:
        task = bar.add_task("", total=follower.total)

        def refresh() -> None:
            follower.poll()
            bar.update(task, completed=len(follower.ended), description=follower.activity())

        yield refresh
