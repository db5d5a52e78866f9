"""The win ratio, as a kind of endpoint."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from survlib.endpoints.kind import Kind, ReadNamed
from survlib.endpoints.win_ratio.keys import WinRatio
from survlib.keys.settings import StudySettings

if TYPE_CHECKING:
    from survlib.changes.protocol import EndpointChanges
    from survlib.endpoints.win_ratio.outputs import WinView
    from survlib.endpoints.win_ratio.subjects import Outcomes
    from survlib.ingest.subjects import Account
    from survlib.outputs.chapter import Chapter
    from survlib.plotting.canvas import Drawings
    from survlib.results.results import Results
    from survlib.tables.view import View


class WinRatioKind(Kind[WinRatio, "Outcomes", "WinView"]):
    keys = WinRatio
    marked_by = ("win_ratio",)

    def read(self, settings: WinRatio, folder: Path, name: str, read_named: ReadNamed) -> tuple[Outcomes, Account]:
        from survlib.endpoints.win_ratio.reading import read_outcomes

        return read_outcomes(settings, name, read_named)

    def overview(self, name: str, settings: WinRatio, subjects: Outcomes, account: Account) -> list[str]:
        from survlib.endpoints.win_ratio.reading import describe

        return describe(name, settings, subjects, account)

    def analyse(self, name: str, settings: WinRatio, subjects: Outcomes, study: StudySettings) -> Results:
        from survlib.endpoints.win_ratio.analysis import analyse

        return analyse(settings, subjects, study.confidence)

    def changes(self) -> EndpointChanges:
        from survlib.endpoints.win_ratio import changes

        return changes

    def view(self) -> type[WinView]:
        from survlib.endpoints.win_ratio.outputs import WinView

        return WinView

    def chapter(self) -> type[Chapter]:
        from survlib.endpoints.win_ratio.outputs import WinChapter

        return WinChapter

    def drawings(
        self, view: WinView, settings: WinRatio, sensitivity: Sequence[tuple[str, View]], in_full: bool
    ) -> Drawings:
        from survlib.plotting import forests

        return {
            "sensitivity": partial(forests.sensitivity_analyses, view, sensitivity),
            "subgroups": partial(forests.subgroups, view),
        }
