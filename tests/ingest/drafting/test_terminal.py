"""The questions in a terminal, and their absence without one."""

import os
import pty
import select
import subprocess
import sys

import pytest

from survlib.errors import InputError
from survlib.ingest.drafting.terminal import Terminal
from survlib.study import load_study

TWO_QUESTIONS = "time,status,x\n3,2,a\n5,1,a\n8,2,b\n"
PROMPT = b"later in the file: "


def typing(monkeypatch, *answers):
    remaining = list(answers)

    def answer():
        if isinstance(remaining[0], type):
            raise remaining.pop(0)
        return remaining.pop(0)

    monkeypatch.setattr("builtins.input", answer)
    return Terminal(listening=True)


def test_a_wrong_answer_is_asked_again(draft, monkeypatch, capsys):
    drafted = draft(TWO_QUESTIONS, typing(monkeypatch, "0", "yes", "3", " 1", "1"))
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


def test_the_command_asks_in_a_terminal_and_keeps_its_answers_at_the_end_of_input(trial):
    keyboard, terminal = pty.openpty()
    command = [sys.executable, "-m", "survlib", "init", trial.write(TWO_QUESTIONS)]
    os.write(keyboard, b"1\n\x04")
    subprocess.run(command, cwd=trial.folder, stdin=terminal, stdout=terminal, check=True, timeout=300)
    assert select.select([keyboard], [], [], 0)[0] and PROMPT in os.read(keyboard, 4096)
    os.close(terminal)
    os.close(keyboard)
    assert "event: {column: status, values: [2], others: [1]}" in (trial.folder / "study.yaml").read_text()
    with pytest.raises(InputError, match="Which column holds the arms"):
        load_study(trial.folder / "study.yaml")
