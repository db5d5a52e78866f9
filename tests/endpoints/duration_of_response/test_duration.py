import pytest
from pytest import approx

from survlib.qualification.comparison import CASES
from survlib.stats.reasons import Reason
from tests.documents.building import Built, case
from tests.endpoints.response.studies import CONFIRMED, derived, from_assessments, refusal, results_of
from tests.support import read_rows

DURATION = {"duration_of": "response"}


def durations(study):
    return {who: row["AVAL"] + "+" * int(row["CNSR"]) for who, row in derived(study, "duration").items()}


def test_each_duration_is_the_one_worked_out_by_hand():
    by_hand = {row["USUBJID"]: row["duration"] for row in read_rows(CASES / "response-rules" / "by-hand.csv")}
    assert durations(CASES / "response-rules" / "study.yaml") == {who: days for who, days in by_hand.items() if days}


def test_a_complete_response_is_timed_from_its_own_start(tmp_path):
    """R04 has a PR on day 42, a CR on day 84 and progression on day 168."""
    analyses = {"response": {"best_response": CONFIRMED | {"responders": ["CR"]}}, "duration": DURATION}
    assert durations(from_assessments(tmp_path, analyses, {"count_first_day": False})) == {"R01": "84", "R04": "84"}


def test_it_takes_the_unit_of_its_endpoint_and_compares_nothing(tmp_path):
    results = results_of(from_assessments(tmp_path, {"duration": DURATION}, pfs={"show_in": "weeks"}), "duration")
    assert results.rows("quantile", "Control", at=0.5).number("estimate") == approx(85 / 7)
    assert results.rows("onset", "Control").number("maximum") == approx(127 / 7)
    assert not {key.statistic for key in results.values} & {"p", "z", "hr", "significant"}


def test_the_table_counts_responders_among_all_and_events_among_responders():
    header, responders, events, *_ = case("response-trial").table("duration-time_to_event").as_text()
    assert [text.replace("\u00a0", " ") for text in header[1:]] == ["Control (N = 102)", "Experimental (N = 228)"]
    assert (responders[1:], events[1:]) == (["28 (27.5)", "68 (29.8)"], ["12 (42.9)", "27 (39.7)"])


@pytest.mark.parametrize("layout", ["plan", "complete"])
@pytest.mark.parametrize(("cutoff", "responders"), [("2020-03-15", 1), ("2020-03-01", 0)])
def test_an_arm_without_responders_is_valid(tmp_path, cutoff, responders, layout):
    """By 15 March only R05, of the control arm, is confirmed."""
    duration = DURATION | {"subgroups": ["SITE"], "landmarks": [7], "sensitivity": {"s": {"cutoff": "2020-03-02"}}}
    built = Built(from_assessments(tmp_path, {"duration": duration}, pfs={"cutoff": cutoff}, layout=layout))
    results = built.results["duration"]
    assert [results.rows("subjects", arm).number("n") for arm in ("Control", "Experimental")] == [responders, 0]
    assert results.rows("quantile", "Experimental", at=0.5)["estimate"].note == Reason.ARM_WITHOUT_RESPONDERS
    assert set(built.figures(name="duration")) == ({"kaplan_meier", "swimmer"} if responders else set())
    assert built.table("duration-time_to_event").as_text()[1][2] == "0 (0.0)"


def test_a_blinded_duration_is_pooled(tmp_path):
    results = results_of(from_assessments(tmp_path, {"duration": DURATION}, blinded=True), "duration")
    assert {key.group for key in results.values} == {""} and results.rows("subjects").number("n") == 9


@pytest.mark.parametrize(
    ("analyses", "others", "message"),
    [
        ({"duration": {"duration_of": "pfs"}}, {}, "has no `best_response`"),
        ({"duration": DURATION | {"primary": "logrank"}}, {}, "chosen after randomisation"),
        ({"duration": DURATION | {"strata": ["SITE"]}}, {}, "chosen after randomisation"),
        ({"duration": DURATION | {"margin": 1.2}}, {}, "chosen after randomisation"),
        ({"response": {"best_response": CONFIRMED | {"responders": ["PR", "SD"]}}}, {}, "has no date of response"),
        ({}, {"testing": {"order": ["pfs", "duration"]}}, "cannot be a hypothesis"),
        ({}, {"visits": {"as": "interval"}, "bootstrap": 0}, "`as: interval`"),
    ],
)
def test_what_has_no_duration_or_would_test_one_is_refused(tmp_path, analyses, others, message):
    assert message in refusal(from_assessments(tmp_path, {"duration": DURATION} | analyses, **others))
