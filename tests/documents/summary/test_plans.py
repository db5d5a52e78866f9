"""The summary under the further keys of a plan, and from one look to the next."""

import pytest

from survlib.documents.contents import Contents
from survlib.documents.summary.sentences import sentences
from survlib.outputs.part import Part
from survlib.qualification.comparison import CASES, _steps
from survlib.wording.language import writing_in
from tests.documents.building import Built
from tests.support import TIMES, case_data, write_study

# R survival: the hazard ratio is 0.4350, with limits 0.1996 and 0.9479.
HEPATITIS = TIMES | {"data": case_data("hepatitis"), "reference": "placebo"}


def summary(tmp_path, keys, **top):
    return Built(write_study(tmp_path, {"os": HEPATITIS | keys}, draws=100, **top)).summary().replace("\u00a0", " ")


@pytest.mark.parametrize(("margin", "result"), [(0.96, "is shown"), (0.7, "is not shown")])
def test_a_margin_of_superiority_is_met_only_by_the_whole_interval(tmp_path, margin, result):
    text = summary(tmp_path, {"superiority_margin": margin, "show_efficacy": True})
    assert f"beyond the margin {margin} {result}" in text and "inferiority" not in text
    assert "The efficacy of prednisolone, in percent, was 56.5 (95% CI 5.2 to 80.0)" in text


def test_a_test_in_the_cox_model_is_monitored(tmp_path):
    """At half the information, the O'Brien-Fleming function spends 0.00305."""
    text = summary(tmp_path, {"primary": "cox_wald", "monitoring": {"planned_events": 54}})
    assert "at this interim analysis (Wald test in the Cox model" in text and "level 0.00305" in text


def test_a_blinded_summary_has_no_effect_and_no_decision(tmp_path):
    keys = {"primary": "cox_wald", "superiority_margin": 0.7, "show_efficacy": True}
    text = summary(tmp_path, keys, blinded=True)
    assert "The median" in text and not any(word in text for word in ("ratio", "efficacy", "shown", "prednisolone"))


def test_a_decision_keeps_the_figures_of_its_look_and_later_ones_are_descriptive():
    said = {}
    for step, study, computed in _steps(CASES / "looks-recycling"):
        parts = {name: Part(name, name, each, {}, computed.accounts[name]) for name, each in computed.results.items()}
        with writing_in("en"):
            chapter = Contents(study, parts, {}, trial=computed.trial).chapter("pfs")
            said[step] = " ".join(sentences(chapter.view, chapter.settings)).replace("\u00a0", " ")
    assert "has not yet been tested" in said["1"] and "p =" not in said["1"]
    figures, p = said["3"].partition(" was ")[2].partition(". ")[0], said["3"].partition("p = ")[2][:6]
    for later in (said["4"], said["5"]):
        assert later.startswith(f"At interim_2, the hazard ratio for Experimental against Control was {figures}")
        assert f"p = {p}" in later and later.endswith("is descriptive.")
    assert "is not shown" in said["4"] and "in favour of Experimental" in said["5"]
