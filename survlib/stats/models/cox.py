"""Cox's proportional-hazards regression (Cox 1972)."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_finite, as_share, check_choice
from survlib.stats.inference import ChiSquare, chi_square, quadratic_form
from survlib.stats.models.fitting import fit_partial_likelihood
from survlib.stats.models.newton import independent_columns
from survlib.stats.models.partial_likelihood import PartialLikelihood, RiskSums
from survlib.stats.models.profile import Profile
from survlib.stats.models.regression import Design, Regression, design
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Curve, derived, described, stratified
from survlib.stats.risk_sets import count_before, risk_table, settled
from survlib.stats.sample import Bools, Floats, Groups, RightCensored, as_strata, event_counts, right_censored

Ties = Literal["breslow", "efron"]


@dataclass(frozen=True)
class CumulativeHazard(Curve):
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

    def _among_the_fitted(self, names: Iterable[str] | None) -> Bools:
        """Which of the covariates that are not aliased have these names."""
        asked = list(self.coefficients if names is None else names)
        if unknown := [name for name in asked if name not in self.coefficients]:
            raise ValueError(f"the model has no covariate {unknown[0]!r}")
        chosen = np.array([name in asked for name in self.coefficients])[self._workings.kept]
        if not chosen.any():
            raise NotEstimable(Reason.ALIASED)
        return chosen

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
        work, likelihood = self._workings, self._workings.likelihood
        predictor = self._standardized_values(covariates) @ work.standardized
        _, sums = self._at_the_estimate()
        with np.errstate(over="ignore"):
            jumps = np.exp(predictor - sums.log_denominator)
            hazard = likelihood.up_to(likelihood.by_slot(jumps))
        curves = {}
        for label, slots in zip(work.strata.labels, likelihood.strata, strict=True):
            curve = CumulativeHazard(likelihood.time[slots], hazard[slots])
            curves[label] = derived(curve, "Prediction from the Cox model", self)
        return curves

    def _standardized_values(self, covariates: Mapping[str, float] | None) -> Floats:
        given = {} if covariates is None else dict(covariates)
        if unknown := [name for name in given if name not in self.coefficients]:
            raise ValueError(f"the model has no covariate {unknown[0]!r}")
        matrix = self._workings.design
        values = matrix.mean.copy()
        for name, value in given.items():
            values[matrix.names.index(name)] = as_finite(f"covariates[{name!r}]", value)
        return ((values - matrix.mean) / matrix.scale)[self._workings.kept]

    def proportionality(self, names: Iterable[str] | None = None) -> Proportionality:
        """The score test of beta(t) = beta + theta g(t), where g is one minus the pooled Kaplan-Meier curve just
        before t (Grambsch and Therneau 1994; as cox.zph in R survival 3). It is of these covariates, or of all."""
        work, likelihood = self._workings, self._workings.likelihood
        rows, sums = self._at_the_estimate()
        time = likelihood.time[likelihood.event_slot]
        scaled_time = _failed_before(work.sample, time)
        g = scaled_time - scaled_time.mean()

        schoenfeld = _schoenfeld_residuals(likelihood, rows, sums)
        information = likelihood.information(rows, sums)
        variance, tested = _slope_variance(likelihood, rows, sums, information, g), self._among_the_fitted(names)
        test = quadratic_form((schoenfeld @ g)[tested], variance[np.ix_(tested, tested)])

        scaled = work.standardized[:, None] + len(time) * np.linalg.solve(information, schoenfeld)
        scaled /= work.design.scale[work.kept, None]
        order = np.argsort(time, kind="stable")
        fitted = [name for name, kept in zip(self.coefficients, work.kept, strict=True) if kept]
        residuals = dict(zip(fitted, scaled[:, order], strict=True))
        result = Proportionality(test.chi2, test.df, test.p, time[order], scaled_time[order], residuals)
        return derived(result, "Test of proportional hazards", self)


def profile_of(model: Cox, names: Iterable[str]) -> Profile:
    """The model's likelihood as a function of these covariates' coefficients alone."""
    work = model._workings
    rows, scale = work.design.rows[work.kept], work.design.scale[work.kept]
    return Profile(work.likelihood, rows, scale, model._among_the_fitted(names), model.loglik)


def _failed_before(sample: RightCensored, times: Floats) -> Floats:
    """One minus the Kaplan-Meier curve, just before each time."""
    table = risk_table(sample)
    survival = np.append(1, np.cumprod(1 - table.events[0] / table.at_risk[0]))
    return 1 - survival[count_before(table.time, times)]


def _schoenfeld_residuals(likelihood: PartialLikelihood, rows: Floats, sums: RiskSums) -> Floats:
    """Each event's covariates minus their mean in the risk set. Tied events share the average of their means."""
    over_ties = np.array([likelihood.by_slot(mean)[likelihood.event_slot] for mean in sums.mean])
    return rows[:, likelihood.events] - over_ties / likelihood.tied


