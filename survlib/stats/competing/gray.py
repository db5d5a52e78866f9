"""Gray's test that the arms have the same cumulative incidence (Gray 1988)."""

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.comparisons.logrank import RankTest
from survlib.stats.competing.outcomes import OutcomeTable, just_before, outcome_table, outcomes, ratio
from survlib.stats.inference import RANK_TOLERANCE, quadratic_form
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import described, stratified
from survlib.stats.sample import Floats, Ints, as_arms, event_counts, stratum_rows


def _sum_after(steps: Floats) -> Floats:
    """For each time, the sum over the times strictly after it."""
    return just_before(np.cumsum(steps[:, ::-1], axis=1), 0)[:, ::-1]


def _tie_factor(tied: Ints, among: Floats | Ints) -> Floats:
    return np.where(tied > 1, 1 - ratio(tied - 1, among - 1), 1)


def _sizes(table: OutcomeTable) -> Floats:
    """The paper's h: how large each arm would be had no one in it been censored yet."""
    return ratio(table.at_risk, just_before(table.event_free(), 1))


def _score(table: OutcomeTable, size: Floats) -> Floats:
    """Observed minus expected, where those who have yet to have the event are at risk, even after a competing one."""
    incidence_before = just_before(np.cumsum(ratio(table.events, size), axis=1), 0)
    yet_to_have_it = size * (1 - incidence_before)
    expected = table.events.sum(axis=0) * yet_to_have_it / yet_to_have_it.sum(axis=0)
    return (table.events - expected).sum(axis=1)


def _covariance(table: OutcomeTable, size: Floats) -> Floats:
    """Of the scores, when all arms have the pooled incidence."""
    event_free = table.event_free()
    free_before = just_before(event_free, 1)
    total_size, events = size.sum(axis=0), table.events.sum(axis=0)

    pooled_step = events / total_size
    pooled_spared = 1 - np.cumsum(pooled_step)
    pooled_hazard = ratio(pooled_step, just_before(pooled_spared, 1))
    covariance = np.zeros((len(size), len(size)))
    for arm, own_size in enumerate(size):
        direct = -size * (own_size / total_size)
        direct[arm] += own_size
        later = _sum_after(direct * pooled_hazard)
        # How far each arm's score moves with an event in this arm, and with a competing event.
        by_competing = ratio(pooled_spared, event_free[arm]) * later
        by_event = direct + later - by_competing
        competing = table.competing[arm]
        event_variance = _tie_factor(events, total_size * free_before[arm]) * ratio(pooled_step, own_size)
        competing_variance = _tie_factor(competing, table.at_risk[arm]) * ratio(competing, own_size**2)
        covariance += (by_event * event_variance) @ by_event.T + (by_competing * competing_variance) @ by_competing.T
    return covariance


def gray(
    time: ArrayLike, event: ArrayLike, competing: ArrayLike, group: ArrayLike, *, strata: ArrayLike | None = None
) -> RankTest:
    """Gray's test that two or more arms have the same cumulative incidence.

    It is unweighted (rho = 0), with the corrections for ties of R's cmprsk. Scores and covariances are added over
    strata. An arm that no one is at risk beside takes no degree of freedom.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for a subject who had the event of interest.
    competing : array_like
        1 or True for a subject whose follow-up ended in a competing event.
    group : array_like
        Each subject's arm.
    strata : array_like, optional
        Each subject's stratum.

    Returns
    -------
    RankTest
        `chi2`, `df` and the two-sided `p`, with the `score` and `covariance` in the order of `groups`.

    References
    ----------
    Gray RJ (1988). A class of K-sample tests for comparing the cumulative incidence of a competing risk. Annals of
    Statistics 16:1141–1154.

    Examples
    --------
    R's `cmprsk::cuminc` gives the same values.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 0, 0, 1]
    >>> competing = [0, 1, 0, 0, 0, 0, 0, 1, 0, 0]
    >>> arm = ["drug"] * 5 + ["control"] * 5
    >>> test = survlib.gray(time, event, competing, arm)
    >>> print(f"chi2 = {test.chi2:.4f}, p = {test.p:.4f}")
    chi2 = 0.2847, p = 0.5936
    """
    sample = outcomes(time, event, competing)
    arms = as_arms(group, len(sample))
    by_stratum = stratum_rows(strata, len(sample))
    if not sample.event.any():
        raise NotEstimable(Reason.NO_EVENTS)
    score, covariance = np.zeros(len(arms)), np.zeros((len(arms), len(arms)))
    for rows in by_stratum:
        table = outcome_table(sample.take(rows), arms.codes[rows], len(arms)).at_events()
        size = _sizes(table)
        score += _score(table, size)
        covariance += _covariance(table, size)
    # The correction for ties can turn negative when nearly all who are left have the event at once.
    spectrum = np.linalg.eigvalsh(covariance)
    if spectrum[0] < -RANK_TOLERANCE * spectrum[-1] or spectrum[-1] < RANK_TOLERANCE:
        raise NotEstimable(Reason.NO_VARIANCE)
    test = quadratic_form(score, covariance)
    result = RankTest(test.chi2, test.df, test.p, arms.labels, score, covariance)
    return described(result, stratified("Gray's test", strata), *event_counts(sample.event))
