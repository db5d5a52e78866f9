"""A composite is analysed as any time to an event is. It adds the main rows of each component's own analysis."""

from dataclasses import replace

import numpy as np

from survlib.endpoints.composite.keys import Composite
from survlib.endpoints.composite.subjects import CompositeMetadata, FirstEvents
from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.methods import analyse as analyse_times
from survlib.endpoints.time_to_event.analysis.rows.rates import event_rates
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.ingest.subjects import Factor
from survlib.keys.settings import StudySettings
from survlib.results.results import Results


def _with_the_arms_of(composite: FirstEvents, component: EventTimes) -> EventTimes:
    """A component's own analysis may have another reference."""
    codes = np.array([composite.arm.levels.index(arm) for arm in component.arm.levels])
    return replace(component, arm=Factor(composite.arm.levels, codes[component.arm.codes]))


def _record_component(results: Results[CompositeMetadata], name: str, endpoint: Endpoint) -> None:
    own = analyse_times(endpoint)
    if endpoint.settings.shown_unit:
        event_rates(endpoint, own)
    results.metadata.components[name] = own.metadata.effect_model
    for arm in own.metadata.arms:
        found = {
            "n": own.rows("subjects", arm),
            "events": own.rows("subjects", arm),
            "rate": own.rows("event_rate", arm),
        }
        found |= dict.fromkeys(("coef", "se", "hr", "lower", "upper"), own.model(arm))
        for statistic, rows in found.items():
            if statistic in rows:
                results.rows("components", arm, name)[statistic] = rows[statistic]


def analyse(name: str, settings: Composite, subjects: FirstEvents, study: StudySettings) -> Results:
    results: Results = analyse_times(Endpoint.of(study, name, settings, subjects))
    results.metadata = CompositeMetadata(**vars(results.metadata))
    results.rows("subjects").add(events_after_censoring=subjects.events_after_censoring)
    for other, times in subjects.components.items():
        # As a sensitivity analysis, it computes its counts and its effect and little more.
        own_settings = settings.components[other].cast("nominal", is_sensitivity=True)
        _record_component(results, other, Endpoint.of(study, other, own_settings, _with_the_arms_of(subjects, times)))
    return results
