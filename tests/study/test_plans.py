"""The keys of an analysis plan: levels, margins, variants, labels and numbers."""

import pytest

from survlib.errors import InputError
from survlib.pipeline.checking import check
from survlib.study import load_study
from tests.support import TIMES, write_study

TABLE = {"data": "data.csv", "group": "arm", "columns": ["time"]}


def load(tmp_path, own, **top):
    return load_study(write_study(tmp_path, {"os": TIMES | own}, **top)).study


@pytest.mark.parametrize(
    ("own", "top", "parts"),
    [
        ({"margin": 0.8}, {}, ["analyses.os.margin", "above 1"]),
        ({"margin": 1.2, "benefit": "more_events"}, {}, ["analyses.os.margin", "below 1"]),
        ({"margin": 1.2, "primary": "logrank"}, {}, ["analyses.os.primary", "`margin`"]),
        ({"primary": "brookmeyer_crowley"}, {"sides": 1}, ["analyses.os.primary", "no direction"]),
        ({"monitoring": {"planned_events": 9, "alpha": 0.05}}, {"alpha": 0.05}, ["monitoring.alpha", "`alpha`"]),
        ({"monitoring": {"planned_events": 9, "alpha": 0.05}, "sides": 1}, {}, ["monitoring.alpha", "`sides: 1`"]),
        ({"sides": 3}, {}, ["analyses.os.sides", "3"]),
        ({"alpha": 5}, {}, ["analyses.os.alpha", "5"]),
        ({"supportive": ["logrank"]}, {}, ["analyses.os.supportive", "primary test"]),
        ({"supportive": ["tarone"]}, {}, ["analyses.os.supportive", "`tarone_ware`"]),
        ({"sensitivity": {"same": {"label": "Same"}}}, {}, ["sensitivity.same", "overrides no key"]),
        ({"sensitivity": {"same": {"time": "time"}}}, {}, ["sensitivity.same", "overrides no key"]),
        ({"sensitivity": {"v": {"subgroups": ["id"]}}}, {}, ["sensitivity.v.subgroups", "does not apply"]),
        ({"sensitivity": {"v": {"strta": "s"}}}, {}, ["sensitivity.v.strta", "`strata`"]),
        ({"outputs": {"subgroups": "1"}}, {}, ["outputs.subgroups", "needs `subgroups`"]),
        ({"outputs": {"kaplan_meir": "1"}}, {}, ["outputs.kaplan_meir", "kaplan_meier"]),
        ({"outputs": {"time_to_event": "1.1", "cox": "1.1"}}, {}, ["outputs.cox", "1.1 is also"]),
        ({"outputs": {"cox": "1"}}, {"characteristics": {"b": TABLE | {"number": "1"}}}, ["characteristics.b"]),
        ({}, {"characteristics": {"os": TABLE}}, ["characteristics.os", "also names an analysis"]),
        ({}, {"outputs": {"testing": "1"}}, ["outputs.testing", "needs `testing`"]),
        ({}, {"labels": {"arm": {"levels": {"Drug": "A", "Control": "a"}}}}, ["labels.arm.levels.Control"]),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, list) else "",
)
def test_a_slip_is_refused_by_its_key(tmp_path, own, top, parts):
    with pytest.raises(InputError) as raised:
        load(tmp_path, own, **top)
    assert [part for part in parts if part not in str(raised.value)] == []


def test_a_label_for_a_column_that_no_file_has_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"labels\.arms: no data file .* did you mean 'arm'"):
        check(load_study(write_study(tmp_path, labels={"arms": "Treatment"})))


def test_a_table_and_a_figure_may_share_a_number(tmp_path):
    outputs = load(tmp_path, {"outputs": {"time_to_event": "14.1", "kaplan_meier": "14.1"}}).analyses["os"].outputs
    assert [output.number for output in outputs.values()] == ["14.1", "14.1"]


@pytest.mark.parametrize(
    ("own", "top", "level"),
    [
        ({}, {}, 0.05),
        ({}, {"confidence": 0.9}, 0.1),
        ({}, {"sides": 1}, 0.025),
        ({"alpha": 0.01}, {"sides": 1, "alpha": 0.02}, 0.01),
        ({"margin": 1.3}, {}, 0.025),
        ({"margin": 1.3, "sides": 1, "alpha": 0.05}, {}, 0.05),
    ],
)
def test_the_level_of_the_primary_test(tmp_path, own, top, level):
    assert load(tmp_path, own, **top).analyses["os"].level == pytest.approx(level)


def test_a_variant_merges_mappings_removes_by_null_and_is_not_monitored(tmp_path):
    variants = {"more": {"where": {"b": "2"}}, "less": {"where": {"a": None}}, "plain": {"strata": []}}
    own = {"where": {"a": "1"}, "strata": ["s"], "monitoring": {"planned_events": 9}, "sensitivity": variants}
    more, less, plain = load(tmp_path, own | {"primary": "logrank_stratified"}).sensitivity_analyses("os").values()
    assert (more.where, less.where) == ({"a": ("1",), "b": ("2",)}, {})
    assert (more.primary_test, plain.primary_test) == ("logrank_stratified", "logrank")
    assert (more.monitoring, more.sensitivity, more.role) == (None, {}, "nominal")
