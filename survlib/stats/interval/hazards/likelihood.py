"""Finkelstein's likelihood, which is concave in the coefficients and the log of the baseline cumulative hazard.

The baseline matters only at the nodes between a stratum's innermost intervals. The nodes of all strata stand in one
vector, after a node where the cumulative hazard is 0 and before one where it is infinite, which the strata share.
"""

from dataclasses import dataclass

import numpy as np

from survlib.stats.interval.innermost import Innermost, collapse, innermost_intervals, ranges
from survlib.stats.interval.npmle import Likelihood
from survlib.stats.sample import Floats, Ints, weighted_counts

LARGEST_LOG_HAZARD = 300.0  # survival is 0 long before, and the square is still a float


@dataclass(frozen=True)
class Patterns:
    """The distinct subjects who bear on the likelihood. Each one's event lies between the nodes `first` and `stop`.

    `rows` are the covariates less their stratum's medians, and `gram` their cross-products about its means. `start`
    is the baseline that is best without them, and `strata` says where each stratum's nodes are.
    """

    first: Ints
    stop: Ints
    rows: Floats
    weight: Floats
    gram: Floats
    start: Floats
    strata: list[slice]

    def by_node(self, at_first: Floats, at_stop: Floats) -> Floats:
        nodes = len(self.start)
        return weighted_counts(self.first, at_first, nodes) + weighted_counts(self.stop, at_stop, nodes)


def _log_cumulative_hazard(cells: Innermost) -> Floats:
    """Of Turnbull's estimate, between the innermost intervals."""
    mass = Likelihood(*collapse(cells.first, cells.stop), len(cells.low)).maximise(tolerance=1e-6).mass
    surviving = np.cumsum(mass[::-1])[::-1]
    return np.log(np.log(surviving[0] / surviving[1:]))


def _distinct_columns(table: Floats) -> tuple[Floats, Floats]:
    """In order, with how often each occurs."""
    table = table[:, np.lexsort(table)]
    is_new = np.ones(table.shape[1], dtype=bool)
    is_new[1:] = (table[:, 1:] != table[:, :-1]).any(axis=0)
    return table[:, is_new], np.diff(np.flatnonzero(is_new), append=len(is_new)).astype(float)


def patterns(left: Floats, right: Floats, rows: Floats, strata: list[Ints] | list[slice], closed: bool) -> Patterns:
    tables, levels, places, used = [np.empty((len(rows) + 2, 0))], [], [], 0
    gram = np.zeros((len(rows), len(rows)))
    for members in strata:
        subjects = ranges(left[members], right[members], closed)
        cells = innermost_intervals(subjects.low, subjects.high, subjects.atoms)
        count = len(cells.low)
        if count == 1:  # everyone covers it, so that each has the probability 1
            continue
        first = np.where(cells.first == 0, 0, used + cells.first)
        stop = np.where(cells.stop == count, -1, used + cells.stop)
        table = np.vstack([rows[:, members], first, stop])[:, cells.stop - cells.first < count]
        gram += np.cov(table[:-2], bias=True) * table.shape[1]
        table[:-2] -= np.median(table[:-2], axis=1, keepdims=True)
        tables.append(table)
        levels.append(_log_cumulative_hazard(cells))
        places.append(slice(used + 1, used + count))
        used += count - 1
    table, weight = _distinct_columns(np.hstack(tables))
    first, stop = table[-2:].astype(np.int64)
    stop[stop < 0] = used + 1
    return Patterns(first, stop, table[:-2], weight, gram, np.concatenate([[-np.inf], *levels, [np.inf]]), places)


class Terms:
    """Each pattern's log(exp(-A) - exp(-B)), where A and B are its cumulative hazards at its two ends."""

    def __init__(self, data: Patterns, baseline: Floats, predictor: Floats) -> None:
        self.data, self.baseline, self.predictor = data, baseline, predictor
        self.at_left = np.exp(baseline[data.first] + predictor)
        self.at_right = np.exp(np.minimum(baseline[data.stop] + predictor, LARGEST_LOG_HAZARD))
        self.within = self.at_right - self.at_left
        self.failing = -np.expm1(-self.within)
        self.each = np.log(self.failing) - self.at_left
        self.loglik = float(data.weight @ self.each)


class Slopes:
    """The derivatives of the terms in log A and log B, and their sums by node.

    A pattern's information is [[own_left + link, -link], [-link, own_right + link]]. A change of its predictor moves
    both ends alike, and so meets only the `own` parts.
    """

    def __init__(self, terms: Terms) -> None:
        self.terms, data = terms, terms.data
        odds = (1 - terms.failing) / terms.failing
        bend = data.weight * odds / terms.failing
        self.left = -data.weight * terms.at_left / terms.failing
        self.right = data.weight * terms.at_right * odds
        self.link = bend * terms.at_left * terms.at_right
        self.own_left = -self.left - bend * terms.at_left * terms.within
        self.own_right = -self.right + bend * terms.at_right * terms.within
        self.gradient = data.by_node(self.left, self.right)
        self.diagonal = data.by_node(self.own_left + self.link, self.own_right + self.link)

    def gradient_after(self, change: Floats) -> Floats:
        """To first order, once the baseline has moved by `change`."""
        data = self.terms.data
        linked = data.by_node(self.link * change[data.stop], self.link * change[data.first])
        return self.gradient - self.diagonal * change + linked
