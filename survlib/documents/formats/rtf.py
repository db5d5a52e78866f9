"""A document as RTF: one file of the whole, and one of each table and figure."""

import re
from collections.abc import Iterable
from itertools import accumulate

from survlib.documents.fitting import is_printed
from survlib.documents.formats.files import named_outputs
from survlib.documents.formats.images import pixels
from survlib.documents.formats.office import content, elements
from survlib.documents.formats.office.elements import (
    STYLES,
    Element,
    Field,
    Grid,
    GridCell,
    GridRow,
    Picture,
    Run,
    Text,
    twips,
)
from survlib.documents.formats.office.pages import paginate
from survlib.tables.fonts import TEXT_WIDTH
from survlib.tables.model import Document

_LOCALES = {"en": 2057, "fr": 1036, "cs": 1029}  # Windows's numbers; 1024 is "no proofing"
_ESCAPES = {"\\": r"\\", "{": r"\{", "}": r"\}", "\n": r"\line ", "\t": r"\tab "}
_STYLE_NUMBERS = {name: number for number, name in enumerate(STYLES)}
_THIN, _THICK = r"\brdrs\brdrw10", r"\brdrs\brdrw20"


def _character(found: re.Match[str]) -> str:
    """Beyond ASCII, each UTF-16 unit is a signed number, followed by what a reader without Unicode shows."""
    if found[0] in _ESCAPES:
        return _ESCAPES[found[0]]
    units = found[0].encode("utf-16-be", "surrogatepass")
    return "".join(rf"\u{int.from_bytes(units[at : at + 2], signed=True)}?" for at in range(0, len(units), 2))


def _escaped(text: str) -> str:
    return re.sub(r"[\\{}]|[^ -~]", _character, text)


def _field(code: str, result: str) -> str:
    return rf"{{\field{{\*\fldinst {_escaped(code)}}}{{\fldrslt {result}}}}}"


def _run(run: Run | Field) -> str:
    if isinstance(run, Field):
        return _field(run.code, run.result)
    words = r"\b" * run.bold + r"\sub" * run.subscript
    return f"{{{words} {_escaped(run.text)}}}" if words else _escaped(run.text)


def _style(name: str) -> str:
    """RTF repeats a style's settings wherever the style is used."""
    style = STYLES[name]
    level = "" if style.level is None else rf"\outlinelevel{style.level}"
    spacing = rf"\sb{twips(style.before)}\sa{twips(style.after)}\li{twips(style.indent)}"
    return rf"\s{_STYLE_NUMBERS[name]}{spacing}{level}\f0\fs{round(2 * style.size)}" + r"\b" * style.bold


def _text(text: Text) -> str:
    words = "".join(map(_run, text.runs))
    if text.link:
        words = _field(rf'HYPERLINK \l "{text.link}"', words)
    if text.bookmark:
        words = rf"{{\*\bkmkstart {text.bookmark}}}{words}{{\*\bkmkend {text.bookmark}}}"
    breaks = r"\keep" + r"\keepn" * text.keep + r"\pagebb" * text.new_page
    return rf"\pard\plain{_style(text.style)}{breaks}\tqr\tx{twips(TEXT_WIDTH)} {words}\par"


def _picture(picture: Picture) -> str:
    kind = "png" if picture.content.startswith(b"\x89PNG") else "jpeg"
    across, down = pixels(picture.content)
    described = rf"{{\*\picprop{{\sp{{\sn wzDescription}}{{\sv {_escaped(picture.description)}}}}}}}"
    size = rf"\picw{across}\pich{down}\picwgoal{twips(picture.width)}\pichgoal{twips(picture.height)}"
    paragraph = r"\pard\plain\sa60" + r"\qc" * picture.centred + r"\keepn" * picture.keep
    digits = picture.content.hex("\n", -64)
    return rf"{paragraph}{{\pict{described}\{kind}blip{size}" + f"\n{digits}}}" + r"\par"


