"""The table of an analysis's looks."""

from collections.abc import Iterator

from survlib.keys.analysis import Analysis
from survlib.keys.monitoring import Monitoring
from survlib.results.rows import MISSING, Rows
from survlib.stats.reasons import Reason
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.monitoring.futility import futility_rule, power_cell, ratio_cell
from survlib.tables.monitoring.looks import (
    all_looks,
    beyond_boundary,
    crossed_on_looking_back,
    has_boundary,
    spending_name,
)
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.numbers import alpha_text


def _z_cell(rows: Rows, statistic: str) -> str | Cell:
    """A look's statistic and its boundary have the same decimals, enough to tell them apart."""
    if statistic not in rows:
        return ""
    if rows[statistic].note == Reason.NOTHING_SPENT:
        return Cell("∞", (_(Reason.NOTHING_SPENT),))
    z, boundary = (rows.get(name, MISSING).number for name in ("z", "boundary"))
    decimals = 4 if z is None or boundary is None else numbers.beside(abs(z), boundary)
    return cells.show(rows[statistic], cells.decimals(decimals))


def _level(rows: Rows, statistic: str, p: float | None = None) -> str:
    return numbers.threshold_beside(rows[statistic].number or 0, p)


def _by_look(view: View) -> Iterator[tuple[str, list[str | Cell]]]:
    looks = all_looks(view)
    yield _("Events"), [cells.count(rows["events"]) for rows in looks]
    yield _("Information, %"), [cells.show(rows["information"], cells.percent()) for rows in looks]
    if view.compared:
        yield _("Z statistic"), [_z_cell(rows, "z") for rows in looks]
    if not has_boundary(view):
        return
    boundary = _("Boundary for Z") if view.metadata.one_sided else _("Boundary for |Z|")
    yield boundary, [_z_cell(rows, "boundary") for rows in looks]
    if "initial_boundary" in looks[-1]:
        yield _("Boundary before alpha was passed to it"), [_z_cell(rows, "initial_boundary") for rows in looks]
    yield _("Alpha spent so far"), [_level(rows, "spent") for rows in looks]
    p = view.results.primary()["p"].number
    yield _("Nominal level"), [_level(rows, "nominal_p", p if rows is looks[-1] else None) for rows in looks]


def _overall_level(view: View, settings: Analysis) -> float:
    """That of the boundary, on the sides of the primary p-value."""
    strategy = view.rows("testing")
    if "alpha" not in strategy:
        return settings.level
    assert settings.alpha is not None
    return settings.level * strategy.number("alpha") / settings.alpha


def _crossing(view: View) -> Cell:
    """Whether this look crosses. That is the decision, unless an earlier look settled it."""
    significant, z = view.results.primary()["significant"], all_looks(view)[-1]["z"].number
    if significant.number is None or z is None:
        return cells.not_estimable(significant.note)
    if not significant.number:
        return Cell(_("No"))
    if crossed_on_looking_back(view):
        return Cell(_("Yes, at look {look}", look=numbers.whole(view.rows("testing").number("look"))))
    if view.metadata.margin is not None:
        return Cell(_("Yes, for non-inferiority"))
    return Cell(_("Yes, for benefit") if z > 0 or view.metadata.one_sided else _("Yes, for harm"))


def _at_this_look(view: View, settings: Analysis, plan: Monitoring) -> Iterator[tuple[str, str | Cell]]:
    looks = all_looks(view)
    rows, bounded = looks[-1], has_boundary(view)
    yield _("p-value"), view.p(view.results.primary()["p"])
    if bounded:
        yield _("Boundary crossed"), _crossing(view)
    yield _("Hazard ratio"), ratio_cell(view, plan)
    if bounded:
        limits = [limit for end in ("hr_lower", "hr_upper") if (limit := rows[end].number) is not None]
        decimals = max((numbers.beside(limit, 1, view.metadata.margin or 1, decimals=3) for limit in limits), default=3)
        confidence = 100 * (1 - _overall_level(view, settings) * (2 if view.metadata.one_sided else 1))
        level = _("{number}%", number=numbers.plain(confidence, 3 + numbers.beside(confidence, 100, decimals=3)))
        label = _("Repeated {level} confidence interval", level=level)
        yield label, cells.limits(rows, cells.ratio(decimals), "hr_")
        yield _("Hazard ratio at the efficacy boundary"), cells.show(rows["boundary_hr"], cells.ratio(3))
    if "final_boundary" in rows:
        yield _("Boundary of a final look at the planned events"), _z_cell(rows, "final_boundary")
        trend, design = (view.rows("monitoring", term=term, at=len(looks)) for term in ("trend", "design"))
        yield _("Conditional power under the trend, %"), power_cell(trend["conditional_power"], plan)
        if plan.design_hazard_ratio is not None:
            label = _(
                "Conditional power at a hazard ratio of {ratio}, %", ratio=numbers.plain(plan.design_hazard_ratio)
            )
            yield label, power_cell(design["conditional_power"], plan)
    if "futile" in rows:
        label = _("Non-binding futility rule: {rule}", rule=futility_rule(view, plan))
        yield label, cells.show(rows["futile"], lambda futile: _("Met") if futile else _("Not met"))


