"""A response, as a kind of endpoint."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from survlib.endpoints.kind import Kind, ReadNamed
from survlib.endpoints.response.keys import Response
from survlib.keys.settings import StudySettings

if TYPE_CHECKING:
    from survlib.changes.protocol import EndpointChanges
    from survlib.endpoints.response.outputs.view import ResponseView
    from survlib.endpoints.response.subjects import Responses
    from survlib.ingest.drafting.proposal import EndpointDrafting
    from survlib.ingest.subjects import Account
    from survlib.outputs.chapter import Chapter
    from survlib.plotting.canvas import Drawings
    from survlib.results.results import Results
    from survlib.tables.view import View


class ResponseKind(Kind[Response, "Responses", "ResponseView"]):
    keys = Response
    marked_by = ("response", "best_response")

    def read(self, settings: Response, folder: Path, name: str, read_named: ReadNamed) -> tuple[Responses, Account]:
        from survlib.endpoints.response.reading.table import read_responses

        return read_responses(settings, folder, name)

    def overview(self, name: str, settings: Response, subjects: Responses, account: Account) -> list[str]:
        from survlib.endpoints.response.reading.table import describe

        return describe(name, settings, subjects, account)

    def analyse(self, name: str, settings: Response, subjects: Responses, study: StudySettings) -> Results:
        from survlib.endpoints.response.analysis.endpoint import Endpoint
        from survlib.endpoints.response.analysis.methods import analyse

        return analyse(Endpoint(settings, subjects, study.confidence, study.conventions))

    def drafting(self) -> EndpointDrafting:
        from survlib.endpoints.response import drafting

        return drafting

    def changes(self) -> EndpointChanges:
        from survlib.endpoints.response import changes

        return changes

    def view(self) -> type[ResponseView]:
        from survlib.endpoints.response.outputs.view import ResponseView

        return ResponseView

    def chapter(self) -> type[Chapter]:
        from survlib.endpoints.response.outputs.chapter import ResponseChapter

        return ResponseChapter

    def drawings(
        self, view: ResponseView, settings: Response, sensitivity: Sequence[tuple[str, View]], in_full: bool
    ) -> Drawings:
        from survlib.endpoints.response.outputs.swimmer import swimmer
        from survlib.plotting import forests

        drawings: Drawings = {
            "sensitivity": partial(forests.sensitivity_analyses, view, sensitivity),
            "subgroups": partial(forests.subgroups, view),
        }
        return drawings | ({"swimmer": partial(swimmer, view)} if "swimmer" in settings.outputs else {})
