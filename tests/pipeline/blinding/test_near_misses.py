"""Names that are written a little differently, and columns that give an arm away without naming it."""

import random

import pytest

from survlib.pipeline.blinding.mentions import without_arms, without_subjects
from tests.pipeline.blinding import marked
from tests.pipeline.blinding.marked import DRUG, PLACEBO, SURVIVAL, TABLE, as_csv
from tests.support import here

ARMS = {"Experimental", "Control", "Drug A 50 mg", "Léčba navíc", "HighDose", "Nabpaclitaxel"}


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("EXPERIMENTAL vs CONTROL", "# vs #"),
        ("experimental_v_control.yaml", "#_v_#.yaml"),
        ("ExperimentalVsControl2024", "#Vs#2024"),
        ("drug-a 50mg, DRUGA50MG", "#, #"),
        ("lecba NAVIC", "#"),
        ("High dose of nab-paclitaxel", "# of #"),
        ("Disease control rate under control", "Disease control rate under #"),
        ("A controlled trial of Drug A 500 mg", "A controlled trial of Drug A 500 mg"),
    ],
)
def test_an_arm_is_withheld_however_it_is_written(text, shown):
    assert without_arms(text, ARMS) == shown.replace("#", "(withheld)")


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("sim-0007 withdrew", "# withdrew"),
        ("adrs_SIM-0007_fixed.csv", "adrs_#_fixed.csv"),
        ("Sim 0007, SIM0007 and 01_001", "#, # and #"),
        ("SIM-00071 in cycles 1-10, a 100 mg dose", "SIM-00071 in cycles 1-10, a 100 mg dose"),
    ],
)
def test_a_subject_is_withheld_however_it_is_written(text, shown):
    assert without_subjects(text, {"sim-0007", "01-001", "110", "a-100"}) == shown.replace("#", "(withheld)")


def test_a_title_in_capitals_reaches_no_blinded_delivery(tmp_path):
    data = as_csv(marked.subjects()).replace(DRUG, "Experimental").replace(PLACEBO, "Control")
    keys = {
        "blinded": True,
        "title": "EXPERIMENTAL vs CONTROL",
        "analyses": {"os": SURVIVAL | {"reference": "Control"}},
    }
    assert marked.run(marked.write(tmp_path, keys, {"adsl.csv": data}), "--results-only")[0] == 0
    assert '"(withheld) vs (withheld)"' in (tmp_path / "out" / "manifest.json").read_text()


def checked(folder, value, count, arms=(DRUG, PLACEBO)):
    draw, everyone = random.Random(1), marked.subjects(count)
    for number, each in enumerate(everyone):
        each["TRT01P"] = each["TRT01A"] = each["TRT01PN"] = arms[number % len(arms)]
        each["LEVEL"] = value(each["TRT01P"] == PLACEBO, round(draw.uniform(1, 99), 2))
    keys = {"blinded": True, "characteristics": {"baseline": TABLE | {"columns": ["AGE", "LEVEL"]}}}
    return here("check", marked.write(folder, keys, everyone=everyone), status=None)


TELLING = {
    "zero": lambda placebo, amount: 0 if placebo else amount,
    "missing": lambda placebo, amount: "" if placebo else amount,
    "another range": lambda placebo, amount: amount + 100 * placebo,
}


@pytest.mark.parametrize("count", [40, 400])
@pytest.mark.parametrize("under_placebo", TELLING)
def test_a_measurement_that_separates_the_arms_is_refused(tmp_path, under_placebo, count):
    said = checked(tmp_path, TELLING[under_placebo], count)
    assert said.status == 2 and "'LEVEL', which tells the arms" in said.err


def test_so_is_one_that_singles_out_one_arm_of_three(tmp_path):
    assert "tells the arms" in checked(tmp_path, TELLING["zero"], 90, (DRUG, PLACEBO, "Third")).err


@pytest.mark.parametrize("count", [20, 40, 400])
def test_a_measurement_that_is_merely_unbalanced_is_described(tmp_path, count):
    assert checked(tmp_path, lambda placebo, amount: amount + 15 * placebo, count).status == 0


def test_check_keeps_the_blind_under_the_flag(tmp_path):
    study = marked.write(tmp_path, {"analyses": {"os": SURVIVAL}})
    assert DRUG in here("check", study).out
    assert DRUG not in here("check", study, "--blinded").all
