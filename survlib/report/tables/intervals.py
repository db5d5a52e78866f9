"""The tables of Leroy and Trinquart (2010), and their companions."""

from survlib.analysis.names import QUARTILES
from survlib.analysis.results import Rows
from survlib.report import cells
from survlib.report.model import Cell, Table
from survlib.report.tables.estimates import by_arm
from survlib.report.view import View
from survlib.report.wording import numbers
from survlib.report.wording.language import N_, _, ngettext

LIMITS = ("lower", "upper")
ESTIMATORS = {"turnbull": N_("Peto-Turnbull"), "groeneboom_wellner": N_("Groeneboom and Wellner")}


def _four_digits(share: float) -> str:
    text = numbers.fixed(100 * share, 2)
    return text[:-1] if text.startswith("100") else text


def _bracketed(rows: Rows) -> Cell:
    lower, upper = (cells.show(rows[limit], _four_digits) for limit in LIMITS)
    if upper.text == _four_digits(0):
        return Cell("[0-0]", upper.notes)  # with decimals, it would seem to hold a negative zero
    return lower if rows["lower"].number is None else cells.joined("[{}-{}]", lower, upper)


def survival(view: View, bootstrap: int) -> Table | None:
    """The paper's Tableau 1."""
    columns: list[tuple[str, ...]] = [(view.time_axis,)]
    for name in ESTIMATORS.values():
        for arm in view.arms:
            columns += [(_("Methods"), _(name), view.arm(arm), leaf) for leaf in (_("Estimate"), _("[CI]"))]
    table = Table("survival", _("Event-free survival, in percent, with its {ci}", ci=view.ci), columns)
    for time in view.facts.landmarks:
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


def _quantile_interval(view: View, rows: Rows) -> Cell:
    start, end = (cells.show(rows[side], view.time) for side in ("left", "right"))
    if rows["right"].number is None or start.text == end.text:
        return end
    return cells.joined(_("{start} to {end}", start="{}", end="{}"), start, end)


def quantile_cell(view: View, rows: Rows) -> Cell:
    """A Groeneboom-Wellner quantile as the range in which the data place it, with its limits: 6 to 12 (3, 12)."""
    if rows["estimate"].number is None:
        return cells.with_limits(rows, view.time)
    limits = cells.joined(f"({{}}{numbers.separator()}{{}})", *(cells.show(rows[side], view.time) for side in LIMITS))
    return cells.joined("{} {}", _quantile_interval(view, rows), limits)


def range_note() -> str:
    """For a table that holds such a range."""
    return _(
        "Events are dated only between visits, so a quantile is shown as the range in which the data place it. "
        "Confidence limits, where given, allow for that range."
    )


def median_cell(view: View, arm: str) -> Cell:
    return quantile_cell(view, view.results.median(arm))


def median_range(view: View, arm: str) -> Cell:
    return _quantile_interval(view, view.results.median(arm))


def quantiles(view: View) -> Table:
    table = by_arm(view, "quantiles", view.in_unit(_("Quartiles of the time to event")), _("Statistic"))
    labels = dict(zip(QUARTILES, (_("First quartile"), _("Median"), _("Third quartile")), strict=True))
    table.heading(_("Peto-Turnbull: the innermost interval that holds the quartile"))
    for share, label in labels.items():
        table.item(label, *(_quantile_interval(view, view.rows("quantile", a, "turnbull", share)) for a in view.arms))
    table.heading(view.with_ci(_("Groeneboom and Wellner")))
    for share, label in labels.items():
        found = (view.rows("quantile", arm, "groeneboom_wellner", share) for arm in view.arms)
        table.item(label, *(quantile_cell(view, rows) for rows in found))
    table.notes.append(range_note())
    return table


def fits(view: View) -> Table:
    table = by_arm(view, "fits", _("The fit of each estimator"), _("Statistic"))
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
