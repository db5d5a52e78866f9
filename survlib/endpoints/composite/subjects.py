"""The subjects of a composite endpoint, and how the rows of its components are named."""

from dataclasses import dataclass, field

from survlib.endpoints.time_to_event.metadata import EventMetadata
from survlib.endpoints.time_to_event.subjects import EventTimes

CENSORED = "censored="  # the term of `reasons` for a subject without an event


@dataclass(frozen=True, kw_only=True)
class FirstEvents(EventTimes):
    """`components` are as their own analyses read them, each in its own order. A sensitivity analysis keeps none."""

    components: dict[str, EventTimes]
    events_after_censoring: int  # subjects whose every event comes after another component's censoring


@dataclass
class CompositeMetadata(EventMetadata):
    components: dict[str, str] = field(default_factory=dict)  # the model of each one's own analysis
