"""Carry out the study's testing strategy on the results of its analyses."""

import math
from collections.abc import Mapping

from survlib.keys.analysis import Analysis
from survlib.results.decision import Decision
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.results.rows import Rows, why_missing
from survlib.stats.multiplicity import GraphTest, graph_test
from survlib.stats.reasons import Reason
from survlib.strategy import evidence
from survlib.strategy.conclusions import conclude, is_interim
from survlib.strategy.evidence import Evidence
from survlib.strategy.looks import Looks, information_of
from survlib.strategy.monitoring import Monitor
from survlib.study import Study


def decide(study: Study, analysed: Mapping[str, Results]) -> dict[str, Results]:
    """The further rows of each hypothesis: `testing`, `monitoring`, and the verdict of `primary`."""
    strategy = study.testing
    assert strategy is not None and study.alpha is not None
    graph = strategy.graph
    tested = {
        name: evidence.from_analysis(study.analyses[name], analysed[name], strategy.look_back)
        if name in study.analyses
        else evidence.from_outside(hypothesis)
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
    monitor = Monitor(Looks.of(settings, information_of(settings, results)), results, out)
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


def decisions(study: Study, analysed: Mapping[str, Results]) -> dict[str, Results]:
    """For each hypothesis, the rows to add to its analysis's."""
    further = decide(study, analysed)
    for name in (name for name in further if name in study.analyses):
        whole = analysed[name].with_rows(further[name])
        conclude(study.analyses[name], whole)
        further[name].values = {key: value for key, value in whole.values.items() if key not in analysed[name].values}
        further[name].decisions = whole.decisions
    return further
