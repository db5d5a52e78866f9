"""The sensitivity analyses on simulated trials whose truth is known."""

import math
from collections.abc import Iterator

import numpy as np

import survlib
from benchmarks.timing import Comparison

Trial = dict[str, np.ndarray]
SUBJECTS, SWITCHING_TRIALS, TIPPING_TRIALS = 300, 2000, 300
FACTORS = (1, 2, 4, 16)
TOLERATED = 1.5  # points of coverage


def with_switching(size: int, psi: float = -0.5, seed: int = 1) -> Trial:
    """The columns that `rpsft` takes. Six in ten of the reference arm switch, at a time tied to their prognosis."""
    random = np.random.default_rng(seed)
    compared, strata = np.arange(size) % 2 == 1, random.integers(2, size=size)
    untreated = random.weibull(1.3, size) * (15 + 10 * strata)
    longest = random.uniform(20, 45, size)
    switch = np.where(~compared & (random.random(size) < 0.6), untreated * random.uniform(0.2, 0.8, size), np.inf)
    off_treatment = np.where(compared, 0, np.minimum(switch, untreated))
    outcome = off_treatment + (untreated - off_treatment) * np.exp(-psi)
    observed = {"time": np.minimum(outcome, longest), "event": outcome <= longest, "switch": switch}
    return observed | {"group": compared, "strata": strata, "longest_follow_up": longest}


def with_withdrawals(size: int, seed: int = 1) -> Trial:
    """The columns that `tipping_point` takes, in whole days. The hazard ratio is 0.65, and subjects leave at random."""
    random = np.random.default_rng(seed)
    compared, strata = np.arange(size) % 2 == 1, random.integers(2, size=size)
    outcome = np.ceil(random.exponential((450 + 300 * strata) / np.where(compared, 0.65, 1)))
    longest, leaves = random.integers(600, 1350, size), np.ceil(random.exponential(2000, size))
    time = np.minimum.reduce([outcome, longest, leaves])
    observed = {"time": time, "event": outcome == time, "withdrawn": (time < outcome) & (time < longest)}
    return observed | {"group": compared, "strata": strata, "longest_follow_up": longest}


def coverage(psi: float, recensor: bool, trials: int = SWITCHING_TRIALS) -> float:
    """In percent. A limit that cannot be estimated leaves the interval open on that side."""
    fits = (survlib.rpsft(**with_switching(SUBJECTS, psi, seed), recensor=recensor).psi for seed in range(trials))
    return 100 * float(np.mean([not (psi < fit.lower or psi > fit.upper) for fit in fits]))


def _switching() -> Iterator[Comparison]:
    for psi, recensor in ((-0.5, True), (-0.5, False)):
        covered = coverage(psi, recensor)
        name = f"ψ = {psi}, {'with' if recensor else 'without'} recensoring: the 95% interval covers {covered:.2f}%"
        yield Comparison(f"{name}, off by", abs(covered - 95), TOLERATED, "the limit", 1, "points")


def _tipping_point() -> Iterator[Comparison]:
    gaps, falls = [], 0
    for seed in range(TIPPING_TRIALS):
        trial = with_withdrawals(SUBJECTS, seed)
        primary = survlib.cox(trial["time"], trial["event"], {"arm": trial["group"]}, strata=trial["strata"])
        pooled = survlib.tipping_point(**trial, factors=FACTORS, imputations=100, seed=seed).coefficients
        gaps.append((pooled[0].estimate - primary.coefficients["arm"].estimate) / primary.coefficients["arm"].se)
        falls += not (np.diff([each.estimate for each in pooled]) > 0).all()
    name = "Factor 1 less the primary log hazard ratio"
    yield Comparison(f"{name}, mean", abs(float(np.mean(gaps))), 0.05, "the limit", 1, "standard errors")
    spread = math.sqrt(np.mean(np.square(gaps)))
    yield Comparison(f"{name}, root mean square", spread, 0.15, "the limit", 1, "standard errors")
    rising = TIPPING_TRIALS - falls
    yield Comparison("Trials", TIPPING_TRIALS, rising, "those whose hazard ratio rises with each factor", 1, "trials")


def measure() -> Iterator[Comparison]:
    yield from _switching()
    yield from _tipping_point()
