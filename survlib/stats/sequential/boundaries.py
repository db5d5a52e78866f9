"""One- and two-sided efficacy boundaries, by a spending function or by typed levels."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from survlib.stats.arguments import as_floats, as_number, as_share
from survlib.stats.result import Curve, described
from survlib.stats.sample import Floats
from survlib.stats.sequential.paths import Paths
from survlib.stats.sequential.spending import NominalLevels, Spending, spent_by

CLOSEST_LOOKS = 1e-8  # as a share of the later one's information


@dataclass(frozen=True)
class EfficacyBoundaries(Curve):
    """At each look, reject when Z >= `z`, or |Z| if there are two `sides`: that is, when p <= `nominal_p`.

    `spent`, the error spent so far, and `nominal_p` follow `sides`. A look that spends nothing has an infinite `z`.
    """

    information: Floats
    spent: Floats
    z: Floats
    nominal_p: Floats
    sides: int


class Overspent(ValueError):
    """Typed levels leave nothing for the last look."""

    def __init__(self, spent: float, alpha: float) -> None:
        super().__init__(f"the nominal levels spend {spent:.6g}, which leaves nothing of alpha = {alpha:.6g}")
        self.spent = spent


def checked_information(information: ArrayLike) -> Floats:
    fractions = np.atleast_1d(as_floats("information", information))
    if fractions.ndim != 1 or not len(fractions) or not np.isfinite(fractions).all():
        raise ValueError("information must be a list of fractions, one for each look")
    if not (np.diff(fractions, prepend=0) > CLOSEST_LOOKS * np.abs(fractions)).all() or (fractions[:-1] >= 1).any():
        raise ValueError("information must be positive, increasing and below 1 until the last look")
    return fractions


def check_sides(sides: int) -> None:
    if as_number("sides", sides) not in (1, 2):
        raise ValueError(f"sides must be 1 or 2, not {sides!r}")


def efficacy_boundaries(
    information: ArrayLike,
    *,
    alpha: float = 0.025,
    sides: int = 1,
    spending: Spending = "obrien_fleming",
    final: bool = False,
) -> EfficacyBoundaries:
    """The boundaries at these fractions of the planned information (Lan and DeMets 1983).

    With two `sides` they are symmetric, and each spends alpha / 2 by the function. With one there is no lower boundary,
    so they lie a little above those of two sides at twice the level. A `final` last look, or one at or past the plan,
    spends all that is left; the looks' correlations are always those of the information that they had.
    """
    fractions = checked_information(information)
    check_sides(sides)
    alpha = as_share("alpha", alpha)
    looks = len(fractions)
    interim_looks = looks - bool(final or fractions[-1] >= 1)

    z, spent = np.empty(looks), np.full(looks, alpha / sides)  # on the upper side
    typed = 0
    if isinstance(spending, NominalLevels):
        typed = interim_looks
        if len(spending.levels) < typed:
            raise ValueError(f"{typed} interim looks need as many nominal levels, not {len(spending.levels)}")
        z[:typed] = -ndtri(np.array(spending.levels[:typed], dtype=float) / sides)
    else:
        spent[:interim_looks] = spent_by(fractions[:interim_looks], alpha / sides, spending)

    paths = Paths.start()
    for look, fraction in enumerate(fractions):
        before = spent[look - 1] if look else 0.0
        if look < typed:
            spent[look] = before + paths.crossing(fraction, z[look])
            if sides * spent[look] >= alpha * (1 - 1e-9):
                raise Overspent(sides * spent[look], alpha)
        else:
            z[look] = paths.boundary(fraction, spent[look] - before)
        if look + 1 < looks:
            paths = paths.continuing(fraction, z[look], sides, fractions[look + 1])
    boundaries = EfficacyBoundaries(fractions, sides * spent, z, sides * ndtr(-z), sides)
    return described(boundaries, f"Efficacy boundaries at alpha {alpha:g}")
