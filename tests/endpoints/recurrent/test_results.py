"""Repeated events as a hypothesis: their tests, subgroups and pages, and their updates."""

import polars as pl
import pytest
from pytest import approx

from survlib.stats.reasons import Reason
from tests.documents.building import case
from tests.endpoints.recurrent.heart import ADMISSIONS, SUBJECTS, built, numbers, study, with_three_arms
from tests.support import run_here

# The case's values, from R survival and MASS.
LWYY, NEGATIVE_BINOMIAL = (-0.2211241142, 0.1533815594), (-0.2251870695, 0.1712914419)


def test_the_bladder_data_give_what_sas_prints():
    """PROC PHREG with COVS(AGGREGATE): a rate ratio of 0.631, with a standard error of 0.258."""
    rows = case("outcomes-bladder").results["main"].rows("lwyy_adjusted", "thiotepa")
    assert (round(rows.number("hr"), 3), round(rows.number("se"), 3)) == (0.631, 0.258)


@pytest.mark.parametrize(
    ("keys", "test", "z"),
    [
        ({}, "lwyy_stratified", -LWYY[0] / LWYY[1]),
        ({"benefit": "more_events"}, "lwyy_stratified", LWYY[0] / LWYY[1]),
        ({"primary": "negative_binomial"}, "negative_binomial", -NEGATIVE_BINOMIAL[0] / NEGATIVE_BINOMIAL[1]),
        ({"margin": 1.2}, "non_inferiority", (0.1823215568 - LWYY[0]) / LWYY[1]),
    ],
)
def test_z_is_positive_for_benefit_and_no_page_speaks_of_a_hazard(tmp_path, keys, test, z):
    trial = built(tmp_path, {"total": keys | {"subgroups": ["prior"], "covariates": ["prior"]}})
    assert trial.results["total"].rows("primary", "Experimental", test).number("z") == approx(z, rel=1e-5)
    page = trial.html().casefold()
    assert "hazard" not in page and f"{'above' if 'benefit' in keys else 'below'} 1 is better" in page


def test_each_arm_and_each_subgroup_is_compared_as_if_it_stood_alone(tmp_path):
    subjects = with_three_arms()
    together = built(tmp_path, {"total": {"subgroups": ["prior"]}}, subjects).results["total"]
    pair = built(tmp_path, {"total": {"where": {"arm": ["Control", "Other"]}}}, subjects).results["total"]
    for method in ("lwyy_stratified", "negative_binomial"):
        assert together.rows(method, "Other").number("se") == approx(pair.rows(method, "Other").number("se"))
    level = built(tmp_path, {"total": {"where": {"arm": ["Control", "Other"], "prior": 1}}}, subjects).results["total"]
    subgroup = [together.rows("lwyy_subgroup", "Other", f"prior={value}") for value in (0, 1)]
    assert subgroup[1].number("coef") == approx(level.rows("lwyy", "Other").number("coef"))
    # The two subgroups are independent, so the interaction is nearly the contrast of their estimates.
    contrast = (subgroup[0].number("coef") - subgroup[1].number("coef")) ** 2 / sum(
        x.number("se") ** 2 for x in subgroup
    )
    assert together.rows("lwyy_subgroup", "Other", "prior").number("chi2") == approx(contrast, abs=0.05)


def test_the_summary_says_when_fewer_events_may_mean_earlier_death(tmp_path):
    alive = SUBJECTS.with_columns(status=pl.lit("Alive"))
    assert "earlier death" not in built(tmp_path, {"admissions": {}}, alive).summary()
    dying = pl.when(pl.col("arm") == "Experimental", pl.col("prior") == 1).then(pl.lit("CV death")).otherwise("status")
    summary = built(tmp_path, {"admissions": {}}, SUBJECTS.with_columns(status=dying)).summary()
    assert "with Experimental fewer events may mean earlier death" in summary


def test_the_situations_that_calibration_found_are_warned_of(tmp_path):
    few = SUBJECTS.head(60)
    small = built(tmp_path, {"total": {}}, few, ADMISSIONS.filter(pl.col("id").is_in(few["id"].to_list())))
    assert small.results["total"].primary()["p"].note == Reason.FEW_SUBJECTS
    outlier = pl.concat([ADMISSIONS, pl.DataFrame({"id": "H0001", "day": range(1, 60)})])
    skewed = built(tmp_path, {"total": {"primary": "negative_binomial"}}, admissions=outlier)
    assert skewed.results["total"].primary()["p"].note == Reason.MORE_VARIABLE
    assert not case("outcomes-heart").results["total"].rows("negative_binomial", "Experimental")["p"].note


@pytest.mark.parametrize("arm", ["Control", "Experimental"])
def test_events_in_one_arm_alone_have_no_ratio_and_may_point_to_harm(tmp_path, arm):
    admissions = ADMISSIONS.filter(pl.col("id").is_in(SUBJECTS.filter(arm=arm)["id"].to_list()))
    changes = {
        "admissions": {"subgroups": ["prior"], "covariates": ["prior"]},
        "by_count": {"win_ratio": ["admissions"]},
    }
    trial = built(tmp_path, changes, admissions=admissions)
    assert trial.results["admissions"].primary()["p"].note == Reason.ARM_WITHOUT_EVENTS
    assert trial.results["by_count"].primary()["p"].note == Reason.NO_WINS
    assert trial.summary().count("The data point to harm from Experimental") == (2 if arm == "Experimental" else 0)


def test_the_file_of_events_may_have_no_rows_yet(tmp_path):
    trial = built(tmp_path, {"total": {}}, admissions=ADMISSIONS.clear())
    assert trial.results["total"].rows("subjects").number("events") == (SUBJECTS["status"] == "CV death").sum()


def test_a_blinded_report_pools_the_arms(tmp_path):
    trial = built(tmp_path, {"total": {}, "composite": {}, "wins": {}}, blinded=True)
    assert numbers(trial.results["total"], "subjects")["", "", None, "events"] == 151 + 128
    assert {key.group for results in trial.results.values() for key in results.values} == {""}
    assert "Experimental" not in trial.drawn().html()


@pytest.mark.parametrize(
    ("update", "alerts"),
    [
        (pl.concat([ADMISSIONS, pl.DataFrame({"id": ["H0001"], "day": [530]})]), []),
        (ADMISSIONS.slice(20), ["events withdrawn"]),
        (ADMISSIONS.with_columns(day=pl.col("day") // 2).unique(), ["events moved"]),
        (pl.concat([ADMISSIONS, ADMISSIONS.with_columns(day=pl.col("day") - 1)]).unique(), ["many new events"]),
    ],
    ids=["a late report", "rows lost", "days halved", "rows doubled"],
)
def test_damage_to_the_file_of_events_raises_an_alert(tmp_path, update, alerts):
    run_here(study(tmp_path, {"admissions": {"primary": "none"}}))
    said = run_here(study(tmp_path, {"admissions": {"primary": "none"}}, admissions=update))
    assert all(any(line.startswith(alert) for line in said.alerts) for alert in alerts), said.alerts
    assert bool(said.alerts) == bool(alerts)
