"""The summary page of each layout."""

from collections.abc import Iterator, Sequence

from survlib.documents.contents import Contents
from survlib.documents.strategy.decisions import decisions
from survlib.documents.strategy.plan import graph_block
from survlib.documents.strategy.steps import account
from survlib.documents.summary import tables, warnings
from survlib.documents.summary.sentences import sentences
from survlib.keys.fields import text_in
from survlib.keys.presentation import StudyOutput
from survlib.outputs.captions import numbered_as, source_note
from survlib.outputs.chapter import Chapter
from survlib.tables.model import Block, Figure, Paragraph, Table
from survlib.tables.monitoring.futility import futility
from survlib.tables.view import View
from survlib.wording.language import _, current, ngettext


def _size(view: View) -> str:
    counts = view.rows("subjects")
    events = ngettext("{n} event", "{n} events", counts.number("events"))
    return ngettext(
        "The analysis has {events} in {n} subject.",
        "The analysis has {events} in {n} subjects.",
        counts.number("n"),
        events=events,
    )


def _effect(view: View) -> list[str]:
    """Of the one compared arm; those of several are easier read in the table."""
    if len(view.with_effect) != 1 or view.results.effect(arm := view.compared[0]).estimate.number is None:
        return []
    values = {"measure": view.effect_name(), "contrast": view.contrast(arm), "effect": view.effect(arm).text}
    return [_("{measure}, {contrast}: {effect}.", **values)]


def _conclusion(chapter: Chapter) -> list[str]:
    return list(sentences(chapter.view)) if chapter.view.compared else []


def _futility(chapter: Chapter, lead: str = "") -> Iterator[Paragraph]:
    if found := futility(chapter.view, chapter.settings):
        yield Paragraph(found[0], "warning" if found[1] else "plain", lead)


def _warnings(chapter: Chapter, lead: str = "") -> Iterator[Paragraph]:
    found = warnings.warnings(chapter.view, chapter.settings, chapter.account) + chapter.warnings()
    found += warnings.later_data(chapter.settings, chapter.account, chapter.study.data_as_of)
    for variant in chapter.variants:
        found += [
            _("{subject}: {text}", subject=variant.label, text=text) for text in warnings.excluded_rows(variant.account)
        ]
    return (Paragraph(text, "warning", lead) for text in found)


def _output(contents: Contents, name: StudyOutput, block: Table | Figure, about: Sequence[Chapter]) -> list[Block]:
    """A numbered one will be read alone, so it tells its source."""
    study = contents.study
    blocks = numbered_as([block], study.outputs.get(name))
    if about and (study.layout == "plan" or name in study.outputs):
        block.notes.append(source_note(study, [chapter.account for chapter in about]))
    return blocks


def _tested(chapters: Sequence[Chapter]) -> list[Chapter]:
    return [chapter for chapter in chapters if chapter.settings.role == "hypothesis"]


def _opening(contents: Contents, chapters: Sequence[Chapter]) -> list[Block]:
    study = contents.study
    if study.blinded:
        return [Paragraph(_("This report is blinded: the arms are pooled."), "warning")]
    if not study.testing:
        return []
    table = decisions(study, contents.decided, {chapter.part.name: chapter.view for chapter in chapters})
    return [*_output(contents, "testing", table, _tested(chapters)), account(study, contents.decided)]


def _about_the_characteristics(contents: Contents) -> Iterator[Paragraph]:
    for part in contents.characteristics:
        assert part.account is not None
        label = text_in(current().code, contents.study.characteristics[part.name].label, part.name)
        yield from (Paragraph(text, "warning", f"{label}.") for text in warnings.excluded_rows(part.account))


def graph(contents: Contents, chapters: Sequence[Chapter]) -> list[Block]:
    study = contents.study
    if not study.testing:
        return []
    block = graph_block(study, contents.decided, contents.strategy_images.get("testing_graph"))
    return _output(contents, "testing_graph", block, _tested(chapters))


def complete(contents: Contents, chapters: Sequence[Chapter]) -> list[Block]:
    blocks, shown = _opening(contents, chapters), [chapter for chapter in chapters if chapter.has("summary")]
    if shown and "summary" in contents.study.outputs:
        blocks += _output(contents, "summary", tables.endpoints(shown), shown)
    for chapter in shown:
        view = chapter.view
        effect = chapter.sentences() or _effect(view)
        table = tables.of_one(view, chapter.label)
        table.subtitle = chapter.population
        blocks += chapter.part.blocks(
            Paragraph(chapter.label, "title") if current().captions_below else None,
            table,
            Paragraph(" ".join([_size(view), *effect, *_conclusion(chapter)])),
            _futility(chapter),
            _warnings(chapter),
        )
    return [*blocks, *_about_the_characteristics(contents)]


def plan(contents: Contents, chapters: Sequence[Chapter]) -> list[Block]:
    """The strategy's account tells a hypothesis's verdict, unless a margin's deciding limit is to be given."""
    blocks, shown = _opening(contents, chapters), [chapter for chapter in chapters if chapter.has("summary")]
    if shown:
        blocks += _output(contents, "summary", tables.endpoints(shown), shown)
    for chapter in shown:
        lead, settings = f"{chapter.label}.", chapter.settings
        said = chapter.sentences()
        said += _conclusion(chapter) if settings.role == "alone" or settings.margin is not None else []
        blocks += [Paragraph(" ".join(said), lead=lead)] if said else []
        blocks += _futility(chapter, lead)
    blocks += (warning for chapter in shown for warning in _warnings(chapter, f"{chapter.label}."))
    return [*blocks, *_about_the_characteristics(contents)]
