"""Futility boundaries that spend the type II error, and do not bind."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from survlib.stats.arguments import as_share
from survlib.stats.result import Curve, described
from survlib.stats.sample import Floats
from survlib.stats.sequential.boundaries import EfficacyBoundaries
from survlib.stats.sequential.paths import LARGEST_Z, LOWEST_Z, Paths
from survlib.stats.sequential.roots import root_near
from survlib.stats.sequential.spending import SpendingFunction, spent_by


@dataclass(frozen=True)
class FutilityBoundaries(Curve):
    """At each look, the trial may stop for futility when Z < `z`.

    Attributes
    ----------
    information : ndarray
        Each look's fraction of the final look's information.
    spent : ndarray
        The type II error spent up to and including each look.
    z : ndarray
        The boundaries. The last is the final efficacy boundary, and a look that spends nothing has minus infinity.
    drift : float
        The mean of the final Z at which the design has its power, if the boundaries are obeyed.
    """

    information: Floats
    spent: Floats
    z: Floats
    drift: float


def _under_drift(drift: float, fractions: Floats, efficacy: Floats, allowed: Floats) -> tuple[Floats, float]:
    """The futility boundaries that spend what is allowed before the final look, and the whole type II error.

    The paths are those of the shortfall, the mean of Z less Z. It has no drift, and futility is its upper boundary.
    """
    means = drift * np.sqrt(fractions)
    futility, error, paths = efficacy.copy(), 0.0, Paths.start()
    for look, fraction in enumerate(fractions):
        least_shortfall = max(means[look] - efficacy[look], LOWEST_Z)
        not_rejected = paths.crossing(fraction, least_shortfall)
        if look + 1 == len(fractions) or error + not_rejected <= allowed[look]:  # the boundaries meet here
            return futility, error + not_rejected
        greatest_shortfall = paths.boundary(fraction, allowed[look] - error)
        futility[look], error = means[look] - greatest_shortfall, allowed[look]
        paths = paths.between(fraction, least_shortfall, min(greatest_shortfall, LARGEST_Z), fractions[look + 1])
    raise AssertionError("the boundaries meet at the final look")


def futility_boundaries(
    efficacy: EfficacyBoundaries, *, power: float = 0.9, spending: SpendingFunction = "obrien_fleming"
) -> FutilityBoundaries:
    """Non-binding futility boundaries, by spending the type II error as alpha is spent.

    They are found under the drift at which they meet the efficacy boundary at the final look, as in rpact. The efficacy
    boundaries stay as they are, so the level holds whether or not the trial stops for futility. Of two-sided efficacy
    boundaries, only that for benefit is used.

    Parameters
    ----------
    efficacy : EfficacyBoundaries
        The design's efficacy boundaries at all of its planned looks, the final one last.
    power : float, default 0.9
        The power of the design: 1 less the type II error to be spent.
    spending : {"obrien_fleming", "pocock"}, HwangShihDeCani or PowerSpending
        The function by which the type II error is spent.

    Returns
    -------
    FutilityBoundaries
        For each look, the boundary `z` and the type II error `spent` so far; and the `drift`.

    References
    ----------
    Pampallona S, Tsiatis AA, Kim K (2001). Interim monitoring of group sequential trials using spending functions for
    the type I and type II error probabilities. Drug Information Journal 35, 1113-1121.

    Examples
    --------
    >>> import survlib
    >>> efficacy = survlib.efficacy_boundaries([110 / 280, 180 / 280, 1])
    >>> survlib.futility_boundaries(efficacy, power=0.9).z.round(3)
    array([-0.292,  0.89 ,  1.989])
    """
    if not isinstance(efficacy, EfficacyBoundaries):
        raise ValueError(f"efficacy must be what efficacy_boundaries returns, not of type {type(efficacy).__name__}")
    power = as_share("power", power)
    if power <= efficacy.spent[-1]:
        raise ValueError(f"power must be above alpha, which is {efficacy.spent[-1]:g}, not {power:g}")
    if math.isinf(efficacy.z[-1]):
        raise ValueError("the final look must have some alpha to spend, or no futility boundary can meet its boundary")
    fractions = efficacy.information / efficacy.information[-1]
    allowed = spent_by(fractions, 1 - power, spending)

    def excess_power(drift: float) -> float:
        return 1 - _under_drift(drift, fractions, efficacy.z, allowed)[1] - power

    drift = root_near(excess_power, guess=float(efficacy.z[-1] + ndtri(power)))
    z, _ = _under_drift(drift, fractions, efficacy.z, allowed)
    return described(FutilityBoundaries(fractions, allowed, z, drift), f"Futility boundaries at power {power:g}")
