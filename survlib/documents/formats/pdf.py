"""The HTML report as a tagged PDF/A-2 file for submission."""

import io
import logging
import os
import re
import zlib
from contextlib import redirect_stdout
from functools import cache
from html import escape
from importlib import import_module
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import pikepdf

from survlib import system
from survlib.errors import MISSING_PANGO, InputError, RunError
from survlib.tables.fonts import font_files

_POINTS_PER_PIXEL = 0.75
_ZLIB_LEVEL = 4  # the highest takes five times as long, for a file a few percent smaller


def _use_our_fonts_alone(scratch: Path) -> None:
    """Hide the system's fonts and font settings, which would otherwise decide the bytes."""
    scratch = Path(mkdtemp(dir=scratch))
    fonts = scratch / "fonts"
    fonts.mkdir()
    for file in font_files():
        (fonts / file.name).write_bytes(file.read_bytes())
    configuration = scratch / "fonts.conf"
    folders = f"<dir>{escape(str(fonts))}</dir><cachedir>{escape(str(scratch / 'cache'))}</cachedir>"
    configuration.write_text(f"<fontconfig>{folders}</fontconfig>", encoding="utf-8")
    os.environ["FONTCONFIG_FILE"] = str(configuration)


class _Errors(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.module != "tags":  # a user's template may leave out an `alt` or a `lang`, and the page is still whole
            self.messages.append(record.getMessage())


def _import_weasyprint() -> Any:
    try:
        with system.without_searching_for_libraries(), redirect_stdout(io.StringIO()):
            return import_module("weasyprint")
    except OSError:
        raise RunError(MISSING_PANGO) from None


@cache
def load_weasyprint(scratch: Path) -> Any:
    """Fontconfig reads its settings as WeasyPrint is imported. They go in `scratch`, which the caller clears."""
    _use_our_fonts_alone(scratch)
    return _import_weasyprint()


def _scope_header_cells(tags: dict[bytes, Any]) -> None:
    """Each header cell says whether it heads a column or a row.

    WeasyPrint lists each cell's headers instead, and lists the wrong ones beneath a header that spans.
    """
    for tag in tags.values():
        if tag["S"] == "/TD":
            tag["A"].pop("Headers", None)
        elif tag["S"] == "/TH":
            row = tags[tag["P"]]
            tag["A"]["Scope"] = "/Column" if tags[row["P"]]["S"] == "/THead" else "/Row"
            tag.pop("ID", None)


def _locate_figures(tags: dict[bytes, Any], page_height: float) -> None:
    """WeasyPrint gives their bounds in pixels from the top of the page, and PDF wants points from its foot."""
    for tag in tags.values():
        if tag["S"] == "/Figure":
            left, top, right, bottom = tag["A"]["BBox"]
            corners = (left, page_height - bottom, right, page_height - top)
            tag["A"]["BBox"][:] = [_POINTS_PER_PIXEL * pixels for pixels in corners]


def _conform(document: Any, pdf: Any) -> None:
    """What a submission asks of the PDF's objects beyond what WeasyPrint gives them."""
    tags = {}
    for item in pdf.objects:
        entries = item if isinstance(item, dict) else getattr(item, "extra", {})
        if entries.get("Type") == "/StructElem":
            tags[item.reference] = item
        for key in {"BaseFont", "FontName"} & entries.keys():  # the fonts are whole, so their names mark no subset
            name = entries[key].decode() if isinstance(entries[key], bytes) else entries[key]
            entries[key] = re.sub(r"^/[A-Z]{6}\+", "/", name)
        entries.pop("Interpolate", None)  # PDF/A forbids smoothing an image
        for key in ("Pattern", "Shading"):  # a check of PDF/A would take an empty list for their use
            if entries.get(key) == {}:
                del entries[key]
    _scope_header_cells(tags)
    _locate_figures(tags, document.pages[0].height)
    pdf.catalog["PageMode"] = "/UseOutlines"


def _for_fast_web_view(content: bytes) -> bytes:
    """A linearised file is written twice, so its streams are compressed first. PDF/A wants its metadata plain."""
    result, packed = io.BytesIO(), pikepdf.ObjectStreamMode.generate
    with pikepdf.open(io.BytesIO(content)) as pdf:
        for item in pdf.objects:
            if isinstance(item, pikepdf.Stream) and "/Filter" not in item and item.get("/Type") != "/Metadata":
                item.write(zlib.compress(item.read_raw_bytes(), _ZLIB_LEVEL), filter=pikepdf.Name.FlateDecode)
        pdf.save(result, linearize=True, deterministic_id=True, fix_metadata_version=False, object_stream_mode=packed)
    return result.getvalue()


def _with_shared_styles(html: str) -> str:
    """WeasyPrint works out a style once for all the cells of a class, but anew for each that has a `style`."""
    classes: dict[str, str] = {}

    def as_class(cell: re.Match[str]) -> str:
        name = classes.setdefault(cell[1], f"cell-{len(classes)}")
        return f'<td class="{name}">'

    html = re.sub(r'<td style="([\w:;.-]*\w)">', as_class, html)
    rules = (f".{name} {{ {style.replace(';', ' !important; ')} !important }}" for style, name in classes.items())
    return f"{html}<style>{' '.join(rules)}</style>"


def render_pdf(html: str, scratch: Path) -> bytes:
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    weasyprint, errors = load_weasyprint(scratch), _Errors()
    logging.getLogger("weasyprint").addHandler(errors)
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    try:
        page = weasyprint.HTML(string=_with_shared_styles(html), url_fetcher=fetcher, base_url="survlib://report/")
        content = page.write_pdf(
            pdf_variant="pdf/a-2b", pdf_tags=True, full_fonts=True, uncompressed_pdf=True, finisher=_conform
        )
    except weasyprint.urls.FatalURLFetchingError as error:
        raise InputError(
            f"templates: a report may load no file or address ({error}). "
            "Embed it as a data: URL, or use `sponsor.logo`."
        ) from None
    if errors.messages:
        raise RunError(f"The PDF could not be laid out in full: {errors.messages[0]:.300}")
    return _for_fast_web_view(content)
