"""Rows of a simulation study."""

from collections.abc import Callable

from survlib.results.results import Results
from survlib.results.streams import stream
from survlib.simulation.keys import Arm, Scenario, Simulation, simulated_term
from survlib.stats.simulation.rejection import simulate
from survlib.stats.simulation.trials import PiecewiseTimes, Trial, VisitSchedule, WeibullTimes


def _times(arm: Arm) -> WeibullTimes | PiecewiseTimes:
    if arm.piecewise_exponential:
        return PiecewiseTimes(arm.piecewise_exponential.breaks, arm.piecewise_exponential.rates)
    if arm.weibull:
        return WeibullTimes(arm.weibull.rate, arm.weibull.shape)
    assert arm.exponential is not None
    return WeibullTimes(arm.exponential)


def run_scenario(
    name: str, study: Simulation, scenario: Scenario, seed: int, results: Results, progress: Callable[[int], None]
) -> None:
    (size, percent), censoring = scenario, study.censoring
    reference, compared = map(_times, study.arms.values())
    trial = Trial(
        arms=(reference, compared),
        sizes=study.arm_sizes(size),
        entry=censoring.entry,
        end=censoring.end,
        events=censoring.events,
        dropout=censoring.dropout,
        percent=percent or 0.0,
        visits=VisitSchedule(**censoring.visits.model_dump()) if censoring.visits else None,
    )
    assert study.alpha is not None
    rates = simulate(
        trial,
        study.tests,
        replicates=study.replicates,
        alpha=study.alpha,
        imputations=study.imputations,
        bootstrap=study.bootstrap,
        seed=stream(seed, name, size, percent),
        progress=progress,
    )
    for test, rate in rates.items():
        out = results.rows(test.partition(":")[0], term=simulated_term(test, percent), at=size)
        out.copy(rate, "se", "not_computed", rejection_rate="rate")
