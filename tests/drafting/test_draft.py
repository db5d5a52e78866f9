"""The study file that is written, and what is said about it."""

import io
import random
from math import inf

import openpyxl
import pytest
import yaml

from survlib.drafting.command import write_draft
from survlib.errors import InputError
from survlib.ingest.drafting import vocabulary
from survlib.study import load_study
from tests.ingest.formats.reading import RUNS


@pytest.mark.parametrize(
    ("text", "encoding", "unit", "arms"),
    [
        (
            "Patient;Bras;Durée (mois);Décès\n1;Témoin;1,5;oui\n2;Guère;3;non\n3;Guère;4;non\n",
            "cp1252",
            "months",
            ("Témoin", "Guère"),
        ),
        (
            "Pacient;Léčba;Doba přežití (dny);Úmrtí\n1;kontrola;1,5;ano\n2;lék č. 1;3;ne\n3;lék č. 1;4;ne\n",
            "cp1250",
            "days",
            ("kontrola", "lék č. 1"),
        ),
        (
            "Trial\n\nSubject,Treatment,FollowUpWeeks,Censored\n1,control,1.5,0\n2,a,3,1\n3,a,4,1\n",
            "utf-8",
            "weeks",
            ("control", "a"),
        ),
    ],
)
def test_clean_files_need_no_question_in_three_languages(draft, text, encoding, unit, arms):
    drafted = draft(text.encode(encoding), asker=pytest.fail)
    [analysis], subjects = drafted.analyses.values(), drafted.subjects()
    assert (analysis.unit, subjects.arm.levels, subjects.right.tolist()) == (unit, arms, [1.5, inf, inf])
    assert list(subjects.ids) == ["1", "2", "3"]


def test_it_ends_with_subjects_events_and_medians_by_arm(draft):
    told = draft("arm,days,died / Placebo,1,1 / Placebo,4,1 / Placebo,9,0 / Drug,2,1 / Drug,5,0 / Drug,7,0").told
    # Placebo falls to 2/3 and then to 1/3, at day 4. Drug stays at 2/3.
    assert told.splitlines()[-5:-2] == [
        "  Arm                  Subjects  Events  Median (days)",
        "  Placebo (reference)         3       2              4",
        "  Drug                        3       1    not reached",
    ]


def test_the_median_of_intervals_is_an_interval(draft):
    assert "2 to 4" in draft("left,right / 0,1 / 2,4 / 5,").told


def test_a_draft_stops_at_alerts_and_only_adam_gets_the_plan_layout(draft):
    studies = [load_study(draft(text).path).study for text in ("time,event / 1,1", "AVAL,CNSR / 1,0")]
    assert [(study.on_alert, study.layout) for study in studies] == [("stop", "complete"), ("stop", "plan")]


def test_the_stop_gives_the_line_the_choices_and_their_events(draft):
    drafted = draft("time,status / 5,1 / 6,2 / 7,2")
    line = 1 + drafted.path.read_text().split("unsettled_status")[0].count("\n")
    assert f"line {line}: analyses.main is not settled. Which value of status is the event?" in drafted.stop
    assert "2 = event; 1 = censored (2 events in 3 rows)" in drafted.stop
    assert "1 = event; 2 = censored (1 event in 3 rows)" in drafted.stop
    assert drafted.stop in drafted.told
    assert yaml.safe_load(drafted.path.read_text())["study"] == "data"


def test_a_file_with_no_survival_data_is_told_so(draft):
    stop = draft("a,b / x,y").stop
    assert "No column looks like a time" in stop and "No column looks like a status" in stop


@pytest.mark.parametrize("label", ["null", "a: b # c", '"q" {x}, [y]', "*a", "\\n", "~", "😀", "- a", "No"])
def test_labels_survive_yaml(draft, label):
    cell = '"' + label.replace('"', '""') + '"'
    drafted = draft(f"x,time,event\n{cell},1,1\n{cell},2,0\n😁,3,1\n", name="a: #1.csv").choose("arms", "x:")
    assert drafted.analyses["main"].reference == label
    assert drafted.subjects().left.tolist() == [1, 2, 3]


def test_nothing_is_overwritten(trial):
    out = trial.write("mine", "study.yaml")
    with pytest.raises(InputError, match="never overwritten"):
        write_draft(trial.write("time,event\n1,1\n"), out)
    assert out.read_text() == "mine"


