"""The models with covariates."""

from contextlib import suppress

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.regressions.curves import adjusted_curves
from survlib.endpoints.time_to_event.analysis.regressions.fitting import Model, families, record_model
from survlib.ingest.subjects import Factor
from survlib.results.results import Results
from survlib.results.terms import arm_columns, covariate_columns
from survlib.stats.models.cox import Cox
from survlib.stats.reasons import NotEstimable

STRATIFIED_FAMILIES = ("cox", "interval_cox")


def adjusted_models(endpoint: Endpoint, results: Results) -> None:
    for name, values in endpoint.subjects.covariates.items():
        results.metadata.covariates[name] = list(values.levels) if isinstance(values, Factor) else None
    covariates, complete = covariate_columns(endpoint.subjects)
    for family in families(endpoint)[:1] if endpoint.is_sensitivity else families(endpoint):
        stratified = family in STRATIFIED_FAMILIES
        rows = complete & endpoint.with_stratum if stratified else complete
        model = Model(endpoint, family, rows, stratified)
        fit = record_model(results, f"{family}_adjusted", model, arm_columns(endpoint.subjects) + covariates)
        # Under competing risks, survival from the cause-specific hazard would overstate the risk.
        if isinstance(fit, Cox) and endpoint.competing is None and not endpoint.is_sensitivity:
            with suppress(NotEstimable):  # an infinite coefficient leaves no curve, and its own row says so
                adjusted_curves(endpoint, results, fit, rows)
