"""Where a test statistic crosses zero and its critical values, as the parameter psi runs from -5 to 5.

The statistic is a step function that need not be monotone, so a root-finder would stop at any one crossing. It is
instead evaluated on a grid, and every crossing between neighbours is narrowed down by bisection.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from survlib.stats.sample import Floats

COARSE_GRID = np.linspace(-5, 5, 101)
FINE_POINTS = 250
HALVINGS = 16
NEARLY_ZERO = 1e-9

Statistic = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Crossings:
    """A limit is NaN if the test does not reject at that end of the range."""

    roots: Floats
    lower: float
    upper: float


def _on_a_grid(statistic: Statistic, critical: float) -> tuple[Floats, Floats]:
    """The coarse grid, with a fine one over the stretch in which the test does not reject."""
    z = statistic(COARSE_GRID)
    left, right = z[:-1], z[1:]
    of_interest = np.flatnonzero((np.minimum(left, right) <= critical) & (np.maximum(left, right) >= -critical))
    if not len(of_interest):
        return COARSE_GRID, z
    fine = np.linspace(COARSE_GRID[of_interest[0]], COARSE_GRID[of_interest[-1] + 1], FINE_POINTS)
    psi, positions = np.unique(np.append(COARSE_GRID, fine), return_index=True)
    return psi, np.append(z, statistic(fine))[positions]


def _crossings(statistic: Statistic, psi: Floats, z: Floats, level: float) -> Floats:
    """Each place at which the statistic passes the level. Grid points at which it is undefined are passed over."""
    psi, above = psi[~np.isnan(z)], z[~np.isnan(z)] > level
    before = np.flatnonzero(above[:-1] != above[1:])
    left, right = psi[before], psi[before + 1]
    for _ in range(HALVINGS):
        middle = (left + right) / 2
        as_on_the_left = (statistic(middle) > level) == above[before]
        left, right = np.where(as_on_the_left, middle, left), np.where(as_on_the_left, right, middle)
    return (left + right) / 2


def _roots(statistic: Statistic, psi: Floats, z: Floats) -> Floats:
    """In a small trial the statistic can be exactly zero over a stretch. The root is then the middle of it."""
    psi, z = psi[abs(z) > NEARLY_ZERO], z[abs(z) > NEARLY_ZERO]
    one_end, other_end = (_crossings(statistic, psi, z, level) for level in (NEARLY_ZERO, -NEARLY_ZERO))
    return (one_end + other_end) / 2


def scan(statistic: Statistic, critical: float) -> Crossings:
    """The changes of sign, and the outermost crossings of plus or minus `critical`."""
    psi, z = _on_a_grid(statistic, critical)
    limits = np.concatenate([_crossings(statistic, psi, z, level) for level in (critical, -critical)])
    lower = float(limits.min()) if len(limits) and abs(z[0]) > critical else math.nan
    upper = float(limits.max()) if len(limits) and abs(z[-1]) > critical else math.nan
    return Crossings(_roots(statistic, psi, z), lower, upper)
