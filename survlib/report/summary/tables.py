"""The summary's tables: one for each analysis, or in the plan layout one for all."""

from collections.abc import Sequence

from survlib.report import cells, headlines
from survlib.report.layouts.chapters import Chapter
from survlib.report.model import Cell, Table
from survlib.report.summary.verdicts import in_short
from survlib.report.tables.intervals import range_note
from survlib.report.view import View
from survlib.report.wording import numbers
from survlib.report.wording.language import _


def headline(view: View, label: str) -> Table:
    headers = [_("Arm"), _("Subjects"), _("Events"), view.with_ci(headlines.typical_name(view))]
    headers += [view.with_ci(headlines.effect_name(view))] if view.compared else []
    table = Table("summary", label, [(header,) for header in headers])
    for arm in view.arms:
        counts = view.rows("subjects", arm)
        values = [cells.count(counts["n"]), cells.count(counts["events"]), headlines.typical(view, arm)]
        if view.compared:
            values.append(headlines.effect(view, arm) if arm in view.compared else Cell(_("Reference")))
        table.add(view.arm(arm), *values)
    if view.compared:
        model = _("Effect: {model}.", model=headlines.effect_method(view))
        table.notes.append(f"{model} {headlines.reading_the_effect(view)}")
    table.notes += [range_note()] if view.facts.interval_censored else []
    return table


def _threshold(view: View) -> str:
    level = view.threshold
    return "–" if level is None else numbers.threshold_beside(level, view.results.primary()["p"].number)


def _comparison(chapter: Chapter, arm: str) -> list[str | Cell]:
    view = chapter.view
    if arm == view.reference:
        return [_("Reference")]
    verdict = in_short(view, chapter.settings, arm)
    return [headlines.effect(view, arm), headlines.primary_p(view, arm), _threshold(view), verdict]


def _shared(names: list[str], otherwise: str) -> str:
    return names[0] if len(set(names)) == 1 else otherwise


def endpoints(chapters: Sequence[Chapter]) -> Table:
    """Where the endpoints differ in what a column holds, each one's heading says what it is."""
    views = [chapter.view for chapter in chapters]
    compared, any_view = [view for view in views if view.compared], views[0]
    typical = _shared([headlines.typical_name(view) for view in views], _("Estimate"))
    effect = _shared([headlines.effect_name(view) for view in compared], _("Effect"))
    headers = [_("Arm"), _("Events/N"), any_view.with_ci(typical)]
    headers += [any_view.with_ci(effect), "p", _("Threshold"), _("Verdict")] if compared else []
    table = Table("summary", _("Summary of the endpoints"), [(each,) for each in headers], prose=int(bool(compared)))
    for chapter, view in zip(chapters, views, strict=True):
        own = [headlines.typical_name(view), *([headlines.effect_name(view)] if view.compared else [])]
        table.heading("; ".join([chapter.heading, *(name for name in own if name not in (typical, effect))]))
        for arm in view.arms:
            counts, comparison = view.rows("subjects", arm), _comparison(chapter, arm) if view.compared else []
            table.item(view.arm(arm), headlines.events_of(counts), headlines.typical(view, arm), *comparison)
    methods: dict[str, list[str]] = {}
    for chapter in (chapter for chapter in chapters if chapter.view.compared):
        holm = [_("The p-values are Holm-adjusted.")] if len(chapter.view.compared) > 1 else []
        methods.setdefault(" ".join([headlines.methods_note(chapter.view), *holm]), []).append(chapter.label)
    for note, labels in methods.items():
        table.notes.append(note if len(methods) == 1 else f"{', '.join(labels)}. {note}")
    table.notes += [range_note()] if any(view.facts.interval_censored for view in views) else []
    table.notes.append(_("CI = confidence interval."))
    return table
