"""Imputation under a worse hazard."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import survlib
from benchmarks.calibration.sensitivity import with_withdrawals
from survlib import Reason

TRIAL = with_withdrawals(400, seed=3)


def analyse(**changes):
    return survlib.tipping_point(**TRIAL | {"imputations": 30} | changes)


def cox_of(time, event):
    return survlib.cox(time, event, {"arm": TRIAL["group"]}, strata=TRIAL["strata"]).coefficients["arm"]


def impute_by_the_definition(factor, random):
    time, event = TRIAL["time"].copy(), TRIAL["event"].copy()
    for compared, stratum in ((False, 0), (False, 1), (True, 0), (True, 1)):
        rows = np.flatnonzero((TRIAL["group"] == compared) & (TRIAL["strata"] == stratum))
        sample = random.choice(rows, len(rows))
        curve = survlib.nelson_aalen(TRIAL["time"][sample], TRIAL["event"][sample])
        for row in rows[TRIAL["withdrawn"][rows]]:
            on_leaving = curve.cumulative_hazard[curve.time <= time[row]].max(initial=0)
            target = on_leaving + random.exponential() / (factor if compared else 1)
            imputed = curve.time[curve.cumulative_hazard > target].min(initial=np.inf)
            longest = TRIAL["longest_follow_up"][row]
            time[row], event[row] = min(imputed, longest), imputed <= longest
    return time, event


def test_the_pooled_model_is_that_of_the_definition_within_monte_carlo_error():
    random, count = np.random.default_rng(1), 150
    fits = [cox_of(*impute_by_the_definition(3, random)) for _ in range(count)]
    estimates = np.array([fit.estimate for fit in fits])
    se = math.sqrt(np.mean([fit.se**2 for fit in fits]) + (1 + 1 / count) * estimates.var(ddof=1))
    (pooled,) = analyse(factors=[3], imputations=600, alpha=1e-9).coefficients
    assert pooled.estimate == approx(estimates.mean(), abs=3.5 * estimates.std() / math.sqrt(count))
    assert pooled.se == approx(se, rel=0.03)


@pytest.mark.parametrize("ties", ["breslow", "efron"])
def test_the_fit_from_counts_is_the_general_cox_model(ties):
    """A constant covariate changes no model, but has each completed trial fitted by `cox`."""
    in_months = {name: np.ceil(TRIAL[name] / 30) for name in ("time", "longest_follow_up")}
    settings = in_months | {"ties": ties, "imputations": 4, "factors": [1, 50], "alpha": 1e-9}
    quick, general = analyse(**settings), analyse(**settings, covariates={"constant": np.ones(400)})
    for ours, expected in zip(quick.coefficients, general.coefficients, strict=True):
        assert (ours.estimate, ours.se) == approx((expected.estimate, expected.se), abs=1e-6)


def test_a_factor_of_one_gives_back_the_primary_estimate_and_the_ratio_rises_from_there():
    primary = cox_of(TRIAL["time"], TRIAL["event"])
    estimates = [pooled.estimate for pooled in analyse(imputations=200).coefficients]
    assert estimates[0] == approx(primary.estimate, abs=0.2 * primary.se)
    assert (np.diff(estimates) > 0).all()


@pytest.mark.parametrize("test", [{}, {"sides": 1, "alpha": 0.01}, {"sides": 1, "alpha": 0.025, "margin": 1.05}])
def test_p_reaches_the_threshold_at_the_factor(test):
    factor = analyse(**test).factor.estimate
    before, after = analyse(factors=[factor / 1.01, factor * 1.01], **test).coefficients
    assert before.p < test.get("alpha", 0.05) < after.p


def test_with_nobody_to_impute_the_model_is_the_primary_one():
    result, primary = analyse(withdrawn=np.zeros(400), sides=1, margin=1.2), cox_of(TRIAL["time"], TRIAL["event"])
    for pooled in result.coefficients:
        assert (pooled.estimate, pooled.se, pooled.upper) == approx((primary.estimate, primary.se, primary.upper))
        assert pooled.p == approx(stats.norm.cdf((primary.estimate - math.log(1.2)) / primary.se), rel=1e-4)
    assert result.factor.reason is Reason.NOBODY_IMPUTED


def test_a_significant_harm_is_no_benefit_to_undo():
    result = analyse(reference=True)
    assert result.coefficients[0].p < 0.05 and result.factor.reason is Reason.NO_BENEFIT_TO_UNDO


def test_a_result_that_few_withdrawals_cannot_undo_says_so():
    assert analyse(withdrawn=TRIAL["withdrawn"] & (np.arange(400) < 20)).factor.reason is Reason.NEVER_TIPS


def test_the_hazard_of_a_good_event_is_divided():
    divided, multiplied = analyse(reference=True, benefit="more_events"), analyse(reference=True, factors=[1 / 4])
    assert divided.coefficients[2].estimate == multiplied.coefficients[0].estimate
    assert divided.coefficients[2].estimate < divided.coefficients[0].estimate
    assert divided.factor.estimate > 1


def test_the_draws_depend_on_the_seed_and_not_on_the_order_or_the_other_factors():
    order = np.random.default_rng(5).permutation(400)
    shuffled = analyse(**{name: column[order] for name, column in TRIAL.items()}, factors=[4])
    assert shuffled.coefficients[0].estimate == approx(analyse().coefficients[2].estimate, abs=1e-12)
    assert shuffled.factor.estimate == analyse().factor.estimate != analyse(seed=2).factor.estimate


def test_a_stratum_may_lack_an_arm_or_events():
    strata = np.where(TRIAL["withdrawn"] & TRIAL["group"] & (np.arange(400) < 40), 2, TRIAL["strata"])
    assert all(math.isfinite(pooled.p) for pooled in analyse(strata=strata, ties="efron").coefficients)


def test_an_arm_without_events_has_no_ratio_to_pool():
    with pytest.raises(survlib.NotEstimable):
        analyse(event=TRIAL["event"] & ~TRIAL["group"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"withdrawn": np.ones(400)}, r"withdrawn\[\d+\] is 1, but that subject had the event"),
        ({"factors": [1, 0]}, "all positive"),
        ({"margin": 1.2}, "give sides=1"),
        ({"sides": 3}, "1 or 2"),
        ({"imputations": 1}, "at least 2"),
    ],
)
def test_a_wrong_argument_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        analyse(**changes)
