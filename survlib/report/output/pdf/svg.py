"""The SVG of our figures and tables as PDF operators.

WeasyPrint draws any SVG, but cascades styles through every tick and sets text letter by letter, which takes a quarter
of a report's time. Our figures use little of the format. Whatever uses more is left to WeasyPrint.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from survlib.report.fonts import needs_no_shaping, unprintable
from survlib.report.output.pdf.lettering import Lettering

Style = dict[str, str]
# Matplotlib's one style rule, and the name that our tables bear.
_SIGNATURES = (b"*{stroke-linejoin: round; stroke-linecap: butt}", b' id="table" ')
_LINK = "{http://www.w3.org/1999/xlink}href"
_ATTRIBUTES = {"id", "style", "transform", "clip-path", "d", "x", "y", _LINK}
_INITIAL = {
    "fill": "#000000",
    "fill-opacity": "1",
    "stroke": "none",
    "stroke-opacity": "1",
    "stroke-width": "1",
    "stroke-dasharray": "",
    "stroke-dashoffset": "0",
    "stroke-linecap": "butt",
    "stroke-linejoin": "round",
    "opacity": "1",
    "font-family": "",
    "font-size": "16px",
    "font-weight": "400",
    "text-anchor": "start",
    "white-space": "normal",
}
_CAPS = {"butt": 0, "round": 1, "square": 2}
_JOINS = {"miter": 0, "round": 1, "bevel": 2}
_ANCHORS = {"start": 0, "middle": 0.5, "end": 1}
_PAINT = {(True, True): "B", (True, False): "f", (False, True): "S", (False, False): "n"}  # by fill and stroke


class Unsupported(Exception):
    """The SVG uses something that is not drawn here."""


@dataclass
class Drawing:
    """`operators` run in the SVG's own coordinates, and name each of `opacities` (fill, stroke) by its position."""

    width: float
    height: float
    operators: list[str] = field(default_factory=list)
    opacities: list[tuple[float, float]] = field(default_factory=list)


@lru_cache(maxsize=10_000)
def _numbers(*values: float) -> str:
    return " ".join(f"{value:.4f}".rstrip("0").rstrip(".") for value in values)


@cache
def _colour(value: str) -> str:
    if not re.fullmatch("#[0-9a-f]{6}", value):
        raise Unsupported(value)
    return _numbers(*(channel / 255 for channel in bytes.fromhex(value[1:])))


@cache
def _parsed(declarations: str) -> Style:
    pairs = (declaration.partition(":") for declaration in declarations.split(";") if declaration.strip())
    return {name.strip(): value.strip() for name, _, value in pairs}


def _declared(element: Element) -> Style:
    style = _parsed(element.get("style", ""))
    if style.keys() - _INITIAL.keys() or element.attrib.keys() - _ATTRIBUTES:
        raise Unsupported(element.attrib)
    return style


def _transforms(text: str) -> Iterator[str]:
    for name, arguments in re.findall(r"(\w+)\(([^)]*)\)", text):
        match name, [float(argument) for argument in arguments.split()]:
            case "translate", [x, y]:
                yield f"1 0 0 1 {_numbers(x, y)} cm"
            case "rotate", [0, *_]:
                pass
            case "rotate", [degrees, *centre]:
                cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
                x, y = centre or (0, 0)
                yield f"{_numbers(cos, sin, -sin, cos, x - x * cos + y * sin, y - x * sin - y * cos)} cm"
            case _:
                raise Unsupported(text)


def _outline(data: str) -> Iterator[str]:
    """PDF has only cubic curves: a quadratic's control point becomes two, a third of the way to each end."""
    here: list[str] = []
    for command, arguments in re.findall(r"([a-zA-Z])([^a-zA-Z]*)", data):
        points = arguments.split()
        match command, len(points):
            case ("M" | "L", 2) | ("C", 6):
                yield f"{' '.join(points)} {command.lower()}"
            case "Q", 4:
                x0, y0, x1, y1, x2, y2 = map(float, here + points)
                controls = ((x0 + 2 * x1) / 3, (y0 + 2 * y1) / 3, (x2 + 2 * x1) / 3, (y2 + 2 * y1) / 3)
                yield f"{_numbers(*controls, x2, y2)} c"
            case "z", 0:
                yield "h"
            case _:
                raise Unsupported(command)
        here = points[-2:] or here


