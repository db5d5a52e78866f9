"""Valid data on which some methods have no answer: the run goes on, and each empty value says why."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from survlib import Reason
from survlib.endpoints.time_to_event.reading.table import check_entry
from survlib.errors import InputError
from survlib.results.rows import Value
from tests.endpoints.time_to_event.analysis.endpoints import endpoint, of_intervals, of_times

INF = np.inf
TRIAL = {"time": [1, 2, 3, 4, 5, 6], "event": [1, 1, 1, 0, 1, 0], "arm": "ABBAAB"}


@pytest.mark.parametrize(
    ("change", "key", "reason"),
    [
        ({"event": [0] * 6}, ("primary", "", "logrank", None, "p"), Reason.NO_EVENTS),
        ({"event": [1, 0, 0, 0, 1, 0]}, ("cox", "B", "", None, "hr"), Reason.INFINITE),
        ({"event": [1, 0, 0, 0, 1, 0]}, ("bayes_median", "B", "", None, "probability_longer"), Reason.NO_EVENTS),
        ({"event": [1, 0, 0, 0, 1, 0]}, ("martingale", "B", "", 0, "relative_risk"), Reason.NO_EVENTS),
        ({"event": [1] * 6}, ("follow_up", "", "", 0.5, "estimate"), Reason.FEW_CENSORED),
        ({"time": [0, 2, 3, 4, 5, 6]}, ("weibull", "A", "", None, "shape"), Reason.EVENT_AT_ZERO),
        ({"time": [0] * 6}, ("exponential", "A", "", None, "rate"), Reason.NO_EXPOSURE),
        ({"arm": "BAAAAA"}, ("empirical", "B", "", None, "sd"), Reason.ONE_SUBJECT),
        ({"strata": "xyyxxy"}, ("logrank_stratified", "", "", None, "p"), Reason.NO_VARIANCE),
        ({"strata": "xyyxxy"}, ("cox_stratified", "B", "", None, "hr"), Reason.ALIASED),
        ({"strata": "x--xx-"}, ("logrank_stratified", "", "", None, "p"), Reason.NO_SUBJECTS),
        ({"covariates": {"x": [7] * 6}}, ("cox_adjusted", "", "x", None, "hr"), Reason.ALIASED),
        ({"covariates": {"x": [0, 2, 2, 0, 0, 2]}}, ("cox_adjusted", "", "x", None, "hr"), Reason.ALIASED),
        ({"covariates": {"x": [1, 1, 1, 0, 1, 0]}}, ("cox_adjusted", "", "x", None, "hr"), Reason.INFINITE),
        ({"covariates": {"x": [np.nan] * 6}}, ("cox_adjusted", "B", "", None, "hr"), Reason.NO_COMPLETE_SUBJECTS),
        ({"arm": "BCCABB", "subgroups": {"x": "uuuvuu"}}, ("cox_subgroup", "B", "x=u", None, "hr"), Reason.NO_SUBJECTS),
        ({"arm": "BCCABB", "strata": "uuuvuu"}, ("cox_stratified", "B", "", None, "hr"), Reason.NO_REFERENCE),
        ({"rmst": 7}, ("rmst_difference", "B", "", 7, "estimate"), Reason.AFTER_FOLLOW_UP),
        ({"entry": [0, 0, 0, 3, 3, 0], "rmst": 4}, ("rmst", "A", "", 4, "estimate"), Reason.RISK_SET_EMPTIES),
        ({"centre": 3}, ("signed_rank", "A", "", None, "p"), Reason.CENSORED),
    ],
)
def test_right_censored(change, key, reason):
    assert of_times(**TRIAL | change).values[key] == Value(None, reason)


@pytest.mark.parametrize(
    ("left", "right", "key", "value"),
    [
        ([1, 2, 3, 4], [INF] * 4, ("logrank_turnbull", "", "huang_lee_yu", None, "p"), Reason.NO_EVENTS),
        ([0] * 4, [INF] * 4, ("subjects", "", "", None, "n"), 4),
        ([0, 1, 1, 0], [5, 6, 7, 8], ("logrank_permutation", "", "", None, "p"), Reason.NO_VARIANCE),
        ([0, 1, 1, 0], [5, 6, 7, 8], ("turnbull", "A", "", 2, "survival"), Reason.INSIDE_INTERVAL),
        ([0, 2, 3, 0], [1, INF, INF, 4], ("turnbull", "A", "", 2, "survival"), 2 / 3),
        ([2, 1, 2, 1], [2, 2, 3, 2], ("turnbull", "A", "", 2, "survival"), 1 / 3),
        ([2, 1, 2, 1], [2, 2, 3, 2], ("groeneboom_wellner", "B", "", 2, "survival"), 0),
    ],
)
def test_interval_censored(left, right, key, value):
    expected = (None, value) if isinstance(value, Reason) else (pytest.approx(value), "")
    assert of_intervals(left, right, "AAAB", landmarks=[2]).values[key] == Value(*expected)


def test_the_step_curve_of_a_tiny_arm_has_limits_and_a_warning():
    rows = of_intervals([0, 1, 1, 0], [5, 6, 7, 8], "AAAB", landmarks=[2]).rows("groeneboom_wellner", "A", at=2)
    assert rows["upper"] == Value(1, Reason.FEW_EVENTS)


def test_without_a_bootstrap_the_step_curve_has_no_limits():
    rows = of_intervals([0, 2, 3], [1, 4, 5], "AAA", landmarks=[2], bootstrap=0).rows("groeneboom_wellner", "A", at=2)
    assert rows["lower"] == Value(None, Reason.SINGULAR)


def test_an_entry_tied_with_the_exit_is_an_error_in_the_data():
    tied = endpoint([0.1 + 0.2, 1], [INF, 1], "AB", entry=[0.3, 0], exact=True)
    with pytest.raises(InputError, match=r"analyses\.main\.entry.*rounding error"):
        check_entry("main", tied.settings, tied.subjects)


SUBJECT = st.tuples(
    st.integers(0, 4),
    st.sampled_from([0, 0, 1, 3, INF]),
    st.sampled_from("ABC"),
    st.sampled_from("xy-"),
    st.integers(0, 2),
)


@settings(max_examples=120, derandomize=True, deadline=None, database=None)
@given(
    st.lists(SUBJECT, min_size=1, max_size=9),
    st.sampled_from(["times", "entry", "half_open", "closed"]),
    st.sampled_from([1e-9, 1, 1e9]),
    st.sampled_from(["sas", "r"]),
)
def test_any_tiny_trial_is_analysed(subjects, kind, unit, conventions):
    time, width, arm, label, number = map(np.array, zip(*subjects, strict=True))
    label[0] = "x"
    keys = {"strata": label, "covariates": {"n": number, "f": "".join(label)}, "conventions": conventions}
    if kind == "times":
        results = of_times(time * unit, width < 3, arm, subgroups={"f": label}, centre=unit, **keys)
    elif kind == "entry":
        results = of_times((time + number + 1) * unit, width < 3, arm, entry=time * unit, ties="efron", **keys)
    else:
        results = of_intervals(time * unit, (time + width) * unit, arm, endpoints=kind, **keys)
    for key, found in results.values.items():
        value, note = found.number, found.note
        if value is None:
            assert note in list(Reason), key
        elif key.statistic in ("p", "p_holm", "p_exact", "survival") or key.statistic.startswith("probability"):
            assert 0 <= value <= 1 + 1e-12, key
