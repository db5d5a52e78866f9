"""Proportional hazards for the subdistribution of an event (Fine and Gray 1999)."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_share
from survlib.stats.competing.outcomes import Outcomes, outcomes
from survlib.stats.models.fitting import fit_partial_likelihood
from survlib.stats.models.partial_likelihood import PartialLikelihood, RiskSums
from survlib.stats.models.regression import Regression, design
from survlib.stats.models.spans import Spans
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import described, stratified
from survlib.stats.sample import Floats, Ints, RightCensored, as_strata, event_counts, weighted_counts


class _WeightedLikelihood(PartialLikelihood):
    """A subject with a competing event at T stays at risk, with the weight G(t-) / G(T-).

    G is the Kaplan-Meier curve of censoring in the stratum. The weight is a factor of t times a factor of the
    subject, so that every sum over subjects and times is a product of two running sums.
    """

    def __init__(self, sample: Outcomes, stratum: Ints) -> None:
        super().__init__(RightCensored(sample.time, sample.event), stratum, efron=False, every_time=True)
        self.competing = np.flatnonzero(sample.competing)
        self.competing_slot = self.exit[self.competing]
        self.censored = np.flatnonzero(~sample.event & ~sample.competing)
        self.followed = self.from_on(np.bincount(self.exit, minlength=self.slots).astype(float))
        self.censoring_hazard = np.bincount(self.exit[self.censored], minlength=self.slots) / self.followed
        self.uncensored = np.ones(self.slots)
        for slots in self.strata:
            np.cumprod(1 - self.censoring_hazard[slots][:-1], out=self.uncensored[slots][1:])

    @cached_property
    def spans(self) -> Spans:
        first, stop = self.stratum_ends()
        last = self.exit + 1
        last[self.competing] = stop[self.competing]
        return Spans(first + 1, last, self.slots)

    def _departed(self, values: Floats) -> Floats:
        """For each slot, the sum of values / G(T-) over the competing events strictly before it."""
        own = weighted_counts(self.competing_slot, values[self.competing], self.slots) / self.uncensored
        sums = np.roll(self.up_to(own), 1)
        sums[self.openings] = 0
        return sums

    def _weighted(self, per_event: Floats) -> Floats:
        return self.by_slot(per_event) * self.uncensored

    def over_risk_sets(self, values: Floats, wide: bool) -> Floats:
        return super().over_risk_sets(values, wide) + (self.uncensored * self._departed(values))[self.event_slot]

    def while_at_risk(self, per_event: Floats, wide: bool) -> Floats:
        sums = super().while_at_risk(per_event, wide)
        to_come = np.roll(self.from_on(self._weighted(per_event)), -1)
        to_come[self.openings - 1] = 0
        sums[self.competing] += (to_come / self.uncensored)[self.competing_slot]
        return sums

    def influence(self, rows: Floats, sums: RiskSums) -> Floats:
        """Each subject's part in the score: the paper's eta, and its psi for having estimated G."""
        hazard = 1 / sums.denominator
        exposure = self.while_at_risk(hazard, sums.wide)
        departed, hazard_to_come = self._departed(sums.risk), self.from_on(self._weighted(hazard))
        influence = np.empty_like(rows)
        for row, mean, out in zip(rows, sums.mean, influence, strict=True):
            out[:] = sums.risk * (self.while_at_risk(mean * hazard, sums.wide) - row * exposure)
            out[self.events] += row[self.events] - mean
            # The paper's q(u): over the competing events before u, and the event times from u on.
            mean_to_come = self.from_on(self._weighted(mean * hazard))
            q = self._departed(row * sums.risk) * hazard_to_come - departed * mean_to_come
            per_censoring = q / self.followed
            out[self.censored] += per_censoring[self.exit[self.censored]]
            out -= self.up_to(per_censoring * self.censoring_hazard)[self.exit]
        return influence


def fine_gray(
    time: ArrayLike,
    event: ArrayLike,
    competing: ArrayLike,
    covariates: Mapping[str, ArrayLike],
    *,
    strata: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Regression:
    """Fine and Gray's model of the subdistribution hazard, with Breslow's ties and the sandwich variance.

    A covariate that has no finite coefficient is marked by its `reason`, as in `cox`.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for a subject who had the event of interest.
    competing : array_like
        1 or True for a subject whose follow-up ended in a competing event.
    covariates : dict of array_like, or DataFrame
        Numeric columns by name. `indicators` turns a factor into such columns.
    strata : array_like, optional
        Each subject's stratum. Each stratum has its own baseline and its own curve of censoring.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.

    Returns
    -------
    Regression
        `hazard_ratios` and `coefficients` (their logarithms) by covariate, each with its limits and Wald test, and
        their `covariance`. `loglik` is a pseudo-likelihood, which gives no likelihood-ratio test.

    References
    ----------
    Fine JP, Gray RJ (1999). A proportional hazards model for the subdistribution of a competing risk. Journal of the
    American Statistical Association 94:496–509.

    Zhou B, Latouche A, Rocha V, Fine J (2011). Competing risks regression for stratified data. Biometrics 67:661–670.

    Examples
    --------
    R's `cmprsk::crr` gives the same values.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 0, 0, 1]
    >>> competing = [0, 1, 0, 0, 0, 0, 0, 1, 0, 0]
    >>> arm = ["drug"] * 5 + ["control"] * 5
    >>> treated = survlib.indicators("arm", arm, reference="control")
    >>> ratio = survlib.fine_gray(time, event, competing, treated).hazard_ratios["arm=drug"]
    >>> print(f"{ratio.estimate:.4f} ({ratio.lower:.4f} to {ratio.upper:.4f})")
    0.7057 (0.1766 to 2.8201)
    """
    sample = outcomes(time, event, competing)
    confidence = as_share("confidence", confidence)
    size, events = event_counts(sample.event)
    stratum = as_strata(strata, size).codes
    matrix = design(covariates, size)
    if not events:
        raise NotEstimable(Reason.NO_EVENTS)
    likelihood = _WeightedLikelihood(sample, stratum)
    kept, _, fit = fit_partial_likelihood(likelihood, matrix.rows)

    rows = matrix.rows[kept]
    influence = likelihood.influence(rows, likelihood.sums(rows, fit.point.parameters))
    shifts = fit.covariance @ influence  # of the coefficients, by each subject
    sandwich = replace(fit, covariance=shifts @ shifts.T)

    model = Regression(*matrix.coefficients(sandwich, kept, confidence), fit.point.loglik, size, events)
    return described(model, stratified("Fine-Gray model of the subdistribution", strata), size, events, confidence)
