"""The Peto-Turnbull and Groeneboom-Wellner estimators, as Leroy and Trinquart (2010) define them."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_count, as_floats, as_number, as_share, check_choice
from survlib.stats.inference import Estimate, normal_quantile
from survlib.stats.interval.innermost import collapse, innermost_intervals, ranges
from survlib.stats.interval.npmle import Likelihood, covering_sums, cumulative
from survlib.stats.reasons import Reason
from survlib.stats.result import Curve, described
from survlib.stats.risk_sets import count_before, count_up_to, is_after
from survlib.stats.sample import Floats, Ints, interval_counts, intervals

LEVEL_TOLERANCE = 1e-7  # the masses come from an iteration


@dataclass(frozen=True)
class Npmle:
    """`residual` measures the optimality conditions: the log-likelihood is within n times it of its maximum."""

    loglik: float
    parameters: int
    residual: float
    rounds: int
    converged: bool


@dataclass(frozen=True)
class Turnbull(Npmle, Curve):
    """The mass on each innermost interval, from `left` to `right`."""

    left: Floats
    right: Floats
    mass: Floats
    confidence: float
    _likelihood: Likelihood = field(repr=False, compare=False)

    def at(self, time: float) -> Estimate:
        """S(time), with Wald limits from the inverse information on the intervals with mass, clipped to [0, 1]."""
        time, support = as_number("time", time), self.mass > 0
        passed, cells = int(count_up_to(self.right[support], time)), int(support.sum())
        if passed == cells:
            return Estimate(0.0, 0.0, 0.0, 0.0)
        if is_after(time, self.left[support][passed]):
            return Estimate(reason=Reason.INSIDE_INTERVAL)
        if passed == 0:
            return Estimate(1.0, 0.0, 1.0, 1.0)
        survival = float(self.mass[support][passed:].sum())
        unit = (np.arange(1, cells) == passed).astype(float)
        column = self._likelihood.inverse_information(self.mass, self._likelihood.covered(self.mass), unit)
        if column is None:
            return Estimate(survival, reason=Reason.SINGULAR)
        se = math.sqrt(column[passed - 1])
        margin = normal_quantile(self.confidence) * se
        return Estimate(survival, se, max(0.0, survival - margin), min(1.0, survival + margin))

    def quantile_interval(self, probability: float = 0.5) -> tuple[float, float]:
        """The innermost interval in which this share is reached; all that the estimator says of the quantile."""
        probability = as_share("probability", probability)
        index = int((self.mass.cumsum() >= probability - LEVEL_TOLERANCE).argmax())
        return float(self.left[index]), float(self.right[index])


@dataclass(frozen=True)
class StepCurve(Curve):
    """A right-continuous survival curve that is 1 before its first time.

    Each jump stands at the right end of an innermost interval. The data would allow it anywhere from `since` on.
    """

    time: Floats
    survival: Floats
    since: Floats

    @property
    def jumps(self) -> Floats:
        return np.append(1, self.survival)[:-1] - self.survival

    def at(self, time: ArrayLike) -> Floats:
        return np.append(1, self.survival)[count_up_to(self.time, as_floats("time", time))]

    def lowest_at(self, time: ArrayLike) -> Floats:
        """Survival if every jump came as early as it can. It is below `at` only inside an interval with mass."""
        time = as_floats("time", time)
        return np.append(1, self.survival)[np.maximum(count_before(self.since, time), count_up_to(self.time, time))]

    def _jumps_to(self, probability: float) -> Ints:
        """The first jump to the level 1 - probability or below, and the first to below it."""
        probability = as_share("probability", probability)
        return np.searchsorted(-self.survival, probability - 1 + np.array([-LEVEL_TOLERANCE, LEVEL_TOLERANCE]))

    def quantile(self, probability: float = 0.5) -> float:
        """The first jump below 1 - probability, or inf; the midpoint if the curve rests on that level until then."""
        return float(np.append(self.time, np.inf)[self._jumps_to(probability)].mean())

    def quantile_range(self, probability: float = 0.5) -> tuple[float, float]:
        """The earliest and the latest time that the quantile can be, wherever the jumps lie; inf if not reached."""
        reaching, passing = self._jumps_to(probability)
        return float(np.append(self.since, np.inf)[reaching]), float(np.append(self.time, np.inf)[passing])


@dataclass(frozen=True)
class GroeneboomWellner(Npmle, StepCurve):
    """Survival at every observed time, of which there are as many as `parameters`."""


def _rounds(max_rounds: int | None, default: int) -> int:
    return default if max_rounds is None else as_count("max_rounds", max_rounds, 0) or default


def turnbull(
    left: ArrayLike,
    right: ArrayLike,
    *,
    closed: bool = False,
    confidence: float = 0.95,
    algorithm: Literal["hybrid", "self_consistency"] = "hybrid",
    max_rounds: int | None = None,
) -> Turnbull:
    """The Peto-Turnbull estimate of survival from interval-censored data.

    It is undefined strictly inside an innermost interval that carries mass.

    Parameters
    ----------
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    closed : bool, default False
        Whether the event lies in [left, right], and not in (left, right].
    confidence : float, default 0.95
        The level of the two-sided confidence limits.
    algorithm : {"hybrid", "self_consistency"}, default "hybrid"
        "self_consistency" is Turnbull's own algorithm, which may need thousands of rounds where "hybrid" needs ten.
    max_rounds : int, optional
        The most iterations to allow. The result's `converged` says whether they were enough.

    Returns
    -------
    Turnbull
        The `mass` on each innermost interval from `left` to `right`, with `loglik` and `converged`. `at(time)` gives an
        `Estimate`, and `quantile_interval(probability)` the interval that holds a quantile.

    References
    ----------
    Peto R (1973). Experimental survival curves for interval-censored data. Applied Statistics 22:86–91.

    Turnbull BW (1976). The empirical distribution function with arbitrarily grouped, censored and truncated data.
    Journal of the Royal Statistical Society, Series B 38:290–295.

    Leroy F, Trinquart L (2010). Extensions du test du logrank aux données censurées par intervalle. 42èmes Journées de
    Statistique, Marseille.

    Examples
    --------
    One subject in five outlives time 12. The other four share the rest as 2 to 1, before and after time 6, so survival
    at 6 is 7/15.

    >>> from math import inf
    >>> import survlib
    >>> left, right = [0, 0, 0, 6, 12], [6, 6, 12, 12, inf]
    >>> curve = survlib.turnbull(left, right)
    >>> round(curve.at(6).estimate, 4)
    0.4667
    """
    check_choice("algorithm", algorithm, ("hybrid", "self_consistency"))
    confidence = as_share("confidence", confidence)
    subjects = ranges(*intervals(left, right), closed)
    cells = innermost_intervals(subjects.low, subjects.high, subjects.atoms)
    likelihood = Likelihood(*collapse(cells.first, cells.stop), len(cells.low))
    plain = algorithm == "self_consistency"
    fit = likelihood.maximise(self_consistency=plain, most_rounds=_rounds(max_rounds, 100_000 if plain else 2000))
    ends = subjects.start_time(cells.low), subjects.end_time(cells.high)
    curve = Turnbull(
        fit.loglik, len(fit.mass), fit.residual, fit.rounds, fit.converged, *ends, fit.mass, confidence, likelihood
    )
    return described(curve, "Turnbull curve", *interval_counts(right), confidence)


def groeneboom_wellner(
    left: ArrayLike, right: ArrayLike, *, closed: bool = False, max_rounds: int | None = None
) -> GroeneboomWellner:
    """The step curve, with jumps at observed times, that maximises the likelihood of interval-censored data.

    The iterative convex minorant runs on the times that end an innermost interval, since no other can carry a jump; the
    optimality conditions are then measured at every observed time.

    Parameters
    ----------
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    closed : bool, default False
        Whether the event lies in [left, right], and not in (left, right].
    max_rounds : int, optional
        The most iterations to allow. The result's `converged` says whether they were enough.

    Returns
    -------
    GroeneboomWellner
        The `survival` at every observed `time`, with `loglik` and `converged`, and the methods `at(time)` and
        `quantile(probability)`. It has no limits: `bootstrap_curves` gives them.

    References
    ----------
    Groeneboom P, Wellner JA (1992). Information Bounds and Nonparametric Maximum Likelihood Estimation. Birkhäuser.

    Leroy F, Trinquart L (2010). Extensions du test du logrank aux données censurées par intervalle. 42èmes Journées de
    Statistique, Marseille.

    Examples
    --------
    One subject in five outlives time 12. The other four share the rest as 2 to 1, before and after time 6, so survival
    at 6 is 7/15.

    >>> from math import inf
    >>> import survlib
    >>> left, right = [0, 0, 0, 6, 12], [6, 6, 12, 12, inf]
    >>> curve = survlib.groeneboom_wellner(left, right)
    >>> curve.time.tolist(), curve.survival.round(4).tolist()
    ([6.0, 12.0], [0.4667, 0.2])
    """
    subjects = ranges(*intervals(left, right), closed)
    cells = innermost_intervals(subjects.low, subjects.high, subjects.atoms)
    fit = Likelihood(*collapse(cells.first, cells.stop), len(cells.low)).maximise(most_rounds=_rounds(max_rounds, 2000))
    jumps = np.zeros(len(subjects.times))
    jumps[cells.high // 2] = fit.mass
    first, stop, weight = collapse((subjects.low + 1) // 2, subjects.high // 2 + 1)
    total = cumulative(jumps)
    gradient = covering_sums(first, stop, weight / (total[stop] - total[first]), len(jumps)) / weight.sum()
    survival = np.minimum(np.cumsum(jumps[::-1])[::-1][1:], 1)
    survival[total[1:-1] == 0] = 1
    since = subjects.times.copy()
    since[cells.high // 2] = subjects.start_time(cells.low)
    observed = (subjects.times > 0)[:-1] | (jumps[:-1] > 0)
    curve = GroeneboomWellner(
        time=subjects.times[:-1][observed],
        survival=survival[observed],
        since=since[:-1][observed],
        loglik=fit.loglik,
        parameters=int(observed.sum()),
        residual=max(0.0, float(gradient.max() - 1)),
        rounds=fit.rounds,
        converged=fit.converged,
    )
    return described(curve, "Groeneboom-Wellner curve", *interval_counts(right))
