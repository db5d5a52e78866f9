"""The proportional rates model (Lin, Wei, Yang and Ying 2000)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_share, check_choice
from survlib.stats.models.cox import Ties
from survlib.stats.models.fitting import fit_partial_likelihood
from survlib.stats.models.partial_likelihood import PartialLikelihood, RiskSums
from survlib.stats.models.regression import design
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.recurrent.follow_up import BEFORE_THE_ORIGIN, follow_up_rows
from survlib.stats.recurrent.rates import RateRegression
from survlib.stats.result import described, stratified
from survlib.stats.sample import Floats, RightCensored, as_strata, weighted_counts

ROUNDING = 1e-8  # an influence so far below the model's own standard error is rounding error


def _score_residuals(likelihood: PartialLikelihood, covariates: Floats, sums: RiskSums) -> Floats:
    """Each row's part in the score: the integral of (x - the mean of x in the risk set) over dN - risk dΛ."""
    baseline_rate = 1 / sums.denominator
    exposure = likelihood.while_at_risk(baseline_rate, sums.wide)
    residuals = np.empty_like(covariates)
    for x, mean, out in zip(covariates, sums.mean, residuals, strict=True):
        expected = sums.risk * (x * exposure - likelihood.while_at_risk(mean * baseline_rate, sums.wide))
        mean_over_ties = likelihood.by_slot(mean)[likelihood.event_slot] / likelihood.tied
        out[:] = -expected
        out[likelihood.events] += x[likelihood.events] - mean_over_ties
    return residuals


def lwyy(
    subject: ArrayLike,
    time: ArrayLike,
    event: ArrayLike,
    covariates: Mapping[str, ArrayLike],
    *,
    entry: ArrayLike | None = None,
    strata: ArrayLike | None = None,
    ties: Ties = "breslow",
    confidence: float = 0.95,
) -> RateRegression:
    """Rate ratios for repeated events: the Andersen-Gill estimates, with the sandwich variance by subject.

    The data have a row for each event, and one for the end of follow-up unless that is an event too. Every argument
    has a value for each row, and the rows may come in any order.

    Parameters
    ----------
    subject : array_like
        Whose row it is.
    time : array_like
        When the row ends.
    event : array_like
        1 if the row ends in an event, and 0 if not.
    covariates : mapping of str to array_like, or DataFrame
        Numeric columns by name, or a DataFrame. `indicators` turns a factor into such columns.
    entry : array_like, optional
        When the row starts. A subject's rows may leave gaps, and may not overlap. By default a row starts where the
        subject's row before it ends, and the first at time 0.
    strata : array_like, optional
        Labels. Each stratum has a baseline rate of its own.
    ties : {"breslow", "efron"}
        "breslow", as in SAS, or "efron", as in R.
    confidence : float
        The level of the limits.

    Returns
    -------
    RateRegression
        The `rate_ratios`, their logarithms as `coefficients`, and the robust `covariance`. A term that is collinear
        with others, or whose estimate is infinite, says so in its `reason`.

    References
    ----------
    Lin, Wei, Yang and Ying (2000), Journal of the Royal Statistical Society B 62, 711-730.

    Examples
    --------
    >>> import survlib
    >>> subject = [1, 1, 1, 2, 2, 3, 3, 4]
    >>> time = [2, 5, 9, 4, 9, 6, 9, 9]
    >>> event = [1, 1, 0, 1, 0, 1, 0, 0]
    >>> fit = survlib.lwyy(subject, time, event, {"treated": [0, 0, 0, 0, 0, 1, 1, 1]})
    >>> round(fit.rate_ratios["treated"].estimate, 3)
    0.333
    """
    check_choice("ties", ties, get_args(Ties))
    confidence = as_share("confidence", confidence)
    rows = follow_up_rows(subject, time, event, entry)
    stratum = as_strata(strata, len(rows.order)).codes[rows.order]
    matrix = design(covariates, len(rows.order))
    if not rows.events:
        raise NotEstimable(Reason.NO_EVENTS)

    # The partial likelihood uses only the order of the times, and positions leave room for an event at time 0.
    stop, start = ((position - BEFORE_THE_ORIGIN).astype(float) for position in (rows.stop, rows.start))
    likelihood = PartialLikelihood(RightCensored(stop, rows.event, start), stratum, ties == "efron")
    standardized = matrix.rows.take(rows.order, axis=1)
    kept, _, fit = fit_partial_likelihood(likelihood, standardized)

    fitted = standardized[kept]
    residuals = _score_residuals(likelihood, fitted, likelihood.sums(fitted, fit.point.parameters))
    by_subject = np.array([weighted_counts(rows.subject, residual, rows.subjects) for residual in residuals])
    influence = fit.covariance @ by_subject
    influence[abs(influence).max(axis=1) < ROUNDING * np.sqrt(np.diag(fit.covariance))] = 0
    robust = replace(fit, covariance=influence @ influence.T)

    model = RateRegression(*matrix.coefficients(robust, kept, confidence), fit.point.loglik, rows.subjects, rows.events)
    return described(model, stratified("LWYY model", strata), rows.subjects, rows.events, confidence)
