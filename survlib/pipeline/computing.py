"""A study's results in this process, with no work folder, through the same functions as a run."""

from dataclasses import dataclass, replace

from survlib.characteristics.analysis import characterise
from survlib.endpoints.kinds import kind_of
from survlib.ingest.subjects import Account, Subjects
from survlib.keys.analysis import Analysis
from survlib.pipeline.analysing import analyse
from survlib.pipeline.reading import read_characteristics, read_subjects
from survlib.results.looks import LookRecord, Trial
from survlib.results.results import Results
from survlib.strategy.decisions import Decided, decide
from survlib.strategy.looks.guards import trial_so_far
from survlib.study import StudyFile


@dataclass(frozen=True)
class Computed:
    """By name, as in results.csv."""

    results: dict[str, Results]
    accounts: dict[str, Account]
    trial: Trial
    record: LookRecord | None  # of the look that the run makes


def compute(file: StudyFile, trial: Trial | None = None) -> Computed:
    """All but the simulations. Without a `trial`, it is the first run."""
    study, results, accounts = file.study, {}, {}
    read: dict[str, Subjects] = {}
    for name, source in study.sources().items():
        if isinstance(source, Analysis):
            read[name], accounts[name] = read_subjects(file, name, source)
            results[name] = analyse(study, name, source, read[name])
        else:
            described, accounts[name] = read_characteristics(file, name, source)
            results[name] = characterise(described, study.conventions)
        results[name].metadata.variable_labels = accounts[name].variable_labels
        results[name].metadata.level_orders = accounts[name].level_orders
    trial = trial or (trial_so_far(file, {}, (), {}, None) if study.looks else Trial())
    decided = decide(study, trial, results) if study.hypotheses else Decided({})
    for name, further in decided.further.items():
        results[name] = results[name].with_rows(further) if name in results else further
    for name, analysis in study.analyses.items():
        if analysis.follows_the_decision:
            further = kind_of(analysis).after_the_decision(name, analysis, read[name], study, results[name])
            results[name] = results[name].with_rows(further)
    return Computed({name: replace(each, name=name) for name, each in results.items()}, accounts, trial, decided.record)
