"""What a kind of endpoint offers. Nothing outside its folder asks which kind it has.

Each job needs one part of a kind and starts from nothing, so a kind imports a part only when it is asked for.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, Generic, TypeVar

from survlib.keys.analysis import Analysis
from survlib.keys.settings import StudySettings

if TYPE_CHECKING:
    from survlib.changes.protocol import EndpointChanges
    from survlib.ingest.drafting.proposal import EndpointDrafting
    from survlib.ingest.subjects import Account, Subjects
    from survlib.outputs.chapter import Chapter
    from survlib.plotting.canvas import Drawings
    from survlib.results.results import Results
    from survlib.tables.view import View

AnalysisKeys = TypeVar("AnalysisKeys", bound=Analysis)
ItsSubjects = TypeVar("ItsSubjects", bound="Subjects")
ItsView = TypeVar("ItsView", bound="View")
ReadNamed = Callable[[str], "tuple[Subjects, Account]"]


class Kind(ABC, Generic[AnalysisKeys, ItsSubjects, ItsView]):
    keys: type[AnalysisKeys]
    # An analysis that is written with one of these keys is of this kind.
    marked_by: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def read(
        self, settings: AnalysisKeys, folder: Path, name: str, read_named: ReadNamed
    ) -> "tuple[ItsSubjects, Account]":
        """Its checked subjects, or an InputError. `read_named` reads one of `settings.named`, whatever its kind."""

    @abstractmethod
    def overview(self, name: str, settings: AnalysisKeys, subjects: ItsSubjects, account: "Account") -> list[str]:
        """What `survlib check` says about them."""

    @abstractmethod
    def analyse(self, name: str, settings: AnalysisKeys, subjects: ItsSubjects, study: StudySettings) -> "Results":
        """Its rows, up to the primary test's z and p, with metadata that say where its effect is."""

    def after_the_decision(
        self, name: str, settings: AnalysisKeys, subjects: ItsSubjects, study: StudySettings, results: "Results"
    ) -> "Results":
        """Where `settings.follows_the_decision`: further rows, from `results` that hold the primary test's level."""
        raise NotImplementedError

    def drafting(self) -> "EndpointDrafting | None":
        """How `survlib init` drafts its analyses from a data file, if it can."""
        return None

    @abstractmethod
    def changes(self) -> "EndpointChanges":
        """What counts as a change, and as damage, between two updates."""

    @abstractmethod
    def view(self) -> type[ItsView]:
        """The words that its tables and figures share with the summary, the forests and the sensitivity table."""

    @abstractmethod
    def chapter(self) -> "type[Chapter]":
        """Its tables and figures in order, its sentences and warnings, and its methods."""

    @abstractmethod
    def drawings(
        self, view: ItsView, settings: AnalysisKeys, sensitivity: "Sequence[tuple[str, View]]", in_full: bool
    ) -> "Drawings":
        """Its figures, by name. `sensitivity` has each such analysis's label; unless `in_full`, only a plan's."""
