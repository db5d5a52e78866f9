"""The duration of response, as a kind of endpoint."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from survlib.endpoints.duration_of_response.keys import DurationOfResponse
from survlib.endpoints.kind import Kind, ReadNamed
from survlib.keys.settings import StudySettings

if TYPE_CHECKING:
    from survlib.changes.protocol import EndpointChanges
    from survlib.endpoints.duration_of_response.reading import Durations
    from survlib.endpoints.duration_of_response.table import DurationView
    from survlib.ingest.subjects import Account
    from survlib.outputs.chapter import Chapter
    from survlib.plotting.canvas import Drawings
    from survlib.results.results import Results
    from survlib.tables.view import View


class DurationOfResponseKind(Kind[DurationOfResponse, "Durations", "DurationView"]):
    keys = DurationOfResponse
    marked_by = ("duration_of",)

    def read(
        self, settings: DurationOfResponse, folder: Path, name: str, read_named: ReadNamed
    ) -> tuple[Durations, Account]:
        from survlib.endpoints.duration_of_response.reading import durations

        responses, account = read_named(settings.duration_of)
        return durations(name, settings, responses), account

    def overview(self, name: str, settings: DurationOfResponse, subjects: Durations, account: Account) -> list[str]:
        from survlib.endpoints.duration_of_response.reading import describe

        return describe(name, settings, subjects, account)

    def analyse(self, name: str, settings: DurationOfResponse, subjects: Durations, study: StudySettings) -> Results:
        from survlib.endpoints.duration_of_response.analysis import analyse

        return analyse(name, settings, subjects, study)

    def changes(self) -> EndpointChanges:
        from survlib.endpoints.duration_of_response import changes

        return changes

    def view(self) -> type[DurationView]:
        from survlib.endpoints.duration_of_response.table import DurationView

        return DurationView

    def chapter(self) -> type[Chapter]:
        from survlib.endpoints.duration_of_response.chapter import DurationChapter

        return DurationChapter

    def drawings(
        self, view: DurationView, settings: DurationOfResponse, sensitivity: Sequence[tuple[str, View]], in_full: bool
    ) -> Drawings:
        from survlib.endpoints.response.outputs.swimmer import swimmer
        from survlib.endpoints.time_to_event.outputs.figures.curves import kaplan_meier

        if not view.rows("subjects").number("n"):
            return {}
        return {"kaplan_meier": partial(kaplan_meier, view), "swimmer": partial(swimmer, view)}
