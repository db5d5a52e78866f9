import numpy as np
import pytest
from pytest import approx

from survlib import NotEstimable, Reason, cox, turnbull, weibull_regression
from survlib.stats.interval.hazards import profile
from survlib.stats.interval.hazards.model import interval_cox
from tests.stats import from_r as r
from tests.stats.samples import mixed_intervals

COVARIATES = {"arm": r.ARM, "age": r.AGE}
INF = np.inf


def numbers(fit):
    return [value for coefficient in fit.coefficients.values() for value in (coefficient.estimate, coefficient.se)]


# From icenReg 2.0.16. Its ic_sp(cbind(left, right) ~ arm + age) with regStart = b and updateReg = FALSE is the profile
# likelihood at b, which was summed over strata, maximised by optim, and differentiated by optimHess.
@pytest.mark.parametrize(
    ("strata", "estimates", "errors", "logliks"),
    [
        (None, [-0.4802684, 0.02883679], [0.2738172, 0.01722147], [-60.82759612, -63.52020626]),
        (r.SITE, [-0.4278615, 0.02808668], [0.2861842, 0.01805467], [-59.27229264, -61.42140314]),
    ],
)
def test_agrees_with_icenreg(strata, estimates, errors, logliks):
    fit = interval_cox(r.LEFT, r.RIGHT, COVARIATES, strata=strata)
    assert numbers(fit)[::2] == approx(estimates, rel=1e-5)
    assert numbers(fit)[1::2] == approx(errors, rel=2e-3)  # the steps differ
    assert [fit.loglik, fit.null_loglik] == approx(logliks)
    assert (fit.likelihood_ratio.chi2, fit.likelihood_ratio.df) == approx((2 * (logliks[0] - logliks[1]), 2))


def test_closed_intervals_agree_with_icenreg():
    """ic_sp(cbind(left, right) ~ arm + age, B = c(1, 1))"""
    fit = interval_cox(r.LEFT, r.RIGHT, COVARIATES, closed=True)
    assert [*numbers(fit)[::2], fit.loglik] == approx([-0.5020593, 0.02798715, -58.76178539], rel=1e-5)


def test_one_visit_gives_the_complementary_log_log_contrast():
    """20 of 100 and 60 of 100 have had the event. The variance of log(-log S) is (1 - S) / (n S log² S)."""
    event = np.concatenate([np.arange(100) < 20, np.arange(100) < 60])
    fit = interval_cox(np.where(event, 0, 5), np.where(event, 5, INF), {"arm": np.arange(200) >= 100})
    survival = np.array([0.8, 0.4])
    assert numbers(fit)[0] == approx(np.log(np.log(0.4) / np.log(0.8)))
    assert numbers(fit)[1] == approx(
        np.sqrt(((1 - survival) / (100 * survival * np.log(survival) ** 2)).sum()), rel=2e-3
    )


def test_an_infinite_last_jump_says_no_more_than_a_censoring():
    left, arm = np.array([0, 0, 0, 3, 3, 3, 3]), {"arm": [0, 1, 1, 0, 0, 0, 1]}
    all_failed, censored = (interval_cox(left, np.where(left, end, 3), arm) for end in (6, INF))
    assert numbers(all_failed) == approx(numbers(censored))
    assert numbers(all_failed)[0] == approx(np.log(np.log(1 / 3) / np.log(3 / 4)))


def test_many_exact_times_give_nearly_cox_s_estimate():
    random = np.random.default_rng(1)
    arm = np.arange(1000) % 2
    time = random.exponential(np.exp(0.5 * arm))
    assert numbers(interval_cox(time, time, {"arm": arm})) == approx(
        numbers(cox(time, time > 0, {"arm": arm})), rel=5e-3
    )


