"""Rows of the hazard ratio in each period of follow-up."""

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.regressions.fitting import record_coefficient, record_test
from survlib.endpoints.time_to_event.analysis.rows.comparisons import CHI_SQUARE, compared
from survlib.results.results import Results
from survlib.stats.inference import Contrast
from survlib.stats.models.periods import CoxPeriods, cox_periods
from survlib.stats.reasons import NotEstimable
from survlib.stats.risk_sets import count_before
from survlib.stats.sample import Bools


def _fit(endpoint: Endpoint, rows: Bools) -> CoxPeriods:
    arm, sample = compared(endpoint, rows), endpoint.sample(rows)
    return cox_periods(
        sample.time,
        sample.event,
        arm,
        endpoint.settings.periods,
        strata=endpoint.strata(rows),
        entry=sample.entry,
        ties=endpoint.settings.ties or "breslow",
        confidence=endpoint.confidence,
    )


def hazard_ratios(endpoint: Endpoint, results: Results) -> None:
    """Each arm and the reference alone. Every arm's `events`, the reference's too, are its own."""
    cuts = np.array(endpoint.settings.periods, dtype=float)
    starts = [0.0, *cuts]
    for arm, rows in endpoint.by_arm.items():
        times = endpoint.left[rows & endpoint.with_stratum & endpoint.event]
        for start, events in zip(starts, np.bincount(count_before(cuts, times), minlength=len(starts)), strict=True):
            results.rows("cox_period", arm, at=start).add(events=events)
    for arm, rows in endpoint.pairs.items():
        equality = results.rows("cox_period", arm)
        try:
            fit = _fit(endpoint, rows & endpoint.with_stratum)
        except NotEstimable as failure:
            coefficients = (Contrast(reason=failure.reason),) * len(starts)
            equality.missing(failure.reason, *CHI_SQUARE)
        else:
            coefficients = fit.coefficients
            record_test(equality, fit.equality)
        for start, coefficient in zip(starts, coefficients, strict=True):
            record_coefficient(results.rows("cox_period", arm, at=start), coefficient)
