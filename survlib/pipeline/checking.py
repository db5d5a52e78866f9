"""Read and validate everything that a study names, and compute nothing."""

from pathlib import Path

from survlib.errors import InputError
from survlib.ingest.building.overview import describe, describe_table
from survlib.ingest.subjects import Account
from survlib.pipeline.guards import discreet, fit_to_print
from survlib.pipeline.guards.screening import screened
from survlib.pipeline.labelling import Held, check_labels, values_held
from survlib.pipeline.planning.inputs import hashed_inputs, template_overrides
from survlib.pipeline.reading import read_characteristics, read_subjects
from survlib.study import Analysis, StudyFile, load_study


def check(file: StudyFile) -> list[str]:
    """What was read, as lines; or an InputError with the problems of every analysis."""
    hashed_inputs(file)
    file, _withheld = screened(file)
    lines: list[str] = []
    problems: list[str] = []
    accounts: list[Account] = []
    held: list[Held] = []
    for name, source in file.study.sources().items():
        try:
            if isinstance(source, Analysis):
                subjects, account = read_subjects(file, name, source)
                lines += describe(name, source, subjects, account)
                held.append(values_held(source, subjects))
            else:
                described, account = read_characteristics(file, name, source)
                lines += describe_table(name, source, described, account)
                held.append(values_held(source, described))
            accounts.append(account)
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
    return lines + check_labels(file, accounts, held)


def overview(study: Path) -> list[str]:
    """The same for a study file, in words that keep its blind."""
    with discreet(study):
        return fit_to_print("\n".join(check(load_study(study))), study).split("\n")
