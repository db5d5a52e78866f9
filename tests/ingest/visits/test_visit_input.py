from math import inf

import polars as pl
import pyreadstat
import pytest
from pydantic import ValidationError

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.errors import InputError
from survlib.ingest.subjects import Exclusion, Fault
from tests.ingest.visits.visiting import RESULT, keys_of, outcomes, read, write

SUBJECTS = [("X", "a", 0, 100, None), *((name, "ab"[name > "C"], 0, None, None) for name in "ABCDEF")]
VISITS = [(name, 50, "PD" if name in "ACE" else "SD") for name in "XABCDEF"]  # on lines 2 to 8


def refusal(folder, *arguments, **keys):
    with pytest.raises(InputError) as raised:
        read(folder, *arguments, **keys)
    return str(raised.value)


@pytest.mark.parametrize(
    ("visit", "fault", "lines"),
    [
        (("X", 60, "UNK"), Fault.UNLISTED_RESULT, (9,)),
        (("X", 60, ""), Fault.UNLISTED_RESULT, (9,)),
        (("X", 101, "SD"), Fault.VISIT_AFTER_DEATH, (9,)),
        (("X", 0, "PD"), Fault.EVENT_AT_BASELINE, (9,)),
        (("X", 50, "PD"), Fault.TWO_RESULTS, (2, 9)),
        (("X", 50, "PR"), Fault.TWO_RESULTS, (2, 9)),
        (("X", "2020-02-30", "SD"), Fault.UNDATED_VISIT, (9,)),
        (("X", "soon", "NE"), Fault.UNDATED_VISIT, (9,)),
        (("X", None, "PD"), Fault.UNDATED_VISIT, (9,)),
    ],
)
def test_a_bad_assessment_stops_or_leaves_out_its_whole_subject(tmp_path, visit, fault, lines):
    write(tmp_path, SUBJECTS, [*VISITS, visit])
    message = refusal(tmp_path)
    assert message.startswith(f"analyses.pfs: adrs.csv: {fault.lower()}") and "`on_invalid: exclude`" in message
    assert all(f"line {line} ('X'" in message for line in lines)
    subjects, account = read(tmp_path, on_invalid="exclude")
    assert (sorted(subjects.ids), account.excluded) == (list("ABCDEF"), (Exclusion(fault, (2,)),))
    assert (account.visit_rows.invalid, account.visit_rows.of_other_subjects) == ((Exclusion(fault, lines),), 2)
    assert b"\nX," not in subjects.derivation()


def test_the_faults_of_a_subject_who_is_not_selected_stop_nothing(tmp_path):
    write(tmp_path, SUBJECTS, [*VISITS, ("X", 101, "UNK"), ("X", "2020-02-30", "SD")])
    assert sorted(outcomes(tmp_path, where={"ARM": "b"})) == list("DEF")


def test_an_assessment_of_nobody(tmp_path):
    write(tmp_path, SUBJECTS, [*VISITS, ("Z", 50, "SD"), ("Z", 90, "SD")])
    assert "not in the subject file: line 9 ('Z'" in refusal(tmp_path, where={"ARM": "b"})
    rows = read(tmp_path, on_invalid="exclude")[1].visit_rows
    assert (rows.unknown_subjects, rows.of_unknown_subjects, rows.of_other_subjects) == (1, 2, 0)


def test_identifiers_that_are_spelt_differently_are_never_excluded(tmp_path):
    write(tmp_path, SUBJECTS, [(f"01-{name}", day, result) for name, day, result in VISITS])
    assert "most of the assessments" in refusal(tmp_path, on_invalid="exclude")


def test_a_common_result_is_never_excluded(tmp_path):
    write(tmp_path, SUBJECTS, [(name, day, result.replace("PD", "Progression")) for name, day, result in VISITS])
    message = refusal(tmp_path, on_invalid="exclude")
    assert "many subjects have a result that is in no list: line 3 ('Progression')" in message


@pytest.mark.parametrize(
    ("subject", "words"),
    [
        (("G", "a", None, None, None), "'RANDDT': the time is missing: line 9"),
        (("G", "a", 0, "2020-05-32", None), "'DTHDT': the time is not a number or a date: line 9"),
        (("G", "a", 10, 5, None), "'DTHDT': the end comes before the start: line 9"),
        (("G", "a", 10, None, 5), "'NACTDT': the end comes before the start: line 9"),
    ],
)
def test_bad_dates_of_a_subject(tmp_path, subject, words):
    write(tmp_path, [*SUBJECTS, subject], [*VISITS, ("G", 3, "SD")])
    assert words in refusal(tmp_path, "censor")
    subjects, _ = read(tmp_path, "censor", on_invalid="exclude")
    assert "G" not in list(subjects.ids) and b"\nG," not in subjects.derivation()


