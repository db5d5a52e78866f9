"""What a document prints and in what order, for every format: its outputs, its contents, and where captions go."""

from dataclasses import dataclass, field

from survlib.documents.fitting import MOST_ROWS, is_printed
from survlib.documents.formats.file_names import unnumbered_stem
from survlib.tables.model import Block, Document, Figure, Paragraph, Section, Table
from survlib.wording.language import _, current

Output = Table | Figure


@dataclass(frozen=True)
class Entry:
    """A line of the contents."""

    label: str
    title: str
    anchor: str
    children: list["Entry"] = field(default_factory=list)


def outputs(blocks: list[Block]) -> list[list[Output]]:
    """Each table and figure, a numbered one together with its continuations."""
    groups: dict[tuple[str, str, str], list[Output]] = {}
    for block in blocks:
        if isinstance(block, Table | Figure):
            groups.setdefault((block.kind, block.number, "" if block.number else block.name), []).append(block)
    return list(groups.values())


def anchor(output: Output) -> str:
    return f"{output.kind}-{output.name}"


def contents(document: Document) -> list[Entry]:
    """Beneath each section stand its subsections, or in the plan layout its numbered outputs."""
    entries = []
    for section in document.sections:
        if document.layout == "plan":
            firsts = [group[0] for group in outputs(section.all_blocks()) if group[0].number]
            children = [Entry(first.label, first.caption.removesuffix("."), anchor(first)) for first in firsts]
        else:
            children = [Entry(child.number, child.title, child.anchor) for child in section.children]
        entries.append(Entry(section.number, section.title, section.anchor, children))
    return entries


def delivered_as_files(tables: list[Table]) -> str:
    files = (f"{each.caption.removesuffix('.')} ({unnumbered_stem(each, current().code)}.csv)" for each in tables)
    return _("Tables of over {rows} rows are delivered as files: {files}.", rows=MOST_ROWS, files="; ".join(files))


def printed_blocks(section: Section) -> list[Block]:
    """The section's own blocks, without the tables that are only files: one closing sentence names those."""
    moved = [block for block in section.blocks if isinstance(block, Table) and not is_printed(block)]
    return [*filter(is_printed, section.blocks), *([Paragraph(delivered_as_files(moved))] if moved else [])]


def caption_above(output: Output) -> bool:
    """A numbered figure is titled as in a study report. Czech practice puts every caption below."""
    return not current().captions_below and (isinstance(output, Table) or bool(output.number))


def running_header(document: Document) -> str:
    return " · ".join(filter(None, (_("DRAFT") if document.draft else "", document.study, document.header)))
