"""Fit any family of regression to chosen subjects, and record the fit."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.rows.comparisons import CHI_SQUARE
from survlib.endpoints.time_to_event.metadata import covariate_prefix
from survlib.ingest.subjects import Factor
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.results.terms import Column, covariate_columns, fit_columns
from survlib.stats.competing.fine_gray import fine_gray
from survlib.stats.inference import ChiSquare, Contrast, exponentiated
from survlib.stats.interval.hazards.model import interval_cox
from survlib.stats.models.cox import Cox, cox
from survlib.stats.models.parametric import weibull_regression
from survlib.stats.models.regression import Regression
from survlib.stats.reasons import NotEstimable
from survlib.stats.sample import Bools


def families(endpoint: Endpoint) -> tuple[str, ...]:
    """Those that apply, the headline effect's first."""
    if endpoint.settings.interval_censored:
        return ("interval_cox", "weibull_regression")
    if endpoint.competing is None:
        return ("cox",)
    cause_specific = endpoint.settings.tests_in_cox_model or endpoint.settings.primary_test.startswith("logrank")
    return ("cox", "fine_gray") if cause_specific else ("fine_gray", "cox")


@dataclass(frozen=True)
class Model:
    """A family of regression, on some of an endpoint's subjects. `strata` take the place of the endpoint's own."""

    endpoint: Endpoint
    family: str
    rows: Bools
    stratified: bool = False
    strata: Factor | None = None

    def _fit(self, covariates: dict[str, np.ndarray]) -> Regression:
        endpoint, rows, confidence = self.endpoint, self.rows, self.endpoint.confidence
        strata = self.strata.codes[rows] if self.strata else endpoint.strata(rows) if self.stratified else None
        if self.family == "cox":
            sample, ties = endpoint.sample(rows), endpoint.settings.ties or "breslow"
            time, event, entry = sample.time, sample.event, sample.entry
            return cox(time, event, covariates, strata=strata, entry=entry, ties=ties, confidence=confidence)
        if self.family == "fine_gray":
            assert endpoint.competing is not None
            outcome = endpoint.left[rows], endpoint.event[rows], endpoint.competing[rows]
            return fine_gray(*outcome, covariates, strata=strata, confidence=confidence)
        left, right = endpoint.left[rows], endpoint.right[rows]
        if self.family == "interval_cox":
            return interval_cox(left, right, covariates, strata=strata, closed=endpoint.closed, confidence=confidence)
        return weibull_regression(left, right, covariates, strata=strata, confidence=confidence)

    def fit(self, columns: list[Column]) -> Regression:
        return fit_columns(self._fit, columns, self.rows)

    def record_size(self, out: Rows, among: Bools) -> None:
        events = self.endpoint.event[self.rows].sum()
        out.add(n=self.rows.sum(), events=events, excluded=(among & ~self.rows).sum())


def primary_model(endpoint: Endpoint, among: Bools) -> tuple[Model, list[Column]]:
    """The model that goes with the primary test, on those of these subjects whom it can use; and its covariates."""
    model = Model(endpoint, families(endpoint)[0], among & endpoint.in_test, endpoint.settings.stratified)
    return model, covariate_columns(endpoint.subjects)[0] if endpoint.adjusts_the_test else []


def record_test(out: Rows, test: Callable[[], ChiSquare], prefix: str = "") -> None:
    names = {prefix + statistic: statistic for statistic in CHI_SQUARE}
    with out.attempt(*names):
        out.copy(test(), warning=None, **names)


def record_coefficient(out: Rows, coefficient: Contrast, prefix: str = "") -> None:
    out.copy(coefficient, "se", "z", warning=None, coef="estimate", **{f"{prefix}p": "p"})
    out.copy(exponentiated(coefficient), "lower", "upper", hr="estimate")


def record_fit(results: Results, method: str, out: Rows, model: Model, columns: list[Column]) -> Regression | None:
    """The coefficients, and in `out` the log-likelihood; or, for all of them, why there is no fit."""
    try:
        fitted = model.fit(columns)
    except NotEstimable as failure:
        fit, coefficients = None, {column.name: Contrast(reason=failure.reason) for column in columns}
        out.missing(failure.reason, "loglik")
    else:
        fit, coefficients = fitted, fitted.coefficients
        out.copy(fit, "loglik")
    for column in columns:
        place = results.rows(method, column.group, column.term)
        record_coefficient(place, coefficients[column.name], covariate_prefix(column.term))
    return fit


def record_model(results: Results, method: str, model: Model, columns: list[Column]) -> Regression | None:
    """A whole model: its size, its coefficients, a test of each factor, and its global tests."""
    out = results.rows(method)
    model.record_size(out, model.endpoint.everyone)
    fit = record_fit(results, method, out, model, columns)
    if fit is None:
        return None
    for factor in dict.fromkeys(column.factor for column in columns if column.factor is not None):
        names = [column.name for column in columns if column.factor == factor]
        prefix = covariate_prefix(factor) if factor else "arm_"
        record_test(results.rows(method, term=factor), partial(fit.wald, names), prefix)
    record_test(results.rows(method, term="wald"), fit.wald)
    if isinstance(fit, Cox):
        out.copy(fit, "null_loglik")
        results.rows(method, term="score").copy(fit.score, *CHI_SQUARE)
        results.rows(method, term="likelihood_ratio").copy(fit.likelihood_ratio, *CHI_SQUARE)
    return fit
