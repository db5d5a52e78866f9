import numpy as np
import pytest
from pytest import approx

from survlib import Trial, VisitSchedule, WeibullTimes, gehan, rank_sum, simulate
from survlib.endpoints.time_to_event.keys.tests import SIMULATED
from survlib.stats.simulation.p_values import BATCHED, ONE_BY_ONE

THESIS = (WeibullTimes(0.05), WeibullTimes(0.1))
NULL = (WeibullTimes(0.05), WeibullTimes(0.05))
DEFAULT, CONSERVATIVE = "logrank_turnbull:huang_lee_yu", "logrank_turnbull:zhao_sun"


def within_monte_carlo_error(rate, *replicates, rounding=0.0):
    """Three standard errors, to which each simulation on either side contributes."""
    return approx(rate, abs=rounding + 3 * np.sqrt(rate * (1 - rate) * sum(1 / count for count in replicates)))


@pytest.mark.parametrize(
    "design", [{"percent": 30}, {"entry": 20, "events": 15}, {"visits": VisitSchedule(6, 30, 0.3)}]
)
def test_batched_tests_equal_the_single_routines(design):
    trial = Trial(THESIS, (12, 18), **design)
    lefts, rights = trial.draw(20, np.random.default_rng(1))
    arm, rows = trial.compared, list(zip(lefts, rights, strict=True))
    assert BATCHED["gehan"](lefts, rights, arm) == approx([gehan(left, right, arm).p for left, right in rows])
    if not trial.visits:
        naive = [rank_sum(left[arm & (left == right)], left[~arm & (left == right)]).p for left, right in rows]
        assert BATCHED["wilcoxon"](lefts, rights, arm) == approx(naive)


# Vařejková (2019), table 3.1, from 1,000 replicates; and the same design rerun with 4,000 and given to two decimals.
@pytest.mark.parametrize(
    ("size", "printed", "rerun", "naive_rerun"),
    [(10, 0.229, 0.25, 0.14), (30, 0.628, 0.62, 0.36), (50, 0.820, 0.83, 0.55), (100, 0.989, 0.99, 0.86)],
)
def test_power_under_staggered_entry(size, printed, rerun, naive_rerun):
    rates = simulate(Trial(THESIS, (size, size), entry=20, end=50), ["gehan", "wilcoxon"], replicates=4000)
    assert rates["gehan"].rate == within_monte_carlo_error(printed, 1000, 4000)
    assert rates["gehan"].rate == within_monte_carlo_error(rerun, 4000, 4000, rounding=0.005)
    assert rates["wilcoxon"].rate == within_monte_carlo_error(naive_rerun, 4000, 4000)


# Her table 3.2. Its 80% column does not reproduce, so those two rates are the rerun's.
@pytest.mark.parametrize(
    ("size", "percent", "rate", "replicates"),
    [(50, 10, 0.783, 1000), (50, 40, 0.607, 1000), (30, 70, 0.199, 1000), (10, 80, 0.058, 4000), (50, 80, 0.26, 4000)],
)
def test_power_under_percent_censoring(size, percent, rate, replicates):
    simulated = simulate(Trial(THESIS, (size, size), percent=percent), ["gehan"], replicates=4000)["gehan"]
    assert simulated.rate == within_monte_carlo_error(rate, replicates, 4000)


def test_on_sparse_visits_the_default_test_holds_its_level_and_zhao_sun_falls_short():
    trial = Trial(NULL, (100, 100), visits=VisitSchedule(12, 36, missed=0.3))
    tests = [DEFAULT, "logrank_permutation", "wilcoxon_permutation", "gehan"]
    rates = simulate(trial, [*tests, CONSERVATIVE], replicates=1500, imputations=50)
    for test in tests:
        assert rates[test].rate == within_monte_carlo_error(0.05, 1500), test
    assert rates[CONSERVATIVE].rate < rates[DEFAULT].rate


def test_every_test_of_exact_times_holds_its_level():
    tests = [test for test in SIMULATED if ":z" not in test and ":h" not in test and test != "integrated_difference"]
    for test, rate in simulate(Trial(NULL, (60, 60), entry=20, end=50), tests, replicates=600).items():
        assert rate.rate == within_monte_carlo_error(0.05, 600), test


def test_the_integrated_difference_holds_its_level():
    trial = Trial(NULL, (40, 40), visits=VisitSchedule(12, 36))
    rate = simulate(trial, ["integrated_difference"], replicates=150, bootstrap=30)["integrated_difference"]
    assert rate.rate == within_monte_carlo_error(0.05, 150)


def test_a_replicate_without_a_test_counts_as_no_rejection():
    assert set(SIMULATED) == {*BATCHED, *ONE_BY_ONE}
    for rate in simulate(Trial(NULL, (2, 2), end=1e-9), SIMULATED, replicates=3, bootstrap=10).values():
        assert (rate.rate, rate.not_computed) == (0, 3)


def test_a_rate_does_not_depend_on_the_other_tests_named():
    trial = Trial(THESIS, (20, 20), visits=VisitSchedule(12, 36, missed=0.3))
    alone, among = (
        simulate(trial, tests, replicates=40, imputations=5) for tests in ([DEFAULT], ["gehan", CONSERVATIVE, DEFAULT])
    )
    assert alone[DEFAULT] == among[DEFAULT]


def test_memory_does_not_grow_with_the_replicates(peak_megabytes):
    trial = Trial(THESIS, (50, 50), percent=20)
    few, many = (peak_megabytes(lambda n=n: simulate(trial, ["gehan"], replicates=n)) for n in (1000, 10_000))
    assert many < 1.1 * few
