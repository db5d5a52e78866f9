"""A response's part of the report."""

from collections.abc import Iterator, Sequence
from functools import partial

from survlib.endpoints.response.keys import BestResponse, Response
from survlib.endpoints.response.outputs import methods
from survlib.endpoints.response.outputs.logistic_table import logistic_table
from survlib.endpoints.response.outputs.response_table import response_table
from survlib.endpoints.response.outputs.view import ResponseView
from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.outputs.tables.account import own_cutoff
from survlib.ingest.subjects import Account
from survlib.outputs.chapter import Chapter, Planned
from survlib.tables.account.files import file_line, selection
from survlib.tables.model import Block
from survlib.tables.sensitivity import Line
from survlib.wording import numbers
from survlib.wording.language import N_, _, ngettext

_IF_MISSING = {"non_responder": N_("counted as no response"), "exclude": N_("excluded")}


def _days(count: int) -> str:
    return ngettext("{n} day", "{n} days", count)


def definition(rules: BestResponse) -> str:
    stable = _("Stable disease counts from {time} of follow-up.", time=_days(rules.stable_after))
    if not rules.confirm_after:
        return f"{_('RECIST 1.1; a response needs no confirmation.')} {stable}"
    return (
        f"{_('RECIST 1.1; a response is confirmed at least {time} later.', time=_days(rules.confirm_after))} {stable}"
    )


def assessments_read(settings: Response, account: Account, blinded: bool) -> dict[str, str | None]:
    assert settings.best_response is not None and account.visits is not None
    source, codes = settings.named[settings.best_response.of], settings.best_response.codes
    assert isinstance(source, TimeToEvent) and source.visits is not None
    rules = source.visits
    return {
        _("File of assessments"): file_line(account.visits),
        _("Selection of assessments"): selection(rules.where, settings, blinded),
        _("Date and result of an assessment"): f"{rules.date}, {rules.result.column}",
        _("Other spellings"): "; ".join(
            f"{code} = {' | '.join(s or '–' for s in each)}" for code, each in codes.items()
        ),
        _("Each subject’s own cut-off"): own_cutoff(source),
        _("Start of follow-up"): rules.origin,
        _("Start of the new therapy"): None if rules.therapy_rule == "ignore" else rules.subject_columns["new_therapy"],
    }


def swimmer_plot(chapter: Chapter) -> list[Block]:
    notes = [_("Each line is one responder, and ends at the event or the censoring. The longest in each arm is first.")]
    if (step := chapter.view.results.series("swimmer_frame").get("step", [1])[0]) > 1:
        notes.append(_("There are too many responders to draw, so one in {n} is shown.", n=numbers.whole(step)))
    return chapter.output("swimmer", chapter.part.figures("swimmer", _("Swimmer plot"), *notes))


