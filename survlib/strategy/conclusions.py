"""What follows from the primary test's threshold: each arm's own verdict, and under a margin the deciding limit."""

import math

from survlib.keys.analysis import Analysis
from survlib.results.decision import Decision
from survlib.results.primary import Comparison, record_comparisons, wald_against
from survlib.results.results import Results
from survlib.results.rows import Value
from survlib.stats.inference import LARGEST_EXPONENT, one_sided_quantile
from survlib.stats.reasons import Reason
from survlib.strategy.boundaries import information_of


def _holm_thresholds(results: Results, name: str, level: float) -> dict[str, float]:
    """The level that each arm's own p-value is held to. Once one fails, the larger ones keep its level."""
    p = {arm: results.test(name, arm)["p"].number for arm in results.metadata.arms[1:]}
    estimable = sorted((number, arm) for arm, number in p.items() if number is not None)
    thresholds, remaining = {}, len(p)
    for number, arm in estimable:
        thresholds[arm] = level / remaining
        remaining -= number <= thresholds[arm]
    return thresholds


def _by_arm(results: Results, name: str, level: float, gate: bool = True) -> None:
    for arm, threshold in _holm_thresholds(results, name, level).items():
        out = results.test(name, arm)
        out.add(threshold=threshold, significant=gate and out.number("p") <= threshold)


def _deciding_limit(results: Results, arm: str) -> None:
    """A ratio's limit on the side of harm, at the one-sided level that its test was held to."""
    effect, level = results.modelled(arm), results.primary(arm).number("threshold")
    if effect.measure.is_ratio:
        reach = one_sided_quantile(level) * effect.se.or_nan
        log_limit = effect.coefficient.or_nan - effect.measure.benefit_sign * reach
        limit = math.exp(log_limit) if log_limit < LARGEST_EXPONENT else math.inf
        results.test(results.metadata.primary or "", arm).add(Reason.TOO_LARGE, limit=limit)


def _against_no_effect(results: Results, arm: str) -> Comparison:
    """By the kind's own statistic, if it has noted one under `superiority`, and otherwise by Wald's."""
    if (z := results.directions.get(("superiority", arm))) is not None:
        return Comparison.of(Value(results.metadata.benefit_sign * z), one_sided=True)
    effect = results.modelled(arm)
    return wald_against(effect, effect.measure.no_effect)


def _superiority(results: Results, level: float) -> None:
    comparisons = {arm: _against_no_effect(results, arm) for arm in results.metadata.arms[1:]}
    record_comparisons(results, "superiority", comparisons)
    _by_arm(results, "superiority", level)


def _by_comparison(settings: Analysis, results: Results) -> None:
    """With several arms, one differs from the reference only if the primary test as a whole is significant."""
    overall, arms = results.primary(), results.metadata.arms[1:]
    level = overall["threshold"].number if "threshold" in overall else None
    if not level or "significant" not in overall or overall["significant"].number is None:
        return
    name, gate = f"primary:{results.metadata.primary}", bool(overall.number("significant"))
    if len(arms) == 1:
        results.primary(arms[0]).add(threshold=level, significant=gate)
    else:
        _by_arm(results, name, level, gate)
    if results.metadata.margin is None or not arms:
        return
    judged = [arm for arm in arms if "significant" in results.primary(arm)]
    for arm in judged:
        _deciding_limit(results, arm)
    all_shown = judged == arms and all(results.primary(arm).number("significant") for arm in arms)
    if all_shown and settings.margin is not None and settings.role == "alone" and not settings.monitoring:
        _superiority(results, level)


def is_interim(settings: Analysis, results: Results) -> bool:
    return settings.monitoring is not None and not settings.monitoring.is_last(information_of(settings, results))


def leaning(results: Results, arm: str) -> float:
    """Positive for benefit. An exact test has no z, and its kind notes its direction, or its estimate tells it."""
    if z := results.primary(arm).get("z").number:
        return z
    noted = results.directions.get((results.metadata.primary or "", arm))
    return results.effect(arm).side_of_estimate() if noted is None else results.metadata.benefit_sign * noted


def _decision(settings: Analysis, results: Results, arm: str) -> Decision:
    """On an arm against the reference."""
    if results.metadata.primary is None:
        return Decision.DESCRIPTIVE
    if "" in results.decisions:  # the strategy's, on a hypothesis
        return results.decisions[""]
    alone = len(results.metadata.arms) == 1
    own = results.primary("" if alone else arm)
    if own["p"].number is None:
        return Decision.NOT_ESTIMABLE
    if "significant" not in results.primary():
        return Decision.NOMINAL
    if own.get("significant").number:
        for_benefit = results.metadata.one_sided or leaning(results, arm) > 0
        return Decision.BENEFIT if for_benefit else Decision.HARM
    return Decision.NOT_YET if is_interim(settings, results) else Decision.NOT_SHOWN


def conclude(settings: Analysis, results: Results) -> None:
    _by_comparison(settings, results)
    arms = results.metadata.arms
    judged = arms[1:] or (arms if results.metadata.primary else [])  # a single arm may be tested against a value
    results.decisions |= {arm: _decision(settings, results, arm) for arm in judged}
