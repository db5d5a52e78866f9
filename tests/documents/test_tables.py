"""The tables that mirror the papers, against the figures and headings that the papers print."""

import re

import pytest

from tests.documents.building import Built, case
from tests.support import TIMES, case_data, write_study


@pytest.fixture(scope="module")
def leukaemia():
    return case("leukaemia")


def cosmesis(folder, bootstrap):
    keys = {"data": case_data("cosmesis"), "left": "left", "right": "right", "group": "arm", "landmarks": [6, 12]}
    return Built(write_study(folder, {"c": keys | {"reference": "radiotherapy"}}, bootstrap=bootstrap))


def test_roys_kaplan_meier_table():
    rows = case("eight-subjects").table("kaplan_meier_1").as_text()
    assert [row[:6] for row in rows] == [
        ["t_j", "N_j", "ev", "d_j", "s_j", "S_j"],
        ["0", "8", "", "", "", "1.0000"],
        ["1", "8", "0", "2", "6/8", "0.7500"],
        ["2", "6", "0", "1", "5/6", "0.6250"],
        ["2", "5", "1", "0", "1", "0.6250"],
        ["3", "4", "0", "2", "2/4", "0.3125"],
        ["4", "2", "1", "0", "1", "0.3125"],
        ["5", "1", "0", "1", "0", "0.0000"],
    ]


def test_roys_logrank_table(leukaemia):
    table = leukaemia.table("logrank_2")
    header, first, _, third, *_, total = table.as_text()
    assert header == ["T", "n1", "d1", "n2", "d2", "n+", "d+", "e2", "var", "e1"]
    assert first == ["1", "21", "0", "21", "2", "42", "2", "1.000", "0.488", "1.000"]
    assert third == ["3", "21", "0", "17", "1", "38", "1", "0.447", "0.247", "0.553"]
    assert total == ["Total", "", "9", "", "21", "", "30", "10.749", "6.257", "19.251"]
    assert "(21 − 10.749)² / 6.257 = 16.793" in table.notes[0]


def test_roys_adjusted_hazard_ratio(leukaemia):
    row = next(row for row in leukaemia.table("cox_adjusted", "fr").as_text() if row[0] == "6-MP")
    assert (row[1], row[3]) == ("-1,2941", "0,2742")


def test_the_summary_table_gives_a_reason_for_each_limit_that_it_lacks(leukaemia):
    table = leukaemia.table("time_to_event")
    median = next(row for row in table.rows if row.cells[0] == "Median (95%\u00a0CI)")
    assert [cell.text for cell in median.cells[1:]] == ["8.0 (4.0, 11.0)", "23.0 (13.0, NR)"]
    assert median.cells[2].notes == ("NR = not reached.",)
    assert table.as_text()[1] == ["With an event, n (%)", "21 (100.0)", "9 (42.9)"]


def test_the_primary_test_comes_first(leukaemia):
    assert leukaemia.table("-tests").as_text()[1:4] == [
        ["Primary test", "", "", ""],
        ["Log-rank", "16.7929", "1", "<0.0001"],
        ["Supportive tests", "", "", ""],
    ]


def test_tableau_1(tmp_path):
    table = cosmesis(tmp_path, bootstrap=0).table("-survival", "fr")
    assert table.columns[1:3] == [
        ("Méthodes", "Peto-Turnbull", "radiotherapy", leaf) for leaf in ("Estimation", "[IC]")
    ]
    assert table.columns[-1] == ("Méthodes", "Groeneboom et Wellner", "radiochemotherapy", "[IC]")
    # 0.953653 ± 1.96 × 0.042707, clipped at 1; undefined at 6 in the other arm, where the step function is 0.957581.
    assert table.as_text()[1] == ["6", "95,37", "[86,99-100,0]", "NA", "NA", "95,37", "NA", "95,76", "NA"]
    assert re.fullmatch("Tableau \\d\u202f:", table.label)


