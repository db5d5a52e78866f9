"""The top level of a study file."""

from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, SerializeAsAny, model_validator

from survlib.characteristics.keys import Characteristics
from survlib.endpoints.kinds import KINDS, keys_for
from survlib.keys.analysis import Analysis
from survlib.keys.fields import (
    KeyPath,
    KeyProblem,
    Label,
    Problems,
    folded,
    text_in,
)
from survlib.keys.presentation import Output
from survlib.keys.settings import STUDY_FORMAT, StudySettings
from survlib.simulation.keys import Simulation
from survlib.study.hypotheses import strategy_problems
from survlib.study.inherited import naming_problems, with_inherited_keys
from survlib.study.looks import looks_problems, monitoring_problems


def _of_its_kind(given: Any) -> Any:
    """A key of another kind of endpoint is no misspelling, so no nearest key is offered for it."""
    if not isinstance(given, dict):
        return given
    model = keys_for(given)
    of_other_kinds = {key for kind in KINDS for key in kind.keys.model_fields} - model.model_fields.keys()
    if foreign := [key for key in given if key in of_other_kinds]:
        raise KeyProblem(dict.fromkeys(foreign, "belongs to another kind of endpoint than this one; remove it"))
    return model.model_validate(given)


AnyAnalysis = Annotated[
    SerializeAsAny[Analysis],
    BeforeValidator(_of_its_kind, json_schema_input_type=reduce(or_, (kind.keys for kind in KINDS))),
]


class Study(StudySettings):
    """A study file."""

    defaults: dict[str, Any] = Field(
        {}, exclude=True, description="Keys that every analysis and table of characteristics inherits."
    )
    characteristics: dict[Label, Characteristics] = Field(
        {}, max_length=50, description="The baseline and disposition tables, by name."
    )
    analyses: dict[Label, AnyAnalysis] = Field({}, max_length=500, description="The endpoints, by name.")
    simulations: dict[Label, Simulation] = Field({}, max_length=100, description="The simulation studies, by name.")

    @model_validator(mode="before")
    @classmethod
    def _version_and_inherited_keys(cls, given: Any) -> Any:
        version = str(given.get("format_version", "")) if isinstance(given, dict) else ""
        if version.isdecimal() and int(version) > STUDY_FORMAT:
            raise KeyProblem({"format_version": f"{version} is newer than this survlib reads; upgrade survlib"})
        return with_inherited_keys(given) if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _parts_fit_together(self) -> Self:
        checks = (
            _parts(self),
            _names(self),
            _analyses(self),
            _levels(self),
            _strategy(self),
            _numbers(self),
            _labels(self),
        )
        if problems := {key: problem for check in checks for key, problem in check}:
            raise KeyProblem(problems)
        return self

    def sensitivity_analyses(self, name: str) -> dict[str, Analysis]:
        """An analysis's sensitivity analyses, by their names in the results."""
        return {f"{name}.{variant}": each for variant, each in self.analyses[name].sensitivity.items()}

    def sources(self) -> dict[str, Analysis | Characteristics]:
        """Everything that reads data, by its name in the results."""
        found: dict[str, Analysis | Characteristics] = {}
        for name, analysis in self.analyses.items():
            found |= {name: analysis} | self.sensitivity_analyses(name)
        return found | self.characteristics

    @property
    def hypotheses(self) -> list[str]:
        """What is decided together, after the analyses: the hypotheses of `testing`, or else whatever a look tests."""
        return list(self.testing.graph) if self.testing else [name for name in self.analyses if self.looks_of(name)]

    def names(self) -> list[str]:
        """Everything that has rows in the results, in their order."""
        hypotheses = self.testing.graph if self.testing else {}
        return list(dict.fromkeys([*self.sources(), *hypotheses, *self.simulations]))


def _parts(study: Study) -> Problems:
    if not (study.analyses or study.simulations or study.characteristics):
        yield "analyses", "is missing; give at least one analysis or one simulation"
    elif study.blinded and not (study.analyses or study.characteristics):
        yield "blinded", "leaves out simulations, and there is no analysis; remove it"
    for name, source in study.sources().items() if study.blinded else ():
        arms = (values for column, values in source.where.items() if folded(column) == folded(source.group or ""))
        if any(len(values) == 1 for values in arms):
            yield "blinded", f"the `where` of {name!r} selects one arm, which would unblind it; remove that"


