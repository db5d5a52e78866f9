"""An analysis's tables and figures that an analysis plan can name. Both layouts take them from here."""

from dataclasses import dataclass
from functools import cached_property

from survlib.report import headlines
from survlib.report.layouts.contents import Contents, Items, Part
from survlib.report.layouts.outputs import captioned, numbered_as, source_note
from survlib.report.model import Block, Paragraph
from survlib.report.strategy.monitoring import looks_table
from survlib.report.tables import (
    comparisons,
    competing,
    intervals,
    models,
    periods,
    rates,
    sensitivity,
    subgroups,
    time_to_event,
)
from survlib.report.tables.subjects import data, rows, visits
from survlib.report.tables.subjects.selections import selections
from survlib.report.view import View
from survlib.report.wording.language import _, current
from survlib.report.wording.names import Names
from survlib.study import Analysis, text_in
from survlib.study.keys.presentation import AnalysisOutput

_STRATIFIED_OUTPUTS = (
    "time_to_event",
    "kaplan_meier",
    "interval_tests",
    "monitoring",
    "sensitivity",
    "sensitivity_forest",
    "periods",
    "periods_figure",
)


@dataclass
class Chapter:
    contents: Contents
    part: Part
    settings: Analysis
    default_label: str

    @classmethod
    def of(cls, contents: Contents, name: str) -> "Chapter":
        return cls(contents, contents.parts[name], contents.study.analyses[name], name)

    def __post_init__(self) -> None:
        self.study, language = self.contents.study, current().code
        self.view = View(self.part.results, self.study.confidence, Names.of(self.study, language, self.settings.group))
        self.label = text_in(language, self.settings.label, self.default_label)
        self.population = text_in(language, self.settings.population)
        self.heading = " – ".join(filter(None, (self.label, self.population)))
        assert self.part.account is not None
        self.account = self.part.account
        self.interval_censored = self.view.facts.interval_censored
        self.planned = self.study.layout == "plan"

    @cached_property
    def variants(self) -> list["Chapter"]:
        parts, name = self.contents.parts, self.part.name
        return [
            Chapter(self.contents, parts[f"{name}.{key}"], each, key) for key, each in self.settings.sensitivity.items()
        ]

    def has(self, section: str) -> bool:
        return section in self.study.sections_of(self.part.name)

    def methods(self) -> set[str]:
        """Those whose results the report prints."""
        computed = {key.method for each in (self, *self.variants) for key in each.view.results.values}
        if self.study.prints_workings(self.part.name):
            return computed
        printed = {"kaplan_meier", "turnbull", "groeneboom_wellner", "cumulative_incidence", "monitoring", "testing"}
        printed |= {"cox_period", "visit_timing", "subjects", *({"event_rate"} & self.settings.outputs.keys())}
        printed |= {test.partition(":")[0] for test in self.settings.supportive_tests}
        for facts in (each.view.facts for each in (self, *self.variants)):
            printed |= {(facts.primary or "").partition(":")[0], facts.effect_model, facts.effect_family}
        printed |= {"cox"} if self.view.facts.competing else set()
        printed |= {"logrank_turnbull", "gehan"} if self.interval_censored else set()
        printed |= {"rmst"} if "rmst_difference" in printed else set()
        return printed & computed

    def blocks(self, *items: Items) -> list[Block]:
        """With the endpoint and the population in each caption."""
        blocks = self.part.blocks(*items)
        for block in captioned(blocks):
            block.caption, block.subtitle = f"{self.label} – {block.caption}", self.population
        return blocks

    def output(self, name: AnalysisOutput, *items: Items) -> list[Block]:
        """One output of the plan. A numbered one will be read alone, so it also tells its strata and source."""
        wanted, parts = self.settings.outputs.get(name), self.blocks(*items)
        alone = self.planned or wanted is not None
        for block in captioned(parts) if alone and self._uses_strata(name) else ():
            block.notes.append(self._strata_note(self.settings))
        accounts = [each.account for each in (self, *(self.variants if name.startswith("sensitivity") else ()))]
        for block in captioned(numbered_as(parts, wanted)):
            block.subtitle = self.population if self.label.casefold() in block.caption.casefold() else self.heading
            block.notes += [source_note(self.study, accounts)] if alone else []
        return parts

    def _uses_strata(self, output: AnalysisOutput) -> bool:
        if not self.settings.strata or not self.view.compared:
            return False
        if output == "supportive":
            return any(map(self.view.is_stratified, self.settings.supportive_tests))
        return output in _STRATIFIED_OUTPUTS

    def _strata_note(self, settings: Analysis) -> str:
        return _("Strata: {strata}.", strata=", ".join(map(self.view.names.column, settings.strata)))

    def _reasons(self, terms: list[str]) -> dict[str, str]:
        if self.settings.visits:
            return {term: visits.reason_wording(term) for term in terms}
        column, names = self.settings.reasons, self.view.names
        by_value = {term.partition("=")[2]: term for term in terms}
        special = {"": _("Not recorded")} | ({"cutoff": _("Data cut-off")} if self.settings.cutoff else {})
        return {by_value[v]: special.get(v) or names.level(column, v) for v in names.ordered(column, by_value)}

    def time_to_event(self) -> list[Block]:
        if self.interval_censored:
            return self.output("time_to_event", time_to_event.of_intervals(self.view, self._reasons))
        table = competing.time_to_event if self.view.facts.competing else time_to_event.time_to_event
        return self.output("time_to_event", table(self.view, self._reasons, self.planned))

    def main_figure(self) -> list[Block]:
        view = self.view
        if view.facts.competing:
            name, caption, notes = "cumulative_incidence", _("Cumulative incidence"), competing.figure_notes(view)
        elif self.interval_censored:
            name, caption = "turnbull", _("Peto-Turnbull curves")
            notes = [_("Within a box the estimate is undefined."), intervals.range_note()]
        else:
            name, caption = "kaplan_meier", _("Kaplan-Meier curves")
            notes = [
                _(
                    "Bands are pointwise {level} limits. Ticks mark censoring and thin lines the medians. The rows "
                    "count events and censorings up to and including each time. CI = confidence interval.",
                    level=view.level,
                )
            ]
        notes += [headlines.methods_note(view)] if view.compared else []
        notes += [_("The p-value is nominal.")] if view.compared and view.threshold is None else []
        notes += [self.conditioning()] if self.settings.entry else []
        return self.output("kaplan_meier", self.part.figures(name, caption, *notes))

    def conditioning(self) -> str:
        return _(
            "Entry is delayed, so each arm's curve is conditional on being free of the event at its first entry. The "
            "restricted mean counts the time before that in full. Follow-up is time since entry."
        )

    def interval_estimates(self) -> list[Block]:
        table = intervals.survival(self.view, self.settings.bootstrap) if self.interval_censored else None
        return self.output("interval_estimates", table)

    def interval_tests(self) -> list[Block]:
        applies = self.interval_censored and self.view.compared
        return self.output("interval_tests", comparisons.interval_tests(self.view) if applies else None)

    def looks(self) -> list[Block]:
        note = _("Information is the share of the planned events. Z is positive when the compared arm does better.")
        figure = self.part.figures("boundaries", _("The primary statistic against the boundaries"), note)
        return self.output("monitoring", looks_table(self.view, self.settings)) + self.output("boundaries", figure)

    def supportive(self) -> list[Block]:
        return self.output("supportive", comparisons.supportive_tests(self.view, self.settings.supportive_tests))

    def _variant_line(self, variant: "Chapter") -> sensitivity.Line:
        notes = [f"{variant.population}."] if variant.population not in ("", variant.label) else []
        if variant.settings.strata and variant.settings.strata != self.settings.strata:
            notes.append(self._strata_note(variant.settings))
        return sensitivity.Line(variant.label, variant.view, tuple(notes))

    def sensitivity(self) -> list[Block]:
        table = sensitivity.sensitivity(self.view, list(map(self._variant_line, self.variants)))
        notes = [sensitivity.nominal_note(), _("The table of sensitivity analyses gives each line's method.")]
        figure = self.part.figures("sensitivity", _("Hazard ratios of the sensitivity analyses"), *self._forest(notes))
        return self.output("sensitivity", table) + self.output("sensitivity_forest", figure)

    def _forest(self, notes: list[str]) -> list[str]:
        margin = [_("The dashed line is the margin.")] if self.view.facts.margin else []
        return [" ".join([*notes, *margin, _("CI = confidence interval.")])]

    def planned_models(self) -> list[str]:
        """The adjusted model, or without covariates the headline one. Under competing risks, both kinds."""
        facts = self.view.facts
        families = ("fine_gray", "cox") if facts.competing else (facts.effect_family,)
        form = "_adjusted" if facts.covariates else facts.effect_model.removeprefix(facts.effect_family)
        return [family + form for family in families]

    def model(self) -> list[Block]:
        return self.output(
            "cox", *(models.regression(self.view, m, self.settings.strata) for m in self.planned_models())
        )

    def periods(self) -> list[Block]:
        if not self.settings.periods or not self.view.compared:
            return []
        figure = self.part.figures("periods", _("Hazard ratios by period"), *periods.figure_notes(self.view))
        return self.output("periods", periods.by_period(self.view)) + self.output("periods_figure", figure)

    def event_rate(self) -> list[Block]:
        return self.output("event_rate", rates.event_rates(self.view))

    def visits(self) -> list[Block]:
        variants = {variant.label: variant.settings for variant in self.variants}
        figure = self.part.figures("visit_timing", _("Timing of the assessments"), *visits.timing_notes(self.view))
        rules = visits.censoring_rules(self.view, self.settings, variants, self.study.blinded)
        return self.output("censoring_rules", rules) + self.output("visit_timing", figure)

    def subgroups(self) -> list[Block]:
        notes = self._forest([subgroups.method_note(self.view)]) if self.view.compared else []
        figure = self.part.figures("subgroups", _("Hazard ratios by subgroup"), *notes)
        return self.output("subgroups", subgroups.subgroups(self.view)) + self.output("subgroup_forest", figure)

    def account_of_the_data(self) -> list[Block]:
        disclosed = self.contents.disclosed["analyses"][self.part.name]
        credit = text_in(current().code, self.settings.credit)
        tables = data.account_of(
            self.view, self.settings, self.account, blinded=self.study.blinded, compact=self.planned
        )
        lines = (
            (variant.label, variant.account, settings["where"])
            for variant, settings in zip(self.variants, disclosed["sensitivity"].values(), strict=True)
        )
        blocks = self.blocks(
            Paragraph(credit) if credit else None,
            tables,
            rows.exclusions(self.account),
            selections(_("The rows behind the sensitivity analyses"), lines),
        )
        for variant in self.variants:
            if (excluded := rows.exclusions(variant.account)) != rows.exclusions(self.account):
                blocks += variant.blocks(excluded)
        return blocks