def _cell_definition(cell: GridCell, row: GridRow, first: bool, last: bool) -> str:
    merge = {"restart": r"\clvmgf", "continue": r"\clvmrg", None: ""}[cell.merge]
    top = _THICK if first else _THIN if cell.rule == "top" else ""
    bottom = _THICK if last else _THIN if cell.rule == "bottom" else ""
    alignment = r"\clvertalb" if row.header else r"\clvertalt"
    return merge + alignment + (top and rf"\clbrdrt{top}") + (bottom and rf"\clbrdrb{bottom}")


def _cell(cell: GridCell, row: GridRow, grid: Grid) -> str:
    density, gap = grid.density, twips(grid.density.between_rows / 2)
    placing = (r"\ql" if cell.left else r"\qc") + rf"\li{twips(max(cell.indent, 0))}\ri{twips(max(-cell.indent, 0))}"
    words = rf"\pard\plain\intbl{placing}\sb{gap}\sa{gap}" + r"\keepn" * row.keep + r"\pagebb" * row.new_page
    return rf"{words}\f0\fs{round(2 * density.size)} {''.join(map(_run, cell.runs))}\cell"


def _grid(grid: Grid) -> str:
    edges = [twips(edge) for edge in accumulate(grid.widths)]
    padding = twips(grid.density.size * grid.density.padding)
    lines = []
    for row in grid.rows:
        definition = rf"\trowd\trgaph{padding}\trleft0\trkeep" + r"\trhdr" * row.header
        for cell, end in zip(row.cells, accumulate(cell.span for cell in row.cells), strict=True):
            definition += _cell_definition(cell, row, row is grid.rows[0], row is grid.rows[-1])
            definition += rf"\cellx{edges[end - 1]}"
        lines += [definition, *(_cell(cell, row, grid) for cell in row.cells), r"\row"]
    return "\n".join(lines)


def _element(element: Element) -> str:
    if isinstance(element, Text):
        return _text(element)
    return _picture(element) if isinstance(element, Picture) else _grid(element)


def _page(paper: str) -> str:
    width, height = elements.PAPER[paper]
    left, right = twips(elements.LEFT_MARGIN), twips(width - elements.LEFT_MARGIN - TEXT_WIDTH)
    margin = twips(elements.vertical_margin(paper))
    edge = margin - twips(elements.HEADER_DEPTH)
    sheet = rf"\paperw{twips(width)}\paperh{twips(height)}\margl{left}\margr{right}\margt{margin}\margb{margin}"
    return rf"{sheet}\widowctrl\sectd\headery{edge}\footery{edge}"


def _file(document: Document, title: str, body: Iterable[Element]) -> bytes:
    pages = paginate(list(body), document)
    lines = [
        rf"{{\rtf1\ansi\ansicpg1252\uc1\deff0\deflang{_LOCALES.get(document.language, 1024)}",
        rf"{{\fonttbl{{\f0\froman\fcharset0 {elements.FONT};}}}}",
        r"{\stylesheet" + "".join(f"{{{_style(name)} {name};}}" for name in STYLES) + "}",
        rf"{{\info{{\title {_escaped(' '.join(title.split()))}}}}}",
        _page(document.paper),
        rf"{{\header {_text(content.header(document))}}}",
        rf"{{\footer {_text(content.footer(document, pages.count))}}}",
        *map(_element, pages.elements),
        "}\n",
    ]
    return "\n".join(lines).encode("ascii")


def render_rtf(document: Document) -> dict[str, bytes]:
    """By path: the report, and beside each printed table's CSV and each figure's SVG a file of the same name."""
    files = {f"report-{document.language}.rtf": _file(document, document.title, content.whole(document))}
    for stem, group in named_outputs(document).items():
        if is_printed(group[0]):
            body = (element for output in group for element in content.block(output))
            files[f"{stem}.rtf"] = _file(document, f"{group[0].label} {group[0].caption}", body)
    return files
