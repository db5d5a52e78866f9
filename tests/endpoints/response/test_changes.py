"""Two deliveries of a response and its duration, in one folder."""

import pytest

from tests.endpoints.response.studies import TWO_SITES, from_a_column, from_assessments, rows_of
from tests.support import read_rows, run_here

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
