"""An analysis of repeated events as its tables and figures see it."""

import math
from functools import cached_property

from survlib.endpoints.recurrent.keys import NON_INFERIORITY
from survlib.endpoints.recurrent.metadata import RecurrentMetadata
from survlib.results.rows import Rows
from survlib.tables import cells
from survlib.tables.model import Cell
from survlib.tables.view import View
from survlib.wording.language import N_, _

_MODELS = {
    "lwyy": N_("LWYY model"),
    "lwyy_stratified": N_("Stratified LWYY model"),
    "lwyy_adjusted": N_("Adjusted LWYY model"),
    "negative_binomial": N_("Negative binomial model"),
    "negative_binomial_adjusted": N_("Adjusted negative binomial model"),
}


def to_two_digits(values: list[float | None], least: int = 1) -> cells.Format:
    """`least` decimals, or as many as give the smallest value two significant digits."""
    smallest = min(filter(None, values), default=1.0)
    return cells.decimals(min(9, max(least, 1 - math.floor(math.log10(smallest)))))


class RecurrentView(View):
    metadata: RecurrentMetadata

    @cached_property
    def rate(self) -> cells.Format:
        return to_two_digits([self.rows("event_rate", arm)["rate"].number for arm in self.arms])

    def counts_name(self) -> str:
        return _("Total events/N")

    def typical_name(self) -> str:
        return _("Events per 100 subject-years") if self.metadata.unit else _("Events per 100 units of time at risk")

    def typical(self, arm: str, with_limits: bool = True) -> Cell:
        rows = self.rows("event_rate", arm)
        return cells.with_limits(rows, self.rate, "rate") if with_limits else self.subgroup_typical(rows)

    def typical_in_subgroups(self) -> bool:
        return True

    def subgroup_typical(self, rows: Rows) -> Cell:
        return cells.show(rows["rate"], self.rate)

    def model_name(self, method: str) -> str:
        return _(_MODELS[method])

    def test_name(self, test: str) -> str:
        if test == NON_INFERIORITY:
            return _("Wald test of non-inferiority")
        return _("Wald test with the robust variance") if test.startswith("lwyy") else _("Wald test")

    def effect_method(self) -> str:
        if not self.metadata.effect_model.endswith("_adjusted") or not self.metadata.covariates:
            return super().effect_method()
        covariates = ", ".join(map(self.names.column, self.metadata.covariates))
        return _("{model} (covariates: {covariates})", model=super().effect_method(), covariates=covariates)
