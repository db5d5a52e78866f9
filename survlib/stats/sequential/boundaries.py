"""One- and two-sided efficacy boundaries, by a spending function or by typed levels."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from survlib.stats.arguments import as_floats, as_number, as_share
from survlib.stats.result import Curve, described
from survlib.stats.sample import Floats
from survlib.stats.sequential.paths import LARGEST_Z, Paths
from survlib.stats.sequential.spending import NominalLevels, Spending, spent_by

CLOSEST_LOOKS = 1e-8  # as a share of the later one's information


@dataclass(frozen=True)
class EfficacyBoundaries(Curve):
    """At each look, reject when Z >= `z`, or |Z| if there are two `sides`: that is, when p <= `nominal_p`.

    Attributes
    ----------
    information : ndarray
        The information at each look, as it was given.
    spent : ndarray
        The type I error spent up to and including each look, on all `sides` together.
    z : ndarray
        The boundaries. That of a look which spends nothing is infinite.
    nominal_p : ndarray
        The p-value of each boundary, on as many `sides`.
    sides : int
        1 or 2.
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


def increasing_information(name: str, information: ArrayLike) -> Floats:
    values = np.atleast_1d(as_floats(name, information))
    if values.ndim != 1 or not len(values) or not np.isfinite(values).all():
        raise ValueError(f"{name} must be a list of finite numbers, one for each look")
    if not (np.diff(values, prepend=0) > CLOSEST_LOOKS * np.abs(values)).all():
        raise ValueError(f"{name} must be positive and increasing")
    return values


def checked_looks(information: ArrayLike, spending_time: ArrayLike | None) -> tuple[Floats, Floats]:
    """The information and the spending time of each look."""
    fractions = increasing_information("information", information)
    if spending_time is None:
        if (fractions[:-1] >= 1).any():
            raise ValueError("information must be positive, increasing and below 1 until the last look")
        return fractions, fractions
    times = np.atleast_1d(as_floats("spending_time", spending_time))
    if times.shape != fractions.shape:
        raise ValueError(f"spending_time must have one value for each of the {len(fractions)} looks, not {times.size}")
    if (times <= 0).any() or (times[:-1] >= 1).any():
        raise ValueError("spending_time must be positive, and below 1 until the last look")
    return fractions, times


def checked_boundaries(earlier_boundaries: ArrayLike) -> Floats:
    z = np.atleast_1d(as_floats("earlier_boundaries", earlier_boundaries))
    if z.ndim != 1 or (z <= 0).any():
        raise ValueError("earlier_boundaries must be a list of positive values of Z, with inf where nothing was spent")
    return z


def check_sides(sides: int) -> None:
    if as_number("sides", sides) not in (1, 2):
        raise ValueError(f"sides must be 1 or 2, not {sides!r}")


def _typed_boundaries(typed: NominalLevels, looks: int, interim_looks: int, sides: int) -> Floats:
    """NaN at a final look that is to spend what is left."""
    if len(typed.levels) < interim_looks:
        raise ValueError(f"{interim_looks} interim looks need as many nominal levels, not {len(typed.levels)}")
    levels = [*typed.levels[:interim_looks], np.nan if typed.final is None else typed.final]
    return -ndtri(np.array(levels[:looks], dtype=float) / sides)


def efficacy_boundaries(
    information: ArrayLike,
    *,
    alpha: float = 0.025,
    sides: int = 1,
    spending: Spending = "obrien_fleming",
    final: bool = False,
    spending_time: ArrayLike | None = None,
    earlier_boundaries: ArrayLike = (),
) -> EfficacyBoundaries:
    """The boundaries that Z must cross at each look of a group sequential trial.

    With two `sides` they are symmetric, and each spends alpha / 2 by the function. With one there is no lower boundary,
    so they lie a little above those of two sides at twice the level.

    Parameters
    ----------
    information : array_like
        Each look's fraction of the planned information, such as its events over the planned events. It always sets the
        correlation between the looks. Beside a `spending_time`, it may be on any scale, such as the events themselves.
    alpha : float, default 0.025
        The overall level, on all `sides` together.
    sides : {1, 2}, default 1
        Whether only a high Z rejects, or a low one too.
    spending : {"obrien_fleming", "pocock"}, HwangShihDeCani, PowerSpending or NominalLevels
        The spending function, by default Lan and DeMets's of the O'Brien-Fleming type, or each look's own level.
    final : bool, default False
        Whether the last look is the final one, which spends all that is left. So does one whose spending time is 1 or
        more.
    spending_time : array_like, optional
        For each look, the time from 0 to 1 at which the spending function is read. By default it is `information`.
    earlier_boundaries : array_like, optional
        The boundaries that the first looks had, to be kept as they were when a plan is amended. What they spent stays
        spent: each later look spends what the function allows beyond it, or nothing.

    Returns
    -------
    EfficacyBoundaries
        For each look, the boundary `z`, its `nominal_p`, and the error `spent` so far.

    Raises
    ------
    ValueError
        If nominal levels leave nothing for a final look that has no level of its own.

    References
    ----------
    Lan KKG, DeMets DL (1983). Discrete sequential boundaries for clinical trials. Biometrika 70, 659-663.

    Lan KKG, DeMets DL (1989). Group sequential procedures: calendar versus information time. Statistics in Medicine 8,
    1191-1198.

    Examples
    --------
    >>> import survlib
    >>> survlib.efficacy_boundaries([0.58, 0.8, 1]).z.round(2)
    array([2.72, 2.28, 2.03])

    Looks at 120, 190 and 290 events, which spend by the shares that were planned for them:

    >>> survlib.efficacy_boundaries([120, 190, 290], spending_time=[0.35, 0.6, 1]).z.round(3)
    array([3.613, 2.672, 1.976])
    """
    fractions, times = checked_looks(information, spending_time)
    check_sides(sides)
    alpha = as_share("alpha", alpha)
    kept = checked_boundaries(earlier_boundaries)
    looks = len(fractions)
    if len(kept) > looks:
        raise ValueError(f"earlier_boundaries must not have more values than the {looks} looks, but has {len(kept)}")
    interim_looks = looks - bool(final or times[-1] >= 1)

    z = np.full(looks, np.nan)  # where it is still NaN, a look is to spend what is allowed
    allowed = np.full(looks, alpha / sides)  # on the upper side, as `spent` is
    if isinstance(spending, NominalLevels):
        z = _typed_boundaries(spending, looks, interim_looks, sides)
    else:
        allowed[:interim_looks] = spent_by(times[:interim_looks], alpha / sides, spending)
    z[: len(kept)] = kept
    must_leave_some = isinstance(spending, NominalLevels) and spending.final is None

    spent, paths = np.empty(looks), Paths.start()
    for look, fraction in enumerate(fractions):
        before = spent[look - 1] if look else 0.0
        if np.isnan(z[look]):
            z[look] = paths.boundary(fraction, allowed[look] - before)
            spent[look] = max(allowed[look], before)
        else:
            spent[look] = before + (paths.crossing(fraction, z[look]) if z[look] < LARGEST_Z else 0.0)
            if must_leave_some and len(kept) <= look and sides * spent[look] >= alpha * (1 - 1e-9):
                raise Overspent(sides * spent[look], alpha)
        if look + 1 < looks:
            paths = paths.continuing(fraction, z[look], sides, fractions[look + 1])
    boundaries = EfficacyBoundaries(fractions, sides * spent, z, sides * ndtr(-z), sides)
    return described(boundaries, f"Efficacy boundaries at alpha {alpha:g}")
