"""The tables of Hamimes et al. and of Jha."""

from collections.abc import Iterator
from itertools import pairwise

from survlib.endpoints.time_to_event.outputs.tables.estimates import at_landmarks
from survlib.endpoints.time_to_event.outputs.tables.models import bin_label
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.tables import cells
from survlib.tables.model import Symbol, Table
from survlib.wording import numbers
from survlib.wording.language import _, ngettext


def bayes_survival(view: EventView) -> Table | None:
    caption = _("Posterior mean of survival, in percent, with its {level} credible interval", level=view.level)
    table = view.table_by_arm("bayes_survival", caption, view.time_axis)
    return at_landmarks(view, table, "bayes_survival", "survival", cells.percent())


def bayes_medians(view: EventView) -> Table:
    caption = view.in_unit(_("Posterior of the median, with {level} credible intervals", level=view.level))
    table = view.table_by_arm("bayes_medians", caption, _("Statistic"))
    arms, share = [view.rows("bayes_median", arm) for arm in view.arms], cells.decimals(3)
    table.add(_("Median"), *(cells.with_limits(rows, view.time) for rows in arms))
    table.add(_("Probability that it is not reached"), *(cells.show(r["probability_not_reached"], share) for r in arms))
    if view.compared:
        table.heading(_("Each arm against {reference}", reference=view.arm(view.reference)))
        compared = {arm: view.rows("bayes_median", arm) for arm in view.compared}
        differences = {
            a: cells.with_limits(rows, view.time, "difference", "difference_") for a, rows in compared.items()
        }
        table.item(_("Difference"), *view.compared_cells(differences))
        shares = {
            "longer": _("Probability that it is longer"),
            "shorter": _("Probability that it is shorter"),
            "tied": _("Probability that the two are tied"),
            "neither_reached": _("Probability that neither is reached"),
        }
        for name, label in shares.items():
            chances = {arm: cells.show(rows[f"probability_{name}"], share) for arm, rows in compared.items()}
            table.item(label, *view.compared_cells(chances))
    return table


def equality_tests(view: EventView) -> Table | None:
    """Tab. 2 of Hamimes et al., whose Wilcoxon test is Gehan-Breslow's."""
    if not view.compared:
        return None
    headers = (_("Statistic"), _("Observed value"), _("Critical value"), _("p-value"), _("Alpha"))
    table = Table("equality", _("Tests for the equality of survival functions"), [(header,) for header in headers])
    for method, label in (("logrank", "Log-Rank"), ("gehan_breslow", "Wilcoxon"), ("tarone_ware", "Tarone-Ware")):
        rows = view.rows(method)
        observed, critical = rows["chi2"], rows.get("critical", rows["chi2"])
        style = cells.decimals(numbers.beside(observed.number or 0, critical.number or 0, decimals=3))
        table.add(
            label,
            cells.show(observed, style),
            cells.show(critical, style),
            view.p(rows["p"]),
            numbers.plain(1 - view.confidence),
        )
    return table


def grouped_hazards(view: EventView) -> Iterator[Table]:
    """Jha's tables 2 to 4."""
    headers = (view.in_unit(_("Duration")), Symbol(_("Average duration t_i")), _("Number of patients"))
    headers += tuple(map(Symbol, ("p_i", "α_i", "1/α_i", "(1/α_i)²")))  # type: ignore[assignment]
    styles = {
        "events": numbers.whole,
        "survival": cells.decimals(5),
        "hazard": numbers.significant,
        "inverse_hazard": cells.decimals(5),
        "squared_inverse_hazard": cells.decimals(3),
    }
    for number, arm in enumerate(view.arms, 1):
        if not (bins := view.results.series("martingale", arm)):
            continue
        table = Table(
            f"hazards_{number}", _("Hazard rates: {arm}", arm=view.arm(arm)), [(header,) for header in headers]
        )
        for start, end in pairwise(bins["edges"]):
            rows, midpoint = view.rows("martingale", arm, "bin", start), (start + end) / 2
            values = (cells.show(rows[name], style) for name, style in styles.items())
            table.add(bin_label(start, end), numbers.plain(midpoint) if end < float("inf") else "", *values)
        totals = view.rows("martingale", arm)
        sums = (cells.show(totals[f"sum_{name}"], styles[name]) for name in list(styles)[3:])
        table.add(_("Total"), "", cells.count(totals["events"]), "", "", *sums, kind="total")
        if count := totals.number("excluded"):
            table.notes.append(
                ngettext("{n} censored subject is left out.", "{n} censored subjects are left out.", count)
            )
        yield table


def relative_risks(view: EventView) -> Iterator[Table]:
    """Jha's table 5, then what lies behind each of its ratios."""
    thetas = view.results.times("martingale", view.compared[0])[::-1]
    lines = {
        "relative_risk": (_("Relative risk β"), cells.decimals(4)),
        "stopping_time": (view.in_unit(_("Stopping time τ")), cells.decimals(3)),
    }
    columns: list[tuple[str, ...]] = [
        ("θ",),
        *((label, view.arm(arm)) for label, _style in lines.values() for arm in view.compared),
    ]
    table = Table("relative_risk", _("Estimates of relative risk and stopping time"), columns)
    for theta in thetas:
        found = [view.rows("martingale", arm, at=theta) for arm in view.compared]
        values = (cells.show(rows[name], style) for name, (_label, style) in lines.items() for rows in found)
        table.add(numbers.fixed(theta, 2), *values)
    table.notes.append(_("Each arm is compared with {reference}.", reference=view.arm(view.reference)))
    yield table

    behind = {
        "threshold": ((view.in_unit(_("Threshold")),), view.time),
        "count": ((_("Subjects beyond it"), _("Arm")), numbers.whole),
        "reference_count": ((_("Subjects beyond it"), _("Reference")), numbers.whole),
        "relative_risk": ((_("Relative risk β"),), cells.decimals(4)),
        "size_adjusted": ((_("Size-adjusted ratio"),), cells.decimals(4)),
    }
    columns = [("θ",), *(header for header, _style in behind.values()), (_("Cox hazard ratio"),)]
    table = Table("relative_risk_counts", _("The counts behind each relative risk"), columns)
    for arm in view.compared:
        table.heading(view.contrast(arm))
        for theta in thetas:
            rows = view.rows("martingale", arm, at=theta)
            values = (cells.show(rows[name], style) for name, (_header, style) in behind.items())
            table.item(numbers.fixed(theta, 2), *values, cells.show(view.rows("cox", arm)["hr"], cells.ratio(4)))
    table.notes.append(_("β counts long times, so it rises with survival, whereas the hazard ratio falls."))
    yield table
