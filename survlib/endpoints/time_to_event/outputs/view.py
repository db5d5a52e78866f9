"""A time-to-event analysis as its tables and figures see it."""

from survlib.endpoints.time_to_event.keys.tests import AGAINST_A_MARGIN, IN_COX_MODEL
from survlib.endpoints.time_to_event.metadata import EventMetadata, hazard_ratio, median_rows
from survlib.endpoints.time_to_event.outputs.names import REGRESSIONS, name_of_model, name_of_test
from survlib.endpoints.time_to_event.outputs.quantiles import median_cell, median_range, range_note
from survlib.endpoints.time_to_event.outputs.sensitivity import switching
from survlib.results.effect import Effect, Measure
from survlib.results.rows import Rows
from survlib.tables import cells
from survlib.tables.model import Cell
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

_RANK_TESTS = ("logrank_", "wilcoxon_permutation")


class EventView(View):
    metadata: EventMetadata

    def model_name(self, method: str) -> str:
        name = name_of_model(method, self.metadata.competing)
        with_strata = "cox_adjusted" in method and "strata" in self.rows("subjects")
        return _("{model}, stratified", model=name) if with_strata and method == self.metadata.effect_model else name

    def ratio_name(self, method: str | None = None) -> str:
        """By default, of the model that goes with the primary test."""
        family = REGRESSIONS[method or self.metadata.effect_model][0]
        return _(hazard_ratio(family, self.metadata.competing, self.metadata.benefit_sign).title)

    def is_stratified(self, test: str) -> bool:
        """The interval tests are stratified under their own names."""
        if self.metadata.interval_censored:
            return "strata" in self.rows("subjects") and test.startswith(_RANK_TESTS)
        return "_stratified" in test or (test in IN_COX_MODEL and "strata" in self.rows("subjects"))

    def test_name(self, test: str, as_in_the_paper: bool = False) -> str:
        """Beside strata, a test that stands among stratified ones and is not says so."""
        name = name_of_test(test, self.metadata.competing, as_in_the_paper)
        if self.metadata.interval_censored and self.is_stratified(test):
            return _("{test}, stratified", test=name)
        pools_the_strata = self.metadata.interval_censored and "strata" in self.rows("subjects")
        if (pools_the_strata and test not in AGAINST_A_MARGIN) or self.results.has(
            f"{test.partition(':')[0]}_stratified"
        ):
            return _("{test}, unstratified", test=name)
        return name

    def hazard_ratio(self, method: str, arm: str, term: str = "") -> Cell:
        """With its limits, whose digits tell on which side of 1 and of the margin they lie."""
        margins = [] if self.metadata.margin is None else [self.metadata.margin]
        return cells.ratio_with_limits(self.rows(method, arm, term), *margins)

    def efficacy(self, arm: str) -> Cell:
        """100 (1 - hazard ratio), whose lower limit is the ratio's upper one."""
        rows, thresholds = self.results.model(arm), (0, 100 * (1 - (self.metadata.margin or 1)))
        known = [100 * (1 - limit) for end in ("lower", "upper") if (limit := rows[end].number) is not None]
        decimals = max((numbers.beside(limit, *thresholds, decimals=1) for limit in known), default=1)
        turned = {"estimate": rows["hr"], "lower": rows["upper"], "upper": rows["lower"]}
        return cells.with_limits(turned, lambda ratio: numbers.fixed(100 * (1 - ratio), decimals))

    @property
    def beside_the_unadjusted(self) -> bool:
        """Whether the hazard ratios of the arm alone hold all that the primary analysis reports of its effect."""
        return "_adjusted" not in self.metadata.effect_model and not self.metadata.show_efficacy

    @property
    def by_restricted_means(self) -> bool:
        """Then the hazard ratio may point the other way, and is not the effect that goes with the test."""
        return self.metadata.primary == "rmst_difference"

    def _incidence_time(self) -> float | None:
        """The last landmark at which every arm has an incidence."""
        for time in reversed(self.metadata.landmarks):
            if all(self.rows("cumulative_incidence", arm, at=time)["estimate"].number is not None for arm in self.arms):
                return time
        return next(iter(self.metadata.landmarks), None)

    def typical_name(self) -> str:
        """Its median, or under competing risks its cumulative incidence."""
        if not self.metadata.competing:
            return self.in_unit(_("Median"))
        time = self._incidence_time()
        return _("Incidence, %") if time is None else _("Incidence at {time}, %", time=self.duration(time))

    def typical(self, arm: str, with_limits: bool = True) -> Cell:
        if self.metadata.interval_censored:
            return median_cell(self, arm) if with_limits else median_range(self, arm)
        rows, style = median_rows(self.results, arm), self.time
        if self.metadata.competing:
            if (time := self._incidence_time()) is None:
                return Cell("–")
            rows, style = self.rows("cumulative_incidence", arm, at=time), cells.percent()
        return cells.with_limits(rows, style) if with_limits else cells.show(rows["estimate"], style)

    def typical_value(self, arm: str) -> float | None:
        """The number behind `typical`."""
        if not self.metadata.competing:
            return median_rows(self.results, arm)["estimate"].number
        time = self._incidence_time()
        return None if time is None else self.rows("cumulative_incidence", arm, at=time)["estimate"].number

    def typical_in_subgroups(self) -> bool:
        return not self.metadata.competing

    def subgroup_typical(self, rows: Rows) -> Cell:
        if not self.metadata.interval_censored:
            return cells.show(rows["median"], self.time)
        start, end = (cells.show(rows[f"median_{side}"], self.time) for side in ("left", "right"))
        if rows["median_right"].number is None or start == end:
            return end
        return cells.joined(_("{start} to {end}", start="{}", end="{}"), start, end)

    def typical_notes(self) -> list[str]:
        return [range_note()] if self.metadata.interval_censored else []

    def effect_method(self) -> str:
        if self.by_restricted_means:
            return _("Restricted means up to {time}", time=self.duration(self.metadata.horizon or 0))
        if "_adjusted" not in self.metadata.effect_model:
            return super().effect_method()
        covariates = ", ".join(map(self.names.column, self.metadata.covariates))
        return _("{model}; covariates: {covariates}", model=super().effect_method(), covariates=covariates)

    def reading_a_measure(self, measure: Measure) -> str:
        names = self.contrasted()
        if measure.is_ratio:
            return self.reading_a_hazard_ratio()
        if self.metadata.benefit_sign > 0:
            return _("The difference is {arm} minus {reference}; higher is better.", **names)
        return _("The difference is {arm} minus {reference}; the event is good, so lower is better.", **names)

    def reading_a_hazard_ratio(self) -> str:
        names = self.contrasted()
        if self.metadata.benefit_sign > 0:
            return _("The hazard ratio compares {arm} with {reference}; lower is better.", **names)
        return _("The hazard ratio compares {arm} with {reference}; the event is good, so higher is better.", **names)

    def further_sensitivity(self, arm: str) -> list[tuple[str, Effect, str]]:
        return switching.lines(self, arm)

    def interaction_test(self) -> str:
        if self.metadata.effect_family == "fine_gray":
            return super().interaction_test()
        return _("The interaction is tested by the likelihood ratio; its p-value is nominal.")

    def effect_phrase(self) -> str:
        if not self.by_restricted_means:
            return super().effect_phrase()
        return _("difference in restricted means up to {time}", time=self.duration(self.metadata.horizon or 0))

    def summary_notes(self) -> list[str]:
        if not self.metadata.competing:
            return []
        return [_("Competing events: {counts}.", counts=self.competing_counts(self.arms))]

    def competing_counts(self, arms: list[str]) -> str:
        def of(arm: str) -> str:
            rows = self.rows("subjects", arm)
            count = "/".join(cells.count(rows[statistic]).text for statistic in ("competing", "n"))
            return _("{count} with {arm}", count=count, arm=self.arm(arm)) if arm else count

        return numbers.listed([of(arm) for arm in arms])
