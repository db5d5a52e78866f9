"""What `survlib check` says about the data of an analysis."""

import numpy as np

from survlib.ingest.formats.grid import SHOWN, Floats
from survlib.ingest.subjects import Account, Exclusion, Factor, Reading, Subjects
from survlib.keys.cohort import Cohort


def headed(name: str, account: Account, lines: list[str]) -> list[str]:
    return [f"{name}: {counted_as(account.analysed, 'subject')}", *(f"  {line}" for line in lines)]


def counted_as(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def span_of(values: Floats) -> str:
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
        reading.serial_dates and f"serial dates: {reading.serial_dates}",
        reading.confirmed_dates and f"confirmed dates: {' '.join(reading.confirmed_dates)}",
        reading.empty_rows and f"{counted_as(reading.empty_rows, 'empty row')} skipped",
    ]
    return f"{reading.name}: {counted_as(reading.rows, 'row')} ({', '.join(str(fact) for fact in facts if fact)})"


def row_lines(source: Cohort, account: Account) -> list[str]:
    verbs = {"data": "Read", "join": "Joined", "visits": "Visits from"}
    lines = [f"{verbs.get(role, 'Also read')} {_reading(reading)}" for role, reading in account.readings().items()]
    for reading in (each for each in account.readings().values() if each.partial_dates):
        counts = ", ".join(f"{count:,} in {column}" for column, count in reading.completed_dates.items())
        lines.append(f"Partial dates of {reading.name}, given the {reading.partial_dates} day: {counts or 'none'}")
    if source.where:
        lines.append(f"Not selected by `where`: {counted_as(account.not_selected, 'row')}")
    for exclusion in account.excluded:
        lines.append(f"Excluded: {exclusion_line(exclusion)}")
    if account.counted:
        rows, subjects = counted_as(account.counted.rows, "row"), counted_as(account.analysed, "subject")
        lines.append(f"Counted by {source.count}: {rows} for {subjects}")
    return lines


def exclusion_line(exclusion: Exclusion) -> str:
    first = ", ".join(map(str, exclusion.lines[:SHOWN])) + ", ..." * (len(exclusion.lines) > SHOWN)
    return f"{counted_as(len(exclusion.lines), 'row')} ({first}). {exclusion.fault}."


def column_line(values: Factor | Floats) -> str:
    if isinstance(values, Factor):
        missing = int((values.codes < 0).sum())
        levels = ", ".join(values.levels[:10]) + ", ..." * (len(values.levels) > 10)
        kind = f"{counted_as(len(values.levels), 'level')} ({levels})"
    else:
        missing = int(np.isnan(values).sum())
        kind = "numeric" if missing == values.size else f"numeric, {span_of(values)}"
    return kind + f", {missing:,} missing" * bool(missing)


def grouping_lines(subjects: Subjects) -> list[str]:
    lines = [f"Strata: {column_line(subjects.strata)}"] if subjects.strata else []
    lines += [f"Covariate {column}: {column_line(values)}" for column, values in subjects.covariates.items()]
    lines += [f"Subgroups by {column}: {column_line(factor)}" for column, factor in subjects.subgroups.items()]
    if subjects.reasons:
        counts = subjects.reasons.counts().items()
        lines.append(f"Reasons: {', '.join(f'{term} ({count:,})' for term, count in counts)}")
    return lines
