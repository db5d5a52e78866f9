"""From a study as it is written to the study as it is run."""

from typing import TYPE_CHECKING, Any

from survlib.study.keys.analysis import Analysis, MethodSettings, Role
from survlib.study.keys.fields import folded

if TYPE_CHECKING:
    from survlib.study.keys.study import Study

_ABOUT_THE_ARMS = {
    "primary": None,
    "margin": None,
    **dict.fromkeys(("strata", "covariates", "subgroups", "periods", "supportive"), ()),
}


def _unset(settings: Any, defaults: dict[str, Any]) -> dict[str, Any]:
    own = {key for key in settings.model_fields_set if getattr(settings, key) is not None}
    return {key: value for key, value in defaults.items() if key not in own}


def _level(study: "Study", sides: int | None, alpha: float | None) -> dict[str, Any]:
    sides = sides or study.sides or 2
    two_sided = round(1 - study.confidence, 12)
    return {"sides": sides, "alpha": alpha or study.alpha or (two_sided if sides == 2 else two_sided / 2)}


def _pooled(analysis: Analysis) -> Analysis:
    """Of a plan of interim looks only the counts of events remain: its earlier statistics would tell the effect."""
    plan = analysis.monitoring
    counts = plan and type(plan)(**plan.model_dump(include={"planned_events", "earlier_events", "final"}))
    return analysis.pooled(monitoring=counts, **_ABOUT_THE_ARMS)


def _analysis(study: "Study", analysis: Analysis, role: Role, variant: bool = False) -> Analysis:
    sas = study.conventions == "sas"
    defaults = {key: getattr(study, key) for key in (*MethodSettings.model_fields, "on_invalid")}
    defaults["transform"] = study.transform or ("log-log" if sas else "log")
    defaults["ties"] = study.ties or ("breslow" if sas else "efron")
    changes = _unset(analysis, defaults) | _level(study, analysis.sides, analysis.alpha)
    changes["sensitivity"] = {
        name: _analysis(study, each, "nominal", variant=True) for name, each in analysis.sensitivity.items()
    }
    analysis = analysis.model_copy(update=changes).cast(role, variant=variant)
    return _pooled(analysis) if study.blinded else analysis


def _role(study: "Study", name: str) -> Role:
    if study.testing is None:
        return "alone"
    return "hypothesis" if name in study.testing.graph else "nominal"


def _printed_labels(study: "Study") -> dict[str, Any]:
    """A blinded report prints few columns, and the labels of any other might name the arms."""
    columns = [each.column for table in study.characteristics.values() for each in table.columns]
    columns += [analysis.reasons for analysis in study.analyses.values() if analysis.reasons]
    printed = set(map(folded, columns))
    return {column: label for column, label in study.labels.items() if folded(column) in printed}


def resolve(study: "Study") -> "Study":
    """Each analysis comes to hold every setting that governs it, and no arm if the study is blinded."""
    analyses = {name: _analysis(study, each, _role(study, name)) for name, each in study.analyses.items()}
    characteristics = {
        name: table.model_copy(update=_unset(table, {"on_invalid": study.on_invalid}))
        for name, table in study.characteristics.items()
    }
    simulations = {
        name: simulation.model_copy(update={"alpha": simulation.alpha or round(1 - study.confidence, 12)})
        for name, simulation in study.simulations.items()
    }
    changes = {"analyses": analyses, "characteristics": characteristics, "simulations": simulations}
    changes |= _level(study, None, None)
    if study.blinded:
        changes["characteristics"] = {name: table.pooled() for name, table in characteristics.items()}
        changes["simulations"] = {}  # their arms may be named as the trial's are
        return study.model_copy(update=changes | {"testing": None, "labels": _printed_labels(study)})
    return study.model_copy(update=changes)
