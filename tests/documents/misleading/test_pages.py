"""Simulated studies whose numbers are right, and whose pages could lead a reader wrong. Each folder holds one.

Estimates and tests are those of R's survival 3.5-3, with Breslow's ties.
"""

import re
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import pytest

from survlib.tables.model import Cell, Image, Paragraph, Table
from tests.documents.building import Built

LANGUAGES = ("en", "fr", "cs")
pytestmark = pytest.mark.parametrize("layout", ["plan", "complete"])


@cache
def _analysed(name):
    return Built(Path(__file__).parent / name / "study.yaml")


def study(name, layout):
    """The layout changes no number, so each study is analysed once."""
    built = _analysed(name)
    built.study = built.study.model_copy(update={"layout": layout})
    return built


def plain(text):
    """With ordinary spaces and a decimal point, whatever the language."""
    return re.sub(r"(?<=\d),(?=\d)", ".", re.sub("[\u00a0\u202f]", " ", text))


def said(built, language, style):
    blocks = built.document(language).sections[0].blocks
    return plain(" ".join(block.text for block in blocks if isinstance(block, Paragraph) and block.style == style))


def in_each_language(built, style, *expected):
    """For each language, a pattern that the summary's sentences or its warnings must hold."""
    for language, pattern in zip(LANGUAGES, expected, strict=True):
        assert re.search(pattern, said(built, language, style)), said(built, language, style)


def with_a_figure(built, name):
    """Its footnotes do not depend on what is drawn."""
    for part in built.analyses:
        part.images = {name: Image(b"", None, 1)}
    return built


@cache
def _figures(name):
    return study(name, "plan").figures()


def drawn(name, figure):
    return [plain(text.text or "") for text in ElementTree.fromstring(_figures(name)[figure].svg).findall(".//{*}text")]


def test_fewer_relapses_beside_more_deaths_are_no_plain_benefit(layout):
    built = study("competing-deaths", layout)
    in_each_language(built, "plain", *["50/300 .*Control.* 203/300 .*Drug"] * 3)
    in_each_language(
        built,
        "warning",
        "go the other way.* fewer events with Drug may mean earlier competing events, such as death",
        "en sens inverse.* moins d’événements dans le bras Drug peut .* décès",
        "opačným směrem.* méně událostí v rameni Drug může .* úmrtí",
    )
    assert "203/300 with Drug" in " ".join(built.table("summary").notes)


def test_a_sensitivity_analysis_beyond_the_margin_is_named(layout):
    in_each_language(
        study("per-protocol", layout),
        "warning",
        *(f"Per-protocol set.* {verb}.* 1.51 .*1.24.*1.83.* 1.3" for verb in ("contradicts", "contredit", "odporuje")),
    )


def test_events_in_one_arm_show_no_non_inferiority_and_point_to_harm(layout):
    """The limit is the root of the profile likelihood from `coxph(init = b, iter.max = 0)`: 8.841185."""
    built = study("events-in-one-arm", layout)
    in_each_language(built, "plain", "Non-inferiority .* is not shown", "n’est pas démontrée", "není .* prokázána")
    harm = ("harm from Drug", "délétère du bras Drug", "škodlivý účinek v rameni Drug")
    in_each_language(built, "warning", *(f"{words}.* 97.5.* 8.84.* [Ll]og-rank.* p < 0.0001" for words in harm))
    assert built.results["main"].rows("cox_profile", "Drug").number("lower") == pytest.approx(8.841185, rel=1e-5)


def test_a_rate_of_100_percent_has_no_interval(layout):
    rows = study("events-in-one-arm", layout).table("time_to_event").as_text()
    assert {row[1] for row in rows if row[0].startswith("Event-free rate")} == {"100.0 (NE, NE)"}


def test_curves_that_cross_are_told_with_the_time_and_the_arm_ahead(layout):
    """Survival is 0.43 on Control and 0.40 on Drug at 11 months, and 0.36 and 0.39 at 12."""
    in_each_language(
        study("crossing-curves", layout),
        "warning",
        "cross at about 11 months: Control is ahead before that, and Drug after it",
        "se croisent vers 11 mois : le bras Control a l’avantage avant, et le bras Drug après",
        "kříží přibližně v čase 11 měsíců: předtím vede rameno Control, poté rameno Drug",
    )


def _prints_a_p_value(table):
    cells = [cell for row in table.rows for cell in row.cells if isinstance(cell, Cell)]
    return any(number.value.key and number.value.key.statistic == "p" for cell in cells for number in cell.numbers)


def test_every_output_with_a_p_value_says_whether_it_was_tested(layout):
    built = with_a_figure(study("not-tested", layout), "kaplan_meier")
    for language, untested in zip(LANGUAGES, ("Not tested", "non testée", "Netestov"), strict=True):
        outputs = [block for block in built.document(language).all_blocks() if not isinstance(block, Paragraph)]
        with_p = [each for each in outputs if isinstance(each, Table) and _prints_a_p_value(each)]
        with_p += [each for each in outputs if getattr(each, "name", "").endswith("-kaplan_meier")]
        notes = {each.name: plain(" ".join(each.notes)) for each in with_p}
        assert {"first-time_to_event", "second-time_to_event", "second-kaplan_meier"} <= notes.keys()
        assert all(untested in text for name, text in notes.items() if name.startswith("second-"))
        assert all("0.05" in text and untested not in text for name, text in notes.items() if name.startswith("first-"))


def test_each_arm_has_one_model_throughout_and_its_own_interaction(layout):
    built = study("three-arm-subgroups", layout)
    _header, overall, by_sex, women, _men = built.table("subgroups").as_text()
    assert [cell.split()[0] for cell in overall[-4:-2]] == ["0.81", "0.90"]
    assert [cell.split()[0] for cell in women[-4:-2]] == ["0.57", "0.71"]
    assert by_sex[-2:] == ["0.0004", "0.0300"]
    in_each_language(built, "plain", *["High.* 0.90 "] * 3)
    assert "0.0004" in drawn("three-arm-subgroups", "subgroups")
    assert "0.0300" in drawn("three-arm-subgroups", "subgroups_2")


def test_a_subgroup_without_events_gives_no_test_of_interaction(layout):
    built = with_a_figure(study("subgroup-without-events", layout), "subgroups")
    for language, reason in zip(LANGUAGES, ("Fewer than two", "Moins de deux", "méně než dvě"), strict=True):
        table, figure = (b for b in built.document(language).all_blocks() if getattr(b, "name", "") == "main-subgroups")
        interaction = table.rows[1].cells[-1]
        assert interaction.text in ("NE", "NA") and reason in interaction.notes[0]
        assert reason in " ".join(figure.notes)


def test_an_old_extract_under_a_new_date_is_told(layout):
    built = study("stale-extract", layout)
    dates = (
        ("31 March 2023", "30 June 2024"),
        ("31 mars 2023", "30 juin 2024"),
        ("31. března 2023", "30. června 2024"),
    )
    in_each_language(built, "warning", *(f"{last}.* {stated}" for last, stated in dates))
    for language, (last, _stated) in zip(LANGUAGES, dates, strict=True):
        assert last in plain(built.table("summary", language).notes[-1])
