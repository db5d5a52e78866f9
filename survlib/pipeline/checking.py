"""Read and validate everything that a study names, and compute nothing."""

from survlib.errors import InputError
from survlib.ingest.building.overview import describe
from survlib.pipeline.inputs import hashed_inputs, template_overrides
from survlib.pipeline.reading import read_subjects
from survlib.study import StudyFile


def check(file: StudyFile) -> list[str]:
    """What was read, as lines; or an InputError with the problems of every analysis."""
    hashed_inputs(file)
    lines: list[str] = []
    problems: list[str] = []
    for name, analysis in file.study.analyses.items():
        try:
            subjects, account = read_subjects(file, name, analysis)
            lines += describe(name, analysis, subjects, account)
        except InputError as error:
            problems += error.problems
    if overrides := template_overrides(file):
        from survlib.report.output.html import check_templates

        try:
            check_templates({name: content.decode() for name, content in overrides.items()})
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    for name, simulation in file.study.simulations.items():
        scenarios = len(simulation.sizes) * len(simulation.percents)
        lines.append(f"{name}: simulation; scenarios: {scenarios}; replicates in each: {simulation.replicates:,}")
    return lines
