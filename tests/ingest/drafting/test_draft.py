from math import inf

import pytest

from survlib.errors import InputError
from survlib.ingest.building.table import ingest
from survlib.ingest.drafting.draft import write_draft
from survlib.study import load_study


def draft(data, folder):
    out = folder / "plans" / "study.yaml"
    told = "\n".join(write_draft(data, out))
    return load_study(out).study.analyses, told


def subjects_of(analysis, folder):
    return ingest(analysis, folder / "plans", "main")[0]


def test_adtte_gets_an_analysis_for_each_parameter_and_its_arms_from_adsl(trial):
    trial.write("USUBJID,TRT01P,ITTFL\n1,Drug,Y\n2,Placebo,Y\n3,Drug,N\n", "adsl.csv")
    rows = "".join(f"{n},{code},{code} time,{n},{n % 2},MONTHS\n" for code in ("PFS", "OS") for n in (1, 2, 3))
    analyses, told = draft(trial.write("USUBJID,PARAMCD,PARAM,AVAL,CNSR,AVALU\n" + rows), trial.folder)
    assert list(analyses) == ["os", "pfs"]
    pfs = analyses["pfs"]
    assert (pfs.data, pfs.join.data, pfs.label, pfs.unit) == (
        "../data.csv",
        "../adsl.csv",
        {"en": "PFS time"},
        "months",
    )
    subjects = subjects_of(pfs, trial.folder)
    assert (subjects.arm.levels, subjects.right.tolist()) == (("Placebo", "Drug"), [2, inf])
    assert "Settle" not in told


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
def test_columns_are_guessed_in_three_languages(trial, text, encoding, unit, arms):
    analyses, told = draft(trial.write(text.encode(encoding)), trial.folder)
    subjects = subjects_of(analyses["main"], trial.folder)
    assert (analyses["main"].unit, subjects.arm.levels, subjects.right.tolist()) == (unit, arms, [1.5, inf, inf])
    assert list(subjects.ids) == ["1", "2", "3"]
    assert "Check these guesses" in told


def test_dates_and_intervals_are_guessed(trial):
    content = "naissance,fin,début,état\n1/1/1950,20/2/2011,17/2/2011,mort\n"
    assert subjects_of(draft(trial.write(content), trial.folder)[0]["main"], trial.folder).right.tolist() == [3]
    main = draft(trial.write("gauche,droite\n1,2\n3,\n"), trial.folder / "other")[0]["main"]
    assert (main.left, main.right) == ("gauche", "droite")


@pytest.mark.parametrize("label", ["null", "a: b # c", '"q" {x}, [y]', "*a", "\\n", "~", "😀", "- a", "No"])
def test_labels_survive_yaml(trial, label):
    cell = '"' + label.replace('"', '""') + '"'
    analyses, _ = draft(trial.write(f"arm,time,event\n{cell},1,1\n{cell},2,0\n😁,3,1\n", "a: #1.csv"), trial.folder)
    assert analyses["main"].reference == label
    assert subjects_of(analyses["main"], trial.folder).left.tolist() == [1, 2, 3]


def test_what_cannot_be_guessed_is_left_to_stop_the_run(trial):
    _, told = draft(trial.write("time,status\n5,1\n6,2\n"), trial.folder)
    assert "Settle these" in told and "without 0" in told
    _, told = draft(trial.write("a,b\nx,y\n"), trial.folder / "other")
    assert "no column looks like a time" in told


def test_nothing_is_overwritten(trial):
    out = trial.write("mine", "study.yaml")
    with pytest.raises(InputError, match="never overwritten"):
        write_draft(trial.write("time,event\n1,1\n"), out)
    assert out.read_text() == "mine"


@pytest.mark.parametrize(("name", "size"), [("adtte/adtte.xpt", 254), ("stroke/stroke_data.csv", 213)])
def test_drafts_of_real_files_run(tmp_path, outside, name, size):
    (analysis,) = draft(outside / name, tmp_path)[0].values()
    assert (subjects_of(analysis, tmp_path).left.size, analysis.unit) == (size, "days")
