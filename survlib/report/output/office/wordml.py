"""The pieces of WordprocessingML that python-docx has no call for, or none quick enough for long tables."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt

from survlib.report.fitting.parts import Density
from survlib.report.output.office.pieces import Box, Field, Grid, Line, Run, twips


def element(tag: str, *children: Any, **attributes: object) -> Any:
    node = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    node.extend(child for child in children if child is not None)
    return node


def run_element(run: Run | Field, size: float | None = None) -> Any:
    """Without a size, the run takes its paragraph's."""
    if isinstance(run, Field):
        return element("fldSimple", run_element(Run(run.placeholder)), instr=run.code)
    properties = element(
        "rPr",
        element("b") if run.bold else None,
        element("sz", val=round(2 * size)) if size else None,
        element("vertAlign", val="subscript") if run.subscript else None,
    )
    node = element("r", properties)
    node.text = run.text
    return node


def _rule(side: str, eighths: int = 4) -> Any:
    return element(side, val="single", sz=eighths, space=0, color="000000")


def _cell(box: Box, line: Line, density: Density) -> Any:
    properties = element(
        "tcPr",
        element("tcW", w=twips(box.width), type="dxa"),  # Word goes by the cells' widths, and not by the grid's
        element("gridSpan", val=box.span) if box.span > 1 else None,
        element("vMerge", val=box.merge) if box.merge else None,
        element("tcBorders", _rule(box.rule)) if box.rule else None,
        element("vAlign", val="bottom" if line.header else "top"),
    )
    gap = twips(density.between_rows / 2)
    style = element(
        "pPr",
        element("keepNext") if line.keep else None,
        element("spacing", before=gap, after=gap),
        element("ind", left=twips(max(box.indent, 0)), right=twips(max(-box.indent, 0))),
        element("jc", val="left" if box.left else "center"),
        element("rPr", element("sz", val=round(2 * density.size))),  # an empty cell is as tall as this
    )
    return element("tc", properties, element("p", style, *(run_element(run, density.size) for run in box.runs)))


def add_grid(file: Any, grid: Grid) -> None:
    table = file.add_table(0, len(grid.widths))
    table.autofit = False
    for column, width in zip(table.columns, grid.widths, strict=True):
        column.width = Pt(width)
    padding = twips(grid.density.size * grid.density.padding)
    fixed = table._tbl.tblPr.find(qn("w:tblLayout"))
    fixed.addprevious(element("tblBorders", _rule("top", 8), _rule("bottom", 8)))
    fixed.addnext(element("tblCellMar", *(element(side, w=padding, type="dxa") for side in ("left", "right"))))
    for line in grid.lines:
        properties = element("trPr", element("cantSplit"), element("tblHeader") if line.header else None)
        table._tbl.append(element("tr", properties, *(_cell(box, line, grid.density) for box in line.boxes)))
