"""The rows of competing risks, periods and event rates."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx

from survlib import Reason, gray
from survlib.endpoints.time_to_event.analysis.methods import analyse
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.results.rows import Value
from tests.endpoints.time_to_event.analysis.endpoints import endpoint, of_times
from tests.stats.competing.thirty import ARM, COMPETING, EVENT, SITE, TIME, random_trial


def with_competing(time, event, competing, arm, **keys):
    status = {"column": "status", "values": ["relapse"]}
    plain = endpoint(time, np.where(event, time, np.inf), arm, exact=True, event=status, competing=["death"], **keys)
    return analyse(replace(plain, subjects=replace(plain.subjects, competing=np.array(competing, dtype=bool))))


def test_each_arm_is_tested_against_the_reference_alone():
    results = with_competing(TIME, EVENT, COMPETING, ARM, strata=SITE)
    assert results.metadata.primary == "gray_stratified"
    assert results.rows("gray_stratified").number("chi2") == approx(0.30186712818)  # cmprsk::cuminc
    rows = ARM != 1
    pair = gray(TIME[rows], EVENT[rows], COMPETING[rows], ARM[rows], strata=SITE[rows])
    assert results.rows("gray_stratified", "2").number("p") == approx(pair.p)
    assert results.primary("2").number("z") == approx(-pair.score[1] / np.sqrt(pair.covariance[1, 1]))


def test_nothing_that_would_censor_a_competing_event_describes_the_risk():
    methods = {key.method for key in with_competing(TIME, EVENT, COMPETING, ARM).values}
    assert not methods & {"kaplan_meier", "quantile", "rmst", "nelson_aalen", "weibull", "gehan", "bayes_median"}


def test_every_subject_is_in_one_row_beneath_the_figure():
    results = with_competing(TIME + 0.01, EVENT, COMPETING, ARM)
    for arm in "012":
        exits = results.series("risk_set", arm)
        assert (exits["events"] + exits["competing"] + exits["censored"]).sum() == 10


def test_follow_up_ends_only_in_a_censoring():
    """The reverse curve falls to 2/3 at time 3 and to 1/3 at time 4."""
    results = with_competing([1, 2, 3, 4, 5], [0, 0, 0, 0, 1], [1, 1, 0, 0, 0], "AAAAA")
    assert results.rows("follow_up", at=0.5).number("estimate") == 4


def test_an_arm_without_events_has_a_test_and_no_hazard_ratio():
    results = with_competing(TIME, EVENT & (ARM != 1), COMPETING, ARM == 1, landmarks=[4], periods=[2], sides=1)
    assert results.primary("True").number("z") > 0
    assert results.rows("fine_gray", "True")["hr"] == Value(None, Reason.INFINITE)
    assert results.rows("cox_period", "True", at=0)["hr"] == Value(None, Reason.ARM_WITHOUT_EVENTS)
    incidence = results.rows("cumulative_incidence", "True", at=4)
    assert (incidence["estimate"], incidence["upper"]) == (Value(0), Value(None, Reason.INCIDENCE_AT_BOUND))


@pytest.mark.parametrize("seed", range(40))
def test_a_tiny_trial_gives_a_number_or_a_reason_in_every_row(seed):
    size, random = 3 + seed % 6, np.random.default_rng(seed)
    time, event, competing, arm = random_trial(seed, size, arms=2 + seed % 2)
    strata = ["a", *random.choice(["a", "b", "-"], size - 1)]
    results = with_competing(time, event, competing, arm, strata=strata, periods=[2, 5], unit="months")
    assert all(value.number is not None or value.note for value in results.values.values())
    in_periods = sum(v.number for k, v in results.values.items() if (k.method, k.statistic) == ("cox_period", "events"))
    assert in_periods == (event & (np.array(strata) != "-")).sum()


def test_periods_are_in_the_unit_shown():
    results = of_times(TIME * 7, EVENT, ARM == 1, strata=SITE, unit="days", show_in="weeks", periods=[2])
    assert results.rows("cox_period", "True", at=2).number("coef") == approx(-0.75289354800)  # survival::coxph


@pytest.mark.parametrize("show_in", ["months", "days"])
def test_time_at_risk_is_in_years_from_entry(show_in):
    results = of_times([18, 24], [1, 0], "AA", entry=[6, 0], unit="months", show_in=show_in)
    assert [results.rows("event_rate", "A").number(name) for name in ("person_time", "rate")] == approx([3, 100 / 3])


def test_without_a_unit_there_is_no_rate():
    assert not of_times([18, 24], [1, 0], "AA").has("event_rate")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"competing": 2, "primary": "maxcombo"}, "primary: maxcombo does not apply beside `competing`"),
        ({"competing": 2, "supportive": ["rmst_difference"]}, "supportive: rmst_difference does not apply beside"),
        ({"primary": "gray"}, "primary: Gray's test needs `competing`"),
    ],
)
def test_a_test_for_the_other_kind_of_data_is_refused_with_the_reason(keys, words):
    with pytest.raises(ValidationError, match=words):
        TimeToEvent.model_validate({"data": "d.csv", "time": "time", "event": "status", "group": "arm"} | keys)
