"""A result's content, from which its table, its line of text and its HTML are all made."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import singledispatch
from typing import Any

from numpy.typing import NDArray

from survlib.stats.inference import ChiSquare, Contrast, Estimate
from survlib.stats.result import origin_of
from survlib.wording import numbers

Columns = dict[str, Sequence[Any] | NDArray]
MOST_IN_HEADLINE = 3


@dataclass(frozen=True)
class Summary:
    """`overall` holds what is true of the whole, such as a test's p-value, and the table repeats it in every row.

    `name` stands in when the result does not know the method that made it.
    """

    name: str
    headline: str
    columns: Columns = field(default_factory=dict)
    overall: dict[str, Any] = field(default_factory=dict)
    notes: Sequence[str] = ()


@singledispatch
def summarise(result: object) -> Summary:
    raise NotImplementedError(f"{type(result).__name__} has no summary in survlib.notebook.summaries")


def number(value: float, digits: int = 4) -> str:
    if math.isnan(value):
        return "NE"
    return "-∞" if value == -math.inf else numbers.plain(value, digits)


def counted(count: int, thing: str) -> str:
    return f"{numbers.whole(count)} {thing}{'' if count == 1 else 's'}"


def p_statement(p: float, name: str = "p") -> str:
    text = "NE" if math.isnan(p) else numbers.p_value(p)
    return f"{name} < {text[1:]}" if text.startswith("<") else f"{name} = {text}"


def chi_square_statement(test: ChiSquare) -> str:
    return f"χ² = {number(test.chi2)} on {test.df} df, {p_statement(test.p)}"


def chi_square_values(test: ChiSquare) -> dict[str, Any]:
    return {"chi2": test.chi2, "df": test.df, "p": test.p}


def name_of_limits(result: object, kind: str = "CI") -> str:
    confidence = origin_of(result).confidence or getattr(result, "confidence", None)
    return "limits" if confidence is None else f"{number(100 * confidence, 6)}% {kind}"


def with_limits(estimate: Estimate, limits: str) -> str:
    """Such as "8 (95% CI 4 to 11)"."""
    text = "not estimable" if math.isnan(estimate.estimate) else number(estimate.estimate)
    if math.isnan(estimate.lower) and math.isnan(estimate.upper):
        return text
    return f"{text} ({limits} {number(estimate.lower)} to {number(estimate.upper)})"


def first_few(parts: Iterable[str]) -> str:
    listed = list(parts)
    if len(listed) > MOST_IN_HEADLINE:
        listed[MOST_IN_HEADLINE - 1 :] = [f"and {len(listed) - MOST_IN_HEADLINE + 1} more"]
    return ", ".join(listed)


def fields_of(items: Iterable[object], *names: str) -> Columns:
    """A column for each of these attributes, with a row for each item."""
    rows = list(items)
    return {name: [getattr(item, name) for item in rows] for name in names}


def arrays_of(result: object, *names: str) -> Columns:
    return {name: getattr(result, name) for name in names}


def estimate_columns(estimates: Iterable[Estimate], name: str = "estimate") -> Columns:
    rows = list(estimates)
    tested = ("z", "p") if all(isinstance(row, Contrast) for row in rows) else ()
    return {name: [row.estimate for row in rows]} | fields_of(rows, "se", "lower", "upper", *tested, "reason")
