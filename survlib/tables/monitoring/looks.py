"""What the tables, sentences and figures of interim looks share."""

from survlib.keys.monitoring import Monitoring
from survlib.results.rows import MISSING, Rows, Value
from survlib.stats.reasons import Reason
from survlib.tables import cells
from survlib.tables.model import Cell
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _


def all_looks(view: View) -> list[Rows]:
    return [view.rows("monitoring", at=look) for look in view.results.times("monitoring")]


def has_boundary(view: View) -> bool:
    """Not where the arms are pooled, or the analysis is not tested at this look."""
    return any(rows.get("spent", MISSING).number is not None for rows in all_looks(view))


def beyond_boundary(view: View, look: Rows) -> bool:
    z, boundary = (look.get(name, MISSING).number for name in ("z", "boundary"))
    return z is not None and boundary is not None and (z if view.metadata.one_sided else abs(z)) >= boundary


def spending_name(plan: Monitoring) -> str:
    rule = plan.spending
    if isinstance(rule, str):
        return _("Lan-DeMets spending of the {name} type", name="Pocock" if rule == "pocock" else "O'Brien-Fleming")
    if rule.hwang_shih_decani is not None:
        return _("Hwang-Shih-DeCani spending with γ\u00a0=\u00a0{gamma}", gamma=numbers.plain(rule.hwang_shih_decani))
    if rule.power is not None:
        return _("Power spending with ρ\u00a0=\u00a0{rho}", rho=numbers.plain(rule.power))
    return _("Nominal significance levels fixed by the plan")


def crossed_on_looking_back(view: View) -> str | None:
    """Why a hypothesis is significant although this look does not show it."""
    rows = view.rows("testing")
    if "look" not in rows or not rows.number("rejected") or rows.number("look") == len(all_looks(view)):
        return None
    if "place" in all_looks(view)[-1]:
        return None  # under `looks`, the decision always names the look that it rests on
    now = all_looks(view)[-1]
    if beyond_boundary(view, now) and (now.number("z") > 0) == bool(rows.number("for_benefit")):
        return None
    return _(
        "The decision rests on look {look}, whose statistic crosses its boundary at the alpha now held.",
        look=numbers.whole(rows.number("look")),
    )


def has_crossed(view: View) -> bool:
    """Whether the hypothesis is rejected, so that its chances at a later look are beside the point."""
    return bool(view.rows("testing").get("rejected", view.results.primary().get("significant")).number)


def latest_p(view: View) -> Value:
    """That of the latest look: from its record, or from the present data if there is no record."""
    return all_looks(view)[-1].get("p", view.results.primary().get("p"))


def latest_estimate(view: View) -> Value:
    rows = all_looks(view)[-1]
    return rows["estimate"] if "estimate" in rows else view.results.effect(view.compared[0]).estimate


def level_cell(level: Value, p: Value = MISSING) -> Cell:
    """A nominal significance level, with the digits that tell it from its p-value."""
    return Cell("–") if level.number is None else cells.show(level, lambda x: numbers.threshold_beside(x, p.number))


def z_cell(rows: Rows, statistic: str, least_decimals: int = 4) -> Cell:
    """A look's statistic and its boundary have the same decimals, enough to tell them apart."""
    if statistic not in rows:
        return Cell("")
    if rows[statistic].note == Reason.NOTHING_SPENT:
        return Cell("−∞" if statistic == "futility_boundary" else "∞", (_(Reason.NOTHING_SPENT),))
    z, boundary = (rows.get(name).number for name in ("z", "boundary"))
    apart = (
        least_decimals if z is None or boundary is None else numbers.beside(abs(z), boundary, decimals=least_decimals)
    )
    return cells.show(rows[statistic], cells.decimals(apart))
