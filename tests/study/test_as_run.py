import shutil

import pytest
import yaml

from survlib.delivery.results_file import results_csv
from survlib.pipeline.computing import compute
from survlib.qualification.comparison import CASES
from survlib.study import load_study
from survlib.study.as_run import study_as_run
from survlib.study.disclosure import disclosed
from tests.support import ROOT, TIMES, write_study

SHIPPED = sorted([*ROOT.glob("config/*.yaml"), *ROOT.glob("config/*/study.yaml"), *CASES.glob("*/study.yaml")])


def as_run(path, folder):
    (folder / "as-run.yaml").write_bytes(study_as_run(load_study(path).study))
    return folder / "as-run.yaml"


def settings(study):
    """What is filled in only as the study runs is compared by what it comes to."""
    found = disclosed(study) | study.method_defaults() | {"sections": study.sections_of()}
    for name, analysis in study.analyses.items():
        own = found["analyses"][name]
        own["primary"] = analysis.descriptive or analysis.primary_test
        for key, sensitivity in analysis.sensitivity.items():
            own["sensitivity"][key]["primary"] = sensitivity.descriptive or sensitivity.primary_test
    return found


def test_every_shipped_study_loads_again_with_the_same_settings(tmp_path):
    for path in SHIPPED:
        assert settings(load_study(as_run(path, tmp_path)).study) == settings(load_study(path).study), path


def test_it_gives_the_same_results(tmp_path):
    folder = shutil.copytree(ROOT / "config" / "plan", tmp_path / "plan")
    files = (folder / "study.yaml", as_run(folder / "study.yaml", folder))
    written, again = (results_csv(compute(load_study(path)).results) for path in files)
    assert again == written


@pytest.mark.parametrize(("conventions", "ties", "transform"), [("sas", "breslow", "log-log"), ("r", "efron", "log")])
def test_defaults_are_written_out(tmp_path, conventions, ties, transform):
    keys = yaml.safe_load(as_run(write_study(tmp_path, conventions=conventions), tmp_path).read_text())
    assert [keys[key] for key in ("confidence", "sides", "alpha", "paper")] == [0.95, 2, 0.05, "a4"]
    assert [keys["analyses"]["os"][key] for key in ("primary", "ties", "transform")] == ["logrank", ties, transform]


def test_subjects_and_absolute_paths_are_withheld(tmp_path):
    keys = TIMES | {"data": str(tmp_path / "data.csv"), "where": {"USUBJID": ["S-1001", "S-1002"], "SEX": "F"}}
    text = as_run(write_study(tmp_path, {"os": keys}), tmp_path).read_text()
    assert yaml.safe_load(text)["analyses"]["os"]["where"] == {"USUBJID": "(withheld)", "SEX": ["F"]}
    assert "S-100" not in text and str(tmp_path) not in text


def test_a_blinded_study_names_no_arm_and_still_loads(tmp_path):
    blinded = tmp_path / "study.yaml"
    blinded.write_bytes((ROOT / "config" / "plan" / "study.yaml").read_bytes() + b"blinded: true\n")
    path = as_run(blinded, tmp_path)
    assert [word for word in ("Experimental", "Control", "TRT01P") if word in path.read_text("utf-8")] == []
    assert load_study(path).study.blinded
