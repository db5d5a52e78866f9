"""The outputs of a time-to-event analysis that an analysis plan can name. Both layouts take them from here."""

from collections.abc import Iterator, Sequence

from survlib.endpoints.time_to_event.forecast import outputs as forecast_outputs
from survlib.endpoints.time_to_event.forecast import summary as forecast_summary
from survlib.endpoints.time_to_event.forecast.keys import OUTPUTS as FORECAST_OUTPUTS
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.keys.tests import GENERALIZED
from survlib.endpoints.time_to_event.metadata import PROFILE_LIMIT
from survlib.endpoints.time_to_event.outputs import warnings
from survlib.endpoints.time_to_event.outputs.figures.notes import of_a_reshaped_figure
from survlib.endpoints.time_to_event.outputs.methods import exploratory, right_censored
from survlib.endpoints.time_to_event.outputs.methods import intervals as interval_methods
from survlib.endpoints.time_to_event.outputs.methods import models as model_methods
from survlib.endpoints.time_to_event.outputs.quantiles import range_note
from survlib.endpoints.time_to_event.outputs.sensitivity import blocks as sensitivity_methods
from survlib.endpoints.time_to_event.outputs.sensitivity.methods import ENTRIES as SENSITIVITY_ENTRIES
from survlib.endpoints.time_to_event.outputs.tables import (
    account,
    comparisons,
    competing,
    intervals,
    models,
    periods,
    rates,
    time_to_event,
    visits,
)
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.outputs.chapter import Chapter, Planned
from survlib.outputs.methods.entry import topics_of
from survlib.tables.model import Block, Paragraph
from survlib.wording import numbers
from survlib.wording.language import N_, _

_STRATIFIED_OUTPUTS = (
    "time_to_event",
    "kaplan_meier",
    "interval_tests",
    "monitoring",
    "sensitivity",
    "sensitivity_forest",
    "switching",
    "tipping_point",
    "tipping_plot",
    "periods",
    "periods_figure",
)
_TRANSFORMS = {"log-log": N_("log-log"), "log": N_("log"), "linear": N_("linear")}
_RANDOM = {"bayes_median", "tipping_point", "groeneboom_wellner", "integrated_difference", *GENERALIZED}


