"""What an analysis inherits from `defaults`."""

import json

import pytest

from survlib.errors import InputError
from survlib.keys.flags import Flags
from survlib.study import load_study

DEFAULTS = {"data": "d.csv", "id": "id", "group": "arm", "where": {"ITT": "Y"}, "strata": ["site"]}
TIMES = {"time": "t", "event": "e"}
VISITS = {"data": "v.csv", "date": "d", "origin": "o", "result": {"column": "r", "event": "PD", "clear": "SD"}}


def load(tmp_path, defaults, analyses, **top):
    study = {"study": "s", "defaults": DEFAULTS | defaults, "analyses": analyses, **top}
    (tmp_path / "study.yaml").write_text(json.dumps(study, indent=1))
    return load_study(tmp_path / "study.yaml").study


def test_mappings_merge_and_null_removes(tmp_path):
    own = {"where": {"PARAMCD": "OS"}, "strata": None, "sensitivity": {"all": {"where": {"ITT": None}}}}
    study = load(tmp_path, TIMES, {"os": own, "bare": None}, characteristics={"baseline": {"columns": ["age"]}})
    os = study.analyses["os"]
    assert (os.where, os.strata, study.analyses["bare"].strata) == ({"ITT": ("Y",), "PARAMCD": ("OS",)}, (), ("site",))
    assert os.sensitivity["all"].where == {"PARAMCD": ("OS",)}
    assert study.characteristics["baseline"].where == {"ITT": ("Y",)}


def test_a_default_that_does_not_apply_passes_by(tmp_path):
    study = load(tmp_path, {"visits": VISITS, "unit": "months"}, {"pfs": {}, "os": TIMES})
    assert (study.analyses["pfs"].unit, study.analyses["os"].visits) == (None, None)
    assert (study.analyses["pfs"].visits.data, study.analyses["os"].unit) == ("v.csv", "months")


def test_a_named_analysis_comes_before_the_defaults(tmp_path):
    named = {"pfs": {"visits": VISITS, "strata": ["stage"], "data": "adsl.csv"}}
    rate = {"best_response": {"of": "pfs", "confirm_after": 28, "stable_after": 42}}
    response = load(tmp_path, {}, named | {"response": rate}).analyses["response"]
    assert (response.strata, response.data) == (("stage",), "adsl.csv")


@pytest.mark.parametrize(
    ("defaults", "told"),
    [
        ({"visits": VISITS}, "defaults.visits: applies to no analysis"),
        ({"stratta": ["site"]}, "defaults.stratta: unknown key; did you mean `strata`"),
        ({"cutoff": "2024-01-01"}, "defaults.cutoff: needs dates"),
        ({"unit": "fortnights"}, r"line \d+: defaults.unit: 'fortnights' will not do"),
    ],
)
def test_a_wrong_default_is_told_once_at_its_own_line(tmp_path, defaults, told):
    with pytest.raises(InputError, match=told) as raised:
        load(tmp_path, defaults, {"os": TIMES, "pfs": TIMES})
    assert len(raised.value.problems) == 1


def test_a_default_output_passes_by_an_analysis_that_lacks_it(tmp_path):
    outputs = {"kaplan_meier": {"bands": False}, "subgroup_forest": {"width_mm": 85}}
    analyses = {"os": TIMES, "cure": {"response": "cured", "benefit": "more_events", "subgroups": ["sex"]}}
    study = load(tmp_path, {"outputs": outputs}, analyses)
    assert [list(each.outputs) for each in study.analyses.values()] == [["kaplan_meier"], ["subgroup_forest"]]
    with pytest.raises(InputError, match=r"defaults\.outputs\.swimmer: is an output of no analysis"):
        load(tmp_path, {"outputs": outputs | {"swimmer": {}}}, analyses)


def test_what_needs_arms_or_a_hazard_ratio_passes_by_an_analysis_without(tmp_path):
    plan = {"spending": "pocock", "futility": {"hazard_ratio": 1}}
    analyses = {"os": TIMES, "cure": {"response": "cured", "benefit": "more_events"}, "all": TIMES | {"group": None}}
    looks = {"only": {"planned": {"os": 50, "cure": 90}}}
    defaults = {"reference": "Control", "strata": None, "monitoring": plan}
    os, cure, pooled = load(tmp_path, defaults, analyses, looks=looks).analyses.values()
    assert os.monitoring.futility and (cure.monitoring.spending, cure.monitoring.futility) == ("pocock", None)
    assert (os.reference, pooled.reference) == ("Control", None)


def test_a_default_plan_passes_by_an_analysis_outside_the_strategy(tmp_path):
    defaults = TIMES | {"monitoring": {"planned_events": 100, "spending": "pocock"}}
    study = load(tmp_path, defaults, {"os": {}, "other": {}}, testing={"order": ["os"]})
    assert [each.monitoring is None for each in study.analyses.values()] == [False, True]


def test_the_flag_cuts_a_default_sensitivity_analysis_too(tmp_path):
    defaults = {"unit": "days", "sensitivity": {"later": {"cutoff": "2024-01-01", "strata": None}}}
    load(tmp_path, defaults, {"os": {"time": {"from": "a", "to": "b"}, "event": "e"}})
    study = load_study(tmp_path / "study.yaml", Flags(cutoff="2023-01-01")).study
    assert str(study.analyses["os"].sensitivity["later"].cutoff) == "2023-01-01"
