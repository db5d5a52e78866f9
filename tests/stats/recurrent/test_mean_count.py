import numpy as np
import pytest
from pytest import approx

from survlib import Reason, cumulative_incidence, mean_count
from tests.stats.recurrent.samples import random_rows


def by_definition(subject, start, stop, event, terminal, until):
    """The estimate and its standard error, from tables with a row for each subject and a column for each time."""
    times = np.arange(1, until + 1)
    own = np.equal.outer(np.unique(subject), subject).astype(int)
    at_risk = own @ ((start[:, None] < times) & (times <= stop[:, None]))
    events, deaths = (own @ (flag[:, None] * (stop[:, None] == times)) for flag in (event, terminal))
    n, all_events, all_deaths = at_risk.sum(axis=0), events.sum(axis=0), deaths.sum(axis=0)
    alive_before = np.append(1, np.cumprod(1 - all_deaths / n)[:-1])
    mean = np.cumsum(alive_before * all_events / n)
    influence = (events - at_risk * all_events / n) @ (alive_before / n)
    influence -= (deaths - at_risk * all_deaths / n) @ ((mean[-1] - mean) / (n - all_deaths))
    return mean[-1], np.sqrt(influence @ influence)


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_the_definition_at_every_time(seed):
    subject, start, stop, event, terminal = rows = random_rows(seed)
    curve = mean_count(subject, stop, event, entry=start, terminal=terminal)
    for time in range(1, 12):
        assert (curve.at(time).estimate, curve.at(time).se) == approx(by_definition(*rows, time))


def test_without_censoring_it_is_the_mean_of_the_counts():
    """The counts are 3 (one of them at time 0), 1 (a death that counts), 0 and 0."""
    subject, time = [1, 1, 1, 1, 2, 3, 4], [0, 2, 5, 9, 3, 4, 9]
    curve = mean_count(subject, time, [1, 1, 1, 0, 1, 0, 0], terminal=[0, 0, 0, 0, 1, 1, 0])
    found = curve.at(9)
    assert (found.estimate, found.se) == approx((1, np.sqrt(4 + 0 + 1 + 1) / 4))
    assert found.lower == approx(np.exp(-1.959964 * found.se))
    assert curve.at(0).estimate == 1 / 4
    assert curve.at(10).reason is Reason.AFTER_FOLLOW_UP


def test_for_an_event_that_ends_follow_up_it_is_the_cumulative_incidence():
    time, status = np.random.default_rng(2).integers(0, [[20], [3]], (2, 60))
    curve = mean_count(np.arange(60), time, status == 1, terminal=status > 0)
    assert curve.mean == approx(cumulative_incidence(time, status == 1, status == 2).incidence)


def test_there_is_no_estimate_past_a_gap_in_everyones_follow_up():
    curve = mean_count([1, 1, 2], [2, 9, 3], [1, 1, 0], entry=[0, 5, 0])
    assert curve.at(3).estimate == 0.5
    assert curve.at(9).reason is Reason.RISK_SET_EMPTIES
    assert curve.table()["mean"].to_list() == [0, 0.5, 0.5, None, None]


def test_follow_up_cannot_go_on_after_a_terminal_event():
    with pytest.raises(ValueError, match="rows 1 and 0 are of one subject and go on past a terminal event"):
        mean_count([1, 1], [5, 2], [0, 0], terminal=[0, 1])
