"""The table of hazard ratios by period."""

import math
from itertools import pairwise

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.tables import cells
from survlib.tables.model import Table
from survlib.wording.language import _


def _period_names(view: EventView) -> dict[float, str]:
    """By each period's start; empty without `periods`."""
    starts = view.results.times("cox_period", view.reference)
    names = {}
    for start, end in pairwise([*starts, math.inf]):
        if end == math.inf:
            names[start] = _("After {start}", start=view.duration(start))
        elif start:
            names[start] = _("After {start}, up to {end}", start=view.duration(start), end=view.duration(end))
        else:
            names[start] = _("Up to {end}", end=view.duration(end))
    return names


def _method_notes(view: EventView) -> list[str]:
    model = view.model_name("cox_stratified" if "strata" in view.rows("subjects") else "cox")
    return [
        _(
            "{model}; each arm is fitted with {reference} alone. Equality is tested by the likelihood ratio.",
            model=model,
            reference=view.arm(view.reference),
        ),
        view.reading_a_hazard_ratio(),
        _("A later period compares only the subjects who are still at risk, who may no longer be alike across arms."),
    ]


def figure_notes(view: EventView) -> list[str]:
    marks = [_("Each period’s ratio is a line, and its {level} confidence interval a band.", level=view.level)]
    for arm in view.compared:
        for start, name in _period_names(view).items():
            cell = cells.ratio_with_limits(view.rows("cox_period", arm, at=start))
            marks += [f"{view.arm(arm)} – {name}. {note}" for note in cell.notes]
    return [" ".join(marks), " ".join(_method_notes(view))]


def by_period(view: EventView) -> Table | None:
    if not (periods := _period_names(view)):
        return None
    table = view.table_by_arm("periods", _("Hazard ratios by period"), _("Period"))
    table.notes.append(" ".join([*_method_notes(view), _("CI = confidence interval.")]))
    for start, name in periods.items():
        ratios = {arm: view.rows("cox_period", arm, at=start) for arm in view.compared}
        table.heading(name)
        table.item(_("Events"), *(cells.count(view.rows("cox_period", arm, at=start)["events"]) for arm in view.arms))
        shown = {arm: cells.ratio_with_limits(rows) for arm, rows in ratios.items()}
        table.item(view.with_ci(view.ratio_name("cox")), *view.compared_cells(shown))
    tests = {arm: view.rows("cox_period", arm) for arm in view.compared}
    table.heading(_("Test that the ratios are equal"))
    for label, cell in (
        (_("Chi-square"), lambda rows: cells.show(rows["chi2"], cells.decimals(4))),
        (_("Degrees of freedom"), lambda rows: cells.count(rows["df"])),
        ("p", lambda rows: cells.p(rows["p"], round(1 - view.confidence, 12))),
    ):
        table.item(label, *view.compared_cells({arm: cell(rows) for arm, rows in tests.items()}))
    return table
