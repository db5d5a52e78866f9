"""What a look says about the end of the trial, and about the hazard ratio that it would take to cross."""

import math

from scipy.special import ndtr

from survlib.stats.arguments import as_number, as_share


def conditional_power(z: float, information: float, final_boundary: float, *, drift: float | None = None) -> float:
    """The chance that Z reaches `final_boundary` at the planned information, given `z` at this fraction of it.

    `drift` is the mean of the final Z under the effect assumed for the rest of the trial. By default the trend goes
    on, and it is z / √t (Lan and Wittes 1988). No look is made in between.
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
