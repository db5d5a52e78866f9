"""Rows of the sensitivity analyses for treatment switching and for informative censoring."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.regressions.fitting import primary_model
from survlib.endpoints.time_to_event.keys.sensitivity import Switching, TippingPoint
from survlib.endpoints.time_to_event.reading.sensitivity import censored_for
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.stats.estimators.kaplan_meier import kaplan_meier
from survlib.stats.inference import Contrast, exponentiated
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Bools, Floats, Ints
from survlib.stats.sensitivity.switching import Rpsft, rpsft
from survlib.stats.sensitivity.tipping import tipping_point

_RATIO = ("coef", "se", "hr", "lower", "upper")
_PSI = ("psi", "psi_lower", "psi_upper", "time_ratio", "time_ratio_lower", "time_ratio_upper")


@dataclass(frozen=True)
class _Model:
    """The Cox model that stands beside the primary test. `rows` are its subjects, in an order set by their values."""

    endpoint: Endpoint
    rows: Ints
    covariates: dict[str, Floats | Bools] | None

    @classmethod
    def of(cls, endpoint: Endpoint) -> "_Model":
        model, columns = primary_model(endpoint, endpoint.everyone)
        further = [each for each in (endpoint.subjects.switch, endpoint.subjects.longest_follow_up) if each is not None]
        order = np.lexsort(further)
        rows = order[model.rows[order]]
        return cls(endpoint, rows, {column.name: column.values[rows] for column in columns} or None)

    def in_the_unit_shown(self, times: Floats | None) -> Any:
        return None if times is None else times[self.rows] / self.endpoint.settings.time_divisor

    def arguments(self) -> dict[str, Any]:
        """Those that both methods take."""
        endpoint, rows, strata = self.endpoint, self.rows, self.endpoint.subjects.strata
        if len(np.unique(endpoint.arm[rows])) < 2:
            raise NotEstimable(Reason.NO_SUBJECTS)
        return {
            "time": endpoint.left[rows],
            "event": endpoint.event[rows],
            "group": endpoint.arm[rows],
            "longest_follow_up": self.in_the_unit_shown(endpoint.subjects.longest_follow_up),
            "strata": strata.codes[rows] if strata and endpoint.settings.stratified else None,
            "covariates": self.covariates,
            "ties": endpoint.settings.ties or "breslow",
            "confidence": endpoint.confidence,
        }


def _record_ratio(out: Rows, coefficient: Contrast, warning: Reason | None = None) -> None:
    out.copy(coefficient, "se", warning=warning, coef="estimate")
    out.copy(exponentiated(coefficient), "lower", "upper", warning=warning, hr="estimate")


def _record_psi(out: Rows, fit: Rpsft) -> None:
    """The time ratio, exp(-psi), is the factor by which the treatment stretches the time to the event."""
    psi, warning = fit.psi, fit.warning if fit.switched else None
    out.add(psi.reason, warning, psi=psi.estimate, time_ratio=math.exp(-psi.estimate))
    out.add(Reason.PSI_UNBOUNDED, psi_lower=psi.lower, psi_upper=psi.upper)
    out.add(Reason.PSI_UNBOUNDED, time_ratio_lower=math.exp(-psi.upper), time_ratio_upper=math.exp(-psi.lower))


def _record_adjusted_curve(model: _Model, fit: Rpsft, results: Results) -> None:
    """It has no limits, since they would treat psi as known."""
    if fit.time is None or fit.event is None:
        raise NotEstimable(Reason.NO_ROOT)
    reference, own = model.endpoint.arms[0], model.endpoint.arm[model.rows] == 0
    curve = kaplan_meier(fit.time[own], fit.event[own], **model.endpoint.curve_settings)
    results.keep("rpsft", reference, time=curve.time, survival=curve.survival)
    out = results.rows("rpsft", reference)
    out.add(Reason.NOT_REACHED, recensored=fit.recensored, median=curve.quantile(0.5).estimate)


def _switching(model: _Model, plan: Switching, results: Results) -> None:
    subjects = model.endpoint.subjects
    of_reference, effect = (results.rows("rpsft", arm) for arm in model.endpoint.arms)
    assert subjects.switch is not None
    switch, time = subjects.switch[model.rows], subjects.left[model.rows]
    results.rows("rpsft").add(recensor=plan.recensor)
    of_reference.add(switched=(switch < time).sum(), too_late=((switch >= time) & (switch < np.inf)).sum())
    with effect.attempt(*_PSI, *_RATIO):
        fit = rpsft(**model.arguments(), switch=model.in_the_unit_shown(subjects.switch), recensor=plan.recensor)
        _record_psi(effect, fit)
        _record_ratio(effect, fit.coefficient, fit.warning)
        _record_adjusted_curve(model, fit, results)
    if "median" not in of_reference:
        of_reference.missing(Reason(effect["hr"].note), "recensored", "median")


def _withdrawn(model: _Model, plan: TippingPoint, results: Results) -> Bools:
    """Who was censored for one of the plan's reasons. Each reason's count is recorded."""
    endpoint, withdrawn = model.endpoint, np.zeros(len(model.rows), dtype=bool)
    for reason in plan.reasons:
        has_it = censored_for(reason, endpoint.settings, endpoint.subjects)
        warning = None if has_it.any() else Reason.REASON_UNUSED
        results.rows("tipping_point", term=f"censored={reason}").add(None, warning, n=has_it[model.rows].sum())
        withdrawn |= has_it[model.rows]
    for code, arm in enumerate(endpoint.arms):
        results.rows("tipping_point", arm).add(imputed=(withdrawn & (endpoint.arm[model.rows] == code)).sum())
    return withdrawn


def _tipping_point(model: _Model, plan: TippingPoint, decided: Results, results: Results) -> None:
    endpoint, metadata = model.endpoint, decided.metadata
    withdrawn = _withdrawn(model, plan, results)
    overall = results.rows("tipping_point", endpoint.arms[1])
    by_factor = [results.rows("tipping_point", endpoint.arms[1], at=factor) for factor in plan.factors]
    try:
        found = tipping_point(
            **model.arguments(),
            withdrawn=withdrawn,
            factors=plan.factors,
            benefit=endpoint.settings.benefit,
            margin=metadata.margin,
            sides=1 if metadata.one_sided else 2,
            alpha=decided.primary().get("threshold").number or None,
            imputations=endpoint.settings.imputations,
            seed=endpoint.random("tipping_point"),
        )
    except NotEstimable as failure:
        overall.missing(failure.reason, "factor")
        for out in by_factor:
            out.missing(failure.reason, *_RATIO, "p")
        return
    overall.copy(found.factor, factor="estimate")
    for out, pooled in zip(by_factor, found.coefficients, strict=True):
        _record_ratio(out, pooled)
        out.copy(pooled, "p")


def sensitivity_methods(endpoint: Endpoint, decided: Results) -> Results:
    """Further rows. They wait for the decision, since the tipping point is where p reaches the test's own level."""
    results, model = Results(decided.metadata), _Model.of(endpoint)
    if endpoint.settings.switching:
        _switching(model, endpoint.settings.switching, results)
    if endpoint.settings.tipping_point:
        _tipping_point(model, endpoint.settings.tipping_point, decided, results)
    return results
