"""Further estimates from right-censored data: restricted means, cumulative hazards, empirical distributions."""

from collections.abc import Callable

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.results.rows import Rows
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.wording import numbers
from survlib.wording.language import _


def restricted_mean(view: EventView) -> Table:
    horizon = view.metadata.horizon or 0
    caption = _("Restricted mean survival time, up to {time}", time=view.duration(horizon))
    table = view.table_by_arm("restricted_mean", caption, _("Statistic"))
    means = [view.rows("rmst", arm, at=horizon) for arm in view.arms]
    table.add(view.with_ci(_("Restricted mean")), *(cells.with_limits(rows, view.time) for rows in means))
    table.item(_("Standard error"), *(cells.show(rows["se"], lambda se: numbers.significant(se, 3)) for rows in means))
    contrasts: dict[str, tuple[str, Callable[[Rows], Cell]]] = {
        "rmst_difference": (_("Difference"), lambda rows: cells.difference(rows, view.time_decimals)),
        "rmst_ratio": (_("Ratio"), lambda rows: cells.ratio_with_limits(rows, statistic="estimate")),
    }
    for method, (label, shown) in contrasts.items() if view.compared else ():
        found = {arm: view.rows(method, arm, at=horizon) for arm in view.compared}
        table.add(view.with_ci(label), *view.compared_cells({arm: shown(rows) for arm, rows in found.items()}))
        table.item("p", *view.compared_cells({arm: view.p(rows["p"]) for arm, rows in found.items()}))
    return table


def at_landmarks(view: EventView, table: Table, method: str, statistic: str, style: cells.Format) -> Table | None:
    """A row per landmark, of each arm's estimate with its limits."""
    table.align = "decimal"
    for time in view.metadata.landmarks:
        estimates = (cells.with_limits(view.rows(method, arm, at=time), style, statistic) for arm in view.arms)
        table.add(numbers.plain(time), *estimates)
    return table if table.rows else None


def cumulative_hazard(view: EventView) -> Table | None:
    table = view.table_by_arm("cumulative_hazard", view.with_ci(_("Nelson-Aalen cumulative hazard")), view.time_axis)
    return at_landmarks(view, table, "nelson_aalen", "estimate", cells.decimals(3))


def empirical(view: EventView) -> Table | None:
    arms = [arm for arm in view.arms if "mean" in view.rows("empirical", arm)]
    if not arms:
        return None
    columns: list[tuple[str, ...]] = [(_("Statistic"),), *((view.headed(arm),) for arm in arms)]
    table = Table("empirical", _("Empirical distribution in the arms without censoring"), columns)
    for statistic, label in (("mean", _("Mean")), ("sd", _("Standard deviation"))):
        table.add(
            view.in_unit(label), *(cells.show(view.rows("empirical", a)[statistic], numbers.significant) for a in arms)
        )
    for time in view.metadata.landmarks:
        shares: list[Cell] = [
            cells.show(view.rows("empirical", a, at=time)["estimate"], cells.decimals(3)) for a in arms
        ]
        table.add(f"P(T ≤ {numbers.plain(time)})", *shares)
    return table
