"""What a look says about the end of the trial, and about the hazard ratio that it would take to cross."""

import math

from scipy.special import ndtr

from survlib.stats.arguments import as_number, as_share


def conditional_power(z: float, information: float, final_boundary: float, *, drift: float | None = None) -> float:
    """The chance of crossing the final boundary, given the statistic at an interim look. No look is made in between.

    Parameters
    ----------
    z : float
        The statistic at this look, positive for benefit.
    information : float
        This look's fraction of the planned information, between 0 and 1.
    final_boundary : float
        The value that Z must reach at the planned information.
    drift : float, optional
        The mean of the final Z under the effect assumed for the rest of the trial. For a hazard ratio HR, D planned
        events and arms of equal size, it is -ln(HR) √D / 2. By default the trend goes on: it is z / √information.

    Returns
    -------
    float
        The conditional power.

    References
    ----------
    Lan KKG, Wittes J (1988). The B-value: a tool for monitoring data. Biometrics 44, 579-585.

    Examples
    --------
    >>> import survlib
    >>> round(survlib.conditional_power(1.5, 0.64, 2.0), 3)
    0.417
    """
    z, final_boundary = as_number("z", z), as_number("final_boundary", final_boundary)
    information = as_share("information", information)
    score, remaining = z * math.sqrt(information), 1 - information
    drift = score / information if drift is None else as_number("drift", drift)
    expected = score + drift * remaining
    return float(ndtr((expected - final_boundary) / math.sqrt(remaining)))


def log_ratio_se(events: float, share: float) -> float:
    """The standard error of a log hazard ratio near 0, when one arm has this share of subjects (Schoenfeld 1981)."""
    return 1 / math.sqrt(events * share * (1 - share))
