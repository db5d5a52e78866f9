"""What a draft reads, in figures by which the user can recognise the trial."""

import math

import numpy as np

from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.ingest.drafting.arms import each_arm


def table_by_arm(settings: Source, subjects: EventTimes) -> list[tuple[str, ...]]:
    """Subjects, events and the median of each arm. With competing events there is no median, as in the report."""
    last = "Competing events" if subjects.competing is not None else "Median"
    if subjects.competing is None and settings.data_unit:
        last += f" ({settings.data_unit})"
    rows: list[tuple[str, ...]] = [("Arm", "Subjects", "Events", last)]
    for label, own in each_arm(subjects.arm):
        events = np.isfinite(subjects.right[own]).sum()
        figure = (
            _median(settings, subjects, own) if subjects.competing is None else f"{subjects.competing[own].sum():,}"
        )
        rows.append((label, f"{own.sum():,}", f"{events:,}", figure))
    return rows


def _median(settings: Source, subjects: EventTimes, rows: np.ndarray) -> str:
    from survlib.stats.estimators.kaplan_meier import kaplan_meier
    from survlib.stats.interval.estimators import turnbull
    from survlib.stats.reasons import NotEstimable, Reason

    left, right = subjects.left[rows], subjects.right[rows]
    try:
        if settings.interval_censored:
            start, end = turnbull(left, right).quantile_interval()
            return "not reached" if math.isinf(end) else f"{end:.6g}" if start == end else f"{start:.6g} to {end:.6g}"
        entry = None if subjects.entry is None else subjects.entry[rows]
        median = kaplan_meier(left, np.isfinite(right), entry=entry).quantile()
    except NotEstimable:
        return "not estimable"
    if math.isnan(median.estimate):
        return "not reached" if median.reason is Reason.NOT_REACHED else "not estimable"
    return f"{median.estimate:.6g}"
