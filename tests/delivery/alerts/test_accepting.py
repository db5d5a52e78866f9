"""`--accept` with its reason, and the day on which a trial is unblinded."""

import pytest

from tests.delivery.trials import BY_TIME, deliver, export, kinds, subjects
from tests.pipeline.blinding import marked
from tests.support import delivery, here, read_rows

ROWS, KEYS = export(subjects()), BY_TIME | {"id": "id"}
REASON = "Site <12> was closed"


@pytest.mark.parametrize("flags", [["--accept", REASON], [f"--accept={REASON}"]], ids=["two words", "one"])
def test_the_page_and_the_log_keep_the_reason(tmp_path, flags):
    out = tmp_path / "out"
    deliver(tmp_path, ROWS, KEYS, on_alert="stop")
    deliver(tmp_path, ROWS[:20], KEYS, *flags, on_alert="stop")
    assert "Accepted, with this reason: Site &lt;12&gt; was closed" in (out / "changes-en.html").read_text()
    assert f"The reason given: {REASON}" in (out / "run.log").read_text()
    assert [row["after"] for row in read_rows(out / "changes.csv") if row["change"] == "accepted"] == [REASON]


def test_the_study_file_after_the_bare_flag_is_no_reason(tmp_path):
    deliver(tmp_path, ROWS, KEYS, on_alert="stop")
    deliver(tmp_path, ROWS[:20], KEYS, on_alert="stop", status=3)
    here("run", "--out", tmp_path / "out", "--accept", tmp_path / "study.yaml", "--results-only")
    assert "Accepted, with no reason given." in (tmp_path / "out" / "changes-en.html").read_text()


def run(folder, *flags, count=40, **keys):
    study = marked.write(folder, {"analyses": {"os": marked.SURVIVAL}} | keys, everyone=marked.subjects(count))
    return here("run", study, "--out", folder / "out", "--results-only", *flags, status=None)


def test_an_unblinded_run_is_held_before_it_writes_an_arm_whatever_on_alert_says(tmp_path):
    out = tmp_path / "out"
    run(tmp_path, blinded=True)
    blinded, said = delivery(out), run(tmp_path)
    assert (said.status, kinds(said)) == (3, ["unblinded"])
    assert delivery(out) == blinded and marked.arms_named(out, said.all) == []
    assert run(tmp_path, blinded=True, count=44).status == 0

    said = run(tmp_path, "--accept", "The database was locked", count=44)
    assert (said.status, kinds(said)[0]) == (0, "unblinded")
    assert "The settings changed: blinded.\n" in said.out
    assert marked.DRUG in (out / "results.csv").read_text()
    assert "The database was locked" in (out / "run.log").read_text()


def test_accepting_one_does_not_accept_the_other(tmp_path):
    run(tmp_path, blinded=True, on_alert="stop")
    assert kinds(run(tmp_path, blinded=True, on_alert="stop", count=30)) == ["subjects removed"]
    said = run(tmp_path, "--accept", on_alert="stop", count=30)
    assert (said.status, kinds(said)) == (3, ["unblinded"])
    said = run(tmp_path, "--accept", on_alert="stop", count=30)
    assert said.status == 3 and "subjects removed" in kinds(said)
    assert run(tmp_path, "--accept", on_alert="stop", count=30).status == 0


def test_a_reason_names_no_arm_in_a_blinded_folder(tmp_path):
    run(tmp_path, blinded=True)
    said = run(tmp_path, "--accept", f"{marked.DRUG} was recalled", blinded=True, count=30)
    assert "(withheld) was recalled" in said.out and marked.arms_named(tmp_path / "out", said.all) == []
