"""Results as cells. A value that cannot be estimated says so, and carries its reason to a footnote."""

from collections.abc import Callable
from functools import partial

from survlib.analysis.results import Rows, Value
from survlib.report.model import Cell
from survlib.report.wording import numbers
from survlib.report.wording.language import _
from survlib.stats.reasons import Reason

Format = Callable[[float], str]


def decimals(count: int) -> Format:
    return partial(numbers.fixed, decimals=count)


def percent(count: int = 1) -> Format:
    return lambda share: numbers.fixed(100 * share, count)


def ratio(count: int) -> Format:
    """A ratio never reads 0.00, and never runs to a dozen digits."""
    return lambda x: numbers.fixed(x, count) if 10.0**-count <= x < 1e5 else numbers.significant(x, 2)


def not_estimable(reason: str) -> Cell:
    return Cell(_("NE"), (_("Not estimable. {reason}", reason=_(reason)),))


def show(value: Value, style: Format) -> Cell:
    if value.number is None:
        return not_estimable(value.note)
    return Cell(style(value.number), (_(value.note),) if value.note else ())


def count(value: Value) -> Cell:
    return show(value, numbers.whole)


def p(value: Value, *thresholds: float) -> Cell:
    """With the digits that tell on which side of each threshold it lies."""
    return show(value, lambda number: numbers.p_beside(number, *thresholds))


def joined(template: str, *cells: Cell) -> Cell:
    notes = dict.fromkeys(note for cell in cells for note in cell.notes)
    return Cell(template.format(*(cell.text for cell in cells)), tuple(notes))


def limits(rows: Rows, style: Format, prefix: str = "") -> Cell:
    lower, upper = rows[f"{prefix}lower"], rows[f"{prefix}upper"]
    if lower.number is None and upper.number is None:
        return show(lower, style)
    return joined(f"({{}}{numbers.separator()}{{}})", show(lower, style), show(upper, style))


def with_limits(rows: Rows, style: Format, statistic: str = "estimate", prefix: str = "") -> Cell:
    estimate, lower, upper = rows[statistic], rows[f"{prefix}lower"], rows[f"{prefix}upper"]
    if estimate.number is None and lower.number is None and upper.number is None:
        return show(estimate, style)
    if estimate.number is None and estimate.note == Reason.NOT_REACHED and upper.number is None:
        upper = estimate  # one footnote, not two that say the same
    template = f"{{}} ({{}}{numbers.separator()}{{}})"
    return joined(template, show(estimate, style), show(lower, style), show(upper, style))


def decimals_beside(rows: Rows, thresholds: tuple[float, ...], least: int, scale: float = 1) -> int:
    """Enough for each confidence limit to show on which side of the thresholds it lies."""
    known = [scale * number for end in ("lower", "upper") if (number := rows[end].number) is not None]
    return max((numbers.beside(limit, *thresholds, decimals=least) for limit in known), default=least)


def hazard_ratio(rows: Rows, *margins: float, statistic: str = "hr") -> Cell:
    return with_limits(rows, ratio(decimals_beside(rows, (1, *margins), 2)), statistic)


def difference(rows: Rows, least_decimals: int, scale: float = 1) -> Cell:
    needed = decimals_beside(rows, (0,), least_decimals, scale)
    return with_limits(rows, lambda number: numbers.fixed(scale * number, needed))


def count_of(part: float, total: float) -> str:
    return f"{numbers.whole(part)} ({numbers.fixed(100 * part / total, 1)})"
