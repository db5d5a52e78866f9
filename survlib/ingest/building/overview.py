"""What `survlib check` says about the data of an analysis."""

import numpy as np

from survlib.ingest.formats.grid import SHOWN, Floats
from survlib.ingest.subjects import Account, DescribedSubjects, Exclusion, Factor, Reading, Subjects, VisitRows
from survlib.study.keys.source import Cohort, Described, Source


def describe(name: str, source: Source, subjects: Subjects, account: Account) -> list[str]:
    """A heading and indented plain lines: how the files were read, the rows, the arms, and the range of times."""
    lines = _rows(source, account)
    if account.visit_rows:
        lines += _assessments(account.visit_rows)
    if source.cutoff:
        late = account.counted.subjects_after_cutoff if account.counted else account.after_cutoff
        lines.append(
            f"Cut-off {source.cutoff}: {_count(late, 'subject')} left out for starting after it"
            + f", {account.censored_at_cutoff:,} censored at it" * (source.visits is None)
        )
    if source.status:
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
    lines.append(f"Times: {_span(ends)} {source.data_unit or '(no unit given)'}")
    if subjects.entry is not None:
        lines.append(f"Entry: {_span(subjects.entry)}")
    if subjects.strata:
        lines.append(f"Strata: {_summary(subjects.strata)}")
    lines += [f"Covariate {column}: {_summary(values)}" for column, values in subjects.covariates.items()]
    lines += [f"Subgroups by {column}: {_summary(factor)}" for column, factor in subjects.subgroups.items()]
    if subjects.reasons:
        counts = subjects.reasons.counts().items()
        lines.append(f"Reasons: {', '.join(f'{term} ({count:,})' for term, count in counts)}")
    return _headed(name, account, lines)


def describe_table(name: str, described: Described, subjects: DescribedSubjects, account: Account) -> list[str]:
    """The same for a table of characteristics."""
    lines = _rows(described, account)
    if described.group:
        counts = subjects.arm.counts().items()
        lines += [f"Arm {arm}: {_count(count, 'subject')}" for arm, count in counts]
    lines += [f"Column {column}: {_summary(values)}" for column, values in subjects.columns.items()]
    return _headed(name, account, lines)


def _headed(name: str, account: Account, lines: list[str]) -> list[str]:
    return [f"{name}: {_count(account.analysed, 'subject')}", *(f"  {line}" for line in lines)]


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _span(values: Floats) -> str:
    return f"{np.nanmin(values):.10g} to {np.nanmax(values):.10g}"


def _reading(reading: Reading) -> str:
    facts = [
        reading.format,
        reading.sheet and f"sheet {reading.sheet}",
        reading.encoding,
        reading.delimiter and f"{reading.delimiter}-separated",
        reading.decimal_mark and f"decimal {reading.decimal_mark}",
        reading.date_order and f"dates {reading.date_order.replace('_', ' ')}",
        (reading.header_line or 1) > 1 and f"header on line {reading.header_line}",
        reading.units_line and f"units on line {reading.units_line}",
        reading.years_from and f"two-digit years from {reading.years_from}",
        reading.empty_rows and f"{_count(reading.empty_rows, 'empty row')} skipped",
    ]
    return f"{reading.name}: {_count(reading.rows, 'row')} ({', '.join(str(fact) for fact in facts if fact)})"


def _rows(source: Cohort, account: Account) -> list[str]:
    verbs = {"data": "Read", "join": "Joined", "visits": "Visits from"}
    lines = [f"{verbs[role]} {_reading(reading)}" for role, reading in account.readings().items()]
    if source.where:
        lines.append(f"Not selected by `where`: {_count(account.not_selected, 'row')}")
    for exclusion in account.excluded:
        lines.append(f"Excluded: {_listed(exclusion)}")
    if account.counted:
        rows, subjects = _count(account.counted.rows, "row"), _count(account.analysed, "subject")
        lines.append(f"Counted by {source.count}: {rows} for {subjects}")
    return lines


def _listed(exclusion: Exclusion) -> str:
    first = ", ".join(map(str, exclusion.lines[:SHOWN])) + ", ..." * (len(exclusion.lines) > SHOWN)
    return f"{_count(len(exclusion.lines), 'row')} ({first}). {exclusion.fault}."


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
    return [f"Assessments: {'; '.join(counts)}", *(f"Invalid assessments: {_listed(each)}" for each in rows.invalid)]


def _outcomes(left: Floats, right: Floats, intervals: bool, competing: int | None) -> str:
    exact, open_ended = int((left == right).sum()), int(np.isinf(right).sum())
    subjects = _count(left.size, "subject")
    if competing is not None:
        return f"{subjects}, {_count(exact, 'event')}, {competing:,} competing, {open_ended - competing:,} censored"
    if not intervals:
        return f"{subjects}, {_count(exact, 'event')}, {open_ended:,} censored"
    before = int(((left == 0) & (right > 0) & np.isfinite(right)).sum())
    between = left.size - exact - open_ended - before
    return (
        f"{subjects}, {_count(left.size - open_ended, 'event')} ({exact:,} exact, {before:,} left-censored, "
        f"{between:,} interval-censored), {open_ended:,} right-censored"
    )


def _summary(values: Factor | Floats) -> str:
    if isinstance(values, Factor):
        missing = int((values.codes < 0).sum())
        levels = ", ".join(values.levels[:10]) + ", ..." * (len(values.levels) > 10)
        kind = f"{_count(len(values.levels), 'level')} ({levels})"
    else:
        missing = int(np.isnan(values).sum())
        kind = "numeric" if missing == values.size else f"numeric, {_span(values)}"
    return kind + f", {missing:,} missing" * bool(missing)
