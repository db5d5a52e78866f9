"""Read and validate everything that a study names, and compute nothing."""

from pathlib import Path

from survlib.characteristics.reading import describe_table
from survlib.endpoints.kinds import kind_of
from survlib.errors import InputError
from survlib.ingest.cohort.analysis_set import told_once
from survlib.ingest.subjects import Account
from survlib.keys.analysis import Analysis
from survlib.keys.flags import Flags
from survlib.pipeline.blinding import redacted, redacted_errors
from survlib.pipeline.blinding.screening import screened
from survlib.pipeline.labelling import Held, check_labels, values_held
from survlib.pipeline.planning.inputs import hashed_inputs, template_overrides
from survlib.pipeline.reading import read_characteristics, read_subjects
from survlib.study import StudyFile, load_study


def check(file: StudyFile) -> list[str]:
    """What was read, as lines; or an InputError with the problems of every analysis."""
    hashed_inputs(file)
    file, _withheld = screened(file)
    lines: list[str] = []
    problems: list[str] = []
    accounts: list[Account] = []
    held: list[Held] = []
    untried: set[str] = set()  # sensitivity analyses, which would repeat the problems of their parent
    for name, source in file.study.sources().items():
        if name in untried:
            continue
        try:
            if isinstance(source, Analysis):
                subjects, account = read_subjects(file, name, source)
                lines += kind_of(source).overview(name, source, subjects, account)
                held.append(values_held(source, subjects))
            else:
                described, account = read_characteristics(file, name, source)
                lines += describe_table(name, source, described, account)
                held.append(values_held(source, described))
            accounts.append(account)
        except InputError as error:
            problems += error.problems
            if name in file.study.analyses:
                untried.update(file.study.sensitivity_analyses(name))
    if overrides := template_overrides(file):
        from survlib.documents.formats.html import check_templates

        try:
            check_templates({name: content.decode() for name, content in overrides.items()})
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*told_once(problems))
    for name, simulation in file.study.simulations.items():
        scenarios = len(simulation.sizes) * len(simulation.percents)
        lines.append(f"{name}: simulation; scenarios: {scenarios}; replicates in each: {simulation.replicates:,}")
    return lines + check_labels(file, accounts, held)


def overview(study: Path, blinded: bool = False) -> list[str]:
    """The same for a study file, in words that keep its blind."""
    with redacted_errors(study, blinded):
        lines = check(load_study(study, Flags(blinded=blinded)))
        return redacted("\n".join(lines), study, blinded).split("\n")
