"""The tables of Leroy and Trinquart (2010), and their companions."""

from survlib.endpoints.time_to_event.metadata import QUARTILES
from survlib.endpoints.time_to_event.outputs.quantiles import quantile_cell, quantile_interval, range_note
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.results.rows import Rows
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.wording import numbers
from survlib.wording.language import N_, _, ngettext

LIMITS = ("lower", "upper")
ESTIMATORS = {"turnbull": N_("Peto-Turnbull"), "groeneboom_wellner": N_("Groeneboom and Wellner")}


def _four_digits(share: float) -> str:
    text = numbers.fixed(100 * share, 2)
    return text[:-1] if text.startswith("100") else text


def _bracketed(rows: Rows) -> Cell:
    lower, upper = (cells.show(rows[limit], _four_digits) for limit in LIMITS)
    if upper.text == _four_digits(0):  # with decimals, it would seem to hold a negative zero
        return cells.joined("[{}-{}]", *(cells.count(rows[limit]) for limit in LIMITS))
    return lower if rows["lower"].number is None else cells.joined("[{}-{}]", lower, upper)


def survival(view: EventView, bootstrap: int) -> Table | None:
    """The paper's Tableau 1."""
    columns: list[tuple[str, ...]] = [(view.time_axis,)]
    for name in ESTIMATORS.values():
        for arm in view.arms:
            columns += [(_("Methods"), _(name), view.arm(arm), leaf) for leaf in (_("Estimate"), _("[CI]"))]
    table = Table("survival", _("Event-free survival, in percent, with its {ci}", ci=view.ci), columns)
    for time in view.metadata.landmarks:
        estimates = [view.rows(method, arm, at=time) for method in ESTIMATORS for arm in view.arms]
        pairs = ((cells.show(rows["survival"], _four_digits), _bracketed(rows)) for rows in estimates)
        table.add(numbers.plain(time), *(cell for pair in pairs for cell in pair))
    table.notes.append(_("NE = Not estimable; CI = Confidence interval"))
    limits = [_("The Peto-Turnbull limits come from the inverse observed information.")]
    if bootstrap:
        limits.append(
            ngettext(
                "The Groeneboom-Wellner information is singular, so its limits come from {n} bootstrap sample.",
                "The Groeneboom-Wellner information is singular, so its limits come from {n} bootstrap samples.",
                bootstrap,
            )
        )
    table.notes.append(" ".join([*limits, _("The limits assume that visits fall on a limited set of times.")]))
    return table if table.rows else None


def quantiles(view: EventView) -> Table:
    table = view.table_by_arm("quantiles", view.in_unit(_("Quartiles of the time to event")), _("Statistic"))
    labels = dict(zip(QUARTILES, (_("First quartile"), _("Median"), _("Third quartile")), strict=True))
    table.heading(_("Peto-Turnbull: the innermost interval that holds the quartile"))
    for share, label in labels.items():
        table.item(label, *(quantile_interval(view, view.rows("quantile", a, "turnbull", share)) for a in view.arms))
    table.heading(view.with_ci(_("Groeneboom and Wellner")))
    for share, label in labels.items():
        found = (view.rows("quantile", arm, "groeneboom_wellner", share) for arm in view.arms)
        table.item(label, *(quantile_cell(view, rows) for rows in found))
    table.notes.append(range_note())
    return table


def fits(view: EventView) -> Table:
    table = view.table_by_arm("fits", _("The fit of each estimator"), _("Statistic"))
    table.align = "decimal"
    lines: dict[str, tuple[str, cells.Format]] = {
        "parameters": (_("Number of parameters"), numbers.whole),
        "loglik": (_("Log-likelihood"), cells.decimals(4)),
        "residual": (_("Residual of the optimality conditions"), lambda residual: numbers.p_value(residual, 8)),
    }
    for method, name in ESTIMATORS.items():
        table.heading(_(name))
        for statistic, (label, style) in lines.items():
            table.item(label, *(cells.show(view.rows(method, arm)[statistic], style) for arm in view.arms))
    return table
