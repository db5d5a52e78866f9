import os
from itertools import count

import pytest

from survlib.delivery import manifest, transaction
from survlib.delivery.publishing import Update, publish
from survlib.delivery.records.stored import Record
from survlib.errors import RunError
from survlib.files import sha256
from survlib.study import load_study
from survlib.verification import verify
from tests.support import delivery, write_study

OLD = {"results.csv": b"old", "report-en.html": b"old report", "tables/gone-en.csv": b"old table"}
NEW = {"results.csv": b"new", "report-en.html": b"new report", "figures/added-en.svg": b"new figure"}


@pytest.fixture
def deliver(tmp_path):
    study = load_study(write_study(tmp_path))

    def deliver(out, files):
        out.mkdir(exist_ok=True)
        described = manifest.Manifest(False, [], {"blinded": False}, {}, {name: sha256(c) for name, c in files.items()})
        return publish(out, study, Update(described, files, Record({}, {})))

    return deliver


def whole(folder):
    try:
        verify(folder, None, None, say=lambda line: None)
    except RunError:
        return None
    return {name: content for name, content in delivery(folder).items() if name != manifest.NAME}


class Killed(BaseException):
    pass


def test_stopping_at_any_step_loses_nothing_and_mixes_nothing(tmp_path, deliver, monkeypatch):
    outcomes = set()
    for fatal in count():
        out, steps = tmp_path / f"out-{fatal}", count()
        deliver(out, OLD)

        def dying(operation, steps=steps, fatal=fatal):
            def step(*arguments, **keywords):
                if next(steps) >= fatal:
                    raise Killed
                return operation(*arguments, **keywords)

            return step

        with monkeypatch.context() as patch:
            for name in ("replace", "unlink", "rmdir"):
                patch.setattr(os, name, dying(getattr(os, name)))
            try:
                deliver(out, NEW)
                break
            except Killed:
                pass
        found = whole(out)
        assert found in (OLD, NEW, None)
        assert OLD in (found, whole(out / "history" / "0001"))
        outcomes.add("old" if found == OLD else "new" if found else "neither")
        transaction.recover(out)
        assert whole(out) in (OLD, NEW)
        assert (out / "tables").exists() == (whole(out) == OLD)
    assert outcomes == {"old", "neither", "new"}


def test_files_that_are_not_ours_are_never_lost(tmp_path, deliver):
    out = tmp_path / "out"
    (out / "tables").mkdir(parents=True)
    for name in ("results.csv", "notes.txt", "tables/mine.csv"):
        (out / name).write_text("mine")
    assert "results.csv" in deliver(out, OLD)[0]
    deliver(out, NEW)
    kept = ("history/set-aside-0001/results.csv", "notes.txt", "tables/mine.csv")
    assert [(out / name).read_text() for name in kept] == ["mine"] * 3
    assert (whole(out), whole(out / "history" / "0001")) == (NEW, OLD)


def test_a_damaged_manifest_does_not_leave_stale_reports_behind(tmp_path, deliver):
    out = tmp_path / "out"
    deliver(out, OLD)
    (out / manifest.NAME).write_text("{")
    deliver(out, {"results.csv": b"new"})
    assert not (out / "report-en.html").exists()
    assert whole(out / "history" / "0001") == OLD


def test_verify_names_each_changed_or_missing_file_and_an_edited_manifest(tmp_path, deliver):
    out = tmp_path / "out"
    deliver(out, OLD)
    (out / "results.csv").write_bytes(b"odd")
    (out / "tables" / "gone-en.csv").unlink()
    with pytest.raises(RunError, match=r"changed: results\.csv\nmissing: tables/gone-en\.csv"):
        verify(out, None, None)
    (out / manifest.NAME).write_text((out / manifest.NAME).read_text().replace(sha256(b"old"), sha256(b"odd")))
    with pytest.raises(RunError, match="it has been edited"):
        verify(out, None, None)


def test_a_later_format_is_refused_and_left_alone(tmp_path, deliver):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / manifest.NAME).write_text('{"format_version": 2}')
    with pytest.raises(RunError, match="Upgrade survlib"):
        deliver(tmp_path / "out", NEW)
    assert [path.name for path in (tmp_path / "out").iterdir()] == [manifest.NAME]
