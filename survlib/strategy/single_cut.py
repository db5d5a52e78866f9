"""Carry out a testing strategy at one data cut, for a study without `looks`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from survlib.keys.analysis import Analysis
from survlib.keys.testing import Hypothesis
from survlib.results.decision import Decision
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.results.rows import Rows, Value, why_missing
from survlib.stats.multiplicity import GraphTest, graph_test
from survlib.stats.reasons import Reason
from survlib.stats.sequential.repeated import statistic_of
from survlib.strategy.boundaries import Looks, information_of
from survlib.strategy.conclusions import is_interim
from survlib.strategy.monitoring import monitor_of
from survlib.study import Study


@dataclass(frozen=True)
class Evidence:
    """`repeated_p` follows the strategy's `sides`, and is NaN without a `p`. It is that of `look`, if there are any."""

    p: Value
    repeated_p: float
    harmful: bool = False
    look: int | None = None


def _from_outside(hypothesis: Hypothesis) -> Evidence:
    assert isinstance(hypothesis.p, float)
    return Evidence(Value(hypothesis.p), hypothesis.p, hypothesis.direction == "harm")


def _from_analysis(settings: Analysis, results: Results, look_back: bool) -> Evidence:
    effect = results.effect(results.metadata.arms[1])
    p, z = effect.p, effect.z.number
    if p.number is None:
        return Evidence(p, math.nan)
    if z is None:  # an exact test has none, and is tested at one look only
        z = effect.side_of_estimate()
    repeated, look = p.number, None
    if settings.monitoring:
        looks = Looks.listed(settings, information_of(settings, results))
        statistics = dict(enumerate(looks.plan.earlier_z, 1)) if look_back else {}
        # The p-value is what is held to the threshold, and a permutation test's is not the normal tail of its Z.
        statistics[len(looks.events)] = statistic_of(p.number, z, looks.sides)
        by_look = {number: looks.up_to(number).repeated_p(statistic) for number, statistic in statistics.items()}
        look = min(reversed(by_look), key=by_look.__getitem__)
        repeated, z = by_look[look], statistics[look]
    return Evidence(p, min(1.0, settings.level_divisor * repeated), z < 0 and not settings.one_sided, look)


def decide(study: Study, analysed: Mapping[str, Results]) -> dict[str, Results]:
    """The further rows of each hypothesis: `testing`, `monitoring`, and the verdict of `primary`."""
    strategy = study.testing
    assert strategy is not None and study.alpha is not None
    graph = strategy.graph
    tested = {
        name: _from_analysis(study.analyses[name], analysed[name], strategy.look_back)
        if name in study.analyses
        else _from_outside(hypothesis)
        for name, hypothesis in graph.items()
        if not hypothesis.rejected
    }
    harmful = {name for name, each in tested.items() if each.harmful}
    outcome = graph_test(
        {name: each.repeated_p for name, each in tested.items()},
        {name: hypothesis.weight for name, hypothesis in graph.items()},
        {name: hypothesis.passes for name, hypothesis in graph.items() if name not in harmful},
        alpha=study.alpha,
        rejected=graph.keys() - tested.keys(),
    )

    decisions = {name: Results(Metadata()) for name in graph}
    for name, out in decisions.items():
        level = outcome.alpha[name]
        untested = Reason.REJECTED_EARLIER if name not in tested else None if level else Reason.NO_ALPHA
        threshold = math.nan if untested else level
        if name in study.analyses:
            levels = study.alpha * graph[name].weight, level
            threshold = _threshold(study.analyses[name], analysed[name], levels, untested, out)
            _record_verdict(analysed[name], outcome.rejected[name], threshold, untested, out)
        out.rows("testing").add(untested, rejected=outcome.rejected[name], alpha=level, threshold=threshold)
        _record_evidence(tested.get(name), outcome.adjusted_p[name], strategy.look_back, out)
    _record_steps(outcome, harmful, decisions)
    for name, out in decisions.items():
        settings = study.analyses.get(name)
        interim = settings is not None and is_interim(settings, analysed[name])
        out.decisions[""] = Decision.EARLIER if name not in tested else _decision(out.rows("testing"), interim)
    return decisions


def _decision(rows: Rows, interim: bool) -> Decision:
    if rows.number("rejected"):
        return Decision.BENEFIT if rows.number("for_benefit") else Decision.HARM
    if not rows.number("alpha"):
        return Decision.NOT_TESTED
    if rows["p"].number is None:
        return Decision.NOT_ESTIMABLE
    return Decision.NOT_YET if interim else Decision.NOT_SHOWN


def _threshold(
    settings: Analysis, results: Results, levels: tuple[float, float], untested: Reason | None, out: Results
) -> float:
    """The nominal level of this look, from the levels at the start and now. All looks take the boundary of now."""
    initial, level = (each / settings.level_divisor for each in levels)
    if not settings.monitoring:
        return math.nan if untested else level
    monitor = monitor_of(settings, results, out)
    if untested:
        monitor.without_level(untested)
        return math.nan
    if initial and not math.isclose(initial, level):
        monitor.before_passing(initial)
    return monitor.at_level(level)


def _record_verdict(results: Results, rejected: bool, threshold: float, untested: Reason | None, out: Results) -> None:
    reason = untested or why_missing(results.primary()["p"])
    significant = math.nan if reason and not rejected else rejected
    out.rows(*results.primary().place).add(reason, threshold=threshold, significant=significant)


def _record_evidence(found: Evidence | None, adjusted_p: float, look_back: bool, out: Results) -> None:
    rows = out.rows("testing")
    if found is None:
        rows.missing(Reason.REJECTED_EARLIER, "p", "repeated_p", "adjusted_p")
        return
    rows["p"] = found.p
    rows.add(why_missing(found.p), repeated_p=found.repeated_p, adjusted_p=adjusted_p)
    if look_back and found.look:
        rows.add(look=found.look)


def _record_steps(outcome: GraphTest, harmful: set[str], decisions: dict[str, Results]) -> None:
    for number, step in enumerate(outcome.steps, 1):
        out = decisions[step.name]
        out.rows("testing").add(step=number, for_benefit=step.name not in harmful)
        for target, gain in step.passed.items():
            out.rows("testing", term=target).add(passed=gain)
