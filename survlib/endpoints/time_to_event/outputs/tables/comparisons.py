"""The tables of tests."""

from collections.abc import Iterator
from dataclasses import replace

from survlib.endpoints.time_to_event.keys import tests
from survlib.endpoints.time_to_event.outputs.tables.time_to_event import hazard_ratio_row, restricted_mean_rows
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.results.rows import Rows, Value
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.wording import numbers
from survlib.wording.language import _

_RIGHT_CENSORED = (*tests.RIGHT_CENSORED, "wilcoxon", "rmst_difference", *tests.STRATIFIED)
_TWO_ARMS_ONLY = (*tests.PAIRWISE_ONLY, "wilcoxon")


def _ignores_censoring(view: EventView) -> bool:
    return any(view.rows("wilcoxon", arm).get("excluded", Value(0)).number for arm in view.compared)


def _available(view: EventView) -> list[str]:
    """The rank-sum test is a test of these data only if none of them is censored."""
    names: tuple[str, ...] = tests.COMPETING if view.metadata.competing else _RIGHT_CENSORED
    names = tests.INTERVAL_CENSORED if view.metadata.interval_censored else names
    names = (*names, *tests.IN_COX_MODEL)
    present = [name for name in names if view.results.has(name.partition(":")[0])]
    return [name for name in present if name != "wilcoxon" or not _ignores_censoring(view)]


def _label(view: EventView, name: str) -> Cell:
    notes = []
    if name in _TWO_ARMS_ONLY:
        reference = view.arm(view.reference)
        notes.append(_("A Z statistic, positive when events come later than with {reference}.", reference=reference))
    if name.startswith("maxcombo"):
        notes.append(_("The largest of four chi-square statistics; its p-value allows for that choice."))
    return Cell(view.test_name(name, as_in_the_paper=True), tuple(notes))


def _statistic(rows: Rows) -> Cell:
    return cells.show(rows["chi2" if "chi2" in rows else "z"], cells.decimals(4))


def _degrees(rows: Rows) -> Cell | str:
    return cells.count(rows["df"]) if "df" in rows else ""


def _overall(view: EventView) -> dict[str, Rows]:
    """With two arms, a test of an arm against the reference is also a test of all arms."""
    two = len(view.arms) == 2
    names = [name for name in _available(view) if two or name not in _TWO_ARMS_ONLY]
    return {name: view.results.test(name, view.compared[0] if name in _TWO_ARMS_ONLY else "") for name in names}


def _primary_lines(view: EventView) -> Iterator[list[str | Cell]]:
    """Where the primary p-value is not that of a two-sided test of all arms, each arm has its own Z."""
    positive = _("A Z statistic, positive when the arm does better than the reference or, with a margin, than that.")
    for arm in view.compared:
        name, several = view.primary_name(), len(view.compared) > 1
        label = _("{subject}: {text}", subject=name, text=view.arm(arm)) if several else name
        notes = (positive, *([_("The p-values are Holm-adjusted.")] if several else []))
        z = cells.show(view.results.primary(arm)["z"], cells.decimals(4))
        yield [Cell(label, notes), z, "", view.primary_p(arm)]


def _line(view: EventView, name: str, rows: Rows) -> list[str | Cell]:
    return [_label(view, name), _statistic(rows), _degrees(rows), view.p(rows["p"])]


def all_tests(view: EventView, supportive: list[str]) -> Table:
    """Those that the plan names as supportive come before the rest."""
    table = Table("tests", _("Tests between the arms"), [(_("Test"),), (_("Statistic"),), (_("df"),), ("p",)])
    overall, primary = _overall(view), view.metadata.primary or ""
    if view.tested:
        table.heading(_("Primary test"))
    if primary in overall and not view.metadata.one_sided:
        table.item(*_line(view, primary, overall.pop(primary)))
    elif view.tested:
        for line in _primary_lines(view):
            table.item(*line)
    named = {name: overall.pop(name) for name in supportive if name in overall}
    groups = {_("Supportive tests"): named, _("Other tests"): overall} if named else {_("Supportive tests"): overall}
    for heading, group in groups.items():
        if group:
            table.heading(heading)
        for name, rows in group.items():
            table.item(*_line(view, name, rows))
    if not view.tested:
        table.notes.append(_("This analysis is descriptive, and tests no hypothesis."))
    table.notes += [_("The other tests are two-sided.")] if view.metadata.one_sided else []
    return table


def _z(view: EventView, name: str, arm: str, rows: Rows) -> Cell:
    """The test's statistic as a Z that is positive for benefit. A chi-square's root has no row to be traced to."""
    if rows["p"].number is None:
        return view.p(rows["p"])
    z = view.metadata.benefit_sign * view.results.directions[name, arm]
    recorded = rows.get("z")
    return cells.show(replace(recorded, note="") if recorded.number == z else Value(z), cells.decimals(2))


