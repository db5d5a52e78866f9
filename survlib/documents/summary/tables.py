"""The summary's tables: one for each analysis, or in the plan layout one for all."""

from collections.abc import Callable, Sequence

from survlib.documents.summary.clauses import in_short
from survlib.documents.summary.warnings import on_the_result
from survlib.outputs.captions import last_date_note
from survlib.outputs.chapter import Chapter
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.monitoring.looks import level_cell
from survlib.tables.view import View
from survlib.wording.language import _


def of_one(chapter: Chapter) -> Table:
    view = chapter.view
    headers = [_("Arm"), view.subjects_name(), view.events_name(), view.with_ci(view.typical_name())]
    headers += [view.with_ci(view.effect_name())] if view.with_effect else []
    table = Table("summary", chapter.label, [(header,) for header in headers], subtitle=chapter.population)
    for arm in view.arms:
        counts = view.rows("subjects", arm)
        values = [cells.count(counts["n"]), cells.count(counts["events"]), view.typical(arm)]
        if view.with_effect:
            values.append(
                view.effect(arm).noting(*_descriptive(chapter)) if arm in view.compared else Cell(_("Reference"))
            )
        table.add(view.arm(arm), *values)
    if view.with_effect:
        model = _("Effect: {model}.", model=view.effect_method())
        table.notes.append(f"{model} {view.reading_the_effect()}")
    table.notes += [*view.typical_notes(), *view.summary_notes()]
    table.notes += [last_date_note(chapter.last_date)] if chapter.last_date else []
    return table


def _descriptive(chapter: Chapter) -> list[str]:
    """The footnote that keeps the present estimates apart from a decision made at an earlier look."""
    if chapter.view.tested_now or not chapter.view.tested:
        return []
    return [_("This report does not test this hypothesis, and its present estimates are descriptive.")]


def _result(chapter: Chapter, arm: str) -> Cell:
    view, notes = chapter.view, [] if chapter.view.with_effect else _descriptive(chapter)
    if view.tested_now and view.threshold is None:
        notes.append(_("The p-value is nominal, and supports no claim."))
    if on_the_result(chapter):
        notes.append(_("Read this result with the summary’s warnings on this endpoint."))
    return Cell(in_short(view, chapter.settings, arm), tuple(notes))


def _comparison(chapter: Chapter, arm: str) -> list[str | Cell]:
    """Of a compared arm, or of a single one that is tested."""
    view = chapter.view
    if view.with_effect and arm == view.reference:
        return [_("Reference")]
    if not (view.with_effect or view.tested):
        return []
    level = level_cell(view.results.primary().get("threshold"), view.results.primary().get("p"))
    p = view.primary_p(arm) if view.tested_now else Cell("–")  # one from the present data decided nothing
    return [
        view.effect(arm).noting(*_descriptive(chapter)) if view.with_effect else "–",
        p,
        level,
        _result(chapter, arm),
    ]


def _methods_note(view: View) -> str:
    said = [view.method_statement()]
    if view.tested and len(view.compared) > 1:
        said.append(_("The p-values are Holm-adjusted."))
    if overall := view.all_arms_test():
        said.append(_("{test}; an arm can be significant only if that test is.", test=overall))
    return " ".join([*filter(None, said), *view.summary_notes()])


def _shared(names: list[str], otherwise: str) -> str:
    return names[0] if len(set(names)) == 1 else otherwise


def _by_endpoint(chapters: Sequence[Chapter], note_on: Callable[[View], str]) -> list[str]:
    """Each distinct note once, after the endpoints that it is about, unless that is all of them."""
    about: dict[str, list[str]] = {}
    for chapter in chapters:
        if note := note_on(chapter.view):
            about.setdefault(note, []).append(chapter.label)
    return [note if len(labels) == len(chapters) else f"{', '.join(labels)}. {note}" for note, labels in about.items()]


def _readings(chapters: Sequence[Chapter]) -> list[str]:
    """Which way each effect is better."""
    compared = [chapter for chapter in chapters if chapter.view.with_effect]
    return _by_endpoint(compared, lambda view: view.reading_the_effect())


def endpoints(chapters: Sequence[Chapter]) -> Table:
    """Where the endpoints differ in what a column holds, each one's heading says what it is."""
    views = [chapter.view for chapter in chapters]
    compared, any_view = [view for view in views if view.with_effect], views[0]
    typical = _shared([view.typical_name() for view in views], _("Estimate"))
    judged = bool(compared) or any(view.tested for view in views)
    effect = _shared([view.effect_name() for view in compared], _("Effect"))
    counts_name = _shared([view.counts_name() for view in views], "n/N")
    headers = [_("Arm"), counts_name, any_view.with_ci(typical)]
    headers += [any_view.with_ci(effect), "p", _("Nominal significance level"), _("Result")] if judged else []
    table = Table("summary", _("Summary of the endpoints"), [(each,) for each in headers], prose=int(judged))
    for chapter, view in zip(chapters, views, strict=True):
        own = [view.counts_name(), view.typical_name(), *([view.effect_name()] if view.with_effect else [])]
        table.heading(
            "; ".join([chapter.heading, *(name for name in own if name not in (counts_name, typical, effect))])
        )
        for arm in view.arms:
            counts = view.counts(view.rows("subjects", arm))
            table.item(view.arm(arm), counts, view.typical(arm), *_comparison(chapter, arm))
    table.notes += _by_endpoint(chapters, _methods_note)
    table.notes += _readings(chapters)
    table.notes += dict.fromkeys(note for view in views for note in view.typical_notes())
    table.notes.append(_("CI = confidence interval."))
    return table
