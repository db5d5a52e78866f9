"""The top-level keys that govern every analysis and every output."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from survlib.keys.cohort import OnInvalid
from survlib.keys.fields import (
    Date,
    Distinct,
    KeyProblem,
    Keys,
    Label,
    Language,
    Listed,
    Positive,
    Settings,
    Text,
)
from survlib.keys.figures import Figures
from survlib.keys.looks import Look, LookName, PlannedLook
from survlib.keys.monitoring import MOST_LOOKS
from survlib.keys.presentation import (
    WORKINGS,
    Labelled,
    Numbered,
    Section,
    StudyOutput,
)
from survlib.keys.testing import Testing


class MethodSettings(Settings):
    """Keys that the study may set for all its analyses, and an analysis for itself."""

    transform: Literal["log-log", "log", "linear"] | None = Field(
        None, description="The scale of the limits for survival; by default, that of `conventions`."
    )
    ties: Literal["breslow", "efron"] | None = Field(
        None, description="Ties in Cox models; by default, that of `conventions`."
    )
    endpoints: Literal["half_open", "closed"] = Field("half_open", description="Intervals are (L, R], or [L, R].")
    imputations: int = Field(1000, ge=2, le=1_000_000, description="Imputations of the generalized log-rank tests.")
    bootstrap: int = Field(1000, ge=0, le=100_000, description="Bootstrap samples of interval data; 0 for none.")
    draws: int = Field(40_000, ge=100, le=100_000_000, description="Posterior draws of the Bayesian method.")
    prior: tuple[Positive, Positive] = Field((0.01, 0.01), description="The Beta prior of each hazard.")

    @model_validator(mode="after")
    def _enough_bootstrap_samples(self) -> Self:
        if 0 < self.bootstrap < 10:
            raise KeyProblem({"bootstrap": f"{self.bootstrap} samples give no limits; use 0 for none, or 10 or more"})
        return self


class Level(Settings):
    """How the primary test rejects. These too may stand at the top."""

    sides: Annotated[int, Field(ge=1, le=2)] | None = Field(
        None, description="2 by default; with 1, the primary test rejects only for benefit."
    )
    alpha: Annotated[float, Field(ge=1e-6, le=0.5)] | None = Field(
        None, description="The level of the primary test; by default 1 - confidence, halved if one-sided."
    )


STUDY_FORMAT = 1


class Sponsor(Settings):
    """What a sponsor adds to the page."""

    logo: Label | None = Field(None, description="A PNG or JPEG file, relative to the study file.")
    header: Text | None = Field(None, description="Text in the running header.")
    confidentiality: Text | None = Field(None, description="A line in the running footer.")
    draft: bool = Field(False, description="Mark every page as a draft.")
    signatures: Annotated[tuple[Text, ...], Listed] = Field((), max_length=12, description="Who signs the report.")


class StudySettings(MethodSettings, Level):
    """All of a study file but its analyses, tables of characteristics and simulations."""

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
    figures: Figures = Field(default_factory=Figures, description="The figures' formats, size and colours.")
    templates: Label | None = Field(None, description="A folder of templates that override the built-in ones.")
    labels: dict[Label, Labelled] = Field({}, max_length=1000, description="The names of columns and their values.")
    outputs: dict[StudyOutput, Numbered] = Field({}, description="The summary's numbers, titles and footnotes.")
    looks: dict[LookName, Look] = Field(
        {}, max_length=MOST_LOOKS, description="The interim and final analyses, in order. Any other run tests nothing."
    )
    testing: Testing | None = Field(None, description="How alpha is shared among several hypotheses.")

    def method_defaults(self) -> Keys:
        sas = self.conventions == "sas"
        return {key: getattr(self, key) for key in MethodSettings.model_fields} | {
            "transform": self.transform or ("log-log" if sas else "log"),
            "ties": self.ties or ("breslow" if sas else "efron"),
        }

    def looks_of(self, name: str) -> tuple[PlannedLook, ...]:
        """All the looks as an analysis sees them; none if no look tests it."""
        looks = enumerate(self.looks.items(), 1)
        seen = tuple(PlannedLook(place, key, look.label, look.planned.get(name)) for place, (key, look) in looks)
        return seen if any(look.planned for look in seen) else ()

    def level_of(self, sides: int | None, alpha: float | None) -> Keys:
        """`sides` and `alpha` for an analysis that gives these of its own."""
        sides = sides or self.sides or 2
        two_sided = round(1 - self.confidence, 12)
        return {"sides": sides, "alpha": alpha or self.alpha or (two_sided if sides == 2 else two_sided / 2)}

    def sections_of(self, own: tuple[str, ...] | None = None) -> tuple[str, ...]:
        """An analysis's `own`, or the study's. The plan layout has no workings unless `sections` asks for them."""
        if own:
            return own
        if self.layout == "plan" and "sections" not in self.model_fields_set:
            return tuple(section for section in self.sections if section not in WORKINGS)
        return self.sections

    def prints_workings(self, own: tuple[str, ...] | None) -> bool:
        return self.layout == "complete" or any(section in WORKINGS for section in self.sections_of(own))
