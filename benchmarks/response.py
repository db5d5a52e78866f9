"""The stratified difference in response rates, against R's ratesci; and best response, against progression."""

import json
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import visits
from benchmarks.timing import Comparison, best_of, in_turns, r_seconds
from survlib.endpoints.kinds import read_any
from survlib.ingest.formats.files import forget_parsed_files
from survlib.stats.response.difference import risk_difference
from survlib.study import load_study

SUBJECTS_IN_TRIAL, STRATA = 800, 8


def _interval() -> Comparison:
    """Ours starts from the subjects, and ratesci from their counts."""
    random = np.random.default_rng(1)
    arm, stratum = random.integers(2, size=SUBJECTS_IN_TRIAL), random.integers(STRATA, size=SUBJECTS_IN_TRIAL)
    response = random.random(SUBJECTS_IN_TRIAL) < 0.2 + 0.1 * arm + 0.03 * stratum

    def counts(rows: np.ndarray) -> str:
        return f"c({', '.join(map(str, np.bincount(stratum[rows], minlength=STRATA)))})"

    tables = ", ".join(counts(rows) for code in (1, 0) for rows in (response & (arm == code), arm == code))
    peer = r_seconds("library(ratesci)", f"scoreci({tables}, skew = FALSE, stratified = TRUE, weighting = 'MH')", 10)
    ours = best_of(lambda: risk_difference(response, arm, strata=stratum), 10)
    return Comparison("Miettinen-Nurminen interval, 800 subjects in 8 strata", ours, peer, "R ratesci", 1 / 20)


def _best_response() -> Comparison:
    """Each reads and checks the two files for itself."""
    response = {"best_response": {"of": "pfs", "confirm_after": 28, "stable_after": 42}}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        visits.write_trial(folder, shuffled=False)
        study = {"study": "benchmark", "analyses": {"pfs": visits.KEYS, "response": response}}
        (folder / "study.yaml").write_text(json.dumps(study), encoding="utf-8")
        analyses = load_study(folder / "study.yaml").study.analyses

        def derive(analysis: str) -> None:
            forget_parsed_files()
            read_any(analyses[analysis], folder, analysis)

        seconds = in_turns(partial(derive, "response"), partial(derive, "pfs"))
    return Comparison("Best response from a million assessments", *seconds, "their progression", 1.5)


def measure() -> list[Comparison]:
    return [_interval(), _best_response()]