def _about_the_boundary(view: View, settings: Analysis, plan: Monitoring) -> Iterator[str]:
    strategy = view.rows("testing")
    values = {"spending": spending_name(plan), "alpha": alpha_text(_overall_level(view, settings))}
    if view.metadata.one_sided:
        yield _("{spending}, for a one-sided alpha of {alpha}.", **values)
    else:
        yield _("{spending}, for a two-sided alpha of {alpha}.", **values)
    if "alpha" in strategy:
        yield _("Every look's boundary is computed at the alpha that the testing strategy now gives this hypothesis.")
    if looking_back := crossed_on_looking_back(view):
        yield looking_back
    elif "look" not in strategy and any(beyond_boundary(view, rows) for rows in all_looks(view)[:-1]):
        yield _("An earlier statistic lies beyond its boundary, but only this look is tested here.")
    yield _(
        "The repeated interval allows for the looks, and the estimate does not. That interval and the hazard ratio at "
        "the boundary only approximate the test, which decides."
    )
    if "final_boundary" in all_looks(view)[-1]:
        yield _("Conditional power is the chance of crossing the efficacy boundary at one further, final look.")


def _notes(view: View, settings: Analysis, plan: Monitoring) -> Iterator[str]:
    yield _("Information is the share of the planned events ({events}).", events=numbers.whole(plan.planned_events))
    if not view.compared:
        yield _("A stratified test leaves out subjects without a stratum, and may count fewer events.")
        return
    if view.results.primary().number("events") < view.rows("subjects").number("events"):
        yield _("Events of subjects without a stratum are not in the test, and are not counted.")
    test, model = view.test_name(view.metadata.primary or ""), view.model_name(view.metadata.effect_model)
    yield _("Test: {test}. Hazard ratio: {model}.", test=test, model=model)
    arm, margin = view.arm(view.compared[0]), view.metadata.margin
    if margin is None:
        yield _("Z is positive when {arm} does better than {reference}.", arm=arm, reference=view.arm(view.reference))
    else:
        yield _(
            "Z is positive when the hazard ratio is better than the margin, {margin}.", margin=numbers.plain(margin)
        )
    if has_boundary(view):
        yield from _about_the_boundary(view, settings, plan)
    elif settings.role == "nominal":
        yield _("This analysis is outside the testing strategy, so it has no boundary and its p-value is nominal.")
    else:
        yield _("{reason} It has no boundary, and its p-value is nominal.", reason=_(all_looks(view)[-1]["spent"].note))


def looks_table(view: View, settings: Analysis) -> Table | None:
    plan, count = settings.monitoring, len(all_looks(view))
    if plan is None or not count:
        return None
    last = plan.is_last(all_looks(view)[-1].number("events"))
    headers = [_("Look {look}", look=numbers.whole(look)) for look in range(1, count + 1)]
    headers[-1] = _("{look} (now, final)", look=headers[-1]) if last else _("{look} (now)", look=headers[-1])
    table = Table("monitoring", _("Interim looks"), [("",), *((header,) for header in headers)], align="centre")
    for label, values in _by_look(view):
        table.add(label, *values)
    for label, value in _at_this_look(view, settings, plan) if view.compared else ():
        table.add(label, *[""] * (count - 1), value)
    table.notes.append(" ".join(_notes(view, settings, plan)))
    return table
