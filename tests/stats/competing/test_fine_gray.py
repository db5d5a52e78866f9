import numpy as np
import pytest
from pytest import approx

from survlib import Reason, cox, fine_gray
from tests.stats.competing.thirty import AGE, ARM, COMPETING, EVENT, SITE, TIME, random_trial

COVARIATES = {"arm": ARM == 1, "age": AGE}


def numbers(fit):
    return [getattr(term, part) for part in ("estimate", "se") for term in fit.coefficients.values()]


def test_agrees_with_cmprsk():
    """crr(time, status, cbind(arm == 1, age), gtol = 1e-13)"""
    fit = fine_gray(TIME, EVENT, COMPETING, COVARIATES)
    assert numbers(fit) == approx([-0.150198267779, -0.026930868942, 0.553322905913, 0.031145414841])
    assert fit.loglik == approx(-41.095952797096)


def test_strata_add_up_the_parts_that_cmprsk_gives():
    """Newton's method on the sums over sites of `score` and `inf` from crr(..., init = b, maxiter = 0); the
    sandwich's filling is the sum of inf %*% var %*% inf."""
    fit = fine_gray(TIME, EVENT, COMPETING, COVARIATES, strata=SITE)
    assert numbers(fit) == approx([0.019968516836, -0.027041268677, 0.496279149062, 0.028899305311])


@pytest.mark.parametrize("seed", range(10))
def test_without_competing_events_the_coefficient_is_coxs(seed):
    time, event, _, arm = random_trial(seed)
    fit = fine_gray(time, event, np.zeros(len(time)), {"arm": arm})
    assert fit.coefficients["arm"].estimate == approx(cox(time, event, {"arm": arm}).coefficients["arm"].estimate)


@pytest.mark.parametrize("seed", range(10))
def test_without_censoring_a_competing_event_stays_at_risk_for_ever(seed):
    time, event, _, arm = random_trial(seed)
    expected = cox(np.where(event, time, 99), event, {"arm": arm}).coefficients["arm"].estimate
    assert fine_gray(time, event, ~event, {"arm": arm}).coefficients["arm"].estimate == approx(expected)


def test_a_time_of_zero_is_like_any_other():
    time, event, competing, arm = random_trial(1)
    fits = [fine_gray(time + shift, event, competing, {"arm": arm}) for shift in (0, 1)]
    assert numbers(fits[0]) == approx(numbers(fits[1]))


def test_competing_events_can_make_an_infinite_cox_coefficient_finite():
    """Arm 1 has its event while arm 0 is at risk, and is then gone, but for a subject with a competing event."""
    time, event, competing, arm = [1, 2, 3, 4], [1, 0, 1, 0], [0, 1, 0, 0], {"arm": [1, 1, 0, 0]}
    assert cox(time, event, arm).coefficients["arm"].reason is Reason.INFINITE
    # The likelihood is h / (2h + 2) x 1 / (h + 2), whose maximum has h² = 2.
    assert fine_gray(time, event, competing, arm).hazard_ratios["arm"].estimate == approx(np.sqrt(2))


def test_a_level_without_events_is_infinite():
    fit = fine_gray(TIME, EVENT & (ARM != 1), COMPETING, COVARIATES)
    assert [term.reason for term in fit.coefficients.values()] == [Reason.INFINITE, None]


def test_a_far_outlier_leaves_the_estimate_alone():
    """It has the first event, at odds so high that its term of the likelihood is 1."""
    fit = fine_gray([*TIME, 0.5], [*EVENT, 1], [*COMPETING, 0], {"arm": [*(ARM == 1), 0], "age": [*AGE, -1e5]})
    assert numbers(fit) == approx([-0.150198267779, -0.026930868942, 0.553322905913, 0.031145414841])


def test_memory_is_linear(peak_megabytes):
    time, event, competing, arm = random_trial(1, size=20_000)
    time += np.linspace(0, 0.9, len(time))
    assert peak_megabytes(lambda: fine_gray(time, event, competing, {"arm": arm})) < 20
