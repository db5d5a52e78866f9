"""The tipping point: how much worse those who left the compared arm would have had to fare to undo a result."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from survlib.stats.arguments import as_count, as_floats, as_positive, as_share, check_choice
from survlib.stats.inference import Contrast, Estimate, Seed, exponentiated
from survlib.stats.models.cox import Ties
from survlib.stats.reasons import Reason
from survlib.stats.result import Result, described, stratified
from survlib.stats.sample import Bools, Floats, as_flags, event_counts
from survlib.stats.sensitivity.imputation import Imputations
from survlib.stats.sensitivity.two_arms import TwoArms, as_longest_follow_up, as_two_arms

Benefit = Literal["fewer_events", "more_events"]
LARGEST_FACTOR = 1000.0
HALVINGS = 13  # which place the factor to within a thousandth of itself


@dataclass(frozen=True)
class TippingPoint(Result):
    """A pooled log hazard ratio for each of `factors`, whose `z` is positive for benefit.

    `factor` is the one at which the benefit stops being significant. `imputed` and `reference_imputed` count the
    subjects whose outcomes were imputed, in the compared arm and in the reference.
    """

    factors: Floats
    coefficients: tuple[Contrast, ...]
    factor: Estimate
    imputed: int
    reference_imputed: int
    imputations: int

    @property
    def hazard_ratios(self) -> tuple[Contrast, ...]:
        return tuple(exponentiated(coefficient) for coefficient in self.coefficients)


@dataclass(frozen=True)
class _Test:
    """Wald's test for benefit. `sign` is 1 if fewer events are the benefit, and -1 if more are."""

    sign: int
    log_margin: float
    sides: int
    alpha: float | None

    def pooled(self, estimates: Floats, variances: Floats, confidence: float) -> Contrast:
        """Rubin's (1987) rules, with his degrees of freedom."""
        count, estimate = len(estimates), float(estimates.mean())
        within, between = variances.mean(), (1 + 1 / count) * estimates.var(ddof=1)
        se = math.sqrt(within + between)
        missing_information = max(between / se**2, 1e-9)
        df = (count - 1) / missing_information**2
        half_width = float(stdtrit(df, 0.5 + confidence / 2)) * se
        z = self.sign * (self.log_margin - estimate) / se
        p = float(stdtr(df, -z) if self.sides == 1 else 2 * stdtr(df, -abs(z)))
        return Contrast(estimate, se, estimate - half_width, estimate + half_width, z=z, p=p)

    def shows_benefit(self, pooled: Contrast) -> bool:
        return pooled.z > 0 and self.alpha is not None and pooled.p <= self.alpha


def _as_test(benefit: Benefit, margin: float | None, sides: int, alpha: float | None) -> _Test:
    check_choice("benefit", benefit, get_args(Benefit))
    if sides not in (1, 2):
        raise ValueError(f"sides must be 1 or 2, not {sides!r}")
    if margin is not None and sides != 1:
        raise ValueError("the test against a margin is one-sided: give sides=1, with its alpha")
    log_margin = 0.0 if margin is None else math.log(as_positive("margin", margin))
    level = None if alpha is None else as_share("alpha", alpha)
    return _Test(1 if benefit == "fewer_events" else -1, log_margin, sides, level)


def _as_factors(factors: ArrayLike) -> Floats:
    values = as_floats("factors", factors)
    if values.ndim != 1 or not len(values) or not ((values > 0) & (values < np.inf)).all():
        raise ValueError("factors must be one or more numbers, all positive and finite")
    return values


def _as_withdrawn(withdrawn: ArrayLike, trial: TwoArms) -> Bools:
    flags = as_flags("withdrawn", withdrawn, len(trial), "1 for a subject whose outcome is to be imputed, or else 0")
    if (with_event := flags & trial.event).any():
        raise ValueError(f"withdrawn[{with_event.argmax()}] is 1, but that subject had the event: mark censored ones")
    return flags