class _Converter:
    def __init__(self, root: Element, lettering: Lettering) -> None:
        _, _, width, height = map(float, root.attrib["viewBox"].split())
        self.drawing, self.lettering = Drawing(width, height), lettering
        self.by_id = {element.get("id"): element for element in root.iter()}

    def operators(self, element: Element, inherited: Style) -> Iterator[str]:
        tag = element.tag.partition("}")[2]
        if tag in ("defs", "metadata"):
            return
        style = inherited | _declared(element)
        placing = [*_transforms(element.get("transform", "")), *self._clip(element)]
        if tag == "g":
            content = [operator for child in element for operator in self.operators(child, style)]
        elif tag == "use":
            placing.append(f"1 0 0 1 {_numbers(float(element.get('x', 0)), float(element.get('y', 0)))} cm")
            content = list(self.operators(self.by_id[element.attrib[_LINK][1:]], style))
        elif tag == "path":
            content = list(self._path(element, style))
        elif tag == "text" and not len(element):
            content = list(self._text(element, style))
        else:
            raise Unsupported(tag)
        yield from ["q", *placing, *content, "Q"] if content and (placing or tag != "g") else content

    def _clip(self, element: Element) -> Iterator[str]:
        if reference := element.get("clip-path"):
            [shape] = self.by_id[reference.removeprefix("url(#").removesuffix(")")]
            yield f"{_numbers(*(float(shape.attrib[name]) for name in ('x', 'y', 'width', 'height')))} re W n"

    def _opacity(self, style: Style) -> Iterator[str]:
        whole, known = float(style["opacity"]), self.drawing.opacities
        pair = (whole * float(style["fill-opacity"]), whole * float(style["stroke-opacity"]))
        if pair != (1, 1):
            known += [pair] if pair not in known else []
            yield f"/Opacity{known.index(pair)} gs"

    def _path(self, element: Element, style: Style) -> Iterator[str]:
        outline = list(_outline(element.get("d", "")))
        if not outline:
            return
        filled, stroked = style["fill"] != "none", style["stroke"] != "none" and float(style["stroke-width"]) > 0
        yield from self._opacity(style)
        if filled:
            yield f"{_colour(style['fill'])} rg"
        if stroked:
            dashes = _numbers(*map(float, style["stroke-dasharray"].replace(",", " ").split()))
            yield f"{_colour(style['stroke'])} RG {_numbers(float(style['stroke-width']))} w"
            yield f"{_CAPS[style['stroke-linecap']]} J {_JOINS[style['stroke-linejoin']]} j"
            yield f"[{dashes}] {_numbers(float(style['stroke-dashoffset']))} d"
        yield from (*outline, _PAINT[filled, stroked])

    def _text(self, element: Element, style: Style) -> Iterator[str]:
        if not style["font-family"].startswith("'STIXGeneral'") or style["stroke"] != "none":
            raise Unsupported(style)
        text = element.text or ""
        if not needs_no_shaping(text.translate(dict.fromkeys(map(ord, unprintable(text))))):
            raise Unsupported(text)
        text = text if style["white-space"] == "pre" else re.sub(r"[ \t\n]+", " ", text).strip(" ")
        size = float(style["font-size"].removesuffix("px"))
        shown, ems = self.lettering.set(text, size, bold=int(style["font-weight"]) > 500)
        x = float(element.get("x", 0)) - _ANCHORS[style["text-anchor"]] * ems * size
        yield from self._opacity(style)
        yield f"{_colour(style['fill'])} rg BT 1 0 0 -1 {_numbers(x, float(element.get('y', 0)))} Tm {shown} ET"


def convert(svg: bytes, lettering: Lettering) -> Drawing | None:
    """Nothing, if the SVG is not a figure or a table of ours, or goes beyond what those use."""
    if not any(signature in svg for signature in _SIGNATURES):
        return None
    try:
        root = ElementTree.fromstring(svg)
        converter = _Converter(root, lettering)
        converter.drawing.operators = [operator for child in root for operator in converter.operators(child, _INITIAL)]
    except (Unsupported, ElementTree.ParseError, KeyError, ValueError):
        return None
    return converter.drawing
