"""What an amendment leaves as it was, and what a replaced look leaves behind."""

import pytest

from tests.strategy.looks.trial import FIRST, Trial, subjects
from tests.support import here


def test_a_rejected_hypothesis_keeps_the_boundary_that_it_crossed(tmp_path):
    trial = Trial(tmp_path, ratios=(0.62, 1))
    trial.look("first"), trial.look("second")
    crossed, p = trial.value("pfs", "monitoring", "boundary", 2), trial.value("pfs", "testing", "p")
    assert trial.value("pfs", "testing", "rejected_at") == 2
    trial.keys |= {"sides": 2, "alpha": 0.05}
    trial.look("final", "--amend", "Two-sided")
    assert trial.value("pfs", "monitoring", "boundary", 2) == crossed
    assert trial.value("pfs", "testing", "p") == pytest.approx(2 * p)


def test_a_one_sided_p_value_on_record_is_not_held_to_a_two_sided_level(tmp_path):
    looks = {"first": {"planned": {"pfs": 70}}, "final": {"planned": {"os": 110}}}
    trial = Trial(tmp_path, ratios=(0.62, 1), looks=looks)
    trial.look("first")
    assert 0.01 < trial.value("pfs", "testing", "p") < 0.02
    trial.keys |= {"sides": 2, "alpha": 0.05}
    trial.look("final", "--amend", "Two-sided")
    assert trial.value("pfs", "testing", "rejected") == 0


def test_one_hypothesis_s_new_spending_leaves_another_s_boundaries_free_to_move(tmp_path):
    trial = Trial(tmp_path, ratios=(0.62, 1))
    trial.look("first")
    before = trial.value("os", "monitoring", "boundary", 1)
    trial.keys["analyses"]["pfs"]["monitoring"] = {"spending": "pocock"}
    trial.look("second", "--amend", "Pocock")
    assert trial.value("os", "testing", "alpha") == 0.025 and trial.value("os", "monitoring", "boundary", 1) < before


def test_an_update_that_built_on_a_replaced_look_still_verifies(tmp_path):
    trial = Trial(tmp_path, ratios=(0.3, 0.9))
    trial.look("first"), trial.run(cutoff="2021-03-01")
    (tmp_path / "data.csv").write_text(subjects((0.9, 0.9)))
    trial.look("first", "--amend", "The dates were wrong")
    (tmp_path / "data.csv").write_text(subjects((0.3, 0.9)))
    assert "the same bytes" in here("verify", trial.out / "history" / "0002", "--rerun", trial.path).out


def test_a_look_is_announced_once_whatever_runs_in_between(tmp_path):
    trial = Trial(tmp_path)
    told = [trial.run(cutoff=cutoff).alerts for cutoff in (FIRST, "2020-06-01", "2021-02-01")]
    assert [any("look due" in line for line in lines) for lines in told] == [True, False, False]


def test_typed_levels_leave_no_hypothesis_an_adjusted_p_value(tmp_path):
    trial = Trial(tmp_path, testing={"order": ["pfs", "os"]})
    trial.keys["analyses"]["pfs"]["monitoring"] = {"spending": {"nominal": {"first": 0.001}}}
    trial.look("first", report=True)
    assert trial.value("pfs", "testing", "rejected") == 1
    assert trial.value("os", "testing", "adjusted_p") is None and "Adjusted p<" not in trial.page()