def _names(study: Study) -> Problems:
    """These share the column `analysis` of the results."""
    named: list[tuple[str, str | KeyPath, str]] = [(name, ("analyses", name), "an analysis") for name in study.analyses]
    for name, analysis in study.analyses.items():
        for variant in analysis.sensitivity:
            named.append((f"{name}.{variant}", ("analyses", name, "sensitivity", variant), "a sensitivity analysis"))
    named += [(name, ("characteristics", name), "a table of characteristics") for name in study.characteristics]
    named += [(name, "simulations", "a simulation") for name in study.simulations]
    outside = [name for name in study.testing.graph if name not in study.analyses] if study.testing else []
    named += [(name, "testing", "a hypothesis") for name in outside]
    first: dict[str, str] = {}
    for name, key, kind in named:
        if name in first:
            yield key, f"{name!r} also names {first[name]}; rename one"
        first.setdefault(name, kind)


def _analyses(study: Study) -> Problems:
    for name, analysis in study.analyses.items():
        places: dict[KeyPath, Analysis] = {("analyses", name): analysis}
        places |= {("analyses", name, "sensitivity", key): each for key, each in analysis.sensitivity.items()}
        for place, settings in places.items():
            for key, problem in _of_an_analysis(study, name, settings):
                yield (*place, *([key] if isinstance(key, str) else key)), problem


def _of_an_analysis(study: Study, name: str, analysis: Analysis) -> Problems:
    if problems := list(naming_problems(name, analysis, study.analyses)):
        yield from problems
        return
    yield from analysis.problems_in(study, name, {other: study.analyses[other] for other in analysis.names})
    yield from _level_problems(analysis, analysis.sides or study.sides, analysis.alpha or study.alpha)
    yield from monitoring_problems(study, name, analysis)


def _level_problems(analysis: Analysis, sides: int | None, alpha: float | None) -> Problems:
    if sides == 1 and analysis.group and not analysis.has_direction:
        yield "primary", f"{analysis.primary_test} has no direction, which `sides: 1` needs; choose another test"
    if analysis.monitoring and analysis.monitoring.alpha and (alpha or sides == 1):
        beside = "`alpha`" if alpha else "`sides: 1`"
        yield (
            ("monitoring", "alpha"),
            f"is two-sided, and cannot stand beside {beside}; give the level as `alpha` alone",
        )


def _levels(study: Study) -> Problems:
    if not (study.testing or any(analysis.group for analysis in study.analyses.values())):
        for key in ("sides", "alpha"):
            if getattr(study, key):
                yield key, "sets the primary tests, and no analysis has `group`; remove it"


def _strategy(study: Study) -> Problems:
    if study.testing:
        yield from strategy_problems(study, study.analyses).items()
        for name, analysis in study.analyses.items():
            if analysis.alpha and name not in study.testing.graph:
                problem = f"{name!r} is outside `testing`, so it gets no verdict; list it there, or remove this"
                yield ("analyses", name, "alpha"), problem
    for name in study.outputs:
        if name == "looks" and not study.looks:
            yield ("outputs", name), "needs `looks`; add them, or remove this output"
        elif name.startswith("testing") and not study.testing:
            yield ("outputs", name), "needs `testing`; add that, or remove this output"
    yield from looks_problems(study, study.analyses)


def _outputs(study: Study) -> Iterator[tuple[tuple[str, ...], bool, Output]]:
    """Each with its place, and whether it is a figure."""
    yield from ((("outputs", name), name == "testing_graph", each) for name, each in study.outputs.items())
    yield from ((("characteristics", name), False, each) for name, each in study.characteristics.items())
    for name, analysis in study.analyses.items():
        yield from (
            (("analyses", name, "outputs", key), key in analysis.FIGURES, each)
            for key, each in analysis.outputs.items()
        )


def _numbers(study: Study) -> Problems:
    taken: dict[tuple[bool, str], tuple[str, ...]] = {}
    for place, figure, output in _outputs(study):
        if output.number and (first := taken.setdefault((figure, folded(output.number)), place)) != place:
            kind = "figure" if figure else "table"
            yield (*place, "number"), f"{output.number} is also the number of the {kind} {'.'.join(first)}; change one"


def _labels(study: Study) -> Problems:
    first: dict[str, str] = {}
    for column, label in study.labels.items():
        if first.setdefault(folded(column), column) != column:
            yield ("labels", column), f"names the same column as {first[folded(column)]!r}; keep one"
        for language in study.languages:
            texts = [folded(text_in(language, text)) for text in label.levels.values()]
            for position, value in enumerate(label.levels):
                if texts[position] in texts[:position]:
                    problem = "has the same label as another level, and labels do not merge levels; change one"
                    yield ("labels", column, "levels", value), problem
