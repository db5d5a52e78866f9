"""The rows of the one primary test, which every kind of endpoint records alike."""

import math
from dataclasses import dataclass
from typing import Self

from survlib.results.effect import Effect
from survlib.results.results import Results
from survlib.results.rows import MISSING, Value
from survlib.stats.inference import normal_p
from survlib.stats.reasons import Reason
from survlib.stats.sample import Ints


@dataclass(frozen=True)
class Comparison:
    """An arm against the reference. `z` is positive when the arm does better; an exact test's is MISSING."""

    z: Value
    p: Value

    @classmethod
    def of(cls, z: Value, one_sided: bool) -> Self:
        """From a standard normal statistic."""
        p = z if z.number is None else Value(normal_p(z.number, "greater" if one_sided else "two-sided"), z.note)
        return cls(z, p)


def wald_against(effect: Effect, null: float) -> Comparison:
    """Wald's one-sided test that the effect is better than `null`."""
    coefficient, se, note = effect.coefficient.number, effect.se.number, effect.p.note
    if coefficient is None or se is None or effect.p.number is None:
        return Comparison(effect.p, effect.p)
    beyond = coefficient - (math.log(null) if effect.measure.is_ratio else null)
    return Comparison.of(Value(effect.measure.benefit_sign * beyond / se + 0.0, note), one_sided=True)


def record_comparisons(results: Results, name: str, comparisons: dict[str, Comparison]) -> None:
    for arm, comparison in comparisons.items():
        rows = results.test(name, arm)
        if comparison.z is not MISSING:
            rows["z"] = comparison.z
        rows["p"] = comparison.p
    results.adjust(name)


def _overall(results: Results, name: str) -> Value:
    """The two-sided test of all arms where there is one; else the smallest Holm-adjusted p-value."""
    arms = results.metadata.arms[1:]
    if len(arms) == 1:
        return results.primary(arms[0])["p"]
    if results.metadata.tests_all_arms:
        return results.test(name)["p"]
    adjusted = [results.primary(arm)["p_holm"] for arm in arms]
    return min(adjusted, key=lambda p: math.inf if p.number is None else p.number)


def record_primary(results: Results, comparisons: dict[str, Comparison], tested_arms: Ints, **counts: float) -> None:
    """Of the test that the metadata name, from each arm's comparison.

    `tested_arms` has the arm's code for each subject in the test. `counts` are its `events`, and its `n` too where
    looks are planned by subjects.
    """
    name = results.metadata.primary
    assert name is not None
    record_comparisons(results, f"primary:{name}", comparisons)
    out = results.primary()
    out["p"] = _overall(results, name)
    out.add(None, None, **counts)
    if len(results.metadata.arms) == 2:
        out.add(Reason.NO_SUBJECTS, share=(tested_arms == 1).mean() if tested_arms.size else math.nan)
