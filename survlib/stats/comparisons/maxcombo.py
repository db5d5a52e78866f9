"""MaxCombo: the largest of four Fleming-Harrington statistics, with a p-value that allows for the choice."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, ndtr, ndtri

from survlib.stats.comparisons.logrank import EventTable, event_tables, weighted_scores
from survlib.stats.inference import RANK_TOLERANCE, whitening
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result, described, stratified
from survlib.stats.sample import Floats, event_counts

WEIGHTS = ((0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0))


@dataclass(frozen=True)
class MaxCombo(Result):
    """`chi2` is the largest of `components`, which are those of the weights (0,0), (1,0), (0,1) and (1,1)."""

    chi2: float
    p: float
    components: Floats


def _fibonacci_hemisphere(count: int) -> Floats:
    steps = np.arange(count) + 0.5
    height = steps / count
    angle = steps * np.pi * (3 - np.sqrt(5))
    radius = np.sqrt(1 - height**2)
    return np.array([radius * np.cos(angle), radius * np.sin(angle), height])


def _kronecker_sphere(dimensions: int, count: int) -> Floats:
    golden_ratio = 2.0  # generalized: the root of x^(dimensions + 1) = x + 1
    for _ in range(100):
        golden_ratio = (1 + golden_ratio) ** (1 / (dimensions + 1))
    strides = golden_ratio ** -np.arange(1.0, dimensions + 1)
    in_unit_cube = (0.5 + np.outer(strides, np.arange(1, count))) % 1
    normal = ndtri(in_unit_cube)
    return normal / np.linalg.norm(normal, axis=0)


@cache
def _directions(dimensions: int) -> Floats:
    """Unit vectors spread evenly, without random numbers."""
    return _fibonacci_hemisphere(2**13) if dimensions == 3 else _kronecker_sphere(dimensions, 2**16)


def _loadings(correlation: Floats) -> Floats:
    """The correlation is singular, so write the scores as loadings on fewer independent normals, at least three."""
    values, vectors = np.linalg.eigh(correlation)
    kept = values > RANK_TOLERANCE
    loadings = vectors[:, kept] * np.sqrt(values[kept])
    return np.pad(loadings, ((0, 0), (0, max(0, 3 - int(kept.sum())))))


def signed_components(tables: Sequence[EventTable]) -> tuple[Floats, Floats]:
    """For two arms: each weight's Z, positive when the second arm has fewer events, and their correlation.

    A weight that leaves no variance takes no part.
    """
    scores, covariance, _ = weighted_scores(tables, WEIGHTS)
    covariance = covariance[:, 1, :, 1]
    kept = np.diag(covariance) > 0
    if not kept[0]:
        raise NotEstimable(Reason.NO_VARIANCE)
    se = np.sqrt(np.diag(covariance)[kept])
    return -scores[kept, 1] / se, covariance[np.ix_(kept, kept)] / np.outer(se, se)


def one_sided_p(largest: float, correlation: Floats) -> float:
    """P(max Z >= largest), for standard normals with this correlation, by the quadrature of the two-sided test."""
    loadings = _loadings(correlation)
    dimensions = loadings.shape[1]
    projected = loadings @ _directions(dimensions)
    reach = np.concatenate([projected.max(axis=0), -projected.min(axis=0)])  # each direction, and its opposite
    # Along a direction the maximum is the radius times `reach`, so it passes `largest` only if their signs agree.
    passing = reach > 0 if largest >= 0 else reach < 0
    beyond = chdtrc(dimensions, (largest / reach[passing]) ** 2).sum() / len(reach)
    p = beyond if largest >= 0 else 1 - beyond
    alone = float(ndtr(-largest))
    union = min(1, len(correlation) * alone)
    return float(np.clip(p, alone, union))


def _two_sided_p(largest: float, correlation: Floats, degrees: list[int]) -> float:
    """P(max chi² >= largest), where each chi² sums the squares of a block of so many of these correlated normals.

    Along any direction, the radius at which the maximum is exceeded has a chi-square tail; average over directions.
    """
    loadings = _loadings(correlation)
    dimensions = loadings.shape[1]
    blocks = np.split(loadings, np.cumsum(degrees)[:-1])
    at_unit_radius = [((block @ _directions(dimensions)) ** 2).sum(axis=0) for block in blocks]
    p = chdtrc(dimensions, largest / np.max(at_unit_radius, axis=0)).mean()
    # Exact bounds, which hold the quadrature in the far tail: the largest component alone, and the union of all.
    tails = [chdtrc(df, largest) for df in degrees if df]
    return float(np.clip(p, max(tails), sum(tails)))


def combined_test(tables: Sequence[EventTable]) -> MaxCombo:
    scores, covariance, _ = weighted_scores(tables, WEIGHTS)
    whitenings = [whitening(covariance[index, :, index]) for index in range(len(WEIGHTS))]
    degrees = [len(matrix) for matrix in whitenings]
    if not degrees[0]:
        raise NotEstimable(Reason.NO_VARIANCE)
    standardized = [matrix @ score for matrix, score in zip(whitenings, scores, strict=True)]
    components = np.array([(z**2).sum() for z in standardized])
    correlation = np.block(
        [
            [first @ covariance[row, :, column] @ second.T for column, second in enumerate(whitenings)]
            for row, first in enumerate(whitenings)
        ]
    )
    largest = float(components.max())
    return MaxCombo(largest, _two_sided_p(largest, correlation, degrees), components)


def maxcombo(
    time: ArrayLike,
    event: ArrayLike,
    group: ArrayLike,
    *,
    strata: ArrayLike | None = None,
    entry: ArrayLike | None = None,
) -> MaxCombo:
    """The two-sided MaxCombo test, which takes the largest of four Fleming-Harrington statistics.

    The weights are (0, 0), (1, 0), (0, 1) and (1, 1). With k arms, each component is a chi-square on k - 1 degrees of
    freedom.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    group : array_like
        Each subject's arm.
    strata : array_like, optional
        Each subject's stratum.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.

    Returns
    -------
    MaxCombo
        The four `components`, the largest of them as `chi2`, and a `p` that allows for the choice.

    References
    ----------
    Harrington DP, Fleming TR (1982). A class of rank test procedures for censored survival data. Biometrika 69:553–566.

    Lee JW (1996). Some versatile tests based on the simultaneous use of weighted log-rank statistics. Biometrics
    52:721–725.

    Examples
    --------
    R's `mvtnorm::pmvnorm` gives the same p-value from the four statistics' correlations.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> arm = ["drug"] * 5 + ["control"] * 5
    >>> test = survlib.maxcombo(time, event, arm)
    >>> print(f"chi2 = {test.chi2:.4f}, p = {test.p:.3f}")
    chi2 = 1.3092, p = 0.435
    """
    _, tables = event_tables(time, event, group, strata, entry)
    return described(combined_test(tables), stratified("MaxCombo test", strata), *event_counts(event))
