"""One analysis of repeated events, ready to be run: its subjects, their periods in the unit shown, and its settings."""

from dataclasses import dataclass

import numpy as np

from survlib.endpoints.recurrent.keys import Recurrent
from survlib.endpoints.recurrent.subjects import Periods, RepeatedEvents
from survlib.stats.estimators.kaplan_meier import Conventions
from survlib.stats.reasons import Reason
from survlib.stats.sample import Bools

FEW_SUBJECTS = 50  # in an arm of fewer, a robust variance tends to be too small


@dataclass
class Trial:
    settings: Recurrent
    subjects: RepeatedEvents
    conventions: Conventions
    confidence: float

    def __post_init__(self) -> None:
        self.arm, self.arms = self.subjects.arm.codes, self.subjects.arm.levels
        self.counts = self.subjects.counts
        self.end = self.subjects.end / self.settings.time_divisor
        self.everyone: Bools = np.ones(len(self.arm), dtype=bool)
        self.by_arm: dict[str, Bools] = {label: self.arm == code for code, label in enumerate(self.arms)}
        # For each arm but the reference, the subjects of the two.
        self.pairs: dict[str, Bools] = {label: self.by_arm[label] | (self.arm == 0) for label in self.arms[1:]}
        self.with_stratum: Bools = self.everyone if self.subjects.strata is None else self.subjects.strata.codes >= 0

    def periods_of(self, subjects: Bools) -> Periods:
        periods, divisor = self.subjects.periods, self.settings.time_divisor
        rows = subjects[periods.subject]
        start = None if periods.start is None else periods.start[rows] / divisor
        return Periods(periods.subject[rows], start, periods.stop[rows] / divisor, periods.event[rows])

    def few_subjects(self, subjects: Bools) -> Reason | None:
        """The caution for limits that rest on these subjects."""
        sizes = np.bincount(self.arm[subjects])
        return Reason.FEW_SUBJECTS if ((sizes > 0) & (sizes < FEW_SUBJECTS)).any() else None
