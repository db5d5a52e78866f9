"""Whole runs, beside a report written by hand in R."""

import json
import shutil
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks import trials
from benchmarks.timing import Comparison, best_of, cost, run
from survlib.documents.contents import Contents
from survlib.documents.formats.trace import tooltip, trace_csv
from survlib.documents.layout.document import assemble
from survlib.outputs.part import Part
from survlib.pipeline.computing import compute
from survlib.resources import DEFAULT_STUDY
from survlib.study import load_study
from survlib.study.as_run import study_as_run
from survlib.tables.model import Cell, Table
from survlib.wording.language import writing_in

SURVLIB = Path(sys.executable).with_name("survlib")
LEUKAEMIA = DEFAULT_STUDY.parent / "data" / "leukaemia.csv"
TIMES = {"time": "time", "event": "event", "group": "arm"}
Timing = tuple[str, float, float]  # what was run, its seconds, and the target for its ratio


def _study(folder: Path, analyses: dict[str, Any], **keys: Any) -> Path:
    (folder / "study.yaml").write_text(json.dumps({"study": "benchmark", "analyses": analyses, **keys}))
    return folder / "study.yaml"


def _from_empty(study: Path, cores: int = 2) -> tuple[float, float]:
    shutil.rmtree(study.parent / "out", ignore_errors=True)
    return cost([SURVLIB, "run", study, "--out", study.parent / "out", "--cores", cores])


def _again(study: Path) -> float:
    return cost([SURVLIB, "run", study, "--out", study.parent / "out", "--cores", 2])[0]


def _baseline(folder: Path) -> float:
    source = shutil.copy(Path(__file__).with_name("baseline.Rmd"), folder)
    render = f"suppressWarnings(rmarkdown::render('{source}', params = list(data = '{LEUKAEMIA}'), quiet = TRUE))"
    return cost(["Rscript", "-e", render])[0]


def _beside_the_baseline(timings: Callable[[Path], Iterator[Timing]], rounds: int) -> Iterator[Comparison]:
    """The best of several rounds. They take turns, so that a slow spell of the machine falls on all alike."""
    ours, baselines = [], []
    for _ in range(rounds):
        with TemporaryDirectory() as name:
            ours.append(list(timings(Path(name))))
            baselines.append(_baseline(Path(name)))
    for repeats in zip(*ours, strict=True):
        name, seconds, at_most = min(repeats)
        yield Comparison(name, seconds, min(baselines), "R Markdown", at_most)


def _leukaemia(folder: Path) -> Iterator[Timing]:
    analysis = TIMES | {"data": str(LEUKAEMIA), "reference": "placebo", "unit": "weeks", "covariates": ["log_wbc"]}
    study = partial(_study, folder, {"leukaemia": analysis | {"landmarks": [6, 12, 18]}})
    yield "Leukaemia, complete layout, HTML", _from_empty(study(formats=["html"]))[0], 0.6
    yield "The same with its PDF", _from_empty(study())[0], 1.4
    yield "Run again with nothing changed", _again(study()), 1 / 4
    yield "Leukaemia, plan layout, HTML and PDF", _from_empty(study(layout="plan"))[0], 1


def leukaemia() -> Iterator[Comparison]:
    yield from _beside_the_baseline(_leukaemia, rounds=5)
    numpy = best_of(lambda: run([sys.executable, "-c", "import numpy"]), 10)
    yield Comparison("survlib --help", best_of(lambda: run([SURVLIB, "--help"]), 10), numpy, "import numpy", 3)


def _edit(study: Path, old: str, new: str) -> None:
    text = study.read_text(encoding="utf-8")
    assert old in text, f"{study.name} no longer says {old}"
    study.write_text(text.replace(old, new), encoding="utf-8")


def _examples(folder: Path) -> Iterator[Timing]:
    config = shutil.copytree(DEFAULT_STUDY.parent, folder / "config")
    yield "The default study, three languages", _from_empty(config / DEFAULT_STUDY.name)[0], 6
    plan = config / "plan" / "study.yaml"
    _edit(plan, "languages: [en, fr, cs]\nformats: [html, pdf, rtf]", "formats: [html, pdf]")
    yield "The plan example, HTML and PDF, one language", _from_empty(plan)[0], 2.5
    _edit(plan, "time_to_event: 14.2.2.1", "time_to_event: {number: 14.2.2.1, title: Time to death}")
    yield "That example after a change of one title", _again(plan), 1.2


def examples() -> Iterator[Comparison]:
    default, plan, retitled = _beside_the_baseline(_examples, rounds=2)
    yield from (default, plan, retitled)
    tracing = _tracing_seconds(DEFAULT_STUDY.parent / "plan" / "study.yaml")
    yield Comparison("Tracing the plan example's numbers", tracing, plan.ours, "its whole run", 1 / 20)


def _tracing_seconds(path: Path) -> float:
    """For trace.csv, the tooltips and study-as-run.yaml."""
    file = load_study(path)
    computed = compute(file)
    parts = {name: Part(name, name, each, {}, computed.accounts.get(name)) for name, each in computed.results.items()}

    def trace() -> None:
        trace_csv(document)
        study_as_run(file.study)
        for table in (block for block in document.all_blocks() if isinstance(block, Table)):
            for row in table.rows:
                for cell in row.cells:
                    tooltip(Cell.of(cell).numbers)

    with writing_in("en"):
        document = assemble(Contents(file.study, parts, {}))
        return best_of(trace)


def scaling() -> Iterator[Comparison]:
    kinds = {
        "right-censored": (lambda size: trials.right_censored(size, 2), TIMES | {"covariates": ["x1", "x2"]}),
        "interval-censored": (trials.interval_censored, {"left": "left", "right": "right", "group": "arm"}),
    }
    for kind, (draw, keys) in kinds.items():
        with TemporaryDirectory() as name:
            folder, measured = Path(name), []
            for size in (10_000, 100_000):
                draw(size).write_csv(folder / "data.csv")
                measured.append(_from_empty(_study(folder, {"main": keys | {"data": "data.csv"}})))
            (small, _), (large, peak) = measured
            pdf = (folder / "out" / "report-en.pdf").stat().st_size / 1e6
        yield Comparison(f"Full report, 100,000 {kind} subjects", large, small, "ours on 10,000", 12)
        yield Comparison("Its largest process", peak, 400, "the limit", 1, "MB")
        yield Comparison("Its PDF", pdf, 5, "the limit", 1, "MB")


def cores() -> Iterator[Comparison]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        for number in range(20):
            trials.right_censored(600, seed=number).write_csv(folder / f"{number}.csv")
        analyses = {f"endpoint_{number}": TIMES | {"data": f"{number}.csv"} for number in range(20)}
        study = _study(folder, analyses, languages=["en", "fr", "cs"])
        two, one = (_from_empty(study, count)[0] for count in (2, 1))
    yield Comparison("20 endpoints in three languages, HTML and PDF, two cores", two, one, "ours on one core", 1 / 1.7)
