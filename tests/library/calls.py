"""One call of every public function that takes subjects, on columns that a test may swap for others."""

import inspect

import numpy as np

import survlib

SIZE = 40
BINS = [0, 4, 8, 12, 30]


def _columns():
    random = np.random.default_rng(3)
    time = random.integers(2, 20, SIZE)
    status = random.choice(3, SIZE, p=[0.2, 0.6, 0.2])
    return {
        "time": time,
        "event": status == 1,
        "response": status == 1,
        "competing": status == 2,
        "entry": random.integers(0, 2, SIZE),
        "left": time - 1,
        "right": np.where(status == 1, time + 2, np.inf),
        "group": np.array(["A", "B"] * (SIZE // 2)),
        "strata": random.choice(["north", "south"], SIZE),
        "values": random.choice(["I", "II", "III"], SIZE),
        "covariates": random.integers(40, 80, SIZE),
        "subject": np.arange(SIZE),
        "terminal": status == 2,
        "count": time % 7 * (status == 1),
        "exposure": time,
        "ongoing": status == 0,
        "since_entry": time + 3,
        "x": time,
        "y": time[::-1] + 1,
        "event_times": time,
        "reference_times": time[::-1] + 1,
        "switch": np.where(np.arange(SIZE) % 4 == 0, time / 2, np.inf),
        "withdrawn": status == 2,
        "longest_follow_up": time + 5,
    }


COLUMNS = _columns()
LABELS = ("group", "strata", "values")
LABELS = ("subject", "group", "strata", "values")
_SETTINGS = {"bins": BINS, "periods": [8], "distribution": "weibull", "name": "stage"}
_SETTINGS |= {"against": 0.4, "recensor": True, "targets": [26]}
_SETTINGS["components"] = {"death": survlib.ByTime(COLUMNS["time"], COLUMNS["event"])}
_FEW_DRAWS = {"draws": 200, "samples": 2, "bootstrap": 5, "imputations": 5}


def parameters(function):
    return inspect.signature(getattr(survlib, function)).parameters


FUNCTIONS = [name for name in survlib.__all__ if name != "run" and inspect.isfunction(getattr(survlib, name))]
ON_SUBJECTS = [name for name in FUNCTIONS if COLUMNS.keys() & parameters(name).keys() and name != "fixed_time"]


def columns_of(function):
    return [name for name in parameters(function) if name in COLUMNS]


def call(function, **changes):
    given = COLUMNS | _SETTINGS | _FEW_DRAWS | changes
    arguments = {name: given[name] for name in parameters(function) if name in given}
    if "covariates" in arguments and not hasattr(arguments["covariates"], "columns"):
        arguments["covariates"] = {"age": arguments["covariates"]}
    if function == "subgroups":
        arguments["factors"] = {"site": COLUMNS["strata"]}
    result = getattr(survlib, function)(**arguments)
    return next(result) if function == "bootstrap_curves" else result


def _every_result():
    """By name: what each function returns, and what the methods of that return in turn."""
    results = {name: call(name) for name in ON_SUBJECTS if name not in ("as_intervals", "indicators")}
    curve, other = results["kaplan_meier"], call("kaplan_meier", time=COLUMNS["y"])
    trial = survlib.Trial((survlib.WeibullTimes(0.1), survlib.WeibullTimes(0.2)), (10, 10))
    results |= {
        "fixed_time": survlib.fixed_time(curve, other, 10),
        "rmst_difference": survlib.rmst_difference(curve, other, 10),
        "rmst_ratio": survlib.rmst_ratio(curve, other, 10),
        "compare_medians": survlib.compare_medians(results["bayes_kaplan_meier"], call("bayes_kaplan_meier", seed=2)),
        "lan_demets": survlib.lan_demets([0.5, 1]),
        "efficacy_boundaries": survlib.efficacy_boundaries([0.3, 0.6, 1]),
        "futility_boundaries": survlib.futility_boundaries(survlib.efficacy_boundaries([0.3, 0.6, 1])),
        "sequential_estimate": survlib.sequential_estimate(2.7, [110, 180], [3.4]),
        "graph_test": survlib.graph_test({"a": 0.001, "b": 0.2}, {"a": 0.5, "b": 0.5}, {"a": {"b": 1}}),
        "simulate": survlib.simulate(trial, ["gehan"], replicates=20),
    }
    return results | {
        "at": curve.at(10),
        "beyond the data": curve.at(1000),
        "approximate": results["logrank"].approximate(),
        "wald": results["cox"].wald(),
        "proportionality": results["cox"].proportionality(),
        "cumulative_hazard": results["cox"].cumulative_hazard()["north"],
        "step": results["graph_test"].steps[0],
        "one rate": results["simulate"]["gehan"],
        "one risk": results["martingale"][0],
    }


RESULTS = _every_result()
