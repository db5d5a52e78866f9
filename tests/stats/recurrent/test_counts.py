"""The negative binomial model, and the rate with robust limits."""

import numpy as np
import pytest
from pytest import approx

from survlib import Reason, negative_binomial, recurrent_rate

COUNT = np.array([0, 1, 9, 2, 0, 4, 0, 0, 5, 1, 0, 2])
YEARS = np.array([2, 1, 3, 2, 1, 2, 3, 1, 3, 2, 2, 1])
COVARIATES = {"arm": np.repeat([0, 1], 6), "age": np.array([61, 48, 55, 70, 66, 52, 59, 73, 64, 50, 45, 58])}


@pytest.mark.parametrize(
    ("conventions", "errors"),
    [
        # MASS 7.3: glm.nb(count ~ arm + age + offset(log(years))). The last is from optimHess, in k alone.
        ("r", [0.6915545989, 0.04283051924, 0.7093577571]),
        # R's optimHess of the sum of dnbinom at that fit: the observed information over all four parameters.
        ("sas", [0.697985774, 0.0476013209, 0.7152153448]),
    ],
)
def test_agrees_with_r(conventions, errors):
    fit = negative_binomial(COUNT, YEARS, COVARIATES, conventions=conventions)
    found = [*fit.coefficients.values(), fit.dispersion]
    assert [each.estimate for each in found] == approx([-0.605838067, -0.0133285113, 0.779673797], rel=1e-6)
    assert [each.se for each in found] == approx(errors, rel=1e-5)
    assert fit.loglik == approx(-20.92950459)


def test_counts_that_vary_little_give_the_poisson_model():
    fit = negative_binomial([2, 2, 3, 1, 1, 1], [1, 1, 1, 2, 2, 2], {"arm": [0, 0, 0, 1, 1, 1]})
    assert (fit.dispersion.estimate, fit.dispersion.reason) == (0, Reason.NO_OVERDISPERSION)
    assert fit.rate_ratios["arm"].estimate == approx((3 / 6) / (7 / 3))
    assert fit.rate_ratios["arm"].se ** 2 == approx(1 / 7 + 1 / 3)


@pytest.mark.parametrize("conventions", ["sas", "r"])
def test_an_arm_without_events_leaves_the_other_terms_as_in_the_other_arm(conventions):
    fit = negative_binomial(COUNT * (1 - COVARIATES["arm"]), YEARS, COVARIATES, conventions=conventions)
    alone = negative_binomial(COUNT[:6], YEARS[:6], {"age": COVARIATES["age"][:6]}, conventions=conventions)
    assert fit.coefficients["arm"].reason is Reason.INFINITE
    found, expected = fit.coefficients["age"], alone.coefficients["age"]
    assert (found.estimate, found.se) == approx((expected.estimate, expected.se), rel=1e-4)


def test_the_score_equations_hold_on_small_random_trials():
    for seed in range(100):
        random = np.random.default_rng(seed)
        arm, years = np.arange(20) % 2, random.uniform(0.1, 3, 20)
        count = random.poisson(years * random.gamma(shape := 10 ** random.uniform(-0.5, 2), 3 / shape, 20))
        fit = negative_binomial(count, years, {"arm": arm})
        k, ratio = fit.dispersion.estimate, fit.rate_ratios["arm"].estimate
        rates = np.ones(2)
        for _ in range(200):  # Σ (y - μ)/(1 + kμ) = 0 in each arm
            weight = 1 / (1 + k * rates[arm] * years)
            rates = np.bincount(arm, weight * count) / np.bincount(arm, weight * years)
        assert ratio == approx(rates[1] / rates[0], rel=1e-6)


@pytest.mark.parametrize(
    ("count", "years", "message"),
    [([1, 1.5], [1, 1], r"count\[1\] is 1.5"), ([1, -1], [1, 1], "whole number"), ([1, 0], [1, 0], r"exposure\[1\]")],
)
def test_a_wrong_argument_is_named(count, years, message):
    with pytest.raises(ValueError, match=message):
        negative_binomial(count, years, {"arm": [0, 1]})


def test_the_rate_by_hand():
    """8 events in 8 years leave the residuals -2, 0, 2 and 0."""
    found = recurrent_rate([0, 1, 5, 2], [2, 1, 3, 2], per=100)
    log_se = np.sqrt(8) / 8
    assert (found.events, found.person_time) == (8, 8)
    assert (found.rate.estimate, found.rate.se) == approx((100, 100 * log_se))
    assert found.rate.upper == approx(100 * np.exp(1.959964 * log_se))


def test_a_rate_without_limits_says_why():
    assert recurrent_rate([0, 0], [1, 2]).rate.reason is Reason.NO_EVENTS
    assert recurrent_rate([1, 3], [0.1, 0.3]).rate.reason is Reason.NO_VARIANCE
    assert recurrent_rate([0], [0]).rate.reason is Reason.NO_EXPOSURE
