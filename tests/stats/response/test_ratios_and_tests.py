import math

import pytest
from pytest import approx

from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.response.exact import binomial_test, fisher_exact
from survlib.stats.response.mantel_haenszel import cmh, odds_ratio, risk_ratio
from survlib.stats.response.rate import proportion
from tests.stats.response.five_strata import ARM, RESPONSE, STRATUM, subjects

FOURTEEN_OF_41 = [1] * 14 + [0] * 27


def test_exact_limits():
    rate = proportion(FOURTEEN_OF_41)  # binom.test(14, 41)
    assert (rate.estimate, rate.lower, rate.upper) == approx((14 / 41, 0.2008341137, 0.5059474736))
    # With no responders the upper limit solves (1 - p)^n = 0.025.
    nobody, everyone = proportion([0] * 10), proportion([1] * 10)
    assert (nobody.lower, nobody.upper, everyone.lower, everyone.upper) == approx((0, 1 - 0.025**0.1, 0.025**0.1, 1))


def test_the_stratified_odds_ratio_and_test_agree_with_r():
    # mantelhaen.test(array(rbind(x1, x0, n1 - x1, n0 - x0), c(2, 2, 5)), correct = FALSE)
    test, ratio = cmh(RESPONSE, ARM, strata=STRATUM), odds_ratio(RESPONSE, ARM, strata=STRATUM)
    assert (test.chi2, test.p) == approx((7.872504366949, 0.005019209222))
    assert (ratio.estimate, ratio.lower, ratio.upper) == approx((3.340058337385, 1.426935815872, 7.818144006927))
    assert test.z == -cmh(RESPONSE, ARM, strata=STRATUM, reference=1).z > 0


def test_one_table_gives_the_textbook_errors():
    response, arm, _ = subjects(6, 10, 3, 12)
    odds, risk = odds_ratio(response, arm), risk_ratio(response, arm)
    assert (odds.estimate, odds.se**2) == approx((6 * 9 / (4 * 3), 1 / 6 + 1 / 4 + 1 / 3 + 1 / 9))
    assert (risk.estimate, risk.se**2) == approx((0.6 / 0.25, 1 / 6 - 1 / 10 + 1 / 3 - 1 / 12))


def test_the_stratified_risk_ratio_by_hand():
    # 2/4 against 1/4, and 3/5 against 0/5: R = 1 + 1.5, S = 0.5 + 0, and the variance is (32/64 + 75/100) / (R S).
    response, arm, stratum = subjects([2, 3], [4, 5], [1, 0], [4, 5])
    ratio = risk_ratio(response, arm, strata=stratum)
    assert (ratio.estimate, ratio.se**2) == approx((5, 1))


def test_nothing_is_added_to_an_empty_cell():
    nobody, everyone = subjects(5, 56, 0, 29)[:2], subjects(8, 8, 3, 9)[:2]
    assert odds_ratio(*nobody).reason is odds_ratio(*everyone).reason is Reason.EMPTY_CELL
    assert math.isnan(risk_ratio(*nobody).estimate) and risk_ratio(*nobody).reason is Reason.ARM_WITHOUT_RESPONDERS
    assert risk_ratio(*everyone).estimate == approx(3)
    with pytest.raises(NotEstimable, match="everyone responds or nobody"):
        cmh(*subjects(0, 5, 0, 5)[:2])


@pytest.mark.parametrize(
    ("alternative", "fisher", "binomial"),
    [
        # fisher.test(matrix(c(29, 17, 28, 47), 2), alternative) and binom.test(14, 41, 0.2, alternative)
        ("two-sided", 0.0084407422487, 0.0308203595971),
        ("greater", 0.0050825403404, 0.0241742196182),
        ("less", 0.99841487316, 0.98978584312),
    ],
)
def test_exact_tests_agree_with_r(alternative, fisher, binomial):
    assert fisher_exact(RESPONSE, ARM, alternative=alternative).p == approx(fisher)
    assert binomial_test(FOURTEEN_OF_41, 0.2, alternative=alternative, two_sided="no_more_likely").p == approx(binomial)


def test_fisher_counts_the_equally_likely_table():
    # The tea-tasting table: 0 to 4 have the weights 1, 16, 36, 16, 1.
    assert fisher_exact(*subjects(3, 4, 1, 4)[:2]).p == approx(34 / 70)
    assert fisher_exact(*subjects(0, 4, 0, 9)[:2]).p == 1


def test_the_doubled_binomial_test_agrees_with_the_exact_limits():
    rate = proportion(FOURTEEN_OF_41)
    assert [binomial_test(FOURTEEN_OF_41, limit).p for limit in (rate.lower, rate.upper)] == approx([0.05, 0.05])
