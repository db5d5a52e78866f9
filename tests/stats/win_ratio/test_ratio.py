import tracemalloc

import numpy as np
import pytest
from pytest import approx

from survlib import ByCount, ByResponse, ByTime, NotEstimable, Reason, as_intervals, gehan, win_ratio
from survlib.stats.win_ratio import ratio

ARM = ["A", "B"] * 6
TWELVE = {
    "death": ByTime([4, 9, 9, 4, 7, 8, 3, 9, 9, 6, 6, 9], [1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 1, 0]),
    "admission": ByTime([2, 5, 9, 4, 5, 8, 1, 7, 3, 6, 6, 9], [1, 1, 0, 0, 1, 0, 1, 1, 1, 0, 0, 0]),
    "response": ByResponse([0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1, 1]),
}


@pytest.mark.parametrize(
    ("strata", "wins", "losses", "statistics"),
    [
        (None, [15, 8, 1], [7, 2, 1], [2.4, 2.2727272727, 0.3888888889]),
        ([1] * 5 + [2] * 7, [8, 4, 0], [3, 1, 1], [2.0645161290, 1.9565217391, 0.3235294118]),
    ],
)
def test_agrees_with_wins(strata, wins, losses, statistics):
    """R WINS 1.5.1: win.stat(ep_type = c("tte", "tte", "binary"), stratum.weight = "unstratified" or "MH-type")."""
    found = win_ratio(TWELVE, ARM, strata=strata)
    assert (list(found.wins.values()), list(found.losses.values())) == (wins, losses)
    assert [found.ratio.estimate, found.win_odds.estimate, found.net_benefit.estimate] == approx(statistics)
    assert found.ties == (2 if strata is None else 1)


def trial(seed, size=70):
    random = np.random.default_rng(seed)
    time, (died, responded, arm) = random.integers(0, 12, size), random.integers(0, 2, (3, size))
    admissions = [np.flatnonzero(random.random(end + 1) < 0.2) for end in time]
    site = random.integers(0, 3, size)
    return time, died, admissions, responded, arm, site


def components_of(time, died, admissions, responded):
    return {"death": ByTime(time, died), "admissions": ByCount(time, admissions), "response": ByResponse(responded)}


@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_the_definition_pair_by_pair(seed, monkeypatch):
    time, died, admissions, responded, arm, site = trial(seed)

    def outcome(i, j):
        own, other = ((admissions[k] <= min(time[i], time[j])).sum() for k in (i, j))
        by_death = int(died[j] and time[i] > time[j]) - int(died[i] and time[j] > time[i])
        return by_death or np.sign(other - own) or responded[i] - responded[j]

    totals, pairs, deviations = np.zeros(2), 0, []
    for stratum in range(3):
        compared, reference = (np.flatnonzero((site == stratum) & (arm == code)) for code in (1, 0))
        table = np.array([[outcome(i, j) for j in reference] for i in compared])
        decided = np.array([table > 0, table < 0]) / (site == stratum).sum()
        totals += decided.sum(axis=(1, 2))
        pairs += table.size / (site == stratum).sum()
        deviations += [own - own.mean(axis=1, keepdims=True) for own in (decided.sum(axis=1), decided.sum(axis=2))]
    (won, lost), (wins, losses) = totals, np.hstack(deviations)

    monkeypatch.setattr(ratio, "BLOCK", 5)
    found = win_ratio(components_of(time, died, admissions, responded), arm, strata=site)
    assert (found.ratio.estimate, found.ratio.se) == approx((won / lost, np.linalg.norm(wins / won - losses / lost)))
    assert (found.won.estimate, found.lost.se) == approx((won / pairs, np.linalg.norm(losses) / pairs))
    assert found.net_benefit.se == approx(np.linalg.norm(wins - losses) / pairs)
    assert found.win_odds.lower == approx((1 + found.net_benefit.lower) / (1 - found.net_benefit.lower))


@pytest.mark.parametrize("seed", range(3))
def test_swapping_the_arms_inverts_the_ratio(seed):
    *outcomes, arm, site = trial(seed)
    first, second = (win_ratio(components_of(*outcomes), arm, strata=site, reference=code) for code in (0, 1))
    assert (first.wins, first.ties) == (second.losses, second.ties)
    assert (first.ratio.lower, first.ratio.z) == approx((1 / second.ratio.upper, -second.ratio.z))


def test_wins_less_losses_on_one_time_is_gehans_statistic():
    random = np.random.default_rng(4)
    time, event, arm = random.exponential(size=90), *random.integers(0, 2, (2, 90))
    found = win_ratio({"death": ByTime(time, event)}, arm)
    assert found.wins["death"] - found.losses["death"] == gehan(*as_intervals(time, event), arm).w


def test_each_component_follows_its_benefit():
    time, died, admissions, responded, arm, _ = trial(5)
    opposite = {
        "death": ByTime(time, died, benefit="more_events"),
        "admissions": ByCount(time, admissions, benefit="more_events"),
        "response": ByResponse(responded, benefit="fewer_events"),
    }
    assert win_ratio(opposite, arm).wins == win_ratio(components_of(time, died, admissions, responded), arm).losses


def test_the_pairs_are_never_all_held():
    *outcomes, arm, _ = trial(6, size=6000)
    components = components_of(*outcomes)
    tracemalloc.start()
    found = win_ratio(components, arm)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < found.pairs / 2


def test_what_has_no_estimate_says_why():
    found = win_ratio({"cure": ByResponse([0, 0, 1, 0])}, ["A", "A", "B", "B"])
    assert found.ratio.reason is Reason.NO_WINS
    assert (found.win_odds.estimate, found.net_benefit.estimate) == approx((3, 0.5))
    with pytest.raises(NotEstimable, match="no subjects"):
        win_ratio(TWELVE, ARM, strata=ARM)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ByCount([3, 4], [[1], [5]]), r"event_times\[1\] holds 5.0, outside"),
        (lambda: ByCount([3, 4], [1, 2]), "a list of times for each of the 2 subjects"),
        (lambda: ByTime([3], [1], benefit="longer"), "benefit must be one of"),
        (lambda: win_ratio([TWELVE["death"]], ARM), "must be a dict"),
        (lambda: win_ratio(TWELVE | {"cure": ByResponse([1])}, ARM), r"\['cure'\] has 1 values for 12 subjects"),
    ],
)
def test_a_wrong_argument_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
