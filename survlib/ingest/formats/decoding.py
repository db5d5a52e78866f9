"""Which encoding a file is in.

A byte-order mark or valid UTF-8 settles it. Otherwise it is Windows-1250 or -1252, and the study file's names choose.
When they cannot, the doubt is kept, and stops the run only if a label in use depends on it.
"""

import codecs
import re
import unicodedata
from collections.abc import Mapping

from survlib.errors import InputError
from survlib.ingest.formats.grid import Wanted
from survlib.study.data_file import DataFile

CODE_PAGES = ("windows-1252", "windows-1250")
EITHER_CODE_PAGE = "windows-1250/1252"

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)


def to_utf8(content: bytes, file: DataFile, wanted: Wanted) -> tuple[bytes, str]:
    """The text as UTF-8 without a mark, and the name of the encoding that it had."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    if marked:
        return _decode(content, marked, file.data).lstrip("\ufeff").encode(), marked
    if file.encoding:
        check_encoding(file)
        if codecs.lookup(file.encoding).name[:3] != "utf" and not content.isascii() and _is(content, "utf-8"):
            raise InputError(f"{file.data}: the file is in UTF-8, but `encoding` says {file.encoding}. Remove the key.")
        return _decode(content, file.encoding, file.data).encode(), file.encoding
    if content.isascii() or _is(content, "utf-8"):
        return content, "UTF-8"
    lenient = content.decode("utf-8", "replace")
    readings = {page: content.decode(page) for page in CODE_PAGES if _is(content, page)}
    # Accented letters that are valid UTF-8 do not arise by chance: such a file is damaged, or joined from two.
    if not readings or len(re.findall("[\xa0-\u017f]", lenient)) >= lenient.count("\ufffd"):
        _decode(content, "UTF-8", file.data)
    page = choose_code_page(readings, wanted)
    return readings[CODE_PAGES[0] if page == EITHER_CODE_PAGE else page].encode(), page


def choose_code_page(readings: Mapping[str, str], wanted: Wanted) -> str:
    """The code page whose reading of the text holds more of the study file's names."""
    names = [name.casefold() for name in wanted.columns | wanted.labels if not name.isascii()]
    texts = {page: unicodedata.normalize("NFC", text).casefold() for page, text in readings.items()}
    found = {page: sum(name in text for name in names) for page, text in texts.items()}
    best = [page for page, count in found.items() if count == max(found.values())]
    return best[0] if len(best) == 1 else EITHER_CODE_PAGE


def as_central_european(text: str) -> str:
    """What text that was read as Windows-1252 says in Windows-1250."""
    return text.encode(CODE_PAGES[0], "replace").decode(CODE_PAGES[1], "replace")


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
