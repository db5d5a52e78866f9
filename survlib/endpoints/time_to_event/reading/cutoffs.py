"""The last day on which a subject is followed: the study's cut-off, or a date of the subject's own."""

import datetime
from collections.abc import Sequence

import numpy as np

from survlib.endpoints.time_to_event.keys.reading import CensorAt
from survlib.ingest.cells.dates import Dates
from survlib.ingest.cells.dates.calendar import day_number
from survlib.ingest.findings import Findings
from survlib.ingest.formats.grid import Column, Floats
from survlib.ingest.subjects import Fault


def last_day(cutoff: datetime.date | None) -> float:
    return np.inf if cutoff is None else day_number(cutoff)


def own_last_days(
    censor_at: CensorAt | None,
    read: Sequence[tuple[Column, Dates]],
    start: tuple[Column, Dates],
    cutoff: datetime.date | None,
    findings: Findings,
) -> Floats:
    """From the columns of `censor_at`, in days from 1970; infinite for a subject whose own cut-off is none or later."""
    start_column, start_dates = start
    last_days = np.full(start_dates.days.size, np.inf)
    if censor_at is None:
        return last_days
    in_time = ~(start_dates.days > last_day(cutoff))
    for column, dates in read:
        findings.unreadable_dates(dates, column, in_time)
        days = dates.not_before(start_dates.days).days + censor_at.plus_days
        findings.fault(Fault.END_BEFORE_START, (days < start_dates.days) & in_time, start_column, column)
        last_days = np.fmin(last_days, days)
    return np.where(last_days <= last_day(cutoff), last_days, np.inf)
