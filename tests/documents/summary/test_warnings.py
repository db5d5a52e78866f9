import pytest

from survlib.stats.interval import estimators
from survlib.stats.interval.logrank import GeneralizedLogRank
from survlib.stats.reasons import NotEstimable, Reason
from tests.documents.building import Built, case
from tests.support import TIMES, TRIAL, case_data, write_study

COSMESIS = {"c": {"data": case_data("cosmesis"), "left": "left", "right": "right", "group": "arm", "bootstrap": 0}}


def test_the_sentence_holds_the_numbers(tmp_path):
    text = Built(write_study(tmp_path, {"os": TIMES | {"data": case_data("hepatitis")}})).summary()
    # R survival: exp(-0.83237) = 0.435, with limits 0.1996 and 0.9479, and p = 0.030875.
    assert text.replace("\u00a0", " ") == (
        "For prednisolone against placebo, the hazard ratio was 0.44 (95% CI 0.20 to 0.95). The difference is "
        "statistically significant in favour of prednisolone (Log-rank; two-sided p = 0.0309; significance level 0.05)."
    )


def test_non_proportional_hazards_point_to_the_periods_and_the_restricted_mean():
    text = case("verdict-three-arms").summary()
    assert "high against control: The hazards do not look proportional" in text
    assert "(the key periods) and the restricted mean" in text


def test_strong_strata_raise_no_warning_about_the_model_that_is_not_shown():
    built = case("verdict-strong-strata")
    assert built.results["main"].rows("cox_proportionality").number("p") < 0.05
    assert "proportional" not in built.summary()


def test_pooled_estimates_that_contradict_the_stratified_effect_are_explained():
    assert "without the strata the effect is" in case("verdict-interval-strata").summary()
    assert "without the strata" not in case("verdict-strong-strata").summary()


def test_a_fit_that_has_not_converged_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "survlib.endpoints.time_to_event.analysis.rows.intervals.turnbull",
        lambda *a, **k: estimators.turnbull(*a, **k, max_rounds=1),
    )
    assert "radiotherapy: the fit did not converge" in Built(write_study(tmp_path, COSMESIS)).summary()


def test_the_permutation_test_stands_in_when_the_variance_is_not_positive(tmp_path, monkeypatch):
    def refuse(self, rule):
        raise NotEstimable(Reason.VARIANCE_NOT_POSITIVE)

    monkeypatch.setattr(GeneralizedLogRank, "variance", refuse)
    text = Built(write_study(tmp_path, COSMESIS)).summary()
    assert "(Permutation log-rank (Sun); two-sided p\u00a0=\u00a00.0037" in text
    assert "The permutation test is shown in its place." in text


def test_excluded_rows_are_told_and_listed_by_line_and_never_by_subject(tmp_path):
    built = Built(write_study(tmp_path, data=TRIAL + "P11,Drug,-1,1\nP12,,4,1\n", on_invalid="exclude"))
    assert "2 invalid rows were excluded." in built.summary()
    assert built.table("excluded").as_text()[1:] == [["12", "The time is negative"], ["13", "The arm is missing"]]
    assert [row[1] for row in built.table("-rows").as_text()[1:]] == ["12", "0", "2", "1", "1", "10"]
    assert "P11" not in built.html().split("<body>")[1]


def test_an_interim_look_is_held_to_its_boundary_and_not_to_five_percent(tmp_path):
    keys = TIMES | {"data": case_data("hepatitis"), "monitoring": {"planned_events": 54}}
    built = Built(write_study(tmp_path, {"os": keys}))
    # At half the information the O'Brien-Fleming function gives 2.9626; Z is the root of 4.6599.
    looks = dict(built.table("monitoring").as_text())
    assert [looks[row] for row in ("Boundary for |Z|", "Nominal significance level", "Z statistic")] == [
        "2.9626",
        "0.00305",
        "2.1587",
    ]
    assert "not statistically significant at this interim analysis" in built.summary()


@pytest.mark.parametrize(
    ("language", "lead", "words"),
    [("en", "Primary test", "few events"), ("fr", "Test principal", "peu d’év"), ("cs", "Primární test", "málo udál")],
)
def test_a_test_that_does_not_hold_its_level_is_told_on_the_summary_and_beside_its_interval(
    tmp_path, language, lead, words
):
    """The prednisolone arm has 11 deaths."""
    keys = TIMES | {"data": case_data("hepatitis"), "primary": "rmst_difference"}
    built = Built(write_study(tmp_path, {"os": keys}, draws=100))
    assert words in built.summary(language).partition(lead)[2]
    assert any(words in note for row in built.table("summary", language).rows for note in row.cells[-1].notes)


def test_an_interval_test_that_pools_the_strata_says_so():
    labels = [row[0] for row in case("verdict-interval-strata").table("tests").as_text()[1:]]
    assert labels[-2:] == ["Generalized Wilcoxon test, unstratified", "Integrated weighted difference, unstratified"]
    assert all(label.endswith(", stratified") for label in labels[:-2])


@pytest.mark.parametrize(
    ("keys", "last"),
    [({}, "1 September 2024"), ({"cutoff": "2024-08-01"}, "1 August 2024"), ({"cutoff": "2024-06-30"}, None)],
)
def test_data_later_than_their_stated_date_are_told(tmp_path, keys, last):
    data = "start,end,event\n2024-01-01,2024-03-01,1\n2024-01-01,2024-09-01,0\n"
    analysis = {"time": {"from": "start", "to": "end"}, "event": "event", **keys}
    text = Built(write_study(tmp_path, {"os": analysis}, data, draws=100, data_as_of="2024-06-30")).summary()
    assert f"run to {last}" in text if last else "data_as_of" not in text


@pytest.mark.parametrize(
    ("keys", "warned"),
    [({"sides": 1}, True), ({"margin": 1.2}, True), ({"sides": 1, "reference": "Control"}, False), ({}, False)],
)
def test_a_one_sided_test_against_a_reference_that_nobody_chose_is_told(tmp_path, keys, warned):
    text = Built(write_study(tmp_path, {"os": TIMES | keys}, draws=100)).summary()
    assert ("Control is taken as the control only because" in text) == warned
