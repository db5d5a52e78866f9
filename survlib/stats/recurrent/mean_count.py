"""The mean cumulative count of events that death can end (Ghosh and Lin 2000)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_number
from survlib.stats.competing.outcomes import just_before, ratio
from survlib.stats.estimators.kaplan_meier import Conventions, check_conventions
from survlib.stats.inference import Estimate, normal_quantile
from survlib.stats.reasons import Reason
from survlib.stats.recurrent.follow_up import FollowUp, follow_up_rows
from survlib.stats.result import Curve, described
from survlib.stats.risk_sets import count_up_to, is_after
from survlib.stats.sample import Floats, Ints, weighted_counts

ROUNDING = 1e-13  # as a share of the squared mean, a variance below this is 0


@dataclass(frozen=True)
class MeanCount(Curve):
    """The curve at each distinct time. `survival` is the share that has had no terminal event.

    Past `identified_until`, gaps in follow-up have left nobody at risk, and the arrays estimate nothing.
    """

    time: Floats
    at_risk: Ints
    events: Ints
    terminal: Ints
    mean: Floats
    se: Floats
    lower: Floats
    upper: Floats
    survival: Floats
    identified_until: float
    confidence: float
    conventions: Conventions

    def at(self, time: float) -> Estimate:
        """The mean count by this time. After follow-up it has no estimate, or under R's conventions stays level."""
        time = as_number("time", time)
        if is_after(time, self.identified_until):
            return Estimate(reason=Reason.RISK_SET_EMPTIES)
        if is_after(time, self.time[-1]) and self.survival[-1] > 0 and self.conventions == "sas":
            return Estimate(reason=Reason.AFTER_FOLLOW_UP)
        index = int(count_up_to(self.time, time)) - 1
        if index < 0 or self.mean[index] == 0:
            return Estimate(0.0, 0.0, reason=Reason.SURVIVAL_IS_ZERO)
        mean, se, lower, upper = (float(x[index]) for x in (self.mean, self.se, self.lower, self.upper))
        return Estimate(mean, se, lower, upper, None if se > 0 else Reason.NO_VARIANCE)


def _while_between(first: Ints, stop: Ints, values: Floats, size: int) -> Floats:
    """At each of `size` times, the sum of the values of the rows for which first <= position < stop."""
    changes = weighted_counts(first, values, size + 1) - weighted_counts(stop, values, size + 1)
    return changes.cumsum()[:size]


class _Paths(NamedTuple):
    """A process for each subject, which falls by a common `drift` while they are at risk and jumps at a row's end.

    Within a row its value is `level - drift`. From the row's end until the next row starts, it is `at_end`.
    """

    drift: Floats
    level: Floats
    at_end: Floats


def _paths(rows: FollowUp, per_event: Floats, per_terminal: Floats, at_risk: Ints) -> _Paths:
    """Each subject's sum over times of per_event (dN_i - Y dN/n) + per_terminal (d_i - Y d/n)."""
    jump = rows.event * per_event[rows.stop] + rows.terminal * per_terminal[rows.stop]
    drift = ratio(weighted_counts(rows.stop, jump, len(at_risk)), at_risk).cumsum()
    drift_at_start = np.append(0, drift)[rows.start + 1]
    change = jump - (drift[rows.stop] - drift_at_start)
    running = change.cumsum()
    before_subject = (running - change)[rows.is_first]
    at_end = running - before_subject[rows.subject]
    return _Paths(drift, at_end - change + drift_at_start, at_end)


def _sum_of_products(rows: FollowUp, first: _Paths, second: _Paths) -> Floats:
    """At each time, the sum over subjects of the product of their two processes."""
    size = len(rows.times)

    def within_rows(values: Floats) -> Floats:
        return _while_between(rows.start + 1, rows.stop, values, size)

    next_start = np.where(rows.is_last, size, np.roll(rows.start, -1) + 1)
    return (
        within_rows(first.level * second.level)
        - first.drift * within_rows(second.level)
        - second.drift * within_rows(first.level)
        + first.drift * second.drift * within_rows(np.ones(len(rows.stop)))
        + _while_between(rows.stop, next_start, first.at_end * second.at_end, size)
    )


