"""Runs that fail, are killed, or find the disk full. Each starts from a good delivery and has new data."""

import errno
import os
import shutil
import signal
import subprocess
from unittest import mock

import pytest

from survlib.delivery import manifest
from survlib.pipeline.planning.plan import Plan
from survlib.pipeline.running.workspace import Workspace
from tests.support import SURVLIB, TIMES, TRIAL, delivery, run, run_here, write_study

pytestmark = pytest.mark.xdist_group("faults")
UPDATED = TRIAL + "P11,Drug,2,1\n"
# Loaded by every Python process of a run: it acts when a file is about to be renamed to a path like this one.
SABOTAGE = """
import os, signal, sys
from pathlib import PurePath

pattern, action = os.environ["SABOTAGE"].split("|")

def hook(event, arguments):
    if event == "os.rename" and arguments[0] != arguments[1] and PurePath(arguments[1]).match(pattern):
        exec(action)

sys.addaudithook(hook)
"""
KILL_ALL = "os.killpg(0, signal.SIGKILL)"
KILL_THE_COMMAND = "os.kill(os.getpgid(0), signal.SIGKILL)"


@pytest.fixture(scope="module")
def deliveries(tmp_path_factory):
    """A folder with the old delivery, and the bytes of the old and the new."""
    old, new = (write_study(tmp_path_factory.mktemp("good"), data=data, draws=100) for data in (TRIAL, UPDATED))
    for study in (old, new):
        run_here(study)
    return old.parent, delivery(old.parent / "out"), delivery(new.parent / "out")


@pytest.fixture
def study(tmp_path, deliveries):
    shutil.copytree(deliveries[0], tmp_path / "study")
    (tmp_path / "study" / "data.csv").write_text(UPDATED)
    return tmp_path / "study" / "study.yaml"


def sabotaged(study, plan):
    (study.parent.parent / "sitecustomize.py").write_text(SABOTAGE)
    environment = os.environ | {"PYTHONPATH": str(study.parent.parent), "SABOTAGE": plan}
    command = [*SURVLIB, "run", study, "--out", study.parent / "out", "--results-only"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, start_new_session=True)
    assert "Traceback" not in done.stderr
    return done


def verified(folder):
    described = manifest.read_if_valid(folder / "manifest.json")
    return delivery(folder) if described and not manifest.faults(folder, described) else None


@pytest.mark.parametrize(
    "plan",
    [f"ingest/*.zip|{KILL_ALL}", f"out/results.csv|{KILL_ALL}", f"out/results.csv|{KILL_THE_COMMAND}"],
    ids=["in a job", "while publishing", "the command alone"],
)
def test_kill_9_loses_nothing_and_the_next_run_recovers(study, deliveries, plan):
    """tests/delivery stops the publishing at each of its steps."""
    _, old, new = deliveries
    out = study.parent / "out"
    assert sabotaged(study, plan).returncode == -signal.SIGKILL
    if KILL_ALL in plan:  # otherwise a job may still be at work, and the next run must cope with that too
        assert verified(out) in (old, new, None)
        assert old in (verified(out), verified(out / "history" / "0001"))
    run_here(study)
    assert (verified(out), verified(out / "history" / "0001")) == (new, old)
    assert not (out / "history" / "0002").exists()


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ("ingest/*.zip|raise ZeroDivisionError('a bug')", "The details are in"),
        ("ingest/*.zip|os.killpg(0, signal.SIGINT)", "Interrupted"),
    ],
    ids=["failed job", "ctrl-c"],
)
def test_a_failed_run_leaves_the_last_delivery_and_says_why(study, deliveries, plan, message):
    done = sabotaged(study, plan)
    assert (done.returncode, message in done.stderr) == (1, True), done.stderr
    assert verified(study.parent / "out") == deliveries[1]
    assert not (study.parent / "out" / ".publishing").exists()


def test_so_does_a_full_disk(study, deliveries, monkeypatch):
    monkeypatch.setattr(os, "fsync", mock.Mock(side_effect=[None, None, OSError(errno.ENOSPC, "No space left")]))
    assert "No space left" in run_here(study, status=1).err
    assert verified(study.parent / "out") == deliveries[1]
    assert not (study.parent / "out" / ".publishing").exists()


def test_so_do_data_that_change_once_the_run_is_planned(study, deliveries, monkeypatch):
    def save_then_export(plan, save=Plan.save):
        save(plan)
        (study.parent / "data.csv").write_text(UPDATED + "P12,Drug,1,1\n")

    monkeypatch.setattr(Plan, "save", save_then_export)
    assert "changed during the run" in run_here(study, status=1).err
    assert verified(study.parent / "out") == deliveries[1]


def test_bad_new_data_lists_the_problems_of_every_analysis(study, deliveries):
    write_study(study.parent, {"a": TIMES, "b": TIMES | {"group": "site"}}, TRIAL.replace(",5,", ",-5,"))
    said = run_here(study, status=2).err
    assert "analyses.a" in said and "-5" in said and "site" in said
    assert verified(study.parent / "out") == deliveries[1]


def test_a_second_run_exits_at_once(study):
    with Workspace(study.parent / "out").held():
        assert "Another run is writing" in run(study, status=1)
