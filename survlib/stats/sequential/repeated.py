"""Repeated p-values (Jennison and Turnbull 2000, chapter 9)."""

import math
from collections.abc import Callable

from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from survlib.stats.arguments import as_number
from survlib.stats.sequential.boundaries import check_sides, checked_information, efficacy_boundaries
from survlib.stats.sequential.paths import LARGEST_Z
from survlib.stats.sequential.spending import NominalLevels, SpendingFunction

HIGHEST_LEVEL = 1 - 1e-6
_HIGHEST_STATISTIC = LARGEST_Z - 1  # a higher one is given this one's p-value, which errs upwards


def statistic_of(p: float, z: float, sides: int) -> float:
    """The normal deviate with this p-value. `z` gives a two-sided one its sign, and stands in if p rounds to 0 or 1."""
    if not 0 < p / sides < 1:
        return z
    deviate = -float(ndtri(p / sides))
    return deviate if sides == 1 else math.copysign(deviate, z)


def repeated_p(
    z: float,
    information: ArrayLike,
    *,
    sides: int = 1,
    spending: SpendingFunction = "obrien_fleming",
    final: bool = False,
) -> float:
    """The smallest overall level at which `z` crosses the boundary of the last of these looks, or 1 if there is none.

    It is never below the look's own p-value, and may be compared with alpha at every look.
    """
    fractions = checked_information(information)
    check_sides(sides)
    if isinstance(spending, NominalLevels):
        raise ValueError("typed nominal levels do not change with alpha, so they have no repeated p-value")
    z = as_number("z", z)
    statistic = min(abs(z) if sides == 2 else z, _HIGHEST_STATISTIC)

    # A level is sought through its normal quantile, in which the boundary is close to a straight line.
    def shortfall(quantile: float) -> float:
        level = sides * float(ndtr(-quantile))
        boundary = efficacy_boundaries(fractions, alpha=level, sides=sides, spending=spending, final=final).z[-1]
        return min(float(boundary), LARGEST_Z) - statistic

    most_lenient = -float(ndtri(HIGHEST_LEVEL / sides))
    if statistic <= most_lenient:
        return 1.0
    return min(1.0, sides * float(ndtr(-_root(shortfall, most_lenient, statistic))))


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function is zero, or minus infinity if it is positive throughout.

    This is the Illinois method. SciPy's root finders take longer to import than a whole strategy takes to decide.
    """
    at_high = rising(high)
    if at_high <= 1e-12:
        return high
    at_low = rising(low)
    if at_low > 0:
        return -math.inf
    last_moved = None
    while high - low > 1e-12:
        middle = low - at_low * (high - low) / (at_high - at_low)
        value = rising(middle)
        if abs(value) < 1e-11:
            return middle
        if value > 0:
            at_low /= 2 if last_moved == "high" else 1
            high, at_high, last_moved = middle, value, "high"
        else:
            at_high /= 2 if last_moved == "low" else 1
            low, at_low, last_moved = middle, value, "low"
    return low
