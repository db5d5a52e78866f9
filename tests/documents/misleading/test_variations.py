"""The same faults in other forms, and the pages that must stay quiet."""

from pathlib import Path

import pytest
import yaml

from survlib.outputs.captions import captioned
from survlib.tables.model import Paragraph
from tests.documents.building import Built
from tests.support import TIMES, TRIAL, case_data, write_study


def varied(tmp_path, name, **keys):
    folder = Path(__file__).parent / name
    study = yaml.safe_load((folder / "study.yaml").read_text())
    analysis = study["analyses"]["main"] | {"data": str(folder / "data.csv"), "draws": 100} | keys
    analysis = {key: str(value) if key == "cutoff" else value for key, value in analysis.items() if value is not None}
    return Built(write_study(tmp_path, {"main": analysis}, layout="plan"))


def test_a_smaller_set_that_only_loses_precision_raises_no_warning(tmp_path):
    keys = {"where": {"arm": ["Control", "Drug"], "sex": "F"}, "subgroups": None}
    few = {"where": {"id": [f"P{number:04}" for number in range(90)]}}
    built = varied(tmp_path, "three-arm-subgroups", **keys, sensitivity={"few": few})
    effect = built.results["main.few"].effect("Drug")
    assert effect.estimate.number < 1 < effect.upper.number
    assert "in favour of Drug" in built.summary() and "contradicts" not in built.summary()


@pytest.mark.parametrize(("sex", "other"), [("F", "M"), (["F", "M"], "F")])
def test_a_reversed_benefit_and_a_significant_variant_of_an_open_result_are_named(tmp_path, sex, other):
    """Drug is better in women, worse in men, and not significant in both together."""
    keys = {"where": {"arm": ["Control", "Drug"], "sex": sex}, "subgroups": None}
    built = varied(tmp_path, "three-arm-subgroups", **keys, sensitivity={"other": {"where": {"sex": other}}})
    assert "The sensitivity analysis “other” contradicts the conclusion" in built.summary()


def test_the_sensitivity_table_claims_no_population_for_all_its_lines(tmp_path):
    table = varied(tmp_path, "per-protocol", population="Full analysis set").table("sensitivity")
    assert table.subtitle == "" and "of the primary analysis is “Full analysis set”" in table.notes[0]


def test_with_no_events_on_the_drug_the_limit_is_an_upper_one_and_no_harm_is_claimed(tmp_path):
    text = varied(tmp_path, "events-in-one-arm", reference="Drug").summary()
    assert "upper one-sided 97.5% profile-likelihood limit of 0.11" in text  # 1/8.841185
    assert "is not shown" in text and "harm" not in text


@pytest.mark.parametrize(
    "keys", [{"competing": [2], "event": {"column": "status", "values": [1]}}, {"left": "left", "right": "right"}]
)
def test_events_in_one_arm_point_to_harm_under_competing_risks_and_from_intervals(tmp_path, keys):
    rows = [f"Drug,{day},1,{day - 1},{day}" for day in range(1, 13)] + ["Control,20,0,20,", "Control,15,2,15,"] * 6
    analysis = {"group": "arm", "margin": 1.3} | keys | ({} if "left" in keys else {"time": "time"})
    data = "\n".join(["arm,time,status,left,right", *rows])
    text = Built(write_study(tmp_path, {"os": analysis}, data, draws=100, bootstrap=10)).summary()
    assert "is not shown" in text and "The data point to harm from Drug" in text


def test_curves_cross_the_other_way_when_the_event_is_good(tmp_path):
    text = varied(tmp_path, "crossing-curves", benefit="more_events").summary()
    assert "Drug is ahead before that, and Control after it" in text


def test_competing_events_that_go_the_same_way_raise_no_warning(tmp_path):
    text = varied(tmp_path, "competing-deaths", benefit="more_events").summary()
    assert "in favour of Control" in text and "other way" not in text


def test_a_recent_extract_gives_its_last_date_and_no_warning(tmp_path):
    built = varied(tmp_path, "stale-extract", cutoff="2023-04-15")
    assert "31 March 2023" in built.table("summary").notes[-1] and "extract" not in built.summary()


def test_a_forest_plot_that_cannot_be_drawn_is_accounted_for(tmp_path):
    built = varied(tmp_path, "subgroup-without-events", where={"age": "young"}, outputs={"subgroup_forest": "14.9"})
    [told] = [b for b in built.document().all_blocks() if isinstance(b, Paragraph) and b.lead == "Figure 14.9."]
    assert "left out" in told.text and "subgroups" not in built.figures()


def test_an_interim_table_gives_the_level_of_its_look(tmp_path):
    """At half the information, the O'Brien-Fleming function spends 0.00305."""
    keys = TIMES | {"data": case_data("hepatitis"), "monitoring": {"planned_events": 54}}
    table = Built(write_study(tmp_path, {"os": keys}, layout="plan", draws=100)).table("time_to_event")
    assert "interim analysis 1, at the nominal significance level 0.00305" in " ".join(table.notes)


def test_an_estimate_beyond_the_boundarys_ratio_that_did_not_cross_is_explained(tmp_path):
    """Only the first stratum compares the arms, so the events of the others overstate the information."""
    rows = [f"{row},mixed" for row in TRIAL.splitlines()[1:]]
    rows += [f"{arm}{time},{arm},{time},1,{arm}" for arm in ("Drug", "Control") for time in range(1, 100)]
    keys = TIMES | {"reference": "Control", "strata": "s", "monitoring": {"planned_events": 300}}
    built = Built(write_study(tmp_path, {"os": keys}, "\n".join(["id,arm,time,event,s", *rows]), draws=100))
    words = "The boundary is not crossed although the estimate, 0.482, is beyond"  # R: 0.4822
    assert "198 events are in strata that lack the other arm" in built.summary()
    assert words in built.summary() and words in " ".join(built.table("monitoring").notes)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"time_to_event": "14.2.10", "cox": "14.2.9"}, {"time_to_event": "14.1"}),
        ({"time_to_event": "14.1", "cox": "14.3"}, {"time_to_event": "14.2", "cox": "14.4"}),
        ({"time_to_event": "7", "cox": "3"}, {"cox": "5"}),
    ],
)
def test_numbered_outputs_stand_in_the_order_of_their_numbers(tmp_path, first, second):
    analyses = {"a": TIMES | {"outputs": first}, "b": TIMES | {"outputs": second}}
    sections = Built(write_study(tmp_path, analyses, layout="plan", draws=100)).document().sections
    tables = [table for section in sections if section.key == "analysis" for table in captioned(section.blocks)]
    numbers = [table.number for table in tables]
    assert {*first.values(), *second.values()} <= {*numbers}
    assert numbers == sorted(numbers, key=lambda number: [int(part) for part in number.split(".")])
    for section in (section for section in sections if section.key == "analysis"):
        assert all(table.name.startswith(f"{section.title[0]}-") for table in captioned(section.blocks))
