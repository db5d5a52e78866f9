"""Read a data file once, and hand its bytes to the reader of the format that they show, whatever the file's name."""

import bz2
import gzip
import hashlib
import io
import lzma
import re
import stat
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from polars.exceptions import PanicException, PolarsError

from survlib.errors import InputError
from survlib.ingest.formats import limits
from survlib.ingest.formats.excel.workbook import read_workbook
from survlib.ingest.formats.grid import Origin, Table, Wanted, damaged
from survlib.ingest.formats.header import refuse_total_row
from survlib.ingest.formats.paths import locate
from survlib.ingest.formats.text.delimited import read_delimited
from survlib.ingest.formats.typed.dataset_json import read_dataset_json
from survlib.ingest.formats.typed.parquet import read_parquet
from survlib.ingest.formats.typed.r_data import is_r_file, read_r
from survlib.ingest.formats.typed.statistical import package_of, read_statistical
from survlib.ingest.formats.units_row import without_units_row
from survlib.keys.data_file import DataFile

Reader = Callable[[bytes, DataFile, Wanted], Table]

_PACKINGS: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE)", bz2.open),
    "xz": (rb"\xfd7zXZ", lzma.open),
}
_NOT_DATA = {
    b"%PDF": "a PDF document",
    b"**COMPRESSED**": "a SAS CPORT file",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"<?xml": "an XML document",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
    b"version https://git-lfs": "a Git LFS pointer",
}
_KEPT = 2  # an endpoint file and the file that it is joined to
_parsed: dict[tuple[object, ...], tuple[bytes, str, Table]] = {}


def open_data(file: DataFile, folder: Path, wanted: Wanted) -> Origin:
    """The file's table, and the hash of the very bytes that it was parsed from."""
    content = _read(locate(folder, file.data), file.data)
    settings = (file.data, file.sheet, file.encoding, file.delimiter, wanted)
    known = _parsed.pop(settings, None)
    if known is None or known[0] != content:
        with ThreadPoolExecutor(1) as background:
            digest = background.submit(hashlib.sha256, content)
            table = _parse(content, file, wanted)
        known = (content, digest.result().hexdigest(), table)
    _parsed[settings] = known
    while len(_parsed) > _KEPT:
        del _parsed[next(iter(_parsed))]
    return Origin(file, known[1], known[2])


def forget_parsed_files() -> None:
    _parsed.clear()


def _read(path: Path, name: str) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{name}: {path} is not a plain file. Name the data file itself in `data`.")
        limits.check_size(name, status.st_size)
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            f"{name}: cannot read {path} ({error.strerror}). Check the path: `data` is relative to the study file."
        ) from None


def _parse(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    content = _unpacked(content, file.data)
    if not content or content.isspace():
        raise InputError(f"{file.data}: the file is empty. Export the data again.")
    try:
        table = _reader(content, file.data)(content, file, wanted)
    except (PolarsError, PanicException) as error:
        raise damaged(file.data, "data", error) from None
    if file.sheet and table.sheet is None:
        raise InputError(f"{file.data}: a {table.format} file has no sheets. Remove `sheet`.")
    if not table.lines.size and file.MAY_HAVE_NO_ROWS:
        return table
    if not table.lines.size:
        raise InputError(f"{file.data}: has column names but no rows. Export the data again.")
    if not table.typed:
        refuse_total_row(table, file.data)
        table = without_units_row(table)
    _refuse_unusable_columns(table, wanted, file.data)
    return table


def _refuse_unusable_columns(table: Table, wanted: Wanted, name: str) -> None:
    """What is wrong with a column that the study does not name stops nothing."""
    used = [cells for column in sorted(wanted.columns) for cells in table.matching(column)]
    if problems := [f"{name}, column {cells.name!r}: {cells.problem}" for cells in used if cells.problem]:
        raise InputError(*dict.fromkeys(problems))


def _unpacked(content: bytes, name: str) -> bytes:
    """R packs its files in any of these three ways."""
    kind = next((kind for kind, (start, _) in _PACKINGS.items() if re.match(start, content)), None)
    if kind is None:
        return content
    parts, size = [], 0
    try:
        with _PACKINGS[kind][1](io.BytesIO(content)) as packed:
            while part := packed.read(1 << 24):
                size += len(part)
                limits.check_size(name, size, "unpacks to")
                parts.append(part)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise damaged(name, kind, error) from None
    return b"".join(parts)


def _reader(content: bytes, name: str) -> Reader:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_workbook
    if content.startswith(b"PAR1\x15") or (content.startswith(b"PAR1") and content.endswith(b"PAR1")):
        return read_parquet
    if package_of(content):
        return read_statistical
    if is_r_file(content):
        return read_r
    # Dropping NULs and marks lets one pattern see JSON in UTF-16 too.
    if re.match(rb'\s*(\{\s*["}]|\[\s*[\[{\]])', content[:400].translate(None, b"\0\xef\xbb\xbf\xff\xfe")):
        return read_dataset_json
    for start, kind in _NOT_DATA.items():
        if content.startswith(start):
            raise InputError(f"{name}: this is {kind}, which survlib does not read. Export the data as CSV or XPT.")
    return read_delimited
