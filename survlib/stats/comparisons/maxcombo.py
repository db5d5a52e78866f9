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
from survlib.stats.sample import Floats

WEIGHTS = ((0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0))


@dataclass(frozen=True)
class MaxCombo:
    """`chi2` is the largest of `components`, which are those of the weights (0,0), (1,0), (0,1) and (1,1)."""

    chi2: float
    p: float
    components: Floats


@cache
def _directions(dimensions: int) -> Floats:
    """Unit vectors spread evenly, without random numbers: a Fibonacci spiral, or a Kronecker sequence."""
    if dimensions == 3:
        steps = np.arange(2**13) + 0.5
        height, angle = steps / len(steps), steps * np.pi * (3 - np.sqrt(5))
        radius = np.sqrt(1 - height**2)
        return np.array([radius * np.cos(angle), radius * np.sin(angle), height])
    root = 2.0
    for _ in range(100):
        root = (1 + root) ** (1 / (dimensions + 1))
    points = ndtri((0.5 + np.outer(root ** -np.arange(1.0, dimensions + 1), np.arange(1, 2**16))) % 1)
    return points / np.linalg.norm(points, axis=0)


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
    alone = float(ndtr(-largest))
    return float(np.clip(beyond if largest >= 0 else 1 - beyond, alone, min(1, len(correlation) * alone)))


def combined_test(tables: Sequence[EventTable]) -> MaxCombo:
    scores, covariance, _ = weighted_scores(tables, WEIGHTS)
    whitenings = [whitening(covariance[index, :, index]) for index in range(len(WEIGHTS))]
    if not len(whitenings[0]):
        raise NotEstimable(Reason.NO_VARIANCE)
    components = np.array([((w @ score) ** 2).sum() for w, score in zip(whitenings, scores, strict=True)])
    correlation = np.block(
        [[w @ covariance[i, :, j] @ v.T for j, v in enumerate(whitenings)] for i, w in enumerate(whitenings)]
    )
    # Along any direction, the radius at which the maximum is exceeded has a chi-square tail; average over directions.
    loadings = _loadings(correlation)
    dimensions = loadings.shape[1]
    blocks = np.split(loadings, np.cumsum([len(w) for w in whitenings])[:-1])
    reach = np.max([((block @ _directions(dimensions)) ** 2).sum(axis=0) for block in blocks], axis=0)
    p = chdtrc(dimensions, components.max() / reach).mean()
    # Exact bounds, which hold the quadrature in the far tail: the largest component alone, and the union of all.
    tails = [chdtrc(len(w), components.max()) for w in whitenings if len(w)]
    return MaxCombo(float(components.max()), float(np.clip(p, max(tails), sum(tails))), components)


def maxcombo(
    time: ArrayLike,
    event: ArrayLike,
    group: ArrayLike,
    *,
    strata: ArrayLike | None = None,
    entry: ArrayLike | None = None,
) -> MaxCombo:
    """The two-sided MaxCombo test. With k arms, each component is a chi-square on k - 1 degrees of freedom."""
    return combined_test(event_tables(time, event, group, strata, entry)[1])
