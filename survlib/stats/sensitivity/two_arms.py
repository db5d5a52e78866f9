"""The trial that both sensitivity analyses start from: two arms, right-censored times, and a Cox model of the arm."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arguments import check_choice
from survlib.stats.inference import Contrast
from survlib.stats.models.cox import Ties, cox
from survlib.stats.models.regression import design
from survlib.stats.reasons import NotEstimable
from survlib.stats.risk_sets import TIE_TOLERANCE
from survlib.stats.sample import Bools, Floats, Ints, as_strata, as_times, right_censored, two_arms

# Both methods work on many versions of the data at once. A batch of this many values stays in the processor's cache.
BATCH = 2**16


@dataclass(frozen=True)
class TwoArms:
    """`covariates` has a row for each covariate, and none if the model is of the arm alone."""

    time: Floats
    event: Bools
    compared: Bools
    stratum: Ints
    covariates: Floats
    ties: Ties
    contrast: str

    def __len__(self) -> int:
        return len(self.time)

    def log_hazard_ratio(self, time: ArrayLike, event: Bools) -> Contrast:
        """The arm's coefficient, had these been the subjects' outcomes. Raises `NotEstimable` if it has none."""
        columns = {"arm": self.compared} | {str(number): row for number, row in enumerate(self.covariates)}
        coefficient = cox(time, event, columns, strata=self.stratum, ties=self.ties).coefficients["arm"]
        if coefficient.reason:
            raise NotEstimable(coefficient.reason)
        return coefficient


def as_two_arms(
    time: ArrayLike,
    event: ArrayLike,
    group: ArrayLike,
    reference: Hashable | None,
    strata: ArrayLike | None,
    covariates: Mapping[str, ArrayLike] | None,
    ties: Ties,
) -> TwoArms:
    check_choice("ties", ties, get_args(Ties))
    sample = right_censored(time, event)
    size = len(sample)
    compared, contrast = two_arms(group, reference, size)
    rows = np.empty((0, size)) if covariates is None else design(covariates, size).rows
    return TwoArms(sample.time, sample.event, compared, as_strata(strata, size).codes, rows, ties, contrast)


def as_longest_follow_up(values: ArrayLike, time: Floats) -> Floats:
    """No subject's own time may exceed it. One that does so only by rounding error stands in for it."""
    longest = as_times("longest_follow_up", values, len(time))
    too_short = longest < time * (1 - TIE_TOLERANCE)
    if too_short.any():
        index = int(too_short.argmax())
        raise ValueError(
            f"longest_follow_up[{index}] is {longest[index]}, but the subject was followed to {time[index]}:"
            " give the time from the subject's start to the data cut-off"
        )
    return np.maximum(longest, time)
