from math import inf

import pytest

from survlib.ingest.subjects import Exclusion, Fault

DATES = {"time": {"from": "start", "to": "end"}}


def file_of(*pairs):
    return "start;end;event\n" + "".join(f"{start};{end};1\n" for start, end in pairs)


# From 17 February to 1 March 2011: 11 more days of February, and one of March.
@pytest.mark.parametrize(
    "pair",
    [
        ("2011-02-17", "2011-03-01"),
        ("2011/2/17", "2011/3/1"),
        ("20110217", "20110301"),
        ("17/2/2011", "1/3/2011"),
        ("02/17/2011", "03/01/2011"),
        ("17. 2. 2011", "1.\u00a03.\u00a02011"),
        ("17FEB2011", "01MAR2011"),
        ("17-Feb-2011", "March 1, 2011"),
        ("17 février 2011", "1er mars 2011"),
        ("17. února 2011", "1. března 2011"),
        ("17FEB2011:00:00:00", "2011-03-01T00:00:00Z"),
        ("2011-02-17 15:00", "2011-03-01"),
    ],
)
def test_forms_of_date(trial, pair):
    assert trial.times(file_of(pair), **DATES) == [12]


def test_the_first_day_may_count(trial):
    time = DATES["time"] | {"count_first_day": True}
    assert trial.times(file_of(("2012-02-28", "2012-03-01"), ("2012-01-01", "2012-01-01")), time=time) == [1, 3]


def test_times_of_day_count_when_both_columns_have_them(trial):
    pairs = [("2011-02-17 06:00", "2/18/2011 6:00 PM"), ("2011-02-17T12:00+02:00", "2011-02-17T16:00Z")]
    assert trial.times(file_of(*pairs), **DATES) == [0.25, 1.5]


def test_day_or_month_first(trial):
    message = trial.refusal(file_of(("1/2/2011", "1/3/2011")), **DATES)
    assert "line 2 ('1/2/2011')" in message and "`date_order: day_first`" in message
    assert trial.times(date_order="day_first", **DATES) == [28]
    assert trial.times(date_order="month_first", **DATES) == [1]
    assert trial.times(file_of(("1.2.2011", "1.3.2011")), **DATES) == [28]


def test_conflicts_of_order_stop(trial):
    message = trial.refusal(file_of(("13/2/2011", "3/14/2011")), **DATES)
    assert "'13/2/2011'" in message and "'3/14/2011'" in message
    wrong = file_of(("13/2/2011", "1/3/2011"), ("1/2/2011", "1/3/2011"))
    assert "disagree" in trial.refusal(wrong, date_order="month_first", on_invalid="exclude", **DATES)


@pytest.mark.parametrize("end", ["2011-02-30", "40603", "9999-12-31", "soon", "1 foo 2011"])
def test_what_is_not_a_date(trial, end):
    assert f"not a number or a date: line 2 ({end!r})" in trial.refusal(file_of(("2011-02-17", end)), **DATES)


def test_years_of_two_digits_are_refused(trial):
    assert "four digits" in trial.refusal(file_of(("17/2/11", "01MAR11")), **DATES)


def test_a_date_given_as_a_time_points_to_the_remedy(trial):
    assert "from: START_COLUMN" in trial.refusal("time,event\n2011-02-17,1\n")


def test_a_cutoff_censors_and_leaves_out(trial):
    pairs = [
        ("2020-01-01", "2020-01-31"),  # an event on the day itself stays
        ("2020-01-11", "2020-02-01"),
        ("2020-01-31", "2020-03-01"),
        ("2020-02-01", "2020-03-01"),
        ("2020-03-02", "2020-03-01"),
    ]
    keys = DATES | {"cutoff": "2020-01-31", "on_invalid": "exclude"}
    assert trial.rows(file_of(*pairs), **keys) == [("", 0, inf), ("", 20, inf), ("", 30, 30)]
    account = trial.read(**keys)[1]
    assert (account.analysed, account.after_cutoff, account.censored_at_cutoff) == (3, 1, 2)
    assert account.excluded == (Exclusion(Fault.END_BEFORE_START, (6,)),)
    assert trial.times(**keys | {"time": DATES["time"] | {"count_first_day": True}}) == [1, 21, 31]
    assert "every subject starts after" in trial.refusal(**keys | {"cutoff": "2019-01-01"})


def test_swapped_dates_that_were_saved_as_text(trial):
    stored = [f"2011-{month:02}-0{month % 9 + 1}" for month in range(1, 13)]
    left = [f"{day}/03/2011" for day in range(13, 29)]
    content = "start,stop,event\n" + "".join(f"{start},2013-01-01,1\n" for start in stored + left)
    assert "swapped day and month" in trial.refusal(content, time={"from": "start", "to": "stop"})
