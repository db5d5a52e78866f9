"""The table of an analysis's looks."""

from collections.abc import Iterator
from dataclasses import replace

from survlib.keys.analysis import Analysis
from survlib.keys.monitoring import Monitoring
from survlib.results.decision import Decision
from survlib.results.effect import Effect
from survlib.results.rows import MISSING, Rows
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.monitoring.futility import futility_rule, power_cell, ratio_cell
from survlib.tables.monitoring.looks import (
    all_looks,
    beyond_boundary,
    crossed_on_looking_back,
    has_boundary,
    has_crossed,
    latest_p,
    level_cell,
    spending_name,
    z_cell,
)
from survlib.tables.monitoring.status import dated_look
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.numbers import alpha_text


def _overall_level(view: View, settings: Analysis) -> float:
    """That of the boundary, on the sides of the primary p-value."""
    strategy = view.rows("testing")
    if "alpha" not in strategy:
        return settings.level
    assert settings.alpha is not None
    return settings.level * strategy.number("alpha") / settings.alpha


Lines = Iterator[tuple[str, list[Cell]]]
Latest = Iterator[tuple[str, Cell]]


def _effect_at(view: View, rows: Rows) -> Cell:
    assert view.metadata.measure is not None
    return view.effect_cell(Effect.read(replace(view.metadata.measure, statistic="estimate"), rows))


def _by_look(view: View, settings: Analysis) -> Lines:
    looks = all_looks(view)
    yield (
        _("Subjects") if settings.information == "subjects" else _("Events"),
        [cells.count(r["events"]) for r in looks],
    )
    yield _("Information, %"), [cells.show(rows["information"], cells.percent()) for rows in looks]
    if view.with_effect and "estimate" in looks[-1]:
        yield view.with_ci(view.measure_name()), [_effect_at(view, rows) for rows in looks]
    if "z" in looks[-1]:
        yield _("Z statistic"), [z_cell(rows, "z") for rows in looks]
    if not has_boundary(view):
        return
    yield (
        _("Boundary for Z") if view.metadata.one_sided else _("Boundary for |Z|"),
        [z_cell(r, "boundary") for r in looks],
    )
    if "initial_boundary" in looks[-1]:
        yield _("Boundary before alpha was passed to it"), [z_cell(rows, "initial_boundary") for rows in looks]
    if "futility_boundary" in looks[0]:
        yield _("Non-binding futility boundary for Z"), [z_cell(rows, "futility_boundary") for rows in looks]
    yield _("Alpha spent so far"), [level_cell(rows["spent"]) for rows in looks]
    p_values = [rows.get("p", latest_p(view) if rows is looks[-1] else MISSING) for rows in looks]
    yield _("Nominal significance level"), [level_cell(r["nominal_p"], p) for r, p in zip(looks, p_values, strict=True)]


def _crossing(view: View) -> Cell:
    """Whether the latest look crosses. That is the decision, unless an earlier look settled it."""
    decision, strategy = view.decision(view.compared[0]), view.rows("testing")
    if decision is Decision.NOT_ESTIMABLE:
        return cells.not_estimable(latest_p(view).note)
    if decision not in (Decision.BENEFIT, Decision.HARM):
        return Cell(_("No"))
    if crossed_on_looking_back(view) or ("rejected_at" in strategy and strategy.number("look") < len(all_looks(view))):
        return Cell(_("Yes, at look {look}", look=numbers.whole(strategy.number("look"))))
    if view.metadata.non_inferiority:
        return Cell(_("Yes, for non-inferiority"))
    return Cell(_("Yes, for benefit") if decision is Decision.BENEFIT else _("Yes, for harm"))


def _about_the_hazard_ratio(view: View, settings: Analysis, rows: Rows) -> Latest:
    limits = [limit for end in ("hr_lower", "hr_upper") if (limit := rows[end].number) is not None]
    decimals = max((numbers.beside(limit, 1, view.metadata.margin or 1, decimals=3) for limit in limits), default=3)
    confidence = 100 * (1 - _overall_level(view, settings) * (2 if view.metadata.one_sided else 1))
    level = _("{number}%", number=numbers.plain(confidence, 3 + numbers.beside(confidence, 100, decimals=3)))
    yield _("Repeated {level} confidence interval", level=level), cells.limits(rows, cells.ratio(decimals), "hr_")
    yield _("Hazard ratio at the efficacy boundary"), cells.show(rows["boundary_hr"], cells.ratio(3))


def _looking_ahead(view: View, plan: Monitoring) -> Latest:
    looks = all_looks(view)
    if "final_boundary" in looks[-1]:
        yield _("Boundary of a final look at the planned events"), z_cell(looks[-1], "final_boundary")
        trend, design = (view.rows("monitoring", term=term, at=len(looks)) for term in ("trend", "design"))
        yield _("Conditional power under the trend, %"), power_cell(trend["conditional_power"], plan)
        if plan.design_hazard_ratio is not None:
            label = _(
                "Conditional power at a hazard ratio of {ratio}, %", ratio=numbers.plain(plan.design_hazard_ratio)
            )
            yield label, power_cell(design["conditional_power"], plan)
    if "futile" in looks[-1]:
        label = _("Non-binding futility rule: {rule}", rule=futility_rule(view, plan))
        yield label, Cell(cells.show(looks[-1]["futile"], lambda futile: _("Met") if futile else _("Not met")).text)


