"""Print every comparison as a Markdown table: `python -m benchmarks [GROUP...]`. Exits 1 if a target is missed."""

import os
import sys

from benchmarks import (
    alerts,
    competing,
    figures,
    forecast,
    interval_cox,
    looks,
    methods,
    outcomes,
    reading,
    reports,
    response,
    sensitivity,
    sequential,
    strategy,
    visits,
)
from benchmarks.calibration import forecast as forecast_calibration
from benchmarks.calibration import outcomes as outcomes_calibration
from benchmarks.calibration import rates
from benchmarks.calibration import response as response_calibration
from benchmarks.calibration import sensitivity as sensitivity_calibration

GROUPS = {
    "leukaemia": reports.leukaemia,
    "examples": reports.examples,
    "scaling": reports.scaling,
    "cores": reports.cores,
    "update": looks.speed,
    "alerts": alerts.measure,
    "figures": figures.measure,
    "reading": reading.measure,
    "visits": visits.measure,
    "methods": methods.measure,
    "interval_cox": interval_cox.measure,
    "competing": competing.measure,
    "response": response.measure,
    "outcomes": outcomes.measure,
    "sensitivity": sensitivity.measure,
    "forecast": forecast.measure,
    "strategy": strategy.speed,
    "sequential": sequential.speed,
    # Error rates, by simulation
    "calibration": rates.measure,
    "family_wise_error": strategy.family_wise_error,
    "monthly_updates": looks.family_wise_error,
    "adjusted_coverage": sequential.coverage,
    "response_calibration": response_calibration.measure,
    "outcomes_calibration": outcomes_calibration.measure,
    "sensitivity_calibration": sensitivity_calibration.measure,
    "forecast_calibration": forecast_calibration.measure,
}


def _ratio(value: float) -> str:
    return (
        f"1/{1 / value:.3g}"
        if value < 0.6 and 1 / value < 1000
        else f"1/{1 / value:.0f}"
        if value < 0.6
        else f"{value:.3g}"
    )


def main(names: list[str]) -> int:
    if unknown := set(names) - set(GROUPS):
        sys.exit(f"No such group: {', '.join(unknown)}. Choose from {', '.join(GROUPS)}.")
    print(f"{os.cpu_count()} cores\n\n| Measured | Ours | Against | Ratio | Target | |\n|---|---|---|---|---|---|")
    missed = 0
    for name in names or GROUPS:
        for c in GROUPS[name]():
            ours, peer = (f"{value:.{3 if value < 1000 else 4}g} {c.unit}" for value in (c.ours, c.peer))
            cells = (c.name, ours, f"{c.peer_name}, {peer}", _ratio(c.ours / c.peer), f"≤ {_ratio(c.at_most)}")
            print(f"| {' | '.join(cells)} | {'met' if c.met else '**missed**'} |", flush=True)
            missed += not c.met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
