import numpy as np
import pytest
from pytest import approx

from survlib import NotEstimable, Reason, cox, cox_periods
from tests.stats.competing.thirty import ARM, EVENT, SITE, TIME
from tests.stats.samples import tied_trial


@pytest.mark.parametrize(
    ("ties", "expected"),
    [
        ("breslow", [0.39629824845, -0.75289354800, 0.91375104388, 0.81969938688, 0.87195012746]),
        ("efron", [0.40361368771, -0.74663458925, 0.91388181420, 0.81968334520, 0.87341745077]),
    ],
)
def test_agrees_with_r(ties, expected):
    """After survSplit(cut = 2), coxph with a term per period and strata(site); then anova against a single term."""
    fit = cox_periods(TIME, EVENT, ARM == 1, [2], strata=SITE, ties=ties)
    values = [getattr(term, part) for part in ("estimate", "se") for term in fit.coefficients]
    assert [*values, fit.equality().chi2] == approx(expected)
    assert fit.equality().df == 1


@pytest.mark.parametrize("seed", range(10))
def test_the_periods_events_add_up(seed):
    time, event, arm = tied_trial(seed)
    fit = cox_periods(time, event, arm, [3, 7])
    assert (fit.events.sum(), fit.reference_events.sum()) == (event[arm == 1].sum(), event[arm == 0].sum())
    assert fit.events[0] == (event & (arm == 1) & (time <= 3)).sum()


def test_a_time_that_is_tied_with_a_cut_belongs_to_the_period_before():
    assert cox_periods([0.1 + 0.2, 1], [1, 1], [1, 0], [0.3]).events.tolist() == [1, 0]


def test_a_later_period_is_the_model_of_those_who_enter_it():
    time, event, arm = tied_trial(3, size=80)
    time, entry = time + 1, time * np.linspace(0, 1, 80)
    rows = time > 5
    expected = cox(time[rows], event[rows], {"arm": arm[rows]}, entry=np.maximum(entry[rows], 5)).coefficients["arm"]
    found = cox_periods(time, event, arm, [5], entry=entry, reference=1).coefficients[1]
    assert (-found.estimate, found.se) == approx((expected.estimate, expected.se))


def test_each_period_without_a_ratio_says_why():
    time, event, arm = [1, 1, 3, 5, 5], [1, 1, 1, 0, 0], [0, 1, 1, 0, 1]
    fit = cox_periods(time, event, arm, [2, 4, 6])
    reasons = [None, Reason.ARM_WITHOUT_EVENTS, Reason.NO_EVENTS, Reason.NO_EXPOSURE]
    assert [ratio.reason for ratio in fit.hazard_ratios] == reasons
    # The periods' likelihoods are h / (3h + 2)², at most 1/24, and h / (2h + 1), which rises to 1/2.
    ratios = np.linspace(1, 3, 20_001)
    single = (ratios**2 / (3 * ratios + 2) ** 2 / (2 * ratios + 1)).max()
    assert (fit.equality().chi2, fit.equality().df) == approx((2 * np.log(1 / 48 / single), 1))
    with pytest.raises(NotEstimable, match=Reason.TOO_FEW_PERIODS):
        cox_periods(time, event, arm, [4]).equality()


@pytest.mark.parametrize("periods", [[], [0, 1], [2, 1], [1, 1], [1, np.inf], 3])
def test_periods_must_increase(periods):
    with pytest.raises(ValueError, match="periods must be"):
        cox_periods(TIME, EVENT, ARM == 1, periods)
