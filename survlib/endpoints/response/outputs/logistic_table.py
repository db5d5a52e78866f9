"""The table of the logistic model."""

from survlib.endpoints.response.metadata import LOGISTIC
from survlib.endpoints.response.outputs.view import ResponseView
from survlib.results.rows import Rows, level_term
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.subgroups import left_out
from survlib.wording import numbers
from survlib.wording.language import _


def _coefficient(view: ResponseView, rows: Rows) -> list[Cell]:
    style = cells.ratio(cells.decimals_beside(rows, (1,), 4))
    on_the_log_scale = [cells.show(rows[statistic], cells.decimals(4)) for statistic in ("coef", "se")]
    return [*on_the_log_scale, cells.show(rows["or"], style), cells.limits(rows, style), view.p(rows["p"])]


def _reference(table: Table, label: str) -> None:
    table.item(_("{level} (reference)", level=label), "", "", "1")


def _covariate_rows(view: ResponseView, table: Table, group: str) -> None:
    for name, levels in view.metadata.covariates.items():
        own = view.rows(LOGISTIC, group, name)
        if levels is None:
            table.add(view.names.column(name), *_coefficient(view, own))
            continue
        table.add(view.names.column(name), *[""] * 5, view.p(own["p"]) if "p" in own else "")
        for level in view.names.ordered(name, levels):
            label = view.names.level(name, level)
            if level == levels[0]:
                _reference(table, label)
            else:
                table.item(label, *_coefficient(view, view.rows(LOGISTIC, group, level_term(name, level))))


def _size(model: Rows) -> str:
    size = _("Subjects: {n}.", n=numbers.whole(model.number("n")))
    return f"{size} {left_out(model.number('excluded'))}" if model.number("excluded") else size


def logistic_table(view: ResponseView) -> Table | None:
    """With several compared arms, each one's model follows the last."""
    if not view.metadata.covariates:
        return None
    headers = (_("Term"), _("Coefficient"), _("Standard error"), _("Odds ratio"), view.ci, "p", _("Overall p"))
    table, several = Table(LOGISTIC, view.model_name(LOGISTIC), [(each,) for each in headers]), len(view.compared) > 1
    facts = []
    for arm in view.compared or [""]:
        group = arm if several else ""
        if several:
            table.heading(view.contrast(arm))
        if view.compared:
            table.add(_("Arm"))
            _reference(table, view.arm(view.reference))
            table.item(view.arm(arm), *_coefficient(view, view.rows(LOGISTIC, arm)))
        _covariate_rows(view, table, group)
        facts += [*[f"{view.contrast(arm)}."] * several, _size(view.rows(LOGISTIC, group))]
    facts += [_("The strata are a factor of the model.")] if view.has_strata else []
    table.notes.append(" ".join([*facts, _("The p-values are Wald's, two-sided."), _("CI = confidence interval.")]))
    return table
