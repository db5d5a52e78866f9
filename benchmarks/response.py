"""The stratified difference in response rates, against R's ratesci."""

import numpy as np

from benchmarks.timing import Comparison, best_of, r_seconds
from survlib.stats.response.difference import risk_difference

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


def measure() -> list[Comparison]:
    return [_interval()]
