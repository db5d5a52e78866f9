"""Logistic regression by maximum likelihood, with an intercept for each stratum."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, log_expit

from survlib.stats.arguments import as_share
from survlib.stats.inference import ChiSquare, Contrast, chi_square, exponentiated
from survlib.stats.models.monotone import unbounded_parameters
from survlib.stats.models.newton import Maximum, Point, independent_columns, maximise
from survlib.stats.models.regression import Regression, design
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.response.counts import as_responses
from survlib.stats.result import Result, described, stratified
from survlib.stats.sample import Bools, Floats, Ints, as_strata, weighted_counts

SETTLED = 1e-4  # the step that may remain, in standard errors


@dataclass(frozen=True)
class Logistic(Result):
    """`coefficients` are log odds ratios, by the names of the covariates, in the order of `covariance`."""

    coefficients: dict[str, Contrast]
    covariance: Floats
    loglik: float
    subjects: int
    responders: int
    likelihood_ratio: ChiSquare

    @property
    def odds_ratios(self) -> dict[str, Contrast]:
        return {name: exponentiated(coefficient) for name, coefficient in self.coefficients.items()}

    def wald(self, names: Iterable[str] | None = None) -> ChiSquare:
        """The joint test that these coefficients, or all, are zero. Aliased ones take no part."""
        return Regression(self.coefficients, self.covariance, self.loglik, self.subjects, self.responders).wald(names)


def _evaluate(rows: Floats, responded: Bools, parameters: Floats) -> Point:
    log_odds = parameters @ rows
    fitted, complement = expit(log_odds), expit(-log_odds)
    loglik = float(log_expit(np.where(responded, log_odds, -log_odds)).sum())
    score = rows @ np.where(responded, complement, -fitted)
    return Point(parameters, loglik, score, (rows * (fitted * complement)) @ rows.T)


def _with_separation(fit: Maximum, rows: Floats, responded: Bools) -> Maximum:
    """The fit, with the infinite parameters marked: those that move along a direction in which no responder's odds
    fall and nobody else's rise (Albert and Anderson 1984). A fit that has plainly come to rest needs no search."""
    step = fit.covariance @ fit.point.score
    if abs(step @ rows).max() < 1e-3 and np.trace(fit.covariance) < 1e3:
        return replace(fit, diverging=np.zeros(len(rows), dtype=bool))
    towards_the_outcome = np.where(responded, rows, -rows).T
    infinite = unbounded_parameters(len(rows), lambda direction: towards_the_outcome)
    if not (infinite | (abs(step) < SETTLED * np.sqrt(np.diag(fit.covariance)))).all():
        raise NotEstimable(Reason.NOT_CONVERGED)
    return replace(fit, diverging=infinite)


def _fit(covariates: Floats, responded: Bools, stratum: Ints) -> tuple[Bools, Point, Maximum]:
    """Which covariates are not aliased; and for those, the likelihood with the intercepts alone and at its highest.

    A stratum whose subjects all respond alike has an infinite intercept, and says nothing of the covariates.
    """
    sizes = np.bincount(stratum)
    rates = weighted_counts(stratum, responded.astype(float), len(sizes)) / sizes
    mixed = np.flatnonzero((rates > 0) & (rates < 1))
    if not len(mixed):
        raise NotEstimable(Reason.SAME_RESPONSE)
    used = np.isin(stratum, mixed)
    intercepts = (stratum[used] == mixed[:, None]).astype(float)
    covariates, responded = covariates[:, used], responded[used]

    within_strata = covariates - (covariates @ intercepts.T / sizes[mixed]) @ intercepts
    kept = independent_columns(within_strata @ within_strata.T, len(responded))
    if not kept.any():
        raise NotEstimable(Reason.ALIASED)
    rows = np.vstack([within_strata[kept], intercepts])
    evaluate = partial(_evaluate, rows, responded)
    null = evaluate(np.append(np.zeros(kept.sum()), np.log(rates[mixed] / (1 - rates[mixed]))))
    return kept, null, _with_separation(maximise(evaluate, null), rows, responded)


def logistic(
    response: ArrayLike,
    covariates: Mapping[str, ArrayLike],
    *,
    strata: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Logistic:
    """Fit a logistic regression of a response on numeric covariates.

    A covariate that is constant, or collinear with the strata and those before it, is left out of the fit. One whose
    coefficient is infinite stays in, so that the others take their limiting values. Both are marked by their `reason`.

    Parameters
    ----------
    response : array_like
        For each subject, 1 for a responder and 0 otherwise.
    covariates : mapping of str to array_like, or DataFrame
        Numeric columns by name. `indicators` turns a factor into such.
    strata : array_like, optional
        Each subject's stratum, which enters as a factor. The likelihood is not conditional, so the strata should be
        few and large.
    confidence : float, default 0.95
        The level of the two-sided Wald limits.

    Returns
    -------
    Logistic
        `coefficients` and `odds_ratios` by name, without the intercepts; `covariance`, `loglik`, the
        `likelihood_ratio` test of all the covariates, and `wald(names)` for a joint test of some.

    Raises
    ------
    NotEstimable
        If no stratum holds both a responder and a non-responder, or no covariate varies within those that do.

    References
    ----------
    Albert A, Anderson JA (1984). On the existence of maximum likelihood estimates in logistic regression models.
    Biometrika 71, 1-10.

    Examples
    --------
    >>> import survlib
    >>> response = [1] * 48 + [0] * 32 + [1] * 56 + [0] * 14
    >>> model = survlib.logistic(response, {"treated": [0] * 80 + [1] * 70})
    >>> round(model.odds_ratios["treated"].estimate, 2)
    2.67
    """
    confidence = as_share("confidence", confidence)
    responded = as_responses(response)
    subjects, responders = len(responded), int(responded.sum())
    stratum = as_strata(strata, subjects).codes
    matrix = design(covariates, subjects)

    kept, null, fit = _fit(matrix.rows, responded, stratum)
    coefficients, covariance = matrix.coefficients(fit, kept, confidence)
    for name, coefficient in coefficients.items():
        if coefficient.reason is Reason.INFINITE:
            coefficients[name] = Contrast(reason=Reason.SEPARATED)
    likelihood_ratio = chi_square(2 * (fit.point.loglik - null.loglik), int(kept.sum()))
    model = Logistic(coefficients, covariance, fit.point.loglik, subjects, responders, likelihood_ratio)
    return described(model, stratified("Logistic regression", strata), subjects, responders, confidence)
