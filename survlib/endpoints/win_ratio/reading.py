"""From the components' subjects to one table of all their outcomes."""

import numpy as np

from survlib.endpoints.composite.matching import common_account, common_fields, matched_rows
from survlib.endpoints.kind import ReadNamed
from survlib.endpoints.recurrent.subjects import RepeatedEvents
from survlib.endpoints.response.subjects import Responses
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.endpoints.win_ratio.keys import WinRatio
from survlib.endpoints.win_ratio.subjects import Outcome, Outcomes
from survlib.ingest.formats.grid import Index
from survlib.ingest.overview import counted_as, grouping_lines, headed, row_lines
from survlib.ingest.subjects import Account, Subjects
from survlib.keys.analysis import Benefit


def _outcome(subjects: Subjects, rows: Index, benefit: Benefit) -> Outcome:
    if isinstance(subjects, Responses):
        return Outcome(benefit, subjects.responded[rows].astype(np.int64))
    if isinstance(subjects, RepeatedEvents):
        each = subjects.event_times()
        event_times = np.concatenate([each[row] for row in rows.tolist()])
        return Outcome(benefit, subjects.counts[rows], subjects.end[rows], event_times)
    assert isinstance(subjects, EventTimes)
    return Outcome(benefit, np.isfinite(subjects.right[rows]).astype(np.int64), subjects.left[rows])


def read_outcomes(settings: WinRatio, name: str, read_named: ReadNamed) -> tuple[Outcomes, Account]:
    read = {other: read_named(other) for other in settings.named}
    rows = matched_rows(f"analyses.{name}.win_ratio", read)
    components = {other: _outcome(read[other][0], rows[other], each.benefit) for other, each in settings.named.items()}
    first, _account = next(iter(read.values()))
    return Outcomes(**common_fields(first), components=components), common_account(read)


def describe(name: str, settings: WinRatio, subjects: Outcomes, account: Account) -> list[str]:
    """What `survlib check` says."""
    lines = [f"Compared on, in order: {', '.join(settings.win_ratio)}", *row_lines(settings, account)]
    for code, arm in enumerate(subjects.arm.levels):
        rows, role = subjects.arm.codes == code, " (reference)" if code == 0 and len(subjects.arm.levels) > 1 else ""
        events = ", ".join(f"{other} {each.events[rows].sum():,}" for other, each in subjects.components.items())
        size = counted_as(int(rows.sum()), "subject")
        lines.append(f"{f'Arm {arm}' if settings.group else 'All'}{role}: {size}; events: {events}")
    return headed(name, account, lines + grouping_lines(subjects))
