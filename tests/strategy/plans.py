"""Studies of small simulated trials, analysed and decided in this process."""

import json

import numpy as np

from survlib.pipeline.computing import compute
from survlib.study import load_study

EVENTS = 120


def write_trial(path, ratio, arms=("control", "drug")):
    """The exponential's own quantiles in each arm, so that the hazard ratio is close to `ratio`, and none censored."""
    size = EVENTS // len(arms)
    times = -np.log1p(-(np.arange(size) + 0.5) / size)
    rows = [
        f"{time / (ratio if place else 1):.6f},1,{arm},{'' if number % 10 == 0 else number % 2}"
        for place, arm in enumerate(arms)
        for number, time in enumerate(times + place * 1e-4)
    ]
    path.write_text("\n".join(["time,event,arm,site", *rows]))


class Planned:
    """Each analysis is given as its keys, with `ratio` for its data, and `arms` if there are not two."""

    def __init__(self, folder, analyses, **top):
        written = {}
        for number, (name, keys) in enumerate(analyses.items()):
            keys = dict(keys)
            write_trial(folder / f"{number}.csv", keys.pop("ratio"), keys.pop("arms", ("control", "drug")))
            written[name] = {"data": f"{number}.csv", "time": "time", "event": "event", "group": "arm"}
            written[name] |= {"reference": "control", "draws": 100} | keys
        (folder / "study.yaml").write_text(json.dumps({"study": "s", "analyses": written, **top}))
        file = load_study(folder / "study.yaml")
        self.study, self.results = file.study, compute(file).results

    def testing(self, name, statistic):
        return self.results[name].rows("testing")[statistic].number

    def look(self, name, at, statistic, term=""):
        return self.results[name].rows("monitoring", term=term, at=at)[statistic].number

    def primary(self, name, statistic, arm=""):
        return self.results[name].primary(arm)[statistic].number
