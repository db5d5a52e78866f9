"""The blind and the alerts, for every kind of endpoint and for analyses that name others."""

import pytest

from tests.delivery.trials import kinds
from tests.pipeline.blinding import marked
from tests.pipeline.blinding.marked import DRUG, PROGRESSION, RULES, SURVIVAL, as_csv
from tests.support import here, read_rows

EVERYONE = [each | {"CURED": int(each["AGE"] > 60)} for each in marked.subjects()]
ON_DRUG = [each for each in EVERYONE if each["TRT01P"] == DRUG]
OF_SUBJECTS = {key: PROGRESSION[key] for key in ("data", "id", "group", "reference")}
ANALYSES = {
    "os": SURVIVAL | {"id": "USUBJID", "unit": "days"},
    "pfs": PROGRESSION | {"visits": RULES | {"result": RULES["result"] | {"clear": ["SD", "PR"]}}},
    "cure": OF_SUBJECTS | {"response": "CURED", "benefit": "more_events"},
    "best": {"best_response": {"of": "pfs", "confirm_after": 0, "stable_after": 7}},
    "duration": {"duration_of": "best"},
    "first": {"first_of": ["os", "pfs"]},
    "stays": OF_SUBJECTS | {"time": "AVAL", "unit": "days", "recurrent": {"data": "stays.csv", "time": "DAY"}},
    "wins": {"win_ratio": ["os", "stays"]},
}


def files(everyone, admitted=EVERYONE[::3]):
    """Only subjects on the drug respond, which a blinded run must not give away by refusing."""
    visits = marked.assessments(everyone)
    visits = [row | {"AVALC": "PR"} if (row["TRT01P"], row["AVALC"]) == (DRUG, "SD") else row for row in visits]
    stays = [{"USUBJID": each["USUBJID"], "DAY": 20} for each in admitted if each in everyone]
    return {"adrs.csv": as_csv(visits), "stays.csv": as_csv(stays)}


def run(folder, *flags, everyone=EVERYONE, analyses=ANALYSES, other_files=None, **top):
    study = marked.write(folder, {"analyses": analyses} | top, other_files or files(everyone), everyone)
    return here("run", study, "--out", folder / "out", "--results-only", *flags, status=None)


def test_a_blinded_update_of_every_kind_names_no_arm_and_tells_each_damage_once(tmp_path):
    first = run(tmp_path, "--blinded")
    assert first.status == 0, first.all
    said = run(tmp_path, "--blinded", everyone=EVERYONE[4:], languages=["en", "fr", "cs"])
    assert said.alerts == ["subjects removed: os (4 of 40), pfs (4 of 40), cure (4 of 40), stays (4 of 40)"]
    assert marked.arms_named(tmp_path / "out", first.all + said.all) == [] == marked.subjects_named(tmp_path / "out")


def test_the_page_has_each_kinds_effect_and_an_edit_explains_those_that_name_it(tmp_path):
    run(tmp_path)
    edited = {name: keys | {"where": {"SEX": "F"}} if "data" in keys else keys for name, keys in ANALYSES.items()}
    wider = [each | {"WEIGHT": 70} for each in EVERYONE]
    said = run(tmp_path, analyses=edited, everyone=wider, other_files=files(EVERYONE))
    assert said.status == 0 and set(kinds(said)) <= {"threshold crossed"}, said.all
    page = (tmp_path / "out" / "changes-en.html").read_text()
    assert all(effect in page for effect in ("Hazard ratio", "Rate ratio", "Win ratio", "Rate, %"))
    assert {row["analysis"] for row in read_rows(tmp_path / "out" / "changes.csv")} >= ANALYSES.keys()


SLIPS = {
    "a response of one arm": {"cure": ANALYSES["cure"] | {"where": {"DOSE": 50}}},
    "a response that is the arm": {
        "cure": ANALYSES["cure"] | {"response": {"column": "DOSE", "values": [50], "others": [0]}}
    },
    "a best response of one arm": {"best": ANALYSES["best"] | {"where": {"DOSE": 50}}},
    "a composite of one arm": {"first": ANALYSES["first"] | {"sensitivity": {"treated": {"where": {"DOSE": 50}}}}},
    "a win ratio of one arm": {"wins": ANALYSES["wins"] | {"where": {"DOSE": 50}}},
}


@pytest.mark.parametrize("slip", SLIPS)
def test_any_kind_that_would_unblind_is_refused(tmp_path, slip):
    said = run(tmp_path, "--blinded", analyses=ANALYSES | SLIPS[slip])
    assert said.status == 2 and ("one arm" in said.err or "tells the arms" in said.err), said.all
    assert marked.arms_named(tmp_path / "out", said.all) == []


def test_the_first_few_repeated_events_may_all_be_in_one_arm(tmp_path):
    def status(admitted):
        analyses, other_files = {"stays": ANALYSES["stays"]}, files(EVERYONE, admitted)
        return run(tmp_path, "--blinded", analyses=analyses, other_files=other_files).status

    assert (status(ON_DRUG[:4]), status(ON_DRUG)) == (0, 2)


def test_a_withheld_file_name_stays_withheld_in_an_analysis_that_names_another(tmp_path):
    name = "adrs_MRK-007.csv"
    pfs = ANALYSES["pfs"] | {"visits": ANALYSES["pfs"]["visits"] | {"data": name}}
    keys = {"analyses": {"pfs": pfs, "best": ANALYSES["best"]}, "formats": ["html"], "layout": "plan"}
    assert marked.run(marked.write(tmp_path, keys, {name: files(EVERYONE)["adrs.csv"]}))[0] == 0
    assert marked.subjects_named(tmp_path / "out") == []
