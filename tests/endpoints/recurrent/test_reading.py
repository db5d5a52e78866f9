"""Repeated events from a file of events and from start-stop rows."""

import datetime

import polars as pl
import pytest
from pytest import approx

from tests.documents.building import Built
from tests.endpoints.recurrent.heart import ADMISSIONS, START, SUBJECTS, built, edited, numbers, refusal, with_dates
from tests.support import here, write_study

BY_DATES = {"time": {"from": "start", "to": "end"}, "recurrent": {"data": "admissions.csv", "date": "date"}}
METHODS = ("subjects", "event_rate", "lwyy_stratified", "negative_binomial", "mean_count")
ROWS = """id,arm,start,stop,event,status,age
1,A,0,4,1,,60
1,A,4,9,0,dead,60
2,A,0,7,0,alive,50
3,B,0,2,1,,70
3,B,5,8,1,alive,70
4,B,0,6,1,dead,40
"""
OF_ROWS = {"recurrent": "rows", "id": "id", "entry": "start", "time": "stop", "event": "event", "group": "arm"}
OF_ROWS |= {"terminal": {"column": "status", "counted": ["dead"], "others": ["alive"]}, "covariates": ["age"]}


def assert_alike(first, second):
    for method in METHODS:
        assert numbers(first.results["total"], method) == approx(numbers(second.results["total"], method)), method


def with_admission(subject, day):
    return pl.concat([ADMISSIONS, pl.DataFrame({"id": [subject], "day": [day]})])


def as_start_stop_rows():
    stops = pl.concat([ADMISSIONS.with_columns(event=1), SUBJECTS.select("id", day="days", event=0)])
    stops = stops.unique(["id", "day"], keep="first").sort("id", "day")
    return stops.with_columns(since=pl.col("day").shift(fill_value=0).over("id")).join(SUBJECTS, on="id")


def test_the_three_layouts_and_any_order_of_rows_agree(tmp_path):
    expected = built(tmp_path, {"total": {}})
    assert_alike(built(tmp_path, {"total": BY_DATES}, **with_dates(), defaults={"unit": None}), expected)
    rows = as_start_stop_rows().sample(fraction=1, shuffle=True, seed=1)
    keys = {"recurrent": "rows", "entry": "since", "time": "day", "event": "event"}
    assert_alike(built(tmp_path, {"total": keys}, rows), expected)
    backwards = built(tmp_path, {"total": {}}, SUBJECTS.reverse(), ADMISSIONS.reverse())
    assert backwards.results["total"].values == expected.results["total"].values


@pytest.mark.parametrize("key", ["cutoff", "censor_at"])
@pytest.mark.parametrize("layout", ["file", "rows"])
def test_a_cut_off_gives_the_data_as_they_then_stood(tmp_path, key, layout):
    cutoff, dated = datetime.date(2023, 3, 1), with_dates()
    days_left = (pl.lit(cutoff) - START).dt.total_days()
    status = pl.when(pl.col("days") > days_left).then(pl.lit("Alive")).otherwise("status")
    then = SUBJECTS.with_columns(days=pl.min_horizontal("days", days_left), status=status)
    expected = built(tmp_path, {"total": {}}, then, ADMISSIONS.filter(pl.col("day") <= days_left))

    keys = BY_DATES | {key: str(cutoff) if key == "cutoff" else "stopped"}
    if layout == "rows":
        dated["subjects"] = as_start_stop_rows().with_columns(start=START, end=START + pl.duration(days="day"))
        keys |= {"recurrent": "rows", "entry": "since", "event": "event"}
    dated["subjects"] = dated["subjects"].with_columns(stopped=pl.lit(cutoff))
    assert_alike(built(tmp_path, {"total": keys}, **dated, defaults={"unit": None}), expected)


def test_a_counted_death_on_the_day_of_an_admission_counts_once(tmp_path):
    """H0003 is a control who dies on day 676, and the case has 151 events in that arm."""
    for day, events in ((676, 151), (675, 152), (0, 152)):
        results = built(tmp_path, {"total": {}}, admissions=with_admission("H0003", day)).results["total"]
        assert results.rows("subjects", "Control").number("events") == events


