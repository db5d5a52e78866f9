"""Levels and coverage for repeated events and the win ratio, where subjects differ strongly.

Each subject's rate of events, and hazard of death, is multiplied by a frailty with mean 1. Tests see a trial without an
effect, and intervals one whose rate ratio is RATIO. `python -m benchmarks.calibration.outcomes` prints the table.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np

import survlib
from benchmarks.calibration.rates import MOSTLY, Rate
from benchmarks.timing import Comparison
from survlib.endpoints.recurrent.analysis.models import LEAST_SHARE_OF_ROBUST_SE
from survlib.endpoints.recurrent.analysis.trial import FEW_SUBJECTS
from survlib.stats.inference import Estimate
from survlib.stats.sample import Bools, Floats, Ints
from survlib.stats.win_ratio.ratio import WinRatio

TRIALS, WARNING_TRIALS = 2000, 200
RATIO, LANDMARK = 0.7, 1.0
TESTS = {"lwyy": "`lwyy`", "negative_binomial": "`negative_binomial`", "win_ratio": "`win_ratio`"}
INTERVALS = {
    "lwyy": "Rate ratio, LWYY",
    "negative_binomial": "Rate ratio, negative binomial",
    "win_ratio": "Win ratio",
    "rate": "Event rate",
    "mean_count": "Mean count at one year",
}


@dataclass(frozen=True)
class Scenario:
    """Follow-up lasts one to three years. `rate` and `death` are for a year in the reference arm."""

    name: str
    sizes: tuple[int, int]
    frailty_variance: float
    rate: float = 1.0
    death: float = 0.0
    lognormal: bool = False

    def frailties(self, random: np.random.Generator) -> Floats:
        size, variance = sum(self.sizes), self.frailty_variance
        if self.lognormal:
            return random.lognormal(-np.log1p(variance) / 2, np.sqrt(np.log1p(variance)), size)
        return random.gamma(1 / variance, variance, size)

    def true_mean_count(self) -> float:
        """In the reference arm. Events and deaths share a gamma frailty, so they keep their proportion."""
        if not self.death:
            return self.rate * LANDMARK
        alive = (1 + self.frailty_variance * self.death * LANDMARK) ** (-1 / self.frailty_variance)
        return self.rate / self.death * (1 - alive)


SCENARIOS = [
    Scenario("Variance 1", (200, 200), 1),
    Scenario("Variance 4", (200, 200), 4),
    Scenario("Log-normal, variance 4", (200, 200), 4, lognormal=True),
    Scenario("Variance 2, with deaths", (200, 200), 2, death=0.15),
    Scenario("Variance 2, small", (30, 30), 2),
    Scenario("Variance 2, small, unequal", (20, 60), 2),
    Scenario("Variance 2, few events", (100, 100), 2, rate=0.06),
]


@dataclass(frozen=True)
class Trial:
    arm: Ints
    years: Floats
    died: Bools
    count: Ints
    event_times: Floats  # in the order of their subjects

    def rows(self) -> tuple[Ints, Floats, Bools, Bools]:
        """Subject, time, event and terminal: the events, and then the ends of follow-up."""
        everyone = np.arange(len(self.arm))
        subject = np.append(everyone.repeat(self.count), everyone)
        event = np.arange(len(subject)) < len(self.event_times)
        return subject, np.append(self.event_times, self.years), event, ~event & self.died[subject]


def draw(scenario: Scenario, ratio: float, random: np.random.Generator) -> Trial:
    """The events fall on distinct millionths of each subject's follow-up, since no two may be at one time."""
    arm, frailty = np.repeat([0, 1], scenario.sizes), scenario.frailties(random)
    followed = random.uniform(1, 3, len(arm))
    death = random.exponential(size=len(arm)) / np.maximum(frailty * scenario.death, 1e-300)
    years = np.minimum(followed, death)
    count = random.poisson(frailty * scenario.rate * ratio**arm * years)
    subject = np.arange(len(arm)).repeat(count)
    shares = np.round(random.uniform(1e-6, 1 - 1e-6, len(subject)), 6)
    subject, shares = np.unique([subject, shares], axis=1)
    subject = subject.astype(int)
    return Trial(arm, years, death < followed, np.bincount(subject, minlength=len(arm)), shares * years[subject])


def _win_ratio(trial: Trial) -> WinRatio:
    events = survlib.ByCount(trial.years, np.split(trial.event_times, trial.count.cumsum()[:-1]))
    return survlib.win_ratio({"death": survlib.ByTime(trial.years, trial.died), "events": events}, trial.arm)


