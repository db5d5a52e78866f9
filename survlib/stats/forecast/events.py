"""The forecast of the day on which each target will be reached, under four models."""

import datetime
import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_count, as_floats, as_share, check_choice
from survlib.stats.forecast.expected import ExpectedEvents
from survlib.stats.forecast.models import STANDARDS, EventTimes, Model, fit_event_times
from survlib.stats.forecast.progress import DAYS_IN_A_MONTH, HORIZON, Progress, Recruitment
from survlib.stats.forecast.simulated import prediction_limits, simulated_days
from survlib.stats.inference import Seed
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Curve, described
from survlib.stats.sample import Floats, Ints

if TYPE_CHECKING:
    import polars

DRAWS = 1999  # so that 2.5% of these and one more is a whole number
_DAYS_DRAWN = 121
_COUNTS_IN_BAND = 500
_SHORTEST_VIEW = 365.25


@dataclass(frozen=True)
class ModelForecast:
    """What one model expects. If it could not be fitted, `reason` says why.

    Attributes
    ----------
    aic : float
        Akaike's criterion, with times in days. The lowest is the best fit.
    days : ndarray
        For each target, the days until the expected count reaches it: 0 if it is there already, and NaN if it does not
        get there within twenty years.
    expected : ndarray
        The count expected on each of the forecast's `day`.
    reason : Reason or None
        Why the model has no fit.
    """

    aic: float
    days: Floats
    expected: Floats
    reason: Reason | None = None


@dataclass(frozen=True)
class EventForecast(Curve):
    """When the events will reach each target. Days count from the date of the forecast.

    Attributes
    ----------
    targets : ndarray
        The numbers of events, in increasing order.
    model : str
        The chosen model, to which the intervals and the band belong.
    models : dict of str to ModelForecast
        What each of the four models expects.
    lower, upper : ndarray
        For each target, the limits of the prediction interval in days. One beyond twenty years is NaN.
    reached : ndarray
        For each target, the share of the simulations that reach it within twenty years.
    events, ongoing, lost, to_come : int
        The subjects who have had the event, are still followed, were lost, and have yet to enter.
    per_month : float
        The pace at which those to come enter.
    event_days : ndarray
        The day of each event so far, in order. None is positive.
    day, fewest, most : ndarray
        Days to come, and the prediction band for the count on each.
    as_of : datetime.date or None
        The date of the forecast, if it was given.
    """

    targets: Ints
    model: Model
    models: dict[Model, ModelForecast]
    lower: Floats
    upper: Floats
    reached: Floats
    events: int
    ongoing: int
    lost: int
    to_come: int
    per_month: float
    event_days: Floats
    day: Floats
    fewest: Floats
    most: Floats
    as_of: datetime.date | None = None

    @property
    def days(self) -> Floats:
        """For each target, the days until it is expected under the chosen model."""
        return self.models[self.model].days

    @property
    def summary(self) -> "polars.DataFrame":
        """A row for each target and model, as `table()` gives."""
        return self.table()


def date_after(as_of: datetime.date, days: float) -> datetime.date:
    """To the nearest day."""
    return as_of + datetime.timedelta(days=math.floor(days + 1 / 2))


def _checked_targets(targets: ArrayLike) -> Ints:
    given = as_floats("targets", targets).ravel()
    if not len(given):
        raise ValueError("targets must hold at least one number of events")
    return np.unique([as_count("targets", target, least=1) for target in given])


def _counts_by(day: Floats, counts: Ints, days_until: Floats) -> Floats:
    """Read a limit on the day of each count as a limit on the count of each day."""
    reached = np.isfinite(days_until)
    return np.interp(day, days_until[reached], counts[reached]) if reached.any() else np.full(len(day), np.nan)


def _days_to_draw(days: Floats, upper: Floats) -> Floats:
    """A little past the last target's interval, but not so far that a distant limit dwarfs the targets' dates."""
    last_expected = max(np.nanmax(days, initial=0), _SHORTEST_VIEW / 2)
    last_limit = min(np.nanmax(upper, initial=0), 2 * last_expected)
    end = 1.1 * max(last_expected, last_limit)
    if len(days) and np.isnan(days).all():  # show the count levelling off
        end = 5 * _SHORTEST_VIEW
    return np.linspace(0, min(end, HORIZON), _DAYS_DRAWN)


def _fitted(progress: Progress) -> tuple[dict[Model, EventTimes], dict[Model, Reason]]:
    """The models that have a fit, and why the others have none."""
    fits: dict[Model, EventTimes] = {}
    reasons: dict[Model, Reason] = {}
    for name in STANDARDS:
        try:
            fits[name] = fit_event_times(name, progress)
        except NotEstimable as error:
            reasons[name] = error.reason
    return fits, reasons


