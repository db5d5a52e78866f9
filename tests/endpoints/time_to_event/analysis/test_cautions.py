"""A p-value or a limit carries a warning on the data where its error is off, and on no others."""

import numpy as np
import pytest

from survlib import Reason
from survlib.endpoints.time_to_event.analysis.cautions import CAUTIONS
from survlib.endpoints.time_to_event.metadata import median_rows
from tests.endpoints.time_to_event.analysis.endpoints import of_intervals, of_times
from tests.endpoints.time_to_event.analysis.test_competing import with_competing


def trial(sizes, dropout=(0.005, 0.005), ratio=1.0, median=8, seed=1):
    """Exponential times in months, followed for 12 to 30, in arms A, B, ..."""
    random, arm = np.random.default_rng(seed), np.repeat(range(len(sizes)), sizes)
    time = random.exponential(median / np.log(2) / ratio ** (arm > 0))
    followed = np.minimum(random.uniform(12, 30, len(arm)), random.exponential(1 / np.take(dropout, arm)))
    return np.minimum(time, followed), time <= followed, np.array(list("ABC"))[arm]


def at_visits(time, event, arm, every=3):
    left = time // every * every
    return left, np.where(event, left + every, np.inf), arm


def warned(results):
    return {key.method: value.note for key, value in results.values.items() if value.note in CAUTIONS}


@pytest.mark.parametrize(("sizes", "ratio"), [((100, 100), 1), ((100, 200), 0.6), ((300, 300), 0.5)])
def test_an_ordinary_trial_has_no_warning(sizes, ratio):
    time, event, arm = trial(sizes, ratio=ratio)
    days, competing = np.ceil(time * 30) / 30, event & (np.arange(len(time)) % 3 == 0)
    assert warned(of_times(days, event, arm)) == {}
    assert warned(of_intervals(*at_visits(time, event, arm))) == {}
    assert warned(with_competing(days, event & ~competing, competing, arm)) == {}


@pytest.mark.parametrize(
    ("sizes", "dropout", "reason"),
    [
        ((150, 50), (0.12, 0.005), Reason.UNEQUAL_CENSORING),
        ((50, 150), (0.005, 0.12), Reason.UNEQUAL_CENSORING),
        ((150, 50), (0.005, 0.12), Reason.CONSERVATIVE),
        ((100, 100), (0.12, 0.005), None),  # with equal arms the permutation variance is right, whatever the censoring
    ],
)
def test_permutation_tests_under_unequal_censoring(sizes, dropout, reason):
    data, names = trial(sizes, dropout), ("gehan", "logrank_permutation", "wilcoxon_permutation")
    found = warned(of_intervals(*at_visits(*data)))
    assert [found.get(name) for name in names] == [reason] * 3
    assert "logrank_turnbull" not in found
    assert warned(of_times(*data)).get("gehan") == reason


def test_of_three_arms_only_the_comparison_at_fault_and_the_test_of_all_are_warned():
    data = at_visits(*trial((150, 150, 50), (0.12, 0.12, 0.005)))
    results = of_intervals(*data, primary="logrank_permutation")
    assert [results.primary(arm)["p_holm"].note for arm in "BC"] == ["", Reason.UNEQUAL_CENSORING]
    assert results.primary()["p"].note == Reason.UNEQUAL_CENSORING


@pytest.mark.parametrize(("events", "note"), [(14, Reason.FEW_EVENTS), (15, "")])
def test_restricted_means_need_fifteen_events_in_each_arm_before_the_horizon(events, note):
    time, event = np.tile(np.arange(1.0, 41), 2), np.r_[np.arange(40) < 30, np.arange(40) < events]
    event[-2] = True  # after the horizon
    results = of_times(time, event, "A" * 40 + "B" * 40, primary="rmst_difference", rmst=35)
    assert results.primary()["p"].note == results.test("rmst_difference", "B")["lower"].note == note
    assert results.rows("logrank")["p"].note == results.test("rmst_difference", "B")["estimate"].note == ""


def test_the_other_tests_that_need_events():
    data = trial((60, 14))
    results = of_times(*data, strata=np.arange(74) % 2, primary="maxcombo_stratified", sides=1)
    for name in ("brookmeyer_crowley", "fleming_harrington:0,1", "maxcombo", "primary:maxcombo_stratified"):
        assert results.test(name)["p"].note == Reason.FEW_EVENTS
    assert results.test("fleming_harrington:1,0")["p"].note == ""
    assert warned(of_intervals(*at_visits(*data)))["integrated_difference"] == Reason.FEW_EVENTS


@pytest.mark.parametrize(("conventions", "note"), [("r", Reason.FEW_EVENTS), ("sas", "")])
def test_log_limits_need_events_and_log_log_limits_do_not(conventions, note):
    time = np.r_[1.0:41, 1.0:13]
    results = of_times(time, time > 0, "A" * 40 + "B" * 12, conventions=conventions, landmarks=[5, 20])
    assert [results.rows("kaplan_meier", "A", at=at)["lower"].note for at in (5, 20)] == [note, ""]
    assert [median_rows(results, arm)["lower"].note for arm in "AB"] == ["", note]


@pytest.mark.parametrize(("ties", "note"), [("breslow", Reason.HEAVY_TIES), ("efron", "")])
def test_heavy_ties_are_told_beside_a_claim_of_non_inferiority(ties, note):
    time, event, arm = trial((300, 300))
    results = of_times(np.ceil(time / 3) * 3, event, arm, margin=1.5, ties=ties)
    assert results.primary()["p"].note == results.model("B")["upper"].note == note
    assert warned(results)["logrank_approximate"] == Reason.CONSERVATIVE


def test_heavy_ties_cannot_shrink_a_ratio_that_is_one():
    time, event, _arm = trial((300,))
    assert "cox" not in warned(of_times(np.tile(np.ceil(time / 3), 2), np.tile(event, 2), "A" * 300 + "B" * 300))


@pytest.mark.parametrize(
    ("dropout", "step", "reason"),
    [((0.005, 0.12), 1e-3, Reason.POOLED_CENSORING), ((0.005, 0.005), 3, Reason.HEAVY_TIES)],
)
def test_the_fine_gray_ratio(dropout, step, reason):
    time, event, arm = trial((300, 300), dropout)
    competing = event & (np.arange(600) % 3 == 0)
    results = with_competing(np.ceil(time / step) * step, event & ~competing, competing, arm, margin=1.5)
    assert results.primary()["p"].note == results.model("B")["upper"].note == reason
    assert "gray" not in warned(results)


def test_the_zhao_sun_variance_is_conservative_when_visits_are_sparse():
    left, right, arm = at_visits(*trial((100, 100)), every=12)
    missed = np.arange(200) % 2 == 0  # half miss the first visit
    left, right = np.where(missed & (left == 12), 0, left), np.where(missed & (right == 12), 24, right)
    results = of_intervals(left, right, arm)
    notes = [results.test(f"logrank_turnbull:{rule}")["p"].note for rule in ("zhao_sun", "huang_lee_yu")]
    assert notes == [Reason.CONSERVATIVE, ""]


def test_bootstrap_limits_at_a_landmark_need_twenty_subjects():
    results = of_intervals(*at_visits(*trial((20, 19))), landmarks=[6], bootstrap=20)
    notes = [results.rows("groeneboom_wellner", arm, at=6)["lower"].note for arm in "AB"]
    assert notes == ["", Reason.FEW_EVENTS]
