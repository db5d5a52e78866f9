"""Repeated p-values (Jennison and Turnbull 2000, chapter 9)."""

import math

from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from survlib.stats.arguments import as_number
from survlib.stats.sequential.boundaries import check_sides, checked_boundaries, checked_looks, efficacy_boundaries
from survlib.stats.sequential.paths import LARGEST_Z
from survlib.stats.sequential.roots import root_between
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
    spending_time: ArrayLike | None = None,
    earlier_boundaries: ArrayLike = (),
) -> float:
    """The smallest overall level at which `z` crosses the boundary of the last of these looks.

    It is never below the look's own p-value, and may be compared with alpha at every look.

    Parameters
    ----------
    z : float
        The statistic at the last of the looks, positive for benefit.
    information : array_like
        Each look's fraction of the planned information, up to this one.
    sides : {1, 2}, default 1
        The sides of the test, and of the p-value.
    spending : {"obrien_fleming", "pocock"}, HwangShihDeCani or PowerSpending
        The spending function. Nominal levels do not change with alpha, so they have no repeated p-value.
    final : bool, default False
        Whether this look is the final one, which spends all that is left.
    spending_time : array_like, optional
        For each look, the time from 0 to 1 at which the spending function is read. By default it is `information`.
    earlier_boundaries : array_like, optional
        The boundaries that the first looks had, to be kept as they were whatever the level.

    Returns
    -------
    float
        The repeated p-value, which is 1 if `z` crosses at no level.

    References
    ----------
    Jennison C, Turnbull BW (2000). Group Sequential Methods with Applications to Clinical Trials, chapter 9. Chapman
    and Hall.

    Examples
    --------
    >>> import survlib
    >>> round(survlib.repeated_p(2.3, [1 / 3, 2 / 3]), 4)
    0.0375
    """
    fractions, times = checked_looks(information, spending_time)
    if len(checked_boundaries(earlier_boundaries)) >= len(fractions):
        raise ValueError("earlier_boundaries must leave out the last look, whose boundary is to follow the level")
    check_sides(sides)
    if isinstance(spending, NominalLevels):
        raise ValueError("typed nominal levels do not change with alpha, so they have no repeated p-value")
    z = as_number("z", z)
    statistic = min(abs(z) if sides == 2 else z, _HIGHEST_STATISTIC)

    # A level is sought through its normal quantile, in which the boundary is close to a straight line.
    def shortfall(quantile: float) -> float:
        level = sides * float(ndtr(-quantile))
        boundaries = efficacy_boundaries(
            fractions,
            alpha=level,
            sides=sides,
            spending=spending,
            final=final,
            spending_time=times,
            earlier_boundaries=earlier_boundaries,
        )
        return min(float(boundaries.z[-1]), LARGEST_Z) - statistic

    most_lenient = -float(ndtri(HIGHEST_LEVEL / sides))
    if statistic <= most_lenient:
        return 1.0
    return min(1.0, sides * float(ndtr(-root_between(shortfall, most_lenient, statistic))))
