"""A study's document in this process, with placeholders for figures unless they are asked for."""

from functools import cache

from survlib.documents.contents import Contents
from survlib.documents.formats.html import render_html
from survlib.documents.layout.document import assemble
from survlib.outputs.part import Part
from survlib.pipeline.computing import compute
from survlib.pipeline.drawing import analysis_figures
from survlib.qualification.comparison import CASES
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.simulation.analysis import run_scenario
from survlib.study import load_study
from survlib.tables.model import Paragraph, Table
from survlib.wording.language import writing_in
from tests.support import ROOT


@cache
def case(name):
    """Shared by all the tests of a worker, which must not change it."""
    return Built(CASES / name / "study.yaml")


@cache
def example():
    """An analysis plan at one data cut, with the figures of its analyses in English."""
    return Built(ROOT / "tests" / "delivery" / "format_1_plan" / "study.yaml").drawn()


class Built:
    def __init__(self, path):
        self.path, file = path, load_study(path)
        computed, self.study = compute(file), file.study
        self.results = computed.results
        self.parts = {
            name: Part(name, name, results, {}, computed.accounts.get(name)) for name, results in self.results.items()
        }
        for name, simulation in self.study.simulations.items():
            results = Results(Metadata())
            for scenario in [(size, percent) for size in simulation.sizes for percent in simulation.percents]:
                run_scenario(name, simulation, scenario, 1, results, lambda done: None)
            self.parts[name] = Part(name, name, results, {})
        self.analyses = [self.parts[name] for name in self.study.analyses]
        self.simulations = [self.parts[name] for name in self.study.simulations]

    def contents(self):
        return Contents(self.study, self.parts, {})

    def document(self, language="en"):
        with writing_in(language, self.study.decimal):
            return assemble(self.contents())

    def figures(self, language="en", name=None, with_png=False):
        """Of one analysis, by default the first."""
        with writing_in(language):
            return analysis_figures(self.study, name or self.analyses[0].name, self.results, with_png)

    def drawn(self, language="en", with_png=False):
        """So that its documents hold the analyses' figures."""
        for part in self.analyses:
            part.images = self.figures(language, part.name, with_png)
        return self

    def table(self, name, language="en"):
        return next(b for b in self.document(language).all_blocks() if isinstance(b, Table) and b.name.endswith(name))

    def summary(self, language="en"):
        return " ".join(b.text for b in self.document(language).sections[0].blocks if isinstance(b, Paragraph))

    def html(self, language="en", overrides=None):
        with writing_in(language):
            return render_html(self.document(language), overrides)
