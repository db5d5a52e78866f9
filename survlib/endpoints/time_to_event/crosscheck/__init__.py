"""A time to an event, as `survlib crosscheck` hands it to R."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.keys.cohort import DAYS_IN


def piece(name: str) -> Path:
    return Path(__file__).with_name(f"{name}.R")


def transform_in_r(transform: str | None) -> str | None:
    return "plain" if transform == "linear" else transform


def pieces(settings: TimeToEvent) -> list[Path]:
    needed = {
        "curves": True,
        "competing": settings.competing,
        "comparisons": settings.group or settings.covariates,
        "periods": settings.periods,
        "subgroups": settings.subgroups,
        "intervals": settings.interval_censored and settings.group,
    }
    return [piece(name) for name, is_needed in needed.items() if is_needed]


def settings_for_r(settings: TimeToEvent) -> dict[str, object]:
    unit = settings.shown_unit
    return {
        "kind": "time_to_event",
        "packages": "survival cmprsk" if settings.competing else "survival",
        "transform": transform_in_r(settings.transform),
        "ties": settings.ties,
        "stratified": settings.stratified,
        "adjusted": settings.tests_in_cox_model,
        "subgroups_as_primary": settings.subgroup_model == "primary",
        "margin": settings.tested_margin or 1,
        "years_in_unit": unit and DAYS_IN[unit] / DAYS_IN["years"],
    }


def outcome_columns(settings: TimeToEvent, subjects: EventTimes) -> dict[str, NDArray]:
    """Times are in the unit shown."""
    event = np.isfinite(subjects.right)
    times = {"time": np.where(event, subjects.right, subjects.left), "entry": subjects.entry}
    times |= {"left": subjects.left, "right": subjects.right} if settings.interval_censored else {}
    columns = {name: values / settings.time_divisor for name, values in times.items() if values is not None}
    return columns | {"event": event} | ({} if subjects.competing is None else {"competing": subjects.competing})
