"""A small simulated trial with dates, run as a user runs it."""

import datetime
import json

import numpy as np

from tests.support import here, read_rows

START = datetime.date(2020, 1, 1)
FIRST, SECOND, FINAL = "2021-01-01", "2021-09-01", "2023-01-01"
LOOKS = {
    "first": {"planned": {"pfs": 70, "os": 40}},
    "second": {"planned": {"pfs": 110, "os": 70}, "label": "Second look"},
    "final": {"planned": {"os": 110}},
}
GRAPH = {"hypotheses": {"pfs": {"weight": 0.4, "passes": {"os": 1}}, "os": {"weight": 0.6, "passes": {"pfs": 1}}}}
DEFAULTS = {"data": "data.csv", "id": "id", "group": "arm", "reference": "Control"}


def subjects(ratios, size=160):
    """The exponential's own quantiles in each arm, so that each endpoint's hazard ratio is close to the one given."""
    quantiles = -np.log1p(-(np.arange(size // 2) + 0.5) / (size // 2))
    lines = ["id,arm,site,start,pfs,os,event"]
    for place, arm in enumerate(("Control", "Drug")):
        for number, quantile in enumerate(quantiles):
            days = (mean * quantile / (ratio if place else 1) for mean, ratio in zip((450, 800), ratios, strict=True))
            ends = (START + datetime.timedelta(int(day) + 1 + place) for day in days)
            lines.append(",".join(map(str, (f"{arm[0]}{number}", arm, number % 2, START, *ends, 1))))
    return "\n".join(lines) + "\n"


class Trial:
    def __init__(self, folder, ratios=(0.4, 0.9), **keys):
        folder.mkdir(exist_ok=True)
        self.folder, self.out, self.path = folder, folder / "out", folder / "study.yaml"
        (folder / "data.csv").write_text(subjects(ratios))
        analyses = {name: {"time": {"from": "start", "to": name}, "event": "event"} for name in ("pfs", "os")}
        study = {"study": "trial", "layout": "plan", "formats": ["html"], "draws": 100, "sides": 1, "alpha": 0.025}
        study |= {"testing": GRAPH, "looks": LOOKS, "defaults": DEFAULTS, "analyses": analyses} | keys
        self.keys = json.loads(json.dumps({key: value for key, value in study.items() if value is not None}))

    def run(self, *flags, cutoff=None, status=0, report=False):
        self.path.write_text(json.dumps(self.keys, indent=1))
        flags = (*flags, *(("--cutoff", cutoff) if cutoff else ()), *(() if report else ("--results-only",)))
        return here("run", self.path, "--out", self.out, *flags, status=status)

    def look(self, name, *flags, **how):
        cutoff = {"first": FIRST, "second": SECOND, "final": FINAL}[name]
        return self.run("--look", name, *flags, **{"cutoff": cutoff} | how)

    def rows(self, *methods):
        return {
            tuple(row[column] for column in ("analysis", "method", "term", "at", "statistic")): row["value"]
            for row in read_rows(self.out / "results.csv")
            if row["method"] in methods
        }

    def value(self, analysis, method, statistic, at=""):
        found = [
            value for key, value in self.rows(method).items() if key[0] == analysis and key[3:] == (str(at), statistic)
        ]
        return float(found[0]) if found and found[0] else None

    def files(self):
        """All that the folder holds, but its log and what is disposable."""
        kept = (path for path in self.out.rglob("*") if path.is_file() and path.name != "run.log")
        return {name: path.read_bytes() for path in kept if (name := str(path.relative_to(self.out)))[0] != "."}

    def refused(self, run):
        before, said = self.files(), run()
        assert self.files() == before
        return said.err

    def page(self, language="en"):
        return (self.out / f"report-{language}.html").read_text(encoding="utf-8").replace("\u00a0", " ")
