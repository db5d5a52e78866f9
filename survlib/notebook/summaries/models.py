"""Fitted models: a row for each term, parameter or period."""

from collections.abc import Iterable

import numpy as np

from survlib.notebook.summary import (
    Columns,
    Summary,
    arrays_of,
    chi_square_statement,
    chi_square_values,
    estimate_columns,
    fields_of,
    first_few,
    name_of_limits,
    number,
    summarise,
    with_limits,
)
from survlib.stats.inference import Contrast, Estimate, exponentiated
from survlib.stats.models.cox import Proportionality
from survlib.stats.models.parametric import Parametric
from survlib.stats.models.periods import CoxPeriods
from survlib.stats.models.piecewise import EventRate, Piecewise
from survlib.stats.models.regression import Regression
from survlib.stats.reasons import NotEstimable


def _ratio_columns(coefficients: Iterable[Contrast]) -> Columns:
    logs = list(coefficients)
    ratios = [exponentiated(log) for log in logs]
    on_log_scale = {"coef": [log.estimate for log in logs]} | fields_of(logs, "se")
    hazard_ratios: Columns = {"hazard_ratio": [ratio.estimate for ratio in ratios]}
    return on_log_scale | hazard_ratios | fields_of(ratios, "lower", "upper", "z", "p", "reason")


def _each(names: Iterable[object], estimates: Iterable[Estimate], limits: str) -> str:
    pairs = zip(names, estimates, strict=True)
    return first_few(f"{with_limits(estimate, limits)} for {name}" for name, estimate in pairs)


def _spans(starts: Iterable[float], ends: Iterable[float]) -> list[str]:
    return [f"time {number(start)} to {number(end)}" for start, end in zip(starts, ends, strict=True)]


@summarise.register
def _regression(model: Regression) -> Summary:
    limits = name_of_limits(model)
    headline = f"hazard ratio {_each(model.coefficients, model.hazard_ratios.values(), limits)}"
    columns = {"term": list(model.coefficients)} | _ratio_columns(model.coefficients.values())
    notes = ["The limits are those of the hazard ratio; coef is its logarithm."]
    if test := getattr(model, "likelihood_ratio", None):
        notes.append(f"Likelihood-ratio test: {chi_square_statement(test)}.")
    return Summary("Regression", headline, columns, notes=notes)


@summarise.register
def _proportionality(test: Proportionality) -> Summary:
    terms = len(test.residuals)
    columns: Columns = {
        "term": [name for name in test.residuals for _ in test.time],
        "time": np.tile(test.time, terms),
        "scaled_time": np.tile(test.scaled_time, terms),
        "residual": np.concatenate(list(test.residuals.values())),
    }
    note = "The scaled Schoenfeld residuals scatter about the coefficient at each time."
    return Summary("Proportional hazards", chi_square_statement(test), columns, chi_square_values(test), [note])


@summarise.register
def _periods(model: CoxPeriods) -> Summary:
    end = np.append(model.start[1:], np.inf)
    headline = _each(_spans(model.start, end), model.hazard_ratios, name_of_limits(model))
    periods: Columns = {"start": model.start, "end": end}
    columns = periods | arrays_of(model, "events", "reference_events") | _ratio_columns(model.coefficients)
    try:
        note = f"Test of equal ratios: {chi_square_statement(model.equality())}."
    except NotEstimable as error:
        note = str(error.reason)
    return Summary("Hazard ratio by period", headline, columns, notes=[note])


@summarise.register
def _parametric(fit: Parametric) -> Summary:
    limits = name_of_limits(fit)
    headline = ", ".join(f"{name} {with_limits(estimate, limits)}" for name, estimate in fit.parameters.items())
    columns = {"parameter": list(fit.parameters)} | estimate_columns(fit.parameters.values())
    overall = {"loglik": fit.loglik, "aic": fit.aic}
    return Summary(fit.distribution, f"{headline}, AIC {number(fit.aic, 6)}", columns, overall)


@summarise.register
def _piecewise(fit: Piecewise) -> Summary:
    start, end = fit.edges[:-1], fit.edges[1:]
    bins: Columns = {"start": start, "end": end}
    columns = bins | arrays_of(fit, "events", "person_time") | estimate_columns(fit.rates, "rate")
    return Summary("Piecewise exponential rates", _each(_spans(start, end), fit.rates, name_of_limits(fit)), columns)


@summarise.register
def _event_rate(result: EventRate) -> Summary:
    columns = fields_of([result], "events", "person_time") | estimate_columns([result.rate], "rate")
    return Summary("Event rate", with_limits(result.rate, name_of_limits(result)), columns)
