"""How the rows of a time-to-event analysis are named, and its measures of effect."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from survlib.results.effect import Measure
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.results.rows import Rows, Value
from survlib.wording.language import N_

QUARTILES = (0.25, 0.5, 0.75)
PARAMETERS = {
    "exponential": ("rate",),
    "weibull": ("rate", "shape"),
    "gompertz": ("rate", "shape"),
    "lognormal": ("meanlog", "sdlog"),
    "loglogistic": ("rate", "shape"),
}
GLOBAL_TESTS = ("likelihood_ratio", "score", "wald")
PROFILE_LIMIT = "cox_profile"
VISIT_TIMING = "visit_timing"
# Schedules differ if, at one of the first visits, the test is significant and the longer mean wait is so many times
# the shorter.
MOST_VISITS, SCHEDULE_LEVEL, LEAST_RATIO_OF_WAITS = 12, 0.01, 1.1


def covariate_prefix(term: str) -> str:
    """A covariate may bear the name of a global test; its own test is then `covariate_p`, and so on."""
    return "covariate_" if term in GLOBAL_TESTS else ""


def visit_term(number: int) -> str:
    return f"visit={number}"


def proportionality_of(model: str) -> str:
    """The test of proportional hazards of the arms, in one of the Cox models."""
    return model.replace("cox", "cox_proportionality")


def hazard_ratio(family: str, competing: bool, benefit_sign: int) -> Measure:
    """Of a family of regression. `benefit_sign` is 1 where fewer events are better."""
    if family == "fine_gray":
        name, title = "subdistribution_hazard_ratio", N_("Subdistribution hazard ratio")
    else:
        name, title = "hazard_ratio", N_("Cause-specific hazard ratio") if competing else N_("Hazard ratio")
    return Measure(name, title, is_ratio=True, benefit_sign=-benefit_sign, statistic="hr")


def restricted_means(benefit_sign: int) -> Measure:
    title = N_("Difference in restricted means")
    return Measure("rmst_difference", title, is_ratio=False, benefit_sign=benefit_sign, in_time=True)


@dataclass(frozen=True)
class Crossing:
    """Of an arm's curve and the reference's. `side_before` is BENEFIT if the arm is ahead at first, or else HARM."""

    time: float
    side_before: int


@dataclass
class EventMetadata(Metadata):
    interval_censored: bool = False
    competing: bool = False
    horizon: float | None = None  # of the restricted means
    show_efficacy: bool = False
    subgroups_as_primary: bool = False  # their model has the primary model's strata and covariates
    # By compared arm.
    crossings: dict[str, Crossing] = field(default_factory=dict)
    competing_excess: dict[str, float] = field(default_factory=dict)  # a Z, positive for more competing events
    events_uncompared: dict[str, int] = field(default_factory=dict)  # in strata that hold one of the two arms only

    @property
    def effect_family(self) -> str:
        return self.effect_model.removesuffix("_stratified").removesuffix("_pairwise").removesuffix("_adjusted")

    def main_estimates(self, rows: Callable[..., Rows], arm: str) -> Iterator[tuple[str, str, Value]]:
        if self.competing:
            yield "competing_events", "", rows("subjects", arm)["competing"]
            for time in self.landmarks:
                yield "incidence", f"{time:.12g}", rows("cumulative_incidence", arm, at=time)["estimate"]
        median = rows("quantile", arm, self.median_term, 0.5)
        for name, statistic in (("median", "estimate"), ("median_from", "left"), ("median_to", "right")):
            if statistic in median:
                yield name, self.unit or "", median[statistic]

    @property
    def median_term(self) -> str:
        return "groeneboom_wellner" if self.interval_censored else ""

    def time_of(self, test: str) -> float | None:
        return self.horizon if test == "rmst_difference" else None


def median_rows(results: Results[EventMetadata], arm: str) -> Rows:
    """The median that stands for an arm: for interval-censored data, that of the step curve."""
    return results.rows("quantile", arm, results.metadata.median_term, 0.5)
