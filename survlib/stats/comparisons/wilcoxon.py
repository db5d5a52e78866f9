"""Wilcoxon's tests for uncensored values: mid-ranks, a variance corrected for ties, no continuity correction."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import FILL_IN, as_finite, as_numbers
from survlib.stats.comparisons.gehan import MOST_FOR_EXACT, as_extreme, exact_p
from survlib.stats.inference import Alternative, normal_p
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result, described
from survlib.stats.risk_sets import TIE_TOLERANCE, tie_ranks
from survlib.stats.sample import Floats


@dataclass(frozen=True)
class Wilcoxon(Result):
    """`w` is a sum of ranks among `size` values. `p_exact` is None above 60 values."""

    w: float
    mean: float
    variance: float
    z: float
    p: float
    p_exact: float | None
    size: int


@dataclass(frozen=True)
class RankSum(Wilcoxon):
    """`mann_whitney` counts the pairs in which x is the larger, and half of the tied pairs."""

    mann_whitney: float


def _finite(name: str, values: ArrayLike) -> Floats:
    column = as_numbers(name, values, FILL_IN).astype(float, copy=False)
    if column.ndim != 1 or not np.isfinite(column).all():
        raise ValueError(f"{name} must be one-dimensional and finite")
    return column


def _midranks(values: Floats) -> Floats:
    """Ranks from 1, where tied values share the mean of theirs. Ties are settled on sizes, which are not negative."""
    size_ranks = tie_ranks(abs(values))[1] + 1
    _, position, ties = np.unique(np.sign(values) * size_ranks, return_inverse=True, return_counts=True)
    return (ties.cumsum() - (ties - 1) / 2)[position]


def _exact_signed_rank_p(ranks: Floats, w: float, mean: float, alternative: Alternative) -> float:
    """Each rank joins the sum with probability one half. Mid-ranks are doubled, to make them whole."""
    chance = np.zeros(round(4 * mean) + 1)
    chance[0] = 1
    for doubled in np.rint(2 * ranks).astype(int):
        chance = (chance + np.roll(chance, doubled)) / 2
    sums = np.arange(len(chance)) / 2
    return min(1.0, float(chance[as_extreme(sums - mean, w - mean, alternative)].sum()))


def signed_rank(x: ArrayLike, centre: float = 0.0, *, alternative: Alternative = "two-sided") -> Wilcoxon:
    """Wilcoxon's signed-rank test that uncensored values are symmetric about a centre.

    It uses mid-ranks, a variance corrected for ties, and no continuity correction.

    Parameters
    ----------
    x : array_like
        The values, or the differences within pairs.
    centre : float, default 0
        The centre under the null hypothesis. Values equal to it are left out.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" is that the values lie above the centre.

    Returns
    -------
    Wilcoxon
        `w`, the sum of the ranks above the centre, with its `mean`, `variance`, `z` and `p`. `p_exact` is None above 60
        values.

    References
    ----------
    Wilcoxon F (1945). Individual comparisons by ranking methods. Biometrics Bulletin 1:80–83.

    Examples
    --------
    R's `wilcox.test` with `mu = 2` gives the same values.

    >>> import survlib
    >>> test = survlib.signed_rank([1.8, 3.4, 4.1, 5.6, 7.2], centre=2)
    >>> print(f"w = {test.w:g}, exact p = {test.p_exact:.3f}")
    w = 14, exact p = 0.125
    """
    values, centre = _finite("x", x), as_finite("centre", centre)
    deviation = values - centre
    deviation = deviation[abs(deviation) > TIE_TOLERANCE * abs(centre)]
    if not len(deviation):
        raise NotEstimable(Reason.NO_VARIANCE)
    ranks = _midranks(abs(deviation))

    w = float(ranks[deviation > 0].sum())
    mean = float(ranks.sum() / 2)
    variance = float((ranks**2).sum() / 4)
    z = (w - mean) / math.sqrt(variance)
    p = normal_p(z, alternative)
    p_exact = _exact_signed_rank_p(ranks, w, mean, alternative) if len(ranks) <= MOST_FOR_EXACT else None

    test = Wilcoxon(w, mean, variance, z, p, p_exact, len(ranks))
    return described(test, f"Wilcoxon signed-rank test about {centre:g}", len(values))


def rank_sum(x: ArrayLike, y: ArrayLike, *, alternative: Alternative = "two-sided") -> RankSum:
    """Wilcoxon's rank-sum test that two uncensored samples share a distribution.

    It uses mid-ranks, a variance corrected for ties, and no continuity correction.

    Parameters
    ----------
    x : array_like
        The first sample.
    y : array_like
        The second sample.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" is that x is the larger.

    Returns
    -------
    RankSum
        `w`, the sum of the ranks of x, with its `mean`, `variance`, `z` and `p`, and the `mann_whitney` count.
        `p_exact` is None above 60 values.

    References
    ----------
    Wilcoxon F (1945). Individual comparisons by ranking methods. Biometrics Bulletin 1:80–83.

    Examples
    --------
    R's `wilcox.test` gives the same values.

    >>> import survlib
    >>> test = survlib.rank_sum([1.8, 3.4, 4.1, 5.6, 7.2], [0.9, 1.2, 2.5, 3.0])
    >>> print(f"U = {test.mann_whitney:g}, exact p = {test.p_exact:.4f}")
    U = 18, exact p = 0.0635
    """
    first, second = _finite("x", x), _finite("y", y)
    n, m = len(first), len(second)
    if not n or not m:
        raise NotEstimable(Reason.NO_SUBJECTS)
    total = n + m
    ranks = _midranks(np.concatenate([first, second]))
    centred = ranks - (total + 1) / 2

    w = float(ranks[:n].sum())
    mean = n * (total + 1) / 2
    variance = n * m / (total * (total - 1)) * float((centred**2).sum())
    if variance == 0:
        raise NotEstimable(Reason.NO_VARIANCE)
    z = (w - mean) / math.sqrt(variance)
    p, p_exact = normal_p(z, alternative), None
    if total <= MOST_FOR_EXACT:
        whole_scores = np.rint(2 * centred).astype(np.int64)
        p_exact = exact_p(whole_scores, np.arange(total) < n, alternative)

    mann_whitney = w - n * (n + 1) / 2
    return described(RankSum(w, mean, variance, z, p, p_exact, total, mann_whitney), "Wilcoxon rank-sum test", total)
