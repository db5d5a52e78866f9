from math import inf

import pytest
from pydantic import ValidationError

from survlib.pipeline.work.packing import pack, unpack

CODES = "time,event\n1,1\n2,2\n3,0\n4,3\n"
WORDS = "time,event\n1,relapse\n2,death\n3,censored\n"
RELAPSE = {"column": "event", "values": "relapse"}
DATED = """start,end,event,why
2020-01-01,2020-01-02,1,Relapse
2020-01-01,2020-01-03,1,
2020-01-01,2020-01-04,2,Death
2020-01-01,2020-01-05,0,Lost
2020-01-01,2020-01-06,0,
2020-01-01,2020-03-01,2,Death
2020-01-01,2020-03-01,1,Late relapse
2020-05-01,2020-06-01,1,Never seen
"""
CUT = {"time": {"from": "start", "to": "end"}, "cutoff": "2020-01-31", "competing": 2, "reasons": "why"}


def test_a_competing_event_is_marked_and_otherwise_censored(trial):
    subjects, account = trial.read(CODES, competing=[2, 3])
    assert (subjects.right.tolist(), subjects.competing.tolist()) == ([1, inf, inf, inf], [False, True, False, True])
    assert (account.event_values, account.competing_values, account.censored_values) == (("1",), ("2", "3"), ("0",))


def test_a_cnsr_above_one_is_a_censoring_unless_it_is_listed(trial):
    subjects, _ = trial.read(CODES.replace("event", "CNSR"), censor="CNSR", competing=3)
    assert (subjects.right.tolist(), subjects.competing.tolist()) == ([inf, inf, 3, inf], [False, False, False, True])


@pytest.mark.parametrize("others", [None, ["censored"], ["censored", "death"]])
def test_others_need_not_repeat_the_competing_values(trial, others):
    subjects, _ = trial.read(WORDS, event=RELAPSE | {"others": others}, competing="Death")
    assert subjects.competing.tolist() == [False, True, False]


@pytest.mark.parametrize("keys", [{"competing": 1}, {"competing": 0, "censor": "event"}])
def test_the_conventional_event_cannot_compete(trial, keys):
    assert "reads as the event itself" in trial.refusal(CODES, **keys)


def test_a_competing_value_must_occur_unless_others_is_given(trial):
    assert "never holds 'transplant' of `competing`" in trial.refusal(WORDS, event=RELAPSE, competing="transplant")
    subjects, _ = trial.read(event=RELAPSE | {"others": ["censored", "death"]}, competing="transplant")
    assert subjects.competing.tolist() == [False] * 3


def test_a_mistyped_competing_value_is_not_censored_in_silence(trial):
    assert "line 5 ('deaht')" in trial.refusal(WORDS + "4,deaht\n", event=RELAPSE, competing="death")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"event": RELAPSE, "competing": "relapse"}, "makes an event"),
        ({"left": "l", "right": "r", "event": "event", "competing": 2}, "interval-censored"),
        ({"entry": "entry", "competing": 2}, "delayed entry"),
    ],
)
def test_what_competing_cannot_stand_beside(trial, keys, words):
    with pytest.raises(ValidationError, match=f"competing: .*{words}"):
        trial.read(**keys)


def test_reasons_are_finished_terms_and_the_cutoff_overrides_them(trial):
    subjects, account = trial.read(DATED, **CUT)
    terms = ("event=Relapse", "event=", "competing=Death", "censored=Lost", "censored=", "censored=cutoff")
    assert (subjects.reasons.levels, subjects.reasons.codes.tolist()) == (terms, [0, 1, 2, 3, 4, 5, 5])
    assert subjects.competing.tolist() == [False, False, True, False, False, False, False]
    assert (account.latest_date, subjects.lines.tolist()[:5]) == ("2020-06-01", [2, 3, 4, 5, 6])


def test_the_status_may_be_its_own_reason_and_the_identifier_may_not(trial):
    assert trial.read(WORDS, event=RELAPSE, reasons="event")[0].reasons.levels[0] == "event=relapse"
    assert "by `id` and again by `reasons`" in trial.refusal("id,time,event\na,1,1\n", id="id", reasons="id")


def test_all_of_it_survives_packing(trial):
    subjects, account = trial.read(DATED, **CUT)
    assert repr(unpack("subjects", pack("subjects", subjects))) == repr(subjects)
    assert unpack("account", pack("account", account)) == account


def test_a_common_third_status_is_never_offered_for_exclusion(trial):
    message = trial.refusal(WORDS + "4,death\n5,death\n", event=RELAPSE | {"others": "censored"})
    assert "under `competing`" in message and "on_invalid" not in message
