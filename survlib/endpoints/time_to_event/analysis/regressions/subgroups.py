"""The headline family's hazard ratio within each subgroup, and the tests of interaction."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.regressions.fitting import (
    Model,
    primary_model,
    record_coefficient,
    record_test,
)
from survlib.endpoints.time_to_event.analysis.rows.comparisons import CHI_SQUARE
from survlib.endpoints.time_to_event.analysis.rows.curves import INTERVAL
from survlib.ingest.subjects import Factor
from survlib.results.results import Results
from survlib.results.rows import Rows, level_term
from survlib.results.terms import Column, arm_columns, factor_columns
from survlib.stats.inference import Contrast, chi_square
from survlib.stats.interval.estimators import turnbull
from survlib.stats.models.regression import Regression
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Bools


def _median(endpoint: Endpoint, out: Rows, rows: Bools) -> None:
    """Of interval-censored data, the interval that holds it."""
    if endpoint.settings.interval_censored:
        with out.attempt("median_left", "median_right"):
            if not rows.any():
                raise NotEstimable(Reason.NO_SUBJECTS)
            fit = turnbull(endpoint.left[rows], endpoint.right[rows], closed=endpoint.closed)
            left, right = fit.quantile_interval(0.5)
            out.add(Reason.NOT_REACHED, median_left=left, median_right=right)
        return
    names = dict(zip(("median", "median_lower", "median_upper"), INTERVAL, strict=True))
    if rows.any():
        out.copy(endpoint.curve(rows).quantile(0.5), warning=None, **names)
    else:
        out.missing(Reason.NO_SUBJECTS, *names)


def _model(endpoint: Endpoint, results: Results, name: str, among: Bools) -> tuple[Model, list[Column]]:
    """That of the subgroups of the column `name`, and its covariates."""
    if not results.metadata.subgroups_as_primary:
        return Model(endpoint, results.metadata.effect_family, among), []
    model, covariates = primary_model(endpoint, among)
    if model.stratified and name in endpoint.settings.strata:
        model = replace(model, stratified=False, strata=endpoint.subjects.other_strata.get(name))
    return model, [column for column in covariates if name not in (column.factor, column.term)]


def _describe(endpoint: Endpoint, results: Results, method: str, term: str, rows: Bools) -> None:
    for arm, in_arm in endpoint.by_arm.items():
        out, own = results.rows(method, arm, term), rows & in_arm
        out.add(n=own.sum(), events=endpoint.event[own].sum())
        if endpoint.competing is None:
            _median(endpoint, out, own)


def _effects(model: Model, arms: list[Column], covariates: list[Column]) -> Iterator[tuple[str, Contrast]]:
    endpoint, rows = model.endpoint, model.rows
    try:
        coefficients = model.fit(arms + covariates).coefficients
    except NotEstimable as failure:
        coefficients = {column.name: Contrast(reason=failure.reason) for column in arms}
    for column in arms:
        empty = not column.values[rows].any() or not (rows & (endpoint.arm == 0)).any()
        yield column.group, Contrast(reason=Reason.NO_SUBJECTS) if empty else coefficients[column.name]


def _parameters(fit: Regression) -> int:
    return sum(coefficient.reason is not Reason.ALIASED for coefficient in fit.coefficients.values())


def _with_events(model: Model, factor: Factor) -> Model:
    """Without the subgroups and the arms that have no events. They say nothing of an interaction, and would add
    degrees of freedom to its test."""
    endpoint = model.endpoint
    events = model.rows & endpoint.event
    levels, arms = np.unique(factor.codes[events]), np.unique(endpoint.arm[events])
    if not events.any() or len(factor.levels) == 1:
        return model
    if len(levels) == 1:
        raise NotEstimable(Reason.TOO_FEW_SUBGROUPS)
    if len(arms) == 1:
        raise NotEstimable(Reason.ARM_WITHOUT_EVENTS)
    return replace(model, rows=model.rows & np.isin(factor.codes, levels) & np.isin(endpoint.arm, arms))


def _interaction(out: Rows, model: Model, arms: list[Column], covariates: list[Column], name: str) -> None:
    """Arm by subgroup, by the likelihood ratio, which still exists when a cell has no events; and by Wald's test.

    The Fine-Gray model maximises no true likelihood, so there Wald's test is the only one.
    """
    factor = model.endpoint.subjects.subgroups[name]
    levels = factor_columns(name, factor)
    products = [Column(a.group, b.term, None, a.values.astype(float) * b.values) for a in arms for b in levels]
    with out.attempt(*CHI_SQUARE, "wald_chi2", "wald_df", "wald_p"):
        model, main_effects = _with_events(model, factor), arms + levels + covariates
        full = model.fit(main_effects + products)
        if not products:
            raise NotEstimable(Reason.NO_VARIANCE)
        wald = partial(full.wald, [column.name for column in products])
        if model.family == "fine_gray":
            record_test(out, wald)
        else:
            main = model.fit(main_effects)
            out.copy(chi_square(2 * (full.loglik - main.loglik), _parameters(full) - _parameters(main)), *CHI_SQUARE)
        record_test(out, wald, "wald_")


def _of_a_column(endpoint: Endpoint, results: Results, method: str, name: str, pairwise: bool) -> None:
    factor, all_arms = endpoint.subjects.subgroups[name], arm_columns(endpoint.subjects)
    jointly = [("", all_arms, endpoint.everyone)] if all_arms else []
    in_pairs = [(column.group, [column], endpoint.pairs[column.group]) for column in all_arms] if pairwise else []
    for code, level in enumerate(factor.levels):
        term, in_level = level_term(name, level), factor.codes == code
        _describe(endpoint, results, method, term, in_level)
        for _group, arms, among in in_pairs or jointly:
            model, covariates = _model(endpoint, results, name, among & in_level)
            for arm, coefficient in _effects(model, arms, covariates):
                record_coefficient(results.rows(method, arm, term), coefficient)
    results.rows(method, term=name).add(excluded=(factor.codes < 0).sum())
    for group, arms, among in jointly + in_pairs:
        model, covariates = _model(endpoint, results, name, among & (factor.codes >= 0))
        _interaction(results.rows(method, group, name), model, arms, covariates, name)


def subgroups(endpoint: Endpoint, results: Results) -> None:
    """With three arms or more the report shows each with the reference alone, as the primary analysis takes them."""
    metadata = results.metadata
    for name, factor in endpoint.subjects.subgroups.items():
        metadata.subgroups[name] = list(factor.levels)
        _of_a_column(endpoint, results, f"{metadata.effect_family}_subgroup", name, pairwise=False)
        if len(endpoint.arms) > 2:
            _of_a_column(endpoint, results, metadata.subgroup_model, name, pairwise=True)
