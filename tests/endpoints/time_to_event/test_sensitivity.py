"""Switching and the tipping point, from the study file to the report."""

import datetime
import json
import math
import random

import pytest
from pytest import approx

from benchmarks.calibration.sensitivity import with_switching
from survlib.errors import InputError
from survlib.stats.reasons import Reason
from survlib.study import load_study
from survlib.tables.model import Figure, Paragraph, Table
from tests.documents.building import Built
from tests.support import here, run_here, write_study

START = datetime.date(2020, 1, 1)
CUTOFF = START + datetime.timedelta(1400)
HEADER = "id,arm,stage,age,days,died,reason,switch,longest,start,end,switch_date"
NUMBERS = {"group": "arm", "reference": "Control", "event": "died", "reasons": "reason", "imputations": 20}
DATES = NUMBERS | {"time": {"from": "start", "to": "end"}, "cutoff": str(CUTOFF)}
NUMBERS |= {"time": "days", "unit": "days", "longest_follow_up": "longest"}
SWITCHING = {"switching": {"column": "switch", "recensor": True}}
TIPPING = {"tipping_point": {"reasons": ["Withdrew"], "factors": [1, 4]}}


def _rows():
    """Each time is given both in days and by dates. Every fourth subject who lives that long leaves on day 100."""
    trial = with_switching(240, psi=-0.8, seed=3)
    for row in range(240):
        days, longest = (math.ceil(30 * trial[name][row]) for name in ("time", "longest_follow_up"))
        died, reason = int(trial["event"][row]), "Death" if trial["event"][row] else "Alive"
        if row % 8 < 2 and days > 100:
            days, died, reason = 100, 0, "Withdrew"
        start = CUTOFF - datetime.timedelta(longest)
        switch = math.ceil(30 * trial["switch"][row]) if trial["switch"][row] < math.inf else None
        dates = [start + datetime.timedelta(day) if day is not None else "" for day in (0, days, switch)]
        subject = [f"P{row}", "Drug" if trial["group"][row] else "Control", trial["strata"][row], 40 + row % 37]
        yield [*subject, days, died, reason, switch or "", longest, *dates]


ROWS = list(_rows())


def study(folder, analysis, rows=ROWS, **keys):
    data = "\n".join([HEADER, *(",".join(map(str, row)) for row in rows)])
    return write_study(folder, {"os": analysis}, data, **{"layout": "plan", "draws": 100} | keys)


def changed(line, **cells):
    """The rows, with these cells of one line of the file."""
    rows = [list(row) for row in ROWS]
    for column, value in cells.items():
        rows[line - 2][HEADER.split(",").index(column)] = value
    return rows


def own_rows(built):
    values = built.results["os"].values
    return {key: value for key, value in values.items() if key.method in ("rpsft", "tipping_point")}


def text_of(built, language="en"):
    parts = []
    for block in built.document(language).all_blocks():
        if isinstance(block, Paragraph):
            parts.append(block.text)
        elif isinstance(block, Table):
            cells = [cell for row in block.rows for cell in row.cells]
            parts += [text for row in block.as_text() for text in row]
            parts += [note for cell in cells for note in getattr(cell, "notes", ())]
        parts += getattr(block, "notes", [])
    return " ".join(parts)


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    return Built(study(tmp_path_factory.mktemp("both"), NUMBERS | SWITCHING | TIPPING | {"strata": ["stage"]}))


def test_dates_and_a_cutoff_give_what_times_give_in_any_order_of_rows(both, tmp_path):
    keys = DATES | TIPPING | {"switching": {"column": "switch_date", "recensor": True}, "strata": ["stage"]}
    assert own_rows(Built(study(tmp_path, keys, random.Random(1).sample(ROWS, len(ROWS))))) == own_rows(both)


def test_the_switches_and_the_imputed_are_counted(both):
    rows = both.results["os"].rows
    switches = [row[7] < row[4] for row in ROWS if row[7] != ""]
    assert rows("rpsft", "Control").number("switched") == sum(switches)
    assert rows("rpsft", "Control").number("too_late") == len(switches) - sum(switches) > 0
    assert rows("tipping_point", "Drug").number("imputed") == sum(row[1::5][:2] == ["Drug", "Withdrew"] for row in ROWS)