def _variance(rows: FollowUp, at_risk: Ints, terminal: Ints, survival: Floats, mean: Floats) -> Floats:
    """The sum of the subjects' squared influences on μ(t), at every t.

    A subject's influence is Σ S(u-) (dN_i - Y dN/n)/n - Σ (μ(t) - μ(u)) (d_i - Y d/n)/(n - d), over u up to t. That is
    a(t) - μ(t) b(t), for two running sums a and b, so the variance needs only the sums of a², ab and b².
    """
    per_event, per_terminal = ratio(just_before(survival, 1), at_risk), ratio(1.0, at_risk - terminal)
    a = _paths(rows, per_event, mean * per_terminal, at_risk)
    b = _paths(rows, np.zeros(len(mean)), per_terminal, at_risk)
    aa, ab, bb = (_sum_of_products(rows, *pair) for pair in ((a, a), (a, b), (b, b)))
    variance = aa - 2 * mean * ab + mean**2 * bb
    return np.where((mean > 0) & (variance > ROUNDING * mean**2), variance, 0)


def _identified_until(times: Floats, at_risk: Ints, survival: Floats) -> float:
    """The first time at which follow-up has begun and nobody is left at risk, though some are followed later."""
    begun = at_risk.cumsum() > 0
    empties = begun[:-1] & ((at_risk[1:] == 0) | (survival[:-1] == 0))
    return float(times[empties.argmax()]) if empties.any() else np.inf


def mean_count(
    subject: ArrayLike,
    time: ArrayLike,
    event: ArrayLike,
    *,
    entry: ArrayLike | None = None,
    terminal: ArrayLike | None = None,
    confidence: float = 0.95,
    conventions: Conventions = "sas",
) -> MeanCount:
    """The mean number of events that a subject has had by each time, given that none follows a terminal event.

    It is Σ S(t-) dN/n, where n subjects at risk have dN events and S is the Kaplan-Meier curve of the terminal
    events. The variance is robust to differences between subjects, and the limits are taken on the log scale. The data
    have a row for each event, and one for the end of follow-up unless that is an event too.

    Parameters
    ----------
    subject : array_like
        Whose row it is.
    time : array_like
        When the row ends.
    event : array_like
        1 if the row ends in an event that is counted, and 0 if not.
    entry : array_like, optional
        When the row starts. A subject's rows may leave gaps, and may not overlap. By default a row starts where the
        subject's row before it ends, and the first at time 0.
    terminal : array_like, optional
        1 on a subject's last row if it ends in a terminal event, such as death. To count that as an event too, set
        `event` to 1 as well.
    confidence : float
        The level of the limits.
    conventions : {"sas", "r"}
        After the end of follow-up, "sas" gives no estimate and "r" carries the last one forward.

    Returns
    -------
    MeanCount
        The curve, with `at(time)` for one estimate and `plot()` to draw it.

    References
    ----------
    Ghosh and Lin (2000), Biometrics 56, 554-562.

    Examples
    --------
    The second subject dies at time 3, so the first one's later event adds only a half.

    >>> import survlib
    >>> curve = survlib.mean_count([1, 1, 1, 2], [2, 5, 9, 3], [1, 1, 0, 0], terminal=[0, 0, 0, 1])
    >>> curve.at(6).estimate
    1.0
    """
    check_conventions(conventions)
    z = normal_quantile(confidence)
    rows = follow_up_rows(subject, time, event, entry, terminal)
    size = len(rows.times)
    at_risk = _while_between(rows.start + 1, rows.stop + 1, np.ones(len(rows.stop)), size).astype(np.int64)
    events = np.bincount(rows.stop[rows.event], minlength=size)
    ended = np.bincount(rows.stop[rows.terminal], minlength=size)

    survival = np.cumprod(1 - ratio(ended, at_risk), dtype=np.float64)
    mean = np.cumsum(just_before(survival, 1) * ratio(events, at_risk))
    se = np.sqrt(_variance(rows, at_risk, ended, survival, mean))
    factor = np.where(se > 0, np.exp(z * ratio(se, mean)), np.nan)

    curve = MeanCount(
        time=rows.times,
        at_risk=at_risk,
        events=events,
        terminal=ended,
        mean=mean,
        se=se,
        lower=mean / factor,
        upper=mean * factor,
        survival=survival,
        identified_until=_identified_until(rows.times, at_risk, survival),
        confidence=confidence,
        conventions=conventions,
    )
    return described(curve, "Mean cumulative count", rows.subjects, rows.events, confidence)
