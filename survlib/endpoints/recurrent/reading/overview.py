"""What `survlib check` says about repeated events."""

from survlib.endpoints.recurrent.keys import Recurrent
from survlib.endpoints.recurrent.subjects import EventRows, RecurrentAccount, RepeatedEvents
from survlib.ingest.overview import counted_as, exclusion_line, grouping_lines, headed, row_lines, span_of


def _event_lines(rows: EventRows) -> list[str]:
    others = {
        "not selected": rows.not_selected,
        "of unknown subjects": rows.of_unknown_subjects,
        "of subjects not analysed": rows.of_other_subjects,
        "after the cut-off": rows.after_cutoff,
    }
    counts = [f"{rows.used:,} used", *(f"{count:,} {what}" for what, count in others.items() if count)]
    return [f"Rows of events: {'; '.join(counts)}", *(f"Invalid events: {exclusion_line(x)}" for x in rows.invalid)]


def describe(name: str, settings: Recurrent, subjects: RepeatedEvents, account: RecurrentAccount) -> list[str]:
    lines = row_lines(settings, account)
    if account.event_rows:
        lines += _event_lines(account.event_rows)
    else:
        events, others = (", ".join(each) or "(none)" for each in (account.event_values, account.censored_values))
        lines.append(f"Start-stop rows: {subjects.periods.stop.size:,}")
        lines.append(f"Status read as an event: {events}; as none: {others}")
    if settings.cutoff:
        late = counted_as(account.after_cutoff, "subject" if account.event_rows else "row")
        lines.append(
            f"Cut-off {settings.cutoff}: {late} left out for starting after it, "
            f"{account.censored_at_cutoff:,} censored at it"
        )
    for code, arm in enumerate(subjects.arm.levels):
        rows = subjects.arm.codes == code
        counts, role = subjects.counts[rows], " (reference)" if code == 0 and len(subjects.arm.levels) > 1 else ""
        outcomes = (
            f"{counted_as(counts.size, 'subject')}, {counted_as(int(counts.sum()), 'event')} in {(counts > 0).sum():,}"
        )
        if settings.terminal:
            terminal = counted_as(int(subjects.terminal[rows].sum()), "terminal event")
            outcomes += f", {terminal} ({subjects.terminal_counted[rows].sum():,} counted)"
        lines.append(f"{f'Arm {arm}' if settings.group else 'All'}{role}: {outcomes}")
    lines.append(f"Follow-up: {span_of(subjects.end)} {settings.data_unit or '(no unit given)'}")
    return headed(name, account, lines + grouping_lines(subjects))
