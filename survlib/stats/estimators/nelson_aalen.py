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
    """The sum of d/n, with Aalen's variance, the sum of d/n². It ends where the Kaplan-Meier curve does."""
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
