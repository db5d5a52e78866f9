"""The effect of an arm against the reference, which is all that most of survlib knows of an endpoint."""

import math
from dataclasses import dataclass
from typing import Self

from survlib.results.rows import MISSING, Rows, Value

BENEFIT, NEITHER, HARM = 1, 0, -1


@dataclass(frozen=True)
class Measure:
    """What an effect is measured by, such as a hazard ratio or a difference in rates."""

    name: str  # in the history's records and changes.csv
    title: str  # in English; it is marked with N_ where it is defined, and translated where it is printed
    is_ratio: bool  # then no effect is 1, and the standard error is of its logarithm; else no effect is 0
    benefit_sign: int  # 1 if a higher value is better, and -1 if a lower one is
    statistic: str = "estimate"  # that of the rows which holds it
    in_percent: bool = False  # a difference of fractions, printed in percentage points
    in_time: bool = False  # a difference in the analysis's unit of time

    @property
    def no_effect(self) -> float:
        return 1.0 if self.is_ratio else 0.0

    def side_of(self, value: float, null: float | None = None) -> int:
        """BENEFIT, HARM or NEITHER, against no effect or against `null`."""
        null = self.no_effect if null is None else null
        return self.benefit_sign * ((value > null) - (value < null))


@dataclass(frozen=True)
class Effect:
    """`coefficient` is the estimate on the scale of `se`.

    Beside a primary test, `z` is that test's, positive for benefit; `information` is the count by which looks are
    planned; and `share` is the compared arm's share of the subjects.
    """

    measure: Measure
    estimate: Value
    lower: Value
    upper: Value
    coefficient: Value
    se: Value
    p: Value
    z: Value = MISSING
    information: float | None = None
    share: float | None = None

    @classmethod
    def read(cls, measure: Measure, rows: Rows) -> Self:
        coefficient = estimate = rows[measure.statistic]
        if measure.is_ratio and estimate.number:
            coefficient = Value(math.log(estimate.number), estimate.note)
        limits = rows["lower"], rows["upper"]
        return cls(measure, estimate, *limits, rows.get("coef", coefficient), rows.get("se"), rows.get("p"))

    def side_of_estimate(self, null: float | None = None) -> int:
        return NEITHER if self.estimate.number is None else self.measure.side_of(self.estimate.number, null)

    def side_of_interval(self, null: float | None = None) -> int | None:
        """The side on which the whole interval lies; NEITHER if it holds `null`, and None if there is no interval."""
        if self.lower.number is None or self.upper.number is None:
            return None
        lower, upper = (self.measure.side_of(limit, null) for limit in (self.lower.number, self.upper.number))
        return lower if lower == upper else NEITHER
