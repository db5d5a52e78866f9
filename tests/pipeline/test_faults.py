"""Real runs that fail, are killed, or find the disk full. Each starts from a good delivery and has new data."""

import os
import shutil
import signal
import subprocess

import pytest

from survlib.delivery import manifest
from tests.support import SURVLIB, TIMES, TRIAL, delivery, run, survlib, write_study

pytestmark = pytest.mark.xdist_group("faults")
UPDATED = TRIAL + "P11,Drug,2,1\n"
# Loaded by every Python process of a run: it acts at the n-th event of one kind in one stage's job.
SABOTAGE = """
import errno, os, signal, sys

stage, kind, nth, action = os.environ["SABOTAGE"].split("|")
seen = 0

def hook(event, arguments):
    global seen
    if not sys.argv[-1].startswith(stage + "/"):
        return
    if event == kind and (event != "open" or "w" in str(arguments[1]) and ".publishing" in str(arguments[0])):
        seen += 1
        if seen == int(nth):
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
        run(study)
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
    [
        f"ingest|os.rename|2|{KILL_ALL}",
        f"analyse|os.rename|1|{KILL_ALL}",
        f"analyse|os.rename|1|{KILL_THE_COMMAND}",
        *(f"publish|os.rename|{nth}|{KILL_ALL}" for nth in (4, 11, 13, 16, 18, 20, 21)),
        f"publish|os.rename|16|{KILL_THE_COMMAND}",
    ],
    ids=lambda plan: "-".join(plan.split("|")[::2]) + ("" if KILL_ALL in plan else "-command"),
)
def test_kill_9_loses_nothing_and_the_next_run_recovers(study, deliveries, plan):
    _, old, new = deliveries
    out = study.parent / "out"
    assert sabotaged(study, plan).returncode == -signal.SIGKILL
    if KILL_ALL in plan:  # otherwise a job may still be at work, and the next run must cope with that too
        assert verified(out) in (old, new, None)
        assert old in (verified(out), verified(out / "history" / "0001"))
    run(study)
    assert (verified(out), verified(out / "history" / "0001")) == (new, old)
    assert not (out / "history" / "0002").exists()


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ("publish|open|3|raise OSError(errno.ENOSPC, 'No space left on device')", "No space left"),
        ("analyse|os.rename|2|raise ZeroDivisionError('a bug')", "The details are in"),
        ("analyse|os.rename|1|os.killpg(0, signal.SIGINT)", "Interrupted"),
        ("ingest|os.rename|1|open('../../data.csv', 'a').write('P12,Drug,1,1\\n')", "changed during the run"),
    ],
    ids=["full disk", "failed job", "ctrl-c", "data change"],
)
def test_a_failed_run_leaves_the_last_delivery_and_says_why(study, deliveries, plan, message):
    done = sabotaged(study, plan)
    assert (done.returncode, message in done.stderr) == (1, True), done.stderr
    assert verified(study.parent / "out") == deliveries[1]
    assert not (study.parent / "out" / ".publishing").exists()


def test_bad_new_data_lists_the_problems_of_every_analysis(study, deliveries):
    write_study(study.parent, {"a": TIMES, "b": TIMES | {"group": "site"}}, TRIAL.replace(",5,", ",-5,"))
    said = run(study, "--cores", 1, status=2)
    assert "analyses.a" in said and "-5" in said and "site" in said
    assert verified(study.parent / "out") == deliveries[1]


def test_a_second_run_exits_at_once(study):
    out = study.parent / "out"
    with subprocess.Popen([*SURVLIB, "run", study, "--out", out, "--results-only"], stdout=subprocess.PIPE) as first:
        first.stdout.readline()
        first.send_signal(signal.SIGSTOP)
        said = run(study, status=1)
        first.send_signal(signal.SIGCONT)
        first.communicate()
    assert "Another run is writing" in said and first.returncode == 0
    assert "verifies" in survlib("verify", out)
