"""What `survlib check` says about the data of a time-to-event analysis."""

import numpy as np

from survlib.endpoints.time_to_event.forecast.reading import overview_lines
from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.reading.sensitivity import sensitivity_lines
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.ingest.formats.grid import Floats
from survlib.ingest.overview import counted_as, exclusion_line, grouping_lines, headed, row_lines, span_of
from survlib.ingest.subjects import Account, VisitRows


def describe(name: str, source: Source, subjects: EventTimes, account: Account) -> list[str]:
    """A heading and indented plain lines: how the files were read, the rows, the arms, and the range of times."""
    lines = row_lines(source, account)
    if account.visit_rows:
        lines += _assessments(account.visit_rows)
    if source.cutoff:
        late = account.counted.subjects_after_cutoff if account.counted else account.after_cutoff
        lines.append(
            f"Cut-off {source.cutoff}: {counted_as(late, 'subject')} left out for starting after it"
            + f", {account.censored_at_cutoff:,} censored at it" * (source.visits is None)
        )
    if source.censor_at:
        lines.append(f"Censored by `censor_at`: {counted_as(account.censored_at_own_cutoff, 'subject')}")
    if source.event and source.event_is_its_time:
        lines.append(f"Status: an event wherever {source.event.column} is given")
    elif source.status:
        events, censored = (", ".join(each) or "(none)" for each in (account.event_values, account.censored_values))
        third = f"; as a competing event: {', '.join(account.competing_values) or '(none)'}"
        lines.append(f"Status read as an event: {events}{third * bool(source.competing)}; as censored: {censored}")
    for code, arm in enumerate(subjects.arm.levels):
        rows = subjects.arm.codes == code
        role = " (reference)" if code == 0 and len(subjects.arm.levels) > 1 else ""
        competing = None if subjects.competing is None else int(subjects.competing[rows].sum())
        outcomes = _outcomes(subjects.left[rows], subjects.right[rows], source.interval_censored, competing)
        lines.append(f"{f'Arm {arm}' if source.group else 'All'}{role}: {outcomes}")
    ends = np.concatenate([subjects.left, subjects.right[np.isfinite(subjects.right)]])
    lines.append(f"Times: {span_of(ends)} {source.data_unit or '(no unit given)'}")
    if subjects.entry is not None:
        lines.append(f"Entry: {span_of(subjects.entry)}")
    lines += [*sensitivity_lines(source, subjects), *overview_lines(source.forecast, subjects.calendar)]
    return headed(name, account, lines + grouping_lines(subjects))


def _assessments(rows: VisitRows) -> list[str]:
    others = {
        "not selected": rows.not_selected,
        "of unknown subjects": rows.of_unknown_subjects,
        "of subjects not analysed": rows.of_other_subjects,
        "after the cut-off": rows.after_cutoff,
        "ignored": rows.ignored,
        "at baseline": rows.baseline,
        "after the event or censoring, or repeated": rows.surplus,
    }
    counts = [f"{rows.used:,} used", *(f"{count:,} {what}" for what, count in others.items() if count)]
    return [
        f"Assessments: {'; '.join(counts)}",
        *(f"Invalid assessments: {exclusion_line(each)}" for each in rows.invalid),
    ]


def _outcomes(left: Floats, right: Floats, intervals: bool, competing: int | None) -> str:
    exact, open_ended = int((left == right).sum()), int(np.isinf(right).sum())
    subjects = counted_as(left.size, "subject")
    if competing is not None:
        return f"{subjects}, {counted_as(exact, 'event')}, {competing:,} competing, {open_ended - competing:,} censored"
    if not intervals:
        return f"{subjects}, {counted_as(exact, 'event')}, {open_ended:,} censored"
    before = int(((left == 0) & (right > 0) & np.isfinite(right)).sum())
    between = left.size - exact - open_ended - before
    return (
        f"{subjects}, {counted_as(left.size - open_ended, 'event')} ({exact:,} exact, {before:,} left-censored, "
        f"{between:,} interval-censored), {open_ended:,} right-censored"
    )
