import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats

import survlib
from survlib import NotEstimable, Reason, as_intervals, generalized_logrank, integrated_difference, permutation_test
from survlib.stats.interval.logrank import GeneralizedLogRank
from tests.stats.samples import SIX_ARM, SIX_EVENT, SIX_TIME, tied_trial


@pytest.mark.parametrize("rule", ["huang_lee_yu", "zhao_sun"])
@pytest.mark.parametrize(("arms", "strata"), [(2, None), (3, None), (3, np.arange(40) // 15)])
def test_on_right_censored_data_the_generalized_logrank_is_the_logrank(rule, arms, strata):
    time, event, arm = tied_trial(2, arms=arms)
    plain = survlib.logrank(time, event, arm, strata=strata)
    generalized = generalized_logrank(*as_intervals(time, event), arm, strata=strata)
    assert_allclose(generalized.score, plain.score, atol=1e-7)
    assert (generalized.test(rule).chi2, generalized.test(rule).df) == approx((plain.chi2, plain.df))


def test_imputation_by_hand():
    """A has an event at 1; B has one at 2, and one at either, equally likely.

    If it is at 1, A scores 1 - 2/3, and otherwise 1 - 1/3; the variance is 2/9 both times.
    """
    result = generalized_logrank([1, 2, 0], [1, 2, 2], list("ABB"), imputations=10_000)
    assert (result.score[0], result.within[0, 0]) == approx((1 / 2, 2 / 9))
    assert result.between[0, 0] == approx(1 / 36, rel=2e-3)
    assert result.test("huang_lee_yu").chi2 == approx(1 / 4 / (2 / 9 - 1 / 36), rel=1e-3)
    assert result.test("zhao_sun").chi2 == approx(1 / 4 / (2 / 9 + 1 / 36), rel=1e-3)


def test_a_variance_that_is_not_positive_gives_no_test():
    contrast = np.array([[1.0, -1], [-1, 1]])
    result = GeneralizedLogRank(("A", "B"), np.array([1.0, -1]), contrast, 2 * contrast, imputations=2)
    assert result.test("zhao_sun").chi2 == approx(1 / (1 + 1.5 * 2))
    with pytest.raises(NotEstimable, match=Reason.VARIANCE_NOT_POSITIVE):
        result.test("huang_lee_yu")


def test_logrank_scores_of_six_subjects():
    """On right-censored data a score is the event indicator less the cumulative hazard."""
    scores = SIX_EVENT - np.where(SIX_TIME == 1, 1 / 6, 1 / 6 + 2 / 5)
    test = permutation_test(*as_intervals(SIX_TIME, SIX_EVENT), SIX_ARM)
    assert (test.score[1], test.covariance[1, 1]) == approx((0.7, 9 / 30 * scores @ scores))


def test_wilcoxon_scores_of_exact_times_give_kruskal_wallis():
    time, _, arm = tied_trial(1, arms=3)
    peer = stats.kruskal(*(time[arm == code] for code in range(3)))
    assert permutation_test(time, time, arm, scores="wilcoxon").p == approx(peer.pvalue)


@pytest.mark.parametrize(("weight", "area"), [("constant", -4 / 3), ("late", -0.8), ("early", -4 / 3 + 0.8)])
def test_integrated_difference_of_six_subjects(weight, area):
    """B's curve lies 1/3 below A's from 1 to 5."""
    contrast = integrated_difference(*as_intervals(SIX_TIME, SIX_EVENT), SIX_ARM, weight=weight, bootstrap=0)
    assert (contrast.estimate, contrast.reason) == (approx(area), Reason.NO_BOOTSTRAP)


def test_one_distribution_seen_on_two_schedules_has_no_integrated_difference():
    """Events at 0.5, 1.5, ... 5.5 in each arm. The bare step curves would differ by 1: mean 4.5 against 3.5."""
    left, right = [0, 0, 0, 3, 3, 3, 0, 1, 2, 3, 4, 5], [3, 3, 3, 6, 6, 6, 1, 2, 3, 4, 5, 6]
    assert integrated_difference(left, right, list("AAAAAABBBBBB"), bootstrap=0).estimate == approx(0, abs=1e-7)


def test_a_real_difference_survives_the_two_schedules():
    """A has two thirds of its events by 3 and B a half. B's visits place them at 2 and 5 on average: 3.5 against 3."""
    left, right = [0, 0, 0, 0, 3, 3, 0, 1, 2, 3, 4, 5], [3, 3, 3, 3, 6, 6, 1, 2, 3, 4, 5, 6]
    assert integrated_difference(left, right, list("AAAAAABBBBBB"), bootstrap=0).estimate == approx(0.5, abs=1e-7)


def test_the_bootstrap_error_of_the_area_is_that_of_the_restricted_means():
    time, _, arm = tied_trial(1)
    contrast = integrated_difference(time, time, arm, horizon=8, bootstrap=500)
    variance = sum(np.minimum(time[arm == code], 8).var() / 20 for code in (0, 1))
    assert contrast.se == approx(np.sqrt(variance), rel=0.1)


def test_100_000_subjects_fit_in_500_megabytes(peak_megabytes):
    random = np.random.default_rng(1)
    time, size = random.exponential(size=100_000), 100_000
    left, right = time * random.random(size), time + random.exponential(size=size)
    fits = []

    def work():
        fits.extend([survlib.turnbull(left, right), survlib.groeneboom_wellner(left, right)])
        generalized_logrank(left, right, np.arange(size) % 2, imputations=30)

    assert peak_megabytes(work) < 500
    assert all(fit.converged for fit in fits)
