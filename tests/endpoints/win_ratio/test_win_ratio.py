import math

import polars as pl
import pytest
from pytest import approx

from tests.documents.building import Built, case
from tests.endpoints.recurrent.heart import SUBJECTS, built, numbers, refusal, with_three_arms
from tests.support import write_study

FOUR = """id,arm,days,died,better
1,Control,4,1,0
2,Control,9,0,1
3,Drug,9,0,0
4,Drug,9,0,1
"""


@pytest.mark.parametrize(("benefit", "wins", "losses"), [("more_events", 0, 1), ("fewer_events", 1, 0)])
def test_four_subjects_by_hand(tmp_path, benefit, wins, losses):
    """Both on the drug outlive subject 1. Against subject 2, the response decides one pair and the other is tied."""
    common = {"id": "id", "group": "arm", "reference": "Control"}
    response = {"response": {"column": "better", "if_missing": "exclude"}, "benefit": benefit}
    analyses = {"death": common | {"time": "days", "event": "died"}, "better": common | response}
    trial = Built(write_study(tmp_path, analyses | {"wins": {"win_ratio": ["death", "better"]}}, FOUR, draws=100))
    found = numbers(trial.results["wins"], "win_ratio", "Drug")
    assert [found["Drug", name, None, side] for name in ("death", "better") for side in ("wins", "losses")] == [
        2,
        0,
        wins,
        losses,
    ]
    assert (found["Drug", "", None, "ties"], found["Drug", "", None, "net_benefit"]) == (1, (2 + wins - losses) / 4)
    assert found["Drug", "", None, "estimate"] == (approx(2) if losses else None)
    assert "above 1 is better" in " ".join(trial.table("wins-win_ratio").notes)


def test_z_is_positive_for_benefit_and_swapping_the_arms_inverts_the_ratio(tmp_path):
    """The case's ratio is 1.216812466, with a standard error of 0.1558116018."""
    z = math.log(1.216812466) / 0.1558116018
    assert case("outcomes-heart").results["wins"].primary("Experimental").number("z") == approx(z)
    swapped = built(tmp_path, {"wins": {"reference": "Experimental"}}).results["wins"]
    assert (swapped.model("Control").number("estimate"), swapped.primary("Control").number("z")) == approx(
        (1 / 1.216812466, -z)
    )


def test_arms_subgroups_and_sensitivity_analyses_are_compared_as_if_they_stood_alone(tmp_path):
    alone = {"where": {"arm": ["Control", "Other"], "prior": 1}, "strata": []}
    trial = built(tmp_path, {"wins": {"subgroups": ["prior"], "sensitivity": {"alone": alone}}}, with_three_arms())
    results = trial.results["wins"]
    subgroups = [results.rows("win_ratio_subgroup", "Other", f"prior={value}") for value in (0, 1)]
    assert subgroups[1].number("upper") == approx(trial.results["wins.alone"].model("Other").number("upper"))
    contrast = math.log(subgroups[0].number("estimate") / subgroups[1].number("estimate"))
    chi2 = contrast**2 / sum(each.number("se") ** 2 for each in subgroups)
    assert results.rows("win_ratio_subgroup", "Other", "prior").number("chi2") == approx(chi2)
    trial.parts["wins"].images = trial.figures(name="wins")
    blocks = [block for block in trial.document().all_blocks() if getattr(block, "name", "").startswith("wins-")]
    assert {"wins-win_ratio", "wins-subgroups", "wins-sensitivity"} <= {block.name for block in blocks}
    assert not any("azard" in " ".join([block.caption, *block.notes]) for block in blocks)


def test_subjects_who_meet_nobody_are_counted_in_a_warning(tmp_path):
    alone = pl.when(pl.col("id").is_in(["H0001", "H0003"])).then(pl.lit("unknown")).otherwise("diabetes")
    summary = built(tmp_path, {"wins": {}}, SUBJECTS.with_columns(diabetes=alone)).summary()
    assert "2 subjects are in strata that hold only one arm" in summary


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"win_ratio": ["cv_death", "wins"]}, "names itself"),
        ({"benefit": "more_events"}, "each of which follows its own"),
        ({"covariates": ["prior"]}, "wins.covariates: have no method"),
        ({"margin": 0.8}, "wins.margin: has no method"),
        ({"primary": "logrank"}, "is no test of a win ratio"),
        ({"monitoring": {"planned_events": 400}}, "one look only"),
    ],
)
def test_a_wrong_key_is_named(tmp_path, keys, words):
    assert words in refusal(tmp_path, {"wins": keys})
