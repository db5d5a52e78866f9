import numpy as np
import pytest
from pytest import approx
from scipy import stats

from survlib import NotEstimable, Reason, as_intervals, parametric, weibull_regression
from tests.stats import from_r as r
from tests.stats.samples import SIX_EVENT, SIX_TIME

RESPONSES = {"right_censored": as_intervals(r.TIME, r.EVENT), "visits": (r.LEFT, r.RIGHT)}
PEERS = {
    "weibull": lambda rate, shape: stats.weibull_min(shape, scale=1 / rate),
    "gompertz": lambda rate, shape: stats.gompertz(rate / shape, scale=1 / shape),
    "lognormal": lambda meanlog, sdlog: stats.lognorm(sdlog, scale=np.exp(meanlog)),
    "loglogistic": lambda rate, shape: stats.fisk(shape, scale=1 / rate),
}


def test_exponential_of_six_subjects():
    fit = parametric("exponential", *as_intervals(SIX_TIME, SIX_EVENT))
    assert (fit.parameters["rate"].estimate, fit.parameters["rate"].se) == approx((3 / 20, np.sqrt(3) / 20))
    assert fit.aic == approx(2 - 2 * (3 * np.log(3 / 20) - 3))


@pytest.mark.parametrize(("response", "distribution"), r.PARAMETRIC)
def test_fit_agrees_with_r(response, distribution):
    loglik, location, scale, location_se, *log_scale_se = r.PARAMETRIC[response, distribution]
    fit = parametric(distribution, *RESPONSES[response])
    first, *second = fit.parameters.values()
    lognormal, rate = distribution == "lognormal", np.exp(-location)
    assert fit.loglik == approx(loglik)
    assert (first.estimate, first.se) == approx((location, location_se) if lognormal else (rate, rate * location_se))
    for spread, se in zip(second, log_scale_se, strict=True):
        assert (spread.estimate, spread.se / spread.estimate) == approx((scale if lognormal else 1 / scale, se))


@pytest.mark.parametrize("distribution", PEERS)
def test_delayed_entry_maximises_the_likelihood_of_scipys_distribution(distribution):
    entry, exact = np.minimum(r.ENTRY, r.LEFT), r.LEFT == r.RIGHT
    fit = parametric(distribution, r.LEFT, r.RIGHT, entry=entry)
    estimate, se = np.transpose([(value.estimate, value.se) for value in fit.parameters.values()])

    def loglik(shift):
        peer = PEERS[distribution](*(estimate + shift * se))
        chance = np.where(exact, peer.pdf(r.LEFT), peer.sf(r.LEFT) - peer.sf(r.RIGHT))
        return np.log(chance / peer.sf(entry)).sum()

    steps = 1e-4 * np.eye(2)
    hessian = [[loglik(a + b) - loglik(a - b) - loglik(b - a) + loglik(-a - b) for a in steps] for b in steps]
    assert fit.loglik == approx(loglik(0))
    assert [(loglik(step) - loglik(-step)) / 2e-4 for step in steps] == approx([0, 0], abs=1e-5)
    assert np.diag(np.linalg.inv(np.divide(hessian, -4e-8))) == approx([1, 1], abs=1e-4)
    assert fit.survival([3, 9]) == approx(PEERS[distribution](*estimate).sf([3, 9]))


@pytest.mark.parametrize("distribution", ["weibull", "lognormal", "loglogistic"])
@pytest.mark.parametrize("power", [1e-4, 10])
def test_a_power_of_time_rescales_the_spread(distribution, power):
    spread = list(parametric(distribution, *as_intervals(1e6 * r.TIME ** float(power), r.EVENT)).parameters.values())[1]
    scale = r.PARAMETRIC["right_censored", distribution][2] * power
    assert spread.estimate == approx(scale if distribution == "lognormal" else 1 / scale)


def test_a_gompertz_shape_does_not_depend_on_how_late_everyone_enters():
    early = parametric("gompertz", *as_intervals(r.TIME, r.EVENT)).parameters["shape"]
    late = parametric("gompertz", *as_intervals(r.TIME + 20_000, r.EVENT), entry=np.full(30, 20_000))
    assert (late.parameters["shape"].estimate, late.parameters["shape"].se) == approx((early.estimate, early.se))


def test_a_gompertz_shape_may_be_negative():
    """The quantiles of the hazard exp(-t / 2), censored where the cumulative hazard is 1."""
    hazard = -np.log((np.arange(2000) + 0.5) / 2000)
    fit = parametric("gompertz", *as_intervals(-2 * np.log1p(-np.minimum(hazard, 1) / 2), hazard < 1))
    assert [value.estimate for value in fit.parameters.values()] == approx([1, -0.5], abs=0.01)


@pytest.mark.parametrize("distribution", ["weibull", "lognormal", "loglogistic"])
@pytest.mark.parametrize(
    ("left", "right", "reason"),
    [
        ([1, 2], [np.inf, np.inf], Reason.NO_EVENTS),
        ([0, 1, 2], [0, 1, 2], Reason.EVENT_AT_ZERO),
        ([2, 2, 1], [2, 2, np.inf], Reason.NO_MAXIMUM),
        ([0, 1, 2], [3, 4, 5], Reason.NO_MAXIMUM),
        # One visit each, with more events found early than late.
        ([0, 0, 1, 0, 2, 2], [1, 1, np.inf, 2, np.inf, np.inf], Reason.NO_MAXIMUM),
    ],
)
def test_no_fit(distribution, left, right, reason):
    with pytest.raises(NotEstimable, match=reason):
        parametric(distribution, left, right)


def test_weibull_regression_agrees_with_r():
    fit = weibull_regression(r.LEFT, r.RIGHT, {"arm": r.ARM, "age": r.AGE, "twice": 2 * r.AGE})
    assert [fit.loglik, fit.coefficients["arm"].estimate, fit.coefficients["arm"].se] == approx(r.WEIBULL_REGRESSION)
    assert fit.coefficients["twice"].reason is Reason.ALIASED


def test_weibull_regression_on_a_group_without_events():
    fit = weibull_regression(r.LEFT, r.RIGHT, {"spared": 1 - r.EVENT})
    assert fit.coefficients["spared"].reason is Reason.INFINITE


def test_weibull_regression_with_a_rate_per_stratum_agrees_with_r():
    """As WEIBULL_REGRESSION, from survreg(visits ~ arm + age + factor(site))."""
    fit = weibull_regression(r.LEFT, r.RIGHT, {"arm": r.ARM, "age": r.AGE, "site": r.SITE}, strata=r.SITE)
    arm = fit.coefficients["arm"]
    assert [fit.loglik, arm.estimate, arm.se] == approx([-76.177800259, -0.403314724, 0.261140143])
    assert fit.coefficients["site"].reason is Reason.ALIASED


@pytest.mark.parametrize(("left", "right"), [(9, np.inf), (0, 9), (0, np.inf)])
def test_a_stratum_that_cannot_fix_its_rate_leaves_the_weibull_ratio_alone(left, right):
    alone = weibull_regression(r.LEFT, r.RIGHT, {"arm": r.ARM}).coefficients["arm"]
    data = np.append(r.LEFT, [left] * 3), np.append(r.RIGHT, [right] * 3), {"arm": np.append(r.ARM, [0, 1, 1])}
    arm = weibull_regression(*data, strata=np.arange(33) >= 30).coefficients["arm"]
    assert (arm.estimate, arm.se) == approx((alone.estimate, alone.se))
