import pytest

from survlib.qualification.comparison import CASES
from tests.endpoints.response.studies import (
    CONFIRMED,
    RESULT,
    TWO_SITES,
    derived,
    from_a_column,
    from_assessments,
    read,
    refusal,
    results_of,
    rows_of,
)
from tests.support import read_rows

LISTED = {"column": "cured", "values": ["Y"], "others": ["N"]}
YES_NO = rows_of(TWO_SITES, "Y", "N")


def counts(results, arm):
    return tuple(results.rows("subjects", arm).number(statistic) for statistic in ("events", "n"))


@pytest.mark.parametrize("name", ["response", "lenient", "unconfirmed"])
def test_each_subject_has_the_category_worked_out_by_hand(name):
    found = derived(CASES / "response-rules" / "study.yaml", name)
    by_hand = read_rows(CASES / "response-rules" / "by-hand.csv")
    assert {who: row["AVALC"] for who, row in found.items()} == {row["USUBJID"]: row[name] for row in by_hand}


def test_the_derived_rows_give_the_reason_and_the_lines_behind_it():
    rows = derived(CASES / "response-rules" / "study.yaml")
    lines = (CASES / "response-rules" / "adrs.csv").read_text().splitlines()
    later = rows["R11"]  # 42 PR; 84 SD; 126 PR; 168 PR
    assert [lines[int(later[column]) - 1] for column in ("SRCLINE", "CONFLINE")] == [
        "R11,2020-05-06,PR",
        "R11,2020-06-17,PR",
    ]
    assert (later["ADT"], later["CONFDT"], later["RSPFL"]) == ("2020-05-06", "2020-06-17", "Y")
    reasons = [rows[who]["REASON"] for who in ("R06", "R14", "R23", "R24")]
    assert reasons == ["unconfirmed_response", "too_early", "no_assessment", "none_evaluable"]
    assert [who for who, row in rows.items() if row["AFTERCR"]] == ["R21"]


def test_every_assessment_is_accounted_for():
    rows = read(CASES / "response-rules" / "study.yaml", "response")[1].visit_rows
    # R19 has one after the cut-off, R22 one at baseline, R16 two after PD, and R17 and R18 one each after therapy.
    assert (rows.after_cutoff, rows.baseline, rows.surplus, rows.ignored, rows.used) == (1, 1, 4, 0, 52)


def test_disease_control_counts_stable_disease(tmp_path):
    control = {"best_response": CONFIRMED | {"responders": ["CR", "PR", "SD"]}}
    assert counts(results_of(from_assessments(tmp_path, {"response": control}), "response"), "") == (9 + 9, 24)


def test_a_therapy_that_the_endpoint_ignores_ends_nothing(tmp_path):
    study = from_assessments(tmp_path, visits={"new_therapy": {"column": "NACTDT", "rule": "ignore"}})
    assert derived(study)["R17"]["AVALC"] == "PR"


def test_whoever_lacks_a_required_baseline_is_not_evaluable(tmp_path):
    rows = derived(from_assessments(tmp_path, visits={"baseline": "required"}))
    assert {who: row["AVALC"] for who, row in rows.items() if row["REASON"] != "no_baseline"} == {"R22": "SD"}
    assert rows["R01"]["AVALC"] == "NE"


def test_other_spellings_are_given_by_codes_and_never_guessed(tmp_path):
    spelt = {
        "visits": {"result": RESULT | {"clear": ["Complete", "PR", "SD", "NON-CR/NON-PD"]}},
        "edit": lambda text: text.replace(",CR", ",Complete").replace(",PR", ",pr"),
    }
    said = refusal(from_assessments(tmp_path, **spelt))
    assert "adrs.csv" in said and "'Complete'" in said and "line" in said and "best_response.codes" in said
    coded = {"response": {"best_response": CONFIRMED | {"codes": {"CR": "Complete"}}}}
    assert derived(from_assessments(tmp_path, coded, **spelt)) == derived(from_assessments(tmp_path))


def test_progression_must_be_the_event(tmp_path):
    result = RESULT | {"event": ["PD", "SD"], "clear": ["CR", "PR", "NON-CR/NON-PD"]}
    assert "must be those that are the event of 'pfs'" in refusal(from_assessments(tmp_path, visits={"result": result}))


@pytest.mark.parametrize(
    ("yes", "no", "keys"),
    [
        ("Yes", "no", "cured"),
        ("TRUE", "FALSE", "cured"),
        ("ano", "ne", "cured"),
        ("y", "N", LISTED),
        ("CR", "SD", {"column": "cured", "values": ["CR", "PR"]}),
    ],
)
def test_the_ways_to_write_yes_and_no(tmp_path, yes, no, keys):
    results = results_of(from_a_column(tmp_path, rows_of(TWO_SITES, yes, no), response=keys), "cure")
    assert (counts(results, "Control"), counts(results, "Drug")) == ((12, 52), (19, 42))


