"""From a study to its jobs, each with hashes of all that it depends on and of nothing else."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from survlib.files import digest
from survlib.pipeline import software
from survlib.pipeline.inputs import hashed_inputs
from survlib.pipeline.plan import Job, Plan
from survlib.study import Analysis, Simulation, Source, StudyFile
from survlib.study.disclosure import disclosed
from survlib.study.simulation import Scenario

SHORT_JOB_SECONDS = 3.0
_FOR_READING_ONLY = {*Source.model_fields, "label", "credit"} - {"unit"}


def slugs(names: Iterable[str]) -> dict[str, str]:
    """Lower-case names that are safe in any file system and shell. A hash tells apart those that would clash."""
    plain = {}
    for name in names:
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
        plain[name] = re.sub(r"[^a-z0-9]+", "_", letters).strip("_")[:40]
    uses = Counter(plain.values())
    return {name: slug if slug and uses[slug] == 1 else f"{slug}__{digest(name)[:8]}" for name, slug in plain.items()}


def _seconds(simulation: Simulation, size: int) -> float:
    """A rough cost of one scenario, for bundling and for a cluster's time limit."""
    subjects, each = sum(simulation.arm_sizes(size)), 0.0
    for test in simulation.tests:
        if test in ("gehan", "wilcoxon"):
            each += 3e-7 * subjects
        elif test == "integrated_difference":
            each += 2 * simulation.bootstrap * (1e-3 + 1e-6 * subjects)
        else:
            each += (
                2e-3 + 2e-6 * subjects + ("huang" in test or "zhao" in test) * 5e-8 * subjects * simulation.imputations
            )
    return each * simulation.replicates


def _bundled(simulation: Simulation) -> Iterator[tuple[list[Scenario], float]]:
    """A job per scenario, except that those of one size share a job if together they are short."""
    for size in simulation.sizes:
        scenarios, seconds = [(size, percent) for percent in simulation.percents], _seconds(simulation, size)
        if seconds * len(scenarios) < SHORT_JOB_SECONDS:
            yield scenarios, SHORT_JOB_SECONDS
        else:
            yield from (([scenario], seconds) for scenario in scenarios)


