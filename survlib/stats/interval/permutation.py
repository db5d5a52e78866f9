"""Linear rank tests on interval-censored data, with the permutation variance."""

from collections.abc import Hashable, Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import check_choice
from survlib.stats.comparisons.logrank import RankTest, share_covariance
from survlib.stats.inference import quadratic_form
from survlib.stats.interval.pooled import Pooled, pooled_fits
from survlib.stats.result import described, stratified
from survlib.stats.sample import Floats, interval_counts

Scores = Literal["logrank", "wilcoxon"]


def _scores(fit: Pooled, kind: Scores) -> Floats:
    survival = np.append(np.cumsum(fit.mass[::-1])[::-1], 0)
    before, after = survival[fit.first], survival[fit.stop]
    if kind == "wilcoxon":
        return before + after - 1
    hazard = np.append(0, np.cumsum(fit.mass / survival[:-1]))
    return (after * hazard[fit.stop] - before * hazard[fit.first]) / (before - after)


def permutation_scores_test(groups: tuple[Hashable, ...], fits: Sequence[Pooled], kind: Scores) -> RankTest:
    arms = len(groups)
    score, covariance = np.zeros(arms), np.zeros((arms, arms))
    for fit in fits:
        size = len(fit.arm)
        if len(fit.mass) > 1:
            scores = _scores(fit, kind)
            scores -= scores.mean()
            score += np.bincount(fit.arm, scores, arms)
            share = np.bincount(fit.arm, minlength=arms)[:, None] / size
            covariance += share_covariance(share, np.array(size / (size - 1) * (scores @ scores)))
    test = quadratic_form(score, covariance)
    return RankTest(test.chi2, test.df, test.p, groups, score, covariance)


def permutation_test(
    left: ArrayLike,
    right: ArrayLike,
    group: ArrayLike,
    *,
    scores: Scores = "logrank",
    strata: ArrayLike | None = None,
    closed: bool = False,
) -> RankTest:
    """Sun's (1996) log-rank scores or Fay's (1996) Wilcoxon scores, referred to the permutation central limit.

    Scores come from the pooled fit, and are permuted, within each stratum.
    """
    check_choice("scores", scores, ("logrank", "wilcoxon"))
    test = permutation_scores_test(*pooled_fits(left, right, group, strata, closed), scores)
    return described(test, stratified(f"Permutation test with {scores} scores", strata), *interval_counts(right))
