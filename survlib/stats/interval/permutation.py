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
    """A linear rank test of two or more arms with interval-censored data, with the permutation variance.

    Scores come from the pooled fit, and are permuted, within each stratum. The p-value is that of the permutation
    central limit.

    Parameters
    ----------
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    group : array_like
        Each subject's arm.
    scores : {"logrank", "wilcoxon"}, default "logrank"
        Sun's log-rank scores, or Fay's Wilcoxon scores.
    strata : array_like, optional
        Each subject's stratum.
    closed : bool, default False
        Whether the event lies in [left, right], and not in (left, right].

    Returns
    -------
    RankTest
        `chi2`, `df` and the two-sided `p`, with the `score` and `covariance` in the order of `groups`.

    References
    ----------
    Sun J (1996). A non-parametric test for interval-censored failure time data with application to AIDS studies.
    Statistics in Medicine 15:1387–1395.

    Fay MP (1996). Rank invariant tests for interval censored data under the grouped continuous model. Biometrics
    52:811–822.

    Examples
    --------
    The three kinds of subject here score 2/3, 1/6 and -5/6. The drug's arm sums to -3/2, with a variance of 14/11.

    >>> from math import inf
    >>> import survlib
    >>> left = [0, 6, 6, 12, 12, 12, 0, 0, 0, 6, 6, 12]
    >>> right = [6, 12, 12, inf, inf, inf, 6, 6, 6, 12, 12, inf]
    >>> arm = ["drug"] * 6 + ["control"] * 6
    >>> round(survlib.permutation_test(left, right, arm).chi2, 4)
    1.7679
    """
    check_choice("scores", scores, ("logrank", "wilcoxon"))
    test = permutation_scores_test(*pooled_fits(left, right, group, strata, closed), scores)
    return described(test, stratified(f"Permutation test with {scores} scores", strata), *interval_counts(right))
