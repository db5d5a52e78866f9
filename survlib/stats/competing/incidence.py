"""The cumulative incidence of an event (Aalen and Johansen 1978)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_number
from survlib.stats.competing.outcomes import just_before, outcome_table, outcomes, ratio
from survlib.stats.estimators.kaplan_meier import Conventions, check_conventions
from survlib.stats.inference import Estimate, normal_quantile
from survlib.stats.reasons import Reason
from survlib.stats.result import Curve, described
from survlib.stats.risk_sets import count_up_to, is_after
from survlib.stats.sample import Floats, Ints, event_counts


@dataclass(frozen=True)
class CumulativeIncidence(Curve):
    """The curve at each distinct time. `event_free` is the share that has had no event of either kind."""

    time: Floats
    at_risk: Ints
    events: Ints
    competing: Ints
    censored: Ints
    incidence: Floats
    se: Floats
    lower: Floats
    upper: Floats
    event_free: Floats
    confidence: float
    conventions: Conventions

    def at(self, time: float) -> Estimate:
        """F(time). After a final censoring it has no estimate, or under R's conventions is carried forward."""
        time = as_number("time", time)
        if is_after(time, self.time[-1]) and self.event_free[-1] > 0 and self.conventions == "sas":
            return Estimate(reason=Reason.AFTER_FOLLOW_UP)
        index = int(count_up_to(self.time, time)) - 1
        if index < 0:
            return Estimate(0.0, 0.0, reason=Reason.INCIDENCE_AT_BOUND)
        incidence, se, lower, upper = (float(x[index]) for x in (self.incidence, self.se, self.lower, self.upper))
        return Estimate(incidence, se, lower, upper, None if 0 < incidence < 1 else Reason.INCIDENCE_AT_BOUND)


def _aalen_variance(at_risk: Ints, events: Ints, competing: Ints, event_free: Floats, incidence: Floats) -> Floats:
    """The sum up to t of w(d1) (1 - D)² + w(d2) D², where D = (F(t) - F) / S.

    It is a quadratic in F(t), so three running sums give it at every t.
    """
    step = (just_before(event_free, 1) / at_risk) ** 2

    def weight(count: Ints) -> Floats:
        return step * count * np.where(at_risk > 1, ratio(at_risk - count, at_risk - 1), 1)

    own, other = weight(events), weight(competing)
    slope = ratio(1.0, event_free)
    offset = incidence * slope
    constant = np.cumsum(own * (1 + offset) ** 2 + other * offset**2)
    linear = np.cumsum(slope * (own * (1 + offset) + other * offset))
    quadratic = np.cumsum(slope**2 * (own + other))
    return np.maximum(constant - 2 * incidence * linear + incidence**2 * quadratic, 0)


def _log_log_limits(incidence: Floats, se: Floats, z: float) -> tuple[Floats, Floats]:
    inside = np.where((incidence > 0) & (incidence < 1), incidence, np.nan)
    log_incidence = np.log(inside)
    with np.errstate(over="ignore"):
        power = np.exp(z * se / (inside * -log_incidence))
    return np.exp(log_incidence * power), np.exp(log_incidence / power)


def cumulative_incidence(
    time: ArrayLike,
    event: ArrayLike,
    competing: ArrayLike,
    *,
    confidence: float = 0.95,
    conventions: Conventions = "sas",
) -> CumulativeIncidence:
    """The probability of having had the event by each time, when other events compete with it.

    The variance is Aalen's, and the limits are log-log. Exchange `event` and `competing` for the incidence of the
    competing events.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for a subject who had the event of interest.
    competing : array_like
        1 or True for a subject whose follow-up ended in a competing event.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.
    conventions : {"sas", "r"}, default "sas"
        Whose choices to follow where SAS and R differ, as after the end of follow-up.

    Returns
    -------
    CumulativeIncidence
        The arrays `time`, `at_risk`, `events`, `competing`, `censored`, `incidence`, `se`, `lower`, `upper` and
        `event_free`. `at(time)` gives an `Estimate`.

    References
    ----------
    Aalen OO, Johansen S (1978). An empirical transition matrix for non-homogeneous Markov chains based on censored
    observations. Scandinavian Journal of Statistics 5:141–150.

    Aalen OO (1978). Nonparametric estimation of partial transition probabilities in multiple decrement models. Annals
    of Statistics 6:534–545.

    Examples
    --------
    R's `cmprsk::cuminc` gives the same values.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 0, 0, 1]
    >>> competing = [0, 1, 0, 0, 0, 0, 0, 1, 0, 0]
    >>> at_six = survlib.cumulative_incidence(time, event, competing).at(6)
    >>> print(f"{at_six.estimate:.2f}, variance {at_six.se**2:.5f}")
    0.42, variance 0.03151
    """
    check_conventions(conventions)
    table = outcome_table(outcomes(time, event, competing))
    at_risk, events, others = table.at_risk[0], table.events[0], table.competing[0]
    event_free = table.event_free()[0]

    incidence = np.cumsum(just_before(event_free, 1) * events / at_risk)
    if event_free[-1] == 0 and not others.any():
        incidence[-1] = 1  # which the sum misses by rounding error
    se = np.sqrt(_aalen_variance(at_risk, events, others, event_free, incidence))
    lower, upper = _log_log_limits(incidence, se, normal_quantile(confidence))

    exits = -np.diff(at_risk, append=0)
    curve = CumulativeIncidence(
        time=table.time,
        at_risk=at_risk,
        events=events,
        competing=others,
        censored=exits - events - others,
        incidence=incidence,
        se=se,
        lower=lower,
        upper=upper,
        event_free=event_free,
        confidence=confidence,
        conventions=conventions,
    )
    return described(curve, "Cumulative incidence", *event_counts(event), confidence)
