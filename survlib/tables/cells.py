"""Results as cells. A value that cannot be estimated says so, and carries its reason to a footnote."""

from collections.abc import Callable
from functools import partial

from survlib.results.effect import Effect
from survlib.results.rows import Rows, Value
from survlib.stats.reasons import Reason
from survlib.tables.model import Cell, Heading, Printed
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.reasons import NO_INTERVAL, NO_LOWER_LIMIT, NOT_REACHED, explained

Format = Callable[[float], str]
Statistics = Rows | dict[str, Value]


def decimals(count: int) -> Format:
    return partial(numbers.fixed, decimals=count)


def percent(count: int = 1) -> Format:
    return lambda share: numbers.fixed(100 * share, count)


def ratio(count: int) -> Format:
    """A ratio never reads 0.00, and never runs to a dozen digits."""
    return lambda x: numbers.fixed(x, count) if 10.0**-count <= x < 1e5 else numbers.significant(x, 2)


def not_estimable(reason: str) -> Cell:
    if reason in NOT_REACHED:
        return Cell(_("NR"), (_("NR = not reached."),))
    return Cell(_("NE"), (_("Not estimable. {reason}", reason=explained(reason)),))


def show(value: Value, style: Format) -> Cell:
    if value.number is None:
        return Cell("–", (_(value.note),)) if value.note == Reason.BETWEEN_LOOKS else not_estimable(value.note)
    text = style(value.number)
    return Cell(text, (_(value.note),) if value.note else (), (Printed(text, value),))


def count(value: Value) -> Cell:
    return show(value, numbers.whole)


def p(value: Value, *thresholds: float) -> Cell:
    """With the digits that tell on which side of each threshold it lies."""
    return show(value, lambda number: numbers.p_beside(number, *thresholds))


def joined(template: str, *cells: Cell) -> Cell:
    notes = dict.fromkeys(note for cell in cells for note in cell.notes)
    return Cell(
        template.format(*(cell.text for cell in cells)),
        tuple(notes),
        tuple(each for cell in cells for each in cell.numbers),
    )


def heading(text: str, *cells: Cell) -> Heading:
    """`text` already holds these cells' numbers."""
    made = Heading(text)
    made.numbers = tuple(number for cell in cells for number in cell.numbers)
    return made


def limits(rows: Statistics, style: Format, prefix: str = "") -> Cell:
    lower, upper = rows[f"{prefix}lower"], rows[f"{prefix}upper"]
    if lower.number is None and upper.number is None:
        return show(lower, style)
    return joined(f"({{}}{numbers.separator()}{{}})", show(lower, style), show(upper, style))


def with_limits(rows: Statistics, style: Format, statistic: str = "estimate", prefix: str = "") -> Cell:
    estimate, lower, upper = rows[statistic], rows[f"{prefix}lower"], rows[f"{prefix}upper"]
    if estimate.number is None and lower.number is None and upper.number is None:
        return show(estimate, style)
    if f"{prefix}se" in rows and rows[f"{prefix}se"].number == 0:  # as for a rate of 100% before the first event
        lower = upper = Value(None, NO_INTERVAL)
    elif estimate.number is not None and lower.note in NOT_REACHED:  # "not reached" would put it above the estimate
        lower = Value(None, NO_LOWER_LIMIT)
        upper = lower if upper.number is None else upper
    template = f"{{}} ({{}}{numbers.separator()}{{}})"
    return joined(template, show(estimate, style), show(lower, style), show(upper, style))


def decimals_beside(rows: Statistics, thresholds: tuple[float, ...], least: int, scale: float = 1) -> int:
    """Enough for each confidence limit to show on which side of the thresholds it lies."""
    known = [scale * number for end in ("lower", "upper") if (number := rows[end].number) is not None]
    return max((numbers.beside(limit, *thresholds, decimals=least) for limit in known), default=least)


def ratio_with_limits(rows: Statistics, *margins: float, statistic: str = "hr") -> Cell:
    return with_limits(rows, ratio(decimals_beside(rows, (1, *margins), 2)), statistic)


def effect(found: Effect, *margins: float, time_decimals: int = 1) -> Cell:
    """With its limits, whose digits tell on which side of no effect and of the margins they lie."""
    measure = found.measure
    rows = {"estimate": found.estimate, "lower": found.lower, "upper": found.upper}
    if measure.is_ratio:
        return ratio_with_limits(rows, *margins, statistic="estimate")
    least = time_decimals if measure.in_time else 1 if measure.in_percent else 2
    return difference(rows, least, 100 if measure.in_percent else 1, margins)


def difference(rows: Statistics, least_decimals: int, scale: float = 1, margins: tuple[float, ...] = ()) -> Cell:
    needed = decimals_beside(rows, (0, *(scale * margin for margin in margins)), least_decimals, scale)
    return with_limits(rows, lambda number: numbers.fixed(scale * number, needed))


def count_of(part: Value, total: float) -> Cell:
    """A count and its percentage, as in 12 (8.0)."""
    return joined("{} ({})", count(part), show(Value(part.or_nan / total), percent()))


def out_of(rows: Rows) -> Cell:
    """Events and subjects, as in 12/150."""
    return joined("{}/{}", count(rows["events"]), count(rows["n"]))
