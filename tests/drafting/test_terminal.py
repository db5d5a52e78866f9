"""The questions in a terminal, and their absence without one."""

import os
import pty
import select
import signal
import subprocess
import sys

import psutil
import pytest

from survlib.drafting.terminal import Terminal
from survlib.errors import InputError
from survlib.study import load_study

TWO_QUESTIONS = "time,status,x\n3,2,a\n5,1,a\n8,2,b\n"
PROMPT = b"later in the file: "
PATIENCE = 120  # seconds, after which the command is taken to hang


def typing(monkeypatch, *answers):
    remaining = list(answers)

    def answer():
        if isinstance(remaining[0], type):
            raise remaining.pop(0)
        return remaining.pop(0)

    monkeypatch.setattr("builtins.input", answer)
    return Terminal(listening=True)


def test_a_wrong_answer_is_asked_again(draft, monkeypatch, capsys):
    drafted = draft(TWO_QUESTIONS, typing(monkeypatch, "0", "yes", "5", " 1", "1"))
    assert (drafted.outcomes(), drafted.analyses["main"].group) == (([3, 8], [5]), "x")
    assert "  1. status: 2 = event; 1 = censored (2 events in 3 rows)" in capsys.readouterr().out


@pytest.mark.parametrize("end", ["", EOFError, KeyboardInterrupt])
def test_the_answers_so_far_are_kept(draft, monkeypatch, end):
    drafted = draft(TWO_QUESTIONS, typing(monkeypatch, "1", end))
    assert "unsettled_status" not in drafted.stop
    assert drafted.choose("arms", "none").outcomes() == ([3, 8], [5])


def test_what_endpoints_share_is_asked_once(draft, monkeypatch):
    text = "os_time,os_event,pfs_time,pfs_event,x / 3,1,2,1,a / 5,0,4,1,a / 8,0,8,0,b"
    assert [each.group for each in draft(text, typing(monkeypatch, "1")).analyses.values()] == ["x", "x"]


def test_without_a_terminal_nothing_is_read(draft, monkeypatch):
    monkeypatch.setattr("builtins.input", pytest.fail)
    assert "unsettled_status" in draft(TWO_QUESTIONS).stop


def test_invalid_rows_may_be_left_out_unless_they_are_most_of_one_outcome(draft, monkeypatch):
    text = "arm,time,event / a,3,1 / b,4,1 / b,5,0 / a,6,0 / ,7,0"
    assert draft(text, typing(monkeypatch, "1")).outcomes() == ([3, 4], [5, 6])
    assert "the arm is missing: line 6" in draft(text, typing(monkeypatch, "2")).told
    assert "would drop 3 of the 5 censored" in draft(text + " / ,8,0 / ,9,0", pytest.fail).told


def until_the_prompt(keyboard):
    shown = b""
    while not shown.endswith(PROMPT):
        assert select.select([keyboard], [], [], PATIENCE)[0], shown
        shown += os.read(keyboard, 4096)


def test_the_command_asks_in_a_terminal_and_keeps_its_answers_at_ctrl_c(trial):
    keyboard, terminal = pty.openpty()
    command = [sys.executable, "-m", "survlib", "init", trial.write(TWO_QUESTIONS)]
    process = subprocess.Popen(command, cwd=trial.folder, stdin=terminal, stdout=terminal)
    try:
        until_the_prompt(keyboard)
        os.write(keyboard, b"1\n")
        until_the_prompt(keyboard)
        while psutil.Process(process.pid).status() == psutil.STATUS_RUNNING:
            os.sched_yield()  # until it waits for the answer
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 0
    finally:
        process.kill()
        os.close(terminal)
        os.close(keyboard)
    assert "event: {column: status, values: [2], others: [1]}" in (trial.folder / "study.yaml").read_text()
    with pytest.raises(InputError, match="Which column holds the arms"):
        load_study(trial.folder / "study.yaml")
