"""The rows of a duration of response: the responders' curves, as for any time to an event, and no comparison."""

import numpy as np

from survlib.endpoints.duration_of_response.keys import DurationOfResponse
from survlib.endpoints.duration_of_response.reading import Durations
from survlib.endpoints.response.analysis.swimmer import keep_courses
from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.rows import curves
from survlib.endpoints.time_to_event.metadata import QUARTILES, EventMetadata
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.ingest.cohort.factors import held_by
from survlib.keys.settings import StudySettings
from survlib.results.results import Results
from survlib.results.round_times import covering_times
from survlib.results.rows import level_term
from survlib.stats.reasons import Reason

SUBGROUP = "quantile_subgroup"
_NOBODY = Reason.ARM_WITHOUT_RESPONDERS


def _responders(name: str, settings: DurationOfResponse, subjects: Durations, study: StudySettings) -> Endpoint:
    """As a time to an event, with only the arms that have any."""
    rows = np.flatnonzero(subjects.responded)
    time, event = subjects.time[rows], subjects.event[rows]
    arm, reasons = held_by(subjects.arm, rows), held_by(subjects.courses.ending, rows)
    times = EventTimes(arm=arm, left=time, right=np.where(event, time, np.inf), reasons=reasons)
    own = {key: getattr(settings, key) for key in ("show_in", "landmarks", "transform")}
    return Endpoint.of(study, name, settings.progression.model_copy(update=own | {"rmst": None}), times)


def _without_responders(results: Results, arm: str) -> None:
    """The rows and arrays that the other arms have."""
    metadata = results.metadata
    results.rows("subjects", arm).add(_NOBODY, n=0, events=0, censored=0, minimum=np.nan, maximum=np.nan)
    for term in [key.term for key in results.values if key.method == "reasons" and not key.group]:
        results.rows("reasons", arm, term).add(n=0)
    for time in metadata.landmarks:
        results.rows("kaplan_meier", arm, at=time).add(at_risk=0)
        results.rows("kaplan_meier", arm, at=time).missing(_NOBODY, "survival", "se", "lower", "upper")
    for method, at in [*(("quantile", probability) for probability in QUARTILES), ("follow_up", 0.5)]:
        results.rows(method, arm, at=at).missing(_NOBODY, *curves.INTERVAL)
    nothing = np.empty(0)
    columns = ("time", "at_risk", "events", "censored", "survival", "se", "lower", "upper")
    results.keep("kaplan_meier", arm, **dict.fromkeys(columns, nothing))
    results.keep("risk_set", arm, time=nothing, events=nothing, censored=nothing)


def _onsets(results: Results, subjects: Durations, time_divisor: float) -> None:
    by_arm = {arm: subjects.arm.codes == code for code, arm in enumerate(subjects.arm.levels)}
    for arm, rows in ({"": np.ones_like(subjects.responded)} | by_arm).items():
        results.rows("subjects", arm).add(population=rows.sum())
        onsets, out = subjects.courses.onset[rows & subjects.responded] / time_divisor, results.rows("onset", arm)
        if len(onsets):
            out.add(median=float(np.median(onsets)), minimum=onsets.min(), maximum=onsets.max())
        else:
            out.missing(_NOBODY, "median", "minimum", "maximum")


def _subgroups(results: Results, subjects: Durations, endpoint: Endpoint | None) -> None:
    arms = subjects.arm.codes[subjects.responded]
    for name, factor in subjects.subgroups.items():
        results.metadata.subgroups[name] = list(factor.levels)
        levels = factor.codes[subjects.responded]
        for code, level in enumerate(factor.levels):
            for arm_code, arm in enumerate(subjects.arm.levels):
                rows, out = (levels == code) & (arms == arm_code), results.rows(SUBGROUP, arm, level_term(name, level))
                out.add(n=rows.sum(), events=subjects.event[subjects.responded][rows].sum())
                if endpoint and rows.any():
                    median = endpoint.curve(rows).quantile(0.5)
                    out.copy(median, warning=None, median="estimate", median_lower="lower", median_upper="upper")
                else:
                    out.missing(_NOBODY, "median", "median_lower", "median_upper")
        results.rows(SUBGROUP, term=name).add(excluded=(levels < 0).sum())


def analyse(name: str, settings: DurationOfResponse, subjects: Durations, study: StudySettings) -> Results:
    endpoint = _responders(name, settings, subjects, study) if subjects.responded.any() else None
    metadata = EventMetadata(
        arms=list(subjects.arm.levels),
        unit=settings.shown_unit,
        landmarks=endpoint.landmarks if endpoint else list(settings.landmarks or ()),
        ticks=endpoint.ticks if endpoint else covering_times(0, 1, 1, None),
        subgroup_model=SUBGROUP,
    )
    results = Results(metadata)
    if endpoint:
        for rows in (curves.counts, curves.reasons, curves.survival):
            rows(endpoint, results)
    for arm in dict.fromkeys(("", *metadata.arms)):
        if "n" not in results.rows("subjects", arm):
            _without_responders(results, arm)
    _onsets(results, subjects, settings.time_divisor)
    _subgroups(results, subjects, endpoint)
    keep_courses(results, subjects.arm, subjects.courses, settings.time_divisor)
    return results
