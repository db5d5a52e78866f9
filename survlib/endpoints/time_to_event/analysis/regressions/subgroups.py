"""The headline family's hazard ratio within each subgroup, unstratified, and the tests of interaction."""

from functools import partial

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.regressions.fitting import Model, record_coefficient, record_test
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


def _subgroup(endpoint: Endpoint, results: Results, term: str, rows: Bools) -> None:
    method = results.metadata.subgroup_model
    for arm, in_arm in endpoint.by_arm.items():
        out, own = results.rows(method, arm, term), rows & in_arm
        out.add(n=own.sum(), events=endpoint.event[own].sum())
        if endpoint.competing is None:
            _median(endpoint, out, own)
    columns = arm_columns(endpoint.subjects)
    try:
        coefficients = Model(endpoint, results.metadata.effect_family, rows).fit(columns).coefficients
    except NotEstimable as failure:
        coefficients = {column.name: Contrast(reason=failure.reason) for column in columns}
    for column in columns:
        empty = not column.values[rows].any() or not (rows & (endpoint.arm == 0)).any()
        coefficient = Contrast(reason=Reason.NO_SUBJECTS) if empty else coefficients[column.name]
        record_coefficient(results.rows(method, column.group, term), coefficient)


def _parameters(fit: Regression) -> int:
    return sum(coefficient.reason is not Reason.ALIASED for coefficient in fit.coefficients.values())


def _interaction(model: Model, out: Rows, name: str, factor: Factor) -> None:
    """Arm by subgroup, by the likelihood ratio, which still exists when a cell has no events; and by Wald's test.

    The Fine-Gray model maximises no true likelihood, so there Wald's test is the only one.
    """
    arms, levels = arm_columns(model.endpoint.subjects), factor_columns(name, factor)
    products = [Column(a.group, b.term, None, a.values.astype(float) * b.values) for a in arms for b in levels]
    with out.attempt(*CHI_SQUARE, "wald_chi2", "wald_df", "wald_p"):
        full = model.fit(arms + levels + products)
        if not products:
            raise NotEstimable(Reason.NO_VARIANCE)
        wald = partial(full.wald, [column.name for column in products])
        if model.family == "fine_gray":
            record_test(out, wald)
        else:
            main = model.fit(arms + levels)
            out.copy(chi_square(2 * (full.loglik - main.loglik), _parameters(full) - _parameters(main)), *CHI_SQUARE)
        record_test(out, wald, "wald_")


def subgroups(endpoint: Endpoint, results: Results) -> None:
    for name, factor in endpoint.subjects.subgroups.items():
        results.metadata.subgroups[name] = list(factor.levels)
        for code, level in enumerate(factor.levels):
            _subgroup(endpoint, results, level_term(name, level), factor.codes == code)
        out = results.rows(results.metadata.subgroup_model, term=name)
        out.add(excluded=(factor.codes < 0).sum())
        if len(endpoint.arms) > 1:
            _interaction(Model(endpoint, results.metadata.effect_family, factor.codes >= 0), out, name, factor)
