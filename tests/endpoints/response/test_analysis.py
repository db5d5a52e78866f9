import random

import pytest
from pytest import approx
from scipy.stats import binom, chi2, fisher_exact, norm

from survlib.delivery.results_file import results_csv
from survlib.results.decision import Decision
from survlib.stats.reasons import Reason
from tests.endpoints.response.studies import TWO_SITES, from_a_column, from_assessments, results_of, rows_of

# By hand: the drug's responders less those expected, and the hypergeometric variances of the two sites.
EXCESS = 15 - 24 * 30 / 62 + 4 - 7 * 12 / 32
CMH_Z = EXCESS / (30 * 32 * 24 * 38 / (62**2 * 61) + 12 * 20 * 7 * 25 / (32**2 * 31)) ** 0.5


def analysed(folder, rows=None, **keys):
    return results_of(from_a_column(folder, rows, **keys), "cure")


@pytest.mark.parametrize("primary", [None, "cmh"])
@pytest.mark.parametrize(("benefit", "sign"), [("more_events", 1), ("fewer_events", -1)])
def test_z_is_positive_for_benefit(tmp_path, primary, benefit, sign):
    results = analysed(tmp_path, strata=["site"], primary=primary, benefit=benefit, sides=1)
    own = results.primary("Drug")
    assert (own.number("z"), own.number("p")) == approx((sign * CMH_Z, norm.sf(sign * CMH_Z)))
    assert results.decisions["Drug"] is (Decision.BENEFIT if sign > 0 else Decision.NOT_SHOWN)
    assert results.effect("Drug").information == 94


@pytest.mark.parametrize(
    ("keys", "alternative", "decision"),
    [
        ({}, "two-sided", Decision.BENEFIT),
        ({"benefit": "fewer_events"}, "two-sided", Decision.HARM),
        ({"sides": 1}, "greater", Decision.BENEFIT),
        ({"sides": 1, "benefit": "fewer_events"}, "less", Decision.NOT_SHOWN),
    ],
)
def test_fishers_test_as_the_primary_one_has_no_z(tmp_path, keys, alternative, decision):
    results = analysed(tmp_path, primary="fisher", strata=["site"], **keys)
    assert results.primary("Drug").number("p") == approx(fisher_exact([[19, 23], [12, 40]], alternative).pvalue)
    assert "z" not in results.primary("Drug") and results.decisions["Drug"] is decision
    assert results.effect("Drug").estimate.number == approx(19 / 42 - 12 / 52)


def test_the_margin_lies_on_the_side_of_harm(tmp_path):
    good = analysed(tmp_path, margin=0.1, strata=["site"])
    bad = analysed(tmp_path, rows_of(TWO_SITES, "0", "1"), margin=0.1, strata=["site"], benefit="fewer_events")
    assert (good.metadata.margin, bad.metadata.margin) == (-0.1, 0.1)
    assert bad.primary("Drug").number("z") == approx(good.primary("Drug").number("z"))
    assert good.primary("Drug").number("z") > CMH_Z and good.primary().number("threshold") == 0.025
    assert [each.rows("superiority", "Drug").number("z") for each in (good, bad)] == approx([CMH_Z, CMH_Z])


def test_a_single_arm_needs_no_group(tmp_path):
    single = {"group": None, "reference": None, "against": 0.2}
    tail = binom.sf(30, 94, 0.2)
    assert analysed(tmp_path, **single).primary().number("p") == approx(2 * tail)
    assert analysed(tmp_path, **single, benefit="fewer_events").decisions[""] is Decision.HARM
    one_sided = analysed(tmp_path, **single, sides=1, alpha=0.001).primary()
    assert (one_sided.number("p"), one_sided.number("significant")) == approx((tail, 0))
    lower = analysed(tmp_path, **single, sides=1, benefit="fewer_events")
    assert lower.primary().number("p") == approx(binom.cdf(31, 94, 0.2))


def test_each_of_several_arms_is_compared_with_the_reference_alone(tmp_path):
    keys = {"strata": ["site"], "covariates": ["age"], "subgroups": ["site"]}
    two = analysed(tmp_path, **keys)
    three = analysed(tmp_path, rows_of(TWO_SITES | {("Low", "a"): (9, 30), ("Low", "b"): (5, 9)}), **keys)
    of_drug = {key: value for key, value in two.values.items() if key.group == "Drug" and key.method != "primary"}
    assert {key: three.values[key] for key in of_drug} == of_drug
    assert three.rows("cmh", "Drug").number("chi2") == approx(CMH_Z**2)
    assert three.primary("Drug").number("p_holm") == approx(4 * norm.sf(CMH_Z))
    assert three.rows("logistic_adjusted", "Drug", "age")["coef"] == two.rows("logistic_adjusted", "", "age")["coef"]


