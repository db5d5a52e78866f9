"""Interval-censored endpoints: the direction of each test, the effect beside it, and the median as a range."""

import numpy as np
import pytest

from survlib import Reason, interval_cox
from survlib.endpoints.time_to_event.analysis.methods import analyse
from survlib.endpoints.time_to_event.analysis.rows import intervals
from survlib.endpoints.time_to_event.keys import tests
from survlib.endpoints.time_to_event.metadata import median_rows
from survlib.stats.interval.hazards import profile
from tests.endpoints.time_to_event.analysis.endpoints import endpoint, of_intervals

INF = np.inf


def seen_quarterly(rates, size=40, seed=1):
    """Arms A, B, ... with these hazards per month, in two strata of which the second has twice the risk."""
    stratum = np.arange(size * len(rates)) % 2
    time = np.random.default_rng(seed).exponential(1 / np.repeat(rates, size) / (1 + stratum))
    left = np.minimum(time // 3 * 3, 18)
    return left, np.where(left < 18, left + 3, INF), np.repeat(list("ABC"[: len(rates)]), size), stratum


def variant(*data, **keys):
    made = endpoint(*data, **keys)
    made.is_sensitivity = True
    return analyse(made)


@pytest.mark.parametrize("test", tests.INTERVAL_CENSORED)
@pytest.mark.parametrize(("benefit", "better", "worse"), [("fewer_events", "B", "C"), ("more_events", "C", "B")])
def test_each_test_rejects_one_sided_for_the_arm_that_does_better(test, benefit, better, worse):
    left, right, arm, stratum = seen_quarterly([0.08, 0.02, 0.3])
    results = variant(left, right, arm, strata=stratum, primary=test, sides=1, benefit=benefit)
    assert results.primary(better).number("z") > 2 and results.primary(better).number("p") < 0.025
    assert results.primary(worse).number("z") < -2 and results.primary(worse).number("p") > 0.975
    assert results.metadata.effect_model == "interval_cox_pairwise" + "_stratified" * (test not in tests.PAIRWISE_ONLY)


@pytest.mark.parametrize("test", tests.INTERVAL_CENSORED)
def test_with_two_arms_z_is_the_signed_root_of_the_test(test):
    results = variant(*seen_quarterly([0.08, 0.16])[:3], primary=test)
    own = results.test(test, "B" if test in tests.PAIRWISE_ONLY else "")
    assert results.primary("B").number("z") == pytest.approx(
        own.number("z") if "z" in own else -(own.number("chi2") ** 0.5)
    )
    assert results.primary("B").number("z") < 0


def test_the_effect_beside_a_stratified_test_is_stratified():
    """B halves the hazard in each stratum, but is mostly in the one whose risk is ten times the other's."""
    arm, stratum = np.repeat([0, 0, 1, 1], [130, 20, 20, 130]), np.repeat([0, 1, 0, 1], [130, 20, 20, 130])
    left = np.random.default_rng(2).exponential(10 * 2.0**arm / 10.0**stratum) // 0.5 * 0.5
    results = of_intervals(left, left + 0.5, np.array(list("AB"))[arm], strata=stratum)
    assert results.primary("B").number("z") > 0
    assert results.model("B").number("upper") < 1 < results.rows("interval_cox", "B").number("lower")


def test_the_median_is_a_range_whose_left_end_gives_the_lower_limit():
    """30% of the events fall in (0, 6] and 50% in (6, 12], so every resample of 200 passes one half there."""
    left, right = np.repeat([0, 6, 12], [60, 100, 40]), np.repeat([6, 12, INF], [60, 100, 40])
    median = median_rows(of_intervals(left, right, "A" * 200), "A")
    assert [median.number(each) for each in ("lower", "left", "estimate", "right", "upper")] == [6, 6, 12, 12, 12]
    assert median["estimate"].note == Reason.ONLY_A_RANGE


def test_a_sensitivity_analysis_has_its_medians_without_a_bootstrap(monkeypatch):
    data = seen_quarterly([0.08, 0.05])[:3]
    whole = of_intervals(*data)
    monkeypatch.delattr(intervals, "bootstrap_curves")
    short = variant(*data)
    assert {"left", "right", "estimate"} == {key.statistic for key in short.values if key.method == "quantile"}
    assert all(value == whole.values[key] for key, value in short.values.items())


def test_a_sensitivity_analysis_has_the_same_integrated_difference():
    data, keys = seen_quarterly([0.08, 0.05])[:3], {"primary": "integrated_difference"}
    assert variant(*data, **keys).primary()["p"] == of_intervals(*data, **keys).primary()["p"]


def test_subgroups_and_their_interaction_come_from_the_interval_model():
    """Without shared terms but the baseline, the likelihood ratio is that of two fits made here by hand."""
    left, right, arm, sex = seen_quarterly([0.08, 0.05], size=60)
    exact = (np.arange(120) % 5 == 0) & (right < INF)
    left = np.where(exact, right - 1, left)
    right = np.where(exact, left, right)
    results, treated = of_intervals(left, right, arm, subgroups={"sex": sex}), arm == "B"
    alone = interval_cox(left[sex == 1], right[sex == 1], {"arm": treated[sex == 1]}).coefficients["arm"]
    assert results.rows("interval_cox_subgroup", "B", "sex=1").number("coef") == pytest.approx(alone.estimate)
    main = {"arm": treated, "sex": sex}
    gain = interval_cox(left, right, main | {"both": treated * sex}).loglik - interval_cox(left, right, main).loglik
    interaction = results.rows("interval_cox_subgroup", term="sex")
    assert (interaction.number("chi2"), interaction.number("df")) == (pytest.approx(2 * gain), 1)


def test_a_fit_that_does_not_converge_gives_no_number_anywhere(monkeypatch):
    monkeypatch.setattr(profile, "MOST_ROUNDS", 0)
    left, right, arm, sex = seen_quarterly([0.08, 0.05])
    results = of_intervals(left, right, arm, subgroups={"sex": sex}, covariates={"sex": sex}, margin=1.3)
    fitted = ("coef", "se", "hr", "lower", "upper", "z", "p", "chi2", "loglik")
    found = {
        (key.method, value.number, value.note)
        for key, value in results.values.items()
        if key.method.startswith(("interval_cox", "primary")) and key.statistic in fitted
    }
    methods = ("interval_cox", "interval_cox_adjusted", "interval_cox_subgroup", "primary")
    assert found == {(method, None, Reason.NOT_CONVERGED) for method in methods}
