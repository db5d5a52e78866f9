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
    """The Kaplan-Meier estimate of survival, with Greenwood's variance.

    Without censoring it is one minus the empirical distribution function.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.
    conventions : {"sas", "r"}, default "sas"
        Whose choices to follow where SAS and R differ, as after the end of follow-up.
    transform : {"log-log", "log", "linear"}, optional
        The scale of the limits. By default it is log-log under SAS's conventions and log under R's.

    Returns
    -------
    KaplanMeier
        The arrays `time`, `at_risk`, `events`, `censored`, `survival`, `se`, `lower` and `upper`. The methods
        `at(time)`, `quantile(probability)` and `restricted_mean(horizon)` each give an `Estimate`.

    References
    ----------
    Kaplan EL, Meier P (1958). Nonparametric estimation from incomplete observations. Journal of the American
    Statistical Association 53:457–481.

    Greenwood M (1926). A report on the natural duration of cancer. Reports on Public Health and Medical Subjects
    33:1–26.

    Brookmeyer R, Crowley J (1982). A confidence interval for the median survival time. Biometrics 38:29–41.

    Examples
    --------
    R's `survfit` with `conf.type = "log-log"` gives the same values.

    >>> import survlib
    >>> time, event = [3, 5, 6, 7, 9], [1, 0, 1, 1, 0]
    >>> curve = survlib.kaplan_meier(time, event)
    >>> at_six = curve.at(6)
    >>> print(f"{at_six.estimate:.4f} ({at_six.lower:.4f} to {at_six.upper:.4f})")
    0.5333 (0.0683 to 0.8631)
    >>> curve.quantile(0.5).estimate
    7.0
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
    """The median follow-up by reverse Kaplan-Meier, in which events and censorings swap roles.

    Under delayed entry it is the time since entry, whatever scale `time` is on.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.
    conventions : {"sas", "r"}, default "sas"
        Whose choices to follow where SAS and R differ, as after the end of follow-up.
    transform : {"log-log", "log", "linear"}, optional
        The scale of the limits. By default it is log-log under SAS's conventions and log under R's.

    Returns
    -------
    Estimate
        The median with its limits, or the `reason` why there is none.

    References
    ----------
    Schemper M, Smith TL (1996). A note on quantifying follow-up in studies of failure time. Controlled Clinical Trials
    17:343–346.

    Examples
    --------
    R's `survfit(Surv(time, 1 - event) ~ 1)` has the same median.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> survlib.follow_up(time, event).estimate
    9.0
    """
    sample = right_censored(time, event, entry)
    followed = sample.time if sample.entry is None else sample.time - sample.entry
    reverse = kaplan_meier(followed, ~sample.event, confidence=confidence, conventions=conventions, transform=transform)
    median = reverse.quantile(0.5)
    if median.reason is Reason.NOT_REACHED:
        median = replace(median, reason=Reason.FEW_CENSORED)
    return described(median, "Median follow-up", *event_counts(sample.event), confidence)
