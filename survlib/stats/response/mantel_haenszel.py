"""Mantel and Haenszel's ratios, and their test. With one stratum the ratios and their limits are the usual ones."""

import math
from collections.abc import Hashable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from survlib.stats.arguments import as_share
from survlib.stats.inference import ChiSquare, Contrast, chi_square, exponentiated, wald
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.response.counts import Tables, tables


@dataclass(frozen=True)
class CochranMantelHaenszel(ChiSquare):
    """`observed` and `expected` are the compared arm's responders. `z` is positive if it has more than expected."""

    observed: int
    expected: float
    variance: float
    z: float


def _log_odds_ratio(table: Tables, confidence: float) -> Contrast:
    """The letters are those of Robins, Breslow and Greenland."""
    others1, others0 = table.n1 - table.x1, table.n0 - table.x0
    r, s = table.x1 * others0 / table.size, table.x0 * others1 / table.size
    p, q = (table.x1 + others0) / table.size, (table.x0 + others1) / table.size
    numerator, denominator = r.sum(), s.sum()
    if not (numerator and denominator):
        return Contrast(reason=Reason.EMPTY_CELL)
    variance = (p @ r / numerator**2 + (p @ s + q @ r) / (numerator * denominator) + q @ s / denominator**2) / 2
    return wald(math.log(numerator / denominator), math.sqrt(variance), confidence)


def _log_risk_ratio(table: Tables, confidence: float) -> Contrast:
    numerator, denominator = (table.x1 * table.n0 / table.size).sum(), (table.x0 * table.n1 / table.size).sum()
    if not (numerator and denominator):
        return Contrast(reason=Reason.ARM_WITHOUT_RESPONDERS)
    spread = (table.n1 * table.n0 * (table.x1 + table.x0) - table.x1 * table.x0 * table.size) / table.size**2
    return wald(math.log(numerator / denominator), math.sqrt(spread.sum() / (numerator * denominator)), confidence)


def odds_ratio(
    response: ArrayLike,
    group: ArrayLike,
    *,
    reference: Hashable | None = None,
    strata: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Contrast:
    """Estimate the ratio of two arms' odds of response, by Mantel and Haenszel's method.

    Nothing is added to an empty cell: a ratio of 0 or infinity is NaN, and its `reason` says why.

    Parameters
    ----------
    response : array_like
        For each subject, 1 for a responder and 0 otherwise.
    group : array_like
        Each subject's arm. There must be two.
    reference : hashable, optional
        The arm in the denominator. By default, the first in sorted order.
    strata : array_like, optional
        Each subject's stratum. A stratum that holds only one arm takes no part.
    confidence : float, default 0.95
        The level of the two-sided limits.

    Returns
    -------
    Contrast
        The ratio (`estimate`, `lower`, `upper`). `se`, `z` and `p` are those of its logarithm, with the variance of
        Robins, Breslow and Greenland.

    References
    ----------
    Robins J, Breslow N, Greenland S (1986). Estimators of the Mantel-Haenszel variance consistent in both sparse data
    and large-strata limiting models. Biometrics 42, 311-323.

    Examples
    --------
    >>> import survlib
    >>> response = [1] * 48 + [0] * 32 + [1] * 56 + [0] * 14
    >>> arm = ["Control"] * 80 + ["Experimental"] * 70
    >>> ratio = survlib.odds_ratio(response, arm, reference="Control")
    >>> round(ratio.estimate, 2), round(ratio.lower, 2), round(ratio.upper, 2)
    (2.67, 1.28, 5.57)
    """
    confidence = as_share("confidence", confidence)
    table = tables(response, group, reference, strata)
    return table.describe(exponentiated(_log_odds_ratio(table, confidence)), "Odds ratio", strata, confidence)


def risk_ratio(
    response: ArrayLike,
    group: ArrayLike,
    *,
    reference: Hashable | None = None,
    strata: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Contrast:
    """Estimate the ratio of two arms' response rates, by Mantel and Haenszel's method.

    Nothing is added to an empty cell: a ratio of 0 or infinity is NaN, and its `reason` says why.

    Parameters
    ----------
    response : array_like
        For each subject, 1 for a responder and 0 otherwise.
    group : array_like
        Each subject's arm. There must be two.
    reference : hashable, optional
        The arm in the denominator. By default, the first in sorted order.
    strata : array_like, optional
        Each subject's stratum. A stratum that holds only one arm takes no part.
    confidence : float, default 0.95
        The level of the two-sided limits.

    Returns
    -------
    Contrast
        The ratio (`estimate`, `lower`, `upper`). `se`, `z` and `p` are those of its logarithm, with the variance of
        Greenland and Robins.

    References
    ----------
    Greenland S, Robins JM (1985). Estimation of a common effect parameter from sparse follow-up data. Biometrics 41,
    55-68.

    Examples
    --------
    >>> import survlib
    >>> response = [1] * 48 + [0] * 32 + [1] * 56 + [0] * 14
    >>> arm = ["Control"] * 80 + ["Experimental"] * 70
    >>> ratio = survlib.risk_ratio(response, arm, reference="Control")
    >>> round(ratio.estimate, 2), round(ratio.lower, 2), round(ratio.upper, 2)
    (1.33, 1.08, 1.65)
    """
    confidence = as_share("confidence", confidence)
    table = tables(response, group, reference, strata)
    return table.describe(exponentiated(_log_risk_ratio(table, confidence)), "Risk ratio", strata, confidence)


def cmh(
    response: ArrayLike, group: ArrayLike, *, reference: Hashable | None = None, strata: ArrayLike | None = None
) -> CochranMantelHaenszel:
    """Test whether two arms have the same response rate in every stratum, by the Cochran-Mantel-Haenszel test.

    There is no continuity correction.

    Parameters
    ----------
    response : array_like
        For each subject, 1 for a responder and 0 otherwise.
    group : array_like
        Each subject's arm. There must be two.
    reference : hashable, optional
        The reference arm, which sets the sign of `z`. By default, the first in sorted order.
    strata : array_like, optional
        Each subject's stratum. A stratum that holds only one arm takes no part.

    Returns
    -------
    CochranMantelHaenszel
        `chi2`, `df` and the two-sided `p`; the compared arm's `observed` and `expected` responders, their `variance`,
        and `z`.

    Raises
    ------
    NotEstimable
        If no stratum holds both arms, or none of those holds both a responder and a non-responder.

    References
    ----------
    Mantel N, Haenszel W (1959). Statistical aspects of the analysis of data from retrospective studies of disease.
    Journal of the National Cancer Institute 22, 719-748.

    Examples
    --------
    >>> import survlib
    >>> response = [1] * 48 + [0] * 32 + [1] * 56 + [0] * 14
    >>> arm = ["Control"] * 80 + ["Experimental"] * 70
    >>> test = survlib.cmh(response, arm, strata=["I", "II"] * 75)
    >>> round(test.chi2, 2), round(test.p, 4)
    (6.93, 0.0085)
    """
    table = tables(response, group, reference, strata)
    responders, size = table.x1 + table.x0, table.size
    observed, expected = int(table.x1.sum()), float((responders * table.n1 / size).sum())
    variance = float((table.n1 * table.n0 * responders * (size - responders) / (size**2 * (size - 1))).sum())
    if not variance:
        raise NotEstimable(Reason.SAME_RESPONSE)
    z = (observed - expected) / math.sqrt(variance)
    test = chi_square(z**2, 1)
    result = CochranMantelHaenszel(test.chi2, test.df, test.p, observed, expected, variance, z)
    return table.describe(result, "Cochran-Mantel-Haenszel test", strata)
