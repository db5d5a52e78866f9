"""The top level of a study file."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from survlib.study.consistency import Key, Problems, level_problems
from survlib.study.keys.analysis import Analysis, Level, MethodSettings
from survlib.study.keys.characteristics import Characteristics
from survlib.study.keys.fields import (
    Date,
    Distinct,
    KeyProblem,
    Label,
    Language,
    Listed,
    Settings,
    Text,
    folded,
    text_in,
)
from survlib.study.keys.presentation import FIGURES, WORKINGS, Labelled, Numbered, Output, Section, StudyOutput
from survlib.study.keys.simulation import Simulation
from survlib.study.keys.source import OnInvalid
from survlib.study.keys.testing import Testing
from survlib.study.resolving import resolve

STUDY_FORMAT = 1


class Sponsor(Settings):
    """What a sponsor adds to the page."""

    logo: Label | None = Field(None, description="A PNG or JPEG file, relative to the study file.")
    header: Text | None = Field(None, description="Text in the running header.")
    confidentiality: Text | None = Field(None, description="A line in the running footer.")
    draft: bool = Field(False, description="Mark every page as a draft.")
    signatures: Annotated[tuple[Text, ...], Listed] = Field((), max_length=12, description="Who signs the report.")


class Study(MethodSettings, Level):
    """A study file."""

    format_version: int = Field(STUDY_FORMAT, ge=1, description="The version of the study-file format.")
    study: Label = Field(description="The study's identifier.")
    title: Text | None = Field(None, description="The report's title.")
    date: Date | None = Field(None, description="The date printed on the report.")
    data_as_of: Date | None = Field(None, description="The date of the data, printed on every page.")
    languages: Annotated[tuple[Language, ...], Listed, Distinct] = Field(
        ("en",), min_length=1, description="One report is made in each."
    )
    formats: Annotated[tuple[Literal["html", "pdf", "docx", "rtf"], ...], Listed, Distinct] = Field(
        ("html", "pdf"), min_length=1, description="The kinds of report file."
    )
    conventions: Literal["sas", "r"] = Field("sas", description="Whose defaults the numbers follow.")
    confidence: float = Field(0.95, ge=0.5, lt=1, description="The level of every interval.")
    seed: int = Field(1, ge=0, description="The seed of every random method.")
    blinded: bool = Field(False, description="Pool the arms, for an open meeting.")
    on_invalid: OnInvalid = Field("stop", description="Stop at invalid rows, or exclude and list them.")
    on_alert: Literal["publish", "stop"] = Field("publish", description="What an alert about the data does.")
    decimal: Literal["point", "comma"] | None = Field(None, description="By default, that of the language.")
    paper: Literal["a4", "letter"] = Field("a4", description="The page size.")
    layout: Literal["complete", "plan"] = Field("complete", description="Every method, or what the plan names.")
    sections: Annotated[tuple[Section, ...], Listed, Distinct] = Field(
        get_args(Section), min_length=1, description="The parts of the report to include."
    )
    sponsor: Sponsor = Field(default_factory=Sponsor, description="Logo, header, draft mark and signatures.")
    templates: Label | None = Field(None, description="A folder of templates that override the built-in ones.")
    labels: dict[Label, Labelled] = Field({}, max_length=1000, description="The names of columns and their values.")
    outputs: dict[StudyOutput, Numbered] = Field({}, description="The summary's numbers, titles and footnotes.")
    testing: Testing | None = Field(None, description="How alpha is shared among several hypotheses.")
    characteristics: dict[Label, Characteristics] = Field(
        {}, max_length=50, description="The baseline and disposition tables, by name."
    )
    analyses: dict[Label, Analysis] = Field({}, max_length=500, description="The endpoints, by name.")
    simulations: dict[Label, Simulation] = Field({}, max_length=100, description="The simulation studies, by name.")

    @model_validator(mode="before")
    @classmethod
    def _readable_version(cls, given: Any) -> Any:
        version = str(given.get("format_version", "")) if isinstance(given, dict) else ""
        if version.isdecimal() and int(version) > STUDY_FORMAT:
            raise KeyProblem({"format_version": f"{version} is newer than this survlib reads; upgrade survlib"})
        return given

    @model_validator(mode="after")
    def _parts_fit_together(self) -> Self:
        checks = (_parts(self), _names(self), _levels(self), _strategy(self), _numbers(self), _labels(self))
        if problems := {key: problem for check in checks for key, problem in check}:
            raise KeyProblem(problems)
        return self

    def resolved(self) -> "Study":
        return resolve(self)

    def variants(self, name: str) -> dict[str, Analysis]:
        """An analysis's sensitivity analyses, by their names in the results."""
        return {f"{name}.{variant}": each for variant, each in self.analyses[name].sensitivity.items()}

    def sources(self) -> dict[str, Analysis | Characteristics]:
        """Everything that reads data, by its name in the results."""
        found: dict[str, Analysis | Characteristics] = {}
        for name, analysis in self.analyses.items():
            found |= {name: analysis} | self.variants(name)
        return found | self.characteristics

    def sections_of(self, name: str | None = None) -> tuple[str, ...]:
        """An analysis's, or the study's. The plan layout has no workings unless `sections` asks for them."""
        if name is not None and (own := self.analyses[name].sections):
            return own
        if self.layout == "plan" and "sections" not in self.model_fields_set:
            return tuple(section for section in self.sections if section not in WORKINGS)
        return self.sections

    def prints_workings(self, name: str) -> bool:
        return self.layout == "complete" or any(section in WORKINGS for section in self.sections_of(name))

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
    named: list[tuple[str, Key, str]] = [(name, ("analyses", name), "an analysis") for name in study.analyses]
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


def _levels(study: Study) -> Problems:
    if not (study.testing or any(analysis.group for analysis in study.analyses.values())):
        for key in ("sides", "alpha"):
            if getattr(study, key):
                yield key, "sets the primary tests, and no analysis has `group`; remove it"
    for name, analysis in study.analyses.items():
        places = {("analyses", name): analysis}
        variants = {("analyses", name, "sensitivity", key): each for key, each in analysis.sensitivity.items()}
        for place, settings in [*places.items(), *variants.items()]:
            for path, problem in level_problems(settings, study.sides, study.alpha):
                yield (*place, *path), problem


def _strategy(study: Study) -> Problems:
    if study.testing:
        yield from study.testing.problems(study.analyses, study.sides or 2).items()
        for name, analysis in study.analyses.items():
            if analysis.alpha and name not in study.testing.graph:
                problem = f"{name!r} is outside `testing`, so it gets no verdict; list it there, or remove this"
                yield ("analyses", name, "alpha"), problem
    for name in study.outputs:
        if name != "summary" and not study.testing:
            yield ("outputs", name), "needs `testing`; add that, or remove this output"


def _outputs(study: Study) -> Iterator[tuple[tuple[str, ...], bool, Output]]:
    """Each with its place, and whether it is a figure."""
    yield from ((("outputs", name), name in FIGURES, each) for name, each in study.outputs.items())
    yield from ((("characteristics", name), False, each) for name, each in study.characteristics.items())
    for name, analysis in study.analyses.items():
        yield from (
            (("analyses", name, "outputs", key), key in FIGURES, each) for key, each in analysis.outputs.items()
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
