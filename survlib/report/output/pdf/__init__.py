"""The HTML report as a PDF/A-2 file for submission."""

import io
import logging
import os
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
from survlib.report.fonts import font_files
from survlib.report.output.pdf.drawings import Drawings
from survlib.report.output.pdf.submission import for_submission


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


def render_pdf(html: str, scratch: Path) -> bytes:
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    weasyprint, drawings = load_weasyprint(scratch), Drawings()
    errors = _Errors()
    logging.getLogger("weasyprint").addHandler(errors)
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    try:
        page = weasyprint.HTML(string=drawings.taken_from(html), url_fetcher=fetcher, base_url="survlib://report/")
        content = page.write_pdf(pdf_variant="pdf/a-2b", full_fonts=True, uncompressed_pdf=True)
    except weasyprint.urls.FatalURLFetchingError as error:
        raise InputError(
            f"templates: a report may load no file or address ({error}). "
            "Embed it as a data: URL, or use `sponsor.logo`."
        ) from None
    if errors.messages:
        raise RunError(f"The PDF could not be laid out in full: {errors.messages[0]:.300}")
    with pikepdf.open(io.BytesIO(content)) as pdf:
        drawings.put_into(pdf)
        return for_submission(pdf)
