import math

import numpy as np
import pytest
from pytest import approx

from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.response.logistic import logistic
from tests.stats.response.five_strata import AGE, ARM, RESPONSE, STRATUM, subjects


def estimates(model, *names):
    return [value for name in names for value in (model.coefficients[name].estimate, model.coefficients[name].se)]


def test_it_agrees_with_glm():
    # glm(y ~ arm + age, binomial)
    model = logistic(RESPONSE, {"arm": ARM, "age": AGE})
    assert estimates(model, "arm", "age") == approx([1.055054814904, 0.388638249224, -0.015271729416, 0.021592520011])
    assert model.wald(["arm"]).chi2 == approx((1.055054814904 / 0.388638249224) ** 2)


def test_strata_are_a_factor_even_if_nobody_responds_in_one():
    # glm(y ~ arm + age + s, binomial), and its deviance below that of y ~ s
    model = logistic(RESPONSE, {"arm": ARM, "age": AGE}, strata=STRATUM)
    assert estimates(model, "arm", "age") == approx([1.233819960797, 0.440365916268, -0.028851937875, 0.024624621993])
    assert (model.loglik, model.likelihood_ratio.chi2) == approx((-62.659221546, 9.6802165651))


def test_a_term_that_separates_has_no_estimate_and_the_others_take_their_limits():
    # The first three subjects respond. glm(y ~ arm, binomial, subset = -(1:3))
    model = logistic(RESPONSE, {"arm": ARM, "rare": np.arange(len(ARM)) < 3})
    assert model.coefficients["rare"].reason is Reason.SEPARATED
    assert estimates(model, "arm") == approx([0.9428262855, 0.39277977205])


def test_an_arm_without_responders_has_no_odds_ratio():
    response, arm, _ = subjects(5, 56, 0, 29)
    ratio = logistic(response, {"arm": arm}).odds_ratios["arm"]
    assert math.isnan(ratio.estimate) and ratio.reason is Reason.SEPARATED


def test_a_covariate_that_the_strata_determine_is_left_out():
    model = logistic(RESPONSE, {"first": STRATUM == 0, "arm": ARM, "age": AGE}, strata=STRATUM)
    assert model.coefficients["first"].reason is Reason.ALIASED
    assert model.coefficients["arm"].estimate == approx(1.233819960797)


def test_without_responders_there_is_no_model():
    with pytest.raises(NotEstimable, match="everyone responds or nobody"):
        logistic(np.zeros(len(ARM)), {"arm": ARM})
