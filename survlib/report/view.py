"""One analysis as the report sees it: its results, and the wording that its tables and figures share."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from survlib.analysis.results import Results, Value
from survlib.report import cells
from survlib.report.model import Cell
from survlib.report.wording import numbers
from survlib.report.wording.language import _
from survlib.report.wording.names import Names
from survlib.report.wording.vocabulary import UNITS, duration, name_of_model, name_of_test
from survlib.study.keys.tests import NON_INFERIORITY

NO_BREAK = "\u00a0"
_RANK_TESTS = ("logrank_", "wilcoxon_permutation")


@dataclass
class View:
    """`arms` are in the order shown, which need not begin with the reference."""

    results: Results
    confidence: float
    names: Names = field(default_factory=Names)

    def __post_init__(self) -> None:
        self.facts = self.results.facts
        self.rows = self.results.rows
        self.names = self.names.over(self.facts.variable_labels)
        self.reference = self.facts.arms[0]
        self.arms = self.names.ordered(self.names.group, self.facts.arms)
        self.compared = [arm for arm in self.arms if arm != self.reference]

    def arm(self, arm: str) -> str:
        return self.names.level(self.names.group, arm) if arm else _("All subjects")

    def headed(self, arm: str) -> str:
        return f"{self.arm(arm)} (N\u00a0=\u00a0{numbers.whole(self.size(arm))})"

    def size(self, arm: str) -> float:
        return self.rows("subjects", arm).number("n")

    def contrast(self, arm: str) -> str:
        return _("{arm} against {reference}", arm=self.arm(arm), reference=self.arm(self.reference))

    def compared_cells(self, by_arm: dict[str, Cell]) -> list[Cell]:
        """A cell for each arm, blank for the reference."""
        return [by_arm.get(arm, Cell("")) for arm in self.arms]

    def in_unit(self, text: str) -> str:
        return f"{text} ({_(UNITS[self.facts.unit])})" if self.facts.unit else text

    def duration(self, time: float) -> str:
        return duration(time, self.facts.unit)

    def at_time(self, time: float) -> str:
        when = self.duration(time)
        return _("At {time}", time=when) if self.facts.unit else _("At time {time}", time=when)

    @property
    def time_axis(self) -> str:
        return self.in_unit(_("Time"))

    @property
    def level(self) -> str:
        return numbers.percentage(self.confidence)

    @property
    def ci(self) -> str:
        return _("{level} CI", level=self.level).replace(" ", NO_BREAK)

    def with_ci(self, text: str) -> str:
        return f"{text} ({self.ci})"

    @cached_property
    def time_decimals(self) -> int:
        """Estimated times get one decimal, or more when the unit is long for them."""
        medians = [
            value.number
            for key, value in self.results.values.items()
            if key.method == "quantile" and key.at == 0.5 and key.statistic == "estimate" and value.number
        ]
        scale = min(medians or [self.facts.ticks[-1] / 2])
        return min(9, max(1, 1 - math.floor(math.log10(scale / 5))))

    @property
    def time(self) -> cells.Format:
        return cells.decimals(self.time_decimals)

    @cached_property
    def threshold(self) -> float | None:
        """What the primary p-value is held to, if anything."""
        return self.results.primary().get("threshold", Value(None)).number

    @cached_property
    def _thresholds(self) -> list[float]:
        """Those that a reader holds a p-value to: the primary test's, and the intervals' level."""
        usual = round(1 - self.confidence, 12)
        return [usual, *([usual / 2] if self.facts.one_sided else []), *([self.threshold] if self.threshold else [])]

    def p(self, value: Value) -> Cell:
        return cells.p(value, *self._thresholds)

    def p_statement(self, p: float) -> str:
        return numbers.p_statement(p, *self._thresholds)

    def model_name(self, method: str) -> str:
        return name_of_model(method, self.facts.competing)

    def ratio_name(self, method: str | None = None) -> str:
        """By default, of the headline model."""
        if not self.facts.competing:
            return _("Hazard ratio")
        subdistribution = (method or self.facts.effect_model).startswith("fine_gray")
        return _("Subdistribution hazard ratio") if subdistribution else _("Cause-specific hazard ratio")

    def is_stratified(self, test: str) -> bool:
        """The interval tests are stratified under their own names."""
        if self.facts.interval_censored:
            return "strata" in self.rows("subjects") and test.startswith(_RANK_TESTS)
        return "_stratified" in test

    def test_name(self, test: str, as_in_the_paper: bool = False) -> str:
        """Beside strata, a test that stands among stratified ones and is not says so."""
        name = name_of_test(test, self.facts.competing, as_in_the_paper)
        if self.facts.interval_censored and self.is_stratified(test):
            return _("{test}, stratified", test=name)
        pools_the_strata = self.facts.interval_censored and "strata" in self.rows("subjects")
        if (pools_the_strata and test != NON_INFERIORITY) or self.results.has(f"{test.partition(':')[0]}_stratified"):
            return _("{test}, unstratified", test=name)
        return name

    def hazard_ratio(self, method: str, arm: str, term: str = "") -> Cell:
        """With its limits, whose digits tell on which side of 1 and of the margin they lie."""
        margins = [] if self.facts.margin is None else [self.facts.margin]
        return cells.hazard_ratio(self.rows(method, arm, term), *margins)
