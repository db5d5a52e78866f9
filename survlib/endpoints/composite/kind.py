"""The time to the first event of several analyses, as a kind of endpoint that builds on the time to an event."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from survlib.endpoints.composite.keys import Composite
from survlib.endpoints.kind import Kind, ReadNamed
from survlib.endpoints.time_to_event.kind import TimeToEventKind
from survlib.keys.settings import StudySettings

if TYPE_CHECKING:
    from survlib.changes.protocol import EndpointChanges
    from survlib.endpoints.composite.outputs import CompositeView
    from survlib.endpoints.composite.subjects import FirstEvents
    from survlib.ingest.subjects import Account
    from survlib.outputs.chapter import Chapter
    from survlib.plotting.canvas import Drawings
    from survlib.results.results import Results
    from survlib.tables.view import View

_TIME_TO_EVENT = TimeToEventKind()


class CompositeKind(Kind[Composite, "FirstEvents", "CompositeView"]):
    keys = Composite
    marked_by = ("first_of",)

    def read(self, settings: Composite, folder: Path, name: str, read_named: ReadNamed) -> tuple[FirstEvents, Account]:
        from survlib.endpoints.composite.reading import read_first_events

        return read_first_events(settings, folder, name)

    def overview(self, name: str, settings: Composite, subjects: FirstEvents, account: Account) -> list[str]:
        from survlib.endpoints.composite.reading import describe

        return describe(name, settings, subjects, account)

    def analyse(self, name: str, settings: Composite, subjects: FirstEvents, study: StudySettings) -> Results:
        from survlib.endpoints.composite.analysis import analyse

        return analyse(name, settings, subjects, study)

    def after_the_decision(
        self, name: str, settings: Composite, subjects: FirstEvents, study: StudySettings, results: Results
    ) -> Results:
        return _TIME_TO_EVENT.after_the_decision(name, settings, subjects, study, results)

    def changes(self) -> EndpointChanges:
        return _TIME_TO_EVENT.changes()

    def view(self) -> type[CompositeView]:
        from survlib.endpoints.composite.outputs import CompositeView

        return CompositeView

    def chapter(self) -> type[Chapter]:
        from survlib.endpoints.composite.outputs import CompositeChapter

        return CompositeChapter

    def drawings(
        self, view: CompositeView, settings: Composite, sensitivity: Sequence[tuple[str, View]], in_full: bool
    ) -> Drawings:
        from survlib.endpoints.composite.forest import components
        from survlib.endpoints.composite.outputs import labels_of

        own: Drawings = {"components": partial(components, view, labels_of(settings.named))}
        return _TIME_TO_EVENT.drawings(view, settings, sensitivity, in_full) | own
