"""How often the analysis of a simulated trial puts a warning on a test or an interval."""

from functools import cache
from typing import Any

import numpy as np

from benchmarks.calibration.errors import LANDMARK, MARGIN
from benchmarks.calibration.scenarios import Scenario
from survlib.endpoints.time_to_event.analysis.cautions import CAUTIONS
from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.methods import analyse
from survlib.endpoints.time_to_event.keys import tests
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.ingest.subjects import Factor, Subjects
from survlib.results.results import Results
from survlib.results.rows import Value

TRIALS = 20
REFERENCE, COMPARED = "reference", "compared"
_QUICK = {"data": "none.csv", "group": "arm", "draws": 100, "bootstrap": 10, "imputations": 100}
_KEYS: dict[str, dict[str, Any]] = {
    "right-censored": {"time": "time", "event": "event"},
    "interval-censored": {"left": "left", "right": "right"},
    "competing": {"time": "time", "event": {"column": "status", "values": ["event"]}, "competing": ["other"]},
}


@cache
def _analysed(scenario: Scenario, number: int, ratio: float, **settings: str) -> Results:
    """The trial with an effect is analysed for non-inferiority."""
    trial = scenario.draw(number, ratio)
    strata = None if trial.strata is None else Factor(tuple(map(str, scenario.risks)), trial.strata)
    competing = trial.competing if scenario.kind == "competing" else None
    arms = Factor((REFERENCE, COMPARED), trial.arm)
    subjects = Subjects(trial.left, trial.right, arms, strata=strata, competing=competing)
    keys = _QUICK | _KEYS[scenario.kind] | {"alpha": 0.05, "landmarks": [LANDMARK]} | settings
    keys |= {"strata": [] if strata is None else ["stratum"], "margin": None if ratio == 1 else ratio}
    return analyse(Endpoint("trial", TimeToEvent.model_validate(keys), subjects, "sas", 0.95, seed=number))


def _value(scenario: Scenario, number: int, name: str) -> Value:
    """The p-value, or the lower limit, that `errors` measures under this name."""
    if name in ("cox", "fine_gray", "interval_cox"):
        return _analysed(scenario, number, MARGIN).model(COMPARED)["lower"]
    if name == "cox_efron":
        return _analysed(scenario, number, MARGIN, ties="efron").model(COMPARED)["lower"]
    if name == "rmst_interval":
        return _analysed(scenario, number, MARGIN).test("rmst_difference", COMPARED)["lower"]
    if name.startswith(("median_range", "landmark_range")):
        results, arm = _analysed(scenario, number, 1), REFERENCE if name.endswith("_reference") else COMPARED
        rows = (
            results.median(arm) if name.startswith("median") else results.rows("groeneboom_wellner", arm, at=LANDMARK)
        )
        return rows["lower"]
    if name.startswith(("median", "landmark", "incidence")):
        results = _analysed(scenario, number, MARGIN, transform="log" if name.endswith("_log") else "log-log")
        curve = "cumulative_incidence" if name == "incidence" else "kaplan_meier"
        rows = results.median(COMPARED) if name.startswith("median") else results.rows(curve, COMPARED, at=LANDMARK)
        return rows["lower"]
    return _analysed(scenario, number, 1).test(name, COMPARED if name in tests.PAIRWISE_ONLY else "")["p"]


def share_warned(scenario: Scenario, name: str) -> float:
    """Of the first trials, among those that have the number."""
    values = [_value(scenario, number, name) for number in range(TRIALS)]
    return float(np.mean([value.note in CAUTIONS for value in values if value.number is not None] or [False]))
