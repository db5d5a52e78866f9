import numpy as np
import pytest

from survlib.endpoints.response.outputs.swimmer import swimmer
from survlib.pipeline.drawing import view_of
from survlib.tables import fonts
from survlib.tables.model import Paragraph, Table
from survlib.wording.language import writing_in
from tests.documents.building import Built, case
from tests.endpoints.response.studies import CONFIRMED, TWO_SITES, from_a_column, from_assessments, rows_of

TRIAL = {"case": "response-trial", "pfs": {"cutoff": "2024-06-30", "strata": ["STAGE"]}}


def lines(table):
    """The first of each label."""
    return {label.replace("\u00a0", " "): cells for label, *cells in reversed(table.as_text())}


def all_text(document):
    blocks = document.all_blocks()
    texts = [block.text for block in blocks if isinstance(block, Paragraph)]
    tables = (block for block in blocks if isinstance(block, Table))
    return " ".join([*texts, *(text for t in tables for row in (*t.as_text(), t.notes) for text in row)])


def test_the_table_prints_the_numbers_of_r():
    found = lines(case("response-trial").table("response-response"))
    assert found["Responders (CR + PR), n"] == ["28", "68"]
    assert found["Rate, % (95% CI)"] == ["27.5 (19.1, 37.2)", "29.8 (24.0, 36.2)"]
    assert found["Difference in rates, points (95% CI)"] == ["", "2.4 (-8.6, 12.4)"]
    assert found["Odds ratio (95% CI)"] == ["", "1.12 (0.67, 1.89)"]
    assert found["Fisher’s exact p"] == ["", "0.6957"]
    assert found["Complete response (CR)"] == ["11 (10.8)", "27 (11.8)"]


def test_a_plan_prints_only_the_primary_comparison(tmp_path):
    found = lines(Built(from_assessments(tmp_path, layout="plan", **TRIAL)).table("response-response"))
    assert found["Difference in rates, points (95% CI)"] == ["", "2.2 (-8.7, 12.2)"]
    assert found["p, two-sided"] == ["", "0.6895"] and "Fisher’s exact p" not in found


def test_a_sensitivity_line_says_what_it_changes(tmp_path):
    variants = {"any": {"best_response": {"confirm_after": 0}}, "adjusted": {"covariates": ["AGE"]}}
    response = {"response": {"best_response": CONFIRMED, "sensitivity": variants}}
    table = Built(from_assessments(tmp_path, response, **TRIAL)).table("response-sensitivity")
    assert "needs no confirmation" in table.rows[1].cells[0].notes[0]
    assert lines(table)["adjusted"][4] == "OR 1.11 (0.65, 1.87)"


def test_the_summary_warns_of_what_was_assumed(tmp_path):
    assert "1 subject has a partial response or stable disease after" in case("response-rules").summary()
    rows = [*rows_of(TWO_SITES), "X,Drug,c,50,"]
    keys = {"response": {"column": "cured", "if_missing": "non_responder"}, "strata": ["site"]}
    summary = Built(from_a_column(tmp_path, rows, **keys)).summary()
    assert "1 subject has no value" in summary and "1 subject is in a stratum that lacks the other arm" in summary


AWKWARD = {
    "nobody": ({place: (0, n) for place, (_, n) in TWO_SITES.items()}, {}),
    "everyone": ({place: (n, n) for place, (_, n) in TWO_SITES.items()}, {"margin": 0.1}),
    "one each": ({("Control", "a"): (0, 1), ("Drug", "b"): (1, 1)}, {}),
    "three arms": (TWO_SITES | {("Low", "a"): (0, 4)}, {"primary": "fisher", "benefit": "fewer_events"}),
    "one arm": ({("Control", "a"): (3, 9), ("Control", "b"): (0, 2)}, {"against": 0.5}),
}


@pytest.mark.parametrize("layout", ["plan", "complete"])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_data_make_a_whole_report(tmp_path, name, layout):
    counts, keys = AWKWARD[name]
    keys = keys | {
        "strata": ["site"],
        "covariates": ["age"],
        "subgroups": ["site"],
        "sensitivity": {"s": {"strata": []}},
    }
    built = Built(from_a_column(tmp_path, rows_of(counts), {"layout": layout}, **keys))
    text = all_text((built.drawn() if layout == "plan" else built).document())
    assert "Rate, %" in text
    assert not {"nan", "inf", "None"} & set(text.replace("(", " ").split()) and "azard" not in text


@pytest.mark.parametrize(("language", "words"), [("fr", "Réponse complète"), ("cs", "Kompletní odpověď")])
def test_the_report_is_translated(language, words):
    text = all_text(case("response-trial").document(language))
    assert words in text and "27,5" in text and "esponder" not in text


def test_the_swimmer_plot_has_a_line_for_each_responder_clear_of_the_next(tmp_path):
    """Stable disease is made a response, which gives over 150."""
    response = {"best_response": CONFIRMED | {"confirm_after": 0}, "outputs": {"swimmer": "14.2.3"}}
    built = Built(from_assessments(tmp_path, {"response": response}, edit=lambda t: t.replace(",SD", ",PR"), **TRIAL))
    results = built.results["response"]
    with writing_in("en"):
        sheets = swimmer(view_of(built.study, built.study.analyses["response"], results))
    drawn = 0
    for sheet in sheets:
        (axes,) = sheet.figure.axes
        ends = [line.get_ydata() for line in axes.lines if line.get_marker() not in ("None", "D")]
        heights = np.sort(np.concatenate(ends))  # in points
        drawn += len(heights)
        assert np.diff(heights).min() >= 4 and sheet.top <= fonts.TALLEST_FIGURE
    assert drawn == results.rows("subjects").number("events") > 150
    assert not any(b"SIM-" in image.svg for image in built.figures(name="response").values())


@pytest.mark.parametrize("layout", ["plan", "complete"])
def test_a_subject_whom_the_plan_excludes_is_no_invalid_row(tmp_path, layout):
    rows, response = [*rows_of(TWO_SITES), "X,Drug,a,50,"], {"column": "cured", "if_missing": "exclude"}
    text = all_text(Built(from_a_column(tmp_path, rows, {"layout": layout}, response=response)).document())
    assert "Excluded for a missing response" in text and "Excluded as invalid: 1" not in text


def test_a_pooled_report_names_no_effect(tmp_path):
    assert "Effect:" not in all_text(Built(from_assessments(tmp_path, blinded=True, layout="plan")).document())
