"""The weighted log-rank family: one engine for k arms, strata and delayed entry."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from survlib.stats.arguments import as_floats
from survlib.stats.inference import ChiSquare, chi_square, quadratic_form
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import described, stratified
from survlib.stats.risk_sets import risk_table
from survlib.stats.sample import Floats, as_arms, event_counts, right_censored, stratum_rows

Weight = Literal["logrank", "gehan_breslow", "tarone_ware", "peto_peto"] | tuple[float, float]
# The weights that analyses and simulations run, by the names of their tests.
NAMED_WEIGHTS: dict[str, Weight] = {
    "logrank": "logrank",
    "gehan_breslow": "gehan_breslow",
    "tarone_ware": "tarone_ware",
    "peto_peto": "peto_peto",
    "fleming_harrington:1,0": (1, 0),
    "fleming_harrington:0,1": (0, 1),
    "fleming_harrington:1,1": (1, 1),
}

# From the pooled numbers at risk and of events. Peto's is SAS's modified estimate, taken at t and not before it.
_WEIGHTS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "logrank": lambda at_risk, events: np.ones(len(at_risk)),
    "gehan_breslow": lambda at_risk, events: at_risk,
    "tarone_ware": lambda at_risk, events: np.sqrt(at_risk),
    "peto_peto": lambda at_risk, events: np.cumprod(1 - events / (at_risk + 1)),
}


@dataclass(frozen=True)
class RankTest(ChiSquare):
    """A k-sample test. An arm's `score` is positive when it has more events, or earlier ones, than expected."""

    groups: tuple[Hashable, ...]
    score: Floats
    covariance: Floats


@dataclass(frozen=True)
class LogRank(RankTest):
    """`observed` and `expected` count events, unweighted."""

    observed: Floats
    expected: Floats

    def approximate(self) -> ChiSquare:
        """The conservative sum of (O - E)² / E over the arms."""
        used = self.expected > 0
        observed, expected = self.observed[used], self.expected[used]
        return chi_square(((observed - expected) ** 2 / expected).sum(), self.df)


@dataclass(frozen=True)
class EventTable:
    """One stratum's counts, with a row per arm and a column per event time."""

    time: Floats
    at_risk: Floats
    events: Floats

    def weights(self, weight: Weight) -> Floats:
        at_risk, events = self.at_risk.sum(axis=0), self.events.sum(axis=0)
        if isinstance(weight, str):
            return _WEIGHTS[weight](at_risk, events)
        p, q = weight
        survival_before = np.append(1, np.cumprod(1 - events / at_risk))[:-1]
        return survival_before**p * (1 - survival_before) ** q


def hypergeometric(at_risk: NDArray, events: NDArray) -> tuple[Floats, Floats, Floats]:
    """For counts shaped (..., arm, time): the expected events, each arm's share of the risk set, and the factor
    d (n - d) / (n - 1) that turns those shares into a covariance."""
    n, d = at_risk.sum(axis=-2, keepdims=True), events.sum(axis=-2, keepdims=True)
    share = at_risk / np.maximum(n, 1)
    expected = share * d
    factor = d * (n - d) / np.maximum(n - 1, 1)
    return expected, share, factor


def share_covariance(share: Floats, factor: Floats) -> Floats:
    """The sum over times of factor (diag(share) - share share').

    The diagonal is built from the rest, so that an arm that is never compared has a variance of exactly zero.
    """
    covariance = -(share * factor) @ np.swapaxes(share, -1, -2)
    diagonal = np.arange(share.shape[-2])
    covariance[..., diagonal, diagonal] = 0
    covariance[..., diagonal, diagonal] = -covariance.sum(axis=-1)
    return covariance


def event_tables(
    time: ArrayLike, event: ArrayLike, group: ArrayLike, strata: ArrayLike | None, entry: ArrayLike | None
) -> tuple[tuple[Hashable, ...], list[EventTable]]:
    """The arms' labels, and a table for each stratum."""
    sample = right_censored(time, event, entry)
    arms = as_arms(group, len(sample))
    if not sample.event.any():
        raise NotEstimable(Reason.NO_EVENTS)
    tables = []
    for rows in stratum_rows(strata, len(sample)):
        table = risk_table(sample.take(rows), arms.codes[rows], len(arms))
        steps = np.flatnonzero(table.events.any(axis=0))
        at_risk, events = (counts.take(steps, axis=1).astype(float) for counts in (table.at_risk, table.events))
        tables.append(EventTable(table.time[steps], at_risk, events))
    return arms.labels, tables