class ResponseChapter(Chapter):
    settings: Response
    view: ResponseView
    variants: "Sequence[ResponseChapter]"

    METHODS = methods.ENTRIES

    def outputs(self) -> list[Planned]:
        looks, sensitivity, subgroups = super().outputs()
        return [
            Planned("estimates", {"response"}, self.response),
            Planned(None, {"swimmer"}, partial(swimmer_plot, self)),
            looks,
            sensitivity,
            Planned("models", {"logistic"}, self.logistic),
            subgroups,
        ]

    def response(self) -> list[Block]:
        rules = self.settings.best_response
        return self.output("response", response_table(self.view, self.planned, definition(rules) if rules else ""))

    def logistic(self) -> list[Block]:
        return self.output("logistic", logistic_table(self.view))

    def _variant_line(self, variant: Chapter) -> Line:
        """With the variant's own criteria, where they differ."""
        line, ours = super()._variant_line(variant), self.settings.best_response
        theirs = variant.settings.best_response if isinstance(variant.settings, Response) else None
        if theirs is None or (ours and definition(ours) == definition(theirs)):
            return line
        return line._replace(notes=(*line.notes, definition(theirs)))

    def uses_strata(self, output: str) -> bool:
        if output == "logistic":
            return bool(self.settings.strata)
        in_the_table = output == "response" and not self.planned
        return output != "swimmer" and super().uses_strata(output) and (self.settings.stratified or in_the_table)

    def how_read(self) -> dict[str, str | None]:
        column = self.settings.response
        if column is None:
            return assessments_read(self.settings, self.account, self.study.blinded)
        yes, no = (", ".join(each) or "–" for each in (self.account.event_values, self.account.censored_values))
        return {
            _("Response"): _("{column} (yes: {yes}; no: {no})", column=column.column, yes=yes, no=no),
            _("Missing responses"): column.if_missing and _(_IF_MISSING[column.if_missing]),
        }

    def _own_topics(self, in_full: bool) -> Iterator[str]:
        settings, view = self.settings, self.view
        yield "proportion"
        if settings.best_response:
            yield from ["best_response", *["confirmed_response"] * view.metadata.confirmed]
        if settings.against is not None:
            yield "binomial"
            if not settings.one_sided:
                yield "binomial_summed" if self.study.conventions == "r" else "binomial_doubled"
        if settings.covariates:
            yield "logistic"
        if not view.compared:
            return
        yield from ("risk_difference", "odds_ratio", *(("risk_ratio", "cmh", "fisher") if in_full else ()))
        yield from {"cmh", "fisher"} & {view.metadata.primary or ""}
        if settings.stratified or (in_full and settings.strata):
            yield f"weights_{settings.stratum_weights or 'mantel_haenszel'}"
        yield from ["response_margin"] * (settings.margin is not None)
        yield from ["equal_differences"] * bool(settings.subgroups)

    def topics(self) -> set[str]:
        shared = super().topics() & {"monitoring", "testing", "superiority"}
        of_variants = (topic for each in self.variants for topic in each._own_topics(in_full=False))
        return {*shared, *self._own_topics(in_full=not self.planned), *of_variants}

    def tuning(self) -> Iterator[tuple[str, str]]:
        if not (rules := self.settings.best_response):
            return
        yield _("Least time to confirmation"), _days(rules.confirm_after) if rules.confirm_after else _("Not required")
        if rules.confirm_after:
            most = {"ne": numbers.whole(rules.between.not_evaluable), "sd": numbers.whole(rules.between.stable)}
            yield _("Most assessments before the confirmation"), _("Not evaluable: {ne}; stable disease: {sd}", **most)
        yield _("Least time to stable disease"), _days(rules.stable_after)

    def warnings(self) -> list[str]:
        return [*self._of_the_responses(), *self._of_the_strata()]

    def _of_the_responses(self) -> Iterator[str]:
        if count := self.view.rows("best_response").get("worse_after_cr").number:
            yield ngettext(
                "{n} subject has a partial response or stable disease after a complete response, which RECIST would "
                "call progression. The assessments are used as they stand.",
                "{n} subjects have a partial response or stable disease after a complete response, which RECIST would "
                "call progression. The assessments are used as they stand.",
                count,
            )
        if count := self.view.rows("subjects").get("missing").number:
            yield ngettext(
                "{n} subject has no value, and is counted as not having the outcome.",
                "{n} subjects have no value, and are counted as not having the outcome.",
                count,
            )

    def _of_the_strata(self) -> Iterator[str]:
        for arm in self.view.compared if self.settings.stratified else ():
            if count := self.view.results.model(arm).number("in_one_arm_strata"):
                yield ngettext(
                    "{contrast}: {n} subject is in a stratum that lacks the other arm, and adds nothing to the "
                    "stratified comparison.",
                    "{contrast}: {n} subjects are in strata that lack the other arm, and add nothing to the "
                    "stratified comparison.",
                    count,
                    contrast=self.view.contrast(arm),
                )