@pytest.mark.parametrize(
    ("subject", "day", "words"),
    [
        ("H0003", 677, "an event comes after the end of follow-up: line 208"),
        ("H0003", -1, "an event comes before the start of follow-up: line 208"),
        ("H0003", 181, "two events at one time: line 3 ('H0003', '181'), line 208"),
        ("H9999", 5, "not in the subject file: line 208 ('H9999'"),
    ],
)
def test_an_invalid_event_is_named(tmp_path, subject, day, words):
    said = refusal(tmp_path, {"total": {}}, admissions=with_admission(subject, day))
    assert "admissions.csv" in said and words in said


def test_an_invalid_event_excludes_its_subject_and_every_row_is_accounted_for(tmp_path):
    admissions = pl.concat([with_admission("H0003", 677), pl.DataFrame({"id": ["H9999"], "day": [5]})])
    study = built(tmp_path, {"total": {"on_invalid": "exclude"}}, admissions=admissions)
    assert study.results["total"].rows("subjects").number("n") == 499
    rows = study.parts["total"].account.event_rows
    assert (rows.used, rows.of_other_subjects, rows.of_unknown_subjects) == (203, 4, 1)
    assert [row[0] for row in study.table("invalid_events").as_text()[1:]] == ["208", "209"]


def test_a_terminal_status_that_is_in_no_list_is_named(tmp_path):
    assert "line 4 ('Died')" in refusal(tmp_path, {"total": {}}, edited(SUBJECTS, "H0003", status="Died"))
    without_others = {"terminal": {"column": "status", "counted": ["CV death"]}}
    assert "'Alive', 'Other death', which `terminal` does not list" in refusal(tmp_path, {"total": without_others})


def test_start_stop_rows_by_hand(tmp_path):
    """Subject 3 has a gap of 3, and subject 4's event and counted death are one."""
    study = Built(write_study(tmp_path, {"total": OF_ROWS}, ROWS))
    rates = [study.results["total"].rows("event_rate", arm) for arm in "AB"]
    assert [(rows.number("events"), rows.number("person_time")) for rows in rates] == [(2, 16), (3, 11)]
    assert study.table("total-rows").as_text()[-1] == ["Analysed", "6"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("3,B,5,8", "3,B,1,8", "rows that overlap: line 5 ('3', '0', '2'), line 6"),
        ("3,B,5,8", "3,A,5,8", "rows disagree: line 5 ('3', 'B'), line 6 ('3', 'A')"),
        ("alive,70", "alive,71", "rows disagree: line 5 ('3', '70'), line 6"),
        ("0,2,1,,", "0,2,1,dead,", "a row after a terminal event: line 5"),
        ("1,alive,70", "1,,70", "the status is missing: line 6"),
    ],
)
def test_invalid_start_stop_rows_are_named_or_exclude_their_whole_subject(tmp_path, old, new, words):
    data = ROWS.replace(old, new)
    assert words in here("check", write_study(tmp_path, {"total": OF_ROWS}, data), status=2).err
    study = Built(write_study(tmp_path, {"total": OF_ROWS}, data, on_invalid="exclude"))
    assert [exclusion.lines for exclusion in study.parts["total"].account.excluded] == [(5, 6)]


def test_a_default_test_of_another_kind_passes_by(tmp_path):
    trial = built(tmp_path, {"wins": {}}, defaults={"primary": "cox_wald"})
    tests = [trial.results[name].metadata.primary for name in ("cv_death", "admissions", "wins")]
    assert tests == ["cox_wald", "lwyy_stratified", "win_ratio_stratified"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"recurrent": "row"}, "total.recurrent: must be `rows`"),
        (
            {"recurrent": {"data": "admissions.csv", "tme": "day"}},
            "total.recurrent.tme: unknown key; did you mean `time`",
        ),
        ({"recurrent": {"data": "admissions.csv", "date": "day"}}, "has `date`, which needs"),
        ({"recurrent": "rows"}, "total.entry: is missing"),
        ({"event": "admitted"}, "total.event: belongs to `recurrent: rows`"),
        ({"primary": "logrank"}, "is no test for repeated events"),
        ({"primary": "lwyy_adjusted"}, "needs `covariates`"),
        ({"margin": 0.9}, "must be above 1"),
        ({"cutoff": "2023-01-01"}, "needs dates"),
        ({"monitoring": {"planned_events": 400}}, "one look only"),
    ],
)
def test_a_wrong_key_is_named(tmp_path, keys, words):
    assert words in refusal(tmp_path, {"total": keys})
