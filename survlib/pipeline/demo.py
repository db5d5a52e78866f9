"""`survlib demo`: build a shipped example, or take one through the runs of its trial."""

from dataclasses import dataclass, replace
from pathlib import Path

import yaml

from survlib import system
from survlib.delivery import history
from survlib.delivery.looks.stored import LOOKS, folders_in
from survlib.delivery.manifest import Manifest
from survlib.errors import InputError
from survlib.keys.flags import Flags
from survlib.pipeline import runner
from survlib.pipeline.running.progress import Say
from survlib.resources import EXAMPLES
from survlib.study import load_study


@dataclass(frozen=True)
class Run:
    out: Path
    flags: Flags


def _runs(study: Path, out: Path) -> list[Run]:
    listed = study.with_name("runs.yaml")
    written = yaml.load(listed.read_bytes(), yaml.BaseLoader) if listed.exists() else [{}]
    return [
        Run(
            out / each.get("out", ""), Flags(each.get("look"), each.get("cutoff"), each.get("as_of"), "blinded" in each)
        )
        for each in written
    ]


def _start_afresh(out: Path) -> Manifest | None:
    """An example's looks move to the history, and what is returned makes the next run forget them. A trial's stay."""
    last = history.previous(out)
    if not (last and folders_in(out)):
        return None
    if last.settings["study"] not in (load_study(path).study.study for path in EXAMPLES.values()):
        raise InputError(f"{out} holds the looks of the trial {last.settings['study']}. Give the demo another --out.")
    system.replace(out / LOOKS, out / history.next_folder(out, f"{LOOKS}-"))
    return replace(last, amendments=[], forgotten_looks={})


def demo(example: str, out: Path, cores: int | None, html_only: bool, say: Say) -> None:
    """Only the last run into each folder makes every format."""
    runs = _runs(EXAMPLES[example], out)
    for number, run in enumerate(runs):
        is_first = all(other.out != run.out for other in runs[:number])
        is_last = all(other.out != run.out for other in runs[number + 1 :])
        file = load_study(EXAMPLES[example], run.flags)
        if len(runs) > 1:
            say(f"\nsurvlib run {file.path.name} --out {run.out} {run.flags.as_typed()}")
        # One example may replace another, whose analyses are then gone.
        options = runner.Options(cores, accept=True, rebuilding=_start_afresh(run.out) if is_first else None)
        runner.run(file if is_last and not html_only else file.in_formats(["html"]), run.out, options, say)
