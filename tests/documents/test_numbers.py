from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from survlib.tables import cells
from survlib.wording import numbers
from survlib.wording.language import writing_in


@pytest.mark.parametrize(
    ("style", "number", "text"),
    [
        (cells.decimals(2), 0.125, "0.13"),
        (cells.decimals(2), -0.125, "-0.13"),
        (cells.decimals(2), 2.675, "2.68"),
        (cells.decimals(2), -0.004, "0.00"),
        (cells.percent(), 0.0625, "6.3"),
        (cells.ratio(2), 0.0004, "0.00040"),
        (numbers.whole, 1234567, "1,234,567"),
        (numbers.whole, 1234, "1234"),
        (numbers.p_value, 0.00009999, "<0.0001"),
        (numbers.p_value, 0.0001, "0.0001"),
        (numbers.significant, 0.00123456, "0.001235"),
        (numbers.significant, 1e-12, "1.000E-12"),
        (numbers.plain, 1200.0, "1200"),
        (numbers.plain, 1 - 0.95, "0.05"),
    ],
)
def test_english(style, number, text):
    with writing_in("en"):
        assert style(number) == text


@pytest.mark.parametrize(
    ("code", "decimal", "text"),
    [
        ("fr", None, "12\u202f345,68"),
        ("cs", None, "12\u00a0345,68"),
        ("cs", "point", "12\u00a0345.68"),
        ("en", "comma", "12\u00a0345,68"),
    ],
)
def test_decimal_marks(code, decimal, text):
    with writing_in(code, decimal):
        assert numbers.fixed(12345.675, 2) == text


@settings(derandomize=True, database=None, deadline=None)
@given(st.decimals(0, 9999, places=5), st.integers(0, 4))
def test_rounding_is_that_of_decimal_arithmetic(number, decimals):
    expected = number.quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)
    with writing_in("en"):
        assert numbers.fixed(float(number), decimals) == str(expected)
