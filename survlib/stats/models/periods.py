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
    """Cox's model of two arms with a hazard ratio that changes at the times in `periods`.

    [6, 12] gives (0, 6], (6, 12] and beyond; an event at time 0 falls in the first. The partial likelihood is a
    product over the periods, so each is fitted alone, by counting only its own events.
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
