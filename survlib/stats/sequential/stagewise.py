"""Estimates that allow for the looks, by the stage-wise ordering of a trial's outcomes."""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from survlib.stats.arguments import as_finite, as_positive, as_share, check_choice
from survlib.stats.result import Result, described
from survlib.stats.sample import Floats
from survlib.stats.sequential.boundaries import check_sides, checked_boundaries, increasing_information
from survlib.stats.sequential.paths import LARGEST_Z, LOWEST_Z, Paths
from survlib.stats.sequential.roots import root_near


@dataclass(frozen=True)
class StagewiseEffect:
    """The median unbiased estimate of an effect θ that is positive for benefit, its limits, and the one-sided p."""

    estimate: float
    lower: float
    upper: float
    p: float


@dataclass(frozen=True)
class SequentialEstimate(Result):
    """A hazard ratio that allows for the looks.

    Attributes
    ----------
    hr : float
        The median unbiased estimate.
    hr_lower, hr_upper : float
        Its confidence limits.
    p : float
        The one-sided p-value for benefit.
    """

    hr: float
    hr_lower: float
    hr_upper: float
    p: float


@dataclass(frozen=True)
class _MoreExtreme:
    """The outcomes at least as favourable as the trial's: a Z at or above one of `bounds`, at the first chance.

    The paths that reach each look are worked out once, under the drift `centre`, and `bounds` are measured from it.
    """

    centre: float
    fractions: Floats
    bounds: Floats
    reaching: list[Paths]

    @classmethod
    def around(cls, centre: float, fractions: Floats, bounds: Floats, sides: int) -> Self:
        means = centre * np.sqrt(fractions)
        reaching = [Paths.start()]
        for look in range(len(fractions) - 1):
            low = max(-bounds[look] - means[look], LOWEST_Z) if sides == 2 else LOWEST_Z
            high = min(bounds[look] - means[look], LARGEST_Z)
            reaching.append(reaching[-1].between(fractions[look], low, high, fractions[look + 1]))
        return cls(centre, fractions, bounds - means, reaching)

    def chance(self, drift: float) -> float:
        """P(θ), where `drift` is the mean of the last Z."""
        looks = zip(self.reaching, self.fractions, self.bounds, strict=True)
        return sum(paths.crossing_with_drift(fraction, z, drift - self.centre) for paths, fraction, z in looks)

    def drift_at(self, chance: float) -> float:
        return root_near(lambda drift: self.chance(drift) - chance, guess=self.centre + float(ndtri(chance)))


def stagewise_effect(
    z: float, information: ArrayLike, earlier_boundaries: ArrayLike, *, sides: int = 1, confidence: float = 0.95
) -> StagewiseEffect:
    """The effect θ on any scale on which look j's Z has the mean θ √information[j]. The last look's Z is `z`."""
    z, confidence = as_finite("z", z), as_share("confidence", confidence)
    amounts, boundaries = increasing_information("information", information), checked_boundaries(earlier_boundaries)
    check_sides(sides)
    if len(boundaries) != len(amounts) - 1:
        raise ValueError(
            f"earlier_boundaries must have a value for each look before the last, which is {len(amounts) - 1},"
            f" not {len(boundaries)}"
        )
    if sides == 2 and z < 0:  # the mirror image, since the paths are followed further above their mean than below it
        harm = stagewise_effect(-z, amounts, boundaries, sides=sides, confidence=confidence)
        return StagewiseEffect(-harm.estimate, -harm.upper, -harm.lower, 1 - harm.p)

    fractions, bounds = amounts / amounts[-1], np.append(boundaries, z)
    p = _MoreExtreme.around(0.0, fractions, bounds, sides).chance(0.0)

    # The estimate lies near the least drift whose mean path touches a bound.
    outcomes = _MoreExtreme.around(float((bounds / np.sqrt(fractions)).min()), fractions, bounds, sides)
    chances = (1 / 2, (1 - confidence) / 2, (1 + confidence) / 2)
    estimate, lower, upper = (outcomes.drift_at(chance) / math.sqrt(amounts[-1]) for chance in chances)
    return StagewiseEffect(estimate, lower, upper, min(p, 1.0))


def sequential_estimate(
    z: float,
    events: ArrayLike,
    earlier_boundaries: ArrayLike,
    *,
    share: float = 0.5,
    sides: int = 1,
    margin: float = 1.0,
    benefit: Literal["fewer_events", "more_events"] = "fewer_events",
    confidence: float = 0.95,
) -> SequentialEstimate:
    """The hazard ratio, its limits and its p-value, allowing for the looks that a trial had before it stopped.

    A trial that stops early overstates its effect. Here outcomes are ordered stage-wise: to cross at an earlier look is
    more extreme than any outcome at a later one. With θ = -ln(HR / margin) and d events, a look's Z has the mean
    θ √(d share (1 - share)). Let P(θ) be the chance of crossing at an earlier look, or else of Z >= `z` at the last.
    The p-value is P(0), the estimate solves P = 1/2, and the limits solve P = (1 ∓ confidence) / 2.

    Parameters
    ----------
    z : float
        The log-rank statistic at the look at which the trial stopped, positive for benefit.
    events : array_like
        The events at each look, up to and including that one.
    earlier_boundaries : array_like
        The efficacy boundary on Z at each look before that one.
    share : float, default 0.5
        The compared arm's share of the subjects.
    sides : {1, 2}, default 1
        With 2, the earlier looks would also have stopped the trial for harm. The p-value is one-sided either way.
    margin : float, default 1
        The hazard ratio under the null hypothesis, from which `z` is measured.
    benefit : {"fewer_events", "more_events"}, default "fewer_events"
        Whether the event is bad, or good as recovery is. For a good event, θ changes its sign.
    confidence : float, default 0.95
        The two-sided level of the limits.

    Returns
    -------
    SequentialEstimate
        The median unbiased `hr`, with `hr_lower`, `hr_upper` and `p`.

    References
    ----------
    Tsiatis AA, Rosner GL, Mehta CR (1984). Exact confidence intervals following a group sequential test. Biometrics 40,
    797-803.

    Examples
    --------
    A trial that planned 280 events crossed at its second look:

    >>> import survlib
    >>> first = survlib.efficacy_boundaries([109 / 280])
    >>> result = survlib.sequential_estimate(2.679, [109, 180], first.z)
    >>> round(result.hr, 3), round(result.hr_lower, 3), round(result.hr_upper, 3), round(result.p, 4)
    (0.671, 0.501, 0.9, 0.0038)
    """
    counts = increasing_information("events", events)
    share, margin = as_share("share", share), as_positive("margin", margin)
    check_choice("benefit", benefit, ("fewer_events", "more_events"))
    information = counts * share * (1 - share)
    effect = stagewise_effect(z, information, earlier_boundaries, sides=sides, confidence=confidence)

    sign = -1 if benefit == "fewer_events" else 1
    hr, *limits = (margin * math.exp(sign * theta) for theta in (effect.estimate, effect.lower, effect.upper))
    result = SequentialEstimate(hr, min(limits), max(limits), effect.p)
    return described(result, f"Stage-wise estimate at look {len(counts)}", confidence=confidence)
