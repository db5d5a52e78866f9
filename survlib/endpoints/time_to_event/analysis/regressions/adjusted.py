"""The models with covariates."""

from contextlib import suppress
from dataclasses import replace

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.regressions.curves import adjusted_curves
from survlib.endpoints.time_to_event.analysis.regressions.effects import proportionality
from survlib.endpoints.time_to_event.analysis.regressions.fitting import (
    Model,
    families,
    record_coefficient,
    record_model,
)
from survlib.endpoints.time_to_event.metadata import proportionality_of
from survlib.ingest.subjects import Factor
from survlib.results.results import Results
from survlib.results.terms import Column, arm_columns, covariate_columns
from survlib.stats.inference import Contrast
from survlib.stats.models.cox import Cox
from survlib.stats.reasons import NotEstimable

STRATIFIED_FAMILIES = ("cox", "interval_cox")


def _pairwise(results: Results, model: Model, covariates: list[Column]) -> None:
    """Each arm and the reference alone, as in their test. Only the arm's coefficient is kept."""
    endpoint, method = model.endpoint, f"{model.family}_adjusted_pairwise"
    diagnosed = method == results.metadata.effect_model and not endpoint.is_sensitivity
    for column in arm_columns(endpoint.subjects):
        pair, out = endpoint.pairs[column.group], results.rows(method, column.group)
        own, fit = replace(model, rows=model.rows & pair), None
        own.record_size(out, pair)
        try:
            fit = own.fit([column, *covariates])
        except NotEstimable as failure:
            out.missing(failure.reason, "loglik")
            record_coefficient(out, Contrast(reason=failure.reason))
        else:
            out.copy(fit, "loglik")
            record_coefficient(out, fit.coefficients[column.name])
        if diagnosed:
            proportionality(results, method, column.group, fit, [column])
    if diagnosed:
        results.adjust(proportionality_of(method))


def adjusted_models(endpoint: Endpoint, results: Results) -> None:
    for name, values in endpoint.subjects.covariates.items():
        results.metadata.covariates[name] = list(values.levels) if isinstance(values, Factor) else None
    arms, (covariates, complete) = arm_columns(endpoint.subjects), covariate_columns(endpoint.subjects)
    for family in families(endpoint)[:1] if endpoint.is_sensitivity else families(endpoint):
        method, stratified = f"{family}_adjusted", family in STRATIFIED_FAMILIES
        rows = complete & endpoint.with_stratum if stratified else complete
        model = Model(endpoint, family, rows, stratified)
        fit = record_model(results, method, model, arms + covariates)
        if endpoint.adjusts_the_test and len(arms) > 1:
            _pairwise(results, model, covariates)
        if endpoint.is_sensitivity:
            continue
        if method == results.metadata.effect_model:
            proportionality(results, method, "", fit, arms)
        # Under competing risks, survival from the cause-specific hazard would overstate the risk.
        if isinstance(fit, Cox) and endpoint.competing is None:
            with suppress(NotEstimable):  # an infinite coefficient leaves no curve, and its own row says so
                adjusted_curves(endpoint, results, fit, rows)
