"""Rows of the methods for interval-censored data."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import get_args

import numpy as np

from survlib.endpoints.time_to_event.analysis.cautions import conservative
from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.rows.comparisons import (
    CHI_SQUARE,
    compared,
    direct,
    record_by_arm,
    scopes,
)
from survlib.endpoints.time_to_event.analysis.rows.curves import CONTRAST
from survlib.endpoints.time_to_event.keys import tests
from survlib.endpoints.time_to_event.metadata import QUARTILES, median_rows
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.stats.inference import Estimate
from survlib.stats.interval.bootstrap import bootstrap_curves, range_limits
from survlib.stats.interval.estimators import (
    LEVEL_TOLERANCE,
    GroeneboomWellner,
    Npmle,
    StepCurve,
    groeneboom_wellner,
    turnbull,
)
from survlib.stats.interval.integrated import Areas, area_difference
from survlib.stats.interval.logrank import imputed_test
from survlib.stats.interval.permutation import Scores, permutation_scores_test
from survlib.stats.interval.pooled import pooled_fits
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.risk_sets import is_after
from survlib.stats.sample import Bools, Floats

ILLUSTRATED_SUBJECTS = 10


@dataclass(frozen=True)
class _Features:
    """All that the bootstrap is needed for. Each has a last axis of curves; a pair is the low end and the high."""

    survival: Floats  # (landmark, pair, curve)
    quantiles: Floats  # (quartile, pair, curve)
    area: Floats


def _steps(endpoint: Endpoint, rows: Bools) -> GroeneboomWellner:
    return groeneboom_wellner(endpoint.left[rows], endpoint.right[rows], closed=endpoint.closed)


def _resamples(endpoint: Endpoint, arm: str) -> Iterator[StepCurve]:
    rows, count, random = endpoint.by_arm[arm], endpoint.settings.bootstrap, endpoint.random("bootstrap", arm)
    return bootstrap_curves(
        endpoint.left[rows], endpoint.right[rows], samples=count, closed=endpoint.closed, seed=random
    )


def _areas(endpoint: Endpoint) -> Areas:
    return Areas(_steps(endpoint, endpoint.everyone), endpoint.common_end)


def _features(endpoint: Endpoint, arm: str, areas: Areas) -> _Features:
    landmarks, count = endpoint.landmarks, endpoint.settings.bootstrap
    found = _Features(np.empty((len(landmarks), 2, count)), np.empty((len(QUARTILES), 2, count)), np.empty(count))
    for number, curve in enumerate(_resamples(endpoint, arm)):
        found.survival[:, 0, number], found.survival[:, 1, number] = curve.lowest_at(landmarks), curve.at(landmarks)
        found.quantiles[..., number] = [curve.quantile_range(probability) for probability in QUARTILES]
        found.area[number] = areas.under(curve)
    return found


def _warning(fit: Npmle) -> Reason | None:
    return None if fit.converged else Reason.NOT_CONVERGED


def _record_fit(results: Results, method: str, arm: str, fit: Npmle) -> None:
    results.rows(method, arm).copy(fit, "loglik", "parameters", "residual", "converged", warning=_warning(fit))


def _record_turnbull(endpoint: Endpoint, results: Results, arm: str, resampled: _Features) -> None:
    rows = endpoint.by_arm[arm]
    fit = turnbull(endpoint.left[rows], endpoint.right[rows], closed=endpoint.closed, confidence=endpoint.confidence)
    _record_fit(results, "turnbull", arm, fit)
    for time, (lowest, highest) in zip(endpoint.landmarks, resampled.survival, strict=True):
        estimate, note = fit.at(time), _warning(fit)
        if estimate.reason is Reason.SINGULAR and len(lowest):
            estimate, note = range_limits(estimate.estimate, lowest, highest, endpoint.confidence), Reason.BOOTSTRAPPED
        results.rows("turnbull", arm, at=time).copy(estimate, "se", "lower", "upper", survival="estimate", warning=note)
    for probability in QUARTILES:
        start, end = fit.quantile_interval(probability)
        out = results.rows("quantile", arm, "turnbull", probability)
        out.add(Reason.NOT_REACHED, _warning(fit), left=start, right=end)
    support = fit.mass > 0
    results.keep("turnbull", arm, left=fit.left[support], right=fit.right[support], mass=fit.mass[support])


def _record_steps(endpoint: Endpoint, results: Results, arm: str, fit: GroeneboomWellner, resampled: _Features) -> None:
    _record_fit(results, "groeneboom_wellner", arm, fit)
    end = float(endpoint.last_seen[endpoint.by_arm[arm]].max())
    for time, (lowest, highest) in zip(endpoint.landmarks, resampled.survival, strict=True):
        estimate = range_limits(float(fit.at(time)), lowest, highest, endpoint.confidence)
        if is_after(time, end) and estimate.estimate > 0 and endpoint.conventions == "sas":
            estimate = Estimate(reason=Reason.AFTER_FOLLOW_UP)
        inside = Reason.HIGHEST_ALLOWED if fit.lowest_at(time) < fit.at(time) else None
        out = results.rows("groeneboom_wellner", arm, at=time)
        out.copy(estimate, "se", "lower", "upper", warning=_warning(fit))
        out.copy(estimate, survival="estimate", warning=_warning(fit) or inside)
    drawn = np.diff(fit.survival, prepend=1) < 0
    drawn[-1:] = True
    results.keep("groeneboom_wellner", arm, time=fit.time[drawn], survival=fit.survival[drawn])


def _record_quantile(endpoint: Endpoint, out: Rows, arm: str, fit: GroeneboomWellner, probability: float) -> None:
    """`estimate` is where the step curve passes the level. The data say only that it is from `left` to `right`."""
    estimate, (left, right) = fit.quantile(probability), fit.quantile_range(probability)
    resting = fit.time[abs(fit.survival - (1 - probability)) < LEVEL_TOLERANCE]
    if estimate == np.inf and len(resting) and endpoint.conventions == "r":
        right = float(endpoint.last_seen[endpoint.by_arm[arm]].max())
        estimate = (resting[0] + right) / 2
    out.add(Reason.NOT_REACHED, _warning(fit) or (Reason.ONLY_A_RANGE if left < right else None), estimate=estimate)
    out.add(Reason.NOT_REACHED, _warning(fit), left=left, right=right)


def _record_quartiles(
    endpoint: Endpoint, results: Results, arm: str, fit: GroeneboomWellner, resampled: _Features
) -> None:
    for probability, (earliest, latest) in zip(QUARTILES, resampled.quantiles, strict=True):
        out = results.rows("quantile", arm, "groeneboom_wellner", probability)
        _record_quantile(endpoint, out, arm, fit, probability)
        limits = range_limits(fit.quantile(probability), earliest, latest, endpoint.confidence)
        out.copy(limits, "lower", "upper", warning=_warning(fit))


def _record_areas(endpoint: Endpoint, results: Results, areas: dict[str, float], resampled: dict[str, Floats]) -> None:
    for arm in endpoint.pairs:
        pair = (arm, endpoint.arms[0])
        contrast = area_difference([areas[a] for a in pair], [resampled[a] for a in pair], endpoint.confidence)
        out = results.rows("integrated_difference", arm)
        out.copy(contrast, *CONTRAST)
        out.add(horizon=endpoint.common_end)
        results.direct("integrated_difference", arm, contrast.z)
    results.adjust("integrated_difference")


def estimators(endpoint: Endpoint, results: Results) -> None:
    """Both estimators and the area between the curves, from one set of bootstrap fits per arm."""
    areas, own_areas, resampled_areas = _areas(endpoint), {}, {}
    for arm, rows in endpoint.by_arm.items():
        steps, resampled = _steps(endpoint, rows), _features(endpoint, arm, areas)
        _record_turnbull(endpoint, results, arm, resampled)
        _record_steps(endpoint, results, arm, steps, resampled)
        _record_quartiles(endpoint, results, arm, steps, resampled)
        own_areas[arm], resampled_areas[arm] = areas.under(steps), resampled.area
    if endpoint.pairs:
        _record_areas(endpoint, results, own_areas, resampled_areas)


def medians(endpoint: Endpoint, results: Results) -> None:
    """All that a sensitivity analysis shows of the curves. Their limits would cost a bootstrap, and are not shown."""
    for arm, rows in endpoint.by_arm.items():
        _record_quantile(endpoint, median_rows(results, arm), arm, _steps(endpoint, rows), 0.5)


def area_test(endpoint: Endpoint, results: Results) -> None:
    """For a sensitivity analysis whose test is the integrated difference."""
    areas = _areas(endpoint)
    own = {arm: areas.under(_steps(endpoint, rows)) for arm, rows in endpoint.by_arm.items()}
    resampled = {arm: np.array([areas.under(curve) for curve in _resamples(endpoint, arm)]) for arm in endpoint.arms}
    _record_areas(endpoint, results, own, resampled)


def construction(endpoint: Endpoint, results: Results) -> None:
    """A few subjects, spread over the distinct intervals, on whom a figure can show how the estimators are built."""
    distinct = np.unique(np.column_stack([endpoint.left, endpoint.right]), axis=0)
    left, right = distinct[np.unique(np.linspace(0, len(distinct) - 1, ILLUSTRATED_SUBJECTS).astype(int))].T
    fit = turnbull(left, right, closed=endpoint.closed)
    results.keep("construction", left=left, right=right, inner_left=fit.left, inner_right=fit.right)


def _pooled(endpoint: Endpoint, rows: Bools) -> tuple:
    arm = compared(endpoint, rows)
    return pooled_fits(endpoint.left[rows], endpoint.right[rows], arm, endpoint.strata(rows), endpoint.closed)


def _generalized(endpoint: Endpoint, results: Results, method: str, group: str, pooled: Callable[[], tuple]) -> None:
    names = {rule: f"{method}:{rule}" for rule in tests.VARIANCE_RULES if endpoint.wants(f"{method}:{rule}")}
    if not names:
        return
    try:
        imputed = imputed_test(pooled()[0], pooled()[1], endpoint.settings.imputations, endpoint.random(method, group))
    except NotEstimable as failure:
        for name in names.values():
            results.test(name, group).missing(failure.reason, *CHI_SQUARE)
        return
    if not group:
        record_by_arm(endpoint, results, method, imputed, "score")
    for rule, name in names.items():
        out = results.test(name, group)
        with out.attempt(*CHI_SQUARE):
            test, true_variance = imputed.test(rule), np.trace(imputed.within - imputed.between)
            out.copy(test, "chi2", "df")
            out.copy(test, "p", warning=conservative(true_variance / np.trace(imputed.variance(rule))))
            direct(endpoint, results, name, group, test.chi2, imputed.score[-1])


def _permutation(endpoint: Endpoint, results: Results, scores: Scores, group: str, pooled: Callable[[], tuple]) -> None:
    name = f"{scores}_permutation"
    if not endpoint.wants(name):
        return
    out = results.test(name, group)
    with out.attempt(*CHI_SQUARE):
        test = permutation_scores_test(pooled()[0], pooled()[1], scores)
        out.copy(test, *CHI_SQUARE)
        direct(endpoint, results, name, group, test.chi2, test.score[-1])
        if not group:
            record_by_arm(endpoint, results, name, test, "score")


def rank_tests(endpoint: Endpoint, results: Results) -> None:
    """Stratified, if the study gives strata."""
    for group, rows in scopes(endpoint, endpoint.with_stratum):
        pooled = cache(partial(_pooled, endpoint, rows))
        for method in tests.GENERALIZED:
            _generalized(endpoint, results, method, group, pooled)
        for scores in get_args(Scores):
            _permutation(endpoint, results, scores, group, pooled)
    for name in tests.INTERVAL_CENSORED:
        if name not in tests.PAIRWISE_ONLY and endpoint.wants(name):
            results.adjust(name)
