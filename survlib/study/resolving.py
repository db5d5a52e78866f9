"""From a study as it is written to the study as it is run."""

from typing import Any

from survlib.characteristics.keys import Characteristics
from survlib.keys.analysis import Analysis, Role
from survlib.keys.fields import folded
from survlib.keys.looks import Look, Reported
from survlib.study.inherited import linked
from survlib.study.model import Study


def _analysis(study: Study, name: str, analysis: Analysis, role: Role, is_sensitivity: bool = False) -> Analysis:
    others = {key: _analysis(study, name, each, "nominal", True) for key, each in analysis.sensitivity.items()}
    analysis = analysis.at_looks(() if is_sensitivity else study.looks_of(name))
    analysis = analysis.in_study(study, name).model_copy(update={"sensitivity": others})
    analysis = analysis.cast(role, is_sensitivity=is_sensitivity)
    return analysis.pooled() if study.blinded else analysis


def _role(study: Study, name: str) -> Role:
    if study.analyses[name].descriptive:
        return "nominal"
    if study.looks:
        return "hypothesis" if study.looks_of(name) else "nominal"
    if study.testing is None:
        return "alone"
    return "hypothesis" if name in study.testing.graph else "nominal"


def _analyses(study: Study) -> dict[str, Analysis]:
    alone = {name: _analysis(study, name, each, _role(study, name)) for name, each in study.analyses.items()}
    analyses = {}
    for name, analysis in alone.items():
        others = {key: linked(each, analysis, alone) for key, each in analysis.sensitivity.items()}
        analyses[name] = linked(analysis, analysis, alone).model_copy(update={"sensitivity": others})
    return analyses


def _table(study: Study, table: Characteristics) -> Characteristics:
    if "on_invalid" not in table.model_fields_set:
        table = table.model_copy(update={"on_invalid": study.on_invalid})
    return table.pooled() if study.blinded else table


def _printed_labels(study: Study) -> dict[str, Any]:
    """A blinded report prints few columns, and the labels of any other might name the arms."""
    columns = [each.column for table in study.characteristics.values() for each in table.columns]
    columns += [analysis.reasons_column for analysis in study.analyses.values() if analysis.reasons_column]
    printed = set(map(folded, columns))
    return {column: label for column, label in study.labels.items() if folded(column) in printed}


def _pooled_looks(study: Study) -> dict[str, Look]:
    """A look's statistics would tell the effect, and the analyses that it leaves out would tell a decision."""
    return {
        name: look.model_copy(
            update={"reported": {key: Reported(events=each.events) for key, each in look.reported.items()}}
        )
        for name, look in study.looks.items()
    }


def resolve(study: Study) -> Study:
    """Each analysis comes to hold every setting that governs it, and no arm if the study is blinded."""
    simulations = {
        name: simulation.model_copy(update={"alpha": simulation.alpha or round(1 - study.confidence, 12)})
        for name, simulation in study.simulations.items()
    }
    changes = study.level_of(None, None) | {
        "analyses": _analyses(study),
        "characteristics": {name: _table(study, table) for name, table in study.characteristics.items()},
        "simulations": simulations,
    }
    if study.blinded:  # the simulations' arms may be named as the trial's are
        changes |= {"simulations": {}, "testing": None, "labels": _printed_labels(study), "looks": _pooled_looks(study)}
        changes["figures"] = study.figures.model_copy(update={"colours": {}})
    return study.model_copy(update=changes)