def test_the_report_gives_the_adjusted_ratio_a_line_and_states_both_assumptions(both):
    rows = both.results["os"].rows
    line = both.table("sensitivity").as_text()[-1]
    assert line[0] == "Adjusted for switching, with recensoring"
    assert line[-2].startswith(f"{rows('rpsft', 'Drug').number('hr'):.2f} (") and line[-1] == "–"
    assert "assumes a common treatment effect" in both.table("switching").notes[0]
    assert "assumed to be multiplied by the factor" in both.table("tipping_point").notes[1]
    factor = rows("tipping_point", "Drug").number("factor")
    assert f"if those who left Drug had had {factor:.1f} times the hazard" in text_of(both)
    assert "Robins JM" in text_of(both) and "Rubin DB" in text_of(both)


def test_both_figures_are_drawn_and_placed(both):
    figures = [block.name for block in both.drawn().document().all_blocks() if isinstance(block, Figure)]
    assert {"os-switching", "os-tipping_point", "os-sensitivity"} <= set(figures)


def test_the_adjusted_curves_take_their_axes_and_say_what_they_leave_out(tmp_path):
    shape = {"outputs": {"switching_plot": {"x": {"to": 300}, "y": {"from": 50}}}}
    drawn = Built(study(tmp_path, NUMBERS | SWITCHING | shape)).figures()["switching"].svg.decode()
    assert "does not start at zero" in drawn and "Events after 300 days" in drawn


@pytest.mark.parametrize(("language", "words"), [("fr", "Point de bascule"), ("cs", "Bod zvratu")])
def test_the_other_languages(both, language, words):
    assert words in text_of(both, language) and "switching" not in text_of(both, language).split("Robins")[0]


def test_the_complete_layout_has_the_same_tables(both, tmp_path):
    complete = Built(study(tmp_path, NUMBERS | SWITCHING | TIPPING | {"strata": ["stage"]}, layout="complete"))
    for name in ("switching", "tipping_point"):
        assert complete.table(name).as_text() == both.table(name).as_text()


def test_the_tipping_point_is_at_the_level_that_the_strategy_gives(tmp_path):
    keys = NUMBERS | {"monitoring": {"planned_events": 160}}
    strategy = {"sides": 1, "testing": {"hypotheses": {"os": {"weight": 1}}}}
    results = Built(study(tmp_path, keys | TIPPING, **strategy)).results["os"]
    threshold, factor = results.primary().number("threshold"), results.rows("tipping_point", "Drug").number("factor")
    around = {"tipping_point": {"reasons": "Withdrew", "factors": [factor / 1.02, factor * 1.02]}}
    rows = Built(study(tmp_path, keys | around, **strategy)).results["os"].rows
    before, after = (rows("tipping_point", "Drug", at=at).number("p") for at in around["tipping_point"]["factors"])
    assert before < threshold < after < 0.025


def test_an_analysis_without_a_level_has_no_tipping_point(tmp_path):
    built = Built(study(tmp_path, NUMBERS | TIPPING, sides=1, testing={"hypotheses": {"x": {"weight": 1, "p": 0.1}}}))
    assert built.results["os"].rows("tipping_point", "Drug")["factor"].note == Reason.NO_THRESHOLD
    assert "no significance level" in text_of(built)


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"alpha": 1e-6}, "not statistically significant, so there is no result"), ({"reference": "Drug"}, "no benefit")],
)
def test_no_sentence_speaks_of_undoing_a_benefit_that_is_not_there(tmp_path, keys, words):
    text = text_of(Built(study(tmp_path, NUMBERS | TIPPING | keys)))
    assert words in text and "would stop being" not in text


def test_with_nobody_switched_the_result_is_that_of_the_primary_model_and_the_report_says_so(tmp_path):
    rows = [[*row[:7], "", *row[8:]] for row in ROWS]
    built = Built(study(tmp_path, NUMBERS | SWITCHING | {"primary": "cox_wald", "covariates": ["age"]}, rows))
    results = built.results["os"]
    assert results.rows("rpsft", "Drug").number("hr") == approx(results.rows("cox_adjusted", "Drug").number("hr"))
    assert "No subject switched" in built.summary()


def test_a_reason_that_nobody_has_is_warned_of(tmp_path):
    path = study(tmp_path, NUMBERS | {"tipping_point": {"reasons": ["Withdrew", "Death"]}})
    assert "the reason “Death”, which no censored subject has" in Built(path).summary()
    assert "Warning: `tipping_point.reasons` lists 'Death'" in here("check", path).out


