"""The coverage of the difference in response rates, and the level of its test, with small and empty strata."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.calibration.rates import FOLDER, Rate
from benchmarks.timing import Comparison
from survlib.stats.response.counts import tables
from survlib.stats.response.difference import StratumWeights, risk_difference, weighted_score
from survlib.stats.sample import Bools, Floats, Ints

TRIALS = 4000
DIFFERENCE = 0.1  # the true gain for the coverage, and the true loss at the margin
CRITICAL = 1.959964


@dataclass(frozen=True)
class Scenario:
    """Subjects fall into the strata at random, so a small stratum may lack an arm, or be empty."""

    name: str
    compared: int
    reference: int
    rates: tuple[float, ...]  # by stratum, of the arm that responds less

    def draw(self, random: np.random.Generator, difference: float) -> tuple[Bools, Bools, Ints]:
        arm = np.repeat([True, False], [self.compared, self.reference])
        stratum = random.integers(len(self.rates), size=len(arm))
        responds_more = arm if difference > 0 else ~arm
        chance = np.array(self.rates)[stratum] + abs(difference) * responds_more
        return random.random(len(arm)) < chance, arm, stratum


SCENARIOS = [
    Scenario("Ordinary", 200, 200, (0.2, 0.3, 0.4, 0.5)),
    Scenario("Very small", 15, 15, (0.3,)),
    Scenario("Small, unequal", 40, 20, (0.1, 0.3, 0.5)),
    Scenario("Few responders", 100, 50, (0.01, 0.03, 0.08)),
    Scenario("Small and empty strata", 30, 30, tuple(np.linspace(0, 0.6, 24))),
]


def _trials(scenario: Scenario, difference: float) -> Iterator[tuple[Bools, Bools, Ints]]:
    random = np.random.default_rng(28)
    return (scenario.draw(random, difference) for _ in range(TRIALS))


def _z_at_the_truth(scenario: Scenario, difference: float, weights: StratumWeights) -> Floats:
    """It is NaN where there is no test, and then rejects nothing."""
    each = (tables(response, arm, None, stratum) for response, arm, stratum in _trials(scenario, difference))
    return np.array([weighted_score(table, weights).z(difference) for table in each])


def _misses(scenario: Scenario, weights: StratumWeights) -> Bools:
    intervals = (
        risk_difference(response, arm, strata=stratum, stratum_weights=weights)
        for response, arm, stratum in _trials(scenario, DIFFERENCE)
    )
    return np.array([not found.lower <= DIFFERENCE <= found.upper for found in intervals])


def _rates(scenario: Scenario, weights: StratumWeights) -> dict[str, list[Rate]]:
    def rate(errors: Bools, nominal: float) -> Rate:
        return Rate(100 * errors.mean(), nominal, TRIALS)

    equal, worse = (_z_at_the_truth(scenario, true, weights) for true in (0, -DIFFERENCE))
    worse_side = max(equal > CRITICAL, equal < -CRITICAL, key=np.sum)
    return {
        "Test": [rate(abs(equal) > CRITICAL, 5), rate(worse_side, 2.5)],
        "Non-inferiority": [rate(worse > CRITICAL, 2.5)],
        "Difference": [rate(_misses(scenario, weights), 5)],
    }


def _cell(line: str, rates: list[Rate]) -> str:
    text = "/".join(f"{100 - rate.found if line == 'Difference' else rate.found:.1f}" for rate in rates)
    if any(rate.excess > 1 for rate in rates):
        return f"**{text}**"
    return f"*{text}*" if any(rate.excess < -1 for rate in rates) else text


def measure() -> Iterator[Comparison]:
    """The table of docs/calibration.md is written beside the others."""
    table = [f"| Response | {' | '.join(each.name for each in SCENARIOS)} |", "|---" * (len(SCENARIOS) + 1) + "|"]
    for weights in ("mantel_haenszel", "sample_size"):
        columns = [_rates(scenario, weights) for scenario in SCENARIOS]
        for line in columns[0]:
            table.append(f"| {line}, `{weights}` | {' | '.join(_cell(line, each[line]) for each in columns)} |")
        worst = max((rate for each in columns for rates in each.values() for rate in rates), key=lambda r: r.excess)
        title = f"Worst error of the difference in response rates, `{weights}`"
        yield Comparison(title, worst.found, worst.nominal, "nominal", 1 + worst.allowance / worst.nominal, "%")
    table.append(f"| Trials |{f' {TRIALS:,} |' * len(SCENARIOS)}")
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / "response.md").write_text("\n".join(table) + "\n", encoding="utf-8")
