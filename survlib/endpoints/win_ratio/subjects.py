"""The subjects of a win ratio, with each component's outcome."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from survlib.ingest.subjects import Subjects
from survlib.keys.analysis import Benefit


@dataclass(frozen=True)
class Outcome:
    """Of one component, in the order of the subjects.

    A response has no `time`. Repeated events have `event_times`, in which each subject's stand together.
    """

    benefit: Benefit
    events: NDArray[np.int64]
    time: NDArray[np.float64] | None = None
    event_times: NDArray[np.float64] | None = None

    @property
    def form(self) -> str:
        return "response" if self.time is None else "time" if self.event_times is None else "count"


@dataclass(frozen=True, kw_only=True)
class Outcomes(Subjects):
    components: dict[str, Outcome]  # the most important first

    @property
    def with_event(self) -> NDArray[np.bool_]:
        """Who has an event in any component. Responses count only if there is no other kind."""
        timed = [each for each in self.components.values() if each.form != "response"]
        return np.any([each.events for each in timed or self.components.values()], axis=0)