@pytest.mark.parametrize("seed", range(8))
def test_order_and_units_change_nothing_and_the_null_is_turnbull_s(seed):
    random = np.random.default_rng(100 + seed)
    left, right = mixed_intervals(seed, 50)
    first, second, order = random.integers(2, size=50), random.normal(size=50), random.permutation(50)
    fit = interval_cox(left, right, {"first": first, "second": second})
    other = interval_cox(7 * left[order], 7 * right[order], {"second": 5 + 10 * second[order], "first": first[order]})
    assert numbers(fit) == approx([*numbers(other)[2:], *(10 * np.array(numbers(other)[:2]))], rel=1e-5)
    assert fit.null_loglik == approx(turnbull(left, right).loglik)


def test_an_infinite_coefficient_leaves_the_others_their_limits():
    spared = np.arange(34) >= 30
    covariates = {"arm": np.append(r.ARM, [0, 1, 2, 0]), "spared": spared}
    fit = interval_cox(np.append(r.LEFT, [20] * 4), np.append(r.RIGHT, [INF] * 4), covariates)
    without = interval_cox(r.LEFT, r.RIGHT, {"arm": r.ARM})
    assert fit.coefficients["spared"].reason is Reason.INFINITE
    assert [*numbers(fit)[:2], fit.loglik] == approx([*numbers(without), without.loglik], rel=1e-5)


@pytest.mark.parametrize(
    ("left", "right", "reason"),
    [
        ([0, 1, 2, 3], [1, 2, 3, 4], Reason.INFINITE),  # one arm's events all precede the other's
        ([0, 0, 0, 3], [3, 3, 3, INF], Reason.INFINITE),  # a whole arm has failed by the first visit
        ([0, 1, 0, 2], [1, INF, 2, INF], Reason.NOT_DETERMINED),  # each arm is seen once, at its own time
    ],
)
def test_a_coefficient_without_a_maximum_has_no_number(left, right, reason):
    ratio = interval_cox(left, right, {"arm": [0, 0, 1, 1]}).hazard_ratios["arm"]
    assert ratio.reason is reason
    assert np.isnan([ratio.estimate, ratio.lower, ratio.upper, ratio.p]).all()


def test_aliased_covariates_are_left_out():
    fit = interval_cox(r.LEFT, r.RIGHT, COVARIATES | {"twice": 2 * r.AGE, "site": r.SITE}, strata=r.SITE)
    assert [value.reason for value in fit.coefficients.values()] == [None, None, Reason.ALIASED, Reason.ALIASED]
    assert fit.likelihood_ratio.df == 2


@pytest.mark.parametrize(("right", "reason"), [(INF, Reason.NO_EVENTS), (6, Reason.ALIASED)])
def test_no_fit(right, reason):
    with pytest.raises(NotEstimable, match=reason):
        interval_cox([1, 2, 3], [right] * 3, {"arm": [0, 1, 1]})


def test_a_fit_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(profile, "MOST_ROUNDS", 1)
    with pytest.raises(NotEstimable, match=Reason.NOT_CONVERGED):
        interval_cox(r.LEFT, r.RIGHT, COVARIATES)


@pytest.mark.parametrize("model", [interval_cox, weibull_regression])
@pytest.mark.parametrize(("left", "right", "age"), [(30, INF, -1e7), (0, 1, 1e5)])
def test_an_outlier_whose_outcome_is_certain_changes_nothing(model, left, right, age):
    covariates = {"arm": np.append(r.ARM, 1), "age": np.append(r.AGE, age)}
    fit = model(np.append(r.LEFT, left), np.append(r.RIGHT, right), covariates)
    assert numbers(fit) == approx(numbers(model(r.LEFT, r.RIGHT, COVARIATES)), rel=1e-4)


def test_a_likelihood_that_is_flat_between_two_ratios_gives_no_number():
    """The arms are seen once each at alternating times, and any ratio near 1 fits their four shares exactly."""
    visit, event = np.repeat([1, 2, 3, 4], 5), (np.arange(5) < np.arange(1, 5)[:, None]).ravel()
    fit = interval_cox(np.where(event, 0, visit), np.where(event, visit, INF), {"arm": visit % 2})
    assert fit.coefficients["arm"].reason is Reason.NOT_DETERMINED
