"""The summary page of each layout."""

from collections.abc import Iterator, Sequence

from survlib.documents.contents import Contents
from survlib.documents.strategy.decisions import decisions
from survlib.documents.strategy.plan import graph_block
from survlib.documents.strategy.steps import account
from survlib.documents.strategy.trial import trial_warnings
from survlib.documents.summary import tables, warnings
from survlib.documents.summary.sentences import sentences
from survlib.keys.fields import text_in
from survlib.keys.presentation import StudyOutput
from survlib.outputs.captions import numbered_as, source_note
from survlib.outputs.chapter import Chapter, last_date_of
from survlib.tables.model import Block, Figure, Paragraph, Table
from survlib.tables.monitoring.futility import futility
from survlib.wording.language import _, current


def _said(chapter: Chapter, lead: str = "") -> Iterator[Paragraph]:
    said = [*sentences(chapter.view, chapter.settings), *chapter.sentences()]
    if (found := futility(chapter.view, chapter.settings)) and not found[1]:
        said.append(found[0])
    if said:
        yield Paragraph(" ".join(said), lead=lead)


def _warnings(chapter: Chapter, lead: str = "") -> Iterator[Paragraph]:
    if (found := futility(chapter.view, chapter.settings)) and found[1]:
        yield Paragraph(found[0], "warning", lead)
    yield from (Paragraph(text, "warning", lead) for text in warnings.warnings(chapter))


def _lead(chapter: Chapter, among: Sequence[Chapter]) -> str:
    """An analysis's key is no name for a reader, and is given only where nothing else tells which is meant."""
    if chapter.settings.label:
        return f"{chapter.label}."
    return _("Endpoint “{name}”.", name=chapter.label) if len(among) > 1 else ""


def _output(contents: Contents, name: StudyOutput, block: Table | Figure, about: Sequence[Chapter]) -> list[Block]:
    """A numbered one will be read alone, so it tells its source."""
    study = contents.study
    blocks = numbered_as([block], study.outputs.get(name))
    if about and (study.layout == "plan" or name in study.outputs):
        block.notes.append(source_note(study, [chapter.account for chapter in about], last_date_of(about)))
    return blocks


def _tested(chapters: Sequence[Chapter]) -> list[Chapter]:
    return [chapter for chapter in chapters if chapter.settings.role == "hypothesis"]


def _opening(contents: Contents, chapters: Sequence[Chapter]) -> list[Block]:
    study = contents.study
    if study.blinded:
        return [Paragraph(_("This report is blinded: the arms are pooled."), "warning")]
    if not study.hypotheses:
        return []
    table = decisions(study, contents.decided, {chapter.part.name: chapter.view for chapter in chapters})
    return _output(contents, "testing", table, _tested(chapters))


def _passing_of_alpha(contents: Contents) -> list[Block]:
    study = contents.study
    return [account(study, contents.decided)] if study.hypotheses and not study.blinded else []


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
    blocks += _passing_of_alpha(contents)
    if shown and "summary" in contents.study.outputs:
        blocks += _output(contents, "summary", tables.endpoints(shown), shown)
    for chapter in shown:
        title = Paragraph(chapter.label, "title") if current().captions_below else None
        blocks += chapter.part.blocks(title, tables.of_one(chapter), _said(chapter), _warnings(chapter))
    return [*blocks, *trial_warnings(contents), *_about_the_characteristics(contents)]


def plan(contents: Contents, chapters: Sequence[Chapter]) -> list[Block]:
    """The tables come before all prose, so that they share the first page."""
    blocks, shown = _opening(contents, chapters), [chapter for chapter in chapters if chapter.has("summary")]
    if shown:
        blocks += _output(contents, "summary", tables.endpoints(shown), shown)
    blocks += (paragraph for chapter in shown for paragraph in _said(chapter, _lead(chapter, shown)))
    blocks += _passing_of_alpha(contents)
    warned = list(trial_warnings(contents))
    warned += [warning for chapter in shown for warning in _warnings(chapter, _lead(chapter, shown))]
    warned += _about_the_characteristics(contents)
    return [*blocks, Paragraph(_("Warnings"), "title"), *warned] if warned else blocks
