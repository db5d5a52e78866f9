"""Rows of the models that are fitted to each arm alone."""

from typing import get_args

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.metadata import PARAMETERS
from survlib.results.results import Results
from survlib.stats.models.parametric import Distribution, parametric
from survlib.stats.models.piecewise import piecewise_exponential
from survlib.stats.risk_sets import is_after


def distributions(endpoint: Endpoint, results: Results) -> None:
    for arm, rows in endpoint.by_arm.items():
        entry = None if endpoint.entry is None else endpoint.entry[rows]
        grid = np.linspace(0 if entry is None else entry.min(), endpoint.last_seen[rows].max(), 120)
        for distribution in get_args(Distribution):
            out = results.rows(distribution, arm)
            parts = {
                name: {name: "estimate"} | {f"{name}_{part}": part for part in ("se", "lower", "upper")}
                for name in PARAMETERS[distribution]
            }
            with out.attempt(*(statistic for names in parts.values() for statistic in names), "loglik", "aic"):
                left, right = endpoint.left[rows], endpoint.right[rows]
                fit = parametric(distribution, left, right, entry=entry, confidence=endpoint.confidence)
                for name, statistics in parts.items():
                    out.copy(fit.parameters[name], warning=None, **statistics)
                out.copy(fit, "loglik", "aic")
                # Under delayed entry the Kaplan-Meier curve is conditional on reaching the first entry; so is this.
                survival = fit.survival(grid)
                reached = survival[0] if grid[0] > 0 else 1
                if reached > 0:
                    results.keep(distribution, arm, time=grid, survival=survival / reached)


def piecewise(endpoint: Endpoint, results: Results) -> None:
    """A last, open bin takes any follow-up beyond the study's bins."""
    beyond = [np.inf] if is_after(endpoint.end, endpoint.bins[-1]) else []
    for arm, rows in endpoint.by_arm.items():
        sample, edges = endpoint.sample(rows), [*endpoint.bins, *beyond]
        fit = piecewise_exponential(
            sample.time, sample.event, edges, entry=sample.entry, confidence=endpoint.confidence
        )
        for start, events, person_time, rate in zip(edges, fit.events, fit.person_time, fit.rates, strict=False):
            out = results.rows("piecewise_exponential", arm, at=start)
            out.add(events=events, person_time=person_time)
            out.copy(rate, "se", "lower", "upper", rate="estimate")
        results.keep("piecewise_exponential", arm, edges=fit.edges)
