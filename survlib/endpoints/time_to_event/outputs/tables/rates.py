"""The table of events per 100 subject-years."""

import math

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.tables import cells
from survlib.tables.model import Table
from survlib.wording.language import _


def _decimals(values: list[float | None]) -> cells.Format:
    """One decimal, or as many as give the smallest value two significant digits."""
    smallest = min(filter(None, values), default=1.0)
    return cells.decimals(max(1, 1 - math.floor(math.log10(smallest))))


def event_rates(view: EventView) -> Table | None:
    if not view.results.has("event_rate"):
        return None
    table = view.table_by_arm("event_rate", _("Event rates"), _("Statistic"))
    found = [view.rows("event_rate", arm) for arm in view.arms]
    years, rate = (_decimals([rows[name].number for rows in found]) for name in ("person_time", "rate"))
    table.add(_("Events"), *(cells.count(rows["events"]) for rows in found))
    table.add(_("Subject-years at risk"), *(cells.show(rows["person_time"], years) for rows in found))
    table.add(view.with_ci(_("Events per 100 subject-years")), *(cells.with_limits(r, rate, "rate") for r in found))
    table.notes.append(_("Exact Poisson limits. A rate is an average over follow-up. CI = confidence interval."))
    if view.metadata.competing:
        table.notes.append(_("The rates are cause-specific: time at risk ends at a competing event."))
    return table
