"""Which encoding a file is in. A byte-order mark or valid UTF-8 settles it; otherwise it is in some code page."""

import codecs
import re
from dataclasses import dataclass

from survlib.errors import InputError
from survlib.ingest.formats.characters.code_pages import EITHER_CODE_PAGE, WINDOWS_PAGES, name_of, possible_pages
from survlib.ingest.formats.grid import Wanted
from survlib.keys.data_file import DataFile

__all__ = ["CODE_PAGES", "EITHER_CODE_PAGE"]
CODE_PAGES = WINDOWS_PAGES

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)


@dataclass(frozen=True)
class Encoding:
    """The encodings that a text may be in. It is read in the first."""

    candidates: tuple[str, ...]

    @property
    def name(self) -> str:
        return name_of(self.candidates)

    @property
    def doubt(self) -> tuple[str, ...]:
        return self.candidates if len(self.candidates) > 1 else ()


UTF_8 = Encoding(("UTF-8",))


def to_utf8(content: bytes, file: DataFile, wanted: Wanted) -> tuple[bytes, Encoding]:
    """The text as UTF-8 without a mark, and the encoding that it had."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    if marked:
        return _decode(content, marked, file.data).lstrip("\ufeff").encode(), Encoding((marked,))
    encoding = unmarked_encoding(content, file, wanted)
    if encoding is UTF_8:
        return content, encoding
    return _decode(content, encoding.candidates[0], file.data).encode(errors="replace"), encoding


def unmarked_encoding(content: bytes, file: DataFile, wanted: Wanted, presumed: str | None = None) -> Encoding:
    if file.encoding:
        check_encoding(file)
        if codecs.lookup(file.encoding).name[:3] != "utf" and not content.isascii() and _is(content, "utf-8"):
            raise InputError(f"{file.data}: the file is in UTF-8, but `encoding` says {file.encoding}. Remove the key.")
        return Encoding((file.encoding,))
    if content.isascii() or _is(content, "utf-8"):
        return UTF_8
    lenient = content.decode("utf-8", "replace")
    # Accented letters that are valid UTF-8 do not arise by chance: such a file is damaged, or joined from two.
    if len(re.findall("[\xa0-\u017f]", lenient)) >= lenient.count("\ufffd"):
        return Encoding(("UTF-8",))
    return Encoding(possible_pages(content, wanted, presumed))


def check_encoding(file: DataFile) -> None:
    try:
        "a".encode(file.encoding or "utf-8")
    except (LookupError, ValueError):
        raise InputError(
            f"{file.data}: `encoding: {file.encoding}` is not a known encoding. "
            "Give one such as utf-8, windows-1250 or windows-1252."
        ) from None


def _unmarked_utf16(content: bytes) -> str | None:
    head = content[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 3 and min(even, odd) < len(head) / 40:
        return "UTF-16BE" if even > odd else "UTF-16LE"
    return None


def _is(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _decode(content: bytes, encoding: str, name: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{name}, line {line}: the bytes {content[error.start : error.end].hex(' ')} are not {encoding} text. "
            "If the file is whole, name its code page in `encoding`, or save it as UTF-8."
        ) from None
