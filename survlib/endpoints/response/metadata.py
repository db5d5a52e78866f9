"""How the rows of a response are named, and its measures of effect."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from survlib.results.effect import Measure
from survlib.results.metadata import Metadata
from survlib.results.rows import Rows, Value
from survlib.wording.language import N_

LOGISTIC, SUBGROUP = "logistic_adjusted", "risk_difference_subgroup"


def difference_in_rates(benefit_sign: int) -> Measure:
    """`benefit_sign` is 1 where more responders are better."""
    title = N_("Difference in rates, points")
    return Measure("risk_difference", title, is_ratio=False, benefit_sign=benefit_sign, in_percent=True)


def adjusted_odds_ratio(benefit_sign: int) -> Measure:
    return Measure("odds_ratio", N_("Odds ratio"), is_ratio=True, benefit_sign=benefit_sign, statistic="or")


@dataclass
class ResponseMetadata(Metadata):
    against: float | None = None
    by_sample_size: bool = False  # the weights of the strata
    responders: tuple[str, ...] = ()  # the categories of a best overall response
    confirmed: bool = False

    def main_estimates(self, rows: Callable[..., Rows], arm: str) -> Iterator[tuple[str, str, Value]]:
        yield "proportion", "", rows("proportion", arm)["estimate"]
