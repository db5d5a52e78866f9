"""The log-rank test generalized to interval censoring, with its variance by multiple imputation."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from survlib.stats.arguments import as_count
from survlib.stats.comparisons.logrank import hypergeometric, share_covariance
from survlib.stats.inference import ChiSquare, Seed, quadratic_form, whitening
from survlib.stats.interval.npmle import covering_sums
from survlib.stats.interval.pooled import Pooled, pooled_fits
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result, described, stratified
from survlib.stats.sample import Bools, Floats, Ints, interval_counts

CHUNK = 250_000  # array elements at a time


@dataclass(frozen=True)
class GeneralizedLogRank(Result):
    """The scores, and the two parts of their variance, from which each rule makes a test."""

    groups: tuple[Hashable, ...]
    score: Floats
    within: Floats
    between: Floats
    imputations: int

    def variance(self, rule: str = "huang_lee_yu") -> Floats:
        """Huang, Lee and Yu (2008) subtract the between-imputation variance; Zhao and Sun (2004) add it."""
        if rule == "zhao_sun":
            return self.within + (1 + 1 / self.imputations) * self.between
        if rule != "huang_lee_yu":
            raise ValueError(f"rule must be 'huang_lee_yu' or 'zhao_sun', not {rule!r}")
        difference, standardize = self.within - self.between, whitening(self.within)
        if (np.linalg.eigvalsh(standardize @ difference @ standardize.T) < 1e-8).any():
            raise NotEstimable(Reason.VARIANCE_NOT_POSITIVE)
        return difference

    def test(self, rule: str = "huang_lee_yu") -> ChiSquare:
        standardize = whitening(self.within)
        return quadratic_form(standardize @ self.score, standardize @ self.variance(rule) @ standardize.T)


def _by_arm(fit: Pooled, who: Bools, cell: Ints, arms: int, cells: int) -> Ints:
    return np.bincount(fit.arm[who] * cells + cell[who], minlength=arms * cells).reshape(arms, cells)


def _from_here_on(counts: NDArray) -> NDArray:
    return np.cumsum(counts[..., ::-1], axis=-1)[..., ::-1]


def _censored_at_risk(fit: Pooled, arms: int) -> Ints:
    """A right-censored subject is at risk in the cells that end by the time of censoring."""
    return _from_here_on(_by_arm(fit, ~fit.event, fit.first, arms, len(fit.mass) + 1))[:, 1:]


def _score(fit: Pooled, arms: int) -> Floats:
    """Observed minus expected, with each event spread over its interval in proportion to the pooled mass."""
    distribution, cells = fit.distribution, len(fit.mass)
    weight = fit.event / (distribution[fit.stop] - distribution[fit.first])
    events = fit.mass * [covering_sums(fit.first, fit.stop, weight * (fit.arm == arm), cells) for arm in range(arms)]
    at_risk = _from_here_on(events) + _censored_at_risk(fit, arms)
    total = at_risk.sum(axis=0)
    hazard = np.divide(events.sum(axis=0), total, out=np.zeros(cells), where=total > 1e-9)
    return events.sum(axis=1) - at_risk @ hazard


def _imputed_events(fit: Pooled, arms: int, imputations: int, random: np.random.Generator) -> Iterator[Ints]:
    """Events by (imputation, arm, cell), in chunks. Each is drawn from the pooled mass within its interval."""
    distribution, cells = fit.distribution, len(fit.mass)
    uncertain = fit.event & (fit.stop - fit.first > 1)
    known = _by_arm(fit, fit.event & ~uncertain, fit.first, arms, cells)
    first, stop, offset = fit.first[uncertain], fit.stop[uncertain], fit.arm[uncertain] * cells
    floor, covered = distribution[first], distribution[stop] - distribution[first]
    chunk = max(1, CHUNK // max(len(first), known.size))
    for done in range(0, imputations, chunk):
        count = min(chunk, imputations - done)
        drawn = np.searchsorted(distribution[1:], floor + covered * random.random((count, len(first))), side="right")
        drawn = np.minimum(drawn, stop - 1) + offset + known.size * np.arange(count)[:, None]
        yield known + np.bincount(drawn.ravel(), minlength=count * known.size).reshape(count, arms, cells)


def imputed_test(
    groups: tuple[Hashable, ...], fits: Sequence[Pooled], imputations: int, seed: Seed
) -> GeneralizedLogRank:
    imputations = as_count("imputations", imputations, 2)
    random, arms = np.random.default_rng(seed), len(groups)
    within, scores = np.zeros((arms, arms)), np.zeros((imputations, arms))
    for fit in fits:
        censored_at_risk, stratum_scores = _censored_at_risk(fit, arms), []
        count = imputations if (fit.event & (fit.stop - fit.first > 1)).any() else 1
        for events in _imputed_events(fit, arms, count, random):
            expected, share, factor = hypergeometric(_from_here_on(events) + censored_at_risk, events)
            stratum_scores.append((events - expected).sum(axis=-1))
            within += share_covariance(share, factor).sum(axis=0) / count
        scores += np.concatenate(stratum_scores)
    score = np.sum([_score(fit, arms) for fit in fits], axis=0)
    return GeneralizedLogRank(groups, score, within, np.cov(scores - scores[0], rowvar=False), imputations)


def generalized_logrank(
    left: ArrayLike,
    right: ArrayLike,
    group: ArrayLike,
    *,
    strata: ArrayLike | None = None,
    imputations: int = 1000,
    closed: bool = False,
    seed: Seed = 1,
) -> GeneralizedLogRank:
    """The log-rank test of two or more arms with interval-censored data, with its variance by imputation.

    Zhao and Sun take the Groeneboom-Wellner jumps as the event times, and Leroy and Trinquart take Turnbull's innermost
    intervals. Each jump ends one such interval and carries its mass, so the two tests are one computation, and differ
    only in their draws.

    Parameters
    ----------
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    group : array_like
        Each subject's arm.
    strata : array_like, optional
        Each subject's stratum.
    imputations : int, default 1000
        How many times to draw the events within their intervals.
    closed : bool, default False
        Whether the event lies in [left, right], and not in (left, right].
    seed : int, SeedSequence or Generator, default 1
        The source of the random draws.

    Returns
    -------
    GeneralizedLogRank
        The `score` in the order of `groups`, and its variances `within` and `between` imputations. `test()` gives
        `chi2`, `df` and `p` with Huang, Lee and Yu's variance, and `test("zhao_sun")` with Zhao and Sun's.

    References
    ----------
    Zhao Q, Sun J (2004). Generalized log-rank test for mixed interval-censored failure time data. Statistics in
    Medicine 23:1621–1629.

    Leroy F, Trinquart L (2010). Extensions du test du logrank aux données censurées par intervalle. 42èmes Journées de
    Statistique, Marseille.

    Huang J, Lee C, Yu Q (2008). A generalized log-rank test for interval-censored failure time data via multiple
    imputation. Statistics in Medicine 27:3217–3226.

    Examples
    --------
    No visit was missed here, so R's `survdiff` on the visits' times gives the same statistic.

    >>> from math import inf
    >>> import survlib
    >>> left = [0, 6, 6, 12, 12, 12, 0, 0, 0, 6, 6, 12]
    >>> right = [6, 12, 12, inf, inf, inf, 6, 6, 6, 12, 12, inf]
    >>> arm = ["drug"] * 6 + ["control"] * 6
    >>> round(survlib.generalized_logrank(left, right, arm).test().chi2, 4)
    1.7815
    """
    test = imputed_test(*pooled_fits(left, right, group, strata, closed), imputations, seed)
    return described(test, stratified("Generalized log-rank test", strata), *interval_counts(right))
