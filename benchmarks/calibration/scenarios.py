"""The simulated trials, and what is true in each. Times are months, and the reference is arm 0."""

import math
import zlib
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from survlib.stats.sample import Bools, Floats, Ints

Kind = Literal["right-censored", "interval-censored", "competing"]
FOLLOW_UP = (12, 30)  # from the last subject to enter to the first
SHARE_WITH_EVENT = 0.6  # in the end, where events compete
RARE, HEAVY = 0.005, 0.12  # drop-outs per month; the second is more than there are events


@dataclass(frozen=True)
class Trial:
    """The event lies in (left, right]. A competing event is at `left`."""

    left: Floats
    right: Floats
    competing: Bools
    arm: Ints
    strata: Ints | None

    @property
    def event(self) -> Bools:
        return self.right < np.inf


@dataclass(frozen=True)
class Scenario:
    """Exponential times. Pairs are by arm. Strata multiply the hazard by `risks`, and each is split evenly."""

    kind: Kind
    name: str
    sizes: tuple[int, int] = (100, 100)
    median: float = 8
    dropout: tuple[float, float] = (RARE, RARE)
    risks: tuple[float, ...] = (1,)
    rounded_to: float = 0
    visits: tuple[float, float] = (3, 3)
    jitter: float = 0
    missed: float = 0
    modelled: bool = True  # the interval model and the bootstrap are slow, so some scenarios go without
    resampled: bool = True

    def random(self, number: int, ratio: float) -> np.random.Generator:
        return np.random.default_rng([zlib.crc32(f"{self.kind} {self.name} {ratio}".encode()), number])

    def draw(self, number: int, ratio: float) -> Trial:
        """Trial `number`, in which the compared arm has this hazard ratio."""
        random, size = self.random(number, ratio), sum(self.sizes)
        arm, stratum = np.repeat([0, 1], self.sizes), np.arange(size) % len(self.risks)
        hazard = random.standard_exponential(size) / (np.take(self.risks, stratum) * ratio**arm)
        competing = np.zeros(size, dtype=bool)
        if self.kind == "competing":  # Fine and Gray's design, in which the subdistribution hazards are proportional
            share = -np.expm1(-hazard) / SHARE_WITH_EVENT
            competing = share >= 1
            hazard = -np.log1p(-np.where(competing, random.random(size), share))
        time = hazard * self.median / math.log(2)
        followed = np.minimum(random.uniform(*FOLLOW_UP, size), random.exponential(1 / np.take(self.dropout, arm)))
        if step := self.rounded_to:
            time, followed = np.ceil(time / step) * step, np.floor(followed / step) * step
        if self.kind == "interval-censored":
            left, right = self._seen_at_visits(time, followed, arm, random)
        else:
            left, right = np.minimum(time, followed), np.where((time <= followed) & ~competing, time, np.inf)
        return Trial(left, right, competing & (time <= followed), arm, stratum if len(self.risks) > 1 else None)

    def _seen_at_visits(
        self, time: Floats, followed: Floats, arm: Ints, random: np.random.Generator
    ) -> tuple[Floats, Floats]:
        planned = np.outer(np.arange(1, FOLLOW_UP[1] // min(self.visits) + 1), np.take(self.visits, arm))
        dates = planned + random.uniform(-self.jitter, self.jitter, planned.shape)
        attended = (random.random(dates.shape) >= self.missed) & (dates <= followed)
        left = np.where(attended & (dates < time), dates, 0).max(axis=0)
        return left, np.where(attended & (dates >= time), dates, np.inf).min(axis=0)

    def _rates(self, ratio: float) -> Floats:
        return np.array(self.risks) * ratio * math.log(2) / self.median

    @cache  # noqa: B019 (the scenarios live as long as the program)
    def true_median(self, ratio: float) -> float:
        """Of the times as they are recorded, like the other truths."""
        median = brentq(lambda time: np.exp(-self._rates(ratio) * time).mean() - 0.5, 0, 1e4)
        return math.ceil(median / self.rounded_to) * self.rounded_to if self.rounded_to else median

    def true_survival(self, ratio: float, time: float) -> float:
        return float(np.exp(-self._rates(ratio) * time).mean())

    def true_restricted_mean(self, ratio: float, horizon: float) -> float:
        rates = self._rates(ratio)
        if not self.rounded_to:
            return float((-np.expm1(-rates * horizon) / rates).mean())
        edges = np.append(np.arange(0, horizon, self.rounded_to), horizon)
        return float((np.diff(edges) @ np.exp(-np.outer(edges[:-1], rates))).mean())

    def true_incidence(self, ratio: float, time: float) -> float:
        baseline = SHARE_WITH_EVENT * (1 - 0.5 ** (time / self.median))
        return float(1 - ((1 - baseline) ** (np.array(self.risks) * ratio)).mean())


STRONG = (0.35, 0.7, 1.4, 2.8)
IN_SMALL_ARM, IN_LARGE_ARM = (RARE, HEAVY), (HEAVY, RARE)

SCENARIOS = [
    Scenario("right-censored", "Ordinary"),
    Scenario("right-censored", "Very small", (12, 12)),
    Scenario("right-censored", "Small, unequal", (60, 15)),
    Scenario("right-censored", "Few events", (150, 50), median=110),
    Scenario("right-censored", "Drop-out, small arm", (150, 50), dropout=IN_SMALL_ARM),
    Scenario("right-censored", "Drop-out, large arm", (150, 50), dropout=IN_LARGE_ARM),
    Scenario("right-censored", "Strata", risks=STRONG),
    Scenario("right-censored", "Heavy ties", rounded_to=3),
    Scenario("right-censored", "Heavy ties, large", (600, 600), rounded_to=3),
    Scenario("interval-censored", "Ordinary"),
    Scenario("interval-censored", "Very small", (12, 12), modelled=False),
    Scenario("interval-censored", "Small, unequal", (60, 15)),
    Scenario("interval-censored", "Drop-out, small arm", (150, 50), dropout=IN_SMALL_ARM, modelled=False),
    Scenario(
        "interval-censored", "Drop-out, large arm", (150, 50), dropout=IN_LARGE_ARM, modelled=False, resampled=False
    ),
    Scenario("interval-censored", "Strata", risks=STRONG),
    Scenario("interval-censored", "Sparse visits", visits=(12, 12), missed=0.3, modelled=False, resampled=False),
    Scenario("interval-censored", "Visits 3 and 2", visits=(3, 2), jitter=0.25, missed=0.1, modelled=False),
    Scenario("interval-censored", "Visits 6 and 2", visits=(6, 2)),
    Scenario("competing", "Ordinary"),
    Scenario("competing", "Small, unequal", (60, 15)),
    Scenario("competing", "Drop-out, small arm", (150, 50), dropout=IN_SMALL_ARM),
    Scenario("competing", "Strata", risks=STRONG),
    Scenario("competing", "Heavy ties", rounded_to=3),
]
