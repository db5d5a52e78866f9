import pytest

from survlib.documents.fitting import lay_out
from survlib.tables import fonts
from survlib.tables.model import Cell, Table
from survlib.wording.language import writing_in


@pytest.fixture(autouse=True)
def english():
    with writing_in("en"):
        yield


def test_headers_span_the_columns_beneath_them():
    table = Table("t", "", [("Time",), ("A", "n"), ("A", "p"), ("B", "n")])
    table.add("1", "2", "3", "4")
    header = [[(h.text, h.columns, h.rows) for h in row] for row in lay_out(table).parts[0].header]
    assert header == [[("Time", 1, 2), ("A", 2, 1), ("B", 1, 1)], [("n", 1, 1), ("p", 1, 1), ("n", 1, 1)]]


def test_a_shorter_number_is_padded_to_its_decimal_mark():
    table = Table("t", "", [("Row",), ("Value",)])
    for value in ("100.5", "1.5", "100"):
        table.add("", value)
    # A digit is half an em wide, and the point a quarter.
    assert [cells[1].shift for _, cells in lay_out(table).parts[0].rows] == [0, 1.0, -0.75]


def test_one_reason_is_one_footnote():
    table = Table("t", "", [("Row",), ("A",), ("B",)], notes=["General."])
    table.add("x", Cell("NE", ("First.",)), Cell("NE", ("Second.", "First.")))
    layout = lay_out(table)
    assert [cell.marks for cell in layout.parts[0].rows[0][1]] == ["", "†", "‡†"]
    assert layout.notes == ["†\u00a0First.", "‡\u00a0Second.", "General."]


def test_a_wide_table_is_split_between_arms_and_keeps_every_cell():
    table = Table("t", "", [("Time",), *((f"Arm {arm}", leaf) for arm in range(9) for leaf in ("Estimate", "Limits"))])
    values = [f"{1000 + column}.0000" for column in range(18)]
    table.add("6", *values)
    parts = lay_out(table).parts
    assert len(parts) > 1
    assert [cell.text for part in parts for cell in part.rows[0][1][1:]] == values
    assert all(sum(part.widths) <= fonts.TEXT_WIDTH + 1 and len(part.widths) % 2 for part in parts)


def test_wrapping_keeps_every_character_within_the_width():
    lines = fonts.wrapped("a few words and " + "W" * 40, 10)
    assert "".join(lines).replace(" ", "") == "afewwordsand" + "W" * 40
    assert max(map(fonts.width, lines)) <= 10
