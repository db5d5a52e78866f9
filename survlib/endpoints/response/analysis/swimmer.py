"""The arrays behind the swimmer plot. They hold no identifier, and are in an order that the times alone decide."""

import math

import numpy as np

from survlib.endpoints.response.subjects import Courses
from survlib.ingest.subjects import Factor
from survlib.results.results import Results
from survlib.results.round_times import covering_times

MOST_LINES = 1000  # which fill ten pages; of more, each arm's are taken at even steps


def keep_courses(results: Results, arm: Factor, courses: Courses, time_divisor: float) -> None:
    """Each arm's responders, the longest followed first, in the unit shown."""
    responders = ~np.isnan(courses.onset)
    if not responders.any():
        return
    end, step = np.fmax(courses.end, courses.onset), math.ceil(responders.sum() / MOST_LINES)
    for code, label in enumerate(arm.levels):
        rows = np.flatnonzero(responders & (arm.codes == code))
        rows = rows[np.lexsort([each[rows] for each in (courses.ending.codes, courses.complete, courses.onset, -end)])][
            ::step
        ]
        times = {"onset": courses.onset, "complete": courses.complete, "end": end}
        shown = {name: each[rows] / time_divisor for name, each in times.items()}
        results.keep("swimmer", label, **shown, ending=courses.ending.codes[rows])
    ticks = covering_times(0, end[responders].max() / time_divisor, 9, results.metadata.unit)
    by_arm = np.bincount(arm.codes[responders], minlength=len(arm.levels))
    results.keep("swimmer_frame", ticks=ticks, responders=by_arm, step=[step])
