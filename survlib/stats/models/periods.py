"""The hazard ratio of two arms within periods of follow-up."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_floats
from survlib.stats.inference import ChiSquare, Contrast, chi_square, exponentiated
from survlib.stats.models.cox import Cox, Ties, cox
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result, described, stratified
from survlib.stats.risk_sets import count_before, settled
from survlib.stats.sample import Bools, Floats, Ints, as_groups, event_counts, right_censored, two_arms


@dataclass(frozen=True)
class CoxPeriods(Result):
    """A log hazard ratio for each period, which runs from its `start` to the next. The last has no end.

    `events` are the compared arm's. `likelihood_ratio` is twice the gain in log-likelihood over a single ratio, and
    `informative` counts the periods that have a part in it.
    """

    start: Floats
    coefficients: tuple[Contrast, ...]
    events: Ints
    reference_events: Ints
    likelihood_ratio: float
    informative: int

    @property
    def hazard_ratios(self) -> tuple[Contrast, ...]:
        return tuple(exponentiated(coefficient) for coefficient in self.coefficients)

    def equality(self) -> ChiSquare:
        """The likelihood-ratio test that the ratios are equal.

        Unlike Wald's, it keeps a period whose events are all in one arm, which may be the strongest evidence.
        """
        if self.informative < 2:
            raise NotEstimable(Reason.TOO_FEW_PERIODS)
        return chi_square(self.likelihood_ratio, self.informative - 1)


def _cuts(periods: ArrayLike) -> Floats:
    cuts = as_floats("periods", periods)
    if cuts.ndim != 1 or not len(cuts) or not np.isfinite(cuts).all() or not (np.diff(cuts, prepend=0) > 0).all():
        raise ValueError("periods must be one or more increasing times, all positive and finite")
    return cuts


def cox_periods(
    time: ArrayLike,
    event: ArrayLike,
    group: ArrayLike,
    periods: ArrayLike,
    *,
    reference: Hashable | None = None,
    strata: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    ties: Ties = "breslow",
    confidence: float = 0.95,
) -> CoxPeriods:
    """Cox's model of two arms, with a hazard ratio for each period of follow-up.

    The partial likelihood is a product over the periods, so each is fitted alone, by counting only its own events.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    group : array_like
        Each subject's arm.
    periods : array_like
        The times at which the hazard ratio may change. [6, 12] gives (0, 6], (6, 12] and beyond. An event at time 0
        falls in the first period.
    reference : label, optional
        The reference arm. By default it is the first label in sorted order.
    strata : array_like, optional
        Each subject's stratum. Each stratum has its own baseline hazard.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.
    ties : {"breslow", "efron"}, default "breslow"
        The rule for tied events. Breslow's is the default of SAS, and Efron's that of R.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.

    Returns
    -------
    CoxPeriods
        For each period, its `start`, its entry in `hazard_ratios`, and the arms' `events` and `reference_events`.
        `equality()` is the likelihood-ratio test of a single hazard ratio.

    References
    ----------
    Cox DR (1972). Regression models and life-tables. Journal of the Royal Statistical Society, Series B 34:187–220.

    Kalbfleisch JD, Prentice RL (1980). The Statistical Analysis of Failure Time Data. Wiley.

    Examples
    --------
    R's `coxph` with `ties = "breslow"` gives the same ratios after `survSplit`.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> arm = ["drug"] * 5 + ["control"] * 5
    >>> model = survlib.cox_periods(time, event, arm, [4], reference="control")
    >>> [round(ratio.estimate, 4) for ratio in model.hazard_ratios]
    [0.2414, 1.1372]
    """
    sample, cuts = settled(right_censored(time, event, entry)), _cuts(periods)
    compared, contrast = two_arms(group, reference, len(sample))
    stratum = None if strata is None else as_groups("strata", strata, len(sample)).codes
    period = count_before(cuts, sample.time)

    def fit(counted: Bools) -> Cox:
        arm = {"arm": compared}
        return cox(sample.time, counted, arm, strata=stratum, entry=sample.entry, ties=ties, confidence=confidence)

    count = len(cuts) + 1
    events = np.bincount(period[sample.event & compared], minlength=count)
    reference_events = np.bincount(period[sample.event & ~compared], minlength=count)

    coefficients, gains = [], []
    for index in range(count):
        try:
            model = fit(sample.event & (period == index))
        except NotEstimable as error:
            coefficient = Contrast(reason=Reason.NO_EXPOSURE if index > period.max() else error.reason)
        else:
            coefficient = model.coefficients["arm"]
            gains.append(model.likelihood_ratio.chi2)
        events_in_both_arms = events[index] and reference_events[index]
        if coefficient.reason in (Reason.INFINITE, Reason.ALIASED) and not events_in_both_arms:
            coefficient = Contrast(reason=Reason.ARM_WITHOUT_EVENTS)
        coefficients.append(coefficient)

    over_one_ratio = sum(gains) - fit(sample.event).likelihood_ratio.chi2 if len(gains) > 1 else 0.0
    result = CoxPeriods(np.append(0.0, cuts), tuple(coefficients), events, reference_events, over_one_ratio, len(gains))
    method = stratified(f"Hazard ratio by period, {contrast}", strata)
    return described(result, method, *event_counts(sample.event), confidence)
