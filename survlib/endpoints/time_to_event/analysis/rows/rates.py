"""Rows of the events per 100 subject-years."""

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.keys.cohort import DAYS_IN
from survlib.results.results import Results
from survlib.stats.models.piecewise import event_rate


def event_rates(endpoint: Endpoint, results: Results) -> None:
    unit = endpoint.settings.shown_unit
    assert unit is not None
    years = DAYS_IN[unit] / DAYS_IN["years"]
    for arm, rows in endpoint.by_arm.items():
        sample = endpoint.sample(rows)
        entry = None if sample.entry is None else sample.entry * years
        found = event_rate(sample.time * years, sample.event, entry=entry, per=100, confidence=endpoint.confidence)
        out = results.rows("event_rate", arm)
        out.copy(found, "events", "person_time")
        out.copy(found.rate, "lower", "upper", rate="estimate")
