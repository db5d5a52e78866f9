"""Running again after a figure's option has changed, which must compute no statistic."""

import json
import re
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks import trials
from benchmarks.reports import SURVLIB, TIMES
from benchmarks.timing import Comparison


def _run(folder: Path, options: dict[str, Any]) -> tuple[float, list[str]]:
    """Its seconds, and the jobs in which it read data or computed statistics."""
    analysis = TIMES | {"data": "data.csv", "outputs": {"kaplan_meier": options}}
    study = {"study": "benchmark", "layout": "plan", "formats": ["html"], "analyses": {"os": analysis}}
    (folder / "study.yaml").write_text(json.dumps(study))
    start = time.perf_counter()
    command = [SURVLIB, "run", folder / "study.yaml", "--out", folder / "out"]
    said = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True).stdout
    return time.perf_counter() - start, re.findall(r"(?m)^\[\d+/\d+\] ((?:read|analyse) os)", said)


def measure() -> Iterator[Comparison]:
    with TemporaryDirectory() as name:
        trials.right_censored(20_000, seed=1).write_csv(Path(name) / "data.csv")
        from_empty, computed_first = _run(Path(name), {})
        reshaped, computed_again = _run(Path(name), {"show": "cumulative", "rows": ["at_risk"]})
    if computed_again or not computed_first:
        raise RuntimeError(f"the first run's statistical jobs were {computed_first}, and the second's {computed_again}")
    title = "20,000 subjects again, with a figure's options changed and no statistic computed"
    yield Comparison(title, reshaped, from_empty, "from empty", 1)
