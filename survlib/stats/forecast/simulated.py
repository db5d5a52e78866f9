"""The rest of the trial, simulated. Each simulation draws its own rates, and then its own subjects' fates."""

import numpy as np

from survlib.stats.forecast.models import EventTimes
from survlib.stats.forecast.progress import HORIZON, Progress, Recruitment
from survlib.stats.sample import Floats, Ints

_SUBJECTS_AT_ONCE = 200_000  # over all the simulations of a batch, which bounds the memory


def _rates(count: float, exposure: float, draws: int, random: np.random.Generator) -> Floats:
    """A column of draws of a Poisson rate, under Jeffreys's prior. It is not certain to be 0 after a count of 0."""
    return random.gamma(count + 1 / 2, 1 / exposure, (draws, 1))


def _days_until_entry(recruitment: Recruitment, draws: int, random: np.random.Generator) -> Floats:
    """Those to come arrive as a Poisson process. A pace that was typed in is taken as certain."""
    pace: float | Floats = recruitment.pace
    if days := recruitment.measured_over:
        pace = _rates(recruitment.pace * days, days, draws, random)
    return random.standard_exponential((draws, recruitment.to_come)).cumsum(axis=1) / pace


def _days_of_events(
    fitted: EventTimes, progress: Progress, recruitment: Recruitment, draws: int, random: np.random.Generator
) -> Floats:
    """For each simulation, the day from now of each further event, in order. One that is never seen is infinite."""
    event_times = fitted.redrawn(draws, random)
    loss_rates = _rates(progress.lost, progress.total_time, draws, random)
    last_seen = np.append(progress.time[progress.ongoing], np.zeros(recruitment.to_come))
    entered = np.tile(-progress.since_entry[progress.ongoing], (draws, 1))
    entry = np.hstack([entered, _days_until_entry(recruitment, draws, random)])

    # Whatever the model, the cumulative hazard still to be run before the event is a standard exponential.
    hazard_at_event = event_times.cumulative_hazard(last_seen) + random.standard_exponential(entry.shape)
    time_of_event = event_times.time_at(hazard_at_event)
    time_of_loss = last_seen + random.standard_exponential(entry.shape) / loss_rates
    day = entry + time_of_event
    return np.sort(np.where((time_of_event <= time_of_loss) & (day <= HORIZON), day, np.inf), axis=1)


def simulated_days(
    counts: Ints,
    fitted: EventTimes,
    progress: Progress,
    recruitment: Recruitment,
    draws: int,
    random: np.random.Generator,
) -> Floats:
    """For each simulation and each count of events, the days until it is reached: 0 if it has been, or infinite."""
    without_event = int(progress.ongoing.sum()) + recruitment.to_come
    further = counts - progress.events
    possible = (further > 0) & (further <= without_event)
    days = np.tile(np.where(further <= 0, 0.0, np.inf), (draws, 1))
    if possible.any():
        batch = max(1, _SUBJECTS_AT_ONCE // without_event)
        for start in range(0, draws, batch):
            in_order = _days_of_events(fitted, progress, recruitment, min(batch, draws - start), random)
            days[start : start + batch, possible] = in_order[:, further[possible] - 1].clip(min=0)
    return days


def prediction_limits(days: Floats, confidence: float) -> tuple[Floats, Floats]:
    """The order statistics that a further simulation would fall outside as often as `confidence` allows."""
    outside = max(round((len(days) + 1) * (1 - confidence) / 2), 1)
    in_order = np.sort(days, axis=0)
    return in_order[outside - 1], in_order[-outside]
