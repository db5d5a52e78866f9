"""The two-by-two tables that every comparison of response rates starts from."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.result import Result, described, stratified
from survlib.stats.sample import Bools, Floats, as_flags, as_strata, two_arms

AnyResult = TypeVar("AnyResult", bound=Result)


@dataclass(frozen=True)
class Tables:
    """One table for each stratum that holds both arms: x of n subjects respond, in the compared arm (1) and the
    reference (0). `subjects` and `responders` count the other strata too."""

    x1: Floats
    n1: Floats
    x0: Floats
    n0: Floats
    contrast: str
    subjects: int
    responders: int

    @property
    def size(self) -> Floats:
        return self.n1 + self.n0

    @property
    def differences(self) -> Floats:
        return self.x1 / self.n1 - self.x0 / self.n0

    def describe(self, result: AnyResult, method: str, strata: object, confidence: float | None = None) -> AnyResult:
        title = f"{stratified(method, strata)}, {self.contrast}"
        return described(result, title, self.subjects, self.responders, confidence)


def as_responses(response: ArrayLike) -> Bools:
    return as_flags("response", response, None, "1 for a responder or 0 for a non-responder")


def tables(response: ArrayLike, group: ArrayLike, reference: Hashable | None, strata: ArrayLike | None) -> Tables:
    """A stratum with only one arm holds no comparison, so it has no table."""
    responded = as_responses(response)
    compared, contrast = two_arms(group, reference, len(responded))
    layers = as_strata(strata, len(responded))

    cell = 4 * layers.codes + 2 * compared + responded
    counts = np.bincount(cell, minlength=4 * len(layers)).reshape(-1, 2, 2).astype(float)  # stratum, arm, response
    counts = counts[counts.sum(axis=2).min(axis=1) > 0]
    if not len(counts):
        raise NotEstimable(Reason.NO_SHARED_STRATUM)
    x0, x1 = counts[:, :, 1].T
    n0, n1 = counts.sum(axis=2).T
    return Tables(x1, n1, x0, n0, contrast, len(responded), int(responded.sum()))
