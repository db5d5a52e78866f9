import pytest

from survlib.tables.model import Figure, Paragraph
from tests.documents.building import Built
from tests.support import case_data, write_study

RELAPSE = {
    "data": case_data("plan-competing"),
    "time": "time",
    "event": {"column": "status", "values": "relapse"},
    "competing": "death",
    "group": "arm",
    "reference": "ALL",
    "unit": "days",
    "landmarks": [365],
    "periods": [180],
    "strata": "stratum",
    "covariates": "age",
}


@pytest.fixture(scope="module")
def marrow(tmp_path_factory):
    return Built(write_study(tmp_path_factory.mktemp("marrow"), {"relapse": RELAPSE})).drawn()


def test_the_table_gives_both_incidences_and_both_ratios(marrow):
    rows = {row[0].replace("\u00a0", " "): row[1:] for row in marrow.table("time_to_event").as_text()}
    assert rows["With a competing event, n (%)"] == ["12 (31.6)", "13 (28.9)", "16 (29.6)"]
    # R cmprsk
    assert [cell.split()[0] for cell in rows["Incidence of the event, % (95% CI)"]] == ["23.8", "35.6", "7.4"]
    assert [cell.split()[0] for cell in rows["Incidence of competing events, % (95% CI)"]] == ["21.3", "26.7", "14.8"]
    assert {"Subdistribution hazard ratio (95% CI)", "Cause-specific hazard ratio (95% CI)"} <= rows.keys()


def test_the_reason_for_leaving_out_kaplan_meier_is_given_once(marrow):
    paragraphs = [block.text for block in marrow.document().all_blocks() if isinstance(block, Paragraph)]
    assert sum("overstate the risk" in text for text in paragraphs) == 1


def test_the_adjusted_fine_gray_model_says_that_it_has_no_strata(marrow):
    assert "not stratified" in marrow.table("fine_gray_adjusted").notes[0]


def test_the_figure_of_periods_says_why_a_ratio_is_missing(marrow):
    [figure] = [b for b in marrow.document().all_blocks() if isinstance(b, Figure) and b.name.endswith("periods")]
    assert "AML low risk – Up to 180 days. Not estimable." in figure.notes[0]


@pytest.mark.parametrize(("language", "words"), [("fr", "Après 180 jours"), ("cs", "Více než 180 dní")])
def test_periods_are_named_with_their_unit(marrow, language, words):
    assert words in [row[0].replace("\u00a0", " ") for row in marrow.table("periods", language).as_text()]