def _rate_ratios(trial: Trial) -> Iterator[tuple[str, Estimate]]:
    subject, time, event, _ = trial.rows()
    with suppress(survlib.NotEstimable):
        yield "lwyy", survlib.lwyy(subject, time, event, {"arm": trial.arm[subject]}).rate_ratios["arm"]
        model = survlib.negative_binomial(trial.count, trial.years, {"arm": trial.arm})
        yield "negative_binomial", model.rate_ratios["arm"]


def _in_the_reference_arm(scenario: Scenario, trial: Trial) -> Iterator[tuple[str, Estimate]]:
    subject, time, event, terminal = trial.rows()
    rows, subjects = trial.arm[subject] == 0, trial.arm == 0
    yield "mean_count", survlib.mean_count(subject[rows], time[rows], event[rows], terminal=terminal[rows]).at(LANDMARK)
    if not scenario.death:
        yield "rate", survlib.recurrent_rate(trial.count[subjects], trial.years[subjects]).rate


def _errors(estimates: list[Estimate], truth: float) -> tuple[Rate, Rate]:
    """How often the limits miss the truth, and how often on the worse side, among the trials that have limits."""
    limits = np.array([(each.lower, each.upper) for each in estimates if each.lower > 0])
    sides = 100 * np.mean([limits[:, 0] > truth, limits[:, 1] < truth], axis=1)
    return Rate(sides.sum(), 5, len(limits)), Rate(sides.max(), 2.5, len(limits))


@cache
def error_rates(scenario: Scenario) -> dict[str, tuple[Rate, ...]]:
    """By line of the table. The true win ratio depends on follow-up, and is taken from all the trials' pairs."""
    random = np.random.default_rng(SCENARIOS.index(scenario))
    without_effect, with_effect, wins, losses = defaultdict(list), defaultdict(list), 0, 0
    for _ in range(TRIALS):
        null, effect = draw(scenario, 1, random), draw(scenario, RATIO, random)
        for name, estimate in (*_rate_ratios(null), ("win_ratio", _win_ratio(null).ratio)):
            without_effect[name].append(estimate)
        pairs = _win_ratio(effect)
        wins, losses = wins + sum(pairs.wins.values()), losses + sum(pairs.losses.values())
        ratios = (*_rate_ratios(effect), ("win_ratio", pairs.ratio))
        for name, estimate in (*ratios, *_in_the_reference_arm(scenario, effect)):
            with_effect[name].append(estimate)

    truths = {"win_ratio": wins / losses, "rate": scenario.rate, "mean_count": scenario.true_mean_count()}
    levels = {TESTS[name]: _errors(found, 1) for name, found in without_effect.items()}
    misses = {INTERVALS[name]: _errors(found, truths.get(name, RATIO))[:1] for name, found in with_effect.items()}
    return levels | misses


def is_warned(scenario: Scenario, line: str) -> bool:
    """Whether an analysis would warn of this line in most such trials."""
    if line in (TESTS["win_ratio"], INTERVALS["win_ratio"]):
        return False
    if line not in (TESTS["negative_binomial"], INTERVALS["negative_binomial"]):
        return min(scenario.sizes) < FEW_SUBJECTS
    random = np.random.default_rng(SCENARIOS.index(scenario))
    fits = (dict(_rate_ratios(draw(scenario, 1, random))) for _ in range(WARNING_TRIALS))
    warned = [fit["negative_binomial"].se < LEAST_SHARE_OF_ROBUST_SE * fit["lwyy"].se for fit in fits if fit]
    return bool(np.mean(warned) >= MOSTLY)


def _cell(scenario: Scenario, line: str) -> str:
    rates = error_rates(scenario).get(line, ())
    text = "/".join(f"{rate.found if line in TESTS.values() else 100 - rate.found:.1f}" for rate in rates) or "–"
    if any(rate.excess > 1 for rate in rates):
        return f"**{text}**" + " w" * is_warned(scenario, line)
    return f"*{text}*" if any(rate.excess < -1 for rate in rates) else text


def table() -> str:
    rows = [["Repeated events", *(scenario.name for scenario in SCENARIOS)], ["---"] * (len(SCENARIOS) + 1)]
    for line in (*TESTS.values(), *INTERVALS.values()):
        rows.append([line, *(_cell(scenario, line) for scenario in SCENARIOS)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def measure() -> Iterator[Comparison]:
    for scenario in SCENARIOS:
        found = [(rate, line) for line, rates in error_rates(scenario).items() for rate in rates]
        unwarned = [(rate, line) for rate, line in found if rate.excess <= 1 or not is_warned(scenario, line)]
        rate, line = max(unwarned, key=lambda each: each[0].excess)
        title = f"Worst error without a warning; repeated events, {scenario.name.lower()}: {line}"
        yield Comparison(title, rate.found, rate.nominal, "nominal", 1 + rate.allowance / rate.nominal, "%")


if __name__ == "__main__":
    print(table())
