"""The tables of the regressions and the parametric fits."""

from itertools import pairwise

from survlib.endpoints.time_to_event.metadata import PARAMETERS, covariate_prefix, proportionality_of
from survlib.endpoints.time_to_event.outputs.names import DISTRIBUTIONS, REGRESSIONS
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.results.rows import Rows, Value, level_term
from survlib.stats.reasons import Reason
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.subgroups import left_out
from survlib.wording import numbers
from survlib.wording.language import N_, _
from survlib.wording.reasons import SEPARATING

_PARAMETERS = {"rate": N_("Rate"), "shape": N_("Shape"), "meanlog": N_("μ"), "sdlog": N_("σ")}
_GLOBAL_TESTS = {"likelihood_ratio": N_("Likelihood ratio"), "score": N_("Score"), "wald": N_("Wald")}


def _coefficient(view: EventView, rows: Rows, prefix: str = "") -> list[Cell]:
    style = cells.ratio(cells.decimals_beside(rows, (1, view.metadata.margin or 1), 4))
    return [
        *(cells.show(rows[statistic], cells.decimals(4)) for statistic in ("coef", "se")),
        cells.show(rows["hr"], style),
        cells.limits(rows, style),
        view.p(rows[f"{prefix}p"]),
    ]


def _factor(
    view: EventView, table: Table, name: str, levels: list[tuple[str, Rows | None]], overall: Value | None
) -> None:
    """The reference level has no rows."""
    table.add(name, "", "", "", "", "", "" if overall is None else view.p(overall))
    for level, rows in levels:
        if rows is None:
            table.item(_("{level} (reference)", level=level), "", "", "1")
        else:
            table.item(level, *_coefficient(view, rows))


def _optional(rows: Rows, statistic: str) -> Value | None:
    return rows[statistic] if statistic in rows else None  # noqa: SIM401


def _covariates(view: EventView, table: Table, method: str) -> None:
    for name, levels in view.metadata.covariates.items():
        own, prefix = view.rows(method, term=name), covariate_prefix(name)
        if levels is None:
            shown = _coefficient(view, own, prefix)
            if own["coef"].note == Reason.INFINITE:  # the usual words are of a level without events
                shown = [cells.not_estimable(SEPARATING)] * len(shown)
            table.add(view.names.column(name), *shown)
            continue
        terms = [
            (
                view.names.level(name, level),
                None if level == levels[0] else view.rows(method, term=level_term(name, level)),
            )
            for level in view.names.ordered(name, levels)
        ]
        _factor(view, table, view.names.column(name), terms, _optional(own, f"{prefix}p"))


def _size(model: Rows) -> str:
    n, events = (numbers.whole(model.number(statistic)) for statistic in ("n", "events"))
    size = _("Subjects: {n}; events: {events}.", n=n, events=events)
    return f"{size} {left_out(model.number('excluded'))}" if model.number("excluded") else size


def regression(view: EventView, method: str, strata: tuple[str, ...]) -> Table | None:
    if not view.results.has(method):
        return None
    headers = (_("Term"), _("Coefficient"), _("Standard error"), view.ratio_name(method), view.ci, "p", _("Overall p"))
    table, model = Table(method, view.model_name(method), [(header,) for header in headers]), view.rows(method)
    if view.compared:
        arms = [(view.arm(arm), None if arm == view.reference else view.rows(method, arm)) for arm in view.arms]
        _factor(view, table, _("Arm"), arms, _optional(model, "arm_p"))
    if method.endswith("_adjusted"):
        _covariates(view, table, method)
    if "_pairwise" in method:
        facts = [f"{view.contrast(arm)}. {_size(view.rows(method, arm))}" for arm in view.compared]
    else:
        facts = [_size(model)]
    if len(view.compared) > 1 and "_pairwise" not in method:
        facts.append(_("This model has all the arms; the summary takes each with the reference alone."))
    if strata and method.endswith(("_stratified", "cox_adjusted", "cox_adjusted_pairwise")):
        facts.append(_("Stratified by {strata}.", strata=", ".join(map(view.names.column, strata))))
    elif strata and method.startswith("fine_gray_adjusted"):
        facts.append(_("This model is not stratified."))
    table.notes.append(" ".join([*facts, _("The p-values are Wald's, two-sided.")]))
    return table


