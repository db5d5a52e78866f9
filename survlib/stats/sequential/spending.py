"""How much of a one-sided level has been spent by each fraction of the planned information."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import exprel, ndtr, ndtri

from survlib.stats.arguments import as_floats, as_number, as_positive, as_share
from survlib.stats.sample import Floats


@dataclass(frozen=True)
class HwangShihDeCani:
    """The spending function α (1 - exp(-γ t)) / (1 - exp(-γ)), which is α t at γ = 0.

    Parameters
    ----------
    gamma : float
        From -40 to 20. The lower it is, the less is spent early: -4 is close to O'Brien and Fleming, and 1 to Pocock.

    References
    ----------
    Hwang IK, Shih WJ, De Cani JS (1990). Group sequential designs using a family of type I error probability spending
    functions. Statistics in Medicine 9, 1439-1445.

    Examples
    --------
    >>> import survlib
    >>> survlib.efficacy_boundaries([0.5, 1], spending=survlib.HwangShihDeCani(-4)).spent.round(4)
    array([0.003, 0.025])
    """

    gamma: float

    def __post_init__(self) -> None:
        if not -40 <= as_number("gamma", self.gamma) <= 20:  # above that, late looks' shares are lost in rounding
            raise ValueError(f"gamma must lie between -40 and 20, not {self.gamma}")


@dataclass(frozen=True)
class PowerSpending:
    """The spending function α t^ρ.

    Parameters
    ----------
    rho : float
        Positive. The higher it is, the less is spent early: 3 is close to O'Brien and Fleming, and 1 to Pocock.

    References
    ----------
    Kim K, DeMets DL (1987). Design and analysis of group sequential tests based on the type I error spending rate
    function. Biometrika 74, 149-154.

    Examples
    --------
    >>> import survlib
    >>> survlib.efficacy_boundaries([0.5, 1], spending=survlib.PowerSpending(2)).spent
    array([0.00625, 0.025  ])
    """

    rho: float

    def __post_init__(self) -> None:
        as_positive("rho", self.rho)


@dataclass(frozen=True)
class NominalLevels:
    """A level for each look, typed in as Haybittle-Peto plans do, in place of a spending function.

    Parameters
    ----------
    levels : tuple of float
        The nominal level of each interim look, in order, on as many sides as the boundaries have.
    final : float, optional
        The nominal level of the final look. By default that look spends what is left of alpha. If it is given, alpha
        has no part in the boundaries, and their `spent` is what the levels really spend, which may be more.

    References
    ----------
    Haybittle JL (1971). Repeated assessment of results in clinical trials of cancer treatment. British Journal of
    Radiology 44, 793-797.

    Examples
    --------
    >>> import survlib
    >>> levels = survlib.NominalLevels((0.001, 0.001), final=0.025)
    >>> survlib.efficacy_boundaries([1 / 3, 2 / 3, 1], spending=levels).spent.round(4)
    array([0.001 , 0.0018, 0.0256])
    """

    levels: tuple[float, ...]
    final: float | None = None

    def __post_init__(self) -> None:
        if not all(0 < level < 1 for level in as_floats("levels", self.levels)):
            raise ValueError(f"nominal levels must lie between 0 and 1, not {self.levels}")
        if self.final is not None:
            as_share("final", self.final)


SpendingFunction = Literal["obrien_fleming", "pocock"] | HwangShihDeCani | PowerSpending
Spending = SpendingFunction | NominalLevels


def spent_by(information: Floats, alpha: float, spending: SpendingFunction) -> Floats:
    """Information beyond the plan spends no more than the plan's."""
    t = np.minimum(information, 1)
    match spending:
        case "obrien_fleming":
            return 2 * ndtr(ndtri(alpha / 2) / np.sqrt(t))
        case "pocock":
            return alpha * np.log1p((np.e - 1) * t)
        case HwangShihDeCani(gamma):
            return alpha * t * exprel(-gamma * t) / exprel(-gamma)
        case PowerSpending(rho):
            return alpha * t**rho
    raise ValueError(
        f"spending must be 'obrien_fleming', 'pocock', a HwangShihDeCani or a PowerSpending, not {spending!r}"
    )
