"""The text of drawings, set in the report's fonts, which are embedded whole."""

from functools import cached_property
from io import BytesIO
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from fontTools.ttLib import TTFont
from pikepdf import Array, Dictionary, Name, Object, Pdf, Stream, String

from survlib.report.fonts import Glyph, font_files, glyph

_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""
_SYMBOLIC = 4  # the flag of a font with characters beyond Latin


class _Face:
    """One font file. Lengths are in thousandths of an em."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.used: dict[int, tuple[str, int]] = {}  # each glyph's character and width

    @cached_property
    def font(self) -> TTFont:
        return TTFont(BytesIO(self.path.read_bytes()), lazy=True)

    def _scaled(self, units: float) -> int:
        return round(1000 * units / self.font["head"].unitsPerEm)

    def _descriptor(self, pdf: Pdf, name: Name) -> Dictionary:
        """The pages' own copy of the font serves, if they have one."""
        content, head, line = self.path.read_bytes(), self.font["head"], self.font["hhea"]
        copies = (item.FontFile2 for item in pdf.objects if isinstance(item, Dictionary) and "/FontFile2" in item)
        file = next((copy for copy in copies if copy.read_bytes() == content), None)
        return Dictionary(
            Type=Name.FontDescriptor,
            FontName=name,
            Flags=_SYMBOLIC,
            FontBBox=[self._scaled(edge) for edge in (head.xMin, head.yMin, head.xMax, head.yMax)],
            ItalicAngle=0,
            Ascent=self._scaled(line.ascent),
            Descent=self._scaled(line.descent),
            CapHeight=self._scaled(line.ascent),
            StemV=80,
            FontFile2=Stream(pdf, content, Length1=len(content)) if file is None else file,
        )

    def embed(self, pdf: Pdf) -> Object:
        name, used = Name(f"/{self.font['name'].getDebugName(6)}"), sorted(self.used.items())
        glyphs = Dictionary(
            Type=Name.Font,
            Subtype=Name.CIDFontType2,
            BaseFont=name,
            CIDSystemInfo=Dictionary(Registry=String("Adobe"), Ordering=String("Identity"), Supplement=0),
            CIDToGIDMap=Name.Identity,
            W=Array([entry for number, (_, width) in used for entry in (number, [width])]),
            FontDescriptor=pdf.make_indirect(self._descriptor(pdf, name)),
        )
        meanings = (f"1 beginbfchar <{n:04x}> <{text.encode('utf-16-be').hex()}> endbfchar" for n, (text, _) in used)
        font = Dictionary(
            Type=Name.Font,
            Subtype=Name.Type0,
            BaseFont=name,
            Encoding=Name("/Identity-H"),
            DescendantFonts=[pdf.make_indirect(glyphs)],
            ToUnicode=Stream(pdf, _TO_UNICODE.format("\n".join(meanings)).encode()),
        )
        return pdf.make_indirect(font)


class Lettering:
    """It notes the glyphs that it sets, so as to describe those alone."""

    def __init__(self) -> None:
        self.faces = [_Face(path) for path in font_files()]

    def _glyph(self, character: str, bold: bool) -> Glyph:
        """A character that no font has is left blank."""
        found = glyph(character, bold)
        if found is None:
            return self._glyph(" ", bold)
        self.faces[found.face].used.setdefault(found.number, (character, round(1000 * found.advance)))
        return found

    def set(self, text: str, size: float, bold: bool) -> tuple[str, float]:
        """The operators that show the text, and its width in ems."""
        glyphs = [self._glyph(character, bold) for character in text]
        operators = (
            f"/Face{face} {size:g} Tf <{''.join([f'{each.number:04x}' for each in run])}> Tj"
            for face, run in groupby(glyphs, attrgetter("face"))
        )
        return " ".join(operators), sum(each.advance for each in glyphs)

    def embed(self, pdf: Pdf) -> Object:
        fonts = {f"/Face{index}": face.embed(pdf) for index, face in enumerate(self.faces) if face.used}
        return pdf.make_indirect(Dictionary(fonts))
