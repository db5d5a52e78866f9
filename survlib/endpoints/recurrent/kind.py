"""Repeated events, as a kind of endpoint."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from survlib.endpoints.kind import Kind, ReadNamed
from survlib.endpoints.recurrent.keys import Recurrent
from survlib.keys.settings import StudySettings

if TYPE_CHECKING:
    from survlib.changes.protocol import EndpointChanges
    from survlib.endpoints.recurrent.outputs.view import RecurrentView
    from survlib.endpoints.recurrent.subjects import RecurrentAccount, RepeatedEvents
    from survlib.ingest.drafting.proposal import EndpointDrafting
    from survlib.ingest.subjects import Account
    from survlib.outputs.chapter import Chapter
    from survlib.plotting.canvas import Drawings
    from survlib.results.results import Results
    from survlib.tables.view import View


class RecurrentKind(Kind[Recurrent, "RepeatedEvents", "RecurrentView"]):
    keys = Recurrent
    marked_by = ("recurrent",)

    def read(
        self, settings: Recurrent, folder: Path, name: str, read_named: ReadNamed
    ) -> tuple[RepeatedEvents, Account]:
        from survlib.endpoints.recurrent.reading.table import read_repeated_events

        return read_repeated_events(settings, folder, name)

    def overview(self, name: str, settings: Recurrent, subjects: RepeatedEvents, account: Account) -> list[str]:
        from survlib.endpoints.recurrent.reading.overview import describe

        return describe(name, settings, subjects, cast("RecurrentAccount", account))

    def analyse(self, name: str, settings: Recurrent, subjects: RepeatedEvents, study: StudySettings) -> Results:
        from survlib.endpoints.recurrent.analysis.methods import analyse
        from survlib.endpoints.recurrent.analysis.trial import Trial

        return analyse(Trial(settings, subjects, study.conventions, study.confidence))

    def drafting(self) -> EndpointDrafting:
        from survlib.endpoints.recurrent import drafting

        return drafting

    def changes(self) -> EndpointChanges:
        from survlib.endpoints.recurrent import changes

        return changes

    def view(self) -> type[RecurrentView]:
        from survlib.endpoints.recurrent.outputs.view import RecurrentView

        return RecurrentView

    def chapter(self) -> type[Chapter]:
        from survlib.endpoints.recurrent.outputs.chapter import RecurrentChapter

        return RecurrentChapter

    def drawings(
        self, view: RecurrentView, settings: Recurrent, sensitivity: Sequence[tuple[str, View]], in_full: bool
    ) -> Drawings:
        from survlib.endpoints.recurrent.outputs.figure import mean_count
        from survlib.plotting import forests

        return {
            "mean_count": partial(mean_count, view),
            "sensitivity": partial(forests.sensitivity_analyses, view, sensitivity),
            "subgroups": partial(forests.subgroups, view),
        }
