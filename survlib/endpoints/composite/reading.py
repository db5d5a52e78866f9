"""From the components' times to the time of the first event."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from survlib.endpoints.composite.keys import Composite
from survlib.endpoints.composite.matching import common_account, common_fields, matched_rows
from survlib.endpoints.composite.subjects import CENSORED, FirstEvents
from survlib.endpoints.time_to_event.forecast.reading import on_the_calendar
from survlib.endpoints.time_to_event.forecast.subjects import OnTheCalendar
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.reading.cutoffs import last_day
from survlib.endpoints.time_to_event.reading.outcome import Outcome
from survlib.endpoints.time_to_event.reading.table import EventReading, read_in_full
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.ingest.cohort.analysis_set import AnalysisSet, problems_of
from survlib.ingest.formats.grid import Floats, Mask
from survlib.ingest.overview import counted_as, grouping_lines, headed, row_lines, span_of
from survlib.ingest.rows.selection import open_files, select
from survlib.ingest.subjects import Account, Factor
from survlib.keys.cohort import DAYS_IN, Duration
from survlib.stats.risk_sets import settle_ties


def _in_unit(component: TimeToEvent, times: Floats, unit: str | None) -> Floats:
    own = component.data_unit
    return times * (DAYS_IN[own] / DAYS_IN[unit]) if own and unit and own != unit else times


def _at_the_cutoff(first: TimeToEvent, subjects: EventTimes) -> Mask:
    """Who is free of any event up to the cut-off, and has been followed beyond it."""
    if not (first.cutoff and isinstance(first.time, Duration)):
        return np.zeros(subjects.left.size, dtype=bool)
    firsts, lasts = zip(*subjects.dates.values(), strict=True)
    days_left = last_day(first.cutoff) - np.fmin.reduce(firsts)
    return (subjects.right == np.inf) & (subjects.left >= days_left) & (np.fmax.reduce(lasts) > last_day(first.cutoff))


def _calendar(source: TimeToEvent, folder: Path, first: EventReading, subjects: EventTimes) -> OnTheCalendar | None:
    """A forecast reads its columns from the rows of the first component, with the composite's outcome laid on them."""
    selection = select(source, open_files(source, folder))

    def on_the_rows(values: np.ndarray) -> np.ndarray:
        placed = np.zeros(selection.rows.size, dtype=values.dtype)
        placed[first.selected_rows] = values
        return placed

    analysed, cut = on_the_rows(np.ones(subjects.left.size, dtype=bool)), on_the_rows(_at_the_cutoff(source, subjects))
    outcome = Outcome(on_the_rows(subjects.left), on_the_rows(subjects.right), late=~analysed, cut=cut)
    analysis_set = AnalysisSet(np.flatnonzero(analysed), analysed, subjects.arm, first.account)
    return on_the_calendar(source, selection, outcome, analysis_set)


def read_first_events(settings: Composite, folder: Path, name: str) -> tuple[FirstEvents, Account]:
    components = settings.components
    own = {other: read_in_full(each, folder, other)[:2] for other, each in components.items()}
    (first_name, first_settings), *_others = components.items()
    columns = {key: getattr(settings, key) for key in ("strata", "covariates", "subgroups")}
    first = read_in_full(first_settings.model_copy(update=columns), folder, name)
    read = own | {first_name: first[:2]}
    rows = matched_rows(f"analyses.{name}.first_of", read)

    in_one_unit = (_in_unit(each, read[other][0].left, settings.data_unit) for other, each in components.items())
    times = np.array([column[rows[other]] for other, column in zip(components, settle_ties(*in_one_unit), strict=True)])
    has_event = np.array([np.isfinite(subjects.right)[rows[other]] for other, (subjects, _account) in read.items()])
    time = times.min(axis=0)
    is_first = has_event & (times == time)
    event = is_first.any(axis=0)

    terms = (*(f"event={other}" for other in components), CENSORED)
    reasons = Factor(terms, np.where(event, is_first.argmax(axis=0), len(components)))
    subjects = FirstEvents(
        **common_fields(first.subjects),
        reasons=reasons,
        left=time,
        right=np.where(event, time, np.inf),
        components={} if settings.is_sensitivity else {other: subjects for other, (subjects, _account) in own.items()},
        events_after_censoring=int((has_event.any(axis=0) & ~event).sum()),
    )
    if settings.forecast:
        with problems_of(f"analyses.{name}"):
            source = first_settings.model_copy(update={"forecast": settings.forecast})
            subjects = replace(subjects, calendar=_calendar(source, folder, first, subjects))
    at_the_cutoff = int(_at_the_cutoff(first_settings, subjects).sum())
    return subjects, replace(common_account(read), censored_at_cutoff=at_the_cutoff)


def describe(name: str, settings: Composite, subjects: FirstEvents, account: Account) -> list[str]:
    """What `survlib check` says."""
    lines = [f"The first event of: {', '.join(settings.first_of)}", *row_lines(settings, account)]
    for code, arm in enumerate(subjects.arm.levels):
        events = np.isfinite(subjects.right[subjects.arm.codes == code])
        role = " (reference)" if code == 0 and len(subjects.arm.levels) > 1 else ""
        outcomes = f"{counted_as(events.size, 'subject')}, {counted_as(int(events.sum()), 'event')}"
        lines.append(f"{f'Arm {arm}' if settings.group else 'All'}{role}: {outcomes}, {(~events).sum():,} censored")
    if count := subjects.events_after_censoring:
        lines.append(f"Warning: {counted_as(count, 'subject')} censored in one component before an event in another")
    lines.append(f"Times: {span_of(subjects.left)} {settings.data_unit or '(no unit given)'}")
    return headed(name, account, lines + grouping_lines(subjects))
