"""Drawings go round WeasyPrint: it lays out a blank of the same size, and the drawing then takes its place."""

import re
from base64 import b64decode, b64encode

from pikepdf import Dictionary, Name, Object, Pdf, Stream

from survlib.errors import RunError
from survlib.report.output.pdf.lettering import Lettering
from survlib.report.output.pdf.svg import Drawing, convert

_SOURCE = 'src="data:image/svg+xml;base64,'
# A blank holds one unpainted line, from this point to the drawing's number.
_MARK = 31415
_MARKED = re.compile(rb"^%d %d m\n%d (\d+) l\nn$" % (_MARK, _MARK, _MARK), re.MULTILINE)


def _form(pdf: Pdf, drawing: Drawing, fonts: Object) -> Stream:
    states = {
        f"/Opacity{index}": Dictionary(ca=fill, CA=stroke) for index, (fill, stroke) in enumerate(drawing.opacities)
    }
    return Stream(
        pdf,
        "\n".join(drawing.operators).encode(),
        Type=Name.XObject,
        Subtype=Name.Form,
        BBox=[0, 0, drawing.width, drawing.height],
        Resources=Dictionary(Font=fonts, ExtGState=Dictionary(states)),
    )


class Drawings:
    def __init__(self) -> None:
        self.drawings: list[Drawing] = []
        self.lettering = Lettering()

    def _blank(self, source: re.Match[str]) -> str:
        svg = b64decode(source[1])
        drawing = convert(svg, self.lettering)
        if drawing is None:
            return source[0]
        opening = svg[: svg.index(b">", svg.index(b"<svg")) + 1]
        line = f'<path d="M {_MARK} {_MARK} L {_MARK} {len(self.drawings)}" fill="none"/></svg>'
        self.drawings.append(drawing)
        return f'{_SOURCE}{b64encode(opening + line.encode()).decode()}"'

    def taken_from(self, html: str) -> str:
        """The page with a blank for each picture that can be drawn here."""
        return re.sub(re.escape(_SOURCE) + r'((?:[A-Za-z0-9+/]{4})*+(?:[A-Za-z0-9+/=]{4})?)"', self._blank, html)

    def put_into(self, pdf: Pdf) -> None:
        """A blank is on a page, or within a group if a template has made it translucent."""
        fonts = self.lettering.embed(pdf)
        forms = [_form(pdf, drawing, fonts) for drawing in self.drawings]
        holders = [(page.obj.Contents, page.obj.Resources) for page in pdf.pages]
        holders += [(item, item.Resources) for item in pdf.objects if isinstance(item, Stream) and "/Group" in item]
        for stream, resources in holders:
            content = stream.read_bytes()
            numbers = [int(number) for number in _MARKED.findall(content)]
            if len(numbers) != content.count(b"%d %d m" % (_MARK, _MARK)):
                raise RunError("A figure could not be placed in the PDF. Install the versions of requirements.lock.")
            for number in numbers:
                resources.XObject[f"/Drawing{number}"] = forms[number]
            if numbers:
                stream.write(_MARKED.sub(rb"/Drawing\1 Do", content))