def test_subjects_without_a_stratum_or_without_the_other_arm_are_counted(tmp_path):
    results = analysed(tmp_path, rows_of(TWO_SITES | {("Drug", "c"): (2, 3), ("Drug", ""): (1, 2)}), strata=["site"])
    rows = results.rows("risk_difference_stratified", "Drug")
    assert (rows.number("z"), rows.number("excluded"), rows.number("in_one_arm_strata")) == approx((CMH_Z, 2, 3))
    assert results.primary().number("n") == 97


def test_the_interaction_is_on_the_scale_of_the_difference(tmp_path):
    equal = {("Control", "a"): (1, 20), ("Drug", "a"): (7, 20), ("Control", "b"): (8, 20), ("Drug", "b"): (14, 20)}
    rows = analysed(tmp_path, rows_of(equal), subgroups=["site"]).rows("risk_difference_subgroup", term="site")
    assert rows.number("p") == approx(1)
    # Mirror images have the common difference 0, where each z² is 0.4² / (1/4 · 2/20 · 40/39).
    opposed = {("Control", "a"): (6, 20), ("Drug", "a"): (14, 20), ("Control", "b"): (14, 20), ("Drug", "b"): (6, 20)}
    rows = analysed(tmp_path, rows_of(opposed), subgroups=["site"]).rows("risk_difference_subgroup", term="site")
    assert (rows.number("chi2"), rows.number("p")) == approx((12.48, chi2.sf(12.48, 1)))


def test_a_subgroup_that_lacks_an_arm_has_no_difference_and_no_interaction(tmp_path):
    counts = {place: each for place, each in TWO_SITES.items() if place != ("Drug", "b")}
    results = analysed(tmp_path, rows_of(counts), subgroups=["site"])
    assert results.rows("risk_difference_subgroup", "Drug", "site=b")["estimate"].note == Reason.NO_SUBJECTS
    assert results.rows("risk_difference_subgroup", term="site")["p"].number is None


def test_a_response_is_a_hypothesis_like_any_other(tmp_path):
    hypotheses = {"first": {"weight": 1, "p": 0.001, "passes": {"cure": 1}}, "cure": {}}
    top = {"sides": 1, "alpha": 0.025, "testing": {"hypotheses": hypotheses}}
    assert analysed(tmp_path, top=top, strata=["site"]).decisions["Drug"] is Decision.BENEFIT
    hypotheses["first"]["p"] = 0.5
    assert analysed(tmp_path, top=top, strata=["site"]).decisions["Drug"] is Decision.NOT_TESTED


def test_a_blinded_response_is_pooled(tmp_path):
    keys = {"strata": ["site"], "stratum_weights": "sample_size", "margin": 0.1, "covariates": ["age"]}
    results = analysed(tmp_path, top={"blinded": True}, **keys)
    assert {(key.method, key.group) for key in results.values} == {("subjects", ""), ("proportion", "")}
    assert results.rows("proportion").number("estimate") == approx(31 / 94)


def test_the_order_of_the_rows_changes_no_byte(tmp_path):
    def shuffled(text):
        header, *rows = text.splitlines()
        return "\n".join([header, *random.Random(1).sample(rows, len(rows))]) + "\n"

    keys = {"id": None, "strata": ["site"], "covariates": ["age"]}
    rows = rows_of(TWO_SITES)
    assert results_csv(results_of(from_a_column(tmp_path, rows, **keys))) == results_csv(
        results_of(from_a_column(tmp_path, rows[::-1], **keys))
    )
    duration = {"duration": {"duration_of": "response"}}
    assert results_csv(results_of(from_assessments(tmp_path, duration))) == results_csv(
        results_of(from_assessments(tmp_path, duration, edit=shuffled))
    )


def test_defaults_that_are_for_a_time_to_an_event_pass_a_response_by(tmp_path):
    defaults = {"primary": "tarone_ware", "benefit": "fewer_events", "landmarks": [30], "show_in": "weeks", "sides": 1}
    found = results_of(from_assessments(tmp_path, {"duration": {"duration_of": "response"}}, defaults=defaults))
    response, duration = found["response"].metadata, found["duration"].metadata
    assert (response.primary, response.benefit, response.one_sided) == ("risk_difference", "more_events", True)
    assert (duration.primary, duration.landmarks, duration.unit) == (None, [30], "weeks")
