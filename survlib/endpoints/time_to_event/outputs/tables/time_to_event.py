"""The time-to-event summary that regulators expect, with a column for each arm."""

from collections.abc import Callable

from survlib.endpoints.time_to_event.outputs.quantiles import range_note
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.tables import cells
from survlib.tables.model import Cell, Row, Table
from survlib.wording import numbers
from survlib.wording.language import _

ROWS_ON_A_PAGE = 37
Wording = Callable[[list[str]], dict[str, str]]  # the terms of the reasons, in the order shown, to their labels


def outcome_rows(view: EventView, table: Table, reasons: Wording) -> None:
    """The subjects by how their follow-up ended, and beneath each kind its reasons."""
    kinds = {"event": ("events", _("With an event, n (%)"))}
    if view.metadata.competing:
        kinds["competing"] = ("competing", _("With a competing event, n (%)"))
    kinds["censored"] = ("censored", _("Censored, n (%)") if view.metadata.competing else _("Without an event, n (%)"))
    terms = [key.term for key in view.results.values if key.method == "reasons" and not key.group]
    for kind, (statistic, label) in kinds.items():
        table.add(label, *(cells.count_of(view.rows("subjects", a)[statistic], view.size(a)) for a in view.arms))
        for term, wording in reasons([term for term in terms if term.startswith(f"{kind}=")]).items():
            counts = ((view.rows("reasons", arm, term)["n"], view.size(arm)) for arm in view.arms)
            table.item(wording, *(cells.count_of(*count) for count in counts))


def restricted_mean_rows(view: EventView, table: Table) -> None:
    horizon = view.metadata.horizon or 0
    label = _("Restricted mean up to {time}", time=view.duration(horizon))
    means = (cells.with_limits(view.rows("rmst", arm, at=horizon), view.time) for arm in view.arms)
    table.item(view.with_ci(label), *means)
    contrasts = {arm: view.results.test("rmst_difference", arm) for arm in view.compared}
    differences = {arm: cells.difference(rows, view.time_decimals) for arm, rows in contrasts.items()}
    table.item(view.with_ci(_("Difference")), *view.compared_cells(differences))


def hazard_ratio_row(view: EventView, table: Table, method: str) -> None:
    table.item(
        view.with_ci(view.ratio_name(method)),
        *view.compared_cells({a: view.hazard_ratio(method, a) for a in view.compared}),
    )


def primary_rows(view: EventView, table: Table) -> None:
    table.heading(_("Primary analysis") if view.tested else _("Comparison"))
    if view.by_restricted_means:
        restricted_mean_rows(view, table)
    else:
        hazard_ratio_row(view, table, view.metadata.effect_model)
    if view.metadata.show_efficacy:
        efficacies = {arm: view.efficacy(arm) for arm in view.compared}
        table.item(view.with_ci(_("Efficacy, %")), *view.compared_cells(efficacies))
        table.notes.append(_("Efficacy is 100 × (1 − hazard ratio)."))
    if not view.tested:
        table.notes.append(view.methods_note())
        return
    raw = {arm: view.p(view.results.primary(arm)["p"]) for arm in view.compared}
    table.item(_("p, one-sided") if view.metadata.one_sided else _("p, two-sided"), *view.compared_cells(raw))
    if len(view.compared) > 1:
        adjusted = {arm: view.primary_p(arm) for arm in view.compared}
        table.item(_("Holm-adjusted p"), *view.compared_cells(adjusted))
    overall = view.all_arms_test()
    table.notes.append(view.methods_note() + (f" {overall}." if overall else ""))


def _logrank_rows(view: EventView, table: Table) -> None:
    several = len(view.compared) > 1
    for suffix, heading in (("", _("Unstratified analysis")), ("_stratified", _("Stratified analysis"))):
        if view.results.has(f"logrank{suffix}"):
            table.heading(heading)
            tests = {arm: view.rows(f"logrank{suffix}", arm if several else "") for arm in view.compared}
            label = _("Log-rank p, two-sided") if view.metadata.one_sided else _("Log-rank p")
            table.item(label, *view.compared_cells({arm: view.p(rows["p"]) for arm, rows in tests.items()}))
            if several:
                adjusted = {arm: view.p(rows["p_holm"]) for arm, rows in tests.items()}
                table.item(_("Holm-adjusted p"), *view.compared_cells(adjusted))
            hazard_ratio_row(view, table, f"cox{'_pairwise' * several}{suffix}")
    table.notes += [view.reading_a_hazard_ratio()] if view.beside_the_unadjusted else []


