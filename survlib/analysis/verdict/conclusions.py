"""What follows from the primary test's threshold: each arm's own verdict, and under a margin the deciding limit."""

import math

from survlib.analysis.results import Results
from survlib.analysis.verdict.primary import against, record_comparisons
from survlib.stats.inference import LARGEST_EXPONENT, one_sided_quantile
from survlib.stats.reasons import Reason
from survlib.study import Analysis
from survlib.study.keys import tests


def _holm_thresholds(results: Results, name: str, level: float) -> dict[str, float]:
    """The level that each arm's own p-value is held to. Once one fails, the larger ones keep its level."""
    p = {arm: results.test(name, arm)["p"].number for arm in results.facts.arms[1:]}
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
    """The hazard ratio's limit on the side of harm, at the one-sided level that its test was held to."""
    effect, level = results.effect(arm), results.primary(arm).number("threshold")
    log_limit = effect.number("coef") + results.facts.benefit_sign * one_sided_quantile(level) * effect.number("se")
    limit = math.exp(log_limit) if log_limit < LARGEST_EXPONENT else math.inf
    results.test(tests.NON_INFERIORITY, arm).add(Reason.TOO_LARGE, limit=limit)


def _superiority(results: Results, level: float) -> None:
    record_comparisons(results, "superiority", {arm: against(results, arm, 1) for arm in results.facts.arms[1:]})
    _by_arm(results, "superiority", level)


def conclude(settings: Analysis, results: Results) -> None:
    """With several arms, one differs from the reference only if the primary test as a whole is significant."""
    overall, arms = results.primary(), results.facts.arms[1:]
    level = overall["threshold"].number if "threshold" in overall else None
    if not level or "significant" not in overall or overall["significant"].number is None:
        return
    name, gate = f"primary:{results.facts.primary}", bool(overall.number("significant"))
    if len(arms) == 1:
        results.primary(arms[0]).add(threshold=level, significant=gate)
    else:
        _by_arm(results, name, level, gate)
    if results.facts.margin is None:
        return
    judged = [arm for arm in arms if "significant" in results.primary(arm)]
    for arm in judged:
        _deciding_limit(results, arm)
    all_shown = judged == arms and all(results.primary(arm).number("significant") for arm in arms)
    if all_shown and settings.role == "alone" and not settings.monitoring:
        _superiority(results, level)
