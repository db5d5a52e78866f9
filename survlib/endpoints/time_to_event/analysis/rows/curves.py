"""Rows that describe each arm, and contrasts between the arms' curves."""

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import SMALL_SAMPLE, Endpoint
from survlib.endpoints.time_to_event.metadata import QUARTILES
from survlib.results.results import Results
from survlib.stats.comparisons.curves import fixed_time, rmst_difference, rmst_ratio
from survlib.stats.estimators.kaplan_meier import follow_up
from survlib.stats.estimators.nelson_aalen import nelson_aalen
from survlib.stats.reasons import Reason
from survlib.stats.risk_sets import count_up_to, number_at_risk

INTERVAL = ("estimate", "lower", "upper")
CONTRAST = ("estimate", "se", "lower", "upper", "z", "p")


def counts(endpoint: Endpoint, results: Results) -> None:
    for arm, rows in ({"": endpoint.everyone} | endpoint.by_arm).items():
        left, right, event = endpoint.left[rows], endpoint.right[rows], endpoint.event[rows]
        seen = endpoint.last_seen[rows]
        out = results.rows("subjects", arm)
        ended = event if endpoint.competing is None else event | endpoint.competing[rows]
        out.add(n=len(left), events=event.sum(), censored=(~ended).sum(), minimum=seen.min(), maximum=seen.max())
        out.add(
            minimum_censored=not ended[seen == seen.min()].any(), maximum_censored=not ended[seen == seen.max()].all()
        )
        if endpoint.competing is not None:
            out.add(competing=endpoint.competing[rows].sum())
        if endpoint.settings.interval_censored:
            bounded = event & (left < right)
            out.add(exact=(left == right).sum(), left_censored=(bounded & (left == 0)).sum())
            out.add(interval_censored=(bounded & (left > 0)).sum())
        if len(endpoint.arm) <= SMALL_SAMPLE and arm in endpoint.arms and endpoint.competing is None:
            entry = np.zeros(len(left)) if endpoint.entry is None else endpoint.entry[rows]
            results.keep("subjects", arm, entry=entry, left=left, right=right)
    if endpoint.subjects.strata is not None:
        strata = endpoint.subjects.strata.codes
        results.rows("subjects").add(strata=len(np.unique(strata[strata >= 0])), without_stratum=(strata < 0).sum())


def reasons(endpoint: Endpoint, results: Results) -> None:
    """Every reason has a row in every arm, so that the rows add up to the arm's subjects."""
    factor = endpoint.subjects.reasons
    assert factor is not None
    for arm, rows in ({"": endpoint.everyone} | endpoint.by_arm).items():
        for term, count in zip(
            factor.levels, np.bincount(factor.codes[rows], minlength=len(factor.levels)), strict=True
        ):
            results.rows("reasons", arm, term).add(n=count)


def medians(endpoint: Endpoint, results: Results) -> None:
    """All that a sensitivity analysis needs of the curves."""
    for arm, curve in endpoint.curves.items():
        results.rows("quantile", arm, at=0.5).copy(curve.quantile(0.5), *INTERVAL)


def survival(endpoint: Endpoint, results: Results) -> None:
    results.metadata.horizon = endpoint.horizon
    for arm, curve in endpoint.curves.items():
        sample = endpoint.sample(endpoint.by_arm[arm])
        for time, at_risk in zip(endpoint.landmarks, number_at_risk(sample, endpoint.landmarks), strict=True):
            out = results.rows("kaplan_meier", arm, at=time)
            out.add(at_risk=at_risk)
            out.copy(curve.at(time), "se", "lower", "upper", survival="estimate")
        if curve.identified_until < np.inf:
            results.rows("kaplan_meier", arm).add(risk_set_empties=curve.identified_until)
        for probability in QUARTILES:
            results.rows("quantile", arm, at=probability).copy(curve.quantile(probability), *INTERVAL)
        results.rows("rmst", arm, at=endpoint.horizon).copy(curve.restricted_mean(endpoint.horizon), "se", *INTERVAL)
        identified = curve.time <= curve.identified_until
        columns = ("time", "at_risk", "events", "censored", "survival", "se", "lower", "upper")
        results.keep("kaplan_meier", arm, **{column: getattr(curve, column)[identified] for column in columns})
        entries = {} if sample.entry is None else {"entry": np.sort(sample.entry)}
        results.keep("risk_set", arm, time=curve.time, events=curve.events, censored=curve.censored, **entries)
    for arm, rows in ({"": endpoint.everyone} | endpoint.by_arm).items():
        sample = endpoint.sample(rows)
        median = follow_up(sample.time, sample.event, entry=sample.entry, **endpoint.curve_settings)
        results.rows("follow_up", arm, at=0.5).copy(median, *INTERVAL)


def cumulative_hazard(endpoint: Endpoint, results: Results) -> None:
    for arm, rows in endpoint.by_arm.items():
        sample = endpoint.sample(rows)
        curve = nelson_aalen(
            sample.time,
            sample.event,
            entry=sample.entry,
            confidence=endpoint.confidence,
            conventions=endpoint.conventions,
        )
        for time in endpoint.landmarks:
            results.rows("nelson_aalen", arm, at=time).copy(curve.at(time), "se", *INTERVAL)
        identified = curve.time <= curve.identified_until
        results.keep("nelson_aalen", arm, time=curve.time[identified], hazard=curve.cumulative_hazard[identified])


def empirical(endpoint: Endpoint, results: Results) -> None:
    """For an arm without censoring: its mean, its standard deviation, and the empirical distribution function."""
    for arm, rows in endpoint.by_arm.items():
        if endpoint.event[rows].all():
            times = np.sort(endpoint.left[rows])
            sd = times.std(ddof=1) if len(times) > 1 else np.nan
            results.rows("empirical", arm).add(Reason.ONE_SUBJECT, mean=times.mean(), sd=sd)
            for time in endpoint.landmarks:
                results.rows("empirical", arm, at=time).add(estimate=float(count_up_to(times, time) / len(times)))


def contrasts(endpoint: Endpoint, results: Results) -> None:
    reference, horizon = endpoint.curves[endpoint.arms[0]], endpoint.horizon
    for arm in endpoint.pairs:
        curve = endpoint.curves[arm]
        for time in endpoint.landmarks:
            results.rows("fixed_time", arm, at=time).copy(fixed_time(curve, reference, time), *CONTRAST)
        results.rows("rmst_ratio", arm, at=horizon).copy(rmst_ratio(curve, reference, horizon), *INTERVAL, "z", "p")


def restricted_means(endpoint: Endpoint, results: Results) -> None:
    results.metadata.horizon = horizon = endpoint.horizon
    for arm in endpoint.pairs:
        contrast = rmst_difference(endpoint.curves[arm], endpoint.curves[endpoint.arms[0]], horizon)
        results.rows("rmst_difference", arm, at=horizon).copy(contrast, *CONTRAST)
        results.direct("rmst_difference", arm, contrast.z)
    results.adjust("rmst_difference")
