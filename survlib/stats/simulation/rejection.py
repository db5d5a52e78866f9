"""The level and power of tests, by simulation."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from survlib.stats.arguments import as_count, as_share
from survlib.stats.inference import Seed
from survlib.stats.reasons import NotEstimable
from survlib.stats.result import Result, Shown, described
from survlib.stats.simulation.p_values import BATCHED, FOR_EXACT_TIMES, ONE_BY_ONE, Replicate
from survlib.stats.simulation.trials import Trial

CHUNK = 25_000  # subjects at a time, which bounds the memory


@dataclass(frozen=True)
class RejectionRate(Result):
    """A replicate whose test cannot be computed counts as no rejection; there were `not_computed` of them."""

    rate: float
    se: float
    not_computed: int
    replicates: int


class RejectionRates(Shown, dict[str, RejectionRate]):
    """By the name of the test."""


def simulate(
    trial: Trial,
    tests: Sequence[str],
    *,
    replicates: int = 1000,
    alpha: float = 0.05,
    imputations: int = 200,
    bootstrap: int = 100,
    seed: Seed = 1,
    progress: Callable[[int], None] | None = None,
) -> RejectionRates:
    """Estimate the level or the power of tests, by simulating trials.

    Every test is two-sided. All see the same trials, whichever others are named.

    Parameters
    ----------
    trial : Trial
        The design to draw trials from.
    tests : sequence of str
        The tests, named as in a study file's `simulations`, such as "logrank", "maxcombo", "cox" or "gehan". An unknown
        name raises an error that lists them all.
    replicates : int, default 1000
        The number of trials.
    alpha : float, default 0.05
        The two-sided level.
    imputations : int, default 200
        The imputations of each generalized log-rank test.
    bootstrap : int, default 100
        The resamples of each integrated difference.
    seed : int, SeedSequence or Generator, default 1
        The source of the random draws.
    progress : callable, optional
        It is called from time to time with the number of replicates done so far.

    Returns
    -------
    RejectionRates
        A dict by test, of the `rate` of rejection and its Monte Carlo `se`. A replicate whose test cannot be computed
        counts as no rejection, and is counted in `not_computed`.

    References
    ----------
    Bender R, Augustin T, Blettner M (2005). Generating survival times to simulate Cox proportional hazards models.
    Statistics in Medicine 24:1713–1723.

    Vařejková M (2019). Zobecněný Wilcoxonův test pro cenzorovaná data. Bakalářská práce, Univerzita Karlova, Praha.

    Examples
    --------
    By Schoenfeld's formula, 66 events give the log-rank test a power of 80% at a hazard ratio of 0.5.

    >>> import survlib
    >>> arms = (survlib.WeibullTimes(rate=0.1), survlib.WeibullTimes(rate=0.05))
    >>> trial = survlib.Trial(arms, sizes=(60, 60), events=66)
    >>> round(survlib.simulate(trial, ["logrank"], replicates=500)["logrank"].rate, 1)
    0.8
    """
    for test in tests:
        if test not in BATCHED and test not in ONE_BY_ONE:
            raise ValueError(f"{test!r} is not a test; choose from {', '.join([*BATCHED, *ONE_BY_ONE])}")
        if trial.visits and (test in FOR_EXACT_TIMES or test == "wilcoxon"):
            raise ValueError(f"{test!r} needs exact times, which visits hide")
    replicates, alpha = as_count("replicates", replicates, 1), as_share("alpha", alpha)
    imputations, bootstrap = as_count("imputations", imputations, 0), as_count("bootstrap", bootstrap, 0)
    random, compared = np.random.default_rng(seed), trial.compared
    chunk = max(1, CHUNK // len(compared))
    rejected, failed = dict.fromkeys(tests, 0), dict.fromkeys(tests, 0)
    for done in range(0, replicates, chunk):
        count = min(chunk, replicates - done)
        left, right = trial.draw(count, random)
        seeds = random.integers(2**62, size=(count, 3))
        p = {test: BATCHED[test](left, right, compared) for test in rejected if test in BATCHED}
        singly = {test: np.full(count, np.nan) for test in rejected if test in ONE_BY_ONE}
        for row in range(count if singly else 0):
            replicate = Replicate(left[row], right[row], compared.astype(np.int64), imputations, bootstrap, seeds[row])
            for test, values in singly.items():
                with suppress(NotEstimable):
                    values[row] = ONE_BY_ONE[test](replicate)
        for test, values in (p | singly).items():
            rejected[test] += int((values <= alpha).sum())
            failed[test] += int(np.isnan(values).sum())
        if progress:
            progress(done + count)
    rates = {test: count / replicates for test, count in rejected.items()}
    by_test = {
        test: RejectionRate(rate, math.sqrt(rate * (1 - rate) / replicates), failed[test], replicates)
        for test, rate in rates.items()
    }
    return described(RejectionRates(by_test), f"Simulation at alpha {alpha:g}", len(compared))
