"""What each hypothesis brings to the graph, which is the same at every level."""

import math
from dataclasses import dataclass

from survlib.analysis.results import Results, Value
from survlib.analysis.strategy.looks import Looks, level_divisor
from survlib.stats.sequential.repeated import statistic_of
from survlib.study import Analysis
from survlib.study.keys.testing import Hypothesis


@dataclass(frozen=True)
class Evidence:
    """`repeated_p` follows the strategy's `sides`, and is NaN without a `p`. It is that of `look`, if there are any."""

    p: Value
    repeated_p: float
    harmful: bool = False
    look: int | None = None


def from_outside(hypothesis: Hypothesis) -> Evidence:
    assert hypothesis.p is not None
    return Evidence(Value(hypothesis.p), hypothesis.p, hypothesis.direction == "harm")


def from_analysis(settings: Analysis, results: Results, look_back: bool) -> Evidence:
    p, z = results.primary()["p"], results.primary(results.facts.arms[1])["z"].number
    if p.number is None or z is None:
        return Evidence(p, math.nan)
    repeated, look = p.number, None
    if settings.monitoring:
        looks = Looks.of(settings, results.primary().number("events"))
        statistics = dict(enumerate(looks.plan.earlier_z, 1)) if look_back else {}
        # The p-value is what is held to the threshold, and a permutation test's is not the normal tail of its Z.
        statistics[len(looks.events)] = statistic_of(p.number, z, looks.sides)
        by_look = {number: looks.repeated_p(number, statistic) for number, statistic in statistics.items()}
        look = min(reversed(by_look), key=by_look.__getitem__)
        repeated, z = by_look[look], statistics[look]
    return Evidence(p, min(1.0, level_divisor(settings) * repeated), z < 0 and not settings.one_sided, look)