def model_tests(view: EventView) -> Table | None:
    table = Table("model_tests", _("Tests of the Cox models"), [(_("Test"),), ("χ²",), (_("df"),), ("p",)])
    for method in (method for method in REGRESSIONS if method.startswith("cox")):
        lines = {_(label): view.rows(method, term=term) for term, label in _GLOBAL_TESTS.items()}
        for arm in ("", *view.compared):
            label = _("Proportionality of hazards")
            label = _("{subject}: {text}", subject=label, text=view.arm(arm)) if arm else label
            lines[label] = view.rows(proportionality_of(method), arm)
        lines = {label: rows for label, rows in lines.items() if "chi2" in rows}
        if lines:
            table.heading(view.model_name(method))
        for label, rows in lines.items():
            table.item(label, cells.show(rows["chi2"], cells.decimals(4)), cells.count(rows["df"]), view.p(rows["p"]))
    return table if table.rows else None


def model_curves(view: EventView) -> Table | None:
    lines: list[tuple[tuple[str, ...], str, str, str, cells.Format]] = []
    if view.results.times("cox"):
        lines.append(((_("Baseline cumulative hazard"),), "cox", "", "baseline_hazard", cells.decimals(4)))
    for arm in view.arms:
        if view.results.times("cox_adjusted", arm):
            lines.append(((_("Adjusted survival, %"), view.arm(arm)), "cox_adjusted", arm, "survival", cells.percent()))
    table = Table("model_curves", _("Curves from the Cox models"), [(view.time_axis,), *(line[0] for line in lines)])
    for time in view.metadata.landmarks:
        values = (cells.show(view.rows(method, arm, at=time)[name], style) for _h, method, arm, name, style in lines)
        table.add(numbers.plain(time), *values)
    if view.results.times("cox"):
        table.notes.append(
            _("The baseline is {reference} in the unstratified model.", reference=view.arm(view.reference))
        )
    return table if lines else None


def distributions(view: EventView) -> Table:
    headers = (
        _("Distribution"),
        _("Parameter"),
        _("Estimate"),
        _("Standard error"),
        view.ci,
        _("Log-likelihood"),
        "AIC",
    )
    table = Table("parametric", view.in_unit(_("Parametric fits")), [(header,) for header in headers], stub=2)
    for arm in view.arms:
        table.heading(view.arm(arm))
        for distribution, parameters in PARAMETERS.items():
            rows = view.rows(distribution, arm)
            for position, name in enumerate(parameters):
                values = [cells.show(rows[statistic], numbers.significant) for statistic in (name, f"{name}_se")]
                values.append(cells.limits(rows, lambda limit: numbers.significant(limit, 3), f"{name}_"))
                if not position:
                    values += [cells.show(rows[statistic], cells.decimals(2)) for statistic in ("loglik", "aic")]
                table.item("" if position else _(DISTRIBUTIONS[distribution]), _(_PARAMETERS[name]), *values)
    table.notes.append(
        _("μ and σ are the mean and standard deviation of log T. Within an arm, a lower AIC marks a better fit.")
    )
    return table


def bin_label(start: float, end: float) -> str:
    return f"≥ {numbers.plain(start)}" if end == float("inf") else f"{numbers.plain(start)}-{numbers.plain(end)}"


def piecewise(view: EventView) -> Table:
    headers = (view.time_axis, _("Events"), view.in_unit(_("Person-time")), _("Rate"), view.ci)
    table = Table("piecewise", _("Piecewise exponential rates"), [(header,) for header in headers])
    for arm in view.arms:
        table.heading(view.arm(arm))
        edges = view.results.series("piecewise_exponential", arm)["edges"]
        for start, end in pairwise(edges):
            rows = view.rows("piecewise_exponential", arm, at=start)
            rate = cells.show(rows["rate"], numbers.significant)
            limits = cells.limits(rows, lambda limit: numbers.significant(limit, 3))
            table.item(
                bin_label(start, end),
                cells.count(rows["events"]),
                cells.show(rows["person_time"], view.time),
                rate,
                limits,
            )
    table.notes.append(_("A bin holds its start and not its end. The limits are exact Poisson limits."))
    return table
