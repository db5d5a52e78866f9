"""One analysis, ready to be run: its subjects in the unit shown, and its settings with the defaults filled in."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.subjects import EventTimes
from survlib.keys.settings import StudySettings
from survlib.results import round_times
from survlib.results.streams import stream
from survlib.results.terms import covariate_columns
from survlib.stats.estimators.kaplan_meier import Conventions, KaplanMeier, kaplan_meier
from survlib.stats.risk_sets import settle_ties
from survlib.stats.sample import Bools, Floats, RightCensored

SMALL_SAMPLE = 60  # up to here, subjects are listed and drawn one by one


@dataclass
class Endpoint:
    name: str
    settings: TimeToEvent
    subjects: EventTimes
    conventions: Conventions
    confidence: float
    seed: int

    @classmethod
    def of(cls, study: StudySettings, name: str, settings: TimeToEvent, subjects: EventTimes) -> "Endpoint":
        return cls(name, settings, subjects, study.conventions, study.confidence, study.seed)

    def __post_init__(self) -> None:
        given = [self.subjects.left, self.subjects.right, self.subjects.entry]
        times = settle_ties(*(column / self.settings.time_divisor for column in given if column is not None))
        self.left: Floats = times[0]
        self.right: Floats = times[1]
        self.entry: Floats | None = times[2] if len(times) > 2 else None
        self.event: Bools = self.right < np.inf
        self.competing: Bools | None = self.subjects.competing
        self.is_sensitivity = self.settings.is_sensitivity
        self.arm = self.subjects.arm.codes
        self.arms = self.subjects.arm.levels
        self.everyone: Bools = np.ones(len(self.arm), dtype=bool)
        self.closed = self.settings.endpoints == "closed"
        self.last_seen: Floats = np.where(self.event, self.right, self.left)

    def random(self, *name: str) -> np.random.Generator:
        return stream(self.seed, self.name, *name)

    def wants(self, test: str) -> bool:
        """A sensitivity analysis has only its primary test, and the one that may have to stand in for that."""
        if not self.is_sensitivity:
            return True
        primary = self.settings.primary_test
        return test == primary or (test == "logrank_permutation" and primary.endswith("huang_lee_yu"))

    def sample(self, rows: Bools) -> RightCensored:
        return RightCensored(self.left, self.event, self.entry).take(rows)

    @cached_property
    def by_arm(self) -> dict[str, Bools]:
        return {label: self.arm == code for code, label in enumerate(self.arms)}

    @cached_property
    def pairs(self) -> dict[str, Bools]:
        """For each arm but the reference, the rows of the two."""
        return {label: self.by_arm[label] | (self.arm == 0) for label in self.arms[1:]}

    @property
    def with_stratum(self) -> Bools:
        return self.everyone if self.subjects.strata is None else self.subjects.strata.codes >= 0

    @property
    def in_test(self) -> Bools:
        rows = self.with_stratum if self.settings.stratified else self.everyone
        return rows & covariate_columns(self.subjects)[1] if self.adjusts_the_test else rows

    @property
    def adjusts_the_test(self) -> bool:
        """Whether the primary test, and so the effect beside it, allows for the covariates."""
        return self.settings.tests_in_cox_model and bool(self.subjects.covariates)

    def strata(self, rows: Bools) -> np.ndarray | None:
        return None if self.subjects.strata is None else self.subjects.strata.codes[rows]

    @property
    def curve_settings(self) -> dict[str, Any]:
        return {"confidence": self.confidence, "conventions": self.conventions, "transform": self.settings.transform}

    def curve(self, rows: Bools) -> KaplanMeier:
        sample = self.sample(rows)
        return kaplan_meier(sample.time, sample.event, entry=sample.entry, **self.curve_settings)

    @cached_property
    def curves(self) -> dict[str, KaplanMeier]:
        return {label: self.curve(rows) for label, rows in self.by_arm.items()}

    @cached_property
    def start(self) -> float:
        return 0.0 if self.entry is None else float(self.entry.min())

    @cached_property
    def end(self) -> float:
        return float(self.last_seen.max())

    @cached_property
    def common_end(self) -> float:
        """Where the shortest follow-up among the arms ends."""
        return min(float(self.last_seen[rows].max()) for rows in self.by_arm.values())

    @cached_property
    def landmarks(self) -> list[float]:
        if self.settings.landmarks is not None:
            return list(self.settings.landmarks)
        end = self.common_end if self.common_end > self.start + (self.end - self.start) / 3 else self.end
        return round_times.landmarks(self.start, end, self.settings.shown_unit)

    @cached_property
    def ticks(self) -> list[float]:
        return round_times.covering_times(self.start, self.end, 9, self.settings.shown_unit)

    @cached_property
    def bins(self) -> list[float]:
        return list(self.settings.bins or round_times.bins(self.start, self.end, self.settings.shown_unit))

    @cached_property
    def horizon(self) -> float:
        return self.settings.rmst or round_times.horizon(self.common_end)
