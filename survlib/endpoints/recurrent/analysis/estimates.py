"""Rows that describe each arm: its counts, its rate of events, and its mean cumulative count."""

import numpy as np

from survlib.endpoints.recurrent.analysis.trial import Trial
from survlib.endpoints.recurrent.metadata import MOST_EVENTS_TOLD
from survlib.keys.cohort import DAYS_IN
from survlib.results.results import Results
from survlib.stats.models.piecewise import EventRate
from survlib.stats.recurrent.mean_count import mean_count
from survlib.stats.recurrent.rates import recurrent_rate
from survlib.stats.sample import Bools


def counts(trial: Trial, results: Results) -> None:
    subjects = trial.subjects
    for arm, rows in ({"": trial.everyone} | trial.by_arm).items():
        own, out = trial.counts[rows], results.rows("subjects", arm)
        out.add(n=own.size, events=own.sum(), with_event=(own > 0).sum(), most_events=own.max())
        if trial.settings.terminal:
            out.add(terminal=subjects.terminal[rows].sum(), terminal_counted=subjects.terminal_counted[rows].sum())
        by_number = np.bincount(own.clip(max=MOST_EVENTS_TOLD), minlength=MOST_EVENTS_TOLD + 1)
        for number, size in enumerate(by_number):
            results.rows("event_counts", arm, at=number).add(n=size)
    if subjects.strata is not None:
        strata = subjects.strata.codes
        results.rows("subjects").add(strata=len(np.unique(strata[strata >= 0])), without_stratum=(strata < 0).sum())


def rate_among(trial: Trial, rows: Bools) -> EventRate:
    """In 100 subject-years, or if the data have no unit, in 100 of theirs."""
    unit = trial.settings.data_unit
    exposure = trial.subjects.time_at_risk[rows] * (DAYS_IN[unit] / DAYS_IN["years"] if unit else 1)
    return recurrent_rate(trial.counts[rows], exposure, per=100, confidence=trial.confidence)


def rates(trial: Trial, results: Results) -> None:
    for arm, rows in trial.by_arm.items():
        out, found = results.rows("event_rate", arm), rate_among(trial, rows)
        out.copy(found, "events", "person_time")
        out.copy(found.rate, rate="estimate")
        out.copy(found.rate, "lower", "upper", warning=trial.few_subjects(rows))


def mean_counts(trial: Trial, results: Results) -> None:
    for arm, rows in trial.by_arm.items():
        periods = trial.periods_of(rows)
        terminal = trial.subjects.terminal[periods.subject] & periods.is_last
        curve = mean_count(
            periods.subject,
            periods.stop,
            periods.event,
            entry=periods.start,
            terminal=terminal,
            confidence=trial.confidence,
            conventions=trial.conventions,
        )
        for time in results.metadata.landmarks:
            out, found = results.rows("mean_count", arm, at=time), curve.at(time)
            out.copy(found, "estimate", "se")
            out.copy(found, "lower", "upper", warning=trial.few_subjects(rows))

        identified = curve.time <= curve.identified_until
        columns = {name: getattr(curve, name)[identified] for name in ("time", "mean", "lower", "upper")}
        results.keep("mean_count", arm, **columns)
        # Beneath the figure, a period that starts at time 0 is at risk then.
        if periods.start is None:
            starts, stops = np.zeros(rows.sum()), np.sort(trial.end[rows])
        else:
            starts, stops = np.sort(periods.start), np.sort(periods.stop)
        entry = np.where(starts > 0, starts, -np.inf)
        results.keep("risk_set", arm, time=curve.time, events=curve.events, entry=entry, exit=stops)
