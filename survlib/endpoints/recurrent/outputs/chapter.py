"""The part of the report on repeated events."""

from collections.abc import Iterator

from survlib.endpoints.recurrent.keys import MODELS, Recurrent
from survlib.endpoints.recurrent.metadata import family_of
from survlib.endpoints.recurrent.outputs import account, methods, tables
from survlib.endpoints.recurrent.outputs.view import RecurrentView
from survlib.endpoints.recurrent.subjects import RecurrentAccount
from survlib.keys.figures import FigureOptions
from survlib.outputs.chapter import Chapter, Planned
from survlib.results.rows import Rows
from survlib.tables import cells
from survlib.tables.model import Block
from survlib.wording import numbers
from survlib.wording.language import _

ALIKE = (0.8, 1.25)  # hazard ratios of the terminal events that are no cause for a warning, unless significant


def _out_of(counts: Rows, statistic: str) -> str:
    return f"{cells.count(counts[statistic]).text}/{cells.count(counts['n']).text}"


class RecurrentChapter(Chapter):
    settings: Recurrent
    view: RecurrentView
    account: RecurrentAccount

    METHODS = methods.ENTRIES

    def outputs(self) -> list[Planned]:
        *comparisons, subgroups = super().outputs()
        return [
            Planned("estimates", {"recurrent"}, self.summary),
            Planned("estimates", {"mean_count"}, self.mean_count),
            *comparisons,
            Planned("models" if self.settings.covariates or not self.planned else None, {"rate_models"}, self.models),
            subgroups,
        ]

    def summary(self) -> list[Block]:
        terminal = self.settings.terminal
        return self.output("recurrent", tables.summary(self.view, bool(terminal and terminal.counted)))

    def mean_count(self) -> list[Block]:
        view = self.view
        options = self.settings.outputs.get("mean_count") or FigureOptions()
        notes = [] if options.bands is False else [_("Bands are pointwise {level} limits.", level=view.level)]
        notes += (
            [_("The rows count events up to each time.")] if options.rows is None or "events" in options.rows else []
        )
        notes += [tables.terminal_note()] if self.settings.terminal else []
        notes += [view.methods_note()] if view.compared else []
        notes += self.status_notes()
        notes.append(tables.abbreviations(bool(view.compared) and view.metadata.effect_model.startswith("lwyy")))
        return self.output("mean_count", self.part.figures("mean_count", _("Mean cumulative count"), *notes))

    def _models_printed(self) -> set[str]:
        """In a plan: the primary model, and the adjusted one of its family."""
        metadata = self.view.metadata
        adjusted = {metadata.adjusted_model} if metadata.covariates else set()
        return {metadata.effect_model} | adjusted if self.planned else set(MODELS)

    def models(self) -> list[Block]:
        return self.output("rate_models", tables.models(self.view, self._models_printed()))

    def how_read(self) -> dict[str, str | None]:
        return account.how_read(self.settings, self.account, self.study.blinded)

    def account_of_the_data(self) -> list[Block]:
        return super().account_of_the_data() + self.blocks(account.invalid_events(self.account))

    def uses_strata(self, output: str) -> bool:
        return super().uses_strata(output) and (self.settings.stratified or output == "rate_models")

    def topics(self) -> set[str]:
        """Rates and margins are explained here in their own words, and not in those for a first event."""
        chapters = (self, *self.variants)
        printed = self._models_printed() | {each.view.metadata.effect_model for each in self.variants}
        fitted = {model for model in printed if any(each.view.results.has(model) for each in chapters)}
        families = set(map(family_of, fitted))
        conditions = {
            "repeated_events": True,
            "terminal_events": self.settings.terminal,
            f"negative_binomial_{self.study.conventions}": "negative_binomial" in families,
            "rates_in_subgroups": self.view.metadata.subgroups and self.view.compared,
            "margin_of_rates": any(each.view.metadata.non_inferiority for each in chapters),
        }
        common = super().topics() - {"event_rate", "non_inferiority", "lwyy", "negative_binomial"}
        return common | families | {topic for topic, holds in conditions.items() if holds}

    def tuning(self) -> Iterator[tuple[str, str]]:
        if "lwyy" in self.topics():
            yield _("Ties in the LWYY model"), (self.settings.ties or "").title()

    def _differ_in_terminal_events(self, arm: str) -> bool:
        ratio, lower, upper = (self.view.rows("terminal", arm)[name].or_nan for name in ("hr", "lower", "upper"))
        any_at_all = any(self.view.rows("subjects", each).number("terminal") for each in (arm, self.view.reference))
        return any_at_all and not (ALIKE[0] <= ratio <= ALIKE[1] and lower <= 1 <= upper)

    def _terminal_events(self, arm: str) -> str:
        view = self.view
        counts = {each: view.rows("subjects", each) for each in (arm, view.reference)}
        ratio = view.rows("terminal", arm)["hr"].number
        shares = {each: rows.number("terminal") / rows.number("n") for each, rows in counts.items()}
        in_the_arm = ratio > 1 if ratio else shares[arm] > shares[view.reference]
        more, fewer = (arm, view.reference) if in_the_arm else (view.reference, arm)
        return _(
            "Terminal events are more frequent with {more} ({more_count}) than with {fewer} ({fewer_count}). They end "
            "follow-up, so with {more} fewer events may mean earlier death.",
            more=view.arm(more),
            more_count=_out_of(counts[more], "terminal"),
            fewer=view.arm(fewer),
            fewer_count=_out_of(counts[fewer], "terminal"),
        )

    def _events_in_one_arm(self, arm: str) -> Iterator[str]:
        """Without a rate ratio, nothing else on the summary would tell of harm."""
        view = self.view
        if (p := view.rows("any_event", arm).get("p").number) is None:
            return
        own, other = (view.rows("subjects", each) for each in (arm, view.reference))
        text = _(
            "Only one arm has events, so there is no rate ratio. Subjects with an event: {own} with {arm} and {other} "
            "with {reference} (Fisher's exact test, nominal two-sided {p}).",
            own=_out_of(own, "with_event"),
            other=_out_of(other, "with_event"),
            arm=view.arm(arm),
            reference=view.arm(view.reference),
            p=view.p_statement(p),
        )
        on_the_side_of_harm = bool(own.number("events")) == (view.metadata.benefit == "fewer_events")
        if on_the_side_of_harm and p < 1 - view.confidence:
            text = f"{_('The data point to harm from {arm}.', arm=view.arm(arm))} {text}"
        yield text

    def warnings(self) -> list[str]:
        compared = self.view.compared if self.settings.terminal else []
        found = [self._terminal_events(arm) for arm in compared if self._differ_in_terminal_events(arm)]
        found += [text for arm in self.view.compared for text in self._events_in_one_arm(arm)]
        if (rows := self.account.event_rows) and rows.of_unknown_subjects:
            count = numbers.whole(rows.of_unknown_subjects)
            found.append(_("Events left out because their subjects are not in the subject file: {n}.", n=count))
        return found
