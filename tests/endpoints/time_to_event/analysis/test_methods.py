import numpy as np
import pytest
from pytest import approx
from scipy import stats

from survlib import Reason
from survlib.pipeline.work.packing import pack_results, unpack_results
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from tests.endpoints.time_to_event.analysis.endpoints import of_intervals, of_times
from tests.stats import from_r as r
from tests.stats.samples import SIX_ARM, SIX_EVENT, SIX_TIME, tied_trial


def test_six_subjects_reach_their_rows():
    results = of_times(SIX_TIME, SIX_EVENT, SIX_ARM, landmarks=[4], bins=[0, 3, 6])
    ratio = (3 + np.sqrt(57)) / 4
    expected = {
        ("subjects", "B", "", None, "events"): 2,
        ("kaplan_meier", "B", "", 4, "survival"): 1 / 3,
        ("kaplan_meier", "B", "", 4, "at_risk"): 1,
        ("nelson_aalen", "B", "", 4, "estimate"): 1 / 3 + 1 / 2,
        ("quantile", "B", "", 0.5, "estimate"): 3,
        ("fixed_time", "B", "", 4, "estimate"): -1 / 3,
        ("rmst_difference", "B", "", 5, "estimate"): -4 / 3,
        ("logrank", "B", "", None, "expected"): 1.3,
        ("logrank", "", "", None, "variance"): 0.61,
        ("primary", "", "logrank", None, "p"): stats.chi2.sf(0.49 / 0.61, 1),
        ("fleming_harrington", "", "0,1", None, "chi2"): 1 / 9,
        ("brookmeyer_crowley", "", "", None, "chi2"): 3 / 4,
        ("gehan", "B", "", None, "w"): -4,
        ("scheme_p", "B", "", None, "variance"): 18,
        ("wilcoxon", "B", "", None, "mann_whitney"): 0.5,
        ("cox", "B", "", None, "hr"): ratio,
        ("cox", "", "", 4, "baseline_hazard"): 1 / (3 * ratio + 3) + 2 / (2 * ratio + 3),
        ("exponential", "B", "", None, "rate"): 2 / 9,
        ("piecewise_exponential", "B", "", 0, "rate"): 1 / 7,
        ("martingale", "A", "", None, "excluded"): 2,
    }
    assert {key: results.values[key].number for key in expected} == approx(expected)
    assert results.rows("wilcoxon", "B")["p"].note == Reason.NAIVE


def test_three_arms_with_strata_and_subgroups():
    results = of_times(r.TIME, r.EVENT, r.ARM, strata=r.SITE, subgroups={"site": r.SITE})
    assert results.metadata.primary == "logrank_stratified"
    assert results.test("logrank_stratified").number("chi2") == approx(r.LOGRANK[True, 0])
    assert results.rows("cox_subgroup", term="site").number("chi2") == approx(r.INTERACTION)
    (low, low_holm), (high, high_holm) = sorted(
        [results.test("logrank", arm).number(name) for name in ("p", "p_holm")] for arm in "12"
    )
    assert (low_holm, high_holm) == approx((2 * low, max(2 * low, high)))


def test_a_missing_covariate_leaves_that_model_alone():
    covariates = {"dose": [*r.ARM, 1], "age": [*r.AGE, np.nan]}
    results = of_times([*r.TIME, 1], [*r.EVENT, 1], "A" * 31, covariates=covariates)
    assert results.rows("cox_adjusted").number("excluded") == 1
    assert results.rows("cox_adjusted", term="age").number("coef") == approx(
        r.COX["right_censored", "breslow", False][1]
    )
    assert results.rows("subjects").number("n") == 31


def test_times_are_shown_in_months():
    results = of_times(SIX_TIME * 30.4375, SIX_EVENT, SIX_ARM, unit="days", show_in="months", landmarks=[3])
    assert results.rows("kaplan_meier", "B", at=3).number("survival") == approx(1 / 3)


def test_monitoring_holds_the_primary_test_to_the_boundary():
    """Three of six planned events spend 2 (1 - Phi(z / sqrt(1/2))) on each side, where z cuts off 1.25%."""
    results = of_times(SIX_TIME, SIX_EVENT, SIX_ARM, monitoring={"planned_events": 6})
    assert results.rows("monitoring", at=1).number("z") == approx(-0.7 / np.sqrt(0.61))
    spent = 4 * stats.norm.sf(stats.norm.isf(0.0125) * np.sqrt(2))
    assert results.rows("primary", term="logrank").number("threshold") == approx(spent)


def test_right_censored_data_given_as_intervals_give_the_same_answers():
    time, event, arm = tied_trial(1)
    plain = of_times(time, event, arm, landmarks=[5])
    general = of_intervals(time, np.where(event, time, np.inf), arm, landmarks=[5])
    for method in ("turnbull", "groeneboom_wellner"):
        survival = plain.rows("kaplan_meier", "1", at=5).number("survival")
        assert general.rows(method, "1", at=5).number("survival") == approx(survival)
        for rule in ("zhao_sun", "huang_lee_yu"):
            assert general.rows(f"logrank_{method}", term=rule).number("p") == approx(plain.test("logrank").number("p"))


def test_results_survive_packing():
    results = of_times(SIX_TIME, SIX_EVENT, SIX_ARM)
    again = unpack_results([pack_results(results)])
    assert (again.metadata, again.values) == (results.metadata, results.values)
    np.testing.assert_equal(again.arrays, results.arrays)


def test_an_empty_value_without_a_reason_is_a_bug():
    with pytest.raises(AssertionError, match="no reason"):
        Results(Metadata()).rows("cox").add(hr=np.nan)
