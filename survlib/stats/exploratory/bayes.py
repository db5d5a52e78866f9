"""The Bayesian Kaplan-Meier curve, and the posterior of the median (after Hamimes et al. 2021)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_count, as_floats, as_share
from survlib.stats.exploratory.posterior import Factors, merged, summarise
from survlib.stats.inference import Estimate, Seed
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Curve, Result, derived, described
from survlib.stats.risk_sets import count_up_to, first_gap, risk_table
from survlib.stats.sample import Floats, event_counts, right_censored


@dataclass(frozen=True)
class BayesCurve(Curve):
    """The posterior of S at event times.

    `nearest` is the share of draws in which S is nearest to 0.5 there. `first_below` is the share in which S is at
    most 0.5 there for the first time, which defines the median; in the share `not_reached` it never is.
    """

    time: Floats
    survival: Floats
    lower: Floats
    upper: Floats
    nearest: Floats
    first_below: Floats
    not_reached: float
    confidence: float

    def median(self) -> Estimate:
        """The posterior median of the median, with its equal-tailed credible interval."""
        tail = (1 - self.confidence) / 2
        positions = np.searchsorted(self.first_below.cumsum(), np.array([0.5, tail, 1 - tail]) - 1e-12)
        estimate, lower, upper = np.append(self.time, np.nan)[positions].tolist()
        return Estimate(estimate, math.nan, lower, upper, Reason.MEDIAN_NOT_REACHED if math.isnan(upper) else None)


@dataclass(frozen=True)
class MedianComparison(Result):
    """Shares of all pairs of draws, which add up to 1. An unreached median is longer than any that is reached."""

    longer: float
    shorter: float
    tied: float
    neither_reached: float
    difference: Estimate


def bayes_kaplan_meier(
    time: ArrayLike,
    event: ArrayLike,
    *,
    entry: ArrayLike | None = None,
    prior: tuple[float, float] = (0.01, 0.01),
    draws: int = 40_000,
    landmarks: ArrayLike = (),
    confidence: float = 0.95,
    seed: Seed = 1,
) -> BayesCurve:
    """The Bayesian Kaplan-Meier curve, and the posterior of the median. It is exploratory.

    The hazard at each event time has a Beta(a, b) prior, and is drawn from its posterior Beta(a + d, b + n - d).

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.
    prior : (float, float), default (0.01, 0.01)
        The prior's a and b.
    draws : int, default 40000
        The number of draws from the posterior.
    landmarks : array_like, optional
        Times to keep. A long curve is summarised at fewer times, which always include the last event before each of
        these.
    confidence : float, default 0.95
        The level of the credible limits.
    seed : int, SeedSequence or Generator, default 1
        The source of the random draws.

    Returns
    -------
    BayesCurve
        The posterior mean `survival` at each `time`, with `lower` and `upper`. `first_below` is the probability that
        each time is the median, and `median()` gives an `Estimate`.

    References
    ----------
    Hamimes A, Benamirouche R, Chellai F (2021). A new method for the comparison of survival functions using the ranking
    of median. Journal of Quantitative Economics Studies 7:427–435.

    Examples
    --------
    With a uniform prior, the posterior means are 3/5, 3/5 × 2/4 and 3/5 × 2/4 × 1/3, to within the error of the draws.

    >>> import survlib
    >>> survlib.bayes_kaplan_meier([2, 4, 6], [1, 1, 1], prior=(1, 1)).survival.round(2).tolist()
    [0.6, 0.3, 0.1]
    """
    shapes, landmarks = as_floats("prior", prior), as_floats("landmarks", landmarks)
    if shapes.shape != (2,) or not 0 < shapes.min() <= shapes.max() < np.inf:
        raise ValueError(f"prior must be two positive numbers (a, b), not {prior}")
    draws, confidence = as_count("draws", draws, 1), as_share("confidence", confidence)
    sample = right_censored(time, event, entry)
    table = risk_table(sample)
    steps = table.events[0] > 0
    if not steps.any():
        raise NotEstimable(Reason.NO_EVENTS)
    if first_gap(sample) < np.inf:
        raise NotEstimable(Reason.RISK_SET_EMPTIES)
    times, at_risk, events = table.time[steps], table.at_risk[0, steps], table.events[0, steps]

    a, b = shapes
    last_before_landmarks = np.maximum(count_up_to(times, landmarks) - 1, 0)
    kept, factors = merged(Factors(survive=b + at_risk - events, fail=a + events), last_before_landmarks)
    mean, lower, upper, nearest, first_below = summarise(factors, draws, confidence, np.random.default_rng(seed))
    not_reached = max(0, draws - round(draws * first_below.sum())) / draws

    curve = BayesCurve(times[kept], mean, lower, upper, nearest, first_below, not_reached, confidence)
    return described(curve, "Bayesian Kaplan-Meier curve", *event_counts(sample.event), confidence)


def _difference_quantile(curve: BayesCurve, reference: BayesCurve, level: float) -> float:
    """The least d for which this share of all pairs has two reached medians that differ by d or less, or NaN."""
    from_here = np.append(np.cumsum(reference.first_below[::-1])[::-1], 0)
    if not 0 < level <= curve.first_below.sum() * from_here[0]:
        return math.nan
    high = 2 * max(curve.time[-1], reference.time[-1])
    low = -high
    for _ in range(100):
        middle = (low + high) / 2
        share = curve.first_below @ from_here[np.searchsorted(reference.time, curve.time - middle)]
        low, high = (low, middle) if share >= level - 1e-12 else (middle, high)
    # Bisection has come within rounding error of a difference that some pair has exactly.
    partner = np.searchsorted(reference.time, curve.time - high)
    paired = partner < len(reference.time)
    return float((curve.time[paired] - reference.time[partner[paired]]).max())


def compare_medians(curve: BayesCurve, reference: BayesCurve) -> MedianComparison:
    """Compare two arms' independent posteriors of the median. It is exploratory.

    When neither median is reached their difference is unknown, so such pairs count against both of its limits.

    Parameters
    ----------
    curve : BayesCurve
        The compared arm's curve, from `bayes_kaplan_meier`.
    reference : BayesCurve
        The reference arm's curve.

    Returns
    -------
    MedianComparison
        The probabilities that the compared arm's median is `longer`, `shorter` or `tied`, and that `neither_reached`
        its median, which add up to 1. `difference` is an `Estimate`.

    References
    ----------
    Hamimes A, Benamirouche R, Chellai F (2021). A new method for the comparison of survival functions using the ranking
    of median. Journal of Quantitative Economics Studies 7:427–435.

    Examples
    --------
    Two million draws with R's `rbeta` give 0.878.

    >>> import survlib
    >>> drug = survlib.bayes_kaplan_meier([3, 5, 6, 7, 9], [1, 0, 1, 1, 0], prior=(1, 1), seed=1)
    >>> control = survlib.bayes_kaplan_meier([1, 2, 3, 4, 8], [1, 1, 1, 0, 1], prior=(1, 1), seed=2)
    >>> round(survlib.compare_medians(drug, control).longer, 2)
    0.88
    """
    reached_by = np.append(0, reference.first_below.cumsum())
    reference_before = reached_by[np.searchsorted(reference.time, curve.time)]
    reference_up_to = reached_by[count_up_to(reference.time, curve.time)]

    neither = curve.not_reached * reference.not_reached
    plus_infinity = curve.not_reached - neither
    minus_infinity = reference.not_reached - neither
    longer = float(curve.first_below @ reference_before) + plus_infinity
    shorter = float(curve.first_below @ (reached_by[-1] - reference_up_to)) + minus_infinity
    tied = float(curve.first_below @ (reference_up_to - reference_before))

    tail = (1 - curve.confidence) / 2
    estimate = _difference_quantile(curve, reference, 0.5 - minus_infinity - neither / 2)
    lower = _difference_quantile(curve, reference, tail - minus_infinity - neither)
    upper = _difference_quantile(curve, reference, 1 - tail - minus_infinity)
    reason = Reason.MEDIAN_NOT_REACHED if math.isnan(estimate + lower + upper) else None
    difference = Estimate(estimate, math.nan, lower, upper, reason)

    comparison = MedianComparison(min(longer, 1.0), min(shorter, 1.0), tied, neither, difference)
    return derived(comparison, "Posterior comparison of medians", curve, reference)
