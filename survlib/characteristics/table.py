"""Baseline and disposition tables."""

from survlib.results.rows import Value, level_term
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

MOST_DECIMALS = 4


def _recorded_decimals(view: View, name: str, arms: list[str]) -> int:
    """As far as the extremes show how finely the values were recorded, and no finer than four digits."""
    ends = [view.rows("characteristic", arm, name)[end].number for arm in arms for end in ("minimum", "maximum")]
    known = [abs(end) for end in ends if end is not None]
    for decimals in range(MOST_DECIMALS + 6):
        exact = all(abs(round(end, decimals) - end) <= 1e-9 * end for end in known)
        if exact or max(known) * 10**decimals >= 10 ** (MOST_DECIMALS - 1):
            break
    return decimals


def _missing(view: View, table: Table, name: str, arms: list[str]) -> None:
    counts = {arm: view.rows("characteristic", arm, name)["missing"] for arm in arms}
    if any(count.number for count in counts.values()):
        table.item(_("Missing, n (%)"), *(cells.count_of(count, view.size(arm)) for arm, count in counts.items()))


def _number(view: View, table: Table, name: str, arms: list[str]) -> None:
    """Estimates get one decimal more than the data."""
    found, recorded = [view.rows("characteristic", arm, name) for arm in arms], _recorded_decimals(view, name, arms)
    pair = f"{{}}{numbers.separator()}{{}}"
    lines = (
        (_("Mean (SD)"), "{} ({})", ("mean", "sd"), recorded + 1),
        (_("Median"), "{}", ("median",), recorded + 1),
        (_("Quartiles"), pair, ("q1", "q3"), recorded + 1),
        (_("Range"), pair, ("minimum", "maximum"), recorded),
    )
    table.heading(view.names.column(name))
    table.item("n", *(cells.count(rows["n"]) for rows in found))
    for label, template, statistics, decimals in lines:
        style = cells.decimals(decimals)
        table.item(label, *(cells.joined(template, *(cells.show(r[s], style) for s in statistics)) for r in found))
    _missing(view, table, name, arms)


def _category(view: View, table: Table, name: str, levels: list[str], arms: list[str]) -> None:
    table.heading(_("{column}, n (%)", column=view.names.column(name)))
    for level in view.names.with_absent(name, levels):
        counts = {arm: view.rows("characteristic", arm, level_term(name, level)).get("n", Value(0)) for arm in arms}
        notes = () if level in levels else (_("No subject has this value yet."),)
        shares = (cells.count_of(count, view.size(arm)) for arm, count in counts.items())
        table.item(Cell(view.names.level(name, level), notes), *shares)
    _missing(view, table, name, arms)


def characteristics(view: View, caption: str) -> Table:
    arms = [*view.arms, ""] if view.compared else view.arms
    columns: list[tuple[str, ...]] = [(_("Characteristic"),), *((view.headed(arm),) for arm in arms)]
    table = Table("characteristics", caption, columns, align="centre")
    for name, levels in view.results.metadata.categories.items():
        if levels is None:
            _number(view, table, name, arms)
        else:
            _category(view, table, name, levels, arms)
    notes = [_("Percentages are of N.")] if any(view.results.metadata.categories.values()) else []
    notes += [_("SD = standard deviation.")] if None in view.results.metadata.categories.values() else []
    table.notes += [" ".join(notes)] if notes else []
    return table
