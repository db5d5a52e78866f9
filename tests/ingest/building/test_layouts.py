"""Files that give their subjects otherwise than by one time and one status in each row."""

from math import inf

import pytest
from pydantic import ValidationError

from survlib.ingest.subjects import Counted, Exclusion, Fault

ENDS = {"left": "left", "right": "right"}


def ends(trial, content=None, **keys):
    return [row[1:] for row in trial.rows(content, **keys)]


def test_the_first_time_that_is_not_missing(trial):
    content = "a,b,event\n5,9,1\nNA,7,0\n8,junk,1\n"
    assert ends(trial, content, time=["a", "b"]) == [(5, 5), (7, inf), (8, 8)]


def test_a_bad_first_time_does_not_fall_through_to_the_second(trial):
    message = trial.refusal("a,b,event\nx,9,1\n,,0\n1,,1\n2,,0\n", time=["a", "b"])
    assert "line 2 ('x')" in message and "'a' and 'b': the time is missing: line 3" in message


def test_the_first_end_date_with_a_cutoff(trial):
    content = "s,died,seen,event\n2020-01-01,2020-01-11,2020-01-05,1\n2020-01-01,,2020-01-21,0\n"
    content += "2020-01-01,2020-03-01,2020-01-02,1\n"
    time = {"from": "s", "to": ["died", "seen"]}
    assert ends(trial, content, time=time, cutoff="2020-01-31") == [(10, 10), (20, inf), (30, inf)]


def test_ends_as_dates_from_an_origin(trial):
    content = "s,left,right\n2020-01-01,,2020-01-05\n2020-01-01,2020-01-03,2020-02-01\n2020-02-01,2020-03-01,\n"
    assert ends(trial, content, origin="s", **ENDS) == [(0, 4), (2, 31), (29, inf)]
    assert "name the column of start dates in `origin`" in trial.refusal(**ENDS)
    content += ",2020-01-03,\n2020-01-09,2020-01-03,\n2020-01-01,2020-01,\n"
    assert trial.read(content, origin="s", on_invalid="exclude", **ENDS)[1].excluded == (
        Exclusion(Fault.MISSING_TIME, (5,)),
        Exclusion(Fault.PARTIAL_DATE, (7,)),
        Exclusion(Fault.END_BEFORE_START, (6,)),
    )


def test_a_status_beside_the_ends(trial):
    content = "left,right,event\n1,4,1\n2,2,0\n3,9,0\n4,0,0\n5,5,1\n"
    assert ends(trial, content, event="event", **ENDS) == [(1, 4), (2, inf), (3, inf), (4, inf), (5, 5)]
    message = trial.refusal(content + "6,,1\n,7,0\n", event="event", **ENDS)
    assert "has no right end: line 7" in message and "'left': the time is missing: line 8" in message


def test_a_row_stands_for_its_count(trial):
    content = "arm,time,event,n\na,1,1,2\nb,2,0,3\nc,3,1,0\na,4,1,1.5\na,,1,1\n"
    keys = {"count": "n", "group": "arm", "on_invalid": "exclude"}
    assert trial.rows(content, **keys) == [("a", 1, 1)] * 2 + [("b", 2, inf)] * 3
    subjects, account = trial.read(**keys)
    assert (subjects.arm.levels, account.analysed, account.counted) == (("a", "b"), 5, Counted(2, 1, 1, 0))
    assert Exclusion(Fault.UNREADABLE_COUNT, (5,)) in account.excluded


def test_counts_with_a_cutoff(trial):
    content = "s,e,event,n\n2020-01-01,2020-03-01,1,4\n2020-02-05,2020-03-01,1,3\n"
    _, account = trial.read(content, time={"from": "s", "to": "e"}, count="n", cutoff="2020-01-31")
    assert (account.censored_at_cutoff, account.after_cutoff, account.counted) == (4, 1, Counted(1, 0, 0, 3))


def test_the_limit_on_rows_applies_to_the_counts(trial):
    assert "add up to 6,000,000" in trial.refusal("time,event,n\n1,1,3000000\n2,0,3000000\n", count="n")


def test_the_joined_file_has_its_own_where(trial):
    trial.write("id,period,arm\n1,1,a\n1,2,b\n2,2,a\n2,1,b\n3,2,a\n", "adsl.csv")
    keys = {"id": "id", "group": "arm", "join": {"data": "adsl.csv", "where": {"period": 1}}}
    assert trial.rows("id,time,event\n1,5,1\n2,6,1\n", **keys) == [("a", 5, 5), ("b", 6, 6)]
    assert "no single row in the joined file: line 3" in trial.refusal("id,time,event\n1,5,1\n3,6,1\n", **keys)
    keys["join"]["where"] = {"period": 3}
    assert "`join.where` asks for '3'" in trial.refusal(**keys)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"count": "n", "id": "id"}, "count: makes a row"),
        ({"origin": "s"}, "origin: goes with"),
        (ENDS | {"origin": "s", "cutoff": "2020-01-01"}, "cutoff: cannot be applied"),
        (ENDS | {"origin": "s", "unit": "months"}, "unit: a difference of dates"),
        ({"time": ["a", "a"]}, "lists a twice"),
    ],
)
def test_combinations_that_are_refused(trial, keys, words):
    with pytest.raises(ValidationError, match=words):
        trial.read(**keys)


TCGA = "time,seen,event\n" + "10,,Dead\n" * 4 + ",20,Alive\n" * 6


@pytest.mark.parametrize("on_invalid", ["stop", "exclude"])
def test_an_outcome_is_never_excluded_wholesale(trial, on_invalid):
    message = trial.refusal(TCGA, on_invalid=on_invalid)
    assert "would drop 6 of the 6 censored subjects" in message and "`time: [time, OTHER_COLUMN]`" in message
    assert "on_invalid" not in message


def test_an_empty_status_may_be_a_whole_outcome(trial):
    assert "on_invalid" not in trial.refusal("time,event\n" + "1,1\n" * 9 + "2,\n" * 3)
    assert "`on_invalid: exclude`" in trial.refusal("time,event\n" + "1,1\n2,0\n" * 9 + "2,\n" * 3)
