"""What the summary page concludes. The numbers are those of R's survival, as the cases' expected values give them."""

import pytest

from survlib.tables.model import Paragraph
from tests.documents.building import Built, case
from tests.support import TIMES, case_data, write_study

HEPATITIS = TIMES | {"data": case_data("hepatitis")}  # R: the log-rank p is 0.030875, for prednisolone


def conclusions(built, language="en"):
    """A text for each analysis of a report in the complete layout."""
    texts = []
    for block in built.document(language).sections[0].blocks:
        if not isinstance(block, Paragraph):
            texts.append("")
        elif block.style != "title":
            texts[-1] += " " + block.text.replace("\u00a0", " ")
    return texts


def one(tmp_path, keys, **top):
    return conclusions(Built(write_study(tmp_path, {"os": keys}, draws=100, **top)))[0]


@pytest.mark.parametrize(
    ("language", "favoured", "harm"),
    [
        ("en", "in favour of control", "evidence of harm from drug"),
        ("fr", "en faveur du bras control", "effet délétère du bras drug"),
        ("cs", "ve prospěch ramene control", "o škodlivém účinku v rameni drug"),
    ],
)
def test_harm_by_the_primary_test_is_called_harm_whatever_the_hazard_ratio(language, favoured, harm):
    built = case("verdict-harm-by-rmst")
    assert built.results["main"].model("drug").number("hr") < 1
    text = conclusions(built, language)[0]
    assert favoured in text and harm in text


def test_the_effect_beside_restricted_means_is_their_difference():
    built = case("verdict-harm-by-rmst")
    assert built.table("main-summary").as_text()[2][-1] == "-1.5 (-2.9, -0.1)"
    assert "which points the other way. The effect may change with time" in conclusions(built)[0]


def test_a_one_sided_test_does_not_hide_harm():
    text = conclusions(case("verdict-harm-by-rmst"))[1]
    assert "is not shown (Difference in restricted means; one-sided p = 0.9811; significance level 0.025)" in text
    assert "The data point to harm: drug does worse than control" in text


def test_the_same_data_favour_the_other_arm_when_the_event_is_good(tmp_path):
    assert "in favour of prednisolone" in one(tmp_path, HEPATITIS)
    text = one(tmp_path, HEPATITIS | {"benefit": "more_events"})
    assert "in favour of placebo" in text and "harm from prednisolone" in text


def test_the_choice_of_reference_does_not_change_the_favoured_arm(tmp_path):
    assert "in favour of prednisolone" in one(tmp_path, HEPATITIS | {"reference": "prednisolone"})


def test_faster_recovery_crosses_for_benefit():
    [text] = conclusions(case("verdict-recovery"))
    assert "nominal significance level 0.00312" in text and "in favour of drug" in text and "harm" not in text


def test_an_interim_look_counts_the_events_of_its_test_and_tells_of_harm():
    [text] = conclusions(case("verdict-missing-strata"))
    assert "not statistically significant at this interim analysis" in text and "level 0.00182" in text
    assert "The data point to harm" in text
    assert "Events in the primary test: 137." in text


def test_a_p_value_shows_its_side_of_the_level():
    assert "p = 0.04996; significance level 0.05" in conclusions(case("verdict-p-near-level"))[0]


def test_with_three_arms_each_has_its_own_pair_and_its_own_verdict():
    built = case("verdict-three-arms")
    assert built.table("summary").as_text()[2][-1] == "0.633 (0.401, 0.997)"
    [text] = conclusions(built)
    assert "between high and control is not statistically significant (two-sided p = 0.0897, Holm-adjusted" in text
    assert "The interval does not allow for the several comparisons" in text and "favour" not in text


def test_a_margin_is_named_with_the_limit_that_decides():
    _, failed, shown = conclusions(case("plan-margin"))
    assert "is not shown at the margin 1.25" in failed and "upper one-sided 97.5% confidence limit 1.739" in failed
    assert "is shown at the margin 0.8" in shown and "lower one-sided 97.5% confidence limit 0.8001" in shown
    assert "superiority, tested next, is not shown" in shown and "superiority" not in failed
    assert "no difference" not in failed + shown


def test_alpha_moves_the_verdict_and_leaves_the_interval(tmp_path):
    text = one(tmp_path, HEPATITIS | {"alpha": 0.01})
    assert "0.44 (95% CI 0.20 to 0.95)" in text and "is not statistically significant" in text
    assert "The test is made at another significance level, 0.01." in text


def test_an_analysis_outside_the_strategy_has_no_verdict(tmp_path):
    built = Built(write_study(tmp_path, {"a": HEPATITIS, "b": HEPATITIS}, draws=100, testing={"order": ["a"]}))
    text = conclusions(built)[-1]
    assert "its p-value is nominal" in text and "p = 0.0309" in text
    assert "significant" not in text and "favour" not in text
