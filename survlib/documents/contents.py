"""What a report is made from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from survlib.endpoints.kinds import kind_of
from survlib.keys.analysis import Analysis
from survlib.outputs.chapter import Chapter
from survlib.outputs.part import Part
from survlib.results.looks import Trial
from survlib.results.results import Results
from survlib.study import Study
from survlib.study.disclosure import disclosed
from survlib.tables.model import Image
from survlib.wording.language import current
from survlib.wording.names import Names


def as_shown(study: Study, trial: Trial, name: str, results: Results) -> Results:
    """Between its looks a hypothesis shows no test of the present data, and nor do its sensitivity analyses."""
    parents = (each for parent, each in study.analyses.items() if name in (parent, *study.sensitivity_analyses(parent)))
    return results.without_tests() if any(trial.withholds_tests(each.looks) for each in parents) else results


@dataclass
class Contents:
    """`parts` are by name. An outside hypothesis is a part too, with only its decision."""

    study: Study
    parts: Mapping[str, Part]
    versions: dict[str, str]
    logo: bytes | None = None
    strategy_images: dict[str, Image] = field(default_factory=dict)
    trial: Trial = field(default_factory=Trial)
    cut_by_flag: bool = False  # --cutoff has cut the analyses, which it cannot do to a table of characteristics
    disclosed: dict[str, Any] = field(init=False)

    def __post_init__(self) -> None:
        self.disclosed = disclosed(self.study)
        self.analyses = [self.parts[name] for name in self.study.analyses]
        self.characteristics = [self.parts[name] for name in self.study.characteristics]
        self.simulations = [self.parts[name] for name in self.study.simulations]
        self.decided = {name: part.results for name, part in self.parts.items()}

    def _chapter(self, name: str, settings: Analysis, default_label: str) -> Chapter:
        kind, part = kind_of(settings), self.parts[name]
        view = kind.view()(
            as_shown(self.study, self.trial, name, part.results),
            self.study.confidence,
            Names.of(self.study, current().code, settings.group),
        )
        variants = [self._chapter(f"{name}.{key}", each, key) for key, each in settings.sensitivity.items()]
        return kind.chapter()(self.study, settings, part, view, default_label, variants)

    def chapter(self, name: str) -> Chapter:
        """Of an analysis, in the language being written."""
        return self._chapter(name, self.study.analyses[name], name)
