"""A study's results in this process, with no work folder, through the same functions as a run."""

from dataclasses import dataclass

from survlib.analysis.characteristics import characterise
from survlib.analysis.endpoint import Endpoint
from survlib.analysis.methods import analyse
from survlib.analysis.results import Results
from survlib.analysis.verdict.decisions import decisions
from survlib.ingest.subjects import Account
from survlib.pipeline.reading import read_characteristics, read_subjects
from survlib.study import Analysis, StudyFile


@dataclass(frozen=True)
class Computed:
    """By name, as in results.csv."""

    results: dict[str, Results]
    accounts: dict[str, Account]


def compute(file: StudyFile) -> Computed:
    """All but the simulations."""
    study, results, accounts = file.study, {}, {}
    for name, source in study.sources().items():
        if isinstance(source, Analysis):
            subjects, accounts[name] = read_subjects(file, name, source)
            results[name] = analyse(Endpoint.of(study, name, source, subjects))
        else:
            described, accounts[name] = read_characteristics(file, name, source)
            results[name] = characterise(described, study.conventions)
        results[name].facts.variable_labels = accounts[name].variable_labels
    for name, decided in decisions(study, results).items() if study.testing else ():
        results[name] = results[name].with_rows(decided) if name in results else decided
    return Computed(results, accounts)
