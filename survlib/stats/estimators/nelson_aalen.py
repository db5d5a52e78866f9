"""The Nelson-Aalen estimator of the cumulative hazard."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import as_number, as_share
from survlib.stats.estimators.kaplan_meier import check_conventions
from survlib.stats.inference import Estimate, normal_quantile, positive_estimate
from survlib.stats.reasons import Reason
from survlib.stats.result import Curve, described
from survlib.stats.risk_sets import count_up_to, first_gap, is_after, risk_table
from survlib.stats.sample import Floats, event_counts, right_censored


@dataclass(frozen=True)
class NelsonAalen(Curve):
    """The cumulative hazard at each distinct time. It has no estimate after either of the two last fields."""

    time: Floats
    cumulative_hazard: Floats
    se: Floats
    confidence: float
    identified_until: float
    followed_until: float

    def at(self, time: float) -> Estimate:
        """The cumulative hazard, with limits on the log scale."""
        time = as_number("time", time)
        if is_after(time, self.identified_until):
            return Estimate(reason=Reason.RISK_SET_EMPTIES)
        if is_after(time, self.followed_until):
            return Estimate(reason=Reason.AFTER_FOLLOW_UP)
        index = int(count_up_to(self.time, time)) - 1
        if index < 0 or self.cumulative_hazard[index] == 0:
            return Estimate(0.0, 0.0, 0.0, 0.0)
        hazard = float(self.cumulative_hazard[index])
        return positive_estimate(math.log(hazard), float(self.se[index]) / hazard, self.confidence)

    def band(self) -> tuple[Floats, Floats]:
        """The lower and the upper limits that `at` gives, at every time of the curve."""
        hazard = self.cumulative_hazard
        log_se = np.divide(self.se, hazard, out=np.zeros(len(hazard)), where=hazard > 0)
        factor = np.exp(normal_quantile(self.confidence) * log_se)
        return hazard / factor, hazard * factor


def nelson_aalen(
    time: ArrayLike,
    event: ArrayLike,
    *,
    entry: ArrayLike | None = None,
    confidence: float = 0.95,
    conventions: str = "sas",
) -> NelsonAalen:
    """The Nelson-Aalen estimate of the cumulative hazard.

    It is the sum of d/n, with Aalen's variance, the sum of d/n². It ends where the Kaplan-Meier curve does.

    Parameters
    ----------
    time : array_like
        Each subject's time to the event or to censoring.
    event : array_like
        1 or True for an event, 0 or False for a censored time.
    entry : array_like, optional
        Each subject's time of delayed entry. A subject is at risk at t when entry < t <= time.
    confidence : float, default 0.95
        The level of the two-sided confidence limits.
    conventions : {"sas", "r"}, default "sas"
        Whose choices to follow where SAS and R differ, as after the end of follow-up.

    Returns
    -------
    NelsonAalen
        The arrays `time`, `cumulative_hazard` and `se`. `at(time)` gives an `Estimate`, with limits on the log scale.

    References
    ----------
    Nelson W (1972). Theory and applications of hazard plotting for censored failure data. Technometrics 14:945–966.

    Aalen OO (1978). Nonparametric inference for a family of counting processes. Annals of Statistics 6:701–726.

    Examples
    --------
    By time 6, one of five subjects at risk and then one of three have had the event: 1/5 + 1/3.

    >>> import survlib
    >>> time, event = [3, 5, 6, 7, 9], [1, 0, 1, 1, 0]
    >>> at_six = survlib.nelson_aalen(time, event).at(6)
    >>> print(f"{at_six.estimate:.4f}, standard error {at_six.se:.4f}")
    0.5333, standard error 0.3887
    """
    check_conventions(conventions)
    confidence = as_share("confidence", confidence)
    sample = right_censored(time, event, entry)
    table = risk_table(sample)
    at_risk, events = table.at_risk[0], table.events[0]

    hazard = events / at_risk
    variance = np.cumsum(hazard / at_risk)

    ends_in_censoring = table.censored[0, -1] > 0
    followed_until = float(table.time[-1]) if conventions == "sas" and ends_in_censoring else np.inf
    curve = NelsonAalen(table.time, np.cumsum(hazard), np.sqrt(variance), confidence, first_gap(sample), followed_until)
    return described(curve, "Nelson-Aalen cumulative hazard", *event_counts(sample.event), confidence, sample.entry)
