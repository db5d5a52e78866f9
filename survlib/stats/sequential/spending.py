"""How much of a one-sided level has been spent by each fraction of the planned information."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import exprel, ndtr, ndtri

from survlib.stats.arguments import as_floats, as_number, as_positive
from survlib.stats.sample import Floats


@dataclass(frozen=True)
class HwangShihDeCani:
    """Spend α (1 - exp(-γ t)) / (1 - exp(-γ)), which is α t at γ = 0 (Hwang, Shih and De Cani 1990)."""

    gamma: float

    def __post_init__(self) -> None:
        if not -40 <= as_number("gamma", self.gamma) <= 20:  # above that, late looks' shares are lost in rounding
            raise ValueError(f"gamma must lie between -40 and 20, not {self.gamma}")


@dataclass(frozen=True)
class PowerSpending:
    """Spend α t^ρ (Kim and DeMets 1987)."""

    rho: float

    def __post_init__(self) -> None:
        as_positive("rho", self.rho)


@dataclass(frozen=True)
class NominalLevels:
    """Test each interim look at its own level, as Haybittle and Peto do; the last look spends the rest."""

    levels: tuple[float, ...]

    def __post_init__(self) -> None:
        if not all(0 < level < 1 for level in as_floats("levels", self.levels)):
            raise ValueError(f"nominal levels must lie between 0 and 1, not {self.levels}")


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
