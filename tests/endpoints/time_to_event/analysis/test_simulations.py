from pytest import approx

from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.simulation.analysis import run_scenario
from survlib.simulation.keys import Simulation

STUDY = Simulation(
    arms={"A": {"exponential": 0.05}, "B": {"weibull": {"rate": 0.1, "shape": 1}}},
    sizes=[10, 50],
    censoring={"percent": [40]},
    tests=["gehan"],
    alpha=0.05,
)


def test_a_scenario_gives_the_same_rows_alone_or_after_another():
    alone, after, progress = Results(Metadata()), Results(Metadata()), []
    run_scenario("power", STUDY, (50, 40), 1, alone, progress.append)
    assert progress[-1] == 1000
    for size in STUDY.sizes:
        run_scenario("power", STUDY, (size, 40), 1, after, progress.append)
    assert alone.values.items() <= after.values.items()
    rows = alone.rows("gehan", term="40", at=50)
    rate = rows.number("rejection_rate")
    assert rate == approx(0.607, abs=0.065)  # Vařejková (2019), table 3.2; three standard errors of the difference
    assert rows.number("se") ** 2 == approx(rate * (1 - rate) / 1000)
