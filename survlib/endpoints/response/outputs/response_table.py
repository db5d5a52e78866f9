"""The table of response that oncology reports print, with a column for each arm."""

from survlib.endpoints.response.outputs.view import ResponseView
from survlib.endpoints.response.subjects import CATEGORIES, CATEGORY_OF, Why
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.wording.language import N_, _

_CATEGORIES = {
    "CR": N_("Complete response (CR)"),
    "PR": N_("Partial response (PR)"),
    "SD": N_("Stable disease (SD)"),
    "NON-CR/NON-PD": N_("Non-CR/non-PD"),
    "PD": N_("Progressive disease (PD)"),
    "NE": N_("Not evaluable"),
}
_REASONS = {
    Why.UNCONFIRMED_RESPONSE: N_("With an unconfirmed response"),
    Why.TOO_EARLY: N_("Assessed too early for stable disease"),
    Why.NONE_EVALUABLE: N_("No evaluable assessment"),
    Why.THERAPY_FIRST: N_("New therapy before any assessment"),
    Why.NO_ASSESSMENT: N_("No assessment after baseline"),
    Why.NO_BASELINE: N_("No baseline assessment"),
}


def _rate_rows(view: ResponseView, table: Table) -> None:
    counts, categories = [view.rows("subjects", arm) for arm in view.arms], view.metadata.responders
    if categories:
        label = _("Responders ({categories}), n", categories=" + ".join(c for c in CATEGORIES if c in categories))
    else:
        label = _("Responders, n") if view.is_good else _("With the event, n")
    table.add(label, *(cells.count(rows["events"]) for rows in counts))
    table.add(view.with_ci(view.typical_name()), *(view.typical(arm) for arm in view.arms))
    if "missing" in counts[0]:
        label = _("Missing, counted as non-responders") if view.is_good else _("Missing, counted as without the event")
        table.add(_("{label}, n (%)", label=label), *(cells.count_of(c["missing"], c.number("n")) for c in counts))


def _by_arm(view: ResponseView, table: Table, label: str, found: dict[str, Cell]) -> None:
    table.item(label, *view.compared_cells(found))


def _effect_rows(view: ResponseView, table: Table, suffix: str, ratios: dict[str, str]) -> None:
    effects = {arm: view.results.modelled(arm, f"risk_difference{suffix}") for arm in view.compared}
    _by_arm(view, table, view.with_ci(view.measure_name()), {arm: view.effect_cell(e) for arm, e in effects.items()})
    for method, label in ratios.items():
        rows = {arm: view.rows(f"{method}{suffix}", arm) for arm in view.compared}
        found = {arm: cells.ratio_with_limits(each, statistic="estimate") for arm, each in rows.items()}
        _by_arm(view, table, view.with_ci(label), found)


def _primary_rows(view: ResponseView, table: Table) -> None:
    """The primary test's p-value, on its own sides."""
    label = _("p, one-sided") if view.metadata.one_sided else _("p, two-sided")
    if not view.compared:
        table.add(label, view.p(view.results.primary()["p"]))
        return
    _by_arm(view, table, label, {arm: view.p(view.results.primary(arm)["p"]) for arm in view.compared})
    if len(view.compared) > 1:
        _by_arm(view, table, _("Holm-adjusted p"), {arm: view.primary_p(arm) for arm in view.compared})


def _planned_comparison(view: ResponseView, table: Table) -> None:
    table.heading(_("Primary analysis") if view.tested else _("Comparison"))
    suffix = view.metadata.effect_model.removeprefix("risk_difference")
    _effect_rows(view, table, suffix, {"odds_ratio": _("Odds ratio")})
    if view.tested:
        _primary_rows(view, table)


def _every_comparison(view: ResponseView, table: Table) -> None:
    """The primary test first. The others are supportive."""
    if view.tested:
        table.heading(
            _("{subject}: {text}", subject=_("Primary test"), text=view.test_name(view.metadata.primary or ""))
        )
        _primary_rows(view, table)
    blocks = {"": (_("Unstratified analysis"), ["fisher"] if view.has_strata else ["cmh", "fisher"])}
    if view.has_strata:
        blocks["_stratified"] = (_("Stratified analysis"), ["cmh"])
    labels = {"cmh": _("Cochran-Mantel-Haenszel p"), "fisher": _("Fisher’s exact p")}
    for suffix, (heading, tests) in blocks.items():
        table.heading(heading)
        _effect_rows(view, table, suffix, {"odds_ratio": _("Odds ratio"), "risk_ratio": _("Risk ratio")})
        for test in (test for test in tests if test != view.metadata.primary):
            rows = {arm: view.rows(test, arm if len(view.compared) > 1 else "") for arm in view.compared}
            _by_arm(view, table, labels[test], {arm: view.p(each["p"]) for arm, each in rows.items()})
    table.notes.append(_("The p-values of the other tests are two-sided and nominal."))


def _category_rows(view: ResponseView, table: Table) -> None:
    """Each with its limits, and beneath it the reasons that anyone has. Without non-measurable disease there is no
    row of non-CR/non-PD."""
    table.heading(_("Best overall response, n (%)"))
    for code, category in enumerate(CATEGORIES):
        if category == "NON-CR/NON-PD" and not view.rows("best_response", term=category).number("n"):
            continue
        rows = [view.rows("best_response", arm, category) for arm in view.arms]
        shares = (
            cells.joined("{} ({})", cells.count(r["n"]), cells.show(r["percent"], cells.decimals(1))) for r in rows
        )
        table.add(_(_CATEGORIES[category]), *shares)
        table.item(view.ci, *(cells.limits(each, cells.decimals(1), "percent_") for each in rows))
        for why, label in _REASONS.items():
            term = why.name.lower()
            if CATEGORY_OF[why] == code and view.rows("best_response_reasons", term=term).number("n"):
                counts = ((view.rows("best_response_reasons", arm, term)["n"], view.size(arm)) for arm in view.arms)
                table.item(_(label), *(cells.count_of(*count) for count in counts))


def response_table(view: ResponseView, primary_only: bool, definition: str) -> Table:
    """`definition` says how a best overall response was derived."""
    caption = _("Response") if view.is_good else _("Subjects with the event")
    if view.metadata.responders:
        caption = _("Confirmed best overall response") if view.metadata.confirmed else _("Best overall response")
    table = view.table_by_arm("response", caption, _("Statistic"))
    table.notes.append(" ".join(filter(None, [definition, _("The limits of the rates are exact (Clopper-Pearson).")])))
    _rate_rows(view, table)
    if view.compared:
        table.notes.append(f"{view.methods_note()} {_('The ratios are Mantel and Haenszel’s.')}")
        (_planned_comparison if primary_only else _every_comparison)(view, table)
    elif view.tested:
        table.notes.append(_("Test: {test}.", test=view.primary_name()))
        _primary_rows(view, table)
    if view.metadata.responders:
        _category_rows(view, table)
    table.notes.append(_("CI = confidence interval."))
    return table