class EventChapter(Chapter):
    settings: TimeToEvent
    view: EventView
    variants: "Sequence[EventChapter]"

    METHODS = (
        *right_censored.ENTRIES,
        *interval_methods.ENTRIES,
        *model_methods.ENTRIES,
        *SENSITIVITY_ENTRIES,
        *exploratory.ENTRIES,
        forecast_outputs.METHODS,
    )

    @property
    def interval_censored(self) -> bool:
        return self.view.metadata.interval_censored

    def outputs(self) -> list[Planned]:
        looks, sensitivity, subgroups = super().outputs()
        return [
            Planned("estimates", {"time_to_event"}, self.time_to_event),
            Planned("estimates", {"kaplan_meier"}, self.main_figure),
            Planned("estimates", set(FORECAST_OUTPUTS), self.forecast),
            Planned("estimates", {"interval_estimates"}, self.interval_estimates),
            Planned("comparisons", {"interval_tests"}, self.interval_tests),
            looks,
            Planned("comparisons", {"supportive"}, self.supportive),
            sensitivity,
            *self.switching_and_tipping_point(),
            Planned("models" if self.settings.covariates else None, {"cox"}, self.model),
            Planned("models", {"periods", "periods_figure"}, self.periods),
            Planned(None, {"event_rate"}, self.event_rate),
            Planned("data", {"censoring_rules", "visit_timing"}, self.visits),
            subgroups,
        ]

    def in_the_plan(self) -> list[Block]:
        opening: list[Block] = [Paragraph(competing.left_out())] if self.view.metadata.competing else []
        return opening + super().in_the_plan()

    def how_read(self) -> dict[str, str | None]:
        return account.how_read(self.settings, self.account, self.study.blinded)

    def sentences(self) -> list[str]:
        view = self.view
        efficacies = [
            _("The efficacy of {arm}, in percent, was {effect}.", arm=view.arm(arm), effect=view.in_prose(efficacy))
            for arm in (view.compared if view.metadata.show_efficacy else ())
            if (efficacy := view.efficacy(arm)).numbers
        ]
        others = competing.sentences(view) if view.metadata.competing else sensitivity_methods.sentences(view)
        return [*efficacies, *others, *forecast_summary.sentences(view, self.settings.forecast)]

    def warnings(self) -> list[str]:
        found = warnings.warnings(self.view) + sensitivity_methods.warnings(self.view)
        return found + forecast_summary.warnings(self.view, self.settings.forecast)

    def topics(self) -> set[str]:
        settings, topics = self.settings, topics_of(self._printed_methods())
        compared_in_subgroups = bool(self.view.metadata.subgroups and self.view.compared)
        conditions = {
            "visits": settings.visits is not None,
            "delayed_entry": settings.entry is not None,
            "closed": self.interval_censored and settings.endpoints == "closed",
            "cause_specific": self.view.metadata.competing and bool(topics & {"cox", "logrank", "cox_period"}),
            f"ties_{settings.ties}": bool(topics & {"cox", "cox_period"}),
            "adjusted_curves": {"cox", "adjusted"} <= topics and not self.planned,
            "subgroup_as_primary": self.view.metadata.subgroups_as_primary,
            "subgroup_unstratified": compared_in_subgroups and not self.view.metadata.subgroups_as_primary,
            "random": bool(topics & _RANDOM),
        }
        return topics | {topic for topic, holds in conditions.items() if holds}

    def tuning(self) -> Iterator[tuple[str, str]]:
        settings, used = self.settings, self.topics()
        if used & {*GENERALIZED, "tipping_point"}:
            yield _("Imputations"), numbers.whole(settings.imputations)
        if used & {"groeneboom_wellner", "integrated_difference"}:
            yield _("Bootstrap samples"), numbers.whole(settings.bootstrap)
        if "kaplan_meier" in used:
            yield _("Scale of the limits for survival"), _(_TRANSFORMS[settings.transform or ""])
        if f"ties_{settings.ties}" in used:
            yield _("Ties in Cox models"), (settings.ties or "").title()
        if "bayes_median" in used:
            prior = numbers.separator().join(map(numbers.plain, settings.prior))
            yield _("Prior and number of draws"), f"Beta({prior}); {numbers.whole(settings.draws)}"

    def uses_strata(self, output: str) -> bool:
        if not self.settings.strata or not self.view.compared:
            return False
        if output == "supportive":
            return any(map(self.view.is_stratified, self.settings.supportive_tests))
        if output.startswith("subgroup"):
            return self.view.metadata.subgroups_as_primary and self.settings.stratified
        return output in _STRATIFIED_OUTPUTS

    def _printed_methods(self) -> set[str]:
        """Those whose results the report prints."""
        computed = {key.method for each in (self, *self.variants) for key in each.view.results.values}
        if self.study.prints_workings(self.settings.sections):
            return computed
        printed = {"kaplan_meier", "turnbull", "groeneboom_wellner", "cumulative_incidence", "monitoring", "testing"}
        printed |= {
            "cox_period",
            "visit_timing",
            "subjects",
            PROFILE_LIMIT,
            *({"event_rate"} & self.settings.outputs.keys()),
        }
        printed |= {"rpsft", "tipping_point", "forecast"}
        printed |= {test.partition(":")[0] for test in self.settings.supportive_tests}
        for metadata in (each.view.metadata for each in (self, *self.variants)):
            printed |= {(metadata.primary or "").partition(":")[0], metadata.effect_model, metadata.effect_family}
        printed |= {"cox"} if self.view.metadata.competing else set()
        printed |= {"logrank_turnbull", "gehan"} if self.interval_censored else set()
        printed |= {"rmst"} if "rmst_difference" in printed else set()
        return printed & computed

    def _reasons(self, terms: list[str]) -> dict[str, str]:
        if self.settings.visits:
            return {term: visits.reason_wording(term) for term in terms}
        column, names = self.settings.reasons, self.view.names
        by_value = {term.partition("=")[2]: term for term in terms}
        special = {"": _("Not recorded")} | ({"cutoff": _("Data cut-off")} if self.settings.cutoff else {})
        special |= {"censor_at": _("No event up to the subject’s own cut-off")} if self.settings.censor_at else {}
        return {by_value[v]: special.get(v) or names.level(column, v) for v in names.ordered(column, by_value)}

    def time_to_event(self) -> list[Block]:
        if self.interval_censored:
            return self.output("time_to_event", time_to_event.of_intervals(self.view, self._reasons))
        table = competing.time_to_event if self.view.metadata.competing else time_to_event.time_to_event
        return self.output("time_to_event", table(self.view, self._reasons, self.planned))

    def main_figure(self) -> list[Block]:
        view = self.view
        if view.metadata.competing:
            name, caption, notes = "cumulative_incidence", _("Cumulative incidence"), competing.figure_notes(view)
        elif self.interval_censored:
            name, caption = "turnbull", _("Peto-Turnbull curves")
            notes = [_("Within a box the estimate is undefined."), range_note()]
        else:
            name, caption = "kaplan_meier", _("Kaplan-Meier curves")
            notes = [
                _(
                    "Bands are pointwise {level} limits. Ticks mark censoring and thin lines the medians. The rows "
                    "count events and censorings up to and including each time. CI = confidence interval.",
                    level=view.level,
                )
            ]
        notes = of_a_reshaped_figure(view, self.settings.outputs.get("kaplan_meier")) or notes
        notes += [view.methods_note()] if view.compared else []
        notes += self.status_notes()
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

    def supportive(self) -> list[Block]:
        return self.output("supportive", comparisons.supportive_tests(self.view, self.settings.supportive_tests))

    def switching_and_tipping_point(self) -> list[Planned]:
        return sensitivity_methods.planned(self, self.settings, self._reasons)

    def planned_models(self) -> list[str]:
        """The adjusted model, or without covariates the headline one. Under competing risks, both kinds."""
        metadata = self.view.metadata
        families = ("fine_gray", "cox") if metadata.competing else (metadata.effect_family,)
        form = "_adjusted" if metadata.covariates else metadata.effect_model.removeprefix(metadata.effect_family)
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

    def forecast(self) -> list[Block]:
        return forecast_outputs.blocks(self, self.settings.forecast)

    def event_rate(self) -> list[Block]:
        return self.output("event_rate", rates.event_rates(self.view))

    def visits(self) -> list[Block]:
        variants = {variant.label: variant.settings for variant in self.variants}
        figure = self.part.figures("visit_timing", _("Timing of the assessments"), *visits.timing_notes(self.view))
        rules = visits.censoring_rules(self.view, self.settings, variants, self.study.blinded)
        return self.output("censoring_rules", rules) + self.output("visit_timing", figure)
