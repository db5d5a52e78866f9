"""The HTML report as a PDF/A-2 file for submission."""

import io
import logging
import os
import re
from contextlib import redirect_stdout
from pathlib import Path
from xml.sax.saxutils import escape

import pikepdf

from survlib.errors import MISSING_PANGO, InputError, RunError
from survlib.report.fonts import font_files


def _use_our_fonts_alone(scratch: Path) -> None:
    """Hide the system's fonts and font settings, which would otherwise decide the bytes."""
    fonts = scratch / "fonts"
    fonts.mkdir()
    for file in font_files():
        (fonts / file.name).write_bytes(file.read_bytes())
    configuration = scratch / "fonts.conf"
    folders = f"<dir>{escape(str(fonts))}</dir><cachedir>{escape(str(scratch / 'cache'))}</cachedir>"
    configuration.write_text(f"<fontconfig>{folders}</fontconfig>", encoding="utf-8")
    os.environ.update(FONTCONFIG_FILE=str(configuration), SOURCE_DATE_EPOCH="0")


class _Errors(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


def _conform(item: pikepdf.Object) -> None:
    """Fonts are whole, so their names mark no subset. PDF/A forbids smoothing an image, and needs no empty list."""
    for key in ("/BaseFont", "/FontName"):
        if key in item:
            item[key] = pikepdf.Name(re.sub(r"^/[A-Z]{6}\+", "/", str(item[key])))
    if "/Interpolate" in item:
        del item["/Interpolate"]
    for key in ("/Pattern", "/Shading"):
        if key in item and not item[key].keys():
            del item[key]


def _for_submission(content: bytes) -> bytes:
    """Conform to PDF/A, open on the bookmarks, and optimise for fast web view."""
    with pikepdf.open(io.BytesIO(content)) as pdf:
        for item in pdf.objects:
            if isinstance(item, pikepdf.Dictionary | pikepdf.Stream):
                _conform(item)
        pdf.Root.PageMode = pikepdf.Name.UseOutlines
        result = io.BytesIO()
        pdf.save(result, linearize=True, deterministic_id=True, fix_metadata_version=False)
    return result.getvalue()


def render_pdf(html: str, scratch: Path) -> bytes:
    """Call it once per process: fontconfig reads its settings when WeasyPrint is first imported."""
    _use_our_fonts_alone(scratch)
    try:
        with redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError:
        raise RunError(MISSING_PANGO) from None
    errors = _Errors()
    logging.getLogger("weasyprint").addHandler(errors)
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    try:
        page = weasyprint.HTML(string=html, url_fetcher=fetcher, base_url="survlib://report/")
        content = page.write_pdf(pdf_variant="pdf/a-2b", full_fonts=True)
    except weasyprint.urls.FatalURLFetchingError as error:
        raise InputError(
            f"templates: a report may load no file or address ({error}). "
            "Embed it as a data: URL, or use `sponsor.logo`."
        ) from None
    if errors.messages:
        raise RunError(f"The PDF could not be laid out in full: {errors.messages[0]:.300}")
    return _for_submission(content)
