"""The table of subgroups."""

from survlib.analysis.names import level_term
from survlib.analysis.results import Rows
from survlib.report import cells, headlines
from survlib.report.model import Cell, Table
from survlib.report.tables.models import left_out
from survlib.report.view import View
from survlib.report.wording.language import _


def _median(view: View, rows: Rows) -> Cell:
    if not view.facts.interval_censored:
        return cells.show(rows["median"], view.time)
    start, end = (cells.show(rows[f"median_{side}"], view.time) for side in ("left", "right"))
    if rows["median_right"].number is None or start == end:
        return end
    return cells.joined(_("{start} to {end}", start="{}", end="{}"), start, end)


def _level(view: View, name: str, level: str) -> list[str | Cell]:
    method, term = view.facts.subgroup_model, level_term(name, level)
    values: list[str | Cell] = []
    for arm in view.arms:
        rows = view.rows(method, arm, term)
        values += [headlines.events_of(rows), *([] if view.facts.competing else [_median(view, rows)])]
    return values + [view.hazard_ratio(method, arm, term) for arm in view.compared]


def _all_subjects(view: View) -> list[str | Cell]:
    """By the subgroups' own model, which has no strata."""
    values: list[str | Cell] = []
    for arm in view.arms:
        values.append(headlines.events_of(view.rows("subjects", arm)))
        values += [] if view.facts.competing else [headlines.typical(view, arm, with_limits=False)]
    return values + [view.hazard_ratio(view.facts.effect_family, arm) for arm in view.compared]


def method_note(view: View) -> str:
    model = _("{model}, within each subgroup.", model=view.model_name(view.facts.effect_family))
    if view.facts.effect_family == "fine_gray":
        test = _("The interaction is tested by Wald's test; its p-value is nominal.")
    else:
        test = _("The interaction is tested by the likelihood ratio; its p-value is nominal.")
    return f"{model} {test} {headlines.reading_a_hazard_ratio(view)}"


def subgroups(view: View) -> Table | None:
    if not view.facts.subgroups:
        return None
    leaves = [_("Events/N"), *([] if view.facts.competing else [view.in_unit(_("Median"))])]
    columns: list[tuple[str, ...]] = [(_("Subgroup"),)]
    columns += [(view.headed(arm), leaf) for arm in view.arms for leaf in leaves]
    ratio = view.with_ci(view.ratio_name())
    columns += [(ratio, view.arm(arm)) if len(view.compared) > 1 else (ratio,) for arm in view.compared]
    columns += [(_("Interaction p"),)] if view.compared else []
    table = Table("subgroups", _("Subgroup analyses"), columns)
    table.add(headlines.all_subjects(view), *_all_subjects(view))
    for name, levels in view.facts.subgroups.items():
        overall = view.rows(view.facts.subgroup_model, term=name)
        notes = (left_out(overall.number("excluded")),) if overall.number("excluded") else ()
        blanks = [""] * (len(columns) - 2)
        table.add(Cell(view.names.column(name), notes), *blanks, view.p(overall["p"]) if view.compared else "")
        for level in view.names.with_absent(name, levels):
            if level in levels:
                table.item(view.names.level(name, level), *_level(view, name, level))
            else:
                empty = ["0/0", *["–"] * (len(leaves) - 1)] * len(view.arms)
                table.item(Cell(view.names.level(name, level), (_("No subject has this value yet."),)), *empty)
    table.notes += [method_note(view), _("CI = confidence interval.")] if view.compared else []
    return table
