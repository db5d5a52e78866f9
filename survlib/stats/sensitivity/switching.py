"""Treatment switching, by the rank-preserving structural failure time model (Robins and Tsiatis 1991)."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import FILL_IN, as_numbers
from survlib.stats.inference import Contrast, Estimate, exponentiated, normal_quantile, wald
from survlib.stats.models.cox import Ties
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result, described, stratified
from survlib.stats.risk_sets import TIE_TOLERANCE
from survlib.stats.sample import Bools, Floats, event_counts, one_for_each, weighted_counts
from survlib.stats.sensitivity.crossings import scan
from survlib.stats.sensitivity.two_arms import BATCH, TwoArms, as_longest_follow_up, as_two_arms

DISTANT = 0.1  # roots further apart than this differ by over a tenth in the time that the treatment gains


@dataclass(frozen=True)
class Rpsft(Result):
    """The effect of the treatment, and the trial as it would have been had nobody switched.

    `psi` is negative when the treatment delays the event, and `roots` are all the values at which the log-rank
    statistic was found to change sign. `coefficient` is the adjusted log hazard ratio. `time` and `event` are the
    outcomes that it is fitted to: the compared arm's own, and the reference arm's untreated ones. They are None
    when `psi` has no estimate. `recensored` counts the events that recensoring turned into censorings.
    """

    psi: Estimate
    roots: Floats
    coefficient: Contrast
    switched: int
    recensored: int
    time: Floats | None
    event: Bools | None

    @property
    def hazard_ratio(self) -> Contrast:
        return exponentiated(self.coefficient)

    @property
    def warning(self) -> Reason | None:
        """What a reader must know before quoting the result."""
        if not self.switched:
            return Reason.NOBODY_SWITCHED
        return Reason.DISTANT_ROOTS if len(self.roots) and np.ptp(self.roots) > DISTANT else None


def _score_and_variance(time: Floats, event: Bools, compared: Bools) -> tuple[Floats, Floats]:
    """The compared arm's log-rank score and its variance, in one stratum, for each row of times and events."""
    versions, size = time.shape
    order = np.argsort(time, axis=1)
    time, event = np.take_along_axis(time, order, axis=1), np.take_along_axis(event, order, axis=1)
    compared = compared[order]

    begins_a_tie = np.ones(time.shape, dtype=bool)
    begins_a_tie[:, 1:] = time[:, :-1] < time[:, 1:] * (1 - TIE_TOLERANCE)
    starts = np.flatnonzero(begins_a_tie)
    version, gone = np.divmod(starts, size)

    at_risk = size - gone
    compared_at_risk = np.cumsum(compared[:, ::-1], axis=1)[:, ::-1].ravel()[starts]
    events = np.add.reduceat(event.ravel(), starts, dtype=np.int64)
    share = compared_at_risk / at_risk
    variance = events * share * (1 - share) * (at_risk - events) / np.maximum(at_risk - 1, 1)

    observed, expected = (event & compared).sum(axis=1), weighted_counts(version, events * share, versions)
    return observed - expected, weighted_counts(version, variance, versions)


