"""The testing strategy: its speed beside R, and its family-wise error."""

import shutil
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks import trials
from benchmarks.reports import LEUKAEMIA, TIMES
from benchmarks.timing import Comparison, best_of, cost, r_seconds
from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.methods import analyse
from survlib.endpoints.time_to_event.reading.table import read_event_times
from survlib.ingest.cells.labels import resolve
from survlib.results.results import Results
from survlib.stats.multiplicity import graph_test
from survlib.stats.sample import Floats
from survlib.stats.sequential.boundaries import efficacy_boundaries
from survlib.stats.sequential.repeated import repeated_p
from survlib.stats.sequential.spending import HwangShihDeCani, SpendingFunction
from survlib.strategy.single_cut import decide
from survlib.study import Study

ALPHA = 0.025
TRIALS = 200_000
WEIGHTS = {"a": 0.4, "b": 0.6, "c": 0.0}
PASSES = {"a": {"b": 0.5, "c": 0.5}, "b": {"a": 0.5, "c": 0.5}, "c": {"a": 0.5, "b": 0.5}}
LOOKS: dict[str, tuple[tuple[float, ...], SpendingFunction]] = {
    "a": ((0.5, 0.8, 1), "obrien_fleming"),
    "b": ((0.3, 0.6, 1), HwangShihDeCani(-4)),
    "c": ((0.4, 0.7, 1), "pocock"),
}
EFFECT = 5.0  # the mean final Z of a false null: it nearly always passes its alpha on, which is the hardest case


def _eight_hypotheses(folder: Path) -> tuple[Study, dict[str, Results]]:
    """Each is at its fifth look, passes to all the others, and has its earlier looks tested again."""
    names, analyses = [f"h{number}" for number in range(8)], {}
    for seed, name in enumerate(names):
        trials.right_censored(500, seed=seed).write_csv(folder / f"{name}.csv")
        plan = {"planned_events": 450, "earlier_events": [80, 150, 220, 290], "earlier_z": [0.9, 1.4, 1.9, 2.3]}
        analyses[name] = TIMES | {"data": f"{name}.csv", "reference": "0", "draws": 100, "monitoring": plan}
    graph = {name: {"weight": "1/8", "passes": {to: "1/7" for to in names if to != name}} for name in names}
    testing = {"hypotheses": graph, "look_back": True}
    study = resolve(Study.model_validate({"study": "s", "sides": 1, "testing": testing, "analyses": analyses}))
    return study, {
        name: analyse(
            Endpoint(name, each, read_event_times(each, folder, name)[0], study.conventions, study.confidence, 1)
        )
        for name, each in study.analyses.items()
    }


def speed() -> Iterator[Comparison]:
    with TemporaryDirectory() as name:
        study, analysed = _eight_hypotheses(Path(name))
        source = shutil.copy(Path(__file__).with_name("baseline.Rmd"), name)
        render = f"suppressWarnings(rmarkdown::render('{source}', params = list(data = '{LEUKAEMIA}'), quiet = TRUE))"
        baseline = min(cost(["Rscript", "-e", render])[0] for _ in range(3))
    ours = best_of(partial(decide, study, analysed), 5)
    yield Comparison("Deciding eight hypotheses with five looks each", ours, baseline, "R Markdown report", 1 / 10)
    for looks in (3, 5, 10):
        ours = best_of(partial(efficacy_boundaries, np.arange(1, looks + 1) / looks), 20)
        design = f"getDesignGroupSequential(kMax = {looks}, alpha = {ALPHA}, typeOfDesign = 'asOF')"
        rpact = r_seconds("suppressMessages(library(rpact))", design, repeats=5)
        yield Comparison(f"O'Brien-Fleming boundaries of {looks} looks", ours, rpact, "rpact", 1 / 5)


def _repeated_p(name: str, z: Floats) -> Floats:
    """By trial and look, interpolated between exact values that are 0.02 apart in Z."""
    information, spending = LOOKS[name]
    grid, columns = np.arange(1, 7, 0.02), []
    for look in range(len(information)):
        exact = [repeated_p(value, information[: look + 1], spending=spending) for value in grid]
        columns.append(np.exp(np.interp(z[:, look], grid, np.log(exact))))
    return np.column_stack(columns)


def _errs(p: dict[str, Floats], true: tuple[str, ...]) -> bool:
    """Run one trial look by look, carrying each look's rejections to the next."""
    fallen: list[str] = []
    for look in range(3):
        standing = {name: p[name][look] for name in p if name not in fallen}
        fallen = [step.name for step in graph_test(standing, WEIGHTS, PASSES, alpha=ALPHA, rejected=fallen).steps]
    return any(name in fallen for name in true)


def family_wise_error() -> Iterator[Comparison]:
    """The statistics are independent between hypotheses, and follow their large-sample law between looks."""
    random, null, effective = np.random.default_rng(1), {}, {}
    for name, (information, _spending) in LOOKS.items():
        steps = random.normal(size=(TRIALS, 3)) * np.sqrt(np.diff(information, prepend=0))
        z = steps.cumsum(axis=1) / np.sqrt(information)
        null[name], effective[name] = np.split(_repeated_p(name, np.vstack([z, z + EFFECT * np.sqrt(information)])), 2)
    allowed = 1 + 3 * np.sqrt((1 - ALPHA) / (ALPHA * TRIALS))  # three Monte Carlo standard errors
    for true in (subset for size in (1, 2, 3) for subset in combinations(LOOKS, size)):
        for look_back in (False, True):
            p = {name: null[name] if name in true else effective[name] for name in LOOKS}
            if look_back:
                p = {name: np.minimum.accumulate(values, axis=1) for name, values in p.items()}
            # No hypothesis holds more than alpha, so the other trials cannot err.
            near = np.flatnonzero(np.min([p[name] for name in true], axis=(0, 2)) <= ALPHA)
            errors = sum(_errs({name: values[trial] for name, values in p.items()}, true) for trial in near)
            title = f"Family-wise error, true nulls {', '.join(true)}{', looking back' * look_back}"
            yield Comparison(title, 100 * errors / TRIALS, 100 * ALPHA, "alpha", allowed, "%")
