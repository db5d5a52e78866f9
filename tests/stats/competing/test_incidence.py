import numpy as np
import pytest
from pytest import approx

from survlib import Reason, cumulative_incidence, kaplan_meier
from tests.stats.competing.thirty import COMPETING, EVENT, TIME, random_trial


@pytest.mark.parametrize(
    ("causes", "estimates", "variances"),
    [
        ((EVENT, COMPETING), [2 / 30, 0.32074358974, 0.57450582751], [0.00214559387, 0.00808932222, 0.01232022223]),
        ((COMPETING, EVENT), [1 / 30, 0.21402564103, 0.36507459207], [0.00111111111, 0.00621774335, 0.01075391934]),
    ],
)
def test_agrees_with_cmprsk(causes, estimates, variances):
    """timepoints(cuminc(time, status), c(1, 4, 8))"""
    found = [cumulative_incidence(TIME, *causes).at(time) for time in (1, 4, 8)]
    assert [at.estimate for at in found] == approx(estimates)
    assert [at.se**2 for at in found] == approx(variances)


def test_the_limits_are_log_log():
    """One of four has the event first: F = 1/4, with the variance 1 x 3 / (16 x 3)."""
    at = cumulative_incidence([1, 2, 3, 4], [1, 0, 0, 0], [0, 1, 0, 0], confidence=0.9).at(1)
    power = np.exp(1.6448536 * 0.25 / (0.25 * np.log(4)))
    assert (at.estimate, at.se, at.lower, at.upper) == approx((0.25, 0.25, 0.25**power, 0.25 ** (1 / power)))


@pytest.mark.parametrize("seed", range(10))
def test_the_incidences_and_the_event_free_share_add_up_to_one(seed):
    time, event, competing, _ = random_trial(seed)
    own, other = cumulative_incidence(time, event, competing), cumulative_incidence(time, competing, event)
    assert own.incidence + other.incidence + kaplan_meier(time, event | competing).survival == approx(1)
    assert (own.events + own.competing + own.censored).sum() == len(time)


@pytest.mark.parametrize("seed", range(10))
def test_without_competing_events_it_is_one_minus_kaplan_meier(seed):
    time, event, _, _ = random_trial(seed)
    curve = cumulative_incidence(time, event, np.zeros(len(time)))
    assert curve.incidence == approx(1 - kaplan_meier(time, event).survival)


def test_an_incidence_of_zero_or_one_has_no_limits():
    curve = cumulative_incidence(np.arange(1, 8), np.ones(7), np.zeros(7))
    for time, incidence in ((0.5, 0), (7, 1), (99, 1)):
        at = curve.at(time)
        assert (at.estimate, at.reason) == (incidence, Reason.INCIDENCE_AT_BOUND)
        assert np.isnan([at.lower, at.upper]).all()


def test_after_a_final_censoring_it_follows_the_conventions():
    data = [1, 2, 3], [1, 0, 0], [0, 1, 0]
    assert cumulative_incidence(*data).at(4).reason is Reason.AFTER_FOLLOW_UP
    assert cumulative_incidence(*data, conventions="r").at(4).estimate == approx(1 / 3)


@pytest.mark.parametrize(
    ("competing", "message"),
    [([0, 2], r"competing\[1\] is 2"), ([1, 0], r"event\[0\] and competing\[0\]"), ([0], "1 values"), (0, "one-dim")],
)
def test_a_wrong_competing_is_named(competing, message):
    with pytest.raises(ValueError, match=message):
        cumulative_incidence([1, 2], [1, 0], competing)