def test_tableau_2(tmp_path):
    header, *rows = cosmesis(tmp_path, bootstrap=20).table("-tests", "fr").as_text()
    assert header == ["Méthode", "Statistique de test", "Degré de significativité"]
    assert [row[0].split(",")[0] for row in rows[:4]] == ["Généralisation via G&W", "Généralisation via Turnbull"] * 2
    assert [row[2] for row in rows[4:6]] == ["0,0037", "0,0232"]


def test_the_thesis_example_as_pairs_and_as_scheme_p():
    built = case("gehan-example")
    assert ["Data", "(3,1)", "(6,1)", "(8,0)", "(10,1)"] in built.table("observations").as_text()
    scheme = built.table("scheme_p_2")
    assert [row[1:4] for row in scheme.as_text()[1:]] == [
        ["3", "1", "1"],
        ["6", "1", "2"],
        ["10", "2", "1"],
        ["", "4", "4"],
    ]
    assert scheme.notes[0].startswith("W = -8; var(W) = 26.2857; Z = -1.5604")


def test_the_thesis_simulation_tables(tmp_path):
    def design(rate, sizes, censoring, tests):
        arms = {"A": {"exponential": 0.05}, "B": {"exponential": rate}}
        return {"arms": arms, "sizes": sizes, "censoring": censoring, "tests": tests, "replicates": 20}

    simulations = {
        "a": design(0.1, [10, 20], {"entry": 20, "end": 50}, ["wilcoxon", "gehan"]),
        "b": design(0.1, [10, 20], {"percent": [10, 20]}, ["gehan"]),
        "c": design(0.05, [100], {"percent": [0, 10]}, ["gehan"]),
    }
    built = Built(write_study(tmp_path, {}, simulations=simulations, decimal="point"))
    power, censored, level = (built.table(name, "cs") for name in ("a-rates", "b-rates_1", "c-rates_1"))
    assert power.as_text()[0] == ["Rozsah", "Wilcoxonův test", "Zobecněný Wilcoxonův test"]
    assert [row[0] for row in power.as_text()[1:]] == ["n=10", "n=20"]
    assert censored.as_text()[0] == ["Rozsah", "10%", "20%"]
    assert level.as_text()[0] == ["míra cenzorování (v %)", "hladina testu"]
    assert (level.label, "Monte Carlo" in level.notes[0]) == ("Tabulka 1.3:", True)


def test_hamimes_table_on_the_44_patients():
    assert case("hepatitis").table("equality").as_text() == [
        ["Statistic", "Observed value", "Critical value", "p-value", "Alpha"],
        ["Log-Rank", "4.660", "3.841", "0.0309", "0.05"],
        ["Wilcoxon", "6.543", "3.841", "0.0105", "0.05"],
        ["Tarone-Ware", "6.066", "3.841", "0.0138", "0.05"],
    ]


def test_jhas_tables():
    built = case("lung-remission")
    _, first, *_, last, total = built.table("hazards_2").as_text()
    assert first[:5] == ["0-50", "25", "22", "0.51111", "0.02685"]
    assert (last[:3], last[4], total[2]) == (["300-400", "350", "3"], "NE", "45")
    assert built.table("relative_risk").as_text()[1][:2] == ["1.00", "0.7143"]


def test_forty_landmarks_are_all_printed(tmp_path):
    keys = TIMES | {"data": case_data("veteran"), "landmarks": list(range(1, 41))}
    page = Built(write_study(tmp_path, {"os": keys}, draws=100, sections=["estimates"])).html()
    assert "too long to print" not in page
    assert all(f"At time {time}<" in page for time in range(1, 41))


def test_a_long_working_table_goes_to_its_file(tmp_path):
    data = "time,event\n" + "".join(f"{time},1\n" for time in range(1, 202))
    built = Built(write_study(tmp_path, {"os": {"time": "time", "event": "event"}}, data, draws=100))
    assert built.html().count("os-kaplan_meier_1-en.csv") == 1
    assert len(built.table("kaplan_meier_1").rows) == 202
