"""Maximising a partial likelihood, and saying which coefficients have no finite estimate."""

from dataclasses import replace
from functools import partial

import numpy as np

from survlib.stats.models.monotone import unbounded_parameters
from survlib.stats.models.newton import Maximum, Point, independent_columns, maximise
from survlib.stats.models.partial_likelihood import PartialLikelihood
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Bools, Floats

SETTLED = 1e-4  # the step that may remain, in standard errors
MOST_CANCELLATION = 1e12  # which leaves a variance four digits


def _plainly_finite(fit: Maximum, rows: Floats) -> bool:
    """A proof that spares most fits the search for a direction.

    If Newton's step s changes no log hazard ratio between subjects by 1, then reweighting each risk set by
    1 + s (x - mean) makes the score zero with positive weights, which a monotone likelihood does not allow. The
    margins keep rounding error out of that argument.
    """
    change = (fit.covariance @ fit.point.score) @ rows
    return bool(np.ptp(change) < 1e-3 and np.trace(fit.covariance) < 1e3)


def _infinite(likelihood: PartialLikelihood, rows: Floats) -> Bools:
    """The coefficients that move along a direction in which each event is the highest of its risk set."""

    def leads_over_the_highest(direction: Floats) -> Floats:
        order = np.argsort(direction @ rows)
        rank = np.empty(len(order))
        rank[order] = np.arange(len(order))
        highest = order[likelihood.spans.over_subjects(rank, np.maximum)[likelihood.event_slot].astype(int)]
        return (rows[:, likelihood.events] - rows[:, highest]).T

    return unbounded_parameters(len(rows), leads_over_the_highest)


def _settled(fit: Maximum, likelihood: PartialLikelihood, rows: Floats) -> Bools:
    """Which coefficients have come to rest, with a variance that is more than rounding error."""
    variance, step = np.diag(fit.covariance), fit.covariance @ fit.point.score
    cancelled = (likelihood.sums(rows, fit.point.parameters).mean ** 2).sum(axis=1)
    return (abs(step) < SETTLED * np.sqrt(variance)) & (cancelled * variance < MOST_CANCELLATION)


def fit_partial_likelihood(likelihood: PartialLikelihood, rows: Floats) -> tuple[Bools, Point, Maximum]:
    """Which of the standardized `rows` are not aliased; and for those, the likelihood at zero and at its highest."""
    event_total = rows[:, likelihood.events].sum(axis=1)
    null = likelihood.evaluate(rows, event_total, np.zeros(len(rows)))
    kept = independent_columns(null.information, len(likelihood.events))
    if not kept.any():
        raise NotEstimable(Reason.ALIASED)
    rows = rows[kept]
    null = Point(null.parameters[kept], null.loglik, null.score[kept], null.information[np.ix_(kept, kept)])
    fit = maximise(partial(likelihood.evaluate, rows, event_total[kept]), null)
    if _plainly_finite(fit, rows):
        return kept, null, replace(fit, diverging=np.zeros(len(rows), dtype=bool))
    infinite = _infinite(likelihood, rows)
    if not (infinite | _settled(fit, likelihood, rows)).all():
        raise NotEstimable(Reason.NOT_CONVERGED)
    return kept, null, replace(fit, diverging=infinite)
