"""One response, ready to be analysed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from survlib.endpoints.response.keys import Response
from survlib.endpoints.response.subjects import Responses
from survlib.stats.reasons import NotEstimable, Reason
from survlib.stats.sample import Bools, Ints


@dataclass(frozen=True)
class Pair:
    """Subjects of a compared arm and of the reference, as the kernels take them."""

    response: Bools
    compared: Bools
    strata: Ints | None


@dataclass(frozen=True)
class Endpoint:
    settings: Response
    subjects: Responses
    confidence: float
    conventions: str

    @property
    def arms(self) -> tuple[str, ...]:
        return self.subjects.arm.levels

    @property
    def benefit_sign(self) -> int:
        """1 if more responders are better."""
        return 1 if self.settings.benefit == "more_events" else -1

    @cached_property
    def everyone(self) -> Bools:
        return np.ones(len(self.subjects.responded), dtype=bool)

    @cached_property
    def by_arm(self) -> dict[str, Bools]:
        return {arm: self.subjects.arm.codes == code for code, arm in enumerate(self.arms)}

    @property
    def with_stratum(self) -> Bools:
        return self.everyone if self.subjects.strata is None else self.subjects.strata.codes >= 0

    def with_the_reference(self, arm: str) -> Bools:
        return self.by_arm[arm] | self.by_arm[self.arms[0]]

    def pair(self, arm: str, *, stratified: bool = False, among: Bools | None = None) -> Pair:
        """An arm and the reference alone. With strata, a subject who has none is left out."""
        rows = self.with_the_reference(arm) & (self.everyone if among is None else among)
        strata = self.subjects.strata if stratified else None
        rows = rows & self.with_stratum if strata else rows
        compared = self.by_arm[arm][rows]
        if compared.all() or not compared.any():
            raise NotEstimable(Reason.NO_SUBJECTS)
        return Pair(self.subjects.responded[rows], compared, strata.codes[rows] if strata else None)

    def group_of_test(self, arm: str) -> str:
        """A test of two arms has its rows under no group, unless there are more arms."""
        return arm if len(self.arms) > 2 else ""
