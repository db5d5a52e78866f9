"""The tables of the regressions, the subgroups and the parametric fits."""

from itertools import pairwise

from survlib.analysis.names import PARAMETERS, covariate_prefix, level_term
from survlib.analysis.results import Rows
from survlib.report import cells, numbers
from survlib.report.language import N_, _, ngettext
from survlib.report.model import Cell, Table
from survlib.report.view import View
from survlib.report.vocabulary import DISTRIBUTIONS, name_of_model

_PARAMETERS = {"rate": N_("Rate"), "shape": N_("Shape"), "meanlog": N_("μ"), "sdlog": N_("σ")}
_GLOBAL_TESTS = {"likelihood_ratio": N_("Likelihood ratio"), "score": N_("Score"), "wald": N_("Wald")}


def _coefficient(rows: Rows, prefix: str = "") -> list[Cell]:
    return [
        *(cells.show(rows[statistic], cells.decimals(4)) for statistic in ("coef", "se")),
        cells.show(rows["hr"], cells.ratio(4)),
        cells.limits(rows, cells.ratio(4)),
        cells.p(rows[f"{prefix}p"]),
    ]


def _factor(table: Table, name: str, levels: dict[str, Rows], overall: Rows, p: str) -> None:
    """The first of `levels` is the reference."""
    table.add(name, "", "", "", "", "", cells.p(overall[p]) if p in overall else "")
    for position, (level, rows) in enumerate(levels.items()):
        if position:
            table.item(level, *_coefficient(rows))
        else:
            table.item(_("{level} (reference)", level=level), "", "", "1")


def left_out(count: float) -> str:
    return ngettext(
        "{n} subject with a missing value is left out.", "{n} subjects with a missing value are left out.", count
    )


def regression(view: View, method: str, strata: tuple[str, ...]) -> Table | None:
    if not view.results.has(method) or "pairwise" in method:
        return None
    headers = (_("Term"), _("Coefficient"), _("Standard error"), _("Hazard ratio"), view.ci, "p", _("Overall p"))
    table, model = Table(method, name_of_model(method), [(header,) for header in headers]), view.rows(method)
    if view.compared:
        _factor(table, _("Arm"), {arm: view.rows(method, arm) for arm in view.arms}, model, "arm_p")
    for name, levels in view.facts.covariates.items() if method.endswith("_adjusted") else ():
        if levels is None:
            table.add(name, *_coefficient(view.rows(method, term=name), covariate_prefix(name)))
        else:
            terms = {level: view.rows(method, term=level_term(name, level)) for level in levels}
            _factor(table, name, terms, view.rows(method, term=name), f"{covariate_prefix(name)}p")
    n, events = (numbers.whole(model.number(statistic)) for statistic in ("n", "events"))
    facts = [_("Subjects: {n}; events: {events}.", n=n, events=events)]
    if model.number("excluded"):
        facts.append(left_out(model.number("excluded")))
    if strata and method in ("cox_stratified", "cox_adjusted"):
        facts.append(_("Stratified by {strata}.", strata=", ".join(strata)))
    table.notes.append(" ".join([*facts, _("The p-values are Wald's.")]))
    return table


def model_tests(view: View) -> Table | None:
    table = Table("model_tests", _("Tests of the Cox models"), [(_("Test"),), ("χ²",), (_("df"),), ("p",)])
    for method in ("cox", "cox_stratified", "cox_adjusted"):
        if "chi2" in view.rows(method, term="wald"):
            table.heading(name_of_model(method))
            lines = {_(label): view.rows(method, term=term) for term, label in _GLOBAL_TESTS.items()}
            if method == "cox":
                lines[_("Proportionality of hazards")] = view.rows("cox_proportionality")
            for label, rows in lines.items():
                table.item(
                    label, cells.show(rows["chi2"], cells.decimals(4)), cells.count(rows["df"]), cells.p(rows["p"])
                )
    return table if table.rows else None


def model_curves(view: View) -> Table | None:
    lines: list[tuple[tuple[str, ...], str, str, str, cells.Format]] = []
    if view.results.times("cox"):
        lines.append(((_("Baseline cumulative hazard"),), "cox", "", "baseline_hazard", cells.decimals(4)))
    for arm in view.arms:
        if view.results.times("cox_adjusted", arm):
            lines.append(((_("Adjusted survival, %"), view.arm(arm)), "cox_adjusted", arm, "survival", cells.percent()))
    table = Table("model_curves", _("Curves from the Cox models"), [(view.time_axis,), *(line[0] for line in lines)])
    for time in view.facts.landmarks:
        values = (cells.show(view.rows(method, arm, at=time)[name], style) for _h, method, arm, name, style in lines)
        table.add(numbers.plain(time), *values)
    if view.results.times("cox"):
        table.notes.append(_("The baseline is {reference} in the unstratified model.", reference=view.reference))
    return table if lines else None


def subgroups(view: View) -> Table | None:
    columns: list[tuple[str, ...]] = [(_("Subgroup"),)]
    for arm in view.arms:
        columns += [(view.arm(arm), leaf) for leaf in ("n", _("Events"), _("Median"))]
        columns += [(arm, view.with_ci(_("Hazard ratio")))] if arm != view.reference else []
    columns += [(_("Interaction p"),)] if view.compared else []
    table = Table("subgroups", view.in_unit(_("Subgroup analyses")), columns)
    for name, levels in view.facts.subgroups.items():
        overall = view.rows("cox_subgroup", term=name)
        label = Cell(name, (left_out(overall.number("excluded")),) if overall.number("excluded") else ())
        blanks = [""] * (len(columns) - 2)
        table.add(label, *blanks, cells.p(overall["p"]) if view.compared else "")
        for level in levels:
            values = []
            for arm in view.arms:
                rows = view.rows("cox_subgroup", arm, level_term(name, level))
                values += [cells.count(rows["n"]), cells.count(rows["events"]), cells.show(rows["median"], view.time)]
                values += [cells.with_limits(rows, cells.ratio(2), "hr")] if arm != view.reference else []
            table.item(level, *values)
    if view.compared:
        table.notes.append(_("Unstratified Cox models. The interaction is tested by the likelihood ratio."))
    return table if table.rows else None


def distributions(view: View) -> Table:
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


def piecewise(view: View) -> Table:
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
