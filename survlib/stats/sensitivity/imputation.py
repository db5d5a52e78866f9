"""Imputed outcomes for those who left, and the Cox model of each completed trial (Lipkovich, Ratitch and O'Kelly 2016).

An imputed event always falls on an event time of the subject's stratum. So a time is held as its rank: the number of
that stratum's event times at or before it. A subject of rank r is at risk at the first r of them, and any event of
theirs is at the r-th. Ranks give the same Cox model as times, and let many imputations be counted at once.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from survlib.stats.models.cox import Ties
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.risk_sets import count_up_to, tie_ranks
from survlib.stats.sample import Bools, Floats, Ints
from survlib.stats.sensitivity.two_arms import BATCH, TwoArms

MOST_STEPS = 100
SETTLED = 1e-7


def _counts(rank: Ints, event: Bools, times: int) -> Ints:
    """For each row of subjects, the numbers at risk and the events at each event time: (2, rows, times)."""
    rows = len(rank)
    cell = (np.arange(rows)[:, None] * (times + 1) + rank) * 2 + event
    exits = np.bincount(cell.ravel(), minlength=rows * (times + 1) * 2).reshape(rows, times + 1, 2)
    censored, events = exits[:, 1:, 0], exits[:, 1:, 1]
    at_risk = np.cumsum((censored + events)[:, ::-1], axis=1)[:, ::-1]
    return np.stack([at_risk, events])


def _first_above(hazard: Floats, targets: Floats) -> Ints:
    """For each row's targets, the first column in which that row's hazard is higher; or else one past the last."""
    rows, columns = hazard.shape
    highest, row = hazard.max(), np.arange(rows)[:, None]
    lift = row * (highest + 1)  # puts each row above the one before, so that one search serves them all
    found = np.searchsorted((hazard + lift).ravel(), np.minimum(targets, highest) + lift, side="right")
    return found - row * columns


@dataclass(frozen=True)
class _Cell:
    """One arm of one stratum. `rows` are its subjects' places in the trial, and `limit` the ranks of their C."""

    compared: bool
    rows: Ints
    times: int
    rank: Ints
    event: Bools
    withdrawn: Bools
    limit: Ints

    def draw(self, imputations: int, random: np.random.Generator) -> tuple[Floats, Floats]:
        """For each imputation, the Nelson-Aalen curve of a bootstrap sample by rank, and an E for each who left."""
        sample = random.integers(len(self.rows), size=(imputations, len(self.rows)))
        at_risk, events = _counts(self.rank[sample], self.event[sample], self.times)
        hazard = np.zeros((imputations, self.times + 1))
        np.cumsum(events / np.maximum(at_risk, 1), axis=1, out=hazard[:, 1:])
        return hazard, random.standard_exponential((imputations, self.withdrawn.sum()))

    def impute(self, hazard: Floats, exponential: Floats, factor: float) -> tuple[Ints, Bools]:
        """One who left at c has the event at the first t with H(t) > H(c) + E/k, or is censored at C."""
        on_leaving = hazard[:, self.rank[self.withdrawn]]
        rank = _first_above(hazard, on_leaving + exponential / (factor if self.compared else 1))
        limit = self.limit[self.withdrawn]
        return np.minimum(rank, limit), rank <= limit

    def counts(self, imputed_rank: Ints, imputed_event: Bools) -> Ints:
        stayed = ~self.withdrawn
        known = _counts(self.rank[None, stayed], self.event[None, stayed], self.times)
        return known + _counts(imputed_rank, imputed_event, self.times)


def _cells(trial: TwoArms, withdrawn: Bools, longest: Floats) -> Iterator[_Cell]:
    """The subjects are put in the order of their values, so that the draws do not depend on the order of the rows."""
    order = np.lexsort([*trial.covariates.round(9), longest, withdrawn, trial.event, trial.time])
    for stratum in range(trial.stratum.max() + 1):
        in_stratum = order[trial.stratum[order] == stratum]
        distinct, place = tie_ranks(trial.time[in_stratum])
        event_places = np.unique(place[trial.event[in_stratum]])
        rank = np.searchsorted(event_places, place, side="right")
        limit = count_up_to(distinct[event_places], longest[in_stratum])
        for compared in (False, True):
            in_arm = trial.compared[in_stratum] == compared
            rows = in_stratum[in_arm]
            outcomes = rank[in_arm], trial.event[rows], withdrawn[rows], limit[in_arm]
            yield _Cell(compared, rows, len(event_places), *outcomes)


