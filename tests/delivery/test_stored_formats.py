import shutil
from pathlib import Path

import pytest

from tests.support import delivery, here, read_rows, run_here


def test_a_folder_of_format_1_verifies_and_can_be_updated(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format_1"), tmp_path / "stored")
    out, stored = folder / "out", delivery(folder / "out")
    assert "verifies" in here("verify", out).out
    with (folder / "data.csv").open("a") as file:
        file.write("P4,4,0\n")
    assert run_here(folder / "study.yaml").err == ""
    assert delivery(out / "history" / "0001") == stored
    changes = {row["change"]: (row["id"], row["before"], row["after"]) for row in read_rows(out / "changes.csv")}
    assert (changes["subjects"], changes["subject_added"]) == (("", "3", "4"), ("P4", "", "4+"))
    assert "setting_changed" not in changes


def test_it_is_the_ground_for_alerts_and_its_old_settings_are_no_edit(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format_1"), tmp_path / "stored")
    (folder / "data.csv").write_text("".join((folder / "data.csv").read_text().splitlines(keepends=True)[:-1]))
    with (folder / "study.yaml").open("a") as file:
        file.write("on_alert: stop\n")
    assert run_here(folder / "study.yaml", status=3).alerts == ["subjects removed: os (1 of 3)"]
    assert "The settings changed: on_alert.\n" in run_here(folder / "study.yaml", "--accept").out


def test_the_plan_example_as_it_was_stored_verifies_and_keeps_its_results(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format_1_plan"), tmp_path / "stored")
    out, stored = folder / "out", delivery(folder / "out")
    assert "verifies" in here("verify", out).out
    assert run_here(folder / "study.yaml").err == ""
    assert delivery(out / "history" / "0001") == stored
    then, now = (read_rows(each / "results.csv") for each in (out / "history" / "0001", out))
    assert [row | {"value": ""} for row in now] == [row | {"value": ""} for row in then]
    values = ([float(row["value"] or "nan") for row in rows] for rows in (now, then))
    assert next(values) == pytest.approx(next(values), rel=1e-7, nan_ok=True)  # another processor moves last digits
    assert not {"setting_changed", "alert"} & {row["change"] for row in read_rows(out / "changes.csv")}
