"""The rank-preserving structural failure time model."""

import math

import numpy as np
import pytest
from pytest import approx

import survlib
from benchmarks.calibration.sensitivity import with_switching
from survlib import Reason
from survlib.stats.sensitivity.crossings import scan

TRIAL = with_switching(300)
NEVER = np.inf


def z_of(time, event, trial=TRIAL):
    test = survlib.logrank(time, event, trial["group"], strata=trial["strata"])
    return test.score[1] / math.sqrt(test.covariance[1, 1])


def untreated(psi):
    """The definition, a subject at a time, with recensoring."""
    outcomes = []
    columns = (TRIAL[name] for name in ("time", "event", "group", "switch", "longest_follow_up"))
    for time, event, compared, switch, longest in zip(*columns, strict=True):
        off = 0 if compared else min(switch, time)
        u, limit = off + (time - off) * math.exp(psi), NEVER if compared else longest * min(1, math.exp(psi))
        outcomes.append((min(u, limit), event and u <= limit))
    return map(np.array, zip(*outcomes, strict=True))


# rpsftm 1.2.9: rpsftm(Surv(time, event) ~ rand(arm, rx) + strata(strata), low_psi = -2), with and without censor_time.
# Its root-finder stops within about 0.0003.
@pytest.mark.parametrize(
    ("recensor", "from_r"), [(True, (-0.712029, -0.996949, -0.312306)), (False, (-0.645083, -0.984690, -0.312152))]
)
def test_psi_and_its_limits_are_those_of_r(recensor, from_r):
    psi = survlib.rpsft(**TRIAL, recensor=recensor).psi
    assert (psi.estimate, psi.lower, psi.upper) == approx(from_r, abs=5e-4)


def test_the_log_rank_statistic_passes_its_levels_there():
    psi = survlib.rpsft(**TRIAL, recensor=True, confidence=0.9).psi
    for place, level in ((psi.lower, 1.644854), (psi.estimate, 0), (psi.upper, -1.644854)):
        assert z_of(*untreated(place - 1e-6)) > level > z_of(*untreated(place + 1e-6))


@pytest.mark.parametrize("ties", ["breslow", "efron"])
def test_the_hazard_ratio_sets_own_times_against_untreated_ones_and_keeps_the_p_value(ties):
    age = {"age": np.arange(300) % 7}
    result = survlib.rpsft(**TRIAL, recensor=True, covariates=age, ties=ties)
    time, event = untreated(result.psi.estimate)
    time = np.where(TRIAL["group"], TRIAL["time"], time)
    model = survlib.cox(time, event, {"arm": TRIAL["group"]} | age, strata=TRIAL["strata"], ties=ties)
    assert result.coefficient.estimate == approx(model.coefficients["arm"].estimate)
    assert result.coefficient.z == approx(z_of(TRIAL["time"], TRIAL["event"]))
    assert result.recensored == TRIAL["event"].sum() - event.sum() > 0
    assert result.switched == (TRIAL["switch"] < TRIAL["time"]).sum()


def test_with_nobody_switched_the_result_is_the_randomised_one():
    too_late = np.where(TRIAL["group"], NEVER, TRIAL["time"])
    result = survlib.rpsft(**TRIAL | {"switch": too_late}, recensor=True)
    model = survlib.cox(TRIAL["time"], TRIAL["event"], {"arm": TRIAL["group"]}, strata=TRIAL["strata"])
    assert result.coefficient.estimate == approx(model.coefficients["arm"].estimate)
    assert (result.switched, result.recensored, result.warning) == (0, 0, Reason.NOBODY_SWITCHED)


def test_neither_the_order_of_the_subjects_nor_the_unit_of_time_matters():
    order = np.random.default_rng(5).permutation(300)
    other = {name: column[order] for name, column in TRIAL.items()}
    other |= {name: other[name] * 32 for name in ("time", "switch", "longest_follow_up")}
    first, second = (survlib.rpsft(**trial, recensor=True) for trial in (TRIAL, other))
    assert first.psi.estimate == second.psi.estimate
    assert first.coefficient.estimate == approx(second.coefficient.estimate, rel=1e-12)


def test_a_tiny_trial_has_a_root_and_no_limits():
    """With one subject in each arm, z is 1 or -1. The untreated times 2 + 4 exp(psi) and 8 exp(psi) meet at 1/2."""
    result = survlib.rpsft([6, 8], [1, 1], ["A", "B"], [2, NEVER], recensor=False)
    assert result.psi.estimate == approx(math.log(1 / 2), abs=1e-5)
    assert math.isnan(result.psi.lower) and result.psi.reason is Reason.PSI_UNBOUNDED
    assert result.coefficient.reason is Reason.INFINITE


def test_without_events_in_the_compared_arm_there_is_no_root():
    result = survlib.rpsft(**TRIAL | {"event": TRIAL["event"] & ~TRIAL["group"]}, recensor=False)
    assert result.psi.reason is result.hazard_ratio.reason is Reason.NO_ROOT
    assert result.time is None and "not estimable" in repr(result)


def test_every_root_is_found_and_the_limits_are_the_outermost():
    def statistic(psi):
        edges, values = [-2, -1.5, -1, -0.5, 0.25, 0.75, 2], np.array([3, 1, 3, 1, -1, 1, -1, -3])
        return values[np.searchsorted(edges, psi)].astype(float)

    found = scan(statistic, 1.96)
    assert found.roots == approx([-0.5, 0.25, 0.75], abs=1e-6)
    assert (found.lower, found.upper) == approx((-2, 2), abs=1e-6)


def test_a_stretch_of_zeros_has_its_root_in_the_middle():
    assert scan(lambda psi: np.select([psi < 1, psi > 2], [3.0, -3.0]), 1.96).roots == approx([1.5], abs=1e-4)


def test_distant_roots_are_warned_of():
    results = [survlib.rpsft(**with_switching(24, seed=seed), recensor=True) for seed in range(25)]
    warned = [result for result in results if result.warning is Reason.DISTANT_ROOTS]
    assert 0 < len(warned) < len(results) / 2
    assert all(result.roots[0] < result.psi.estimate < result.roots[-1] for result in warned)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"switch": np.where(TRIAL["group"], NEVER, -1)}, r"switch\[0\] is -1.0, but a switch cannot come before"),
        ({"switch": np.ones(300)}, r"switch\[1\] is 1.0, but only the reference arm"),
        ({"switch": np.full(300, np.nan)}, "write inf for a subject who never switched"),
        ({"longest_follow_up": None}, "recensoring needs longest_follow_up"),
        ({"longest_follow_up": TRIAL["time"] / 2}, r"longest_follow_up\[0\] is .*was followed to"),
        ({"recensor": "no"}, "True or False"),
    ],
)
def test_a_wrong_argument_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        survlib.rpsft(**TRIAL | {"recensor": True} | changes)
