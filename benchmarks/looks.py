"""A trial over time: the family-wise error under monthly updates, and what an update costs."""

import json
import shutil
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks import trials
from benchmarks.reports import SURVLIB, TIMES
from benchmarks.timing import Comparison, in_turns, run
from survlib.pipeline.analysing import analyse
from survlib.pipeline.reading import read_subjects
from survlib.results.decision import Decision
from survlib.results.looks import LookRecord, Trial
from survlib.results.results import Results
from survlib.results.rows import Value
from survlib.stats.inference import normal_p, one_sided_quantile
from survlib.stats.sample import Floats
from survlib.strategy.decisions import decide
from survlib.study import Study, load_study

ALPHA = 0.025
TRIALS, MONTHS = 20_000, 36
EVENTS_A_MONTH = {"pfs": 14, "os": 10}
GRAPH = {"pfs": {"weight": 0.4, "passes": {"os": 1}}, "os": {"weight": 0.6, "passes": {"pfs": 1}}}
LOOKS = {"first": {"pfs": 170, "os": 120}, "second": {"pfs": 280, "os": 200}, "final": {"os": 280}}
STRONG_EFFECT = 0.5  # a hazard ratio that nearly always passes its alpha on, which is the hardest case


def _study_file(folder: Path, **keys: Any) -> Path:
    defaults = TIMES | {"data": "data.csv", "reference": "0"}
    study = {"study": "benchmark", "sides": 1, "alpha": ALPHA, "testing": {"hypotheses": GRAPH}, "defaults": defaults}
    looks = {name: {"planned": planned} for name, planned in LOOKS.items()}
    (folder / "study.yaml").write_text(json.dumps(study | {"looks": looks, "analyses": {"pfs": {}, "os": {}}} | keys))
    return folder / "study.yaml"


def _monthly_statistics(random: np.random.Generator, name: str, ratio: float) -> tuple[Floats, Floats]:
    """The events so far and Z, by trial and month. The log-rank score follows its large-sample law."""
    new_events = 1 + random.poisson(EVENTS_A_MONTH[name] - 1, (TRIALS, MONTHS))
    scores = random.normal(-np.log(ratio) * new_events / 4, np.sqrt(new_events / 4)).cumsum(axis=1)
    events = new_events.cumsum(axis=1)
    return events, scores / np.sqrt(events / 4)


def _with_this_test(analysed: Results, events: float, z: float) -> Results:
    results = replace(analysed, values=dict(analysed.values))
    overall, compared = results.primary(), results.primary(results.metadata.arms[1])
    overall["events"], compared["z"] = Value(float(events)), Value(float(z))
    overall["p"] = compared["p"] = Value(normal_p(z, "greater"))
    return results


def _errs(study: Study, analysed: dict[str, Results], months: dict[str, tuple[Floats, Floats]], true: set[str]) -> bool:
    """Whether any run claims a true null. A look is made in the month in which its deaths are reached."""
    records: list[LookRecord] = []
    for month in range(MONTHS):
        now = {name: (events[month], z[month]) for name, (events, z) in months.items()}
        next_look = next(iter(list(LOOKS)[len(records) :]), None)
        look = next_look if next_look and now["os"][0] >= LOOKS[next_look]["os"] else None
        if look is None and max(now[name][1] for name in true) < one_sided_quantile(ALPHA):
            continue  # this update has nothing that could be claimed
        present = {name: _with_this_test(analysed[name], *now[name]) for name in analysed}
        decided = decide(study, Trial(tuple(records), look), present)
        records += filter(None, [decided.record])
        if any(decided.further[name].decisions[""] is Decision.BENEFIT for name in true):
            return True
    return False


def family_wise_error() -> Iterator[Comparison]:
    """Each month's statistics go through the step that decides a run, with the records of the looks so far."""
    with TemporaryDirectory() as folder:
        trials.right_censored(200).write_csv(Path(folder) / "data.csv")
        file = load_study(_study_file(Path(folder), draws=100))
        study, analysed = file.study, {}
        for name, settings in study.analyses.items():
            analysed[name] = analyse(study, name, settings, read_subjects(file, name, settings)[0])
    allowed = 1 + 3 * np.sqrt((1 - ALPHA) / (ALPHA * TRIALS))  # three Monte Carlo standard errors
    for seed, true in enumerate(({"pfs", "os"}, {"os"})):
        random = np.random.default_rng(seed)
        drawn = {name: _monthly_statistics(random, name, 1 if name in true else STRONG_EFFECT) for name in GRAPH}
        highest = np.max([drawn[name][1] for name in true], axis=(0, 2))
        tempting = np.flatnonzero(highest >= one_sided_quantile(ALPHA))
        errors = sum(
            _errs(study, analysed, {name: (events[trial], z[trial]) for name, (events, z) in drawn.items()}, true)
            for trial in tempting
        )
        title = (
            f"Family-wise error over {MONTHS} monthly runs, true nulls {', '.join(sorted(true))} "
            f"({100 * len(tempting) / TRIALS:.1f}% have a nominal p below alpha in some month)"
        )
        yield Comparison(title, 100 * errors / TRIALS, 100 * ALPHA, "alpha", allowed, "%")


def _update(study: Path) -> None:
    """From the folder as the first run left it, on new data."""
    shutil.rmtree(study.parent / "out")
    shutil.copytree(study.parent / "before", study.parent / "out")
    run([SURVLIB, "run", study, "--out", study.parent / "out", "--cores", 2])


def speed() -> Iterator[Comparison]:
    with TemporaryDirectory() as with_looks, TemporaryDirectory() as without:
        updates = []
        for folder, keys, flags in ((with_looks, {}, ["--look", "first"]), (without, {"looks": {}}, [])):
            study, data = _study_file(Path(folder), layout="plan", **keys), trials.right_censored(240)
            data.head(200).write_csv(study.parent / "data.csv")
            run([SURVLIB, "run", study, "--out", study.parent / "out", *flags])
            shutil.copytree(study.parent / "out", study.parent / "before")
            data.write_csv(study.parent / "data.csv")
            updates.append(partial(_update, study))
        ours, plain = in_turns(*updates, rounds=5)
    yield Comparison("An update after one look, HTML and PDF", ours, plain, "the same study without looks", 1.1)
