"""The Cox model as the primary test, its subgroups, and a margin of superiority.

The values are those of R's survival 3.5-3 on the veterans' data, with `ties = "breslow"`. A score test is that of
`coxph(..., init = c(0, coef(reduced)), iter.max = 0)`.
"""

import csv
import math
from pathlib import Path

import pytest
from scipy.stats import norm

from survlib.errors import InputError
from survlib.pipeline.computing import compute
from survlib.study import load_study
from tests.support import case_data, read_rows, write_study

# In these data `arm` is the type of cell. The test treatment, 2, does worse.
BY_TREATMENT = {"time": "time", "event": "event", "group": "treatment", "reference": "1", "draws": 100}
ADJUSTED = BY_TREATMENT | {"strata": ["arm"], "covariates": ["karnofsky", "age"]}
COEFFICIENT, SE = 0.2857136743, 0.2071319868


@pytest.fixture
def results_of(tmp_path):
    rows = [row | {"old": int(row["age"]) >= 60} for row in read_rows(Path(case_data("veteran")))]
    with (tmp_path / "veteran.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return lambda keys: compute(load_study(write_study(tmp_path, {"os": keys | {"data": "veteran.csv"}}))).results


@pytest.mark.parametrize(
    ("test", "chi2"), [("cox_wald", 1.9026885767), ("cox_score", 1.9105970777), ("cox_likelihood_ratio", 1.9033688191)]
)
def test_each_test_is_of_the_arm_in_the_adjusted_model_whose_ratio_is_shown(results_of, test, chi2):
    results = results_of(ADJUSTED | {"primary": test})["os"]
    assert results.primary("2").number("z") == pytest.approx(-math.sqrt(chi2))
    assert results.effect("2").estimate.number == pytest.approx(math.exp(COEFFICIENT))


def test_proportionality_is_tested_for_the_arm_and_not_for_the_covariates(results_of):
    rows = results_of(ADJUSTED | {"primary": "cox_wald"})["os"].rows("cox_proportionality_adjusted")
    assert (rows.number("chi2"), rows.number("df")) == pytest.approx((0.00536877876, 1), rel=1e-5)  # cox.zph


def test_several_arms_are_tested_together_and_each_with_the_reference_alone(results_of):
    keys = BY_TREATMENT | {"group": "arm", "reference": "squamous", "covariates": ["karnofsky"], "primary": "cox_score"}
    results = results_of(keys)["os"]
    assert (results.test("cox_score").number("chi2"), results.test("cox_score").number("df")) == pytest.approx(
        (17.90408997, 3)
    )
    assert results.model("large").number("coef") == pytest.approx(0.43456488627)


@pytest.mark.parametrize(("key", "margin"), [("margin", 2), ("superiority_margin", 0.7)])
def test_a_margin_is_tested_in_the_adjusted_model(results_of, key, margin):
    results = results_of(ADJUSTED | {"primary": "cox_wald", key: margin})["os"]
    z = (math.log(margin) - COEFFICIENT) / SE
    assert results.primary().number("p") == pytest.approx(norm.sf(z))
    assert results.primary().number("threshold") == pytest.approx(0.025)


def test_a_sensitivity_analysis_keeps_the_covariates_only_for_a_test_in_the_model(results_of):
    variants = {"wald": {"primary": "cox_wald"}, "logrank": {"primary": "logrank_stratified"}}
    results = results_of(ADJUSTED | {"primary": "cox_score", "sensitivity": variants})
    assert results["os.wald"].primary("2").number("z") == pytest.approx(-COEFFICIENT / SE)
    assert not results["os.logrank"].has("cox_adjusted")


@pytest.mark.parametrize("also_under", [{"strata": ["arm", "old"]}, {"covariates": ["karnofsky", "old"]}])
def test_subgroups_take_the_primary_model_less_their_own_column(results_of, also_under):
    keys = ADJUSTED | {"covariates": ["karnofsky"], "primary": "cox_wald", "subgroups": ["old"]} | also_under
    results = results_of(keys | {"subgroup_model": "primary"})["os"]
    assert results.rows("cox_subgroup", "2", "old=True").number("coef") == pytest.approx(0.30217450403)
    assert results.rows("cox_subgroup", term="old").number("chi2") == pytest.approx(0.09057245711, rel=1e-5)


@pytest.mark.parametrize(
    ("keys", "problem"),
    [
        ({"primary": "cox_score", "margin": 1.3}, "cannot stand beside `margin`"),
        ({"superiority_margin": 1.2}, "1.2 must be below 1"),
        ({"superiority_margin": 0.8, "benefit": "more_events"}, "0.8 must be above 1"),
        ({"superiority_margin": 0.8, "margin": 1.2}, "there is one primary test"),
        ({"supportive": ["cox_wald"]}, "can only be `primary`"),
        ({"subgroup_model": "primary"}, "needs `subgroups`"),
        ({"show_efficacy": True, "benefit": "more_events"}, "the share of events prevented"),
    ],
)
def test_keys_that_do_not_fit_are_refused(results_of, keys, problem):
    with pytest.raises(InputError, match=problem):
        results_of(BY_TREATMENT | keys)