class _Planner:
    def __init__(self, file: StudyFile, out: Path, work: Path, results_only: bool) -> None:
        self.file, self.study = file, file.study
        inputs = hashed_inputs(file)
        versions = software.versions(with_pdf="pdf" in self.study.formats and not results_only)
        names = slugs([*self.study.analyses, *self.study.simulations])
        places = str(file.path.absolute()), str(out), str(work)
        self.plan = Plan(*places, results_only, self.study.formats, inputs, versions, names, [])

    def add(
        self, stage: str, slot: str, title: str, depends: dict[str, Any], inputs: Iterable[Job] = (), **details: Any
    ) -> Job:
        recipe = {name: digest(value) for name, value in depends.items()} | software.recipe(stage, self.plan.versions)
        self.plan.jobs.append(Job(stage, slot, title, recipe, [job.output for job in inputs], **details))
        return self.plan.jobs[-1]

    def analysis(self, name: str, analysis: Analysis) -> list[Job]:
        slug, study, arguments = self.plan.slugs[name], self.study, {"name": name}
        megabytes = sum((self.file.folder / f.data).stat().st_size for f in (analysis, analysis.join) if f) // 10**6
        needs: dict[str, Any] = {"megabytes": 800 + 40 * megabytes, "arguments": arguments}
        source = analysis.model_dump(mode="json", include={*Source.model_fields, "monitoring"})
        data = [self.plan.hashes(role, name) for role in ("data", "join")]
        ingest = self.add("ingest", slug, f"read {name}", {"data": data, "settings": [name, source]}, **needs)
        settings = analysis.model_dump(mode="json", exclude=_FOR_READING_ONLY)
        general = [
            name,
            study.conventions,
            study.confidence,
            study.seed,
            analysis.interval_censored,
            analysis.shown_unit,
        ]
        depends = {"settings": [*general, analysis.time_divisor, settings]}
        minutes = 15 + 5 * megabytes + analysis.bootstrap // 200 + analysis.draws // 20_000
        return [
            ingest,
            self.add("analyse", slug, f"analyse {name}", depends, [ingest], reads="subjects", minutes=minutes, **needs),
        ]

    def simulation(self, name: str, simulation: Simulation) -> list[Job]:
        settings = simulation.model_dump(mode="json", exclude={"label": True, "sizes": True, "censoring": {"percent"}})
        jobs = []
        for scenarios, seconds in _bundled(simulation):
            (size, percent), alone = scenarios[0], len(scenarios) == 1
            title = f"simulate {name}, n={size}" + (f", {percent:g}% censored" if alone and percent is not None else "")
            slot = f"{self.plan.slugs[name]}-{size}" + (f"-{digest(percent)[:6]}" if alone else "")
            depends = {"settings": [name, self.study.seed, settings, scenarios]}
            arguments = {"name": name, "scenarios": scenarios}
            jobs.append(self.add("simulate", slot, title, depends, arguments=arguments, minutes=10 + int(seconds / 10)))
        return jobs

    def figures(self, name: str, language: str, results: list[Job]) -> Job:
        study, simulation = self.study, self.study.simulations.get(name)
        design = simulation and simulation.model_dump(mode="json", exclude={"label"})
        arguments: dict[str, Any] = {
            "name": name,
            "language": language,
            "decimal": study.decimal,
            "confidence": study.confidence,
        }
        arguments |= {"with_png": "docx" in study.formats, "simulation": simulation is not None}
        depends = {"settings": [arguments, design], "translations": software.catalogue(language)}
        slot = f"{self.plan.slugs[name]}-{language}"
        return self.add("figures", slot, f"draw {name} ({language})", depends, results, arguments=arguments)

    def reports(self, language: str, computed: dict[str, list[Job]], formulas: Job) -> list[Job]:
        study, plan, arguments = self.study, self.plan, {"language": language}
        figures = [
            self.figures(name, language, [job for job in jobs if job.stage != "ingest"])
            for name, jobs in computed.items()
            if name in study.analyses or len(study.simulations[name].sizes) > 1
        ]
        inputs = [*(job for jobs in computed.values() for job in jobs), *figures, formulas]
        depends = {
            "settings": [language, study.model_dump(mode="json", exclude={"languages", "formats"}), plan.slugs],
            "translations": software.catalogue(language),
            "logo": plan.hashes("logo"),
            "versions": [plan.versions[name] for name in software.CITED],
        }
        templates = {"templates": [software.templates(), plan.hashes("template")], "formats": "pdf" in study.formats}
        needs = {"arguments": arguments, "megabytes": 2000, "minutes": 10 + len(computed)}
        jobs = [self.add("html", language, f"write the report ({language})", depends | templates, inputs, **needs)]
        if "pdf" in study.formats:
            jobs.append(self.add("pdf", language, f"lay out the PDF ({language})", {}, jobs, reads="paged", **needs))
        if "docx" in study.formats:
            jobs.append(self.add("docx", language, f"write the Word file ({language})", depends, inputs, **needs))
        return jobs


def make_plan(file: StudyFile, out: Path, work: Path, results_only: bool) -> Plan:
    planner, study = _Planner(file, out, work, results_only), file.study
    computed = {name: planner.analysis(name, analysis) for name, analysis in study.analyses.items()}
    computed |= {name: planner.simulation(name, simulation) for name, simulation in study.simulations.items()}
    delivered = [job for jobs in computed.values() for job in jobs]
    if not results_only:
        formulas = planner.add("formulas", "all", "typeset the formulas", {"settings": "docx" in study.formats})
        delivered += [job for language in study.languages for job in planner.reports(language, computed, formulas)]
    depends = {
        "data": planner.plan.inputs,
        "settings": [disclosed(study), results_only],
        "versions": planner.plan.versions,
    }
    planner.add("publish", "delivery", "publish", depends, delivered, megabytes=2000)
    return planner.plan