def forecast_of(
    progress: Progress,
    recruitment: Recruitment,
    targets: Ints,
    model: Model,
    confidence: float,
    draws: int,
    random: np.random.Generator,
) -> EventForecast:
    """From arguments that have been checked. The targets are in increasing order, and there may be none."""
    fits, reasons = _fitted(progress)
    expected = {name: ExpectedEvents(fit, progress, recruitment) for name, fit in fits.items()}
    without_fit = np.where(targets <= progress.events, 0.0, np.nan)
    days = dict.fromkeys(STANDARDS, without_fit)
    days |= {name: np.array([count.days_until(target) for target in targets]) for name, count in expected.items()}

    most_events = len(progress.time) - progress.lost + recruitment.to_come
    counts = np.union1d(targets, np.linspace(progress.events, most_events, _COUNTS_IN_BAND).round().astype(int))
    at_targets = np.searchsorted(counts, targets)
    if model in fits:
        simulated = simulated_days(counts, fits[model], progress, recruitment, draws, random)
        earliest, latest = prediction_limits(simulated, confidence)
        lower, upper = (np.where(np.isinf(limit), np.nan, limit)[at_targets] for limit in (earliest, latest))
        reached = np.isfinite(simulated[:, at_targets]).mean(axis=0)
    else:
        earliest = latest = np.full(len(counts), np.inf)
        lower, upper, reached = without_fit, without_fit, without_fit + 1

    day = _days_to_draw(days[model], upper)
    models = {
        name: ModelForecast(fits[name].aic, days[name], np.array([expected[name].by(each) for each in day]))
        if name in fits
        else ModelForecast(math.nan, days[name], np.full(len(day), np.nan), reasons[name])
        for name in STANDARDS
    }
    return EventForecast(
        targets=targets,
        model=model,
        models=models,
        lower=lower,
        upper=upper,
        reached=reached,
        events=progress.events,
        ongoing=int(progress.ongoing.sum()),
        lost=progress.lost,
        to_come=recruitment.to_come,
        per_month=recruitment.pace * DAYS_IN_A_MONTH,
        event_days=np.sort((progress.time - progress.since_entry)[progress.event]),
        day=day,
        fewest=_counts_by(day, counts, latest),
        most=_counts_by(day, counts, earliest),
    )


def forecast_events(
    time: ArrayLike,
    event: ArrayLike,
    ongoing: ArrayLike,
    since_entry: ArrayLike,
    targets: ArrayLike,
    *,
    model: Model = "weibull",
    subjects: int | None = None,
    per_month: float | None = None,
    as_of: datetime.date | None = None,
    confidence: float = 0.95,
    draws: int = DRAWS,
    seed: Seed = 1,
) -> EventForecast:
    """Forecast when a trial's events will reach each target. It uses no arm, so it keeps the blind.

    Exponential, Weibull, log-normal and log-logistic models are each fitted to all the subjects together. Loss to
    follow-up is exponential. An ongoing subject is at risk from the day last seen, so events that have happened but are
    not yet reported are counted. The prediction interval comes from simulations of the rest of the trial, which allow
    for chance and for the uncertainty of every fitted rate, but not for a wrong model.

    Parameters
    ----------
    time : array_like
        Each subject's days from entry to the event, or to the last day seen without it.
    event : array_like
        1 for an event and 0 for a censoring.
    ongoing : array_like
        1 for a censored subject who is still followed. Any other censored subject counts as lost.
    since_entry : array_like
        Each subject's days from entry to the date of the forecast.
    targets : array_like
        The numbers of events whose dates are wanted.
    model : {"weibull", "exponential", "lognormal", "loglogistic"}
        The model under which the prediction interval is given.
    subjects : int, optional
        The number planned. By default, recruitment is over.
    per_month : float, optional
        The pace at which the rest will enter. By default it is that of the last 90 days.
    as_of : datetime.date, optional
        The date of the forecast. With it, the table and the plot show dates.
    confidence : float, default 0.95
        The level of the prediction interval.
    draws : int, default 1999
        The number of simulations.
    seed : int, SeedSequence or Generator, default 1
        The source of the simulations' random numbers.

    Returns
    -------
    EventForecast
        For each target, the expected `days` with `lower` and `upper`. `summary` is a table for all four models, and
        `plot()` draws the observed and expected counts.

    References
    ----------
    Bagiella E, Heitjan DF (2001). Predicting analysis times in randomized clinical trials. Statistics in Medicine 20,
    2055-2063.

    Ying GS, Heitjan DF (2008). Weibull prediction of event times in clinical trials. Pharmaceutical Statistics 7,
    107-120.

    Examples
    --------
    Of 100 subjects who entered 200 days ago, 40 had the event on day 100. At their rate of 1 in 400 days, half of the
    other 60 will have had it in 400 ln 2 days:

    >>> import survlib
    >>> time, event = [100] * 40 + [200] * 60, [1] * 40 + [0] * 60
    >>> forecast = survlib.forecast_events(time, event, [1] * 100, [200] * 100, [70], model="exponential")
    >>> forecast.days.round()
    array([277.])
    """
    progress = Progress.checked(time, event, ongoing, since_entry)
    recruitment = Recruitment.planned(progress.since_entry, subjects, per_month)
    wanted = _checked_targets(targets)
    check_choice("model", model, STANDARDS)
    confidence, draws = as_share("confidence", confidence), as_count("draws", draws, least=2)
    if as_of is not None and not isinstance(as_of, datetime.date):
        raise ValueError(f"as_of must be a date, such as datetime.date(2025, 3, 31), not {as_of!r}")

    forecast = forecast_of(progress, recruitment, wanted, model, confidence, draws, np.random.default_rng(seed))
    return described(
        replace(forecast, as_of=as_of), "Forecast of events", len(progress.time), progress.events, confidence
    )
