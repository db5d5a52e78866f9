"""A summary as a polars table, as one line of text, and as HTML."""

import math
from collections.abc import Sequence
from html import escape
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

import survlib.notebook.summaries  # noqa: F401
from survlib.notebook.summary import Columns, Summary, counted, number, summarise
from survlib.stats.result import origin_of
from survlib.wording import numbers
from survlib.wording.language import writing_in

if TYPE_CHECKING:
    import polars as pl

MOST_ROWS, FIRST_ROWS, LAST_ROWS = 25, 8, 4
_P_VALUES = ("p", "p_exact", "adjusted_p")
# Columns that repeat what the user gave, or count; any other number is an estimate.
_AS_WRITTEN = (
    "time",
    "since",
    "left",
    "right",
    "start",
    "end",
    "group",
    "information",
    "theta",
    "alpha",
    "person_time",
)
# No colour is set, so that a notebook's dark theme works as well as its light one.
_FAINT = "opacity:0.7;font-size:0.9em"


def _summary(result: object) -> Summary:
    with writing_in("en"):
        return summarise(result)


def _title_and_counts(result: object, summary: Summary) -> tuple[str, str]:
    origin = origin_of(result)
    counts = {"subject": origin.subjects, "event": origin.events}
    with writing_in("en"):
        known = [counted(count, thing) for thing, count in counts.items() if count is not None]
    return origin.method or summary.name, ", ".join(known)


def as_text(result: object) -> str:
    summary = _summary(result)
    title, counts = _title_and_counts(result, summary)
    return f"<{title}: {'; '.join(filter(None, [counts, summary.headline]))}>"


def _series(name: str, values: Sequence[Any] | np.ndarray) -> "pl.Series":
    import polars as pl

    if isinstance(values, np.ndarray):
        series = pl.Series(name, values.copy())  # or polars would share the result's memory
    elif all(isinstance(value, Real | np.bool_) for value in values):
        series = pl.Series(name, np.array(values))
    else:
        series = pl.Series(name, [None if value is None else str(value) for value in values], pl.String)
    return series.fill_nan(None) if series.dtype.is_float() else series


def as_table(result: object) -> "pl.DataFrame":
    import polars as pl

    summary = _summary(result)
    rows = max(map(len, summary.columns.values()), default=1)
    repeated = {name: [value] * rows for name, value in summary.overall.items()}
    return pl.DataFrame([_series(name, values) for name, values in (summary.columns | repeated).items()])


def _cell_text(column: str, value: Any) -> str:
    if isinstance(value, bool | np.bool_) and column != "group":
        return "yes" if value else "no"
    if isinstance(value, float):
        if math.isnan(value):
            return "–"
        if column in _P_VALUES:
            return numbers.p_value(value)
        if column in _AS_WRITTEN or math.isinf(value):
            return number(value, 6)
        return numbers.significant(value)
    return "" if value is None else str(value)


def _row(tag: str, texts: Sequence[str], alignments: Sequence[str]) -> str:
    cells = (
        f'<{tag} style="text-align:{alignment}">{escape(text)}</{tag}>'
        for text, alignment in zip(texts, alignments, strict=True)
    )
    return f"<tr>{''.join(cells)}</tr>"


def _html_table(columns: Columns) -> str:
    """A long one shows its first and last rows."""
    columns = {name: values for name, values in columns.items() if name != "reason" or any(values)}
    alignments = ["right" if len(values) and isinstance(values[0], Real) else "left" for values in columns.values()]

    def rows(indices: range) -> str:
        texts = ([_cell_text(name, values[index]) for name, values in columns.items()] for index in indices)
        return "".join(_row("td", row, alignments) for row in texts)

    count = max(map(len, columns.values()))
    if count <= MOST_ROWS:
        body = rows(range(count))
    else:
        left_out = f"… {counted(count - FIRST_ROWS - LAST_ROWS, 'more row')} in .table() …"
        gap = f'<tr><td colspan="{len(columns)}" style="text-align:center;{_FAINT}">{left_out}</td></tr>'
        body = rows(range(FIRST_ROWS)) + gap + rows(range(count - LAST_ROWS, count))
    return (
        '<table style="margin:0.5em 0;table-layout:auto;font-variant-numeric:tabular-nums">'
        f"<thead>{_row('th', list(columns), alignments)}</thead><tbody>{body}</tbody></table>"
    )


def as_html(result: object) -> str:
    summary = _summary(result)
    title, counts = _title_and_counts(result, summary)
    with writing_in("en"):
        table = _html_table(summary.columns or {name: [value] for name, value in summary.overall.items()})
    notes = "".join(f'<div style="{_FAINT}">{escape(note)}</div>' for note in summary.notes)
    # The classes keep MathJax from typesetting a label that holds dollar signs.
    return (
        '<div class="survlib tex2jax_ignore mathjax_ignore">'
        f'<div><strong>{escape(title)}</strong> <span style="{_FAINT};margin-left:0.5em">{counts}</span></div>'
        f"<div>{escape(summary.headline)}</div>{table}{notes}</div>"
    )
