"""Delayed entry: a column that says from when each subject is at risk."""

import numpy as np

from survlib.endpoints.time_to_event.drafting.times import Time
from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.profiles import Profile
from survlib.ingest.drafting.proposal import Choice, Key, Proposal


def settle_entry(proposal: Proposal, columns: list[Profile], time: Time | None, likely: list[Time]) -> None:
    """Use a column that is named as the entry and always comes before the exit; ask about any that might be one.

    While the time is not settled, any of the `likely` ones may be the exit.
    """
    exits = [time] if time else likely
    numbers = [each for each in columns if each.is_number and (each.present != 0).any()]
    candidates = [each for each in numbers if _is_named_so(each, time) or _lies_before(each, exits)]
    if not candidates:
        return
    first = candidates[0]
    named = first.called.says(v.ENTRY, v.TIME, v.UNIT, v.AGE) and not first.holds_years
    if len(candidates) == 1 and named and time and first.called.unit in (None, time.unit) and not _late(first, time):
        proposal.add("entry", first.name, "subjects are at risk only from this time")
        return
    choices = [Choice(_text(each, time), [Key("entry", each.name)]) for each in candidates]
    text = (
        "Are subjects at risk only from a later time (delayed entry)? If instead the time is to be counted from that "
        "column, add the difference to the data."
    )
    proposal.ask("entry", text, [*choices, Choice("no: everyone is at risk from time 0")])


def refuse_entry(proposal: Proposal, columns: list[Profile]) -> None:
    """Beside interval ends, an entry time cannot be used, and must not be passed over."""
    named = [each for each in columns if each.called.says(v.ENTRY, v.TIME, v.UNIT) and each.is_number]
    if late := next((each for each in named if each.present.any() and not each.holds_years), None):
        text = f"{late.name} ({late.examples}) looks like a delayed entry, which interval-censored data cannot have."
        proposal.ask("entry", text, [Choice("it is not one: everyone is at risk from time 0")])


def _is_named_so(column: Profile, time: Time | None) -> bool:
    called = column.called
    if called.has(v.AGE):  # an age at entry is a covariate, unless age is the scale of time
        starting = called.has(v.ENTRY, v.START) or called.says(v.AGE)
        return starting and (time.ends[0].called.has(v.AGE) if time else called.has(v.ENTRY))
    if column.holds_years or (column.is_flag and not called.has(v.TIME)):
        return False
    if called.spells("t0", "time0") or called.says(v.ENTRY | v.START, v.TIME, v.UNIT, v.FOLLOW_UP):
        return True
    return called.has(v.ENTRY, v.START) and called.has(v.TIME, v.UNIT) and not called.has(v.BACKGROUND, v.ON_STUDY)


def _lies_before(column: Profile, exits: list[Time]) -> bool:
    """Whatever its name, unless that gives it another part: a figure that is below the exit by design."""
    other_part = column.called.has(v.BACKGROUND, v.ON_STUDY, v.FOLLOW_UP, v.COUNT, frozenset(v.ENDPOINTS))
    return not (other_part or column.numbers_the_rows) and any(Time((column,)).precedes(each) for each in exits)


def _late(column: Profile, time: Time) -> int:
    return int(np.count_nonzero(column.numbers >= time.values))


def _text(column: Profile, time: Time | None) -> str:
    late = _late(column, time) if time else 0
    return f"from {column.name} ({column.examples})" + f"; not before the exit in {late:,} of the rows" * bool(late)