@dataclass(frozen=True)
class _Model:
    """Each subject's time off the compared treatment, and the longest follow-up of those who may be recensored."""

    trial: TwoArms
    off_treatment: Floats
    longest: Floats

    def untreated(self, psi: Floats) -> tuple[Floats, Bools]:
        """With a row for each psi: U = T_off + T_on exp(psi), censored at C min(1, exp(psi))."""
        acceleration = np.exp(psi)[:, None]
        on_treatment = self.trial.time - self.off_treatment
        time = self.off_treatment + on_treatment * acceleration
        censoring = self.longest * np.minimum(1, acceleration)
        return np.minimum(time, censoring), self.trial.event & (time * (1 - TIE_TOLERANCE) <= censoring)

    def logrank_z(self, psi: Floats) -> Floats:
        """Positive when the compared arm's untreated times are the shorter; NaN where there is no variance."""
        score, variance = np.zeros((2, len(psi)))
        strata = [np.flatnonzero(self.trial.stratum == code) for code in range(self.trial.stratum.max() + 1)]
        step = max(1, BATCH // len(self.trial))
        for start in range(0, len(psi), step):
            batch = slice(start, start + step)
            time, event = self.untreated(psi[batch])
            for rows in strata:
                its_score, its_variance = _score_and_variance(time[:, rows], event[:, rows], self.trial.compared[rows])
                score[batch] += its_score
                variance[batch] += its_variance
        return score / np.sqrt(np.where(variance > 0, variance, np.nan))


def _as_switch_times(switch: ArrayLike, trial: TwoArms) -> Floats:
    if_missing = f"write inf for a subject who never switched; otherwise {FILL_IN}"
    times = one_for_each("switch", as_numbers("switch", switch, if_missing), len(trial)).astype(float)
    rules = {
        "a switch cannot come before the start of follow-up": times < 0,
        "only the reference arm can switch: write inf in the compared arm": trial.compared & (times < np.inf),
    }
    for rule, wrong in rules.items():
        if wrong.any():
            raise ValueError(f"switch[{wrong.argmax()}] is {times[wrong.argmax()]}, but {rule}")
    return times


def _estimate_psi(model: _Model, confidence: float) -> tuple[Estimate, Floats]:
    """With its roots."""
    found = scan(model.logrank_z, normal_quantile(confidence))
    if not len(found.roots):
        return Estimate(lower=found.lower, upper=found.upper, reason=Reason.NO_ROOT), found.roots
    reason = Reason.PSI_UNBOUNDED if math.isnan(found.lower + found.upper) else None
    return Estimate(float(np.median(found.roots)), math.nan, found.lower, found.upper, reason), found.roots


def _keeping_the_p_value(trial: TwoArms, time: Floats, event: Bools, z: float, confidence: float) -> Contrast:
    """The model's own standard error would treat psi as known. This one gives the log-rank p-value as randomised."""
    try:
        estimate = trial.log_hazard_ratio(time, event).estimate
    except NotEstimable as failure:
        return Contrast(reason=failure.reason)
    if abs(z) < TIE_TOLERANCE:
        return Contrast(estimate, reason=Reason.NO_VARIANCE)
    return wald(estimate, abs(estimate / z), confidence)


def rpsft(
    time: ArrayLike,
    event: ArrayLike,
    group: ArrayLike,
    switch: ArrayLike,
    *,
    recensor: bool,
    longest_follow_up: ArrayLike | None = None,
    reference: Hashable | None = None,
    strata: ArrayLike | None = None,
    covariates: Mapping[str, ArrayLike] | None = None,
    ties: Ties = "breslow",
    confidence: float = 0.95,
) -> Rpsft:
    """Adjust a hazard ratio for subjects of the reference arm who switched to the compared treatment.

    In the rank-preserving structural failure time model, a subject who spent T_off without the treatment and T_on
    with it would have had the event at U = T_off + T_on exp(psi) if never treated. Psi is estimated as the value at
    which the log-rank test finds U alike in the two arms. The model assumes a common effect: that the treatment does
    as much after a switch as it does from randomisation.

    Parameters
    ----------
    time, event : array-like
        Each subject's time, and 1 for an event or 0 for a censoring.
    group : array-like
        The arm as randomised. There must be two. The compared arm counts as treated throughout.
    switch : array-like
        The time of the switch, or inf for a subject who never switched. A switch at or after the subject's own time
        does not count.
    recensor : bool
        Whether to censor the reference arm's U at C min(1, exp(psi)), where C is `longest_follow_up`. That keeps
        censoring independent of switching, at the cost of the latest events. Both results are usually reported.
    longest_follow_up : array-like, optional
        The time from each subject's start to the data cut-off. Only recensoring needs it.
    reference : label, optional
        The arm whose subjects may switch. By default it is the first in sorted order.
    strata : array-like, optional
        Labels by which the log-rank test and the Cox model are stratified.
    covariates : mapping or DataFrame, optional
        Numeric columns by name, for the Cox model only.
    ties : {"breslow", "efron"}
        How the Cox model treats tied times.
    confidence : float
        The level of the limits.

    Returns
    -------
    Rpsft
        `psi`, with the outermost values that the test does not reject as its limits; `hazard_ratio`, whose limits
        keep the log-rank p-value as randomised; and the adjusted `time` and `event`, from which curves can be drawn.

    References
    ----------
    Robins JM, Tsiatis AA (1991). Correcting for non-compliance in randomized trials using rank preserving structural
    failure time models. Communications in Statistics - Theory and Methods 20, 2609-2631.

    White IR, Babiker AG, Walker S, Darbyshire JH (1999). Randomization-based methods for correcting for treatment
    changes: examples from the Concorde trial. Statistics in Medicine 18, 2617-2634.

    Examples
    --------
    The treatment doubles the time that is left. Half of the control arm takes it up halfway to the event.

    >>> import numpy as np
    >>> import survlib
    >>> untreated = np.arange(1.0, 41)
    >>> switches = np.arange(40) % 2 == 0
    >>> time = np.append(np.where(switches, 1.5 * untreated, untreated), 2 * untreated)
    >>> switch = np.append(np.where(switches, untreated / 2, np.inf), np.full(40, np.inf))
    >>> arm = ["control"] * 40 + ["treated"] * 40
    >>> result = survlib.rpsft(time, np.ones(80), arm, switch, recensor=False)
    >>> result.switched, round(float(np.exp(-result.psi.estimate)), 2)
    (20, 2.0)
    """
    trial = as_two_arms(time, event, group, reference, strata, covariates, ties)
    switch_times = _as_switch_times(switch, trial)
    if not isinstance(recensor, bool | np.bool_):
        raise ValueError(f"recensor must be True or False, not {recensor!r}")
    if recensor and longest_follow_up is None:
        raise ValueError("recensoring needs longest_follow_up: the time from each subject's start to the data cut-off")
    longest = np.inf if longest_follow_up is None else as_longest_follow_up(longest_follow_up, trial.time)
    if not trial.event.any():
        raise NotEstimable(Reason.NO_EVENTS)

    switched = switch_times < trial.time * (1 - TIE_TOLERANCE)
    off_treatment = np.select([trial.compared, switched], [0.0, switch_times], default=trial.time)
    may_be_recensored = ~trial.compared & recensor & switched.any()
    model = _Model(trial, off_treatment, np.where(may_be_recensored, longest, np.inf))
    as_randomised = float(model.logrank_z(np.zeros(1))[0])
    if math.isnan(as_randomised):
        raise NotEstimable(Reason.NO_VARIANCE)

    psi, roots = _estimate_psi(model, confidence)
    if switched.any() and not len(roots):
        result = Rpsft(psi, roots, Contrast(reason=Reason.NO_ROOT), int(switched.sum()), 0, None, None)
    else:
        # Without a switch the reference arm's times are its own, whatever psi is.
        (untreated_time,), (untreated_event,) = model.untreated(np.array([psi.estimate if switched.any() else 0.0]))
        adjusted_time = np.where(trial.compared, trial.time, untreated_time)
        coefficient = _keeping_the_p_value(trial, adjusted_time, untreated_event, as_randomised, confidence)
        recensored = int((trial.event & ~untreated_event).sum())
        result = Rpsft(psi, roots, coefficient, int(switched.sum()), recensored, adjusted_time, untreated_event)
    method = stratified(f"RPSFT model, {trial.contrast}", strata)
    return described(result, method, *event_counts(trial.event), confidence)
