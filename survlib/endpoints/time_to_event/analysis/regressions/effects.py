"""The models of the arm alone, among them the one whose hazard ratio stands beside the primary test."""

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.regressions.curves import baseline_hazard
from survlib.endpoints.time_to_event.analysis.regressions.fitting import Model, families, record_fit, record_model
from survlib.endpoints.time_to_event.analysis.rows.comparisons import CHI_SQUARE
from survlib.endpoints.time_to_event.metadata import proportionality_of
from survlib.results.results import Results
from survlib.results.terms import Column, arm_columns
from survlib.stats.models.cox import Cox
from survlib.stats.models.regression import Regression
from survlib.stats.reasons import Reason


def _name(family: str, pairwise: bool, stratified: bool) -> str:
    return family + "_pairwise" * pairwise + "_stratified" * stratified


def main_model(endpoint: Endpoint) -> str:
    family, pairwise = families(endpoint)[0], len(endpoint.arms) > 2
    if endpoint.adjusts_the_test:
        return _name(f"{family}_adjusted", pairwise, stratified=False)
    return _name(family, pairwise, endpoint.settings.stratified)


def proportionality(results: Results, method: str, group: str, fit: Regression | None, columns: list[Column]) -> None:
    """The test of these columns, and for the headline model the residuals that its figure shows."""
    out = results.rows(proportionality_of(method), group)
    if not isinstance(fit, Cox):
        out.missing(Reason(results.rows(method, group)["loglik"].note), *CHI_SQUARE)
        return
    with out.attempt(*CHI_SQUARE):
        test = fit.proportionality(column.name for column in columns)
        out.copy(test, *CHI_SQUARE)
        for column in columns if method == results.metadata.effect_model else ():
            if fit.coefficients[column.name].reason is None:
                residuals = test.residuals[column.name]
                runs = np.array_split(np.arange(len(residuals)), min(8, max(1, len(residuals) // 6)))
                means = np.array([[test.time[run].mean(), residuals[run].mean()] for run in runs])
                results.keep("schoenfeld", column.group, time=test.time, residual=residuals, means=means)


def _joint(endpoint: Endpoint, results: Results, family: str, stratified: bool) -> None:
    method, columns = _name(family, False, stratified), arm_columns(endpoint.subjects)
    rows = endpoint.with_stratum if stratified else endpoint.everyone
    fit = record_model(results, method, Model(endpoint, family, rows, stratified), columns)
    if family == "cox" and not endpoint.is_sensitivity:
        proportionality(results, method, "", fit, columns)
        if isinstance(fit, Cox) and not stratified and endpoint.competing is None:
            baseline_hazard(endpoint, results, fit)


def _pairwise(endpoint: Endpoint, results: Results, family: str, stratified: bool) -> None:
    """Each arm and the reference alone, as in their test."""
    method, diagnosed = _name(family, True, stratified), family == "cox" and not endpoint.is_sensitivity
    for column in arm_columns(endpoint.subjects):
        pair, out = endpoint.pairs[column.group], results.rows(method, column.group)
        model = Model(endpoint, family, pair & endpoint.with_stratum if stratified else pair, stratified)
        model.record_size(out, pair)
        fit = record_fit(results, method, out, model, [column])
        if diagnosed:
            proportionality(results, method, column.group, fit, [column])
    if diagnosed:
        results.adjust(proportionality_of(method))


def arm_effects(endpoint: Endpoint, results: Results) -> None:
    """A sensitivity analysis has the headline model alone."""
    for family in families(endpoint):
        for pairwise in (False, True) if len(endpoint.arms) > 2 else (False,):
            for stratified in (False,) if endpoint.subjects.strata is None else (False, True):
                if not endpoint.is_sensitivity or _name(family, pairwise, stratified) == results.metadata.effect_model:
                    (_pairwise if pairwise else _joint)(endpoint, results, family, stratified)
