"""The futility rule, and the numbers that it is applied to."""

from survlib.keys.analysis import Analysis
from survlib.keys.monitoring import Monitoring
from survlib.results.rows import Value
from survlib.tables import cells
from survlib.tables.model import Cell
from survlib.tables.monitoring.looks import all_looks, has_crossed, latest_estimate, z_cell
from survlib.tables.monitoring.status import decided_at, decided_on_present_data
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.reasons import explained


def power_cell(value: Value, plan: Monitoring) -> Cell:
    """In percent, never rounded to a certainty or on to the futility rule."""
    limit = plan.futility and plan.futility.conditional_power

    def style(power: float) -> str:
        decimals = numbers.beside(100 * power, *([100 * limit] if limit else []), decimals=1)
        if power > 0.999 >= (limit or 0):
            return f">{numbers.fixed(99.9, 1)}"
        if power < 0.001 <= (limit or 1):
            return f"<{numbers.fixed(0.1, 1)}"
        return numbers.fixed(100 * power, decimals)

    return cells.show(value, style)


def ratio_cell(view: View, plan: Monitoring) -> Cell:
    """The estimate, with the digits that tell on which side of the futility rule it lies."""
    value, limit = latest_estimate(view), plan.futility and plan.futility.hazard_ratio
    decimals = numbers.beside(value.number, limit, decimals=3) if limit and value.number is not None else 3
    return cells.show(value, cells.ratio(decimals))


def futility_rule(view: View, plan: Monitoring) -> str:
    assert plan.futility is not None
    if plan.futility.power is not None:
        return _(
            "Z below the bound of beta-spending for a power of {power}", power=numbers.percentage(plan.futility.power)
        )
    if plan.futility.conditional_power is not None:
        limit = numbers.percentage(plan.futility.conditional_power)
        if plan.futility.under == "design":
            return _("conditional power under the design below {limit}", limit=limit)
        return _("conditional power under the trend below {limit}", limit=limit)
    limit = numbers.plain(plan.futility.hazard_ratio or 0)
    if view.metadata.benefit_sign > 0:
        return _("hazard ratio above {limit}", limit=limit)
    return _("hazard ratio below {limit}", limit=limit)


def futility(view: View, settings: Analysis) -> tuple[str, bool] | None:
    """The summary's sentence, and whether it is a warning."""
    plan, looks = settings.monitoring, all_looks(view)
    if plan is None or plan.futility is None or not looks or "futile" not in looks[-1] or has_crossed(view):
        return None
    futile, rule = looks[-1]["futile"], futility_rule(view, plan)
    if futile.number is None:
        return _(
            "The futility rule ({rule}) cannot be applied. {reason}", rule=rule, reason=explained(futile.note)
        ), True
    if plan.futility.hazard_ratio is not None:
        value = ratio_cell(view, plan).text
    elif plan.futility.power is not None:
        value = f"Z\u00a0=\u00a0{z_cell(looks[-1], 'z', 2).text}"
    else:
        power = view.rows("monitoring", term=plan.futility.under or "trend", at=len(looks))["conditional_power"]
        value = _("{number}%", number=power_cell(power, plan).text)
    values = {"rule": rule, "value": value}
    if futile.number:
        text = _("The futility rule ({rule}) is met, at {value}. It advises stopping, but is non-binding.", **values)
    else:
        text = _("The futility rule ({rule}) is not met, at {value}.", **values)
    if not decided_on_present_data(view):
        text = _("{subject}: {text}", subject=decided_at(view, settings), text=text)
    return text, bool(futile.number)
