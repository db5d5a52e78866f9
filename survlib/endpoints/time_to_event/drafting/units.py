"""The unit of the times, where the name of their column does not give it."""

from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.profiles import Profile
from survlib.ingest.drafting.proposal import Choice, Proposal
from survlib.ingest.rows.adam import unit_named
from survlib.keys.cohort import DAYS_IN

_UNIT = frozenset({"unit", "units", "avalu", "unite", "jednotka", "jednotky"})


def settle_unit(proposal: Proposal, columns: list[Profile]) -> Profile | None:
    """Take the unit from a column that spells it, and return that column. Several units stop the draft."""
    spelling = (each for each in columns if each.called.says(_UNIT, v.TIME, v.FOLLOW_UP, frozenset(v.ENDPOINTS)))
    column = next((each for each in spelling if each.levels and all(map(unit_named, each.levels))), None)
    units = {unit_named(level) or "" for level in column.levels} if column else set()
    if column and len(units) > 1:
        text = (
            f"{column.name} gives several units ({column.examples}). If they are those of the time, convert it to one."
        )
        proposal.ask("unit", text, [Choice("they are the units of something else")])
    elif units and units <= DAYS_IN.keys() and _lacks_unit(proposal):
        proposal.add("unit", units.pop())
    suggest_unit(proposal)
    return column


def suggest_unit(proposal: Proposal) -> None:
    if _lacks_unit(proposal):
        proposal.add("unit", "days", "of the data: hours, days, weeks, months or years", active=False)
    elif _has_time(proposal) and proposal.value("unit") in (None, "days", "weeks"):
        proposal.add("show_in", "months", "report in another unit", active=False)


def _has_time(proposal: Proposal) -> bool:
    return bool(proposal.value("time") or proposal.value("left"))


def _lacks_unit(proposal: Proposal) -> bool:
    from_dates = proposal.value("origin") or isinstance(proposal.value("time"), dict)
    return _has_time(proposal) and not from_dates and not proposal.value("unit")
