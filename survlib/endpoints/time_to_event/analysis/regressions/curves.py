"""Curves from a Cox model: the baseline hazard, and adjusted survival."""

from functools import cache, partial

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.results.results import Results
from survlib.results.terms import arm_columns
from survlib.stats.models.cox import Cox
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.risk_sets import count_up_to, first_gap, is_after
from survlib.stats.sample import Bools


def _why_undefined(time: float, gap: float, last: float) -> Reason | None:
    if is_after(time, gap):
        return Reason.RISK_SET_EMPTIES
    return Reason.AFTER_FOLLOW_UP if is_after(time, last) else None


def baseline_hazard(endpoint: Endpoint, results: Results, fit: Cox) -> None:
    baselines = cache(partial(fit.cumulative_hazard, dict.fromkeys(fit.coefficients, 0.0)))
    gap = first_gap(endpoint.sample(endpoint.everyone))
    for time in endpoint.landmarks:
        out = results.rows("cox", at=time)
        with out.attempt("baseline_hazard"):
            baseline = baselines()[None]
            if reason := _why_undefined(time, gap, endpoint.end):
                raise NotEstimable(reason)
            hazard = baseline.cumulative_hazard[int(count_up_to(baseline.time, time)) - 1]
            out.add(baseline_hazard=hazard)


def adjusted_curves(endpoint: Endpoint, results: Results, fit: Cox, rows: Bools) -> None:
    """Each arm's survival at the covariates' means; strata are averaged in proportion to their subjects."""
    columns, strata = arm_columns(endpoint.subjects), endpoint.strata(rows)
    if any(fit.coefficients[column.name].reason for column in columns):
        return
    last, gap = endpoint.left[rows].max(), first_gap(endpoint.sample(rows))
    end = min(last, gap)
    time = np.unique(np.append(endpoint.left[rows & endpoint.event], [endpoint.start, end]).clip(None, end))
    for arm in endpoint.arms:
        survival = np.zeros(len(time))
        for stratum, hazard in fit.cumulative_hazard({c.name: float(c.group == arm) for c in columns}).items():
            share = 1.0 if strata is None else np.mean(strata == stratum)
            survival += share * hazard.survival[count_up_to(hazard.time, time) - 1]
        results.keep("cox_adjusted", arm, time=time, survival=survival)
        for landmark in endpoint.landmarks:
            reason = _why_undefined(landmark, gap, last)
            value = np.nan if reason else float(np.append(1, survival)[count_up_to(time, landmark)])
            results.rows("cox_adjusted", arm, at=landmark).add(reason, survival=value)
