"""Rows for competing risks: each arm's cumulative incidences, and Gray's tests."""

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.rows.comparisons import (
    CHI_SQUARE,
    compared,
    direct,
    record_by_arm,
    scopes,
)
from survlib.endpoints.time_to_event.analysis.rows.curves import INTERVAL
from survlib.results.results import Results
from survlib.stats.competing.gray import gray
from survlib.stats.competing.incidence import CumulativeIncidence, cumulative_incidence
from survlib.stats.estimators.kaplan_meier import follow_up
from survlib.stats.inference import critical_value
from survlib.stats.risk_sets import number_at_risk
from survlib.stats.sample import Bools, Floats


def _outcomes(endpoint: Endpoint, rows: Bools) -> tuple[Floats, Bools, Bools]:
    assert endpoint.competing is not None
    return endpoint.left[rows], endpoint.event[rows], endpoint.competing[rows]


def _keep_for_figures(results: Results, arm: str, curves: dict[str, CumulativeIncidence]) -> None:
    columns = ("time", "censored", "incidence", "lower", "upper")
    for term, curve in curves.items():
        results.keep(f"{term or 'cumulative'}_incidence", arm, **{name: getattr(curve, name) for name in columns})
    exits = {name: getattr(curves[""], name) for name in ("time", "events", "competing", "censored")}
    results.keep("risk_set", arm, **exits)


def incidence(endpoint: Endpoint, results: Results) -> None:
    """At the landmarks, which for a sensitivity analysis stand for its medians."""
    for arm, rows in endpoint.by_arm.items():
        time, event, competing = _outcomes(endpoint, rows)
        curves = {
            term: cumulative_incidence(time, *causes, confidence=endpoint.confidence, conventions=endpoint.conventions)
            for term, causes in (("", (event, competing)), ("competing", (competing, event)))
        }
        at_risk = number_at_risk(endpoint.sample(rows), endpoint.landmarks)
        for landmark, count in zip(endpoint.landmarks, at_risk, strict=True):
            results.rows("cumulative_incidence", arm, at=landmark).add(at_risk=count)
            for term, curve in curves.items():
                results.rows("cumulative_incidence", arm, term, landmark).copy(curve.at(landmark), "se", *INTERVAL)
        if not endpoint.is_sensitivity:
            _keep_for_figures(results, arm, curves)


def median_follow_up(endpoint: Endpoint, results: Results) -> None:
    """Like the event, a competing event hides how long the subject would have been followed."""
    for arm, rows in ({"": endpoint.everyone} | endpoint.by_arm).items():
        time, event, competing = _outcomes(endpoint, rows)
        median = follow_up(time, event | competing, **endpoint.curve_settings)
        results.rows("follow_up", arm, at=0.5).copy(median, *INTERVAL)


def _gray(endpoint: Endpoint, results: Results, name: str, stratified: bool) -> None:
    for group, rows in scopes(endpoint, endpoint.with_stratum if stratified else endpoint.everyone):
        out = results.test(name, group)
        with out.attempt(*CHI_SQUARE):
            arm, strata = compared(endpoint, rows), endpoint.strata(rows) if stratified else None
            test = gray(*_outcomes(endpoint, rows), arm, strata=strata)
            out.copy(test, *CHI_SQUARE)
            direct(endpoint, results, name, group, test.chi2, test.score[-1])
            if not group:
                out.add(critical=critical_value(1 - endpoint.confidence, test.df))
                record_by_arm(endpoint, results, name, test, "score")
    results.adjust(name)


def gray_tests(endpoint: Endpoint, results: Results) -> None:
    if endpoint.wants("gray"):
        _gray(endpoint, results, "gray", stratified=False)
    if endpoint.subjects.strata is not None and endpoint.wants("gray_stratified"):
        _gray(endpoint, results, "gray_stratified", stratified=True)
