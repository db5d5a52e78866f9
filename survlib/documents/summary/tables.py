"""The summary's tables: one for each analysis, or in the plan layout one for all."""

from collections.abc import Sequence

from survlib.documents.summary.sentences import in_short
from survlib.outputs.chapter import Chapter
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _


def of_one(view: View, label: str) -> Table:
    headers = [_("Arm"), _("Subjects"), _("Events"), view.with_ci(view.typical_name())]
    headers += [view.with_ci(view.effect_name())] if view.with_effect else []
    table = Table("summary", label, [(header,) for header in headers])
    for arm in view.arms:
        counts = view.rows("subjects", arm)
        values = [cells.count(counts["n"]), cells.count(counts["events"]), view.typical(arm)]
        if view.with_effect:
            values.append(view.effect(arm) if arm in view.compared else Cell(_("Reference")))
        table.add(view.arm(arm), *values)
    if view.with_effect:
        model = _("Effect: {model}.", model=view.effect_method())
        table.notes.append(f"{model} {view.reading_the_effect()}")
    table.notes += view.typical_notes()
    return table


def _threshold(view: View) -> str:
    level = view.threshold
    return "–" if level is None else numbers.threshold_beside(level, view.results.primary()["p"].number)


def _comparison(chapter: Chapter, arm: str) -> list[str | Cell]:
    view = chapter.view
    if arm == view.reference:
        return [_("Reference")]
    verdict = in_short(view, arm)
    return [view.effect(arm), view.primary_p(arm), _threshold(view), verdict]


def _shared(names: list[str], otherwise: str) -> str:
    return names[0] if len(set(names)) == 1 else otherwise


def endpoints(chapters: Sequence[Chapter]) -> Table:
    """Where the endpoints differ in what a column holds, each one's heading says what it is."""
    views = [chapter.view for chapter in chapters]
    compared, any_view = [view for view in views if view.with_effect], views[0]
    typical = _shared([view.typical_name() for view in views], _("Estimate"))
    effect = _shared([view.effect_name() for view in compared], _("Effect"))
    counts_name = _shared([view.counts_name() for view in views], "n/N")
    headers = [_("Arm"), counts_name, any_view.with_ci(typical)]
    headers += [any_view.with_ci(effect), "p", _("Threshold"), _("Verdict")] if compared else []
    table = Table("summary", _("Summary of the endpoints"), [(each,) for each in headers], prose=int(bool(compared)))
    for chapter, view in zip(chapters, views, strict=True):
        own = [view.counts_name(), view.typical_name(), *([view.effect_name()] if view.with_effect else [])]
        table.heading(
            "; ".join([chapter.heading, *(name for name in own if name not in (counts_name, typical, effect))])
        )
        for arm in view.arms:
            counts, comparison = view.rows("subjects", arm), _comparison(chapter, arm) if view.with_effect else []
            table.item(view.arm(arm), view.counts(counts), view.typical(arm), *comparison)
    methods: dict[str, list[str]] = {}
    for chapter in (chapter for chapter in chapters if chapter.view.with_effect):
        holm = [_("The p-values are Holm-adjusted.")] if len(chapter.view.compared) > 1 else []
        methods.setdefault(" ".join([chapter.view.methods_note(), *holm]), []).append(chapter.label)
    for note, labels in methods.items():
        table.notes.append(note if len(methods) == 1 else f"{', '.join(labels)}. {note}")
    table.notes += dict.fromkeys(note for view in views for note in view.typical_notes())
    table.notes.append(_("CI = confidence interval."))
    return table
