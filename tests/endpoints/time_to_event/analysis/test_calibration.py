"""The calibration takes short cuts to its tests' decisions, which must be the analysis's own."""

import numpy as np
import pytest

from benchmarks.calibration.errors import simulate
from benchmarks.calibration.scenarios import Scenario
from survlib.endpoints.time_to_event.keys import tests
from tests.endpoints.time_to_event.analysis.endpoints import of_times


class WithEffect(Scenario):
    """So that some of its tests reject, and some do not."""

    def draw(self, number, ratio):
        return super().draw(number, 1.8)


@pytest.mark.parametrize("number", range(4))
def test_the_simulation_rejects_when_the_analysis_does(number):
    scenario = WithEffect("right-censored", "Check", (40, 30), risks=(0.7, 1.4))
    errors, trial = simulate(scenario, range(number, number + 1)), scenario.draw(number, 1)
    results = of_times(trial.left, trial.event, np.array(["A", "B"])[trial.arm], strata=trial.strata)
    for name in (*tests.RIGHT_CENSORED, *tests.STRATIFIED, "rmst_difference"):
        either, _low, high = errors[name][0]
        assert either == (results.test(name, "B" if name in tests.PAIRWISE_ONLY else "").number("p") <= 0.05), name
        if name not in tests.WITHOUT_DIRECTION and "maxcombo" not in name:
            assert high == (results.directions[name, "B"] < -1.959964), name
