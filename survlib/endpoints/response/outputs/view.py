"""A response as its tables and figures see it."""

from survlib.endpoints.response.keys import NON_INFERIORITY
from survlib.endpoints.response.metadata import LOGISTIC, ResponseMetadata
from survlib.results.effect import Effect, Measure
from survlib.results.rows import Rows
from survlib.tables import cells
from survlib.tables.model import Cell
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import N_, _

_TESTS = {
    "risk_difference": N_("Miettinen-Nurminen"),
    "cmh": N_("Cochran-Mantel-Haenszel"),
    "fisher": N_("Fisher’s exact test"),
    NON_INFERIORITY: N_("Non-inferiority"),
}


class ResponseView(View):
    """Where the outcome is bad, those who have it are not called responders."""

    metadata: ResponseMetadata

    @property
    def is_good(self) -> bool:
        return self.metadata.benefit == "more_events"

    @property
    def has_strata(self) -> bool:
        return "strata" in self.rows("subjects")

    def counts_name(self) -> str:
        return _("Responders/N") if self.is_good else super().counts_name()

    def events_name(self) -> str:
        return _("Responders") if self.is_good else super().events_name()

    def no_events(self, arm: str) -> str:
        return _("{arm}: there are no responders.", arm=self.arm(arm)) if self.is_good else super().no_events(arm)

    def benefit_name(self) -> str:
        return _("A higher rate") if self.is_good else _("A lower rate")

    def effect_phrase(self) -> str:
        return _("difference in rates")

    def typical_name(self) -> str:
        return _("Rate, %")

    def typical(self, arm: str, with_limits: bool = True) -> Cell:
        rows = self.rows("proportion", arm)
        if not with_limits:
            return cells.show(rows["estimate"], cells.percent())
        against = () if self.metadata.against is None else (100 * self.metadata.against,)
        return cells.with_limits(rows, cells.percent(cells.decimals_beside(rows, against, 1, 100) if against else 1))

    def typical_in_subgroups(self) -> bool:
        return True

    def subgroup_typical(self, rows: Rows) -> Cell:
        return cells.show(rows["proportion"], cells.percent())

    def effect_cell(self, effect: Effect) -> Cell:
        """An adjusted odds ratio may stand in a column of differences, so it is named."""
        if effect.measure.is_ratio:
            return cells.joined(_("OR {ratio}", ratio="{}"), cells.effect(effect))
        return super().effect_cell(effect)

    def margin_text(self) -> str:
        return _("{number} points", number=super().margin_text())

    def _with_strata(self, name: str, stratified: bool) -> str:
        """Beside strata, a method that leaves them out says so."""
        if stratified:
            return _("{test}, stratified", test=name)
        return _("{test}, unstratified", test=name) if self.has_strata else name

    def test_name(self, test: str) -> str:
        if test == "binomial":
            return _("Exact binomial test against {rate}", rate=numbers.percentage(self.metadata.against or 0))
        name = _(_TESTS[test.removesuffix("_stratified")])
        if test == NON_INFERIORITY:
            return name
        return self._with_strata(name, test.endswith("_stratified") or (test == "cmh" and self.has_strata))

    def model_name(self, method: str) -> str:
        if method == LOGISTIC:
            return _("Logistic regression")
        if method.endswith("_stratified") and self.metadata.by_sample_size:
            return _("Miettinen-Nurminen difference, strata weighted by their size")
        return self._with_strata(_("Miettinen-Nurminen difference"), method.endswith("_stratified"))

    def reading_a_measure(self, measure: Measure) -> str:
        if measure.is_ratio:
            return super().reading_a_measure(measure)
        names = self.contrasted()
        if self.is_good:
            return _("The difference is {arm} minus {reference}, in percentage points; higher is better.", **names)
        return _("The difference is {arm} minus {reference}, in percentage points; lower is better.", **names)

    def interaction_test(self) -> str:
        text = _("The interaction is tested by the score test that the differences are equal; its p-value is nominal.")
        if len(self.compared) > 1:
            text += " " + _("That of all arms is the smallest of theirs, after Holm’s adjustment.")
        return text
