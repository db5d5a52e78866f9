import numpy as np
import pytest
from pytest import approx

from survlib import NotEstimable, Reason, gray, logrank
from tests.stats.competing.thirty import ARM, COMPETING, EVENT, SITE, TIME, random_trial


@pytest.mark.parametrize(
    ("strata", "expected"), [(None, [0.41195789811, 1.58634205579]), (SITE, [0.30186712818, 2.26724581852])]
)
def test_agrees_with_cmprsk(strata, expected):
    """cuminc(time, status, arm, site)$Tests"""
    tests = [gray(TIME, *causes, ARM, strata=strata) for causes in ((EVENT, COMPETING), (COMPETING, EVENT))]
    assert [test.chi2 for test in tests] == approx(expected)
    assert [test.df for test in tests] == [2, 2]


@pytest.mark.parametrize("seed", range(5))
def test_without_competing_events_the_score_is_the_logranks(seed):
    time, event, _, arm = random_trial(seed, arms=3)
    assert gray(time, event, np.zeros(len(time)), arm).score == approx(logrank(time, event, arm).score)


@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_rows_and_arms_and_the_unit_do_not_matter(seed):
    time, event, competing, arm = random_trial(seed, arms=3)
    rows = np.random.default_rng(seed).permutation(len(time))
    other = gray(time[rows] / 30.4375, event[rows], competing[rows], 2 - arm[rows])
    assert other.chi2 == approx(gray(time, event, competing, arm).chi2)


def test_an_arm_that_is_never_at_risk_takes_no_degree_of_freedom():
    test = gray([*TIME, 0.5], [*EVENT, 0], [*COMPETING, 0], [*ARM, 3])
    assert (test.chi2, test.df) == approx((0.41195789811, 2))


def test_data_without_a_comparison_give_the_reason():
    with pytest.raises(NotEstimable, match=Reason.NO_EVENTS):
        gray(TIME, np.zeros(30), COMPETING, ARM)
    with pytest.raises(NotEstimable, match=Reason.NO_VARIANCE):
        gray(TIME, EVENT, COMPETING, ARM, strata=ARM)