def _slope_variance(
    likelihood: PartialLikelihood, rows: Floats, sums: RiskSums, information: Floats, g: Floats
) -> Floats:
    """The information on theta that is left once beta has been estimated."""
    mixed = likelihood.information(rows, sums, g)
    on_theta = likelihood.information(rows, sums, g**2)
    variance = on_theta - mixed @ np.linalg.solve(information, mixed)
    spread = np.sqrt(np.diag(information))
    if not independent_columns(variance / np.outer(spread, spread), len(information)).all():
        raise NotEstimable(Reason.NO_VARIANCE)
    return variance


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
    """Cox's proportional-hazards model for right-censored data.

    A covariate that is constant, or collinear with those before it, is left out of the fit. One whose coefficient is
    infinite stays in, so that the others take their limiting values. Both are marked by their `reason`.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    covariates : dict of array_like, or DataFrame
        Numeric columns by name. `indicators` turns a factor into such columns.
    strata : array_like, optional
        Each subject's stratum. Each stratum has its own baseline hazard.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.
    ties : {"breslow", "efron"}, default "breslow"
        The rule for tied events. Breslow's is the default of SAS, and Efron's that of R.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.

    Returns
    -------
    Cox
        `hazard_ratios` and `coefficients` (their logarithms) by covariate, each with its limits and Wald test; the
        `score` and `likelihood_ratio` tests; `loglik` and `covariance`. `proportionality()` tests the model's
        assumption, and `cumulative_hazard(covariates)` gives a subject's curve.

    References
    ----------
    Cox DR (1972). Regression models and life-tables. Journal of the Royal Statistical Society, Series B 34:187–220.

    Breslow N (1974). Covariance analysis of censored survival data. Biometrics 30:89–99.

    Efron B (1977). The efficiency of Cox's likelihood function for censored data. Journal of the American Statistical
    Association 72:557–565.

    Grambsch PM, Therneau TM (1994). Proportional hazards tests and diagnostics based on weighted residuals. Biometrika
    81:515–526.

    Examples
    --------
    R's `coxph` with `ties = "breslow"` gives the same values.

    >>> import survlib
    >>> time = [3, 5, 6, 7, 9, 1, 2, 3, 4, 8]
    >>> event = [1, 0, 1, 1, 0, 1, 1, 1, 0, 1]
    >>> arm = ["drug"] * 5 + ["control"] * 5
    >>> treated = survlib.indicators("arm", arm, reference="control")
    >>> ratio = survlib.cox(time, event, treated).hazard_ratios["arm=drug"]
    >>> print(f"{ratio.estimate:.4f} ({ratio.lower:.4f} to {ratio.upper:.4f})")
    0.4822 (0.1053 to 2.2081)
    """
    check_choice("ties", ties, get_args(Ties))
    confidence = as_share("confidence", confidence)
    sample = right_censored(time, event, entry)
    sample = sample if entry is None else settled(sample)
    size, events = event_counts(sample.event)
    groups = as_strata(strata, size)
    matrix = design(covariates, size)
    if not events:
        raise NotEstimable(Reason.NO_EVENTS)
    likelihood = PartialLikelihood(sample, groups.codes, ties == "efron")
    kept, null, fit = fit_partial_likelihood(likelihood, matrix.rows)
    model = Cox(
        *matrix.coefficients(fit, kept, confidence),
        loglik=fit.point.loglik,
        subjects=size,
        events=events,
        null_loglik=null.loglik,
        score=quadratic_form(null.score, null.information),
        likelihood_ratio=chi_square(2 * (fit.point.loglik - null.loglik), int(kept.sum())),
        _workings=_Workings(sample, groups, matrix, kept, likelihood, fit.point.parameters),
    )
    return described(model, stratified("Cox model", strata), size, events, confidence)