def _range(view: EventView, arm: str) -> Cell:
    rows = view.rows("subjects", arm)
    ends = ("minimum", "maximum")
    template = numbers.separator().join("{}+" if rows.number(f"{end}_censored") else "{}" for end in ends)
    return cells.joined(template, *(cells.show(rows[end], view.time) for end in ends))


def _time_rows(view: EventView, table: Table) -> None:
    table.heading(view.in_unit(_("Time to event")))
    for probability, label in ((0.5, _("Median")), (0.25, _("First quartile")), (0.75, _("Third quartile"))):
        quantiles = (view.rows("quantile", arm, at=probability) for arm in view.arms)
        table.item(view.with_ci(label), *(cells.with_limits(rows, view.time) for rows in quantiles))
    table.item(_("Range"), *(_range(view, arm) for arm in view.arms))
    follow_up = (cells.with_limits(view.rows("follow_up", arm, at=0.5), view.time) for arm in view.arms)
    table.item(view.with_ci(_("Median follow-up")), *follow_up)


def _landmark(view: EventView, time: float, with_p: bool) -> list[Row]:
    table = Table("", "", [])
    table.heading(view.at_time(time))
    curves = [view.rows("kaplan_meier", arm, at=time) for arm in view.arms]
    table.item(_("Number at risk"), *(cells.count(rows["at_risk"]) for rows in curves))
    rates = (cells.with_limits(rows, cells.percent(), "survival") for rows in curves)
    table.item(view.with_ci(_("Event-free rate, %")), *rates)
    contrasts = {arm: view.rows("fixed_time", arm, at=time) for arm in view.compared}
    if contrasts:
        differences = {arm: cells.difference(rows, 1, scale=100) for arm, rows in contrasts.items()}
        table.item(view.with_ci(_("Difference")), *view.compared_cells(differences))
    if contrasts and with_p:
        table.item("p", *view.compared_cells({arm: view.p(rows["p"]) for arm, rows in contrasts.items()}))
    return table.rows


def with_landmarks(table: Table, landmarks: list[list[Row]], caption: str) -> list[Table]:
    """As many as leave the table on one page; the rest go to further tables, under this caption."""
    tables = [table]
    for rows in landmarks:
        if len(tables[-1].rows) + len(rows) > ROWS_ON_A_PAGE:
            name = f"{table.name}_{len(tables) + 1}"
            tables.append(Table(name, caption, table.columns, notes=table.notes[:1], align=table.align))
        tables[-1].rows += rows
    return tables


def time_to_event(view: EventView, reasons: Wording, primary_only: bool) -> list[Table]:
    table = view.table_by_arm("time_to_event", _("Time-to-event summary"), _("Statistic"))
    table.notes.append(_("Kaplan-Meier estimates. CI = confidence interval; + marks a censored time."))
    outcome_rows(view, table, reasons)
    _time_rows(view, table)
    if view.compared and (primary_only or not view.beside_the_unadjusted):
        primary_rows(view, table)
    if view.compared and not primary_only:
        _logrank_rows(view, table)
    landmarks = [_landmark(view, time, with_p=not primary_only) for time in view.metadata.landmarks]
    return with_landmarks(table, landmarks, _("Event-free rates at further times"))


def of_intervals(view: EventView, reasons: Wording) -> Table:
    table = view.table_by_arm("time_to_event", _("Time-to-event summary"), _("Statistic"))
    table.notes += [range_note(), _("CI = confidence interval.")]
    outcome_rows(view, table, reasons)
    table.add(view.with_ci(view.typical_name()), *(view.typical(arm) for arm in view.arms))
    if view.compared:
        primary_rows(view, table)
    return table
