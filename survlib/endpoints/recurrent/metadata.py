"""How the rows of repeated events are named, and their measure of effect."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from survlib.results.effect import Measure
from survlib.results.metadata import Metadata
from survlib.results.rows import Rows, Value
from survlib.wording.language import N_

MOST_EVENTS_TOLD = 4  # subjects are counted by their number of events, up to this one or more


def rate_ratio(benefit_sign: int) -> Measure:
    """`benefit_sign` is 1 where fewer events are better. The rows are named as a Cox model's are."""
    return Measure("rate_ratio", N_("Rate ratio"), is_ratio=True, benefit_sign=-benefit_sign, statistic="hr")


def family_of(model: str) -> str:
    return "lwyy" if model.startswith("lwyy") else "negative_binomial"


@dataclass
class RecurrentMetadata(Metadata):
    def main_estimates(self, rows: Callable[..., Rows], arm: str) -> Iterator[tuple[str, str, Value]]:
        yield "event_rate", "years" if self.unit else "", rows("event_rate", arm)["rate"]

    def group_of_model(self, arm: str) -> str:
        """The `group` of a model's own rows and its covariates'. With three arms or more, each has its own model."""
        return arm if len(self.arms) > 2 else ""
