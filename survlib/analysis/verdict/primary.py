"""The one primary test: its p-value, on one side or two, and the arm that it favours."""

import math
from dataclasses import dataclass

from survlib.analysis.endpoint import Endpoint
from survlib.analysis.results import Key, Results, Value
from survlib.analysis.rows.comparisons import tables_of
from survlib.stats.comparisons.maxcombo import one_sided_p, signed_components
from survlib.stats.inference import normal_p
from survlib.stats.reasons import Reason
from survlib.study.keys import tests


@dataclass(frozen=True)
class Comparison:
    """An arm against the reference. `z` is positive when the arm does better."""

    z: Value
    p: Value


def _one_sided(z: Value) -> Value:
    return z if z.number is None else Value(normal_p(z.number, "greater"), z.note)


def against(results: Results, arm: str, ratio: float) -> Comparison:
    """Wald's test that the headline hazard ratio is better than `ratio`."""
    coefficient, se, wald = (results.effect(arm)[statistic] for statistic in ("coef", "se", "z"))
    if coefficient.number is None or se.number is None or wald.number is None:
        return Comparison(wald, wald)
    note = results.effect(arm)["p"].note
    z = Value(results.facts.benefit_sign * (math.log(ratio) - coefficient.number) / se.number, note)
    return Comparison(z, _one_sided(z))


def _largest_weighted(endpoint: Endpoint, results: Results, arm: str, note: str) -> Comparison:
    """One-sided MaxCombo."""
    tables = tables_of(endpoint, endpoint.pairs[arm] & endpoint.in_test, endpoint.settings.stratified)[1]
    fewer_events, correlation = signed_components(tables)
    z = float((results.facts.benefit_sign * fewer_events).max())
    return Comparison(Value(z, note), Value(one_sided_p(z, correlation), note))


def _comparison(endpoint: Endpoint, results: Results, name: str, arm: str) -> Comparison:
    facts = results.facts
    if facts.margin is not None:
        return against(results, arm, facts.margin)
    p = results.test(name, arm if len(endpoint.arms) > 2 or name in tests.PAIRWISE_ONLY else "")["p"]
    if p.number is None:
        return Comparison(p, p)
    if facts.one_sided and name.startswith("maxcombo"):
        return _largest_weighted(endpoint, results, arm, p.note)
    z = Value(facts.benefit_sign * results.directions[name, arm] + 0.0, p.note)
    return Comparison(z, _one_sided(z) if facts.one_sided else p)


def record_comparisons(results: Results, name: str, comparisons: dict[str, Comparison]) -> None:
    for arm, comparison in comparisons.items():
        place = results.test(name, arm).place
        results.values |= {Key(*place, "z"): comparison.z, Key(*place, "p"): comparison.p}
    results.adjust(name)


def _overall(results: Results, name: str) -> Value:
    """The two-sided test of all arms where there is one; else the smallest Holm-adjusted p-value."""
    arms = results.facts.arms[1:]
    if len(arms) == 1:
        return results.primary(arms[0])["p"]
    if results.facts.tests_all_arms:
        return results.test(name)["p"]
    adjusted = [results.primary(arm)["p_holm"] for arm in arms]
    return min(adjusted, key=lambda p: math.inf if p.number is None else p.number)


def _test_in_use(endpoint: Endpoint, results: Results) -> str:
    """The planned one, unless its variance is not positive."""
    name = endpoint.settings.primary_test
    if name.endswith("huang_lee_yu"):
        groups = endpoint.arms[1:] if endpoint.settings.one_sided and len(endpoint.arms) > 2 else [""]
        if any(results.test(name, group)["p"].note == Reason.VARIANCE_NOT_POSITIVE for group in groups):
            return "logrank_permutation"
    return name


def primary_test(endpoint: Endpoint, results: Results) -> None:
    results.facts.planned_primary = endpoint.settings.primary_test
    name = results.facts.primary = _test_in_use(endpoint, results)
    results.facts.tests_all_arms = (
        len(endpoint.arms) > 2 and not results.facts.one_sided and name not in tests.PAIRWISE_ONLY
    )
    comparisons = {arm: _comparison(endpoint, results, name, arm) for arm in endpoint.pairs}
    if name == tests.NON_INFERIORITY:
        record_comparisons(results, name, comparisons)
    record_comparisons(results, f"primary:{name}", comparisons)
    out, tested = results.primary(), endpoint.in_test
    results.values[Key(*out.place, "p")] = _overall(results, name)
    out.add(events=endpoint.event[tested].sum())
    if len(endpoint.arms) == 2:
        share = (endpoint.arm[tested] == 1).mean() if tested.any() else math.nan
        out.add(Reason.NO_SUBJECTS, share=share)
