"""What each hypothesis brings to the graph, which is the same at every level."""

import math
from dataclasses import dataclass

from survlib.keys.analysis import Analysis
from survlib.keys.testing import Hypothesis
from survlib.results.results import Results
from survlib.results.rows import Value
from survlib.stats.sequential.repeated import statistic_of
from survlib.strategy.looks import Looks, information_of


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
    effect = results.effect(results.metadata.arms[1])
    p, z = effect.p, effect.z.number
    if p.number is None:
        return Evidence(p, math.nan)
    if z is None:  # an exact test has none, and is tested at one look only
        z = effect.side_of_estimate()
    repeated, look = p.number, None
    if settings.monitoring:
        looks = Looks.of(settings, information_of(settings, results))
        statistics = dict(enumerate(looks.plan.earlier_z, 1)) if look_back else {}
        # The p-value is what is held to the threshold, and a permutation test's is not the normal tail of its Z.
        statistics[len(looks.events)] = statistic_of(p.number, z, looks.sides)
        by_look = {number: looks.repeated_p(number, statistic) for number, statistic in statistics.items()}
        look = min(reversed(by_look), key=by_look.__getitem__)
        repeated, z = by_look[look], statistics[look]
    return Evidence(p, min(1.0, settings.level_divisor * repeated), z < 0 and not settings.one_sided, look)
