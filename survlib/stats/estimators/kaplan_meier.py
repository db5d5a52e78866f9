"""The Kaplan-Meier estimator, its quantiles, and its restricted mean."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.inference import Estimate, normal_quantile
from survlib.stats.reasons import Reason
from survlib.stats.risk_sets import count_up_to, first_gap, is_after, risk_table
from survlib.stats.sample import Floats, Ints, right_censored

Conventions = Literal["sas", "r"]
Transform = Literal["log-log", "log", "linear"]
LEVEL_TOLERANCE = 1e-9  # a product of fractions misses 0.5 by rounding error


@dataclass(frozen=True)
class KaplanMeier:
    """The curve at each distinct time. Under delayed entry it is unidentified after `identified_until`."""

    time: Floats
    at_risk: Ints
    events: Ints
    censored: Ints
    survival: Floats
    se: Floats
    lower: Floats
    upper: Floats
    confidence: float
    conventions: Conventions
    identified_until: float

    def _why_undefined(self, time: float, carry_forward: bool) -> Reason | None:
        if is_after(time, self.identified_until):
            return Reason.RISK_SET_EMPTIES
        if is_after(time, self.time[-1]) and self.survival[-1] > 0 and not carry_forward:
            return Reason.AFTER_FOLLOW_UP
        return None

    def at(self, time: float) -> Estimate:
        """S(time). After a final censoring, SAS has no estimate and R carries the last one forward."""
        if reason := self._why_undefined(time, carry_forward=self.conventions == "r"):
            return Estimate(reason=reason)
        index = int(count_up_to(self.time, time)) - 1
        if index < 0:
            return Estimate(1.0, 0.0, 1.0, 1.0)
        if self.survival[index] == 0:
            return Estimate(0.0, reason=Reason.SURVIVAL_IS_ZERO)
        survival, se, lower, upper = (float(x[index]) for x in (self.survival, self.se, self.lower, self.upper))
        return Estimate(survival, se, lower, upper)

    def quantile(self, probability: float = 0.5) -> Estimate:
        """The time by which this share has had the event, with Brookmeyer and Crowley's limits.

        A curve that rests exactly on the level gives the midpoint of that stretch; if the stretch ends in the final
        censoring, only under R's conventions. A limit is where the band first reaches the level.
        """
        if not 0 < probability < 1:
            raise ValueError(f"probability must lie between 0 and 1, not {probability}")
        level = 1 - probability
        estimate = self._first_time(self.survival <= level + LEVEL_TOLERANCE)
        below = self._first_time(self.survival < level - LEVEL_TOLERANCE)
        if math.isnan(below) and self.conventions == "r" and self.identified_until == np.inf:
            below = float(self.time[-1])
        estimate = (estimate + below) / 2
        lower, upper = (self._first_time(band <= level + LEVEL_TOLERANCE) for band in (self.lower, self.upper))
        reason = None
        if math.isnan(estimate + lower + upper):
            reason = Reason.NOT_REACHED if math.isnan(estimate) else Reason.LIMIT_NOT_REACHED
            reason = Reason.RISK_SET_EMPTIES if self.identified_until < np.inf else reason
        return Estimate(estimate, math.nan, lower, upper, reason)

    def _first_time(self, reached: np.ndarray) -> float:
        reached = reached & (self.time <= self.identified_until)
        return float(self.time[reached.argmax()]) if reached.any() else math.nan

    def restricted_mean(self, horizon: float) -> Estimate:
        """The area under the curve from 0 to `horizon`. The variance has no m/(m-1) factor, as in R."""
        if not 0 < horizon < np.inf:
            raise ValueError(f"horizon must be positive and finite, not {horizon}")
        if reason := self._why_undefined(horizon, carry_forward=False):
            return Estimate(reason=reason)
        steps = int(count_up_to(self.time, horizon))
        edges = np.minimum(np.append(self.time[:steps], horizon), horizon)
        area_after = np.cumsum((self.survival[:steps] * np.diff(edges))[::-1])[::-1]
        mean = float(edges[0] + area_after[:1].sum())
        se = math.sqrt((area_after**2 * greenwood_terms(self.at_risk[:steps], self.events[:steps])).sum())
        margin = normal_quantile(self.confidence) * se
        return Estimate(mean, se, mean - margin, mean + margin)


def greenwood_terms(at_risk: Ints, events: Ints) -> Floats:
    """d / (n (n - d)), and 0 where no one survives."""
    product = np.multiply(at_risk, at_risk - events, dtype=float)
    return np.divide(events, product, out=np.zeros(len(events)), where=product > 0)


def _band(survival: Floats, log_se: Floats, z: float, transform: Transform) -> tuple[Floats, Floats]:
    margin = z * log_se
    if transform == "log-log":
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            log_survival = np.log(survival)
            factor = np.exp(np.divide(margin, log_survival, out=margin, where=log_survival != 0))
            return np.exp(log_survival / factor), np.exp(log_survival * factor)
    if transform == "log":
        factor = np.exp(margin)
        return survival / factor, np.minimum(survival * factor, 1)
    if transform == "linear":
        return np.maximum(survival * (1 - margin), 0), np.minimum(survival * (1 + margin), 1)
    raise ValueError(f"transform must be 'log-log', 'log' or 'linear', not {transform!r}")


def kaplan_meier(
    time: ArrayLike,
    event: ArrayLike,
    *,
    entry: ArrayLike | None = None,
    confidence: float = 0.95,
    conventions: Conventions = "sas",
    transform: Transform | None = None,
) -> KaplanMeier:
    """The product-limit estimate (Kaplan and Meier 1958) with Greenwood's variance.

    Without censoring it is one minus the empirical distribution function. The limits are log-log under SAS's
    conventions and log under R's, unless `transform` says otherwise.
    """
    if conventions not in ("sas", "r"):
        raise ValueError(f"conventions must be 'sas' or 'r', not {conventions!r}")
    sample = right_censored(time, event, entry)
    table = risk_table(sample)
    at_risk, events = table.at_risk[0], table.events[0]
    survival = np.cumprod((at_risk - events) / at_risk)
    log_se = np.sqrt(np.cumsum(greenwood_terms(at_risk, events)))
    log_se[survival == 0] = np.nan
    transform = transform or ("log-log" if conventions == "sas" else "log")
    lower, upper = _band(survival, log_se, normal_quantile(confidence), transform)
    counts = (table.time, at_risk, events, table.censored[0])
    return KaplanMeier(*counts, survival, survival * log_se, lower, upper, confidence, conventions, first_gap(sample))


def follow_up(
    time: ArrayLike,
    event: ArrayLike,
    *,
    entry: ArrayLike | None = None,
    confidence: float = 0.95,
    conventions: Conventions = "sas",
    transform: Transform | None = None,
) -> Estimate:
    """Median follow-up by reverse Kaplan-Meier (Schemper and Smith 1996): events and censorings swap roles.

    Under delayed entry it is the time since entry, whatever scale `time` is on.
    """
    sample = right_censored(time, event, entry)
    followed = sample.time if sample.entry is None else sample.time - sample.entry
    reverse = kaplan_meier(followed, ~sample.event, confidence=confidence, conventions=conventions, transform=transform)
    median = reverse.quantile(0.5)
    return replace(median, reason=Reason.FEW_CENSORED) if median.reason is Reason.NOT_REACHED else median