def _shares_of_the_risk_sets(reference: Ints, compared: Ints, ties: Ties) -> Floats:
    """For every event of one imputation after another, the compared arm's share of those at risk.

    Under Efron's rule, the l-th of d tied events has l/d of the tied subjects taken out of its risk set.
    """
    at_risk, events = (reference + compared).reshape(2, -1)
    compared_at_risk, compared_events = compared.reshape(2, -1)
    time = np.repeat(np.arange(len(events)), events)
    if ties == "breslow":
        return compared_at_risk[time] / at_risk[time]
    earlier = np.arange(len(time)) - (np.cumsum(events) - events)[time]
    return (compared_at_risk[time] - earlier / events[time] * compared_events[time]) / (at_risk[time] - earlier)


def _cox_of_the_arm(reference: Ints, compared: Ints, ties: Ties, start: float) -> tuple[Floats, Floats]:
    """The coefficient and its variance in every imputation, by Newton's method on the arms' counts."""
    share = _shares_of_the_risk_sets(reference, compared, ties)
    observed = compared[1].sum(axis=1)
    events = observed + reference[1].sum(axis=1)
    first_event, rest = np.cumsum(events) - events, 1 - share
    coefficient = np.full(len(events), start)
    for _ in range(MOST_STEPS):
        compared_risk = share * np.repeat(np.exp(coefficient), events)
        chance = compared_risk / (compared_risk + rest)  # that the event falls in the compared arm
        expected = np.add.reduceat(chance, first_event)
        information = expected - np.add.reduceat(chance**2, first_event)
        step = (observed - expected) / information
        coefficient += np.clip(step, -1, 1)
        if abs(step).max() < SETTLED:
            return coefficient, 1 / information
    raise NotEstimable(Reason.NOT_CONVERGED)


class Imputations:
    """The same draws serve every factor. They are made again from the seed, a batch at a time, and never all held."""

    def __init__(self, trial: TwoArms, withdrawn: Bools, longest: Floats, count: int, seed: int) -> None:
        self._trial, self._count, self._seed = trial, count, seed
        self._cells = list(_cells(trial, withdrawn, longest))
        # Imputing only adds events and time at risk, so if this is finite then so is every imputation's.
        self._observed = trial.log_hazard_ratio(trial.time, trial.event).estimate

    def fit(self, factors: Floats) -> tuple[Floats, Floats]:
        """The log hazard ratios and their variances, with a row for each factor and a column for each imputation."""
        random = np.random.default_rng(self._seed)
        fits = np.empty((2, len(factors), self._count))
        step = max(1, BATCH // len(self._trial))
        fit_batch = self._with_covariates if len(self._trial.covariates) else self._of_the_arm_alone
        for start in range(0, self._count, step):
            size = min(step, self._count - start)
            draws = [cell.draw(size, random) for cell in self._cells]
            for row, factor in enumerate(factors):
                imputed = [cell.impute(*drawn, factor) for cell, drawn in zip(self._cells, draws, strict=True)]
                fits[:, row, start : start + size] = fit_batch(imputed)
        return fits[0], fits[1]

    def _of_the_arm_alone(self, imputed: list[tuple[Ints, Bools]]) -> tuple[Floats, Floats]:
        counts = [cell.counts(*outcomes) for cell, outcomes in zip(self._cells, imputed, strict=True)]
        # Within each stratum the reference comes first. The strata's event times are laid end to end.
        reference, compared = np.concatenate(counts[::2], axis=2), np.concatenate(counts[1::2], axis=2)
        return _cox_of_the_arm(reference, compared, self._trial.ties, self._observed)

    def _with_covariates(self, imputed: list[tuple[Ints, Bools]]) -> tuple[Floats, Floats]:
        shape = len(imputed[0][0]), len(self._trial)
        rank, event = np.empty(shape, dtype=np.int64), np.empty(shape, dtype=bool)
        for cell, outcomes in zip(self._cells, imputed, strict=True):
            rank[:, cell.rows], event[:, cell.rows] = cell.rank, cell.event
            withdrawn = cell.rows[cell.withdrawn]
            rank[:, withdrawn], event[:, withdrawn] = outcomes
        fits = [self._trial.log_hazard_ratio(*completed) for completed in zip(rank, event, strict=True)]
        return np.array([fit.estimate for fit in fits]), np.array([fit.se**2 for fit in fits])
