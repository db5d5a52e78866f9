"""The summary of repeated events, and the table of their models."""

from survlib.endpoints.recurrent.keys import MODELS
from survlib.endpoints.recurrent.metadata import MOST_EVENTS_TOLD
from survlib.endpoints.recurrent.outputs.view import RecurrentView, to_two_digits
from survlib.results.rows import Rows, Value, level_term
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.wording import numbers
from survlib.wording.language import _, ngettext


def abbreviations(with_lwyy: bool) -> str:
    lwyy = [_("LWYY = Lin, Wei, Yang and Ying.")] if with_lwyy else []
    return " ".join([_("CI = confidence interval."), *lwyy])


def terminal_note() -> str:
    return _("Nobody has an event after a terminal one, so fewer events may also mean earlier death.")


def _shares(view: RecurrentView, values: dict[str, Value]) -> list[Cell]:
    return [cells.count_of(value, view.size(arm)) for arm, value in values.items()]


def _count_rows(view: RecurrentView, table: Table, counted: bool) -> None:
    subjects = {arm: view.rows("subjects", arm) for arm in view.arms}
    table.add(_("Total events"), *(cells.count(rows["events"]) for rows in subjects.values()))
    table.add(_("With an event, n (%)"), *_shares(view, {arm: rows["with_event"] for arm, rows in subjects.items()}))
    most = int(view.rows("subjects").number("most_events"))
    for number in range(1, min(most, MOST_EVENTS_TOLD) + 1):
        label = ngettext("{n} event", "{n} events", number)
        if number == MOST_EVENTS_TOLD < most:
            label = _("{n} events or more", n=numbers.whole(number))
        table.item(label, *_shares(view, {arm: view.rows("event_counts", arm, at=number)["n"] for arm in view.arms}))
    if "terminal" in view.rows("subjects"):
        ended = {arm: rows["terminal"] for arm, rows in subjects.items()}
        table.add(_("With a terminal event, n (%)"), *_shares(view, ended))
    if counted:
        among_the_events = {arm: rows["terminal_counted"] for arm, rows in subjects.items()}
        table.item(_("Counted as an event"), *_shares(view, among_the_events))


def _rate_rows(view: RecurrentView, table: Table) -> None:
    at_risk = [view.rows("event_rate", arm)["person_time"] for arm in view.arms]
    style = to_two_digits([value.number for value in at_risk])
    label = _("Subject-years at risk") if view.metadata.unit else _("Total time at risk")
    table.add(label, *(cells.show(value, style) for value in at_risk))
    table.add(view.with_ci(view.typical_name()), *map(view.typical, view.arms))


def _mean_count_rows(view: RecurrentView, table: Table) -> None:
    found = {time: [view.rows("mean_count", arm, at=time) for arm in view.arms] for time in view.metadata.landmarks}
    style = to_two_digits([rows["estimate"].number for each in found.values() for rows in each], least=2)
    if found:
        table.heading(view.with_ci(_("Mean number of events per subject")))
    for time, by_arm in found.items():
        table.item(view.at_time(time), *(cells.with_limits(rows, style) for rows in by_arm))


def primary_rows(view: RecurrentView, table: Table) -> None:
    table.heading(_("Primary analysis") if view.tested else _("Comparison"))
    table.item(view.with_ci(view.effect_name()), *view.compared_cells({a: view.effect(a) for a in view.compared}))
    if view.tested:
        raw = {arm: view.p(view.results.primary(arm)["p"]) for arm in view.compared}
        table.item(_("p, one-sided") if view.metadata.one_sided else _("p, two-sided"), *view.compared_cells(raw))
    if view.tested and len(view.compared) > 1:
        table.item(_("Holm-adjusted p"), *view.compared_cells({arm: view.primary_p(arm) for arm in view.compared}))
    table.notes.append(view.methods_note())


def summary(view: RecurrentView, terminal_counted: bool) -> Table:
    table = view.table_by_arm("recurrent", _("Repeated events"), _("Statistic"))
    _count_rows(view, table, terminal_counted)
    _rate_rows(view, table)
    _mean_count_rows(view, table)
    if view.compared:
        primary_rows(view, table)
        models = [view.rows(view.metadata.effect_model, view.metadata.group_of_model(arm)) for arm in view.compared]
        if excluded := max(rows.number("excluded") for rows in models):
            table.notes.append(not_in_the_model(excluded))
    table.notes.append(_("The limits of the rates and the mean numbers allow for differences between subjects."))
    table.notes += [terminal_note()] if "terminal" in view.rows("subjects") else []
    table.notes.append(abbreviations(bool(view.compared) and view.metadata.effect_model.startswith("lwyy")))
    return table


def not_in_the_model(count: float) -> str:
    return ngettext(
        "The model leaves out {n} subject who lacks a value that it needs, or any time at risk.",
        "The model leaves out {n} subjects who lack a value that it needs, or any time at risk.",
        count,
    )


def _term(view: RecurrentView, table: Table, label: str, rows: Rows) -> None:
    style = cells.ratio(cells.decimals_beside(rows, (1, view.metadata.margin or 1), 4))
    coefficient = (cells.show(rows[statistic], cells.decimals(4)) for statistic in ("coef", "se"))
    table.item(label, *coefficient, cells.show(rows["hr"], style), cells.limits(rows, style), view.p(rows["p"]))


def _covariate_rows(view: RecurrentView, table: Table, method: str, group: str) -> None:
    for name, levels in view.metadata.covariates.items():
        column = view.names.column(name)
        if levels is None:
            _term(view, table, column, view.rows(method, group, name))
            continue
        for level in view.names.ordered(name, levels[1:]):
            both = {"arm": view.names.level(name, level), "reference": view.names.level(name, levels[0])}
            label = _("{subject}: {text}", subject=column, text=_("{arm} against {reference}", **both))
            _term(view, table, label, view.rows(method, group, level_term(name, level)))


def _model_rows(view: RecurrentView, table: Table, method: str, arm: str) -> None:
    group = view.metadata.group_of_model(arm)
    own = view.rows(method, group)
    if arm:
        _term(view, table, view.contrast(arm), view.rows(method, arm))
    if method.endswith("_adjusted"):
        _covariate_rows(view, table, method, group)
    if "dispersion" in own:
        table.item(_("Dispersion"), cells.show(own["dispersion"], cells.decimals(4)))
    if excluded := own.number("excluded"):
        note = _("{subject}: {text}", subject=view.model_name(method), text=not_in_the_model(excluded))
        table.notes += [] if note in table.notes else [note]


def models(view: RecurrentView, wanted: set[str]) -> Table | None:
    headers = (_("Term"), _("Coefficient"), _("Standard error"), _("Rate ratio"), view.ci, "p")
    table = Table("rate_models", _("Models for the rate of events"), [(header,) for header in headers])
    shown = [method for method in MODELS if method in wanted and view.results.has(method)]
    for method in shown:
        table.heading(view.model_name(method))
        for arm in view.compared or [""]:
            _model_rows(view, table, method, arm)
    table.notes.append(_("The p-values are Wald's, two-sided."))
    if any(method.startswith("negative_binomial") for method in shown):
        table.notes.append(_("With the dispersion k, a count of mean μ has the variance μ + kμ²."))
    if view.metadata.measure:
        table.notes.append(view.reading_the_effect())
    table.notes.append(abbreviations(any(method.startswith("lwyy") for method in shown)))
    return table if shown else None
