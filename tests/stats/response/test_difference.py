import math

import numpy as np
import pytest
from pytest import approx
from scipy.special import xlog1py, xlogy

from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.response.counts import tables
from survlib.stats.response.difference import most_likely_reference_rate, risk_difference
from survlib.stats.response.mantel_haenszel import cmh
from tests.stats.response.five_strata import ARM, RESPONSE, STRATUM, subjects


def interval(result):
    return result.lower, result.estimate, result.upper


@pytest.mark.parametrize(
    ("weights", "expected", "z", "z_at_margin"),
    [
        # ratesci 1.0.0: scoreci(x1, n1, x0, n0, skew = FALSE, stratified = TRUE, weighting = "MH", theta0 = -0.1)
        ("mantel_haenszel", (0.069919258658, 0.231475767217, 0.389431366984), 7.8725043671**0.5, 3.969676633),
        # The same, with wt = n1 + n0
        ("sample_size", (0.06900612788, 0.22978650138, 0.38764333362), 7.8493954922**0.5, 3.9701553813),
    ],
)
def test_strata_agree_with_ratesci(weights, expected, z, z_at_margin):
    settings = {"strata": STRATUM, "stratum_weights": weights}
    result = risk_difference(RESPONSE, ARM, **settings)
    assert (*interval(result), result.z) == approx((*expected, z), abs=1e-8)
    margin = risk_difference(RESPONSE, ARM, **settings, null_difference=-0.1, alternative="greater")
    assert (margin.z, margin.p) == approx((z_at_margin, math.erfc(z_at_margin / 2**0.5) / 2))


@pytest.mark.parametrize(
    ("counts", "limits"),
    [
        # Tables that Newcombe (1998) compares intervals on; the limits are those of ratesci 1.0.0.
        ((56, 70, 48, 80), (0.05282971324, 0.33817294)),
        ((5, 56, 0, 29), (-0.0325965618, 0.1933309767)),
        ((0, 10, 0, 20), (-0.1657602275, 0.2843813396)),
        ((10, 10, 0, 10), (0.6636415519, 1)),
    ],
)
def test_tables_with_empty_cells(counts, limits):
    result = risk_difference(*subjects(*counts)[:2])
    assert (result.lower, result.upper) == approx(limits, abs=1e-8)


def test_without_responders_there_are_limits_and_no_test():
    # The reference's most likely rate is 0, so the upper limit solves δ² = z² δ (1 - δ) / n1 · N / (N - 1).
    result = risk_difference(*subjects(0, 5000, 0, 3000)[:2])
    k = 1.959963984540054**2 / 5000 * 8000 / 7999
    assert result.upper == approx(k / (1 + k), rel=1e-7)
    assert math.isnan(result.z) and math.isnan(result.p) and result.reason is Reason.SAME_RESPONSE


def random_trials(count):
    random = np.random.default_rng(5)
    for _ in range(count):
        n1, n0 = random.integers(1, 9, (2, random.integers(1, 5)))
        rates = random.choice([0, 0.2, 0.6, 1], 2)
        yield subjects(random.binomial(n1, rates[0]), n1, random.binomial(n0, rates[1]), n0)


def test_the_root_of_the_cubic_is_the_highest_point_of_the_likelihood():
    for response, arm, stratum in random_trials(30):
        t = tables(response, arm, None, stratum)
        for difference in (-1, -0.7, -0.01, 0.3, 1):
            p0 = np.linspace(max(0, -difference), min(1, 1 - difference), 2001)[:, None]
            p1 = (p0 + difference).clip(0, 1)
            loglik = xlogy(t.x1, p1) + xlog1py(t.n1 - t.x1, -p1) + xlogy(t.x0, p0) + xlog1py(t.n0 - t.x0, -p0)
            assert most_likely_reference_rate(t, difference) == approx(p0[loglik.argmax(axis=0), 0], abs=6e-4)


def test_the_limits_invert_the_test_and_mirror_when_the_arms_swap():
    for response, arm, stratum in random_trials(60):
        result = risk_difference(response, arm, strata=stratum, confidence=0.9)
        swapped = risk_difference(response, arm, strata=stratum, confidence=0.9, reference=1)
        assert interval(swapped) == approx([-value for value in interval(result)][::-1], abs=1e-7)
        for limit in {result.lower, result.upper} - {-1, 1}:
            assert risk_difference(response, arm, strata=stratum, null_difference=limit).p == approx(0.1)
        if not result.reason:
            assert result.z == approx(cmh(response, arm, strata=stratum).z, abs=1e-12)


@pytest.mark.parametrize("weights", ["mantel_haenszel", "sample_size"])
def test_a_stratum_with_one_arm_changes_nothing(weights):
    more = np.append(RESPONSE, [1, 0, 1]), np.append(ARM, [1, 1, 0])
    found = risk_difference(*more, strata=np.append(STRATUM, [7, 7, 8]), stratum_weights=weights)
    assert found == risk_difference(RESPONSE, ARM, strata=STRATUM, stratum_weights=weights)
    with pytest.raises(NotEstimable, match="No stratum holds"):
        risk_difference(RESPONSE, ARM, strata=ARM)


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"null_difference": -10}, "as -0.1 does for 10 points"), ({"stratum_weights": "equal"}, "must be one of")],
)
def test_a_wrong_setting_is_named(settings, message):
    with pytest.raises(ValueError, match=message):
        risk_difference(RESPONSE, ARM, **settings)
