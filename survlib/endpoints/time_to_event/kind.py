"""The time to an event, as a kind of endpoint."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from survlib.endpoints.kind import Kind, ReadNamed
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.keys.settings import StudySettings

if TYPE_CHECKING:
    from survlib.changes.protocol import EndpointChanges
    from survlib.endpoints.time_to_event.outputs.view import EventView
    from survlib.endpoints.time_to_event.subjects import EventTimes
    from survlib.ingest.drafting.proposal import EndpointDrafting
    from survlib.ingest.subjects import Account
    from survlib.outputs.chapter import Chapter
    from survlib.plotting.canvas import Drawings
    from survlib.results.results import Results
    from survlib.tables.view import View


class TimeToEventKind(Kind[TimeToEvent, "EventTimes", "EventView"]):
    keys = TimeToEvent

    def read(self, settings: TimeToEvent, folder: Path, name: str, read_named: ReadNamed) -> tuple[EventTimes, Account]:
        from survlib.endpoints.time_to_event.reading.table import read_event_times

        return read_event_times(settings, folder, name)

    def overview(self, name: str, settings: TimeToEvent, subjects: EventTimes, account: Account) -> list[str]:
        from survlib.endpoints.time_to_event.reading.overview import describe

        return describe(name, settings, subjects, account)

    def analyse(self, name: str, settings: TimeToEvent, subjects: EventTimes, study: StudySettings) -> Results:
        from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
        from survlib.endpoints.time_to_event.analysis.methods import analyse

        return analyse(Endpoint.of(study, name, settings, subjects))

    def drafting(self) -> EndpointDrafting:
        from survlib.endpoints.time_to_event import drafting

        return drafting

    def after_the_decision(
        self, name: str, settings: TimeToEvent, subjects: EventTimes, study: StudySettings, results: Results
    ) -> Results:
        from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
        from survlib.endpoints.time_to_event.analysis.sensitivity import sensitivity_methods

        return sensitivity_methods(Endpoint.of(study, name, settings, subjects), results)

    def changes(self) -> EndpointChanges:
        from survlib.endpoints.time_to_event import changes

        return changes

    def view(self) -> type[EventView]:
        from survlib.endpoints.time_to_event.outputs.view import EventView

        return EventView

    def chapter(self) -> type[Chapter]:
        from survlib.endpoints.time_to_event.outputs.complete import CompleteChapter

        return CompleteChapter

    def drawings(
        self, view: EventView, settings: TimeToEvent, sensitivity: Sequence[tuple[str, View]], in_full: bool
    ) -> Drawings:
        from survlib.endpoints.time_to_event.forecast import figures as forecast
        from survlib.endpoints.time_to_event.outputs.figures.drawing import drawings

        return drawings(view, sensitivity, in_full) | forecast.drawings(view, settings.forecast)
