"""Each subject's date of entry, and whether they are still followed."""

import datetime
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from survlib.endpoints.time_to_event.forecast.keys import Forecast
from survlib.endpoints.time_to_event.forecast.subjects import OnTheCalendar
from survlib.errors import InputError
from survlib.ingest.cells.dates import read_dates
from survlib.ingest.cells.labels import read_labels, resolve, rows_with, settle_case
from survlib.ingest.cohort.analysis_set import AnalysisSet
from survlib.ingest.formats.grid import Column, Floats, Mask
from survlib.ingest.rows.selection import Selection
from survlib.keys.cohort import DAYS_IN, Duration
from survlib.stats.forecast.progress import RECENT_DAYS, NoPace, Recruitment

if TYPE_CHECKING:
    from survlib.endpoints.time_to_event.keys.reading import Source
    from survlib.endpoints.time_to_event.reading.outcome import Outcome

# No later assessment can undo these.
_CENSORED_FOR_GOOD = ("censored=no_baseline", "censored=new_therapy", "censored=gap")


def _day(date: datetime.date) -> int:
    return (date - datetime.date(1970, 1, 1)).days


@dataclass(frozen=True)
class _Reader:
    """Its masks and columns are of the selected rows. Only the `analysed` ones can be at fault."""

    source: "Source"
    plan: Forecast
    selection: Selection
    outcome: "Outcome"
    analysed: Mask

    @property
    def entry_column(self) -> Column:
        source = self.source
        name = source.visits.origin if source.visits else self.plan.start or source.time_columns[0]
        return self.selection.columns[name]

    def days_ago(self) -> Floats:
        column = self.entry_column
        entry = read_dates([column])[0].days
        if (undated := self.analysed & np.isnan(entry)).any():
            raise InputError(
                f"forecast.start: {column.place}: the date of entry is missing or is no whole date: "
                f"{column.examples(undated)}. Write one such as 2024-02-17."
            )
        return _day(self.plan.as_of) - entry

    def days_followed(self, days_ago: Floats) -> Floats:
        """A `schedule` may move an assessment past the forecast's date, although it was made by then."""
        source, last_dates = self.source, self.outcome.last_dates
        time = self.outcome.left * DAYS_IN[source.data_unit or "days"]
        if not (source.visits and source.visits.schedule) or last_dates is None:
            return time
        seen_later = (last_dates > _day(self.plan.as_of)) & (source.cutoff != self.plan.as_of)
        return np.where(seen_later, time, np.minimum(time, days_ago + source.visits.count_first_day))

    def since_entry(self, days_ago: Floats, time: Floats) -> Floats:
        """A time may pass it by a counted first day, or by the rounding of a number of weeks or months."""
        source, column = self.source, self.entry_column
        counting = source.visits or (source.time if isinstance(source.time, Duration) else None)
        elapsed = days_ago + bool(counting and counting.count_first_day)
        if source.from_dates:
            too_late = np.floor(time) > elapsed
        else:
            too_late = time > elapsed + np.clip(DAYS_IN[source.unit or "days"], 1, DAYS_IN["months"])
        if (too_late := self.analysed & (too_late | (days_ago < 0))).any():
            remedy = "or set `cutoff`" if source.from_dates else "and check `unit` and `forecast.start`"
            if source.partial_dates in ("middle", "last"):
                remedy += f". A partial date may have passed it, under `partial_dates: {source.partial_dates}`"
            raise InputError(
                f"forecast: it runs from {self.plan.as_of}, but some subjects were followed after that date. "
                f"{column.place}: {column.examples(too_late)}. Give `data_as_of` the date of these data, {remedy}."
            )
        return np.maximum(elapsed, time)

    def censored_by_the_cutoff(self) -> Mask:
        cutoff, last_dates = self.source.cutoff, self.outcome.last_dates
        if self.source.visits and cutoff and last_dates is not None:
            return last_dates > _day(cutoff)
        return self.outcome.cut

    def may_yet_have_the_event(self) -> Mask:
        outcome = self.outcome
        ended = np.isfinite(outcome.right)
        for others in (outcome.competing, outcome.cut_at_own_date):
            if others is not None:
                ended |= others
        if self.source.visits and outcome.reasons:
            ended |= rows_with(outcome.reasons, _CENSORED_FOR_GOOD)
        return ~ended

    def statuses(self) -> tuple[Mask, Mask, tuple[int, ...]]:
        """Who is said to be ongoing, whose cell is empty, and the positions of the values that are in no row."""
        column, given = self.selection.columns[self.plan.ongoing.column], self.plan.ongoing.values
        named = resolve(column, given)
        status = settle_case(column, read_labels(column, given), self.source.letter_case, named)
        unmet = tuple(position for position, value in enumerate(named) if value not in status.levels)
        return rows_with(status, named), status.codes < 0, unmet


def _check_recruitment(plan: Forecast, days_ago: Floats) -> None:
    if plan.subjects is not None and plan.subjects < len(days_ago):
        raise InputError(
            f"forecast.subjects: {plan.subjects:,} is below the {len(days_ago):,} subjects who are in already. "
            "Raise it, or remove it if recruitment is over."
        )
    try:
        Recruitment.planned(days_ago, plan.subjects, plan.per_month)
    except NoPace:
        raise InputError(
            f"forecast.per_month: is needed, since `subjects` plans more than the {len(days_ago):,} who are in, and "
            f"the {RECENT_DAYS:g} days up to {plan.as_of} show no pace of recruitment. Give the subjects expected a "
            "month, or remove `subjects` if recruitment is over."
        ) from None


def on_the_calendar(
    source: "Source", selection: Selection, outcome: "Outcome", analysis_set: AnalysisSet
) -> OnTheCalendar | None:
    """None without `forecast`. A subject whom only the forecast cannot read stops the run, and is never excluded."""
    if source.forecast is None:
        return None
    analysed = analysis_set.valid & ~outcome.late
    reader = _Reader(source, source.forecast, selection, outcome, analysed)
    days_ago = reader.days_ago()
    time = reader.days_followed(days_ago)
    since_entry = reader.since_entry(days_ago, time)
    _check_recruitment(source.forecast, analysis_set.of(days_ago))

    said_ongoing, empty, unmet = reader.statuses()
    open_ended, cut = reader.may_yet_have_the_event(), reader.censored_by_the_cutoff()
    event, ongoing = np.isfinite(outcome.right), open_ended & (said_ongoing | cut)
    without_status = int(analysis_set.of(open_ended & empty & ~cut).sum())

    rows = analysis_set.of(np.arange(len(time)))
    rows = rows[np.lexsort((ongoing[rows], event[rows], time[rows], -days_ago[rows]))]
    return OnTheCalendar(
        days_ago[rows], since_entry[rows], time[rows], event[rows], ongoing[rows], without_status, unmet
    )


def overview_lines(plan: Forecast | None, subjects: OnTheCalendar | None) -> list[str]:
    """What `survlib check` says."""
    if plan is None or subjects is None:
        return []
    ongoing, lost = int(subjects.ongoing.sum()), int((~subjects.ongoing & ~subjects.event).sum())
    lines = [f"Forecast from {plan.as_of}: {ongoing:,} ongoing, {lost:,} lost or no longer at risk"]
    for position in subjects.unmet_values:
        lines.append(f"Warning: forecast.ongoing: no subject has {plan.ongoing.values[position]!r}; check its spelling")
    return lines
