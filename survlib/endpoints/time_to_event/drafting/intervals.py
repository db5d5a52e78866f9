"""Interval censoring: the two ends, the date that they count from, and a status that stands beside them."""

from dataclasses import dataclass

import numpy as np

from survlib.endpoints.time_to_event.drafting.statuses import Reading, Status, settle_status
from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.profiles import Profile, without
from survlib.ingest.drafting.proposal import Choice, Key, Proposal, counted
from survlib.ingest.formats.grid import Mask

_DETAILS = (v.BOUND, v.TIME, v.UNIT, v.DATE, v.FOLLOW_UP, frozenset(v.ENDPOINTS), v.EVENT)
_FEW_ROWS = 15
_FIRST = frozenset({"first", "premier", "premiere", "prvni"})
_LAST = frozenset({"last", "dernier", "derniere", "posledni"})


@dataclass(frozen=True)
class Ends:
    left: Profile
    right: Profile

    @property
    def open(self) -> Mask:
        return ~np.isfinite(self.right.numbers)

    @property
    def closed_up(self) -> Mask:
        return self.left.numbers == self.right.numbers

    @property
    def text(self) -> str:
        return f"between {self.left.name} ({self.left.examples}) and {self.right.name} ({self.right.examples})"


def find_ends(columns: list[Profile]) -> Ends | None:
    lefts = [each for each in columns if _is_end(each, v.LEFT | v.LAST_CLEAR, _LAST, ("l", "ltime", "tl"))]
    rights = [each for each in columns if _is_end(each, v.RIGHT | v.FIRST_SEEN, _FIRST, ("r", "u", "rtime", "tr"))]
    pairs = (Ends(left, right) for left in lefts for right in rights if left.is_date == right.is_date)
    return next((ends for ends in pairs if ends.left is not ends.right), None)


def _is_end(column: Profile, side: v.Words, order: v.Words, short: tuple[str, ...]) -> bool:
    called = column.called
    qualified = called.has(order) and called.has(side & (v.LAST_CLEAR | v.FIRST_SEEN))  # last_negative_test
    named = qualified or called.says(side, order, *_DETAILS) or called.spells(*short)
    flag = column.size > _FEW_ROWS and column.is_flag  # such as low and high, for a dose
    return named and (column.is_number or column.is_date) and not flag


def settle_interval(proposal: Proposal, ends: Ends, columns: list[Profile], statuses: list[Status]) -> Reading | None:
    """Add the keys of the ends, and return the reading of the status beside them, if one is used."""
    proposal.add("left", ends.left.name, "the last time seen free of the event")
    proposal.add("right", ends.right.name, "the first time seen with it; empty if never")
    if ends.left.is_date:
        _settle_origin(proposal, without(columns, ends.left, ends.right))
    elif unit := ends.left.called.unit or ends.right.called.unit:
        proposal.add("unit", unit)
    named = [each for each in statuses if each.evident]
    if any(_restates_open_ends(each, ends) for each in statuses) and ends.open.any():
        return None
    if named and all(each.settled and _fits(each.settled, ends) for each in named):
        return settle_status(proposal, named, True, None)
    doubtful = named or [each for each in statuses if each.named or not ends.open.any()]
    if doubtful:
        return _ask_for_status(proposal, ends, doubtful)
    if not ends.open.any() and ends.closed_up.any():
        text = (
            f"No row lacks {ends.right.name}, so nobody is censored, and {counted(int(ends.closed_up.sum()), 'row')} "
            f"with {ends.left.name} equal to it would be exact events. If those are censored, empty their right end."
        )
        proposal.ask("status", text, [Choice("every subject had the event")])
    _ask_about_placeholder(proposal, ends)
    return None


def _settle_origin(proposal: Proposal, columns: list[Profile]) -> None:
    dates = [each for each in columns if each.is_date]
    starts = [each for each in dates if each.called.has(v.RANDOMISATION)]
    starts = starts or [each for each in dates if each.called.has(v.START, v.ENTRY, {"origin", "baseline"})]
    if len(starts) == 1:
        proposal.add("origin", starts[0].name, "the ends are counted in days from this date")
        return
    choices = [Choice(f"{each.name} ({each.examples})", [Key("origin", each.name)]) for each in dates]
    proposal.ask("origin", "The ends are dates. From which date, named in `origin`, are they counted?", choices)


def _restates_open_ends(status: Status, ends: Ends) -> bool:
    return any((reading.rows == ~ends.open).all() for reading in status.readings)


def _fits(reading: Reading, ends: Ends) -> bool:
    """Whether each row without the event has one time only, so that it is clear where it is censored."""
    return bool((ends.open | ends.closed_up)[~reading.rows].all())


def _ask_for_status(proposal: Proposal, ends: Ends, statuses: list[Status]) -> Reading | None:
    readings = [reading for status in statuses[:8] for reading in status.readings if not reading.competing]
    choices = [reading.choice for reading in sorted(readings, key=lambda reading: not _fits(reading, ends))]
    alone = f"none: each row with a right end is an event ({counted(int((~ends.open).sum()), 'event')})"
    text = f"Does a column say who had the event? A row without it is then censored at {ends.left.name}."
    answer = proposal.ask("status", text, [*choices, Choice(alone)])
    return answer.subject if answer else None


def _ask_about_placeholder(proposal: Proposal, ends: Ends) -> None:
    """Where no right end is empty, one that lies far beyond all others may stand for "never"."""
    rights = np.unique(ends.right.present)
    if ends.open.any() or ends.right.is_date or rights.size < 2:
        return
    code = f"{rights[-1]:.15g}"
    if set(code) == {"9"} and len(code) > 1 and rights[-1] > 1.5 * rights[-2]:
        choices = [Choice("the event was never seen", [Key("missing", [code])]), Choice("a time")]
        proposal.ask("missing", f"What does {code} mean in {ends.right.name}?", choices)
