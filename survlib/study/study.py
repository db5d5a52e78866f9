"""The top level of a study file."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from survlib.study.analysis import Analysis, MethodSettings
from survlib.study.fields import Date, Distinct, KeyProblem, Label, Language, Listed, Settings, Text
from survlib.study.simulation import Simulation
from survlib.study.source import OnInvalid

STUDY_FORMAT = 1
Section = Literal[
    "summary",
    "data",
    "estimates",
    "comparisons",
    "models",
    "subgroups",
    "simulations",
    "working_tables",
    "exploratory",
    "methods",
    "provenance",
]
INHERITED = (*MethodSettings.model_fields, "on_invalid")


class Sponsor(Settings):
    """What a sponsor adds to the page."""

    logo: Label | None = Field(None, description="A PNG or JPEG file, relative to the study file.")
    header: Text | None = Field(None, description="Text in the running header.")
    confidentiality: Text | None = Field(None, description="A line in the running footer.")
    draft: bool = Field(False, description="Mark every page as a draft.")
    signatures: Annotated[tuple[Text, ...], Listed] = Field((), max_length=12, description="Who signs the report.")


class Study(MethodSettings):
    """A study file."""

    format_version: int = Field(STUDY_FORMAT, ge=1, description="The version of the study-file format.")
    study: Label = Field(description="The study's identifier.")
    title: Text | None = Field(None, description="The report's title.")
    date: Date | None = Field(None, description="The date printed on the report.")
    languages: Annotated[tuple[Language, ...], Listed, Distinct] = Field(
        ("en",), min_length=1, description="One report is made in each."
    )
    formats: Annotated[tuple[Literal["html", "pdf", "docx"], ...], Listed, Distinct] = Field(
        ("html", "pdf"), min_length=1, description="The kinds of report file."
    )
    conventions: Literal["sas", "r"] = Field("sas", description="Whose defaults the numbers follow.")
    confidence: float = Field(0.95, ge=0.5, lt=1, description="The level of every interval.")
    seed: int = Field(1, ge=0, description="The seed of every random method.")
    blinded: bool = Field(False, description="Pool the arms, for an open meeting.")
    on_invalid: OnInvalid = Field("stop", description="Stop at invalid rows, or exclude and list them.")
    decimal: Literal["point", "comma"] | None = Field(None, description="By default, that of the language.")
    paper: Literal["a4", "letter"] = Field("a4", description="The page size.")
    sections: Annotated[tuple[Section, ...], Listed, Distinct] = Field(
        get_args(Section), min_length=1, description="The parts of the report to include."
    )
    sponsor: Sponsor = Field(default_factory=Sponsor, description="Logo, header, draft mark and signatures.")
    templates: Label | None = Field(None, description="A folder of templates that override the built-in ones.")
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
        if not self.analyses and not self.simulations:
            raise KeyProblem({"analyses": "is missing; give at least one analysis or one simulation"})
        for name in self.analyses.keys() & self.simulations.keys():
            raise KeyProblem({"simulations": f"{name!r} also names an analysis; rename one"})
        if self.blinded and not self.analyses:
            raise KeyProblem({"blinded": "leaves out simulations, and there is no analysis; remove it"})
        for name, analysis in self.analyses.items() if self.blinded else ():
            arms = (
                values
                for column, values in analysis.where.items()
                if column.casefold() == (analysis.group or "").casefold()
            )
            if any(len(values) == 1 for values in arms):
                raise KeyProblem(
                    {"blinded": f"the `where` of {name!r} selects one arm, which would unblind it; remove that"}
                )
        return self

    def resolved(self) -> Self:
        """The study as it is run: each analysis holds every setting that governs it, and no arm if blinded."""
        sas = self.conventions == "sas"
        defaults = {key: getattr(self, key) for key in INHERITED}
        defaults["transform"] = self.transform or ("log-log" if sas else "log")
        defaults["ties"] = self.ties or ("breslow" if sas else "efron")
        analyses = {}
        for name, analysis in self.analyses.items():
            own = {key for key in analysis.model_fields_set if getattr(analysis, key) is not None}
            changes = {key: value for key, value in defaults.items() if key not in own}
            if self.blinded:
                changes |= {"group": None, "reference": None, "primary": None, "monitoring": None}
                changes |= {"strata": (), "covariates": (), "subgroups": ()}
            analyses[name] = analysis.model_copy(update=changes)
        simulations = {
            name: simulation.model_copy(update={"alpha": simulation.alpha or round(1 - self.confidence, 12)})
            for name, simulation in self.simulations.items()
            if not self.blinded  # their arms may be named as the trial's are
        }
        return self.model_copy(update={"analyses": analyses, "simulations": simulations})