def _bisect(significant_at: Callable[[float], bool], anyone_imputed: bool) -> Estimate:
    if not significant_at(1):
        return Estimate(reason=Reason.NO_BENEFIT_TO_UNDO)
    if not anyone_imputed:
        return Estimate(reason=Reason.NOBODY_IMPUTED)
    if significant_at(LARGEST_FACTOR):
        return Estimate(reason=Reason.NEVER_TIPS)
    low, high = 1.0, LARGEST_FACTOR
    for _ in range(HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if significant_at(middle) else (low, middle)
    return Estimate(math.sqrt(low * high))


def tipping_point(
    time: ArrayLike,
    event: ArrayLike,
    group: ArrayLike,
    withdrawn: ArrayLike,
    longest_follow_up: ArrayLike,
    *,
    factors: ArrayLike = (1, 2, 4, 8, 16),
    reference: Hashable | None = None,
    strata: ArrayLike | None = None,
    covariates: Mapping[str, ArrayLike] | None = None,
    ties: Ties = "breslow",
    benefit: Benefit = "fewer_events",
    margin: float | None = None,
    sides: int = 2,
    alpha: float | None = 0.05,
    confidence: float = 0.95,
    imputations: int = 1000,
    seed: Seed = 1,
) -> TippingPoint:
    """Find how much worse those who left the compared arm would have had to fare to undo a significant benefit.

    Each subject who left gets an imputed outcome, from the Nelson-Aalen curve of a bootstrap sample of their own arm
    and stratum. In the compared arm that hazard is multiplied by a factor. The Cox models of the completed trials are
    pooled by Rubin's rules. A factor of 1 assumes what the usual analysis does: that leaving says nothing of the risk.

    Parameters
    ----------
    time, event : array-like
        Each subject's time, and 1 for an event or 0 for a censoring.
    group : array-like
        The arm. There must be two.
    withdrawn : array-like
        1 for each censored subject whose outcome is to be imputed, in either arm, and 0 for the others.
    longest_follow_up : array-like
        The time from each subject's start to the data cut-off. An imputed time beyond it is censored there.
    factors : array-like
        The factors at which to report the hazard ratio. All are applied to the same random draws.
    reference : label, optional
        The arm whose hazard is left as it is. By default it is the first in sorted order.
    strata : array-like, optional
        Labels within which outcomes are imputed, and by which the Cox model is stratified.
    covariates : mapping or DataFrame, optional
        Numeric columns by name, for the Cox model only. They make the method much slower.
    ties : {"breslow", "efron"}
        How the Cox model treats tied times.
    benefit : {"fewer_events", "more_events"}
        If the event is a good one, such as recovery, the hazard is divided by the factor.
    margin : float, optional
        A hazard ratio of non-inferiority to test against, in place of 1. It needs `sides=1`.
    sides : {1, 2}
        Whether the p-values are one- or two-sided.
    alpha : float or None
        The level at which they are significant. With None, no tipping point is sought.
    confidence : float
        The level of the limits.
    imputations : int
        How many times the outcomes are imputed.
    seed : int, SeedSequence or Generator
        The same seed gives the same result, in any order of the subjects.

    Returns
    -------
    TippingPoint
        `hazard_ratios`, one for each of `factors`; and `factor`, at which p reaches `alpha`. That has no estimate, and
        a `reason`, if there is no significant benefit at a factor of 1 or if there still is one at 1,000.

    References
    ----------
    Lipkovich I, Ratitch B, O'Kelly M (2016). Sensitivity to censored-at-random assumption in the analysis of
    time-to-event endpoints. Pharmaceutical Statistics 15, 216-229.

    Rubin DB (1987). Multiple Imputation for Nonresponse in Surveys. Wiley.

    Examples
    --------
    The treatment adds half to survival. One in four treated subjects leaves after a month.

    >>> import numpy as np
    >>> import survlib
    >>> survival = -12 * np.log(np.linspace(0.005, 0.995, 200))
    >>> withdrawn = np.append(np.zeros(200), np.arange(200) % 4 == 0) == 1
    >>> outcome = np.append(survival, 1.5 * survival)
    >>> withdrawn &= outcome > 1
    >>> time = np.where(withdrawn, 1, np.minimum(outcome, 36))
    >>> event = ~withdrawn & (outcome <= 36)
    >>> arm = ["control"] * 200 + ["treated"] * 200
    >>> result = survlib.tipping_point(time, event, arm, withdrawn, np.full(400, 36), factors=[1, 4])
    >>> [round(ratio.estimate, 1) for ratio in result.hazard_ratios]
    [0.7, 0.8]
    >>> 2 < result.factor.estimate < 4
    True
    """
    trial = as_two_arms(time, event, group, reference, strata, covariates, ties)
    to_impute, longest = _as_withdrawn(withdrawn, trial), as_longest_follow_up(longest_follow_up, trial.time)
    shown_factors, test = _as_factors(factors), _as_test(benefit, margin, sides, alpha)
    confidence, count = as_share("confidence", confidence), as_count("imputations", imputations, 2)
    completed = Imputations(trial, to_impute, longest, count, int(np.random.default_rng(seed).integers(2**63)))

    def pooled_at(factors: Floats) -> tuple[Contrast, ...]:
        estimates, variances = completed.fit(factors**test.sign)
        return tuple(test.pooled(*fits, confidence) for fits in zip(estimates, variances, strict=True))

    def significant_at(factor: float) -> bool:
        return test.shows_benefit(pooled_at(np.array([factor], dtype=float))[0])

    imputed, reference_imputed = int((to_impute & trial.compared).sum()), int((to_impute & ~trial.compared).sum())
    factor = Estimate(reason=Reason.NO_THRESHOLD) if alpha is None else _bisect(significant_at, imputed > 0)
    result = TippingPoint(shown_factors, pooled_at(shown_factors), factor, imputed, reference_imputed, count)
    method = stratified(f"Tipping point, {trial.contrast}", strata)
    return described(result, method, *event_counts(trial.event), confidence)
