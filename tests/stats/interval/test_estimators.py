import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from survlib import Reason, as_intervals, bootstrap_curves, groeneboom_wellner, kaplan_meier, turnbull
from survlib.stats.interval.bootstrap import percentile_limits
from survlib.stats.interval.npmle import Likelihood
from tests.stats.samples import mixed_intervals, tied_trial


def covers(left, right, points, closed=False):
    """The subjects-by-points matrix that the library never builds."""
    left, right = left[:, None], right[:, None]
    return (points <= right) & ((left < points) | ((left == points) & (closed | (left == right))))


def test_by_hand():
    """The likelihood is p (p + q) (q + r) r r, whose maximum has q = 0, p = 2/5 and r = 3/5."""
    data = [0, 0, 2, 4, 4], [1, 3, 6, 5, np.inf]
    fit, steps = turnbull(*data), groeneboom_wellner(*data)
    assert_allclose([fit.left, fit.right, fit.mass], [[0, 2, 4], [1, 3, 5], [0.4, 0, 0.6]])
    assert fit.loglik == approx(np.log(0.4**2 * 0.6**3))
    assert (fit.at(2.5).estimate, fit.at(2.5).se, fit.at(2.5).upper) == approx((0.6, np.sqrt(0.24 / 5), 1))
    assert fit.at(4.5).reason is Reason.INSIDE_INTERVAL
    assert fit.quantile_interval() == (4, 5)
    assert steps.at([0.5, 1, 4.5, 5]) == approx([1, 0.6, 0.6, 0])
    assert (fit.parameters, steps.parameters, steps.quantile()) == (3, 6, 5)


@pytest.mark.parametrize("seed", range(6))
def test_on_right_censored_data_both_are_kaplan_meier(seed):
    time, event, _ = tied_trial(seed)
    curve, data = kaplan_meier(time, event), as_intervals(time, event)
    fit, steps = turnbull(*data), groeneboom_wellner(*data)
    assert_allclose(steps.at(curve.time), curve.survival, atol=1e-8)
    assert_allclose([fit.at(t).estimate for t in curve.time], curve.survival, atol=1e-8)
    assert_allclose([fit.at(t).se for t in curve.time], np.nan_to_num(curve.se), atol=1e-8)
    assert steps.quantile() == curve.quantile().estimate


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_no_point_of_the_time_axis_could_raise_the_likelihood(seed, closed):
    left, right = mixed_intervals(seed)
    fit, steps = turnbull(left, right, closed=closed), groeneboom_wellner(left, right, closed=closed)
    chance = covers(left, right, np.minimum((fit.left + fit.right) / 2, 99), closed) @ fit.mass
    assert fit.converged
    assert (fit.mass.sum(), fit.loglik, steps.loglik) == approx((1, np.log(chance).sum(), np.log(chance).sum()))
    assert (covers(left, right, np.arange(0, 12, 0.5), closed).T @ (1 / chance)).max() <= 30 + 1e-6
    assert steps.at(np.arange(6)) == approx([fit.at(time).estimate for time in range(6)])


def test_self_consistency_reaches_the_same_maximum():
    data = mixed_intervals(1)
    assert_allclose(turnbull(*data, algorithm="self_consistency").mass, turnbull(*data).mass, atol=1e-7)


def test_an_interval_on_the_verge_of_mass_keeps_none():
    """With half the mass on each outer interval, the two inner ones have the same gradient, 8, and no mass."""
    fit = turnbull([0, 0, 0, 0, 0, 1, 2, 3], [1, 2, 3, 4, 4, 4, 4, 4])
    assert fit.mass[1] == fit.mass[2] == 0
    assert (fit.at(2.5).estimate, fit.at(2.5).se) == approx((0.5, np.sqrt(0.25 / 6)))


@pytest.mark.parametrize("size", [40, 900])
def test_standard_errors_are_those_of_the_dense_information(size):
    random = np.random.default_rng(1)
    left = random.exponential(size=size)
    right = left + random.exponential(size=size) * (random.random(size) < 0.5)
    fit = turnbull(left, right)
    mass, ends = fit.mass[fit.mass > 0], fit.right[fit.mass > 0]
    matrix = covers(left, right, ends).astype(float)
    slopes = (matrix[:, :-1] - matrix[:, -1:]) / (matrix @ mass)[:, None]
    covariance, half = np.linalg.inv(slopes.T @ slopes), len(mass) // 2
    assert fit.at(ends[half - 1]).se ** 2 == approx(covariance[:half, :half].sum())


def test_touching_intervals_meet_only_when_closed():
    assert turnbull([1, 2], [2, 3]).mass == approx([0.5, 0.5])
    fit = turnbull([1, 2], [2, 3], closed=True)
    assert_allclose([fit.left, fit.right, fit.mass], [[2], [2], [1]])


def test_a_fit_cut_short_says_so():
    fit = turnbull(*mixed_intervals(1), algorithm="self_consistency", max_rounds=2)
    assert not fit.converged
    assert fit.residual > 1e-3


def test_the_bootstrap_of_exact_times_is_binomial():
    time = np.arange(1.0, 21)
    survival = np.array([curve.at(5) for curve in bootstrap_curves(time, time, samples=1000)])
    se = np.sqrt(0.75 * 0.25 / 20)
    assert survival.mean() == approx(0.75, abs=4 * se / np.sqrt(1000))
    assert survival.std() == approx(se, rel=4 / np.sqrt(2000))


def test_percentile_limits():
    limits = percentile_limits(500, np.arange(1.0, 1000), 0.95)
    assert (limits.lower, limits.upper) == (25, 975)
    assert percentile_limits(1, np.array([1] * 90 + [np.inf] * 10), 0.95).reason is Reason.LIMIT_NOT_REACHED
    assert percentile_limits(1, np.empty(0), 0.95).reason is Reason.SINGULAR


def test_the_closed_form_is_the_product_limit_estimate():
    """Of 10, 2 fail in the first cell and 2 are last seen after it; of the other 6, 3 fail in the second."""
    first, stop, weight = np.array([0, 1, 1, 2]), np.array([1, 3, 2, 3]), np.array([2.0, 2, 3, 3])
    assert Likelihood(first, stop, weight, 3).product_limit() == approx([0.2, 0.4, 0.4])
    assert Likelihood(first, np.array([2, 3, 2, 3]), weight, 3).product_limit() is None
