"""Which settings each kind of job depends on. A key that only shapes the documents reaches no statistics."""

from dataclasses import asdict
from typing import Any

from survlib.report.wording.names import Names
from survlib.study import Analysis, Source, Study, text_in
from survlib.study.keys.characteristics import Characteristics
from survlib.study.keys.source import Described

_WORDING = {"label", "population", "credit", "supportive", "outputs", "sections"}
_CHECKED_AGAINST_THE_DATA = {"monitoring", "primary", "margin", "sides", "alpha"}


def reading(study: Study, name: str, source: Analysis | Characteristics) -> list[Any]:
    guards = [study.blinded, source.withheld_group, source.withheld_reference]
    if isinstance(source, Characteristics):
        return [name, guards, source.model_dump(mode="json", include={*Described.model_fields})]
    keys = {*Source.model_fields, *(_CHECKED_AGAINST_THE_DATA if source.monitoring else ())}
    return [name, guards, source.role, source.model_dump(mode="json", include=keys)]


def computing(study: Study, name: str, analysis: Analysis) -> list[Any]:
    """The keys for reading act through the subjects, but for the few things that are derived from them here."""
    own = analysis.model_dump(mode="json", exclude={*Source.model_fields, *_WORDING, "sensitivity"})
    derived = [analysis.interval_censored, analysis.shown_unit, analysis.time_divisor, analysis.primary_test]
    return [name, study.conventions, study.confidence, study.seed, analysis.role, derived, own]


def deciding(study: Study) -> list[Any]:
    assert study.testing is not None
    graph = {name: each.model_dump(mode="json", exclude={"label"}) for name, each in study.testing.graph.items()}
    tests = [computing(study, name, study.analyses[name]) for name in graph if name in study.analyses]
    return [graph, study.testing.look_back, study.sides, study.alpha, tests]


def drawing(study: Study, name: str, language: str) -> dict[str, Any]:
    """All that an analysis's figures need of the study, so that their job need not load it."""
    analysis = study.analyses[name]
    columns = [*analysis.subgroups, *(covariate.column for covariate in analysis.covariates)]
    variants = {
        key: {"label": text_in(language, each.label, short), "names": asdict(Names.of(study, language, each.group, ()))}
        for short, (key, each) in zip(analysis.sensitivity, study.variants(name).items(), strict=True)
    }
    return {
        "names": asdict(Names.of(study, language, analysis.group, columns)),
        "variants": variants,
        "in_full": study.prints_workings(name),
    }


def drawing_the_strategy(study: Study) -> list[Any]:
    headings = {name: [analysis.label, analysis.group, analysis.margin] for name, analysis in study.analyses.items()}
    return [study.model_dump(mode="json", include={"testing", "labels"}), headings]
