"""Each subject's own cut-off, the schedule, early deaths and partial dates. Every outcome is worked by hand."""

import csv
from math import inf

import pytest

from survlib.errors import InputError
from tests.ingest.visits.visiting import outcomes, read, write


def subject(name, death=None, other=None, origin=0):
    """`other` stands in the column NACTDT."""
    return (name, "a", origin, death, other)


def test_records_after_a_subjects_own_cut_off_do_not_count(tmp_path):
    subjects = [
        subject("A", other=70),
        subject("B", other=69),
        subject("C", 200, 70),
        subject("D", other=70),
        subject("E"),
    ]
    visits = [(name, 50, "SD") for name in "ABCDE"] + [(name, 100, "PD") for name in "ABE"]
    write(tmp_path, subjects, visits)
    keys = {"censor_at": {"column": "NACTDT", "plus_days": 30}}
    assert outcomes(tmp_path, **keys) == {
        "A": (100, 100, "event=visit"),
        "B": (50, inf, "censored=censor_at"),
        "C": (50, inf, "censored=censor_at"),
        "D": (50, inf, "censored=last_visit"),  # it has nothing after that day
        "E": (100, 100, "event=visit"),
    }
    account = read(tmp_path, **keys)[1]
    assert (account.censored_at_own_cutoff, account.visit_rows.after_cutoff, account.visit_rows.used) == (2, 1, 7)
    assert outcomes(tmp_path, **keys, cutoff="2020-03-01")["B"] == (50, inf, "censored=last_visit")


@pytest.mark.parametrize(
    ("move", "days"),
    [("next", [112, 112, 56, 70, 70, 0]), ("previous", [56, 56, 56, 56, 70, 0]), ("nearest", [112, 56, 56, 56, 70, 0])],
)
def test_a_visits_time_moves_to_the_schedule_but_not_past_death(tmp_path, move, days):
    subjects = [subject("A"), subject("B"), subject("C"), subject("D", 70), subject("E", 70), subject("F")]
    write(tmp_path, subjects, [("A", 84, "PD"), ("B", 83, "SD"), ("C", 56, "PD"), ("D", 60, "PD"), ("E", 60, "SD")])
    rules = {"schedule": {"every": 56, "move": move}, "count_first_day": True}
    found = outcomes(tmp_path, rules=rules, cutoff="2020-03-31")  # day 90, which a moved date may pass
    assert [found[name][0] - 1 for name in "ABCDEF"] == days
    rows = list(csv.DictReader(read(tmp_path, rules=rules)[0].derivation().decode("utf-8-sig").splitlines()))
    assert [row["VISITDT"] for row in rows] == ["2020-03-25", "2020-03-24", "2020-02-26", "2020-03-01", "", ""]


def test_the_schedule_may_change(tmp_path):
    write(tmp_path, [subject("A"), subject("B")], [("A", 100, "PD"), ("B", 170, "PD")])
    every = [{"from_day": 0, "days": 42}, {"from_day": 168, "days": 84}]
    found = outcomes(tmp_path, rules={"schedule": {"every": every, "move": "next"}})
    assert (found["A"][0], found["B"][0]) == (126, 252)


def test_an_early_death_is_an_event_without_a_baseline(tmp_path):
    subjects = [subject("A", 126), subject("B", 127), subject("C", 100), subject("D", 300)]
    write(tmp_path, subjects, [("C", 50, "PD"), ("D", -3, "SD")])
    assert outcomes(tmp_path, rules={"baseline": "required", "death_within": 126}) == {
        "A": (126, 126, "event=death"),
        "B": (0, inf, "censored=no_baseline"),
        "C": (100, 100, "event=death"),
        "D": (300, 300, "event=death"),
    }


def test_a_partial_death_moves_to_the_last_assessment_and_a_partial_visit_to_the_origin(tmp_path):
    subjects = [subject("A", "2020-03"), subject("B", "2020-01", origin=19), subject("C", origin=19)]
    write(tmp_path, subjects, [("A", 69, "SD"), ("C", "2020-01", "SD"), ("C", "2020-03", "PD")])
    with pytest.raises(InputError, match=r"partial.*beside `data: adrs\.csv`: `partial_dates: first`"):
        read(tmp_path, partial_dates="first")
    keys = {"rules": {"partial_dates": "first"}, "partial_dates": "first"}
    assert outcomes(tmp_path, **keys) == {
        "A": (69, 69, "event=death"),
        "B": (0, 0, "event=death"),
        "C": (41, 41, "event=visit"),
    }
    account = read(tmp_path, **keys)[1]
    assert (account.data.completed_dates, account.visits.completed_dates) == ({"DTHDT": 2}, {"ADT": 2})


def test_the_account_has_each_files_first_and_last_date(tmp_path):
    write(tmp_path, [subject("A", 60), subject("B")], [("A", -400, "SD"), ("A", 31, "SD"), ("B", -20, "SD")])
    account = read(tmp_path)[1]
    assert (account.data.last_date, account.visits.last_date) == ("2020-03-01", "2020-02-01")
    assert (account.data.first_date, account.visits.first_date) == ("2020-01-01", "2018-11-27")