def workbook(**sheets):
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def test_a_sheet_is_chosen_by_what_it_holds_and_not_by_its_length(draft):
    short, long = [("time", "event"), (3, 1)], [("time", "event"), (1, 1), (2, 0)]
    labs = [("test", "result"), *[("hb", 12)] * 5]
    assert draft(workbook(labs=labs, os=short), name="one.xlsx").outcomes() == ([3], [])
    assert draft(workbook(old=long, new=short), name="two.xlsx").choose("sheet", "new").outcomes() == ([3], [])


def test_what_the_reader_doubts_is_asked_too(draft):
    text = "start,end,event / 01/02/2011,03/02/2011,1"
    assert "date_order" in draft(text).told
    assert draft(text, lambda question: question.choices[0]).outcomes() == ([2], [])


def test_any_table_gives_a_draft_that_loads_or_asks(draft):
    chance = random.Random(14)
    kinds = [sorted(words) for words in vars(vocabulary).values() if isinstance(words, frozenset)]
    kinds += [["time"], ["event"], ["AVAL"], ["CNSR"], ["USUBJID"], ["PARAMCD"], ["ITTFL"], ["left"], ["right"]] * 3
    cells = ["0 1", "1 2 3", "0", "4 7 12 30 NA", "-1 2.5 Inf", "dead alive NA", "Y N", "2020-01-05 2021-03-01", "NA"]
    for _ in range(RUNS):
        names = {
            "_".join(chance.choice(chance.choice(kinds)) for _ in range(chance.choice((1, 1, 2)))) for _ in "abcde"
        }
        columns = [chance.choices(chance.choice(cells).split(), k=6) for _ in names]
        rows = [sorted(names), *zip(*columns, strict=True)]
        drafted = draft("\n".join(",".join([*row, str(number or "x")]) for number, row in enumerate(rows)))
        assert "unsettled_" in drafted.told or drafted.analyses


def test_drafts_of_real_files(draft, outside):
    adtte = draft(outside / "adtte/adtte.xpt")
    assert (adtte.subjects().left.size, adtte.analyses["ttde"].unit) == (254, "days")
    stroke = draft(outside / "stroke/stroke_data.csv").choose("arms", "stroke_type")
    assert (stroke.subjects().left.size, stroke.analyses["main"].data_unit) == (213, "days")


def test_what_several_endpoints_share_is_said_once(draft):
    rows = "1,OS,Drug,Y,9,0 / 2,OS,Placebo,Y,7,1 / 3,OS,Drug,N,5,0 / "
    rows += "1,PFS,Drug,Y,4,0 / 2,PFS,Placebo,Y,3,0 / 3,PFS,Drug,N,2,0"
    drafted = draft(f"USUBJID,PARAMCD,TRT01P,ITTFL,AVAL,CNSR / {rows}")
    written = yaml.safe_load(drafted.path.read_text(encoding="utf-8"))
    assert written["analyses"] == {"os": {"where": {"PARAMCD": "OS"}}, "pfs": {"where": {"PARAMCD": "PFS"}}}
    assert (written["defaults"]["where"], written["defaults"]["reference"]) == ({"ITTFL": "Y"}, "Placebo")
    assert (drafted.outcomes("os"), drafted.outcomes("pfs")) == (([9], [7]), ([3, 4], []))
    assert "defaults" not in draft("time,event / 1,1").path.read_text()


@pytest.mark.parametrize(
    ("rows", "key", "outcomes"),
    [
        ("2020-01-01,2020-02,1 / 2020-01-01,2020-01-09,0", "partial_dates", ([31], [8])),
        ("44414,44417,1 / 44414,44419,0", "serial_dates", ([3], [5])),
        (
            " / ".join(f"2020-01-01,{end},0" for end in (*(f"2020-01-0{day}" for day in range(2, 7)), "2030-01-01")),
            "confirmed_dates",
            ([], [1, 2, 3, 4, 5, 3653]),
        ),
    ],
)
def test_dates_that_need_a_key_are_asked_about(draft, rows, key, outcomes):
    text = f"randomised,last_date,died / {rows}"
    assert f"`{key}: " in draft(text).told
    assert draft(text, lambda question: question.choices[0]).outcomes() == outcomes