def weighted_scores(tables: Sequence[EventTable], weights: Sequence[Weight]) -> tuple[Floats, Floats, Floats]:
    """Summed over strata: the scores (weight, arm), their covariances (weight, arm, weight, arm), and the expected
    events of each arm."""
    arms, count = len(tables[0].at_risk), len(weights)
    scores = np.zeros((count, arms))
    covariance = np.zeros((count, arms, count, arms))
    total_expected = np.zeros(arms)
    for table in tables:
        expected, share, factor = hypergeometric(table.at_risk, table.events)
        total_expected += expected.sum(axis=1)
        weights_by_time = [table.weights(weight) for weight in weights]
        for first, weight in enumerate(weights_by_time):
            scores[first] += (table.events - expected) @ weight
            for second, other_weight in enumerate(weights_by_time):
                covariance[first, :, second] += share_covariance(share, factor * (weight * other_weight))
    return scores, covariance, total_expected


def weighted_test(groups: tuple[Hashable, ...], tables: Sequence[EventTable], weight: Weight) -> LogRank:
    scores, covariances, expected = weighted_scores(tables, [weight])
    score, covariance = scores[0], covariances[0, :, 0]
    observed = np.sum([table.events.sum(axis=1) for table in tables], axis=0)
    test = quadratic_form(score, covariance)
    return LogRank(test.chi2, test.df, test.p, groups, score, covariance, observed, expected)


def _name_of_test(weight: Weight) -> str:
    """Refuses a weight that is none."""
    if isinstance(weight, str):
        if weight not in _WEIGHTS:
            raise ValueError(f"weight must be one of {', '.join(_WEIGHTS)}, or a pair (p, q); not {weight!r}")
        return "Log-rank test" if weight == "logrank" else f"{weight.replace('_', '-').title()} test"
    exponents = as_floats("weight", weight)
    if exponents.shape != (2,) or exponents.min() < 0 or exponents.max() == np.inf:
        raise ValueError(f"weight needs two Fleming-Harrington exponents, finite and not negative; not {weight}")
    return f"Fleming-Harrington({exponents[0]:g}, {exponents[1]:g}) test"


def logrank(
    time: ArrayLike,
    event: ArrayLike,
    group: ArrayLike,
    *,
    weight: Weight = "logrank",
    strata: ArrayLike | None = None,
    entry: ArrayLike | None = None,
) -> LogRank:
    """The log-rank test of two or more arms, weighted or not, with the hypergeometric variance.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    group : array_like
        Each subject's arm.
    weight : str or (float, float), default "logrank"
        "logrank", "gehan_breslow", "tarone_ware", "peto_peto", or Fleming and Harrington's (p, q) for the weight
        S(t-)^p (1 - S(t-))^q. Weights come from the pooled arms, within each stratum.
    strata : array_like, optional
        Each subject's stratum.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.

    Returns
    -------
    LogRank
        `chi2`, `df` and the two-sided `p`. `observed`, `expected`, `score` and `covariance` are in the order of
        `groups`.

    References
    ----------
    Mantel N (1966). Evaluation of survival data and two new rank order statistics arising in its consideration. Cancer
    Chemotherapy Reports 50:163–170.

    Breslow N (1970). A generalized Kruskal-Wallis test for comparing K samples subject to unequal patterns of
    censorship. Biometrika 57:579–594.

    Tarone RE, Ware J (1977). On distribution-free tests for equality of survival distributions. Biometrika 64:156–160.

    Peto R, Peto J (1972). Asymptotically efficient rank invariant test procedures. Journal of the Royal Statistical
    Society, Series A 135:185–207.

    Harrington DP, Fleming TR (1982). A class of rank test procedures for censored survival data. Biometrika 69:553–566.

    Examples
    --------
    R's `survdiff` gives the same values, the last with `rho = 1`.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> arm = ["drug"] * 5 + ["control"] * 5
    >>> test = survlib.logrank(time, event, arm)
    >>> print(f"chi2 = {test.chi2:.4f}, p = {test.p:.4f}")
    chi2 = 0.9586, p = 0.3276
    >>> round(survlib.logrank(time, event, arm, weight=(1, 0)).chi2, 4)
    1.3092
    """
    method = stratified(_name_of_test(weight), strata)
    test = weighted_test(*event_tables(time, event, group, strata, entry), weight)
    return described(test, method, *event_counts(event))
