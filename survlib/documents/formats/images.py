"""Figures and logos as the documents take them: their sizes in points, their descriptions, and their SVG."""

import io
import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from survlib.tables import fonts
from survlib.tables.model import Figure, Image
from survlib.wording.language import _

LOGO_WIDTH, LOGO_HEIGHT = 200.0, 45.0
_SVG = "{http://www.w3.org/2000/svg}"
_SHARE_LEFT_OF_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}


def height_of(image: Image) -> float:
    box = re.search(rb'viewBox="0 0 ([\d.]+) ([\d.]+)"', image.svg)
    assert box is not None
    return image.width * float(box[2]) / float(box[1])


def pixels(content: bytes) -> tuple[int, int]:
    from PIL import Image as Bitmap

    with Bitmap.open(io.BytesIO(content)) as bitmap:
        return bitmap.size


def scaled_to_fit(content: bytes, widest: float, tallest: float) -> tuple[float, float]:
    """The largest width and height within these bounds that keep a PNG's or a JPEG's shape."""
    across, down = pixels(content)
    scale = min(widest / across, tallest / down)
    return scale * across, scale * down


def description(figure: Figure) -> str:
    """For a reader who cannot see the figure: its caption, its population, and the words on its axes and legend."""
    texts = (text.text or "" for text in ElementTree.fromstring(figure.image.svg).iter(f"{_SVG}text"))
    labels = dict.fromkeys(text for text in texts if any(map(str.isalpha, text)))
    sentences = [f"{text.removesuffix('.')}." for text in (figure.caption, figure.subtitle) if text]
    if labels:
        sentences.append(_("Its labels: {labels}.", labels=" · ".join(labels)))
    return " ".join(sentences)


def for_browsers(svg: bytes) -> bytes:
    """The text was measured in a Times, so a browser that has none must scale its own font to the same widths."""
    return svg.replace(b"<svg ", b'<svg style="font-size-adjust: ch-width 0.5" ', 1)


def _without_bare_groups(parent: Element) -> list[Element]:
    children = []
    for child in parent:
        child[:] = _without_bare_groups(child)
        is_bare = child.tag == f"{_SVG}g" and set(child.attrib) <= {"id"}
        children += list(child) if is_bare else [child]
    return children


def _style_as_attributes(element: Element, style: str) -> None:
    for name, value in re.findall(r"([\w-]+):\s*([^;}]+)", style):
        element.set(name, value)


def _anchor_at_start(text: Element) -> None:
    """A character that no font has is left blank, since PDF/A forbids the empty box."""
    lacking = set(fonts.unprintable(text.text or ""))
    text.text = "".join(" " if character in lacking else character for character in text.text or "")
    if "x" in text.attrib and text.get("font-size", "").endswith("px"):
        bold = text.get("font-weight") in ("700", "bold")
        width = float(text.attrib["font-size"].removesuffix("px")) * fonts.width(text.text, bold)
        share = _SHARE_LEFT_OF_ANCHOR[text.attrib.pop("text-anchor", "start")]
        text.set("x", f"{float(text.attrib['x']) - share * width:.2f}")


def _as_steps(path: str) -> str:
    """A level or upright line by its one changing coordinate, and none that goes nowhere."""
    commands, here = [], ["", ""]
    for letter, coordinates in re.findall(r"([A-Za-z])([^A-Za-z]*)", path):
        there = coordinates.split()
        if letter != "L":
            commands.append(f"{letter}{coordinates.strip()}")
        elif there != here:
            (x, y), (x_here, y_here) = there, here
            commands.append(f"H{x}" if y == y_here else f"V{y}" if x == x_here else f"L{x} {y}")
        here = there[-2:] or ["", ""]
    return " ".join(commands)


def for_weasyprint(svg: bytes) -> bytes:
    """One of matplotlib's drawings in plainer SVG, which WeasyPrint draws faster.

    It pays for each group and each coordinate, parses each `style` as CSS, and makes a PDF object of each text
    that is not set to the left.
    """
    root = ElementTree.fromstring(svg)
    for definitions in root.findall(f"{_SVG}defs[{_SVG}style]"):
        _style_as_attributes(root, definitions.findtext(f"{_SVG}style", ""))  # its one rule is for every element
        root.remove(definitions)
    root[:] = _without_bare_groups(root)
    for element in root.iter():
        _style_as_attributes(element, element.attrib.pop("style", ""))
        if element.get("transform", "").startswith("rotate(-0 "):
            del element.attrib["transform"]
        if element.tag == f"{_SVG}text":
            _anchor_at_start(element)
        elif "d" in element.attrib:
            element.set("d", _as_steps(element.attrib["d"]))
    return ElementTree.tostring(root, encoding="utf-8")
