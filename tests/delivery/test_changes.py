import hashlib
import re
import shutil

import pytest

from survlib.delivery.alerts.review import Review
from survlib.delivery.changes.rows import compare
from survlib.delivery.records.stored import Record
from survlib.study import load_study
from tests.delivery.trials import BY_TIME, as_csv, changed, deliver, export, subjects
from tests.support import case_data, here, read_rows, run_here, write_study


def text_of(page):
    return " ".join(re.sub(r"<[^>]*>", " ", page.read_text()).split())


def record(rows):
    return Record({"os": []}, {"os": ("id,arm,left,right,entry " + rows).replace(" ", "\n").encode()})


BEFORE = record("1,A,5,inf, 2,A,5,5, 3,A,5,5, 4,A,5,inf, 5,A,5,5, 6,A,5,5, 7,A,5,inf, 9,A,1,1,")
AFTER = record("1,A,6,6, 2,A,5,inf, 3,A,4,4, 4,A,9,inf, 5,B,5,5, 7,A,2,2, 8,B,1,inf, 9,A,1,1,")


@pytest.fixture
def changes(tmp_path):
    study = load_study(write_study(tmp_path)).study
    return lambda before, after: compare(study, before, after, Review([]))


def test_each_kind_of_change_is_named_by_subject(changes):
    assert [(c.change, c.id, c.before, c.after) for c in changes(BEFORE, AFTER)] == [
        ("event_added", "1", "5+", "6"),
        ("event_withdrawn", "2", "5", "5+"),
        ("time_revised", "3", "5", "4"),
        ("follow_up_extended", "4", "5+", "9+"),
        ("arm_changed", "5", "A", "B"),
        ("subject_removed", "6", "5", ""),
        ("event_added", "7", "5+", "2"),
        ("time_revised", "7", "5+", "2"),
        ("subject_added", "8", "", "1+"),
    ]


def test_without_identifiers_or_a_record_nothing_is_guessed(changes):
    assert changes(record(",A,5,5,"), record(",A,6,6,"))[-1].change == "subjects_not_matched"
    assert [change.change for change in changes(None, AFTER)] == ["earlier_record_missing"]


def test_competing_risks_are_compared_by_incidence_and_their_events_can_be_withdrawn(tmp_path):
    rows = changed(export(subjects()), lambda row: row["site"] == "south", event=lambda row: 2)
    keys = BY_TIME | {"id": "id", "event": {"column": "event", "values": [1]}, "competing": [2], "landmarks": [100]}
    deliver(tmp_path, rows, keys)
    rows = changed(rows, lambda row: row["id"] == "S003", event=lambda row: 0)
    said = deliver(tmp_path, rows, keys, languages=["fr", "cs"])
    assert [line.partition(" of ")[0] for line in said.alerts] == ["events withdrawn: os (1"]
    found = {row["change"]: row for row in read_rows(tmp_path / "out" / "changes.csv")}
    assert {"incidence", "subdistribution_hazard_ratio"} <= found.keys() and "median" not in found
    assert (found["competing_events"]["before"], found["competing_events"]["after"]) == ("10", "9")
    assert found["competing_event_withdrawn"]["id"] == "S003"
    assert "Événement concurrent retiré" in (tmp_path / "out" / "changes-fr.html").read_text()


def test_an_interval_median_is_compared_as_a_range(tmp_path):
    study = shutil.copytree(case_data("cosmesis").removesuffix("data.csv"), tmp_path / "case") / "study.yaml"
    settings = study.read_text()
    for seed in (1, 2):
        study.write_text(f"{settings}seed: {seed}\nbootstrap: 0\nimputations: 10\n")
        run_here(study)
    page = (study.parent / "out" / "changes-en.html").read_text()
    assert "Median, start of its range" in page and "Median, end of its range" in page


def test_the_page_has_labels_the_old_and_new_settings_and_the_fingerprint_of_the_report_replaced(tmp_path):
    rows, out = export(subjects()), tmp_path / "out"
    labels = {"arm": {"levels": {"Drug": "Drug 50 mg", "Control": "Placebo"}}}
    top = {"labels": labels, "formats": ["html"], "layout": "plan", "draws": 100}
    here("run", write_study(tmp_path, {"os": BY_TIME | {"id": "id"}}, as_csv(rows), **top), "--out", out)
    fingerprint = hashlib.sha256((tmp_path / "data.csv").read_bytes()).hexdigest()[:16]
    assert f"Data fingerprint {fingerprint} " in text_of(out / "report-en.html")

    keys = BY_TIME | {"id": "id", "landmarks": [100, 200], "ties": "efron"}
    run_here(write_study(tmp_path, {"os": keys}, as_csv([rows[0] | {"arm": "Control"}, *rows[1:]]), **top))
    page = text_of(out / "changes-en.html")
    assert f"Replaces The report with data fingerprint {fingerprint} " in page
    assert "os.ties breslow efron" in page and "os.landmarks Not set [100, 200]" in page
    assert "Hazard ratio Drug 50 mg against Placebo" in page and "S001 Arm changed Placebo Drug 50 mg Placebo" in page
    settings = [row for row in read_rows(out / "changes.csv") if row["change"] == "setting_changed"]
    assert ("ties", "breslow", "efron") in [(row["term"], row["before"], row["after"]) for row in settings]
