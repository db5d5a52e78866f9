import numpy as np
from pytest import approx
from scipy import stats

from survlib import Reason, event_rate, piecewise_exponential
from tests.stats.samples import SIX_EVENT, SIX_TIME


def test_six_subjects():
    """The events at 3 belong to the bin that starts there."""
    fit = piecewise_exponential(SIX_TIME, SIX_EVENT, [0, 3, 6, np.inf])
    assert (fit.events.tolist(), fit.person_time.tolist()) == ([1, 2, 0], [16, 4, 0])
    rate = fit.rates[1]
    assert rate.estimate == 0.5
    assert [stats.poisson.sf(1, 4 * rate.lower), stats.poisson.cdf(2, 4 * rate.upper)] == approx([0.025, 0.025])
    assert fit.rates[2].reason is Reason.NO_EXPOSURE


def test_person_time_starts_at_entry():
    assert piecewise_exponential([4, 5], [1, 0], [0, 3, 6], entry=[1, 4]).person_time.tolist() == [2, 2]


def test_the_event_rate_has_exact_limits():
    """poisson.test(13, 1.15)"""
    found = event_rate([5] * 23, [1] * 13 + [0] * 10, per=100)
    assert (found.events, found.person_time) == (13, 115)
    assert (found.rate.estimate, found.rate.lower, found.rate.upper) == approx((13 / 1.15, 6.0190891226, 19.3307790593))


def test_without_events_the_rate_still_has_an_upper_limit():
    """No event in 4 units at risk has the probability 0.025 at the rate -ln(0.025) / 4."""
    rate = event_rate([3, 5], [0, 0], entry=[1, 3]).rate
    assert (rate.estimate, rate.lower, rate.upper) == approx((0, 0, 3.6888794541 / 4))


def test_without_time_at_risk_there_is_no_rate():
    assert event_rate([0, 0], [1, 0]).rate.reason is Reason.NO_EXPOSURE
