"""Tables, lines of text and HTML."""

import copy
import pickle
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import polars as pl
import pytest
from pytest import approx

import survlib
from tests.library.calls import COLUMNS, FUNCTIONS, ON_SUBJECTS, RESULTS, call, parameters
from tests.stats.samples import SIX_ARM, SIX_EVENT, SIX_TIME
from tests.support import ROOT

LEUKAEMIA = pl.read_csv(ROOT / "config" / "data" / "leukaemia.csv")


def shown_text(result):
    """Parsing fails on an unclosed tag or a bare ampersand."""
    return " ".join(ElementTree.fromstring(result._repr_html_()).itertext())


def test_no_function_is_left_out():
    giving_plain_values = {"as_intervals", "indicators", "conditional_power", "repeated_p"}
    assert set(FUNCTIONS) - RESULTS.keys() == giving_plain_values


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_shows_itself(name):
    result = RESULTS[name]
    table = result.table()
    assert isinstance(table, pl.DataFrame) and table.height
    assert all(kind.is_numeric() or kind in (pl.String, pl.Boolean) for kind in table.dtypes)
    assert not any(column.is_nan().any() for column in table if column.dtype.is_float())

    line = repr(result)
    assert len(line) < 220 and "\n" not in line and "array" not in line and "nan" not in line
    assert line[1:].split(":")[0] in shown_text(result)
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert repr(twin) == line


@pytest.mark.parametrize("name", ["kaplan_meier", "logrank", "cox", "gray", "fine_gray", "turnbull", "interval_cox"])
def test_the_line_counts_subjects_and_events(name):
    assert f"40 subjects, {COLUMNS['event'].sum()} events" in repr(RESULTS[name])


@pytest.mark.parametrize("name", [name for name in ON_SUBJECTS if "strata" in parameters(name)])
def test_the_line_says_whether_there_are_strata(name):
    assert "stratified" in repr(RESULTS[name]) and "stratified" not in repr(call(name, strata=None))


def test_the_table_of_a_curve_by_hand():
    table = survlib.kaplan_meier(SIX_TIME, SIX_EVENT).table()
    assert table["time", "at_risk", "events", "censored"].rows() == [(1, 6, 1, 0), (3, 5, 2, 1), (5, 2, 0, 2)]
    assert table["survival"].to_list() == approx([5 / 6, 1 / 2, 1 / 2])


def test_the_table_of_a_test_by_hand():
    table = survlib.logrank(SIX_TIME, SIX_EVENT, SIX_ARM).table()
    assert table["group", "observed"].rows() == [("A", 1), ("B", 2)]
    assert table["expected"].to_list() == approx([1 / 2 + 6 / 5, 1 / 2 + 4 / 5])


def test_the_headline_of_a_model_is_that_of_r():
    treated = survlib.indicators("arm", LEUKAEMIA["arm"], reference="placebo")
    model = survlib.cox(LEUKAEMIA["time"], LEUKAEMIA["event"], treated)
    assert "42 subjects, 30 events; hazard ratio 0.2211 (95% CI 0.09907 to 0.4934) for arm=6-MP" in repr(model)
    assert model.table()["coef", "se"].row(0) == approx((-1.509191, 0.409564), abs=1e-6)


def test_the_limits_are_named_by_their_own_level():
    assert "90% CI" in repr(call("cox", confidence=0.9))


def test_what_cannot_be_estimated_is_null_and_says_why():
    beyond = RESULTS["beyond the data"]
    assert beyond.table()["estimate", "reason"].row(0) == (None, str(beyond.reason))
    assert "not estimable" in repr(beyond)


def test_a_long_table_is_cut_in_html_only():
    curve = survlib.kaplan_meier(np.arange(1, 1001), np.ones(1000))
    assert curve.table().height == 1000
    assert "988 more rows" in shown_text(curve) and len(curve._repr_html_()) < 10_000


def test_users_text_stays_text():
    label = "<b>R&D</b>"
    arm = np.where(COLUMNS["group"] == "B", label, "0")
    results = [call(name, group=arm) for name in ("logrank", "gehan", "gray", "cox_periods", "integrated_difference")]
    results.append(call("cox", covariates=pl.DataFrame({label: COLUMNS["covariates"]})))
    graph = survlib.graph_test({label: 0.001}, {label: 1}, {})
    for result in (*results, graph, graph.steps[0]):
        assert label in shown_text(result) and "<b>" not in result._repr_html_()


def test_the_library_loads_no_drawing_or_workflow_until_it_is_asked():
    script = (
        "import sys, survlib; from survlib import *; curve = kaplan_meier([1, 2], [1, 0]); curve._repr_html_();"
        "repr(curve); curve.table(); print(*{'matplotlib', 'snakemake', 'pandas'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == []
