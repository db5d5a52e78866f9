"""What the tables, sentences and figures of interim looks share."""

from survlib.keys.monitoring import Monitoring
from survlib.results.rows import MISSING, Rows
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
    return _("Nominal levels fixed by the plan, with the rest spent at the last look")


def crossed_on_looking_back(view: View) -> str | None:
    """Why a hypothesis is significant although this look does not show it."""
    rows = view.rows("testing")
    if "look" not in rows or not rows.number("rejected") or rows.number("look") == len(all_looks(view)):
        return None
    now = all_looks(view)[-1]
    if beyond_boundary(view, now) and (now.number("z") > 0) == bool(rows.number("for_benefit")):
        return None
    return _(
        "The decision rests on look {look}, whose statistic crosses its boundary at the alpha now held.",
        look=numbers.whole(rows.number("look")),
    )
