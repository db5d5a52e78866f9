"""Rates of repeated events, and the result of a model for them."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from survlib.stats.arguments import as_positive, as_share
from survlib.stats.inference import Contrast, Estimate, exponentiated, positive_estimate
from survlib.stats.models.piecewise import EventRate
from survlib.stats.models.regression import Regression
from survlib.stats.reasons import Reason
from survlib.stats.recurrent.follow_up import counts_and_exposure
from survlib.stats.result import described


@dataclass(frozen=True)
class RateRegression(Regression):
    """`coefficients` are log rate ratios."""

    @property
    def rate_ratios(self) -> dict[str, Contrast]:
        return {name: exponentiated(coefficient) for name, coefficient in self.coefficients.items()}


def recurrent_rate(count: ArrayLike, exposure: ArrayLike, *, per: float = 1, confidence: float = 0.95) -> EventRate:
    """The rate of events that can repeat, with limits that allow for differences between subjects.

    The rate r is the total count over the total time at risk. Its robust variance is the sum over subjects of
    (count - r exposure)², over the square of the total time. The limits are taken on the log scale.

    Parameters
    ----------
    count : array_like
        Each subject's number of events.
    exposure : array_like
        Each subject's time at risk.
    per : float
        The time at risk that the rate refers to. Times in years and `per=100` give events per 100 subject-years.
    confidence : float
        The level of the limits.

    Returns
    -------
    EventRate
        The total `events` and `person_time`, and the `rate` with its standard error and limits.

    References
    ----------
    Cook and Lawless (2007), The Statistical Analysis of Recurrent Events, chapter 3.

    Examples
    --------
    >>> import survlib
    >>> found = survlib.recurrent_rate([0, 1, 5, 2], [2, 2, 2, 2], per=100)
    >>> round(found.rate.estimate), round(found.rate.se, 1)
    (100, 46.8)
    """
    counts, times = counts_and_exposure(count, exposure)
    per, confidence = as_positive("per", per), as_share("confidence", confidence)
    events, person_time = int(counts.sum()), math.fsum(times)
    if person_time == 0:
        rate = Estimate(reason=Reason.NO_EXPOSURE)
    elif events == 0:
        rate = Estimate(0.0, reason=Reason.NO_EVENTS)
    else:
        residuals = counts - events * (times / person_time)
        log_se = math.sqrt(math.fsum(residuals**2)) / events
        rate = positive_estimate(math.log(per * events / person_time), log_se if log_se > 1e-12 else 0.0, confidence)
    unit = "unit" if per == 1 else f"{per:g} units"
    title = f"Repeated events per {unit} of time at risk"
    return described(EventRate(events, person_time, rate), title, len(counts), events, confidence)