def test_what_is_harmless(tmp_path):
    write(tmp_path, SUBJECTS, [*VISITS, ("B", 50, "sd"), ("B", None, "NE"), ("B", 70, "")])
    assert outcomes(tmp_path, rules={"result": RESULT | {"ignore": ["NE", ""]}})["B"] == (
        50,
        inf,
        "censored=last_visit",
    )


def test_evaluators_are_not_mixed_unasked(tmp_path):
    write(tmp_path, SUBJECTS, [])
    rows = "USUBJID;PARAMCD;RSEVAL;ADT;AVALC\nA;OVR;Site;20.02.2020;PD\nA;OVR;Central;21.02.2020;SD\n"
    (tmp_path / "adrs.csv").write_text(rows)
    assert "'RSEVAL': the assessments are of several kinds ('Central', 'Site')" in refusal(tmp_path)
    assert outcomes(tmp_path, rules={"where": {"RSEVAL": "Central"}})["A"] == (51, inf, "censored=last_visit")
    assert read(tmp_path, rules={"where": {"RSEVAL": "Site"}})[1].visit_rows.not_selected == 1


def test_typed_files_and_dates_from_a_joined_file(tmp_path):
    write(tmp_path, SUBJECTS, VISITS)
    expected = outcomes(tmp_path)
    pl.read_csv(tmp_path / "adrs.csv", try_parse_dates=True).write_parquet(tmp_path / "adrs.parquet")
    pl.read_csv(tmp_path / "adsl.csv")["USUBJID", "ARM"].reverse().write_csv(tmp_path / "arms.csv")
    assert outcomes(tmp_path, rules={"data": "adrs.parquet"}, data="arms.csv", join="adsl.csv") == expected


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("adrs.xpt", lambda table, path: pyreadstat.write_xport(table, str(path))),
        ("adrs.dta", lambda table, path: pyreadstat.write_dta(table, str(path))),
        ("adrs.txt", lambda table, path: table.write_csv(path, separator="\t", date_format="%d%b%Y")),
        ("adrs.txt", lambda table, path: table.write_csv(path, separator=" ", date_format="%FT23:30")),
    ],
)
def test_assessments_in_other_formats(tmp_path, name, save):
    write(tmp_path, SUBJECTS, VISITS)
    save(pl.read_csv(tmp_path / "adrs.csv", try_parse_dates=True), tmp_path / name)
    assert outcomes(tmp_path, rules={"data": name}) == outcomes(tmp_path)


def test_a_required_baseline_that_nobody_has(tmp_path):
    write(tmp_path, SUBJECTS, VISITS)
    assert "would censor them all" in refusal(tmp_path, rules={"baseline": "required"})


def test_missing_columns_of_both_files_are_told_at_once(tmp_path):
    write(tmp_path, SUBJECTS, VISITS)
    message = refusal(tmp_path, rules={"date": "ADTM", "death": "DTHDTC"})
    assert "`visits.date` names the column 'ADTM'" in message and "`visits.death` names the column 'DTHDTC'" in message
    assert "by `visits.origin` and again by `visits.death`" in refusal(tmp_path, rules={"death": "RANDDT"})


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"id": None}, "visits: needs `id`"),
        ({"time": "AVAL"}, "time: cannot stand beside `visits`"),
        ({"reasons": "WHY"}, "reasons: cannot stand beside `visits`"),
        ({"competing": "death"}, "competing: cannot stand beside `visits`"),
        ({"unit": "months"}, "unit: a difference of dates"),
        ({"rules": {"as": "interval", "longest_gap": 90}}, "longest_gap: does not apply"),
        ({"rules": {"longest_gap": [{"from_day": 5, "days": 90}]}}, "longest_gap\n.*must begin"),
        ({"rules": {"as": "interval", "schedule": {"every": 56, "move": "next"}}}, "schedule: does not apply"),
        ({"rules": {"schedule": {"every": 56}}}, "schedule.move"),
        ({"rules": {"death_within": 90}}, "death_within: is an exception to `baseline: required`"),
        ({"rules": {"death_within": 90, "baseline": "required", "death": None}}, "death_within: needs `death`"),
        ({"rules": {"new_therapy": {"column": "NACTDT"}}}, "new_therapy.rule"),
        ({"rules": {"result": RESULT | {"ignore": "SD"}}}, "ignore: lists 'SD', and so does `clear`"),
    ],
)
def test_keys_that_are_refused(keys, words):
    with pytest.raises(ValidationError, match=words):
        TimeToEvent.model_validate(keys_of(**keys))


def test_the_form_and_the_unit():
    plain, interval = (TimeToEvent.model_validate(keys_of(rules=rules)) for rules in ({}, {"as": "interval"}))
    assert (plain.interval_censored, interval.interval_censored, interval.data_unit) == (False, True, "days")
    assert list(plain.files()) == ["data", "visits"]
