"""Partial dates, each subject's own cut-off, and a date of death as the status, where the times are two dates."""

from math import inf

import pytest
from pydantic import ValidationError

from survlib.errors import InputError
from survlib.ingest.subjects import Exclusion, Fault
from survlib.pipeline.checking import overview
from tests.support import write_study

DATED = {"time": {"from": "start", "to": "stop"}}
PARTIAL = (
    "start,stop,event\n2020-01-20,2020-01,1\n2020-01-01,2020-02,1\n2020-01-01,2020-01-11,1\n2020-01,2020-03-01,0\n"
)
ON_TREATMENT = (
    "start,stop,event,why,dosed,left\n"
    "2020-01-01,2020-01-16,1,Died,2020-01-11,\n"  # on its last day
    "2020-01-01,2020-01-17,1,Died,2020-01-11,\n"  # a day later
    "2020-01-01,2020-03-01,1,Died,2020-01-21,2020-01-03\n"  # the earlier of two
    "2020-01-01,2020-01-25,1,Died,,\n"
    "2020-01-01,2020-03-01,0,Alive,2020-02-20,\n"  # the study's cut-off comes first
)


@pytest.mark.parametrize(
    ("rule", "times"), [("first", [0, 10, 31, 60]), ("middle", [0, 10, 45, 46]), ("last", [10, 11, 30, 59])]
)
def test_partial_dates_are_completed_moved_to_the_start_and_counted(trial, rule, times):
    subjects, account = trial.read(PARTIAL, **DATED, partial_dates=rule)
    assert (subjects.left.tolist(), account.data.completed_dates) == (times, {"start": 1, "stop": 2})


def test_without_a_rule_the_message_names_the_key_and_offers_no_exclusion(trial):
    message = trial.refusal(PARTIAL + "2020-01-01,2020-01-11,1\n2020-01-01,2020-01-11,0\n" * 9, **DATED)
    assert "a date is partial" in message and "`partial_dates: first`" in message and "on_invalid" not in message
    assert trial.read(**DATED, on_invalid="exclude")[1].excluded == (Exclusion(Fault.PARTIAL_DATE, (2, 3, 5)),)


def test_a_month_that_ends_before_the_start_is_still_invalid(trial):
    assert "end comes before" in trial.refusal(
        "start,stop,event\n2020-02-01,2020-01,1\n", **DATED, partial_dates="last"
    )


def test_the_ends_of_an_interval_move_forward_too(trial):
    keys = {"origin": "s", "left": "left", "right": "right", "partial_dates": "first"}
    assert trial.rows("s,left,right\n2020-01-20,2020-01,2020-02\n", **keys) == [("", 0, 12)]


def test_serial_numbers_point_to_their_key(trial):
    assert "`serial_dates: excel`" in trial.refusal("start,stop,event\n44414,44424,1\n", **DATED)
    assert trial.times(**DATED, serial_dates="excel", cutoff="2021-08-10") == [4]  # 44414 is 6 August 2021


def test_each_subject_is_censored_at_the_earliest_of_their_own_dates(trial):
    own = {"column": ["dosed", "left"], "plus_days": 5}
    subjects, account = trial.read(ON_TREATMENT, **DATED, censor_at=own, cutoff="2020-01-31", reasons="why")
    reasons = [subjects.reasons.levels[code] for code in subjects.reasons.codes]
    assert sorted(zip(subjects.left.tolist(), subjects.right.tolist(), reasons, strict=True)) == [
        (7, inf, "censored=censor_at"),
        (15, 15, "event=Died"),
        (15, inf, "censored=censor_at"),
        (24, 24, "event=Died"),
        (30, inf, "censored=cutoff"),
    ]
    assert (account.censored_at_own_cutoff, account.censored_at_cutoff) == (2, 1)


def test_an_own_cut_off_needs_dates_and_cannot_precede_the_start(trial):
    content = "start,stop,event,dosed\n2020-01-05,2020-01-16,1,2020-01-04\n"
    assert "'start' and 'dosed': the end comes before the start" in trial.refusal(content, **DATED, censor_at="dosed")
    with pytest.raises(ValidationError, match="censor_at: needs dates"):
        trial.read(censor_at="dosed")


def test_having_a_date_of_death_is_the_event(trial):
    content = "start,died,seen\n2020-01-01,2020-01-09,2020-01-05\n2020-01-01,,2020-01-21\n"
    time = {"from": "start", "to": ["died", "seen"]}
    assert trial.rows(content, time=time, event="died") == [("", 8, 8), ("", 20, inf)]
    assert "named by `time` and again by `event`" in trial.refusal(time=time, event="seen")


def test_a_problem_is_told_once_for_all_that_share_it(trial):
    data = trial.write("time,event,x\n-3,1,a\n4,1,a\n5,0,b\n6,1,b\n7,1,a\n", "os.csv")
    keys = {"data": str(data), "time": "time", "event": "event"}
    analyses = {"os": keys | {"sensitivity": {"some": {"where": {"x": "a"}}}}, "again": keys}
    with pytest.raises(InputError) as raised:
        overview(write_study(trial.folder, analyses))
    [problem] = raised.value.problems
    assert all(words in problem for words in ("analyses.os", "analyses.again", "line 2 ('-3')"))