def _adjusted_for_the_looks(view: View) -> Latest:
    rows = view.rows("sequential_estimate", view.compared[0])
    if "hr" in rows:
        ratio = {"hr": rows["hr"], "lower": rows["hr_lower"], "upper": rows["hr_upper"]}
        margins = filter(None, [view.metadata.margin])
        yield view.with_ci(_("Hazard ratio adjusted for the looks")), cells.ratio_with_limits(ratio, *margins)
        yield _("One-sided p-value adjusted for the looks"), view.p(rows["p"])
        yield _("Allocated alpha"), cells.show(view.rows("testing")["alpha"], alpha_text)


def _at_the_latest_look(view: View, settings: Analysis, plan: Monitoring) -> Latest:
    rows, bounded = all_looks(view)[-1], has_boundary(view)
    yield _("p-value"), cells.p(latest_p(view), *filter(None, [rows.get("nominal_p").number]))
    if bounded:
        yield _("Boundary crossed"), _crossing(view)
    if settings.has_hazard_ratio and "estimate" not in rows:
        yield _("Hazard ratio"), ratio_cell(view, plan)
    if bounded and "boundary_hr" in rows:
        yield from _about_the_hazard_ratio(view, settings, rows)
    yield from _adjusted_for_the_looks(view)
    if not has_crossed(view):
        yield from _looking_ahead(view, plan)


def _about_the_boundary(view: View, settings: Analysis, plan: Monitoring) -> Iterator[str]:
    strategy = view.rows("testing")
    values = {"spending": spending_name(plan), "alpha": alpha_text(_overall_level(view, settings))}
    if view.metadata.one_sided:
        yield _("{spending}, for a one-sided alpha of {alpha}.", **values)
    else:
        yield _("{spending}, for a two-sided alpha of {alpha}.", **values)
    if "initial_boundary" in all_looks(view)[-1]:
        yield _("Every look's boundary is computed at the alpha that the testing strategy now gives this hypothesis.")
    if looking_back := crossed_on_looking_back(view):
        yield looking_back
    elif "look" not in strategy and any(beyond_boundary(view, rows) for rows in all_looks(view)[:-1]):
        yield _("An earlier statistic lies beyond its boundary, but only this look is tested here.")
    if plan.spending_time == "minimum":
        yield _("Alpha is spent by the lesser of the observed and the planned share of the events.")
    if "typed_levels_spend" in strategy:
        yield _(
            "Together these levels spend an alpha of {alpha}.", alpha=alpha_text(strategy.number("typed_levels_spend"))
        )
    if "boundary_hr" in all_looks(view)[-1]:
        yield _(
            "The repeated interval allows for the looks, and the ordinary estimate does not. That interval and the "
            "hazard ratio at the boundary only approximate the test, which decides."
        )
    if view.results.has("sequential_estimate"):
        yield _(
            "The estimate adjusted for the looks is median-unbiased, by the stage-wise ordering. Its interval can "
            "exclude 1 for a hypothesis that was not rejected; the decision is that of the boundary."
        )
    if "final_boundary" in all_looks(view)[-1] and not has_crossed(view):
        yield _("Conditional power is the chance of crossing the efficacy boundary at one further, final look.")


def _notes(view: View, settings: Analysis, plan: Monitoring) -> Iterator[str]:
    planned = numbers.whole(settings.planned_counts[-1])
    if settings.information == "subjects":
        yield _("Information is the share of the planned subjects ({subjects}).", subjects=planned)
    else:
        yield _("Information is the share of the planned events ({events}).", events=planned)
    if not view.compared:
        yield _("A stratified test leaves out subjects without a stratum, and may count fewer events.")
        return
    if settings.looks:
        yield _("Each column is that look as it was recorded, and later data do not change it.")
    elif view.results.primary().number("events") < view.rows("subjects").number("events"):
        yield _("Events of subjects without a stratum are not in the test, and are not counted.")
    yield view.method_statement()
    if view.metadata.margin is None:
        yield _("Z is positive when {arm} does better than {reference}.", **view.contrasted())
    else:
        yield _("Z is positive when the effect is better than the margin, {margin}.", margin=view.margin_text())
    latest = all_looks(view)[-1]
    if has_boundary(view):
        yield from _about_the_boundary(view, settings, plan)
    elif settings.role == "nominal":
        yield _("This analysis is outside the testing strategy, so it has no boundary and its p-value is nominal.")
    elif "spent" in latest:
        yield _("{reason} It has no boundary, and its p-value is nominal.", reason=_(latest["spent"].note))


def _headers(view: View, settings: Analysis, plan: Monitoring) -> list[str]:
    looks = all_looks(view)
    if settings.looks:
        headers = [dated_look(settings.looks, view.results, rows.number("place")) for rows in looks]
    else:
        headers = [_("Interim analysis {number}", number=number) for number in range(1, len(looks) + 1)]
        headers[-1] = _("Final analysis") if plan.is_last(looks[-1].number("events")) else headers[-1]
        headers[-1] = _("{look} (this report)", look=headers[-1])
    return headers


def looks_table(view: View, settings: Analysis) -> Table | None:
    plan, count = settings.monitoring, len(all_looks(view))
    has_one_look = len(settings.planned_counts) == 1 and settings.looks  # which the table of the trial so far tells
    if plan is None or not count or (has_one_look and "monitoring" not in settings.outputs):
        return None
    columns: list[tuple[str, ...]] = [("",), *((header,) for header in _headers(view, settings, plan))]
    table = Table("monitoring", _("Interim looks"), columns, align="centre")
    for label, values in _by_look(view, settings):
        table.add(label, *values)
    for label, value in _at_the_latest_look(view, settings, plan) if view.compared else ():
        table.add(label, *[""] * (count - 1), value)
    table.notes.append(" ".join(_notes(view, settings, plan)))
    return table
