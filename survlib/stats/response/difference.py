"""The difference between two response rates, by the score method of Miettinen and Nurminen (1985)."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_number, check_choice
from survlib.stats.inference import Alternative, ChiSquare, Contrast, chi_square, normal_p, normal_quantile
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.response.counts import Tables, tables
from survlib.stats.sample import Floats

StratumWeights = Literal["mantel_haenszel", "sample_size"]


def most_likely_reference_rate(table: Tables, difference: float) -> Floats:
    """In each stratum, the reference arm's most likely rate if the compared arm's is higher by `difference`.

    It is the middle root of the cubic p³ + a p² + b p + c (Miettinen and Nurminen, appendix I).
    """
    size = table.size
    pooled = (table.x1 + table.x0) / size
    if difference == 0:
        return pooled
    a = (1 + table.n0 / size) * difference - 1 - pooled
    b = ((table.n0 * difference - 2 * table.x0) / size - 1) * difference + pooled
    c = table.x0 / size * difference * (1 - difference)

    # The trigonometric solution. The bounds only keep out rounding error, where two roots or all three coincide.
    radius = np.sqrt(np.maximum(a**2 / 9 - b / 3, 1e-30))
    cosine = (a**3 / 27 - a * b / 6 + c / 2) / radius**3
    root = 2 * radius * np.cos((np.pi + np.arccos(cosine.clip(-1, 1))) / 3) - a / 3
    return root.clip(max(0, -difference), min(1, 1 - difference))


def _variances(table: Tables, difference: float) -> Floats:
    """Of each stratum's observed difference, if the true one is `difference`."""
    p0 = most_likely_reference_rate(table, difference)
    p1 = (p0 + difference).clip(0, 1)
    return (p1 * (1 - p1) / table.n1 + p0 * (1 - p0) / table.n0) * table.size / (table.size - 1)


@dataclass(frozen=True)
class Score:
    """The strata's `weights` sum to 1, so that z(δ) = (estimate - δ) / se(δ)."""

    table: Tables
    weights: Floats
    estimate: float

    def se(self, difference: float) -> float:
        return math.sqrt(self.weights**2 @ _variances(self.table, difference))

    def z(self, difference: float) -> float:
        """NaN at a difference of 0, if all subjects of each stratum respond alike."""
        se = self.se(difference)
        return (self.estimate - difference) / se if se > 0 else math.nan

    def limit(self, critical: float, bound: float) -> float:
        """The difference between the estimate and `bound`, which is -1 or 1, at which |z| is `critical`."""
        from scipy.optimize import brentq  # slow to import

        def beyond_the_limit(difference: float) -> float:
            """It has the sign of |z| - critical, and stays finite at either end, where se may be 0."""
            distance, allowed = abs(self.estimate - difference), critical * self.se(difference)
            return (distance - allowed) / (distance + allowed) if distance else -1.0

        return bound if self.estimate == bound else float(brentq(beyond_the_limit, self.estimate, bound, xtol=1e-12))


def weighted_score(table: Tables, stratum_weights: StratumWeights) -> Score:
    weights = table.size if stratum_weights == "sample_size" else table.n1 * table.n0 / table.size
    return Score(table, weights / weights.sum(), float((weights * table.differences).sum() / weights.sum()))


def equal_differences(table: Tables) -> ChiSquare:
    """Test that the strata share one difference: the least that the sum of their own z² can be, at any difference."""
    from scipy.optimize import minimize_scalar  # slow to import

    observed = table.differences
    if len(observed) < 2:
        raise NotEstimable(Reason.NO_VARIANCE)
    if not _variances(table, 0).any():
        raise NotEstimable(Reason.SAME_RESPONSE)

    def summed(difference: float) -> float:
        variances = np.maximum(_variances(table, difference), 1e-300)
        return float(((observed - difference) ** 2 / variances).sum())

    least = minimize_scalar(summed, bounds=(observed.min(), observed.max()), options={"xatol": 1e-10}).fun
    return chi_square(least, len(observed) - 1)


def risk_difference(
    response: ArrayLike,
    group: ArrayLike,
    *,
    reference: Hashable | None = None,
    strata: ArrayLike | None = None,
    stratum_weights: StratumWeights = "mantel_haenszel",
    null_difference: float = 0.0,
    alternative: Alternative = "two-sided",
    confidence: float = 0.95,
) -> Contrast:
    """Estimate and test the difference between two response rates, by Miettinen and Nurminen's score method.

    The limits are the differences that the test just fails to reject. They exist even if nobody responds.

    Parameters
    ----------
    response : array_like
        For each subject, 1 for a responder and 0 otherwise.
    group : array_like
        Each subject's arm. There must be two.
    reference : hashable, optional
        The arm whose rate is subtracted. By default, the first in sorted order.
    strata : array_like, optional
        Each subject's stratum. A stratum that holds only one arm takes no part.
    stratum_weights : {"mantel_haenszel", "sample_size"}, default "mantel_haenszel"
        A stratum of N = n1 + n0 subjects weighs n1 n0 / N, which makes z² the CMH statistic, or else N.
    null_difference : float, default 0
        The difference that is tested. For non-inferiority with a margin of 10 points, where responding is the
        benefit, give -0.1 and `alternative="greater"`.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" means that the true difference is above `null_difference`.
    confidence : float, default 0.95
        The level of the two-sided limits.

    Returns
    -------
    Contrast
        The compared arm's rate minus the reference's, as a fraction (`estimate`, `lower`, `upper`), with the test's
        `z` and `p`. `se` is the score's at the estimate; neither the limits nor the test come from it.

    Raises
    ------
    NotEstimable
        If no stratum holds both arms.

    References
    ----------
    Miettinen O, Nurminen M (1985). Comparative analysis of two rates. Statistics in Medicine 4, 213-226.

    Examples
    --------
    >>> import survlib
    >>> response = [1] * 48 + [0] * 32 + [1] * 56 + [0] * 14
    >>> arm = ["Control"] * 80 + ["Experimental"] * 70
    >>> difference = survlib.risk_difference(response, arm, reference="Control")
    >>> round(difference.estimate, 4), round(difference.lower, 4), round(difference.upper, 4)
    (0.2, 0.0528, 0.3382)
    """
    check_choice("stratum_weights", stratum_weights, get_args(StratumWeights))
    tested = as_number("null_difference", null_difference)
    if not -1 < tested < 1:
        raise ValueError(f"null_difference must lie between -1 and 1, as -0.1 does for 10 points; not {tested:g}")
    critical = normal_quantile(confidence)
    table = tables(response, group, reference, strata)

    score = weighted_score(table, stratum_weights)
    z = score.z(tested)
    result = Contrast(
        score.estimate,
        score.se(score.estimate),
        lower=score.limit(critical, -1.0),
        upper=score.limit(critical, 1.0),
        reason=Reason.SAME_RESPONSE if math.isnan(z) else None,
        z=z,
        p=normal_p(z, alternative),
    )
    method = f"Risk difference (tested against {tested:g})" if tested else "Risk difference"
    return table.describe(result, method, strata, confidence)
