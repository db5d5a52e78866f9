"""From a study to its jobs, each with hashes of all that it depends on and of nothing else."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from survlib.characteristics.keys import Characteristics
from survlib.delivery.looks.memory import Inputs, recall
from survlib.delivery.manifest import Manifest
from survlib.files import digest
from survlib.ingest.formats.paths import locate
from survlib.keys.analysis import Analysis
from survlib.pipeline.planning import recipes, software
from survlib.pipeline.planning.inputs import hashed_inputs
from survlib.pipeline.planning.plan import Job, Plan, needs_png
from survlib.results.looks import Trial, as_plain
from survlib.simulation.keys import Scenario, Simulation
from survlib.study import StudyFile
from survlib.study.disclosure import disclosed

SHORT_JOB_SECONDS = 3.0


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
    def __init__(
        self, file: StudyFile, out: Path, work: Path, results_only: bool, inputs: Inputs, trial: Trial
    ) -> None:
        self.file, self.study, self.trial = file, file.study, trial
        versions = software.versions(with_pdf="pdf" in self.study.formats and not results_only)
        names = slugs(self.study.names())
        places = str(file.path.absolute()), str(out), str(work)
        self.plan = Plan(*places, results_only, self.study.formats, inputs, versions, names, [])
        if trial != Trial() or file.flags.given():
            self.plan = replace(self.plan, flags=file.flags.given(), trial=as_plain(trial))
        # A look that is made again comes out the same, so its own record is no part of any key.
        self.known = as_plain(replace(trial, repeated=None, hashes={}))

    def add(
        self, stage: str, slot: str, title: str, depends: dict[str, Any], inputs: Iterable[Job] = (), **details: Any
    ) -> Job:
        recipe = {name: digest(value) for name, value in depends.items()} | software.recipe(stage, self.plan.versions)
        self.plan.jobs.append(Job(stage, slot, title, recipe, [job.output for job in inputs], **details))
        return self.plan.jobs[-1]

    def _data_of(self, name: str, source: Analysis | Characteristics) -> list[Any]:
        """The hashes of its files, and of those of the analyses that it names."""
        named = source.named if isinstance(source, Analysis) else {}
        own = [self.plan.hashes(role, name) for role in source.files()]
        return [*own, *(self._data_of(*other) for other in named.items())]

    def _reading(self, sources: Mapping[str, Analysis | Characteristics]) -> tuple[dict[str, Any], int]:
        """What reading these depends on, and the megabytes of their largest set of files."""
        data = [self._data_of(name, source) for name, source in sources.items()]
        settings = [recipes.reading(self.study, name, source) for name, source in sources.items()]
        sizes = (
            sum(locate(self.file.folder, file.data).stat().st_size for file in source.files().values())
            for source in sources.values()
        )
        return {"data": data, "settings": settings}, max(sizes) // 10**6

    def analysis(self, name: str, analysis: Analysis) -> list[Job]:
        slug, others = self.plan.slugs[name], self.study.sensitivity_analyses(name)
        depends, megabytes = self._reading({name: analysis} | others)
        depends["settings"].append([self.plan.slugs[other] for other in others])
        needs: dict[str, Any] = {"megabytes": 800 + 40 * megabytes, "arguments": {"name": name}}
        read = self.add("ingest", slug, f"read {name}", depends, **needs)
        needs["minutes"] = 15 + 5 * megabytes + analysis.minutes
        depends = {"settings": recipes.computing(self.study, name, analysis)}
        return [read, self.add("analyse", slug, f"analyse {name}", depends, [read], reads="subjects", **needs)]

    def sensitivity(self, name: str, computed: list[Job]) -> list[Job]:
        analysis, others = self.study.analyses[name], self.study.sensitivity_analyses(name)
        if not (others or analysis.follows_the_decision):
            return []
        read, analysed = (job for job in computed if job.arguments.get("name") == name)
        inputs, reads = [read], "sensitivity/"
        if analysis.follows_the_decision:
            decided = [job for job in computed if job.stage == "decide" and analysed.output in job.inputs]
            inputs, reads = [read, analysed, *decided], ""
        settings = [[self.plan.slugs[key], recipes.computing(self.study, key, each)] for key, each in others.items()]
        needs = {"megabytes": analysed.megabytes, "minutes": analysed.minutes * (len(others) + 1)}
        title, details = f"sensitivity analyses of {name}", {"arguments": {"name": name}, "reads": reads, **needs}
        return [self.add("sensitivity", self.plan.slugs[name], title, {"settings": settings}, inputs, **details)]

    def characteristics(self) -> Job:
        tables = self.study.characteristics
        depends, megabytes = self._reading(tables)
        depends["settings"] += [self.study.conventions, [self.plan.slugs[name] for name in tables]]
        return self.add("describe", "all", "describe the subjects", depends, megabytes=800 + 40 * megabytes)

    def decisions(self, analysed: list[Job]) -> Job:
        hypotheses = self.study.hypotheses
        inputs = [job for job in analysed if job.stage == "analyse" and job.arguments["name"] in hypotheses]
        depends = {"settings": [recipes.deciding(self.study), [self.plan.slugs[name] for name in hypotheses]]}
        depends |= {"looks": self.known} if self.study.looks else {}
        return self.add("decide", "all", "carry out the testing strategy", depends, inputs)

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

    def figures(self, slot: str, title: str, language: str, results: list[Job], depends: Any, **arguments: Any) -> Job:
        study = self.study
        arguments |= {"language": language, "decimal": study.decimal, "confidence": study.confidence}
        arguments["with_png"] = needs_png(study.formats)
        recipe = {
            "settings": [arguments, depends, study.figures.model_dump(mode="json")],
            "translations": software.catalogue(language),
        }
        title = f"draw {title} ({language})"
        return self.add("figures", f"{slot}-{language}", title, recipe, results, arguments=arguments)

    def drawings(self, language: str, computed: list[Job]) -> Iterator[Job]:
        study, slugs = self.study, self.plan.slugs

        def results(name: str) -> list[Job]:
            return [job for job in computed if job.stage != "ingest" and job.arguments.get("name") == name]

        for name in study.analyses:
            depends = [recipes.drawing(study, name), self.trial.withholds_tests(study.analyses[name].looks)]
            yield self.figures(slugs[name], name, language, results(name), depends, name=name, of="analysis")
        for name, simulation in study.simulations.items():
            if len(simulation.sizes) > 1:
                design = simulation.model_dump(mode="json", exclude={"label"})
                yield self.figures(slugs[name], name, language, results(name), design, name=name, of="simulation")
        for decided in (job for job in computed if job.stage == "decide"):
            inputs = [decided, *(job for job in computed if job.output in decided.inputs)]
            depends = recipes.drawing_the_strategy(study)
            yield self.figures(
                "all-hypotheses", "the testing strategy", language, inputs, depends, name="", of="strategy"
            )

    def reports(self, language: str, computed: list[Job]) -> list[Job]:
        study, plan, arguments = self.study, self.plan, {"language": language}
        inputs = [*computed, *self.drawings(language, computed)]
        depends = {
            "settings": [language, study.model_dump(mode="json", exclude={"languages", "formats"}), plan.slugs],
            "sections": study.sections_of(),
            "looks": [self.known, plan.flags],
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
        if "rtf" in study.formats:
            jobs.append(self.add("rtf", language, f"write the RTF files ({language})", depends, inputs, **needs))
        return jobs


def make_plan(
    file: StudyFile,
    out: Path,
    work: Path,
    results_only: bool,
    amend: str | None = None,
    rebuilding: Manifest | None = None,
) -> Plan:
    """Raises InputError if the looks on record in `out` do not allow this run."""
    inputs = hashed_inputs(file)
    trial = recall(out, file, inputs, amend, rebuilding)
    planner, study = _Planner(file, out, work, results_only, inputs, trial), file.study
    computed = [job for name, analysis in study.analyses.items() for job in planner.analysis(name, analysis)]
    computed += [planner.decisions(computed)] if study.hypotheses else []
    computed += [job for name in study.analyses for job in planner.sensitivity(name, computed)]
    computed += [planner.characteristics()] if study.characteristics else []
    computed += [job for name, each in study.simulations.items() for job in planner.simulation(name, each)]
    delivered = list(computed)
    if not results_only:
        delivered += [job for language in study.languages for job in planner.reports(language, computed)]
    depends = {
        "data": planner.plan.inputs,
        "settings": [disclosed(study), results_only],
        "looks": [planner.known, trial.hashes, planner.plan.flags],
        "versions": planner.plan.versions,
    }
    planner.add("publish", "delivery", "publish", depends, delivered, megabytes=2000)
    return planner.plan
