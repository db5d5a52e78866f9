"""One analysis as the report sees it: its results, and the wording that its tables and figures share."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from survlib.results.decision import Decision
from survlib.results.effect import BENEFIT, HARM, NEITHER, Effect, Measure
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.results.rows import Rows, Value
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.names import Names
from survlib.wording.units import UNITS, duration

NO_BREAK = "\u00a0"
_SIDES = {Decision.BENEFIT: BENEFIT, Decision.HARM: HARM}


def within_a_sentence(name: str) -> str:
    """Of a name as a column's heading gives it."""
    return (name[:1].lower() + name[1:]).replace(", %", " (%)")


@dataclass
class View:
    """`arms` are in the order shown, which need not begin with the reference.

    A kind of endpoint overrides the methods from `counts` on, which give the summary, the forests, the sensitivity
    table and the subgroups their words.
    """

    results: Results
    confidence: float
    names: Names = field(default_factory=Names)

    def __post_init__(self) -> None:
        self.metadata: Metadata = self.results.metadata
        self.rows = self.results.rows
        self.names = self.names.over(self.metadata.variable_labels, self.metadata.level_orders)
        self.reference = self.metadata.arms[0]
        self.arms = self.names.ordered(self.names.group, self.metadata.arms)
        self.compared = [arm for arm in self.arms if arm != self.reference]

    def arm(self, arm: str) -> str:
        return self.names.level(self.names.group, arm) if arm else _("All subjects")

    def headed(self, arm: str) -> str:
        size = cells.count(self.rows("subjects", arm)["n"])
        return cells.heading(f"{self.arm(arm)} (N\u00a0=\u00a0{size.text})", size)

    def table_by_arm(self, name: str, caption: str, stub: str) -> Table:
        return Table(name, caption, [(stub,), *((self.headed(arm),) for arm in self.arms)], align="centre")

    def size(self, arm: str) -> float:
        return self.rows("subjects", arm).number("n")

    def contrast(self, arm: str) -> str:
        return _("{arm} against {reference}", arm=self.arm(arm), reference=self.arm(self.reference))

    def compared_cells(self, by_arm: dict[str, Cell]) -> list[Cell]:
        """A cell for each arm, blank for the reference."""
        return [by_arm.get(arm, Cell("")) for arm in self.arms]

    def in_unit(self, text: str) -> str:
        return f"{text} ({_(UNITS[self.metadata.unit])})" if self.metadata.unit else text

    def duration(self, time: float) -> str:
        return duration(time, self.metadata.unit)

    def at_time(self, time: float) -> str:
        when = self.duration(time)
        return _("At {time}", time=when) if self.metadata.unit else _("At time {time}", time=when)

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
        scale = min(medians or [self.metadata.ticks[-1] / 2])
        return min(9, max(1, 1 - math.floor(math.log10(scale / 5))))

    @property
    def time(self) -> cells.Format:
        return cells.decimals(self.time_decimals)

    @cached_property
    def threshold(self) -> float | None:
        """The significance level of the primary p-value, if it has one."""
        return self.results.primary().get("threshold", Value(None)).number

    @cached_property
    def _thresholds(self) -> list[float]:
        """Those that a reader holds a p-value to: the primary test's, and the intervals' level."""
        usual = round(1 - self.confidence, 12)
        return [usual, *([usual / 2] if self.metadata.one_sided else []), *([self.threshold] if self.threshold else [])]

    def p(self, value: Value) -> Cell:
        return cells.p(value, *self._thresholds)

    def p_statement(self, p: float) -> str:
        return numbers.p_statement(p, *self._thresholds)

    @property
    def tested(self) -> bool:
        """Whether there is a primary test."""
        return self.metadata.primary is not None

    @property
    def tested_now(self) -> bool:
        """Not between its looks, when any decision dates from an earlier one and the estimates are descriptive."""
        return self.tested and self.rows("testing").get("tested_now").number != 0

    @property
    def with_effect(self) -> list[str]:
        """The compared arms, unless this kind of endpoint estimates no effect."""
        return self.compared if self.metadata.measure else []

    def decision(self, arm: str) -> Decision:
        return self.results.decisions[arm]

    def side_declared(self, arm: str) -> int:
        """BENEFIT or HARM where the present data show that one arm is better, which non-inferiority does not."""
        declares = self.tested_now and not self.metadata.non_inferiority
        return _SIDES.get(self.decision(arm), NEITHER) if declares else NEITHER

    def effect_cell(self, effect: Effect) -> Cell:
        margins = [] if self.metadata.margin is None else [self.metadata.margin]
        return cells.effect(effect, *margins, time_decimals=self.time_decimals if effect.measure.in_time else 1)

    def effect(self, arm: str) -> Cell:
        return self.effect_cell(self.results.effect(arm))

    def measure_name(self, measure: Measure | None = None) -> str:
        """By default, of the model that goes with the primary test."""
        measure = measure or self.metadata.measure
        assert measure is not None
        return self.in_unit(_(measure.title)) if measure.in_time else _(measure.title)

    def effect_name(self) -> str:
        return self.measure_name(self.metadata.test_measure)

    def in_prose(self, estimate: Cell, in_points: bool = False) -> str:
        """An estimate with its limits, as a sentence gives it: 0.61 (95% CI 0.52 to 0.71)."""
        value, bracket, limits = estimate.text.removesuffix(")").rpartition(" (")
        if not bracket:
            return estimate.text
        value = _("{number} percentage points", number=value) if in_points else value
        lower, _separator, upper = limits.partition(numbers.separator())
        return _("{value} ({ci} {lower} to {upper})", value=value, ci=self.ci, lower=lower, upper=upper)

    def effect_in_prose(self, effect: Effect) -> str:
        return self.in_prose(self.effect_cell(effect), in_points=effect.measure.in_percent)

    def margin_text(self) -> str:
        """As the effect is printed."""
        measure, margin = self.metadata.measure, self.metadata.margin or 0
        return numbers.plain(100 * margin if measure and measure.in_percent else margin)

    def primary_name(self) -> str:
        """With its sides and its margin."""
        test = self.test_name(self.metadata.primary or "")
        if self.metadata.margin is not None:
            test = _("{test}, margin {margin}", test=test, margin=self.margin_text())
        return _("{test}, one-sided", test=test) if self.metadata.one_sided else _("{test}, two-sided", test=test)

    def primary_p(self, arm: str) -> Cell:
        """Of an arm against the reference; with several, after Holm's adjustment."""
        if not self.tested:
            return Cell("–")
        return self.p(self.results.primary(arm if self.compared else "")["p_holm" if len(self.compared) > 1 else "p"])

    def p_name(self) -> str:
        name = _("Holm p") if len(self.compared) > 1 else "p"
        return _("{test}, one-sided", test=name) if self.metadata.one_sided else name

    def all_arms_test(self) -> str | None:
        p = self.results.primary()["p"].number if self.metadata.tests_all_arms else None
        return None if p is None else _("Test of all arms: {p}", p=self.p_statement(p))

    def method_statement(self) -> str:
        if not self.with_effect:
            return _("Test: {test}.", test=self.primary_name()) if self.tested else ""
        if not self.tested:
            return _("Effect: {model}.", model=self.effect_method())
        return _("Test: {test}. Effect: {model}.", test=self.primary_name(), model=self.effect_method())

    def methods_note(self) -> str:
        return f"{self.method_statement()} {self.reading_the_effect()}" if self.with_effect else self.method_statement()

    def contrasted(self) -> dict[str, str]:
        """The `arm` and the `reference` of a sentence that holds for every comparison."""
        arm = self.arm(self.compared[0]) if len(self.compared) == 1 else _("each arm")
        return {"arm": arm, "reference": self.arm(self.reference)}

    def reading_a_measure(self, measure: Measure) -> str:
        """It names no arm as favoured, since it also stands beneath a result that goes the other way."""
        values = self.contrasted() | {"measure": _(measure.title), "null": numbers.whole(measure.no_effect)}
        if measure.benefit_sign > 0:
            return _("{measure}: {arm} against {reference}; above {null} is better.", **values)
        return _("{measure}: {arm} against {reference}; below {null} is better.", **values)

    def reading_the_effect(self) -> str:
        return self.reading_a_measure(self.results.effect(self.compared[0]).measure)

    # What follows is each kind of endpoint's to say.

    def subjects_name(self) -> str:
        return _("Subjects")

    def events_name(self) -> str:
        return _("Events")

    def no_events(self, arm: str) -> str:
        return _("{arm}: there are no events.", arm=self.arm(arm))

    def benefit_name(self) -> str:
        return _("Fewer or later events") if self.metadata.benefit_sign > 0 else _("More or earlier events")

    def effect_phrase(self) -> str:
        """The name of the effect, within a sentence."""
        return within_a_sentence(self.effect_name())

    def summary_notes(self) -> list[str]:
        """For the summary's table, beyond `typical_notes`."""
        return []

    def counts_name(self) -> str:
        return _("Events/N")

    def counts(self, rows: Rows) -> Cell:
        """Of an arm, or of an arm within a subgroup."""
        return cells.out_of(rows)

    def typical_name(self) -> str:
        """Of what sums up one arm, such as its median."""
        raise NotImplementedError

    def typical(self, arm: str, with_limits: bool = True) -> Cell:
        raise NotImplementedError

    def typical_in_subgroups(self) -> bool:
        """Whether `subgroup_typical` applies."""
        return False

    def subgroup_typical(self, rows: Rows) -> Cell:
        raise NotImplementedError

    def typical_notes(self) -> list[str]:
        """For any table that prints `typical`."""
        return []

    def test_name(self, test: str) -> str:
        raise NotImplementedError

    def model_name(self, method: str) -> str:
        """Of a method that the metadata name as holding an effect."""
        raise NotImplementedError

    def effect_method(self) -> str:
        return self.model_name(self.metadata.effect_model)

    def interaction_test(self) -> str:
        return _("The interaction is tested by Wald's test; its p-value is nominal.")

    def further_sensitivity(self, arm: str) -> list[tuple[str, Effect, str]]:
        """Effects from its own rows that take a line of the sensitivity table and forest: label, effect, footnote."""
        return []
