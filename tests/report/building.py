"""A study's document in this process, with placeholders for figures unless they are asked for."""

from survlib.analysis.endpoint import Endpoint
from survlib.analysis.methods import analyse
from survlib.analysis.results import Results
from survlib.analysis.simulations import run_scenario
from survlib.ingest.building.table import ingest
from survlib.report.contents import Contents, Part
from survlib.report.document import assemble
from survlib.report.figures.drawing import analysis_figures
from survlib.report.glossary import ENTRIES
from survlib.report.language import writing_in
from survlib.report.model import Image, Paragraph, Table
from survlib.report.output.html import render_html
from survlib.report.view import View
from survlib.study import load_study


class Built:
    def __init__(self, path):
        file = load_study(path)
        self.study, self.analyses, self.simulations = file.study, [], []
        for name, analysis in self.study.analyses.items():
            subjects, account = ingest(analysis, file.folder, name)
            results = analyse(Endpoint(name, analysis, subjects, self.study.conventions, self.study.confidence, 1))
            self.analyses.append(Part(name, name, results, {}, account))
        for name, simulation in self.study.simulations.items():
            results = Results()
            for scenario in [(size, percent) for size in simulation.sizes for percent in simulation.percents]:
                run_scenario(name, simulation, scenario, 1, results, lambda done: None)
            self.simulations.append(Part(name, name, results, {}))

    def document(self, language="en"):
        formulas = dict.fromkeys(ENTRIES, Image(b"<svg/>", None, 1))
        with writing_in(language, self.study.decimal):
            return assemble(Contents(self.study, self.analyses, self.simulations, formulas, {}))

    def figures(self, language="en"):
        with writing_in(language):
            return analysis_figures(View(self.analyses[0].results, self.study.confidence), with_png=False)

    def table(self, name, language="en"):
        return next(b for b in self.document(language).all_blocks() if isinstance(b, Table) and b.name.endswith(name))

    def summary(self, language="en"):
        return " ".join(b.text for b in self.document(language).sections[0].blocks if isinstance(b, Paragraph))

    def html(self, language="en", overrides=None):
        with writing_in(language):
            return render_html(self.document(language), overrides)
