"""The response rate of one arm."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike
from scipy.special import betaincinv

from survlib.stats.arguments import as_share
from survlib.stats.inference import Estimate
from survlib.stats.response.counts import as_responses
from survlib.stats.result import described


@dataclass(frozen=True)
class Proportion(Estimate):
    """A rate, as a fraction. Its limits are exact, and do not come from `se`."""

    responders: int = 0
    subjects: int = 0


def clopper_pearson(responders: int, subjects: int, confidence: float) -> Proportion:
    """The limits are quantiles of beta distributions, which sum the binomial tails."""
    rate, others, tail = responders / subjects, subjects - responders, (1 - confidence) / 2
    lower = float(betaincinv(responders, others + 1, tail)) if responders else 0.0
    upper = float(betaincinv(responders + 1, others, 1 - tail)) if others else 1.0
    return Proportion(rate, math.sqrt(rate * (1 - rate) / subjects), lower, upper, None, responders, subjects)


def proportion(response: ArrayLike, *, confidence: float = 0.95) -> Proportion:
    """Estimate a response rate, with Clopper and Pearson's exact limits.

    Parameters
    ----------
    response : array_like
        For each subject, 1 for a responder and 0 otherwise.
    confidence : float, default 0.95
        The level of the two-sided limits.

    Returns
    -------
    Proportion
        The rate as a fraction (`estimate`, `se`, `lower`, `upper`), and the counts `responders` and `subjects`.

    References
    ----------
    Clopper CJ, Pearson ES (1934). The use of confidence or fiducial limits illustrated in the case of the binomial.
    Biometrika 26, 404-413.

    Examples
    --------
    >>> import survlib
    >>> rate = survlib.proportion([1] * 14 + [0] * 27)
    >>> round(rate.estimate, 3), round(rate.lower, 3), round(rate.upper, 3)
    (0.341, 0.201, 0.506)
    """
    confidence = as_share("confidence", confidence)
    responded = as_responses(response)
    rate = clopper_pearson(int(responded.sum()), len(responded), confidence)
    return described(rate, "Proportion", rate.subjects, rate.responders, confidence)
