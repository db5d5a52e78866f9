"""The plan layout: only what the plan names, under its numbers and in its words."""

import re
from xml.etree import ElementTree

import pytest

from survlib.documents.layout.numbering import APPENDICES
from survlib.outputs.captions import captioned
from survlib.tables.model import Figure, Table
from tests.documents.building import Built, case, example
from tests.support import TIMES, case_data, write_study

RAW = r"\b(AGE|AGEGR1|SEX|WEIGHT|ECOG|REGION|EOSSTT|EVNTDESC|TRT01P|USUBJID|AVAL|AVALC|CNSR|ITTFL|PPROTFL|RANDDT)\b"
HEPATITIS = TIMES | {"data": case_data("hepatitis")}


def outputs(document):
    return captioned(b for section in document.sections if section.key not in APPENDICES for b in section.all_blocks())


def lettering(image):
    return [text.text or "" for text in ElementTree.fromstring(image.svg).findall(".//{*}text")]


def words(block):
    inside = lettering(block.image) if isinstance(block, Figure) else [t for row in block.as_text() for t in row]
    return " ".join([block.caption, block.subtitle, *block.notes, *inside]).replace("\u00a0", " ")


def named(name):
    return next(block for block in outputs(example().document()) if block.name == name)


def test_an_endpoint_has_the_outputs_that_the_plan_names_and_no_others():
    found = [(b.kind, b.number) for b in outputs(example().document()) if b.name.startswith("os-")]
    assert [number for kind, number in found if kind == "table"] == [f"14.2.2.{n}" for n in range(1, 6)]
    assert [number for kind, number in found if kind == "figure"] == [f"14.2.2.{n}" for n in range(1, 5)]
    text = " ".join(map(words, outputs(example().document())))
    assert re.findall("Tarone|Peto-Peto|Gehan|Wilcoxon|Bayes", text) == []
    assert example().results["os"].has("tarone_ware")


@pytest.mark.parametrize("language", ["en", "fr", "cs"])
def test_no_raw_column_name_stands_outside_the_appendix(language):
    assert re.findall(RAW, " ".join(map(words, outputs(example().document(language))))) == []


def test_each_output_stands_alone():
    for block in outputs(example().document()):
        assert "Data as of 30 June 2024" in block.notes[-1] and ".csv" in block.notes[-1]
        if block.name.startswith(("os-", "pfs-")):
            assert re.match("(Overall|Progression-free) survival", block.caption)
            on_other_subjects = block.name.startswith("os-sensitivity")  # one line is of the per-protocol set
            assert block.subtitle == ("" if on_other_subjects else "Intention-to-treat set")


def test_the_curves_carry_the_numbers_of_their_table():
    rows = {row[0].replace("\u00a0", " "): row[1:] for row in named("os-time_to_event").as_text()}
    drawn = lettering(named("os-kaplan_meier").image)
    # R survival: the stratified hazard ratio is 0.760, and the one-sided stratified log-rank p is 0.0107.
    assert (rows["Hazard ratio (95% CI)"][0], rows["p, one-sided"][0]) == ("0.76 (0.60, 0.96)", "0.0107")
    assert {*rows["Median (95% CI)"], "0.76 (0.60, 0.96)", "0.0107", "134/200", "150/200"} <= set(drawn)


@pytest.mark.parametrize(("benefit", "left"), [("fewer_events", "prednisolone"), ("more_events", "placebo")])
def test_a_forest_plot_says_which_side_favours_whom(tmp_path, benefit, left):
    keys = HEPATITIS | {"benefit": benefit, "sensitivity": {"efron": {"ties": "efron"}}}
    drawn = lettering(Built(write_study(tmp_path, {"os": keys}, draws=100, layout="plan")).figures()["sensitivity"])
    assert f"← Favours {left}" in drawn and {"11/22", "16/22"} <= set(drawn)


def test_an_unstratified_supportive_test_is_not_given_strata():
    text = words(named("os-supportive"))
    assert "Log-rank, unstratified" in text and "Strata" not in text


def test_the_subgroups_overall_ratio_says_that_it_is_not_the_stratified_headline():
    both = [block for block in outputs(example().document()) if block.name == "os-subgroups"]
    assert ["All subjects, unstratified" in words(block) for block in both] == [True, True]


def test_overall_survival_crosses_only_with_the_alpha_passed_to_it():
    looks = {row[0]: row[-1] for row in named("os-monitoring").as_text()}
    assert float(looks["Boundary for Z"]) < float(looks["Z statistic"])
    assert float(looks["Z statistic"]) < float(looks["Boundary before alpha was passed to it"])
    assert "Its initial alpha of 0.015 would not have been enough." in example().summary()


def test_a_number_is_text_and_an_unnumbered_output_takes_a_free_one(tmp_path):
    assert case("plan-tables").study.analyses["os"].outputs["kaplan_meier"].number == "14.2.2.10"
    keys = HEPATITIS | {"supportive": ["peto_peto"], "outputs": {"supportive": {"number": "1", "title": "Mine"}}}
    document = Built(write_study(tmp_path, {"os": keys}, draws=100, layout="plan")).document()
    tables = {b.name: (b.number, b.caption) for b in outputs(document) if isinstance(b, Table)}
    assert tables["os-supportive"] == ("1", "Mine")
    assert (tables["summary"][0], tables["os-time_to_event"][0]) == ("2", "3")


def test_labels_give_the_order_and_a_level_to_come_has_nobody(tmp_path):
    data = "arm,sex\nA,F\nA,M\nB,M\nB,\n"
    labels = {"sex": {"label": "Sex", "levels": {"M": "Men", "X": "Other"}}, "arm": {"levels": {"B": "New"}}}
    tables = {"baseline": {"data": "data.csv", "group": "arm", "reference": "A", "columns": ["sex"]}}
    built = Built(write_study(tmp_path, {}, data, characteristics=tables, labels=labels))
    header, _, *rows = built.table("characteristics").as_text()
    assert [text.split(" (")[0] for text in header[1:]] == ["New", "A", "All subjects"]
    assert rows == [
        ["Men", "1 (50.0)", "1 (50.0)", "2 (50.0)"],
        ["Other", "0 (0.0)", "0 (0.0)", "0 (0.0)"],
        ["F", "0 (0.0)", "1 (50.0)", "1 (25.0)"],
        ["Missing, n (%)", "1 (50.0)", "0 (0.0)", "1 (25.0)"],
    ]


def test_sections_may_stand_in_one_analysis(tmp_path):
    analyses = {"a": HEPATITIS | {"sections": ["summary"]}, "b": HEPATITIS}
    names = [block.name for block in outputs(Built(write_study(tmp_path, analyses, draws=100)).document())]
    assert [name for name in names if name.startswith("a-")] == ["a-summary"]
    assert "b-time_to_event" in names


def test_the_test_that_ignores_censoring_is_only_in_the_workings():
    built = case("hepatitis")
    assert "Wilcoxon test" not in [row[0] for row in built.table("-tests").as_text()]
    assert "no valid test of censored data" in built.table("-wilcoxon").notes[0]


def test_the_order_of_the_arms_changes_no_test(tmp_path):
    labels = {"arm": {"levels": {"prednisolone": "prednisolone", "placebo": "placebo"}}}
    built = Built(write_study(tmp_path, {"os": HEPATITIS}, draws=100, labels=labels))
    assert built.table("-time_to_event").as_text()[0][1].startswith("prednisolone")
    unlabelled = Built(write_study(tmp_path, {"os": HEPATITIS}, draws=100))
    assert built.table("-tests").as_text() == unlabelled.table("-tests").as_text()
