"""Group sequential boundaries by error spending (Lan and DeMets 1983)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from survlib.stats.arguments import as_floats, as_share
from survlib.stats.result import Curve, described
from survlib.stats.sample import Floats

Spending = Literal["obrien_fleming", "pocock"]
NEGLIGIBLE_Z = 12.0


@dataclass(frozen=True)
class Boundaries(Curve):
    """At each look, reject when |Z| >= `z`, that is, when the two-sided p <= `nominal_p`."""

    information: Floats
    spent: Floats
    z: Floats
    nominal_p: Floats


def _spent(information: Floats, alpha: float, spending: Spending) -> Floats:
    if spending == "obrien_fleming":
        return 4 * ndtr(ndtri(alpha / 4) / np.sqrt(information))
    if spending == "pocock":
        return alpha * np.log1p((np.e - 1) * information)
    raise ValueError(f"spending must be 'obrien_fleming' or 'pocock', not {spending!r}")


def _simpson(half_width: float, spacing: float) -> tuple[Floats, Floats]:
    count = 2 * int(np.clip(half_width / spacing, 50, 1500)) + 1
    weights = np.where(np.arange(count) % 2, 4.0, 2.0)
    weights[[0, -1]] = 1
    return np.linspace(-half_width, half_width, count), weights * 2 * half_width / (3 * (count - 1))


def _boundary(scores: Floats, chance: Floats, scale: float, step: float, budget: float) -> float:
    """The z that this share of trials cross on either side, a `step` after these scores. It is found by bisection."""
    low, high = 0.0, 40.0
    for _ in range(60):
        z = (low + high) / 2
        crossing = 2 * chance @ ndtr((scores - z * scale) / step)
        low, high = (z, high) if crossing > budget else (low, z)
    return z


def _density_after(scores: Floats, chance: Floats, step: float, grid: Floats) -> Floats:
    """Of the score on this grid, after a normal step from each of `scores`."""
    distances = (grid[:, None] - scores) / step
    return np.exp(-0.5 * distances**2) @ chance / (step * np.sqrt(2 * np.pi))


def lan_demets(
    information: ArrayLike, *, alpha: float = 0.05, spending: Spending = "obrien_fleming", final: bool = False
) -> Boundaries:
    """Symmetric two-sided boundaries for interim looks, by Lan and DeMets's error spending.

    The score's density among trials that go on is carried from look to look by numerical integration.

    Parameters
    ----------
    information : array_like
        The increasing fractions of the planned information at the looks.
    alpha : float, default 0.05
        The two-sided level. Each side spends half of it.
    spending : {"obrien_fleming", "pocock"}, default "obrien_fleming"
        The spending function.
    final : bool, default False
        Whether the last look is the final one, and spends all that is left. One at or past the plan always does.

    Returns
    -------
    Boundaries
        For each look, the `information`, the alpha `spent` so far, the boundary `z` and the two-sided `nominal_p`.

    References
    ----------
    Lan KKG, DeMets DL (1983). Discrete sequential boundaries for clinical trials. Biometrika 70:659–663.

    Armitage P, McPherson CK, Rowe BC (1969). Repeated significance tests on accumulating data. Journal of the Royal
    Statistical Society, Series A 132:235–244.

    Examples
    --------
    R's rpact gives the same boundaries with `typeOfDesign = "asOF"`.

    >>> import survlib
    >>> survlib.lan_demets([0.5, 0.75, 1]).z.round(3).tolist()
    [2.963, 2.359, 2.014]
    """
    fractions = np.atleast_1d(as_floats("information", information))
    alpha = as_share("alpha", alpha)
    steps = np.sqrt(np.clip(np.diff(fractions, prepend=0), 0, None))
    if not (steps > 0).all() or (fractions[:-1] >= 1).any() or not 0 < alpha < 1:
        raise ValueError("information must be positive, increasing and below 1 until the last look; alpha in (0, 1)")
    spent = _spent(np.minimum(fractions, 1), alpha, spending)
    if final:
        spent[-1] = alpha
    scores, chance = np.zeros(1), np.ones(1)
    z = np.full(len(fractions), np.inf)
    for look, (budget, step) in enumerate(zip(np.diff(spent, prepend=0), steps, strict=True)):
        scale = np.sqrt(fractions[look])
        if budget > 0:
            z[look] = _boundary(scores, chance, scale, step, budget)
        half_width = min(z[look], NEGLIGIBLE_Z) * scale
        grid, weights = _simpson(half_width, spacing=steps[look : look + 2].min() / 20)
        scores, chance = grid, _density_after(scores, chance, step, grid) * weights
    return described(Boundaries(fractions, spent, z, 2 * ndtr(-z)), f"Lan-DeMets boundaries at alpha {alpha:g}")
