"""Jobs that are forked from one warm process. test_runs.py compares their bytes with those of plain jobs."""

import os
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

from survlib.pipeline import forking
from survlib.pipeline.running.workspace import Workspace
from survlib.study import load_study
from tests.support import write_study

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its jobs")
PLAIN = [sys.executable, "-P", "-m", "survlib.pipeline.job"]


@pytest.fixture
def plan(tmp_path):
    return Workspace(tmp_path).plan(load_study(write_study(tmp_path)), results_only=True)


def ask(plan, environment, output):
    with mock.patch.dict(os.environ, environment):
        command = forking.job_command()
    assert command[: len(PLAIN)] != PLAIN
    return subprocess.run([*command, output], cwd=plan.work, capture_output=True, text=True)


def test_no_warming_starts_a_thread(tmp_path):
    script = """
import os, pathlib
from survlib.pipeline import job
from survlib.pipeline.forking.warming import steps
from survlib.pipeline.planning.software import STAGES
job.isolate(pathlib.Path.cwd())
for step in (step for stage in STAGES for step in steps(stage)):
    step()
print(len(os.listdir("/proc/self/task")))
"""
    (tmp_path / "scratch").mkdir()
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True) == "1\n"


def test_a_job_that_crashes_fails_alone_and_its_log_says_why(plan):
    with forking.serving(plan.work, os.environ) as environment:
        crashed = ask(plan, environment, "ingest/no-such-job.zip")
        assert (crashed.returncode, "KeyError" in crashed.stderr, "_be_the_job" in crashed.stderr) == (1, True, True)
        assert ask(plan, environment, plan.jobs[0].output).returncode == 0


def test_without_its_server_a_job_starts_from_nothing(plan):
    with forking.serving(plan.work, os.environ) as environment:
        pass
    assert ask(plan, environment, plan.jobs[0].output).returncode == 0
    assert Path(plan.work, plan.jobs[0].output).exists()


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_other_systems_start_no_server(plan, platform):
    with mock.patch.object(sys, "platform", platform), forking.serving(plan.work, os.environ) as environment:
        assert environment == {}
    assert forking.job_command() == PLAIN
