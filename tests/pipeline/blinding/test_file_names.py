"""A file's name that holds an arm or a subject is withheld, and the study runs."""

import json

from tests.pipeline.blinding import marked
from tests.pipeline.blinding.marked import DRUG, PLACEBO, PROGRESSION, RULES, SURVIVAL, as_csv
from tests.support import here

EVERYONE = marked.subjects()


def paths(out):
    return [each["path"] for each in json.loads((out / "manifest.json").read_bytes())["inputs"]]


def test_a_blinded_study_and_its_data_may_be_named_after_the_arms(tmp_path):
    data = f"{DRUG.lower()}_v_{PLACEBO.upper()}.csv"
    keys = {"blinded": True, "formats": ["html"], "layout": "plan", "analyses": {"os": SURVIVAL | {"data": data}}}
    study = marked.write(tmp_path, keys, {data: as_csv(EVERYONE)}).rename(tmp_path / f"{DRUG}-301.yaml")
    status, said = marked.run(study)
    assert status == 0 and "printed as (withheld)" in said
    assert paths(tmp_path / "out") == ["(withheld)-301.yaml", "(withheld)_v_(withheld).csv"]
    assert marked.arms_named(tmp_path / "out", said) == []


def test_a_file_may_be_named_after_a_subject(tmp_path):
    data = "adrs_MRK-007_fixed.csv"
    keys = {
        "formats": ["html"],
        "layout": "plan",
        "analyses": {"pfs": PROGRESSION | {"visits": RULES | {"data": data}}},
    }
    study = marked.write(tmp_path, keys, {data: as_csv(marked.assessments(EVERYONE))})
    assert marked.run(study)[0] == 0
    assert paths(tmp_path / "out")[-1] == "adrs_(withheld)_fixed.csv"
    assert marked.subjects_named(tmp_path / "out") == []
    assert "verifies" in here("verify", tmp_path / "out").out
