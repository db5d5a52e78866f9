"""Which settings each kind of job depends on. A key that only shapes the documents reaches no statistics."""

from typing import Any

from survlib.characteristics.keys import Characteristics
from survlib.keys.analysis import WORDING_KEYS, Analysis
from survlib.keys.cohort import Cohort
from survlib.study import Study

_CHECKED_AGAINST_THE_DATA = {"monitoring", "primary", "margin", "superiority_margin", "sides", "alpha"}
_CAPTIONS = {"number", "title", "notes"}


def reading(study: Study, name: str, source: Analysis | Characteristics) -> list[Any]:
    guards = [study.blinded, source.withheld_group, source.withheld_reference]
    if isinstance(source, Characteristics):
        return [name, guards, source.model_dump(mode="json", include=source.reading_keys())]
    keys = source.reading_keys() | (_CHECKED_AGAINST_THE_DATA if source.monitoring else set())
    named = [reading(study, other, settings) for other, settings in source.named.items()]
    return [name, guards, source.role, source.model_dump(mode="json", include=keys), source.derived_settings(), named]


def computing(study: Study, name: str, analysis: Analysis) -> list[Any]:
    """Which file and which of its rows are read act through the subjects."""
    own = analysis.model_dump(mode="json", exclude={*Cohort.model_fields, *WORDING_KEYS, "sensitivity"})
    named = [computing(study, other, settings) for other, settings in analysis.named.items()]
    return [
        name,
        study.conventions,
        study.confidence,
        study.seed,
        analysis.role,
        own,
        analysis.derived_settings(),
        named,
    ]


def deciding(study: Study) -> list[Any]:
    graph = study.testing.graph if study.testing else {}
    hypotheses = {name: each.model_dump(mode="json", exclude={"label"}) for name, each in graph.items()}
    tests = [computing(study, name, study.analyses[name]) for name in study.hypotheses if name in study.analyses]
    looks = [[name, look.model_dump(mode="json", exclude={"label"})] for name, look in study.looks.items()]
    dated = study.model_dump(mode="json", include={"data_as_of"}) if looks else None
    return [hypotheses, study.testing and study.testing.look_back, study.sides, study.alpha, tests, looks, dated]


def _shapes(analysis: Analysis) -> dict[str, Any]:
    options = {key: output.model_dump(mode="json", exclude=_CAPTIONS) for key, output in analysis.outputs.items()}
    return {key: each for key, each in options.items() if any(value is not None for value in each.values())}


def drawing(study: Study, name: str) -> list[Any]:
    """An analysis's figures hold no caption, so its heading, numbers, titles and footnotes leave them alone."""
    analysis = study.analyses[name]
    unshown: Any = {
        **dict.fromkeys(("label", "population", "credit", "outputs"), True),
        "sensitivity": {"__all__": {"population"}},
    }
    return [
        analysis.model_dump(mode="json", exclude=unshown),
        _shapes(analysis),
        [each.label for each in analysis.named.values()],
        study.model_dump(mode="json", include={"labels"}),
        study.prints_workings(analysis.sections),
    ]


def drawing_the_strategy(study: Study) -> list[Any]:
    headings = {name: [each.label, each.group, each.margin, _shapes(each)] for name, each in study.analyses.items()}
    return [study.model_dump(mode="json", include={"testing", "labels", "looks"}), headings]