def supportive_tests(view: EventView, names: list[str]) -> Table | None:
    """Each with the direction of its own score, and with its estimate where it has one."""
    table, several = view.table_by_arm("supportive", _("Supportive tests"), _("Statistic")), len(view.compared) > 1
    for name in names:
        table.heading(view.test_name(name))
        if name == "rmst_difference":
            restricted_mean_rows(view, table)
        elif family := {"logrank": "cox", "gray": "fine_gray"}.get(tests.unstratified(name)):
            model = family + "_pairwise" * several + "_stratified" * view.is_stratified(name)
            hazard_ratio_row(view, table, model)
        scores, p_values = {}, {}
        for arm in view.compared:
            rows = view.results.test(name, arm if several or name in _TWO_ARMS_ONLY else "")
            scores[arm], p_values[arm] = _z(view, name, arm, rows), view.p(rows["p"])
        table.item("Z", *view.compared_cells(scores))
        table.item(_("p, two-sided"), *view.compared_cells(p_values))
    table.notes.append(
        _(
            "Z is positive when the arm does better than {reference}. The p-values are nominal, and support no claim.",
            reference=view.arm(view.reference),
        )
    )
    table.notes.append(_("CI = confidence interval."))
    return table if names else None


def ignoring_censoring(view: EventView) -> Table | None:
    """The thesis's comparison of the generalized Wilcoxon test with the one that drops the censored subjects."""
    if not _ignores_censoring(view):
        return None
    headers = (_("Test"), _("Subjects left out"), "Z", "p")
    table = Table("wilcoxon", _("What leaving out the censored subjects does"), [(header,) for header in headers])
    for arm in view.compared:
        table.heading(view.contrast(arm))
        for name, label in (("gehan", view.test_name("gehan")), ("wilcoxon", _("Wilcoxon test, events only"))):
            rows = view.rows(name, arm)
            table.item(label, cells.count(rows.get("excluded", Value(0))), _statistic(rows), view.p(rows["p"]))
    table.notes.append(_("The second is no valid test of censored data. It is shown only to measure that error."))
    return table


def interval_tests(view: EventView) -> Table:
    """Tableau 2 of Leroy and Trinquart (2010)."""
    columns: list[tuple[str, ...]] = [(_("Method"),), (_("Test statistic"),), (_("Significance level"),)]
    table = Table("tests", _("Test statistics and their significance levels"), columns)
    overall, primary = _overall(view), view.metadata.primary or ""
    # The primary test's variance rule comes first; within a rule, the paper's order stands.
    rule = primary.partition(":")[2]
    for name in sorted(overall, key=lambda name: not (name == primary or (rule and name.endswith(rule)))):
        label = _label(view, name)
        if name == primary and not view.metadata.one_sided:
            label = Cell(label.text, (_("Primary test. The others are supportive."), *label.notes))
        table.add(label, _statistic(overall[name]), view.p(overall[name]["p"]))
    if view.metadata.one_sided or primary not in overall:
        table.notes.append(_("These tests are two-sided. The primary test is in the time-to-event summary."))
    degrees = {rows["df"].number for rows in overall.values() if "df" in rows} - {None}
    if degrees:
        shown = ", ".join(numbers.whole(df) for df in sorted(df or 0 for df in degrees))
        table.notes.append(_("Degrees of freedom of the chi-square statistics: {df}.", df=shown))
    table.notes.append(_("The Zhao-Sun variance is conservative when visits are sparse; Huang-Lee-Yu's is not."))
    return table


def against_reference(view: EventView) -> Table | None:
    if len(view.arms) < 3:
        return None
    columns: list[tuple[str, ...]] = [(_("Test"),)]
    for arm in view.compared:
        columns += [(view.arm(arm), leaf) for leaf in (_("Statistic"), "p", _("Holm p"))]
    table = Table("pairwise", _("Each arm against {reference}", reference=view.arm(view.reference)), columns)
    for name in sorted(_available(view), key=lambda name: name != view.metadata.primary):
        found = (view.results.test(name, arm) for arm in view.compared)
        triples = ((_statistic(rows), view.p(rows["p"]), view.p(rows["p_holm"])) for rows in found)
        table.add(_label(view, name), *(cell for triple in triples for cell in triple))
    table.notes.append(_("Each chi-square statistic has one degree of freedom. Holm's adjustment is within a row."))
    table.notes += [_("These p-values are two-sided.")] if view.metadata.one_sided else []
    return table


def signed_rank(view: EventView, centre: float | None) -> Table | None:
    if centre is None:
        return None
    headers = (_("Arm"), "n", "W", "Z", "p", _("Exact p"))
    caption = view.in_unit(_("Signed-rank test against a centre of {centre}", centre=numbers.plain(centre)))
    table = Table("signed_rank", caption, [(header,) for header in headers])
    for arm in view.arms:
        rows = view.rows("signed_rank", arm)
        values = (
            cells.count(rows["n"]),
            cells.show(rows["w"], cells.decimals(1)),
            _statistic(rows),
            view.p(rows["p"]),
        )
        table.add(view.arm(arm), *values, cells.p(rows["p_exact"]) if "p_exact" in rows else "")
    return table
