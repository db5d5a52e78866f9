"""Cox's proportional-hazards regression (Cox 1972)."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.inference import ChiSquare, chi_square, quadratic_form
from survlib.stats.models.fitting import fit_partial_likelihood
from survlib.stats.models.newton import independent_columns
from survlib.stats.models.partial_likelihood import PartialLikelihood, RiskSums
from survlib.stats.models.regression import Design, Regression, design
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.risk_sets import count_before, risk_table, settled
from survlib.stats.sample import Bools, Floats, Groups, RightCensored, as_groups, right_censored

Ties = Literal["breslow", "efron"]


@dataclass(frozen=True)
class CumulativeHazard:
    """A step function that starts at 0 at time 0."""

    time: Floats
    cumulative_hazard: Floats

    @property
    def survival(self) -> Floats:
        return np.exp(-self.cumulative_hazard)


@dataclass(frozen=True)
class Proportionality(ChiSquare):
    """The global test, and the scaled Schoenfeld residuals at each event, which scatter about beta(t)."""

    time: Floats
    scaled_time: Floats
    residuals: dict[str, Floats]


@dataclass(frozen=True)
class _Workings:
    sample: RightCensored
    strata: Groups
    design: Design
    kept: Bools
    likelihood: PartialLikelihood
    standardized: Floats


@dataclass(frozen=True)
class Cox(Regression):
    null_loglik: float
    score: ChiSquare
    likelihood_ratio: ChiSquare
    _workings: _Workings = field(repr=False, compare=False)

    def _at_the_estimate(self) -> tuple[Floats, RiskSums]:
        if any(coefficient.reason is Reason.INFINITE for coefficient in self.coefficients.values()):
            raise NotEstimable(Reason.INFINITE)
        work = self._workings
        rows = work.design.rows[work.kept]
        return rows, work.likelihood.sums(rows, work.standardized)

    def cumulative_hazard(self, covariates: Mapping[str, float] | None = None) -> dict[Hashable, CumulativeHazard]:
        """By stratum (None without strata), for these covariate values; those not given are at their means.

        All zeros give the baseline. The estimator is Breslow's, with Efron's correction if the fit used it.
        """
        work = self._workings
        given = dict(covariates or {})
        values = np.array(
            [given.pop(name, mean) for name, mean in zip(self.coefficients, work.design.mean, strict=True)]
        )
        if given:
            raise ValueError(f"the model has no covariate {next(iter(given))!r}")
        predictor = ((values - work.design.mean) / work.design.scale)[work.kept] @ work.standardized
        sums = self._at_the_estimate()[1]
        with np.errstate(over="ignore"):
            hazard = work.likelihood.up_to(work.likelihood.by_slot(np.exp(predictor - sums.log_denominator)))
        return {
            label: CumulativeHazard(work.likelihood.time[slots], hazard[slots])
            for label, slots in zip(work.strata.labels, work.likelihood.strata, strict=True)
        }

    def proportionality(self) -> Proportionality:
        """The score test of beta(t) = beta + theta g(t), where g is one minus the pooled Kaplan-Meier curve just
        before t (Grambsch and Therneau 1994; as cox.zph in R survival 3)."""
        work, likelihood = self._workings, self._workings.likelihood
        rows, sums = self._at_the_estimate()
        table = risk_table(work.sample)
        time = likelihood.time[likelihood.event_slot]
        survival = np.append(1, np.cumprod(1 - table.events[0] / table.at_risk[0]))
        scaled_time = 1 - survival[count_before(table.time, time)]
        g = scaled_time - scaled_time.mean()
        mean = np.array([likelihood.by_slot(row)[likelihood.event_slot] for row in sums.mean]) / likelihood.tied
        schoenfeld = rows[:, likelihood.events] - mean
        plain, mixed, squared = (likelihood.information(rows, sums, weight) for weight in (None, g, g**2))
        variance = squared - mixed @ np.linalg.solve(plain, mixed)
        spread = np.sqrt(np.diag(plain))
        if not independent_columns(variance / np.outer(spread, spread), len(plain)).all():
            raise NotEstimable(Reason.NO_VARIANCE)
        test = quadratic_form(schoenfeld @ g, variance)
        scaled = work.standardized[:, None] + len(time) * np.linalg.solve(plain, schoenfeld)
        scaled /= work.design.scale[work.kept, None]
        order = np.argsort(time, kind="stable")
        names = [name for name, kept in zip(self.coefficients, work.kept, strict=True) if kept]
        residuals = dict(zip(names, scaled[:, order], strict=True))
        return Proportionality(test.chi2, test.df, test.p, time[order], scaled_time[order], residuals)


def cox(
    time: ArrayLike,
    event: ArrayLike,
    covariates: Mapping[str, ArrayLike],
    *,
    strata: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    ties: Ties = "breslow",
    confidence: float = 0.95,
) -> Cox:
    """Fit numeric covariates, given by name; `indicators` turns a factor into such.

    A covariate that is constant, or collinear with those before it, is left out of the fit. One whose coefficient
    is infinite stays in, so that the others take their limiting values. Both are marked by their `reason`.
    """
    if ties not in ("breslow", "efron"):
        raise ValueError(f"ties must be 'breslow' or 'efron', not {ties!r}")
    sample = right_censored(time, event, entry)
    sample = sample if entry is None else settled(sample)
    size, events = len(sample), int(sample.event.sum())
    groups = Groups((None,), np.zeros(size, dtype=np.int64)) if strata is None else as_groups("strata", strata, size)
    matrix = design(covariates, size)
    if not events:
        raise NotEstimable(Reason.NO_EVENTS)
    likelihood = PartialLikelihood(sample, groups.codes, ties == "efron")
    kept, null, fit = fit_partial_likelihood(likelihood, matrix.rows)
    return Cox(
        *matrix.coefficients(fit, kept, confidence),
        loglik=fit.point.loglik,
        subjects=size,
        events=events,
        null_loglik=null.loglik,
        score=quadratic_form(null.score, null.information),
        likelihood_ratio=chi_square(2 * (fit.point.loglik - null.loglik), int(kept.sum())),
        _workings=_Workings(sample, groups, matrix, kept, likelihood, fit.point.parameters),
    )
