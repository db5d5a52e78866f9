"""The integrated weighted difference between two curves (Petroni and Wolfe 1994; Fang, Sun and Lee 2002)."""

from collections.abc import Hashable, Sequence
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_count, as_positive, as_share, check_choice
from survlib.stats.inference import Contrast, Seed, wald
from survlib.stats.interval.bootstrap import bootstrap_curves
from survlib.stats.interval.estimators import LEVEL_TOLERANCE, StepCurve, groeneboom_wellner
from survlib.stats.interval.npmle import cumulative
from survlib.stats.reasons import Reason
from survlib.stats.result import described
from survlib.stats.risk_sets import count_up_to
from survlib.stats.sample import Floats, interval_counts, intervals, two_arms

IntegralWeight = Literal["constant", "early", "late"]


def last_observed(left: Floats, right: Floats) -> float:
    return float(np.where(right < np.inf, right, left).max())


class Areas:
    """The integral of w(t) S(t) up to the horizon h, where w is 1, 1 - t/h ("early") or t/h ("late").

    An arm's own curve holds each event back until the next visit, so an arm that is seen less often would seem to
    live longer. Each jump is therefore spread over its innermost interval as the curve of the pooled arms falls there.
    That changes nothing where the times are exact, or the arms share their visit dates.
    """

    def __init__(self, pooled: StepCurve, horizon: float, weight: IntegralWeight = "constant") -> None:
        check_choice("weight", weight, get_args(IntegralWeight))
        self.horizon, self.weight, self._pooled_times = horizon, weight, pooled.time
        self._pooled_mass = cumulative(pooled.jumps)
        self._pooled_area = cumulative(pooled.jumps * self._until(pooled.time))

    def _until(self, time: ArrayLike) -> Floats:
        """The area of a subject whose event is at `time`."""
        lived = np.minimum(time, self.horizon)
        if self.weight == "constant" or self.horizon == 0:
            return lived
        late = lived**2 / (2 * self.horizon)
        return late if self.weight == "late" else lived - late

    def under(self, curve: StepCurve) -> float:
        first, stop = (count_up_to(self._pooled_times, end) for end in (curve.since, curve.time))
        mass, area = (total[stop] - total[first] for total in (self._pooled_mass, self._pooled_area))
        each = np.divide(area, mass, out=self._until(curve.time), where=mass > LEVEL_TOLERANCE)
        jumps = curve.jumps
        return float(jumps @ each + (1 - jumps.sum()) * self._until(self.horizon))


def area_difference(areas: Sequence[float], replicates: Sequence[Floats], confidence: float) -> Contrast:
    """The first arm's area minus the second's, over the bootstrap standard error."""
    if not len(replicates[0]):
        return Contrast(areas[0] - areas[1], reason=Reason.NO_BOOTSTRAP)
    se = np.sqrt(sum(np.var(values, ddof=1) for values in replicates))
    return wald(areas[0] - areas[1], se if se > 1e-9 * max(areas) else 0.0, confidence)


def integrated_difference(
    left: ArrayLike,
    right: ArrayLike,
    group: ArrayLike,
    *,
    reference: Hashable | None = None,
    weight: IntegralWeight = "constant",
    horizon: float | None = None,
    bootstrap: int = 1000,
    closed: bool = False,
    confidence: float = 0.95,
    seed: Seed = 1,
) -> Contrast:
    """The weighted area between two arms' Groeneboom-Wellner curves, over its bootstrap standard error.

    Each arm is resampled on its own. Between an arm's visits its curve follows the pooled one, so that the arms'
    schedules may differ.

    Parameters
    ----------
    left : array_like
        The last time at which each subject was known to be free of the event, or 0.
    right : array_like
        The first time by which the event had happened: inf if it was never seen, and `left` for an exact time.
    group : array_like
        Each subject's arm.
    reference : label, optional
        The reference arm. By default it is the first label in sorted order.
    weight : {"constant", "early", "late"}, default "constant"
        The weight at time t: 1, 1 - t/horizon, or t/horizon.
    horizon : float, optional
        The end of the area. By default it is the earlier of the arms' last observed times.
    bootstrap : int, default 1000
        The number of resamples. With 0 there is no standard error.
    closed : bool, default False
        Whether the event lies in [left, right], and not in (left, right].
    confidence : float, default 0.95
        The level of the two-sided confidence limits.
    seed : int, SeedSequence or Generator, default 1
        The source of the random draws.

    Returns
    -------
    Contrast
        The area is positive when the compared arm lives longer. The `estimate` with `se`, `lower` and `upper`, and the
        Wald test's `z` and two-sided `p`.

    References
    ----------
    Petroni GR, Wolfe RA (1994). A two-sample test for stochastic ordering with interval-censored data. Biometrics
    50:77–87.

    Fang HB, Sun J, Lee MLT (2002). Nonparametric survival comparisons for interval-censored continuous data. Statistica
    Sinica 12:1073–1083.

    Examples
    --------
    From time 6 to time 12 the curves stand at 5/6 and 1/2, so the area between them is 2.

    >>> from math import inf
    >>> import survlib
    >>> left = [0, 6, 6, 12, 12, 12, 0, 0, 0, 6, 6, 12]
    >>> right = [6, 12, 12, inf, inf, inf, 6, 6, 6, 12, 12, inf]
    >>> arm = ["drug"] * 6 + ["control"] * 6
    >>> area = survlib.integrated_difference(left, right, arm, reference="control", bootstrap=50)
    >>> round(area.estimate, 4)
    2.0
    """
    lefts, rights = intervals(left, right)
    compared, contrast = two_arms(group, reference, len(lefts))
    bootstrap, confidence = as_count("bootstrap", bootstrap, 0), as_share("confidence", confidence)
    arms = [(lefts[rows], rights[rows]) for rows in (compared, ~compared)]
    end = min(last_observed(*arm) for arm in arms) if horizon is None else as_positive("horizon", horizon)
    random = np.random.default_rng(seed)
    area = Areas(groeneboom_wellner(lefts, rights, closed=closed), end, weight)
    areas = [area.under(groeneboom_wellner(*arm, closed=closed)) for arm in arms]
    resamples = (bootstrap_curves(*arm, samples=bootstrap, closed=closed, seed=random) for arm in arms)
    replicates = [np.array([area.under(curve) for curve in curves]) for curves in resamples]
    method = f"Integrated difference to time {end:g}, {contrast}"
    return described(area_difference(areas, replicates, confidence), method, *interval_counts(rights), confidence)