def test_an_arm_without_events_gives_reasons_and_no_numbers(tmp_path):
    rows = [[*row[:5], 0, "Alive", *row[7:]] if row[1] == "Drug" else row for row in ROWS]
    built = Built(study(tmp_path, NUMBERS | SWITCHING | TIPPING, rows)).drawn()
    assert built.results["os"].rows("rpsft", "Drug")["hr"].note == Reason.NO_ROOT
    assert built.results["os"].rows("tipping_point", "Drug", at=4)["hr"].number is None
    assert "does not change sign" in built.summary() and "nan" not in text_of(built)


def test_blinded_neither_is_run_and_the_switches_are_not_read(tmp_path):
    keys = NUMBERS | SWITCHING | TIPPING | {"outputs": {"switching": "14.1", "tipping_plot": "14.2"}}
    built = Built(study(tmp_path, keys, changed(2, switch="never"), blinded=True))
    assert not own_rows(built) and "switch" not in text_of(built).lower()


def test_a_run_gives_the_rows(both, tmp_path):
    run_here(study(tmp_path, NUMBERS | SWITCHING | TIPPING | {"strata": ["stage"]}))
    factor = both.results["os"].rows("tipping_point", "Drug").number("factor")
    assert f"os,tipping_point,Drug,,,factor,{factor}," in (tmp_path / "out" / "results.csv").read_text()


def test_a_default_passes_by_an_analysis_that_has_no_use_for_it(tmp_path):
    path = study(tmp_path, {}, defaults=NUMBERS | {"data": "data.csv"} | SWITCHING)
    written = json.loads(path.read_text())
    path.write_text(json.dumps(written | {"analyses": {"os": {}, "late": {"entry": "stage"}}}))
    analyses = load_study(path).study.analyses
    assert (analyses["os"].longest_follow_up, analyses["late"].longest_follow_up) == ("longest", None)


BY_DATE = DATES | {"switching": {"column": "switch_date", "recensor": False}}
FLAGS = [[*row[:7], 1 if row[7] else "", *row[8:]] for row in ROWS]


@pytest.mark.parametrize(
    ("keys", "rows", "message"),
    [
        (NUMBERS | SWITCHING, changed(2, switch=-3), r"'switch': the switch comes before the start: line 2 \(.?-3"),
        (BY_DATE, changed(4, switch_date="2019-12-01"), "comes before the start: line 4"),
        (BY_DATE, changed(4, switch_date="soon"), "not a date or a time: line 4"),
        (NUMBERS | SWITCHING | {"on_invalid": "exclude"}, changed(3, switch=5), "compared arm, 'Drug', .*line 3"),
        (NUMBERS | SWITCHING, FLAGS, "holds a flag"),
        (NUMBERS | {"switching": BY_DATE["switching"]}, ROWS, "holds dates, and the analysis's times are numbers"),
        (NUMBERS | TIPPING, changed(5, longest=""), "longest follow-up is missing or unreadable: line 5"),
        (NUMBERS | TIPPING, changed(5, longest=1), "shorter than the subject's own time: line 5"),
        (NUMBERS | TIPPING, changed(5, arm="Other"), "`tipping_point` compares two arms, and the data hold 3"),
        (NUMBERS | SWITCHING | {"longest_follow_up": None}, ROWS, "switching: needs the longest time"),
        (NUMBERS | TIPPING | {"reasons": None}, ROWS, "tipping_point: needs `reasons`"),
        (NUMBERS | {"switching": {"column": "switch"}}, ROWS, "switching.recensor"),
        (NUMBERS | SWITCHING | {"entry": "age"}, ROWS, "switching: has no method beside `entry`"),
        (DATES | TIPPING | {"censor_at": {"column": "switch_date"}}, ROWS, "censor_at: .*`longest_follow_up`"),
        (NUMBERS | SWITCHING | {"sensitivity": {"a": TIPPING}}, ROWS, "does not apply to a sensitivity analysis"),
        (NUMBERS, ROWS, "longest_follow_up: is used only by"),
    ],
)
def test_bad_input_is_named(tmp_path, keys, rows, message):
    with pytest.raises(InputError, match=message):
        Built(study(tmp_path, keys, rows))