@pytest.mark.parametrize(("keys", "value"), [(LISTED, "Maybe"), ("cured", "NE"), ("cured", "2")])
def test_a_value_in_no_list_is_named_with_its_line(tmp_path, keys, value):
    rows = [*YES_NO, f"X,Drug,a,50,{value}"]
    said = refusal(from_a_column(tmp_path, rows, response=keys))
    assert value in said and "96" in said and "`values` or `others`" in said
    excluded = results_of(from_a_column(tmp_path, rows, response=keys, on_invalid="exclude"), "cure")
    assert counts(excluded, "Drug") == (19, 42)


def test_a_missing_response_is_the_plans_to_settle(tmp_path):
    rows = [*YES_NO, "X,Drug,a,50,"]
    for on_invalid in ("stop", "exclude"):
        said = refusal(from_a_column(tmp_path, rows, on_invalid=on_invalid))
        assert "96" in said and "if_missing" in said
    imputed = results_of(from_a_column(tmp_path, rows, response=LISTED | {"if_missing": "non_responder"}), "cure")
    assert counts(imputed, "Drug") == (19, 43) and imputed.rows("subjects", "Drug").number("missing") == 1
    subjects, account = read(from_a_column(tmp_path, rows, response=LISTED | {"if_missing": "exclude"}), "cure")
    assert len(subjects.responded) == 94 and [each.lines for each in account.excluded] == [(96,)]


def test_a_row_may_stand_for_several_subjects(tmp_path):
    rows = ["A,Control,a,48,1", "B,Control,a,32,0", "C,Drug,a,56,1", "D,Drug,a,14,0"]
    results = results_of(from_a_column(tmp_path, rows, id=None, count="age"), "cure")
    assert results.rows("fisher").number("p") == pytest.approx(0.01252112975)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"benefit": None}, "benefit: is missing"),
        ({"margin": 1}, "margin: 1 must be below 1"),
        ({"margin": 0.1, "primary": "fisher"}, "cannot test against `margin`"),
        ({"primary": "logrank"}, "no test of a response"),
        ({"primary": "binomial"}, "needs `against`"),
        ({"primary": "risk_difference_stratified"}, "needs `strata`"),
        ({"stratum_weights": "sample_size"}, "needs `strata`"),
        ({"against": 0.2}, "tests a single arm, but data.csv gives 2"),
        ({"against": 0.2, "margin": 0.1}, "cannot stand beside `against`"),
        ({"against": 20}, "against"),
        ({"cutoff": "2024-01-01"}, "cutoff: needs dates"),
        ({"landmarks": [6]}, "has no curve"),
        ({"show_in": "months"}, "has no times"),
        ({"time": "age"}, "cure.time: "),
        ({"covariates": ["cured"]}, "named by `response` and again by `covariates`"),
        ({"outputs": {"swimmer": "1.1"}}, "needs `best_response`"),
        ({"primary": "fisher", "monitoring": {"planned_events": 200}}, "exact test"),
    ],
)
def test_a_key_that_cannot_apply_is_refused(tmp_path, keys, message):
    assert message in refusal(from_a_column(tmp_path, **keys))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"best_response": CONFIRMED | {"of": "os"}}, "best_response.of: 'os' has no `visits`"),
        ({"best_response": CONFIRMED | {"of": "psf"}}, "did you mean `pfs`"),
        ({"best_response": {"of": "pfs", "stable_after": 42}}, "confirm_after"),
        ({"best_response": CONFIRMED | {"codes": {"CR": "X", "PR": "X"}}}, "and so does `CR`"),
        ({"best_response": CONFIRMED, "benefit": "fewer_events"}, "responding is the benefit"),
        ({"best_response": CONFIRMED, "response": "AVALC"}, "exactly one of"),
    ],
)
def test_a_best_response_that_cannot_be_derived_is_refused(tmp_path, keys, message):
    survival = {"data": "adsl.csv", "time": {"from": "RANDDT", "to": "DTHDT"}, "event": "DTHFL"}
    assert message in refusal(from_assessments(tmp_path, {"response": keys, "os": survival}))


def test_between_is_refused_where_nothing_is_confirmed(tmp_path):
    lenient = CONFIRMED | {"between": {"NE": 2}}
    said = refusal(from_assessments(tmp_path, {"response": {"best_response": lenient | {"confirm_after": 0}}}))
    assert "best_response.between" in said and "confirm_after: 0" in said


def test_an_unconfirmed_sensitivity_analysis_leaves_its_parents_between_behind(tmp_path):
    keys = {
        "best_response": CONFIRMED | {"between": {"NE": 2}},
        "sensitivity": {"any": {"best_response": {"confirm_after": 0}}},
    }
    by_hand = read_rows(CASES / "response-rules" / "by-hand.csv")
    results = results_of(from_assessments(tmp_path, {"response": keys}), "response.any")
    assert counts(results, "") == (sum(row["unconfirmed"] in ("CR", "PR") for row in by_hand), len(by_hand))


@pytest.mark.parametrize("value", ["Yes", "Unknown"])
def test_without_others_a_doubtful_value_is_not_taken_for_no_response(tmp_path, value):
    said = refusal(from_a_column(tmp_path, [*YES_NO, f"X,Drug,a,50,{value}"], response=LISTED | {"others": None}))
    assert value in said and "96" in said and "`others`" in said
