"""The Kaplan-Meier estimator, its quantiles, and its restricted mean."""

import math
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_number, as_positive, as_share, check_choice
from survlib.stats.inference import Estimate, normal_quantile
from survlib.stats.reasons import Reason
from survlib.stats.result import Curve, described
from survlib.stats.risk_sets import count_up_to, first_gap, is_after, risk_table
from survlib.stats.sample import Bools, Floats, Ints, event_counts, right_censored

Conventions = Literal["sas", "r"]
Transform = Literal["log-log", "log", "linear"]
LEVEL_TOLERANCE = 1e-9  # a product of fractions misses 0.5 by rounding error


@dataclass(frozen=True)
class KaplanMeier(Curve):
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
        time = as_number("time", time)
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
        level = 1 - as_share("probability", probability)
        reaches = self._first_time(self.survival <= level + LEVEL_TOLERANCE)
        leaves = self._first_time(self.survival < level - LEVEL_TOLERANCE)
        identified = self.identified_until == np.inf
        if math.isnan(leaves) and self.conventions == "r" and identified:
            leaves = float(self.time[-1])
        estimate = (reaches + leaves) / 2
        lower = self._first_time(self.lower <= level + LEVEL_TOLERANCE)
        upper = self._first_time(self.upper <= level + LEVEL_TOLERANCE)

        if not math.isnan(estimate + lower + upper):
            reason = None
        elif not identified:
            reason = Reason.RISK_SET_EMPTIES
        else:
            reason = Reason.NOT_REACHED if math.isnan(estimate) else Reason.LIMIT_NOT_REACHED
        return Estimate(estimate, math.nan, lower, upper, reason)

    def _first_time(self, reached: Bools) -> float:
        reached = reached & (self.time <= self.identified_until)
        return float(self.time[reached.argmax()]) if reached.any() else math.nan

    def restricted_mean(self, horizon: float) -> Estimate:
        """The area under the curve from 0 to `horizon`. The variance has no m/(m-1) factor, as in R."""
        horizon = as_positive("horizon", horizon)
        if reason := self._why_undefined(horizon, carry_forward=False):
            return Estimate(reason=reason)
        steps = int(count_up_to(self.time, horizon))
        edges = np.minimum(np.append(self.time[:steps], horizon), horizon)
        rectangles = self.survival[:steps] * np.diff(edges)
        area_after = np.cumsum(rectangles[::-1])[::-1]  # from each time to the horizon
        area_before_first_time = edges[0]
        mean = float(area_before_first_time + area_after[:1].sum())

        variance = (area_after**2 * greenwood_terms(self.at_risk[:steps], self.events[:steps])).sum()
        se = math.sqrt(variance)
        margin = normal_quantile(self.confidence) * se
        return Estimate(mean, se, mean - margin, mean + margin)


def check_conventions(conventions: str) -> None:
    check_choice("conventions", conventions, ("sas", "r"))


def greenwood_terms(at_risk: Ints, events: Ints) -> Floats:
    """d / (n (n - d)), and 0 where no one survives."""
    product = np.multiply(at_risk, at_risk - events, dtype=float)
    return np.divide(events, product, out=np.zeros(len(events)), where=product > 0)


def _band(survival: Floats, log_se: Floats, z: float, transform: Transform) -> tuple[Floats, Floats]:
    """Pointwise limits that are symmetric on the scale of `transform`. `log_se` is the standard error of log S."""
    margin = z * log_se
    if transform == "log-log":
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            log_survival = np.log(survival)
            factor = np.exp(np.divide(margin, log_survival, out=margin, where=log_survival != 0))
            return np.exp(log_survival / factor), np.exp(log_survival * factor)
    if transform == "log":
        factor = np.exp(margin)
        return survival / factor, np.minimum(survival * factor, 1)
    return np.maximum(survival * (1 - margin), 0), np.minimum(survival * (1 + margin), 1)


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
    check_conventions(conventions)
    if transform is None:
        transform = "log-log" if conventions == "sas" else "log"
    check_choice("transform", transform, get_args(Transform))
    sample = right_censored(time, event, entry)
    table = risk_table(sample)
    at_risk, events = table.at_risk[0], table.events[0]

    survival = np.cumprod((at_risk - events) / at_risk)
    log_se = np.sqrt(np.cumsum(greenwood_terms(at_risk, events)))
    log_se[survival == 0] = np.nan
    lower, upper = _band(survival, log_se, normal_quantile(confidence), transform)

    curve = KaplanMeier(
        time=table.time,
        at_risk=at_risk,
        events=events,
        censored=table.censored[0],
        survival=survival,
        se=survival * log_se,
        lower=lower,
        upper=upper,
        confidence=confidence,
        conventions=conventions,
        identified_until=first_gap(sample),
    )
    return described(curve, "Kaplan-Meier curve", *event_counts(sample.event), confidence, sample.entry)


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
    if median.reason is Reason.NOT_REACHED:
        median = replace(median, reason=Reason.FEW_CENSORED)
    return described(median, "Median follow-up", *event_counts(sample.event), confidence)
