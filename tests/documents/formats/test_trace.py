"""trace.csv and the tooltips, held against results.csv."""

import html
import re
from functools import cache
from itertools import groupby

import pytest

from survlib.delivery.results_file import KEY, results_csv
from survlib.documents.formats.trace import numbers_of, trace_csv
from survlib.spreadsheet import read_csv
from survlib.tables.model import Table
from survlib.wording.language import writing_in
from tests.documents.building import Built, case, example
from tests.support import ROOT, write_study

pytestmark = pytest.mark.xdist_group("trace")

# The default study's four trials are also cases, which run with fewer draws.
CASES = ("leukaemia", "hepatitis", "cosmesis", "lung-remission", "plan-competing", "plan-periods", "plan-margin")
EXAMPLES = sorted(path.parent.name for path in ROOT.glob("config/*/study.yaml"))
SIMULATION = {
    "arms": {"A": {"exponential": 1}, "B": {"exponential": 2}},
    "sizes": [10, 20],
    "replicates": 20,
    "tests": ["gehan"],
}

# What results.csv does not have: whole tables by name, and then columns and rows of others.
NOT_RESULTS = re.compile(
    r"(.*-)?(source|rows|excluded|selections|settings|testing_graph|observations|(kaplan_meier|logrank|scheme_p)_\d+)"
)
NOT_RESULTS_IN = re.compile(r".*(Average duration|\(reference\)|[Pp]lanned).*|Alpha( / At the start)?|Log-rank.* / Z")


@cache
def built(name):
    if name in CASES:
        return case(name)
    return example() if name == "plan" else Built(ROOT / "config" / name / "study.yaml")


def traced(study, language="en"):
    with writing_in(language):
        return read_csv(trace_csv(study.document(language)))


def key(line):
    return tuple(line[column] for column in KEY)


def values(study):
    results = {name: part.results for name, part in study.parts.items()}
    return {key(row): float(row["value"]) for row in read_csv(results_csv(results)) if row["value"]}


def reads_as(text, value):
    """To the last printed digit, as it is or in percent."""
    digits = text.lstrip("<>").replace(",", "")
    mantissa, _, exponent = digits.partition("E")
    half_a_unit = 0.5 * 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    agrees = {"<": lambda x: x < float(digits), ">": lambda x: x > float(digits)}.get(
        text[0], lambda x: abs(x - float(digits)) <= half_a_unit * (1 + 1e-9)
    )
    return agrees(value) or agrees(100 * value)


def lost(table, full):
    """Numbers without a key that did not come from `cells`, or that did and equal a value of the results."""
    stubs = {" / ".join(column) for column in table.columns[: table.stub]}
    for (row, column), cell in groupby(numbers_of(table), lambda number: number[:2]):
        if column in stubs or NOT_RESULTS_IN.fullmatch(row) or NOT_RESULTS_IN.fullmatch(column):
            continue
        for position, (_row, _column, (text, value)) in enumerate(cell):
            is_a_percentage = position == 1 and value.number is not None  # as in 12 (8.0)
            if not value.key and not is_a_percentage and (value.number is None or value.number in full - {0}):
                yield table.name, row, column, text


@pytest.mark.parametrize("name", [*EXAMPLES, *CASES])
def test_each_key_leads_to_the_value_that_is_printed(name):
    full = values(built(name))
    lines = [line for line in traced(built(name)) if line["analysis"]]
    assert len(lines) > 50
    assert [line for line in lines if key(line) not in full or not reads_as(line["text"], full[key(line)])] == []


@pytest.mark.parametrize("name", [*EXAMPLES, *CASES])
def test_every_number_that_results_csv_has_is_traced(name):
    full = set(values(built(name)).values())
    with writing_in("en"):
        tables = [block for block in built(name).document().all_blocks() if isinstance(block, Table)]
        assert [each for table in tables if not NOT_RESULTS.fullmatch(table.name) for each in lost(table, full)] == []


def test_a_line_says_where_its_number_stands_and_what_it_is():
    lines = [line for line in traced(example()) if line["number"] == "14.2.2.1"]
    found = {key(line): (line["output"], line["row"], line["column"].replace("\u00a0", " ")) for line in lines}
    control = "Control (N = 200)"
    assert found["os", "subjects", "Control", "", "", "n"] == ("os-time_to_event", "", control)
    assert found["os", "kaplan_meier", "Control", "", "12", "at_risk"][1:] == ("At 12 months / Number at risk", control)
    assert found["os", "cox_stratified", "Experimental", "", "", "hr"][2] == "Experimental (N = 200)"


def test_a_working_table_has_its_numbers_with_empty_keys():
    lines = [line for line in traced(case("leukaemia")) if line["output"].endswith("-logrank_2")]
    # Freireich's trial in week 1: 21 at risk in each arm, and 2 relapses on placebo, of which 1 was expected.
    assert [line["text"] for line in lines[:8]] == ["1", "21", "0", "21", "2", "42", "2", "1.000"]
    assert {key(line) for line in lines[:8]} == {("",) * 6} and lines[0]["number"].isdecimal()


@pytest.mark.parametrize("language", ["fr", "cs"])
def test_another_language_has_the_same_keys_and_its_own_text(language):
    english, other = traced(example()), traced(example(), language)
    assert [key(line) for line in other] == [key(line) for line in english]
    assert [line["text"] for line in other] == [line["text"].replace(".", ",") for line in english]


def test_a_simulation_s_rates_are_traced(tmp_path):
    study = Built(write_study(tmp_path, simulations={"power": SIMULATION}, sections=["simulations"], draws=100))
    study.parts["power"].results.name = "power"  # as a run does
    rates = [(line["row"], line["at"], line["statistic"]) for line in traced(study) if line["analysis"] == "power"]
    assert rates == [("n=10", "10", "rejection_rate"), ("n=20", "20", "rejection_rate")]


def test_the_tooltips_hold_the_same_keys_with_the_full_values():
    full, titles = values(example()), re.findall(r'<t[dh] [^>]*title="([^"]*)"', example().html())
    shown = {}
    for line in "\n".join(map(html.unescape, titles)).splitlines():
        value, parts = re.fullmatch(r"(\S+) \((.*)\)", line).groups()
        named = dict(part.split(": ", 1) for part in re.split(rf", (?=(?:{'|'.join(KEY)}): )", parts))
        shown[tuple(named.get(column, "") for column in KEY)] = float(value)
    assert shown == {key(line): full[key(line)] for line in traced(example()) if line["analysis"]}
