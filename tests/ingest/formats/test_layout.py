"""Spaces between cells, R's row names, comments, units, and names in another Unicode form."""

import unicodedata
from math import inf

import pytest

from survlib.ingest.formats.text import delimited

TRIAL = [("dose 1", 1.5, 1.5), ("dose 1", 30, 30), ("placebo", 20, inf)]


@pytest.mark.parametrize(
    "content",
    [
        'arm time event\n"dose 1" 1.5 1\nplacebo 20 0\n"dose 1" 30 1\n',
        '   arm   time  event \n "dose 1"   1.5 \t1\n\n  placebo  20  0  \r\n"dose 1" 30 1',
        '# arm time event\n"dose 1" 1.5 1\nplacebo 20 0\n"dose 1" 30 1\n',
        # As R writes: write.table, with a tab, with a comma, after a subset, write.csv and write.csv2.
        '"arm" "time" "event"\n"1" "dose 1" 1.5 1\n"2" "placebo" 20 0\n"3" "dose 1" 30 1\n',
        "arm\ttime\tevent\n1\tdose 1\t1.5\t1\n2\tplacebo\t20\t0\n3\tdose 1\t30\t1\n",
        '"arm","time","event"\n"1","dose 1",1.5,1\n"2","placebo",20,0\n"3","dose 1",30,1\n',
        '"arm" "time" "event" "note"\n"9" "dose 1" 1.5 1 "a \\"b\\""\n"x" "placebo" 20 0 NA\n"3" "dose 1" 30 1 ""\n',
        '"","arm","time","event"\n"1","dose 1",1.5,1\n"2","placebo",20,0\n"3","dose 1",30,1\n',
        '"";"arm";"time";"event"\n"1";"dose 1";1,5;1\n"2";"placebo";20;0\n"3";"dose 1";30;1\n',
        '# Exported "today, at 5\n#\n\narm,time,event\ndose 1,1.5,1\nplacebo,20,0\ndose 1,30,1\n',
        "#Arm\tTime\tEvent\n#STRING\tNUMBER\tSTRING\n#1\t1\t1\narm\ttime\tevent\n"
        "dose 1\t1.5\t1:DECEASED\nplacebo\t20\t0:LIVING\ndose 1\t30\t1:DECEASED\n",
        "# note\n" * 500 + "arm,time,event\ndose 1,1.5,1\nplacebo,20,0\ndose 1,30,1\n",
        "#,arm,time,event\n1,dose 1,1.5,1\n2,placebo,20,0\n3,dose 1,30,1\n",
        "arm,time,event\n,(days),0=no 1=yes\ndose 1,1.5,1\nplacebo,20,0\ndose 1,30,1\n",
        "arm;time;event\ntexte;en jours;0/1\ndose 1;1,5;1\nplacebo;20;0\ndose 1;30;1\n",
    ],
    ids=lambda content: content[:40],
)
def test_one_trial_in_every_layout(trial, content):
    assert trial.rows(content, group="arm") == TRIAL


def test_the_key_for_spaces(trial):
    assert trial.times("time event note\n1,5 1 a,b\n2,5 0 c,d\n", delimiter="space") == [1.5, 2.5]


@pytest.mark.parametrize(
    ("content", "part"),
    [
        ("time event age\n1 1 50\n2   60\n3 1 70\n", "line 3: has 2 cells where the header has 3"),
        ("id arm time event\n1 dose 1 5 1\n2 dose 2 6 1\n3 dose 1 7 0\n", "line 2: has 5 cells"),
        ("time,event\n1,5,1\n2,5,0\n3,5,1\n", "line 2: has 3 cells"),
        ('"time" "event"\n"1" 5 1\n"2" 6\n"3" 7 1\n', "cells where"),
    ],
)
def test_a_cell_too_many_or_too_few_moves_no_value(trial, content, part):
    assert part in trial.refusal(content, on_invalid="exclude")


def test_lines_keep_their_numbers_under_comments_and_units(trial):
    assert "line 6 ('x')" in trial.refusal("# a\n# b\ntime,event\ndays,\n1,1\nx,1\n")


def test_a_row_of_units_must_agree_with_the_study(trial):
    assert "line 2 gives months, but `unit` says days" in trial.refusal("time,event\n[mois],\n1,1\n", unit="days")


def test_a_first_subject_with_a_slip_is_no_row_of_units(trial):
    assert "line 2 ('d')" in trial.refusal("time,event\nd,1\n1,1\n2,0\n")


def test_bracketed_words_are_missing(trial):
    content = "time,event,age,stage\n1,1,[Not Available],I\n2,1,50,[Not Applicable]\n3,1,60,II\n"
    covariates = trial.read(content, covariates=["age", "stage"])[0].covariates
    assert covariates["age"][1:].tolist() == [50, 60]
    assert covariates["stage"].levels == ("I", "II")


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_names_in_either_unicode_form(trial, form):
    folder = trial.folder / unicodedata.normalize(form, "données")
    folder.mkdir()
    (folder / unicodedata.normalize(form, "léčba.csv")).write_text("time,event\n4,1\n")
    for given in ("NFC", "NFD"):
        assert trial.times(data=unicodedata.normalize(given, "données/léčba.csv")) == [4]


@pytest.mark.parametrize("row", ['"a;b";{};1\r\n', '  "a b"  {}   1 \n'])
def test_the_blocks_of_a_long_file_lose_nothing(trial, monkeypatch, row):
    monkeypatch.setattr(delimited, "_BLOCK_BYTES", 50)
    header = "arm;time;event\r\n" if ";" in row else "arm time event\n"
    rows = [row.format(time) for time in range(200)]
    assert trial.times(header + "".join(rows)) == list(range(200))
    assert "line 152: has 2 cells" in trial.refusal(header + "".join([*rows[:150], rows[0][:-4] + "\n", *rows[150:]]))


@pytest.mark.parametrize("row", [",(0/1),[kg]", "-,-,-"])
def test_a_row_of_units_need_not_name_a_time(trial, row):
    assert trial.times(f"time,event,weight\n{row}\n3,1,70\n5,0,80\n") == [3, 5]


def test_a_first_subject_with_nothing_available_is_no_row_of_units(trial):
    assert "line 2 ('[Not Available]')" in trial.refusal("time,event\n[Not Available],[Not Available]\n3,1\n5,0\n")
