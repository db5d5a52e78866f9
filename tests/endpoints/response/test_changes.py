"""Two deliveries of a response and its duration, in one folder."""

import re

import pytest
from pytest import approx
from scipy.stats import norm

from tests.endpoints.response.studies import TWO_SITES, from_a_column, from_assessments, rows_of
from tests.support import here, read_rows, run_here

ROWS = rows_of(TWO_SITES)
DURATION = {"duration": {"duration_of": "response"}}


def with_value(value, *places):
    return [row[:-1] + value if place in places else row for place, row in enumerate(ROWS)]


@pytest.mark.parametrize("identifier", ["id", None])
@pytest.mark.parametrize(
    ("rows", "alerts"),
    [
        ([*with_value("1", 20, 21), "NEW,Drug,a,50,0"], []),
        (with_value("0", 0, 1), ["responses withdrawn"]),
        (rows_of(TWO_SITES, "0", "1"), ["responses inverted"]),
    ],
)
def test_damage_to_a_column(tmp_path, rows, alerts, identifier):
    run_here(from_a_column(tmp_path, ROWS, id=identifier, primary="none"))
    said = run_here(from_a_column(tmp_path, rows, id=identifier, primary="none"))
    assert [line.partition(":")[0] for line in said.alerts] == alerts


def test_a_later_cut_off_confirms_responses_and_raises_no_alert(tmp_path):
    run_here(from_assessments(tmp_path, DURATION, pfs={"cutoff": "2020-03-01"}))  # nobody has been confirmed yet
    for cutoff in ("2020-04-01", "2021-01-01"):
        assert run_here(from_assessments(tmp_path, DURATION, pfs={"cutoff": cutoff})).alerts == []
    assert {"response-adrs.csv", "duration-adtte.csv"} <= {path.name for path in (tmp_path / "out/derived").iterdir()}
    assert "response_added" in {value for row in read_rows(tmp_path / "out/changes.csv") for value in row.values()}


def test_a_response_that_is_read_again_as_stable_disease_raises_one_alert(tmp_path):
    run_here(from_assessments(tmp_path, DURATION))
    said = run_here(
        from_assessments(tmp_path, DURATION, edit=lambda t: t.replace("R02,2020-03-25,PR", "R02,2020-03-25,SD"))
    )
    (alert,) = said.alerts
    assert alert.startswith("responses withdrawn") and "1 of 9" in alert


def test_looks_count_subjects_and_an_update_tests_nothing(tmp_path):
    looks = {"interim": {"planned": {"cure": 100}}, "final": {"planned": {"cure": 188}}}
    study = from_a_column(tmp_path, top={"looks": looks, "sides": 1, "formats": ["html"]}, strata=["site"])
    here("run", study, "--out", tmp_path / "out")
    page = (tmp_path / "out" / "report-en.html").read_text(encoding="utf-8")
    assert "45.2" in page and "Z =" not in page and not re.search(r">0\.0[0-9]{3}<", page)

    run_here(study, "--look", "interim")
    found = {(r["method"], r["at"], r["statistic"]): r["value"] for r in read_rows(tmp_path / "out" / "results.csv")}
    # O'Brien and Fleming's function spends 2 - 2Φ(z / √t) by half of the subjects.
    assert float(found["monitoring", "1", "boundary"]) == approx(norm.isf(2 * norm.sf(norm.isf(0.0125) / 0.5**0.5)))
    assert found["monitoring", "1", "events"] == "94"


def test_a_column_in_which_everyone_now_responds(tmp_path):
    run_here(from_a_column(tmp_path, ROWS, primary="none"))
    said = run_here(from_a_column(tmp_path, rows_of(TWO_SITES, "1", "1"), primary="none"))
    assert said.alerts == ["too many new responses: cure (63 of 63)"]


def test_stable_disease_recoded_as_a_response_in_subjects_who_have_progressed(tmp_path):
    trial = {"case": "response-trial", "pfs": {"cutoff": "2024-06-30"}, "layout": "plan"}
    run_here(from_assessments(tmp_path, **trial))
    said = run_here(from_assessments(tmp_path, edit=lambda text: text.replace(",SD", ",PR"), **trial))
    assert any(alert.startswith("too many new responses") for alert in said.alerts)


def test_the_dates_of_new_therapy_gone_blank(tmp_path):
    study = from_assessments(tmp_path, case="response-trial", pfs={"cutoff": "2024-06-30"}, layout="plan")
    run_here(study)
    subjects = tmp_path / "adsl.csv"
    subjects.write_text(re.sub(r"[-0-9]+(,[abc])$", r"\1", subjects.read_text(), flags=re.MULTILINE))
    assert any(alert.startswith("censorings by a rule undone: pfs") for alert in run_here(study).alerts)
