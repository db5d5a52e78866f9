"""Repeated events, as `survlib crosscheck` hands them to R."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from survlib.endpoints.recurrent.keys import Recurrent
from survlib.endpoints.recurrent.subjects import RepeatedEvents
from survlib.keys.cohort import DAYS_IN


def pieces(settings: Recurrent) -> list[Path]:
    return [Path(__file__).with_suffix(".R")]


def settings_for_r(settings: Recurrent) -> dict[str, object]:
    unit = settings.shown_unit
    return {
        "kind": "recurrent",
        "packages": "survival MASS",
        "ties": settings.ties,
        "model": settings.model,
        "margin": settings.margin or 1,
        "years_in_unit": DAYS_IN[unit] / DAYS_IN["years"] if unit else 1,
    }


def outcome_columns(settings: Recurrent, subjects: RepeatedEvents) -> dict[str, NDArray]:
    return {"subject": np.arange(1, len(subjects.terminal) + 1), "terminal": subjects.terminal}


def event_columns(settings: Recurrent, subjects: RepeatedEvents) -> dict[str, NDArray]:
    """Start-stop rows, in the unit shown. A row that includes time 0 starts at -1."""
    periods = subjects.periods
    stop = periods.stop / settings.time_divisor
    if periods.start is None:
        start = np.where(np.roll(periods.is_last, 1), -1, np.roll(stop, 1))
    else:
        start = periods.start / settings.time_divisor
    return {"subject": periods.subject + 1, "start": start, "stop": stop, "event": periods.event}
