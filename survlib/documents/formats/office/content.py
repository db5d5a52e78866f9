"""A document, or one of its outputs, as a run of paragraphs, pictures and tables."""

from collections.abc import Iterator
from dataclasses import replace

from survlib.documents.fitting import lay_out
from survlib.documents.fitting.footnotes import run_together
from survlib.documents.formats import images, outline
from survlib.documents.formats.office.elements import GAP, Element, Field, Picture, Run, Text, runs
from survlib.documents.formats.office.tables import grid
from survlib.files import sha256
from survlib.tables import fonts
from survlib.tables.model import Block, Document, Figure, Formula, Image, Paragraph, Section, Table
from survlib.wording.language import _


def _bookmark(anchor: str) -> str:
    """Word takes at most forty letters, digits and underscores."""
    return f"at_{sha256(anchor.encode())[:12]}"


def _picture(image: Image, description: str) -> Picture:
    assert image.png is not None
    widest = min(image.width, fonts.TEXT_WIDTH)
    return Picture(image.png, *images.scaled_to_fit(image.png, widest, fonts.TALLEST_FIGURE), description)


def _captioned(output: outline.Output, body: Element, notes: list[str], continued: bool = False) -> Iterator[Element]:
    """All but the last line hold on to the next, so that no page ends among them."""
    title = f" {output.caption} ({_('continued')})" if continued else f" {output.caption}"
    bookmark = "" if continued else _bookmark(outline.anchor(output))
    caption = [Text([*runs(output.label, True), *runs(title, bool(output.number))], "Caption", bookmark=bookmark)]
    caption += [Text([*runs(output.subtitle)], "Population")] if output.subtitle else []
    elements: list[Element] = [*caption, body] if outline.caption_above(output) else [body, *caption]
    elements += [Text([*runs(note)], "Note") for note in notes]
    for element in elements[:-1]:
        yield replace(element, keep=True) if isinstance(element, Text | Picture) else element
    yield from (elements[-1], GAP)


def block(item: Block) -> Iterator[Element]:
    if isinstance(item, Table):
        layout = lay_out(item)
        for number, part in enumerate(layout.parts, 1):
            notes = layout.notes if number == len(layout.parts) else []
            yield from _captioned(item, grid(layout, part), notes, continued=number > 1)
    elif isinstance(item, Figure):
        yield from _captioned(item, _picture(item.image, images.description(item)), run_together(item.notes))
    elif isinstance(item, Formula):
        yield _picture(item.image, item.source)
    elif isinstance(item, Paragraph):
        words = [*runs(item.lead and f"{item.lead} ", True), *runs(item.text, item.style != "plain")]
        yield Text([*words], keep=item.style == "title")


def _section(section: Section, level: int, new_page: bool = False) -> Iterator[Element]:
    title = runs(f"{section.number} {section.title}".strip())
    yield Text([*title], f"Heading {min(level, 3)}", keep=True, new_page=new_page, bookmark=_bookmark(section.anchor))
    for item in outline.printed_blocks(section):
        for element in block(item):
            yield (
                replace(element, style="Reference")
                if section.key == "references" and isinstance(element, Text)
                else element
            )
    for child in section.children:
        yield from _section(child, level + 1)


def _front_page(document: Document) -> Iterator[Element]:
    if document.logo:
        size = images.scaled_to_fit(document.logo, images.LOGO_WIDTH, images.LOGO_HEIGHT)
        yield Picture(document.logo, *size, _("Logo"), centred=False)
    yield Text([*runs(document.title)], "Title")
    for item, value in document.facts:
        yield Text([*runs(f"{item}\u2003", True), *runs(value)])
    yield Text([*runs(_("Contents"), True)], keep=True)
    for top in outline.contents(document):
        for entry in (top, *top.children):
            title, style = runs(f"{entry.label} {entry.title}".strip()), "Contents 1" if entry is top else "Contents 2"
            yield Text([*title, Run("\t")], style, link=_bookmark(entry.anchor))


def whole(document: Document) -> Iterator[Element]:
    yield from _front_page(document)
    new_page = True
    for section in document.sections:
        yield from _section(section, 1, new_page)
        new_page = section.key == "summary" and document.layout == "plan"
    for role in document.signatures:
        lines = f"{role}\n\n{_('Name')} {'_' * 24}  {_('Date')} {'_' * 14}  {_('Signature')} {'_' * 24}"
        yield Text([*runs(lines)], "Signature line")


def header(document: Document) -> Text:
    return Text([*runs(outline.running_header(document))], "Header")


def footer(document: Document, pages: int) -> Text:
    left = " · ".join(filter(None, (document.data_as_of, document.confidentiality)))
    page: list[Run | Field]
    page = [
        Run(f"\t{_('page')}\u00a0"),
        Field("PAGE", "1"),
        Run(f"\u00a0{_('of')}\u00a0"),
        Field("NUMPAGES", str(pages)),
    ]
    if document.status:
        return Text([*runs(document.status, bold=True), *page, *runs(left and f"\n{left}")], "Footer")
    return Text([*runs(left), *page], "Footer")
