"""Where the two methods stand in an analysis's chapter."""

from collections.abc import Callable
from functools import partial

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.outputs.sensitivity import switching, tipping_point
from survlib.outputs.chapter import Chapter, Planned
from survlib.results.decision import Decision
from survlib.tables.model import Block
from survlib.tables.view import View
from survlib.wording.language import _

Wording = Callable[[list[str]], dict[str, str]]  # the report's words for terms of `reasons`


def _switching(chapter: Chapter, settings: TimeToEvent) -> list[Block]:
    if not settings.switching:
        return []
    caption = _("Kaplan-Meier curves, adjusted for treatment switching")
    figure = chapter.part.figures("switching", caption, *switching.figure_notes(chapter.view))
    return chapter.output("switching", switching.table(chapter.view)) + chapter.output("switching_plot", figure)


def _tipping_point(chapter: Chapter, settings: TimeToEvent, in_words: Wording) -> list[Block]:
    if not settings.tipping_point:
        return []
    view = chapter.view
    terms = {f"censored={reason}": reason for reason in settings.tipping_point.reasons}
    words = terms | in_words([term for term in terms if "n" in view.rows("reasons", term=term)])
    table = tipping_point.table(view, list(words.values()), settings.imputations)
    caption = _("Hazard ratio by the factor for those who left")
    figure = chapter.part.figures("tipping_point", caption, *tipping_point.figure_notes(view))
    return chapter.output("tipping_point", table) + chapter.output("tipping_plot", figure)


def planned(chapter: Chapter, settings: TimeToEvent, in_words: Wording) -> list[Planned]:
    return [
        Planned("comparisons", {"switching", "switching_plot"}, partial(_switching, chapter, settings)),
        Planned("comparisons", {"tipping_point", "tipping_plot"}, partial(_tipping_point, chapter, settings, in_words)),
    ]


def sentences(view: View) -> list[str]:
    """The summary tells the tipping point of a benefit that this report shows."""
    shown = view.results.has("tipping_point") and view.threshold and view.decision(view.compared[0]) is Decision.BENEFIT
    return [tipping_point.sentence(view)] if shown else []


def warnings(view: View) -> list[str]:
    return [*switching.warnings(view), *tipping_point.warnings(view)]
