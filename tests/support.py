"""Small studies on disk, and the command line as a user calls it."""

import csv
import io
import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

from survlib import cli
from survlib.errors import RunError
from survlib.pipeline import job, runner
from survlib.pipeline.planning import software
from survlib.pipeline.work.task import Task
from survlib.qualification.comparison import CASES

ROOT = Path(__file__).resolve().parent.parent
SURVLIB = [sys.executable, "-m", "survlib"]
TIMES = {"time": "time", "event": "event", "group": "arm"}
# Under Kaplan-Meier, Drug has a median of 7 and Control of 3.
TRIAL = """id,arm,time,event
P01,Drug,3,1
P02,Drug,5,0
P03,Drug,6,1
P04,Drug,7,1
P05,Drug,9,0
P06,Control,1,1
P07,Control,2,1
P08,Control,3,1
P09,Control,4,0
P10,Control,8,1
"""


def write_study(folder, analyses=None, data=TRIAL, **keys):
    """JSON is YAML, and quotes any label."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "data.csv").write_text(data, encoding="utf-8")
    analyses = {"os": {"id": "id", "reference": "Control", **TIMES}} if analyses is None else analyses
    study = {"study": "test", "analyses": {name: {"data": "data.csv", **a} for name, a in analyses.items()}, **keys}
    (folder / "study.yaml").write_text(json.dumps(study, indent=1, ensure_ascii=False), encoding="utf-8")
    return folder / "study.yaml"


def case_data(name):
    return str(CASES / name / "data.csv")


def survlib(*arguments, status=0, env=None, cwd=None):
    command = [*SURVLIB, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | (env or {}), cwd=cwd)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done.stdout + done.stderr


def run(study, *options, **how):
    """Results only, into `out` beside the study."""
    return survlib("run", study, "--out", study.parent / "out", "--results-only", *options, **how)


class Said(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def all(self):
        return self.out + self.err

    @property
    def alerts(self):
        return [line.removeprefix("alert: ") for line in self.err.splitlines() if line.startswith("alert: ")]


def _jobs_in_turn(plan, options, follower):
    for each in plan.jobs:
        if not Path(plan.work, each.output).exists():
            log = Path(plan.work, "logs", each.output).with_suffix(".log")
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("w", encoding="utf-8") as file, redirect_stderr(file):
                status = job.attempt(Task(plan, each))
            follower.poll()
            if status:
                return status
    return 0


_version = cache(software.version)  # looking them all up takes longer than a small study does


@contextmanager
def in_this_process():
    """While it lasts, a run does its jobs in turn, without Snakemake."""
    with mock.patch.object(runner, "_snakemake", _jobs_in_turn), mock.patch.object(software, "version", _version):
        yield


def here(*arguments, status=0):
    """The command in this process, and its jobs too. With `status=None`, any will do."""
    out, err, found = io.StringIO(), io.StringIO(), 0
    with in_this_process(), redirect_stdout(out), redirect_stderr(err):
        try:
            cli.app(list(map(str, arguments)), standalone_mode=False)
        except RunError as error:
            print(error, file=err)
            found = error.exit_status
    said = Said(found, out.getvalue(), err.getvalue())
    assert status in (found, None), said.all
    return said


def run_here(study, *options, **how):
    """Results only, into `out` beside the study."""
    return here("run", study, "--out", study.parent / "out", "--results-only", *options, **how)


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def delivery(out):
    """Every file that the manifest lists, and the manifest."""
    names = [*json.loads((out / "manifest.json").read_bytes())["outputs"], "manifest.json"]
    return {name: (out / name).read_bytes() for name in names}


def program(name):
    """A system program that a test needs. CI installs them all, so there its absence is a failure."""
    path = shutil.which(name)
    if path is None and not os.environ.get("CI"):
        pytest.skip(f"{name} is not installed")
    assert path is not None, f"{name} is not installed"
    return path
