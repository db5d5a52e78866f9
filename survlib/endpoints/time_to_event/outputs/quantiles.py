"""Quantiles of interval-censored data, which the data place only within a range."""

from survlib.endpoints.time_to_event.metadata import median_rows
from survlib.results.rows import Rows
from survlib.tables import cells
from survlib.tables.model import Cell
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _


def quantile_interval(view: View, rows: Rows) -> Cell:
    start, end = (cells.show(rows[side], view.time) for side in ("left", "right"))
    if rows["right"].number is None or start.text == end.text:
        return end
    return cells.joined(_("{start} to {end}", start="{}", end="{}"), start, end)


def quantile_cell(view: View, rows: Rows) -> Cell:
    """A Groeneboom-Wellner quantile as the range in which the data place it, with its limits: 6 to 12 (3, 12)."""
    if rows["estimate"].number is None:
        return cells.with_limits(rows, view.time)
    limits = cells.joined(
        f"({{}}{numbers.separator()}{{}})", *(cells.show(rows[side], view.time) for side in ("lower", "upper"))
    )
    return cells.joined("{} {}", quantile_interval(view, rows), limits)


def range_note() -> str:
    """For a table that holds such a range."""
    return _(
        "Events are dated only between visits, so a quantile is shown as the range in which the data place it. "
        "Confidence limits, where given, allow for that range."
    )


def median_cell(view: View, arm: str) -> Cell:
    return quantile_cell(view, median_rows(view.results, arm))


def median_range(view: View, arm: str) -> Cell:
    return quantile_interval(view, median_rows(view.results, arm))
