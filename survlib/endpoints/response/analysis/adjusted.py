"""The logistic model with covariates."""

import numpy as np

from survlib.endpoints.response.analysis.endpoint import Endpoint
from survlib.endpoints.response.metadata import LOGISTIC
from survlib.ingest.subjects import Factor
from survlib.results.results import Results
from survlib.results.terms import Column, arm_columns, covariate_columns, fit_columns
from survlib.stats.inference import Contrast, exponentiated
from survlib.stats.models.regression import Regression
from survlib.stats.reasons import NotEstimable
from survlib.stats.response.logistic import logistic
from survlib.stats.sample import Bools


def _fit(endpoint: Endpoint, columns: list[Column], rows: Bools) -> Regression:
    def model(covariates: dict[str, np.ndarray]) -> Regression:
        subjects = endpoint.subjects
        strata = subjects.strata.codes[rows] if subjects.strata else None
        fit = logistic(subjects.responded[rows], covariates, strata=strata, confidence=endpoint.confidence)
        return Regression(fit.coefficients, fit.covariance, fit.loglik, fit.subjects, fit.responders)

    return fit_columns(model, columns, rows)


def _record(endpoint: Endpoint, results: Results, group: str, arms: list[Column], among: Bools) -> None:
    """One model, of the subjects `among` who have every value. Its covariates' rows stand under `group`."""
    covariates, complete = covariate_columns(endpoint.subjects)
    columns, rows = arms + covariates, among & complete & endpoint.with_stratum
    out = results.rows(LOGISTIC, group)
    out.add(n=rows.sum(), events=endpoint.subjects.responded[rows].sum(), excluded=(among & ~rows).sum())
    try:
        fit = _fit(endpoint, columns, rows)
    except NotEstimable as failure:
        coefficients = {column.name: Contrast(reason=failure.reason) for column in columns}
        out.missing(failure.reason, "loglik")
    else:
        coefficients = fit.coefficients
        out.copy(fit, "loglik")
        for factor in dict.fromkeys(column.factor for column in covariates if column.factor):
            test = results.rows(LOGISTIC, group, factor)
            with test.attempt("chi2", "df", "p"):
                test.copy(fit.wald(column.name for column in covariates if column.factor == factor), "chi2", "df", "p")
    for column in columns:
        place, coefficient = results.rows(LOGISTIC, column.group or group, column.term), coefficients[column.name]
        place.copy(coefficient, "se", "z", "p", warning=None, coef="estimate")
        place.copy(exponentiated(coefficient), "lower", "upper", warning=None, **{"or": "estimate"})


def adjusted_models(endpoint: Endpoint, results: Results) -> None:
    """Each compared arm has a model of its own, with the reference alone."""
    for name, values in endpoint.subjects.covariates.items():
        results.metadata.covariates[name] = list(values.levels) if isinstance(values, Factor) else None
    for column in arm_columns(endpoint.subjects):
        arm = column.group
        _record(endpoint, results, endpoint.group_of_test(arm), [column], endpoint.with_the_reference(arm))
    if len(endpoint.arms) == 1:
        _record(endpoint, results, "", [], endpoint.everyone)
