"""Rows of the Bayesian and martingale methods."""

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.rows.curves import INTERVAL
from survlib.results.results import Results
from survlib.stats.exploratory.bayes import BayesCurve, bayes_kaplan_meier, compare_medians
from survlib.stats.exploratory.martingale import THETAS, grouped_hazards, martingale
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.risk_sets import count_up_to

BAND = ("survival", "lower", "upper")
DIFFERENCE = {"difference": "estimate", "difference_lower": "lower", "difference_upper": "upper"}
SHARES = {
    "probability_longer": "longer",
    "probability_shorter": "shorter",
    "probability_tied": "tied",
    "probability_neither_reached": "neither_reached",
}


def _posterior(endpoint: Endpoint, results: Results, arm: str) -> BayesCurve:
    sample, settings = endpoint.sample(endpoint.by_arm[arm]), endpoint.settings
    curve = bayes_kaplan_meier(
        sample.time,
        sample.event,
        entry=sample.entry,
        prior=settings.prior,
        draws=settings.draws,
        landmarks=endpoint.landmarks,
        confidence=endpoint.confidence,
        seed=endpoint.random("bayes", arm),
    )
    for time in endpoint.landmarks:
        out, passed = results.rows("bayes_survival", arm, at=time), count_up_to(curve.time, time)
        if endpoint.curves[arm].at(time).reason is Reason.AFTER_FOLLOW_UP:
            out.missing(Reason.AFTER_FOLLOW_UP, *BAND)
        else:
            out.add(None, None, **{name: float(np.append(1, getattr(curve, name))[passed]) for name in BAND})
    results.rows("bayes_median", arm).copy(curve.median(), *INTERVAL)
    results.rows("bayes_median", arm).add(probability_not_reached=curve.not_reached)
    for time, probability in zip(curve.time, curve.nearest, strict=True):
        results.rows("bayes_median", arm, at=time).add(probability=probability)
    results.keep("bayes", arm, **{name: getattr(curve, name) for name in ("time", "nearest", *BAND)})
    return curve


def bayesian(endpoint: Endpoint, results: Results) -> None:
    curves: dict[str, BayesCurve] = {}
    reasons: dict[str, Reason] = {}
    for arm in endpoint.arms:
        try:
            curves[arm] = _posterior(endpoint, results, arm)
        except NotEstimable as failure:
            reasons[arm] = failure.reason
            results.rows("bayes_median", arm).missing(failure.reason, *INTERVAL, "probability_not_reached")
            for time in endpoint.landmarks:
                results.rows("bayes_survival", arm, at=time).missing(failure.reason, *BAND)
    reference = endpoint.arms[0]
    for arm in endpoint.pairs:
        out = results.rows("bayes_median", arm)
        if reason := reasons.get(arm) or reasons.get(reference):
            out.missing(reason, *SHARES, *DIFFERENCE)
        else:
            comparison = compare_medians(curves[arm], curves[reference])
            out.copy(comparison, warning=None, **SHARES)
            out.copy(comparison.difference, warning=None, **DIFFERENCE)


def _grouped_hazards(endpoint: Endpoint, results: Results, arm: str, times: np.ndarray) -> None:
    table = grouped_hazards(times, endpoint.bins)
    for start, events, survival, hazard in zip(table.edges, table.events, table.survival, table.hazards, strict=False):
        out, inverse = results.rows("martingale", arm, "bin", start), 1 / hazard.estimate
        out.add(hazard.reason, events=events, survival=survival, hazard=hazard.estimate)
        out.add(hazard.reason, inverse_hazard=inverse, squared_inverse_hazard=inverse**2)
    total = table.sum_inverse_hazard
    squares = np.nan if total.reason else float(np.nansum(table.inverse_hazards**2))
    results.rows("martingale", arm).add(
        total.reason, sum_inverse_hazard=total.estimate, sum_squared_inverse_hazard=squares
    )
    results.keep("martingale", arm, edges=table.edges)


def martingale_method(endpoint: Endpoint, results: Results) -> None:
    times = {arm: endpoint.left[rows & endpoint.event] for arm, rows in endpoint.by_arm.items()}
    for arm, rows in endpoint.by_arm.items():
        results.rows("martingale", arm).add(events=len(times[arm]), excluded=rows.sum() - len(times[arm]))
        if len(times[arm]):
            _grouped_hazards(endpoint, results, arm, times[arm])
        else:
            results.rows("martingale", arm).missing(
                Reason.NO_EVENTS, "sum_inverse_hazard", "sum_squared_inverse_hazard"
            )
    counts, ratios = ("threshold", "count", "reference_count"), ("relative_risk", "size_adjusted", "stopping_time")
    reference = times[endpoint.arms[0]]
    for arm in endpoint.pairs:
        if not len(times[arm]) or not len(reference):
            for theta in THETAS:
                results.rows("martingale", arm, at=theta).missing(Reason.NO_EVENTS, *counts, *ratios)
            continue
        for risk in martingale(times[arm], reference, endpoint.bins):
            out = results.rows("martingale", arm, at=risk.theta)
            out.copy(risk, *counts)
            for name in ratios:
                out.copy(getattr(risk, name), warning=None, **{name: "estimate"})
