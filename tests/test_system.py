"""The branches for Windows and macOS, under mocks of what those systems do."""

import ctypes
import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import psutil
import pytest

from survlib import system
from survlib.delivery import transaction
from tests.support import TRIAL, delivery, here, run_here, write_study


def pretend(monkeypatch, platform):
    """Only survlib's own module is deceived."""
    monkeypatch.setattr(system, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(system, "_SECONDS_BETWEEN_ATTEMPTS", 0)


@pytest.fixture
def windows(monkeypatch):
    pretend(monkeypatch, "win32")
    only_there = [
        (signal, "SIGBREAK", 21),
        (signal, "CTRL_BREAK_EVENT", 1),
        (subprocess, "CREATE_NEW_PROCESS_GROUP", 512),
    ]
    for module, name, value in [*only_there, (os, "add_dll_directory", mock.Mock())]:
        monkeypatch.setattr(module, name, value, raising=False)


def test_windows_asks_after_a_process_without_signalling_it(windows, monkeypatch):
    monkeypatch.setattr(os, "kill", mock.Mock(side_effect=AssertionError("this would end the process")))
    monkeypatch.setattr(psutil, "pid_exists", lambda pid: pid == 7)
    assert (system.is_running(7), system.is_running(8)) == (True, False)


def test_elsewhere_a_process_runs_until_it_has_ended():
    with subprocess.Popen([sys.executable, "-S", "-c", "input()"], stdin=subprocess.PIPE) as child:
        assert system.is_running(child.pid)
        child.communicate(b"\n")
    assert not system.is_running(child.pid)


def test_windows_stops_on_ctrl_break_and_gives_snakemake_a_group_of_its_own(windows):
    assert system.stop_signals() == [signal.SIGINT, signal.SIGTERM, 21]
    assert system.creation_flags() == 512


@pytest.mark.parametrize("refusal", [None, OSError("no console")])
def test_windows_ends_a_run_and_its_jobs_with_or_without_a_console(windows, monkeypatch, refusal):
    process, job = mock.Mock(**{"send_signal.side_effect": refusal}), mock.Mock()
    monkeypatch.setattr(psutil, "Process", lambda pid: mock.Mock(**{"children.return_value": [job]}))
    system.stop(process, 1)
    process.send_signal.assert_called_once_with(signal.CTRL_BREAK_EVENT)
    assert process.kill.called and job.kill.called


@pytest.mark.parametrize(
    ("platform", "library"),
    [
        ("win32", "libpango-1.0-0.dll"),
        ("darwin", "libpango-1.0.dylib"),
        ("linux", "libpango-1.0.so.0"),
    ],
)
def test_pango_is_found_under_each_systems_name(windows, monkeypatch, platform, library):
    def load(name):
        if name != library:
            raise OSError(name)
        return mock.Mock(**{"pango_version_string.return_value": b"1.54.0"})

    pretend(monkeypatch, platform)
    monkeypatch.setenv("WEASYPRINT_DLL_DIRECTORIES", r"D:\gtk;D:\other")
    monkeypatch.setattr(ctypes, "CDLL", load)
    assert system.pango_version() == "1.54.0"
    searched = [call.args[0] for call in os.add_dll_directory.call_args_list]
    assert searched == ([r"D:\gtk", r"D:\other"] if platform == "win32" else [])


def test_windows_waits_for_a_file_that_a_virus_scanner_holds(windows):
    assert system.patiently(mock.Mock(side_effect=[PermissionError, PermissionError, "done"])) == "done"
    with pytest.raises(PermissionError):
        system.patiently(mock.Mock(side_effect=PermissionError))


def held_open(patch, path, when=lambda: True):
    """As on Windows, where an open file can be neither renamed, replaced nor deleted."""

    def refusing(operation):
        def guarded(*paths, **options):
            if path in map(Path, paths) and when():
                raise PermissionError(13, "Access is denied", str(paths[0]), None, str(paths[-1]))
            return operation(*paths, **options)

        return guarded

    for name in ("replace", "unlink"):
        patch.setattr(os, name, refusing(getattr(os, name)))


@pytest.mark.parametrize("opened", ["before publishing", "while publishing"])
def test_a_file_that_is_open_in_a_viewer_gets_a_message_and_nothing_is_lost(windows, tmp_path, monkeypatch, opened):
    out, early = tmp_path / "out", opened == "before publishing"
    run_here(write_study(tmp_path, draws=100))
    old, study = delivery(out), write_study(tmp_path, data=TRIAL.replace("P02,Drug,5,0\n", ""), draws=100)
    with monkeypatch.context() as patch:
        held_open(patch, out / "results.csv", lambda: early or transaction.is_pending(out))
        first = run_here(study, status=1)
    assert f"Cannot replace {out / 'results.csv'}: it is open in another program" in first.err
    assert delivery(out if early else out / "history" / "0001") == old

    assert first.alerts + run_here(study).alerts == ["subjects removed: os (1 of 10)"]
    assert "verifies" in here("verify", out).out
    assert delivery(out / "history" / "0001") == old and not (out / "history" / "0002").exists()
