"""Further estimates from right-censored data: restricted means, cumulative hazards, empirical distributions."""

from collections.abc import Callable

from survlib.analysis.results import Rows
from survlib.report import cells
from survlib.report.model import Cell, Table
from survlib.report.view import View
from survlib.report.wording import numbers
from survlib.report.wording.language import _


def by_arm(view: View, name: str, caption: str, stub: str) -> Table:
    return Table(name, caption, [(stub,), *((view.headed(arm),) for arm in view.arms)], align="centre")


def restricted_mean(view: View) -> Table:
    horizon = view.facts.horizon or 0
    caption = _("Restricted mean survival time, up to {time}", time=view.duration(horizon))
    table = by_arm(view, "restricted_mean", caption, _("Statistic"))
    means = [view.rows("rmst", arm, at=horizon) for arm in view.arms]
    table.add(view.with_ci(_("Restricted mean")), *(cells.with_limits(rows, view.time) for rows in means))
    table.item(_("Standard error"), *(cells.show(rows["se"], lambda se: numbers.significant(se, 3)) for rows in means))
    contrasts: dict[str, tuple[str, Callable[[Rows], Cell]]] = {
        "rmst_difference": (_("Difference"), lambda rows: cells.difference(rows, view.time_decimals)),
        "rmst_ratio": (_("Ratio"), lambda rows: cells.hazard_ratio(rows, statistic="estimate")),
    }
    for method, (label, shown) in contrasts.items() if view.compared else ():
        found = {arm: view.rows(method, arm, at=horizon) for arm in view.compared}
        table.add(view.with_ci(label), *view.compared_cells({arm: shown(rows) for arm, rows in found.items()}))
        table.item("p", *view.compared_cells({arm: view.p(rows["p"]) for arm, rows in found.items()}))
    return table


def at_landmarks(view: View, table: Table, method: str, statistic: str, style: cells.Format) -> Table | None:
    """A row per landmark, of each arm's estimate with its limits."""
    table.align = "decimal"
    for time in view.facts.landmarks:
        estimates = (cells.with_limits(view.rows(method, arm, at=time), style, statistic) for arm in view.arms)
        table.add(numbers.plain(time), *estimates)
    return table if table.rows else None


def cumulative_hazard(view: View) -> Table | None:
    table = by_arm(view, "cumulative_hazard", view.with_ci(_("Nelson-Aalen cumulative hazard")), view.time_axis)
    return at_landmarks(view, table, "nelson_aalen", "estimate", cells.decimals(3))


def empirical(view: View) -> Table | None:
    arms = [arm for arm in view.arms if "mean" in view.rows("empirical", arm)]
    if not arms:
        return None
    columns: list[tuple[str, ...]] = [(_("Statistic"),), *((view.headed(arm),) for arm in arms)]
    table = Table("empirical", _("Empirical distribution in the arms without censoring"), columns)
    for statistic, label in (("mean", _("Mean")), ("sd", _("Standard deviation"))):
        table.add(
            view.in_unit(label), *(cells.show(view.rows("empirical", a)[statistic], numbers.significant) for a in arms)
        )
    for time in view.facts.landmarks:
        shares: list[Cell] = [
            cells.show(view.rows("empirical", a, at=time)["estimate"], cells.decimals(3)) for a in arms
        ]
        table.add(f"P(T ≤ {numbers.plain(time)})", *shares)
    return table
