"""A document as a Word file, with native, editable tables."""

import datetime
import io
import zipfile
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from survlib.documents.fitting.parts import Density
from survlib.documents.formats.office import content, elements
from survlib.documents.formats.office.elements import Field, Grid, GridCell, GridRow, Picture, Run, Text, twips
from survlib.documents.formats.office.pages import paginate
from survlib.tables.fonts import TEXT_WIDTH, without_controls
from survlib.tables.model import Document

_NO_DATE = datetime.datetime(2000, 1, 1)


def _xml(tag: str, *children: Any, **attributes: object) -> Any:
    """WordprocessingML that python-docx has no call for, or none quick enough for long tables."""
    node = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    node.extend(child for child in children if child is not None)
    return node


def _run(run: Run | Field, size: float | None = None) -> Any:
    """Without a size, the run takes its paragraph's."""
    if isinstance(run, Field):
        return _xml("fldSimple", _run(Run(run.result)), instr=run.code)
    properties = _xml(
        "rPr",
        _xml("b") if run.bold else None,
        _xml("sz", val=round(2 * size)) if size else None,
        _xml("vertAlign", val="subscript") if run.subscript else None,
    )
    node = _xml("r", properties)
    node.text = run.text
    return node


def _rule(side: str, eighths: int = 4) -> Any:
    return _xml(side, val="single", sz=eighths, space=0, color="000000")


def _cell(cell: GridCell, row: GridRow, density: Density) -> Any:
    properties = _xml(
        "tcPr",
        _xml("tcW", w=twips(cell.width), type="dxa"),  # Word goes by the cells' widths, and not by the grid's
        _xml("gridSpan", val=cell.span) if cell.span > 1 else None,
        _xml("vMerge", val=cell.merge) if cell.merge else None,
        _xml("tcBorders", _rule(cell.rule)) if cell.rule else None,
        _xml("vAlign", val="bottom" if row.header else "top"),
    )
    gap = twips(density.between_rows / 2)
    style = _xml(
        "pPr",
        _xml("keepNext") if row.keep else None,
        _xml("pageBreakBefore") if row.new_page else None,
        _xml("spacing", before=gap, after=gap),
        _xml("ind", left=twips(max(cell.indent, 0)), right=twips(max(-cell.indent, 0))),
        _xml("jc", val="left" if cell.left else "center"),
        _xml("rPr", _xml("sz", val=round(2 * density.size))),  # an empty cell is as tall as this
    )
    return _xml("tc", properties, _xml("p", style, *(_run(run, density.size) for run in cell.runs)))


def _add_grid(file: Any, grid: Grid) -> None:
    table = file.add_table(0, len(grid.widths))
    table.autofit = False
    for column, width in zip(table.columns, grid.widths, strict=True):
        column.width = Pt(width)
    padding = twips(grid.density.size * grid.density.padding)
    fixed = table._tbl.tblPr.find(qn("w:tblLayout"))
    fixed.addprevious(_xml("tblBorders", _rule("top", 8), _rule("bottom", 8)))
    fixed.addnext(_xml("tblCellMar", *(_xml(side, w=padding, type="dxa") for side in ("left", "right"))))
    for row in grid.rows:
        properties = _xml("trPr", _xml("cantSplit"), _xml("tblHeader") if row.header else None)
        table._tbl.append(_xml("tr", properties, *(_cell(cell, row, grid.density) for cell in row.cells)))


def _set_styles(file: Any, language: str) -> None:
    for name, look in elements.STYLES.items():
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        style = file.styles[name]
        style.element.get_or_add_rPr()._remove_rFonts()  # its theme font would override ours
        font, paragraph = style.font, style.paragraph_format
        font.name, font.size, font.bold, font.color.rgb = elements.FONT, Pt(look.size), look.bold, RGBColor(0, 0, 0)
        paragraph.space_before, paragraph.space_after = Pt(look.before), Pt(look.after)
        paragraph.left_indent, paragraph.line_spacing, paragraph.keep_together = Pt(look.indent), 1, True
        paragraph.tab_stops.clear_all()
        paragraph.tab_stops.add_tab_stop(Pt(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    file.styles["Normal"].element.rPr.append(_xml("lang", val=language))


def _set_page(file: Any, document: Document, pages: int) -> None:
    page = file.sections[0]
    page.page_width, page.page_height = map(Pt, elements.PAPER[document.paper])
    page.left_margin = Pt(elements.LEFT_MARGIN)
    page.right_margin = page.page_width - page.left_margin - Pt(TEXT_WIDTH)
    page.top_margin = page.bottom_margin = Pt(elements.vertical_margin(document.paper))
    page.header_distance = page.footer_distance = page.top_margin - Pt(elements.HEADER_DEPTH)
    _fill(page.header.paragraphs[0], content.header(document))
    _fill(page.footer.paragraphs[0], content.footer(document, pages))


def _fill(paragraph: Any, text: Text, position: int = 0) -> None:
    paragraph._p.style = None if text.style == "Normal" else text.style.replace(" ", "")
    paragraph.paragraph_format.keep_with_next = text.keep or None
    paragraph.paragraph_format.page_break_before = text.new_page or None
    children = [_run(run) for run in text.runs]
    if text.link:
        children = [_xml("hyperlink", *children, anchor=text.link)]
    if text.bookmark:
        start = _xml("bookmarkStart", id=str(position), name=text.bookmark)
        children = [start, *children, _xml("bookmarkEnd", id=str(position))]
    paragraph._p.extend(children)


def _add_picture(file: Any, picture: Picture) -> None:
    paragraph = file.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER if picture.centred else None
    paragraph.paragraph_format.keep_with_next = picture.keep or None
    shape = paragraph.add_run().add_picture(io.BytesIO(picture.content), Pt(picture.width), Pt(picture.height))
    shape._inline.docPr.set("descr", without_controls(picture.description))


def _without_clock(archive: bytes) -> bytes:
    """A Word file is a zip archive, whose members are stamped with the time of writing."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(archive)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()


def render_word(document: Document) -> bytes:
    file = docx.Document()
    properties = file.core_properties
    properties.title, properties.author, properties.comments = without_controls(document.title)[:255], "", ""
    properties.created = properties.modified = _NO_DATE
    _set_styles(file, document.language)
    pages = paginate(list(content.whole(document)), document)
    _set_page(file, document, pages.count)
    for position, element in enumerate(pages.elements):
        if isinstance(element, Grid):
            _add_grid(file, element)
        elif isinstance(element, Picture):
            _add_picture(file, element)
        else:
            _fill(file.add_paragraph(), element, position)
    saved = io.BytesIO()
    file.save(saved)
    return _without_clock(saved.getvalue())
