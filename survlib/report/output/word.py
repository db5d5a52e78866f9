"""A document as a Word file, with native, editable tables."""

import datetime
import io
import zipfile
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.shared import Pt, RGBColor

from survlib.report.fonts import TEXT_WIDTH, without_controls
from survlib.report.model import Document
from survlib.report.output.office import flow, pieces
from survlib.report.output.office.pieces import Grid, Picture, Text
from survlib.report.output.office.wordml import add_grid, element, run_element

_NO_DATE = datetime.datetime(2000, 1, 1)


def _set_styles(file: Any, language: str) -> None:
    for name, look in pieces.STYLES.items():
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        style = file.styles[name]
        style.element.get_or_add_rPr()._remove_rFonts()  # its theme font would override ours
        font, paragraph = style.font, style.paragraph_format
        font.name, font.size, font.bold, font.color.rgb = pieces.FONT, Pt(look.size), look.bold, RGBColor(0, 0, 0)
        paragraph.space_before, paragraph.space_after = Pt(look.before), Pt(look.after)
        paragraph.left_indent, paragraph.line_spacing, paragraph.keep_together = Pt(look.indent), 1, True
        paragraph.tab_stops.clear_all()
        paragraph.tab_stops.add_tab_stop(Pt(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    file.styles["Normal"].element.rPr.append(element("lang", val=language))


def _set_page(file: Any, document: Document) -> None:
    page = file.sections[0]
    page.page_width, page.page_height = map(Pt, pieces.PAPER[document.paper])
    page.left_margin = Pt(pieces.LEFT_MARGIN)
    page.right_margin = page.page_width - page.left_margin - Pt(TEXT_WIDTH)
    page.top_margin = page.bottom_margin = Pt(pieces.vertical_margin(document.paper))
    page.header_distance = page.footer_distance = page.top_margin - Pt(pieces.HEADER_DEPTH)
    _fill(page.header.paragraphs[0], flow.header(document))
    _fill(page.footer.paragraphs[0], flow.footer(document))


def _fill(paragraph: Any, text: Text, position: int = 0) -> None:
    paragraph._p.style = None if text.style == "Normal" else text.style.replace(" ", "")
    paragraph.paragraph_format.keep_with_next = text.keep or None
    paragraph.paragraph_format.page_break_before = text.new_page or None
    content = [run_element(run) for run in text.runs]
    if text.link:
        content = [element("hyperlink", *content, anchor=text.link)]
    if text.bookmark:
        start = element("bookmarkStart", id=str(position), name=text.bookmark)
        content = [start, *content, element("bookmarkEnd", id=str(position))]
    paragraph._p.extend(content)


def _add_picture(file: Any, picture: Picture) -> None:
    paragraph = file.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER if picture.centred else None
    paragraph.paragraph_format.keep_with_next = picture.keep or None
    shape = paragraph.add_run().add_picture(io.BytesIO(picture.content), Pt(picture.width), Pt(picture.height))
    shape._inline.docPr.set("descr", without_controls(picture.description))


def _without_clock(content: bytes) -> bytes:
    """A Word file is a zip archive, whose members are stamped with the time of writing."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()


def render_word(document: Document) -> bytes:
    file = docx.Document()
    properties = file.core_properties
    properties.title, properties.author, properties.comments = without_controls(document.title)[:255], "", ""
    properties.created = properties.modified = _NO_DATE
    _set_styles(file, document.language)
    _set_page(file, document)
    for position, piece in enumerate(flow.whole(document)):
        if isinstance(piece, Grid):
            add_grid(file, piece)
        elif isinstance(piece, Picture):
            _add_picture(file, piece)
        else:
            _fill(file.add_paragraph(), piece, position)
    content = io.BytesIO()
    file.save(content)
    return _without_clock(content.getvalue())
