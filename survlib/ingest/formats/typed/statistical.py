"""The files of SAS, SPSS and Stata, through ReadStat."""

import contextlib
import io
import re
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats import limits
from survlib.ingest.formats.characters.code_pages import WINDOWS_PAGES
from survlib.ingest.formats.characters.decoding import Encoding, unmarked_encoding
from survlib.ingest.formats.characters.spelling import as_labels
from survlib.ingest.formats.grid import Cells, Table, Wanted, damaged, tidy
from survlib.ingest.formats.stored import decode, typed_cells
from survlib.ingest.formats.typed.display_formats import temporal_cells
from survlib.keys.data_file import DataFile

_PACKAGES = {
    "SAS XPORT": (rb"HEADER RECORD\*{7}LIB", "read_xport"),
    "SAS7BDAT": (rb"\0{12}\xc2\xea\x81\x60", "read_sas7bdat"),
    "SPSS": (rb"\$FL[23]", "read_sav"),
    "Stata": (rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01", "read_dta"),
}
_RECORD = 80  # a transport file is a whole number of these
_BYTES = "ISO-8859-1"  # reading in it keeps each byte as one character
_STATA_WITHOUT_UNICODE = rb"[\x68-\x73]|<stata_dta><header><release>117"


def package_of(content: bytes) -> str | None:
    return next((package for package, (start, _) in _PACKAGES.items() if re.match(start, content)), None)


def read_statistical(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    package = package_of(content)
    assert package is not None
    if package == "SAS XPORT" and content.count(b"HEADER RECORD*******MEMB") > 1:  # ReadStat would run them together
        raise InputError(f"{file.data}: holds more than one data set. Export each to a transport file of its own.")
    frame, about, encoding = _read_text(content, package, file, wanted)
    if package == "SAS XPORT":
        _check_transport(content, frame.height, sum(about.variable_storage_width.values()), file.data)

    def text(read: str) -> str:
        return read if encoding is None else decode(read.encode(_BYTES), encoding, file.data)

    columns = tuple(_cells(values, about, package, text) for values in frame)
    rows = np.arange(1, frame.height + 1)
    if encoding is None:
        return Table(package, columns, rows, encoding=about.file_encoding)
    name = encoding.name if file.encoding or not _all_text(frame, about).isascii() else about.file_encoding
    return Table(package, columns, rows, encoding=name, code_pages=encoding.doubt)


def _read_text(
    content: bytes, package: str, file: DataFile, wanted: Wanted
) -> tuple[pl.DataFrame, Any, Encoding | None]:
    """The data and their description; then, if their text is still bytes, what to decode it from.

    A transport file, and one of Stata before version 14, does not say what its text is in.
    """
    old_stata = package == "Stata" and re.match(_STATA_WITHOUT_UNICODE, content)
    if not (file.encoding or old_stata or package == "SAS XPORT"):
        with contextlib.suppress(UnicodeError):
            return *_read(content, package, file.data, None), None
    try:
        frame, about = _read(content, package, file.data, _BYTES)
        written = _all_text(frame, about).encode(_BYTES)
    except UnicodeError as error:
        raise damaged(file.data, package, error) from None
    return frame, about, unmarked_encoding(written, file, wanted, WINDOWS_PAGES[0] if old_stata else None)


def _all_text(frame: pl.DataFrame, about: Any) -> str:
    texts = [*frame.columns, *filter(None, about.column_labels)]
    texts += [str(each) for labels in about.variable_value_labels.values() for pair in labels.items() for each in pair]
    texts += [cell for column in frame.select(pl.col(pl.String)) for cell in column.drop_nulls().unique()]
    return "\n".join(texts)


def _read(content: bytes, package: str, name: str, encoding: str | None) -> tuple[pl.DataFrame, Any]:
    import pyreadstat

    read = getattr(pyreadstat, _PACKAGES[package][1])
    try:
        with warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always")
            _, about = read(io.BytesIO(content), metadataonly=True, encoding=encoding, output_format="dict")
            promised = about.number_rows or 0
            if package == "SAS XPORT":  # it states no count
                limits.check_shape(name, len(content) // max(1, sum(about.variable_storage_width.values())), 1)
            limits.check_shape(name, promised, about.number_columns)
            columns, about = read(
                io.BytesIO(content), encoding=encoding, output_format="dict", disable_datetime_conversion=True
            )
            frame = pl.DataFrame([_series(column, cells, about) for column, cells in columns.items()])
    except (InputError, UnicodeError):
        raise
    except Exception as error:  # ReadStat reports a damaged file through many types of exception
        if "byte sequence" in str(error):
            raise UnicodeError(str(error)) from None
        raise damaged(name, package, error) from None
    for complaint in complaints:
        if "duplicated" in str(complaint.message):
            raise InputError(f"{name}: two columns have one name ({complaint.message}). Rename one.")
    if frame.height < promised:
        raise damaged(name, package, f"it promises {promised:,} rows and holds {frame.height:,}")
    return frame, about


def _series(name: str, cells: list[Any], about: Any) -> pl.Series:
    types = {"string": pl.String, "double": pl.Float64, "float": pl.Float32}
    return pl.Series(name, cells, types.get(about.readstat_variable_types[name], pl.Int64))


def _check_transport(content: bytes, rows: int, row_bytes: int, name: str) -> None:
    """ReadStat takes a cut transport file for a shorter one."""
    header = re.search(rb"HEADER RECORD\*{7}OBS(?:V8|  ) {3}HEADER RECORD!{7}(.{15})", content)
    if header is None or len(content) % _RECORD:
        raise damaged(name, "SAS XPORT", f"it stops inside a record, after row {rows:,}")
    if content[header.start() + _RECORD + rows * row_bytes :].strip(b" \0"):
        raise damaged(name, "SAS XPORT", f"it stops inside row {rows + 1:,}")
    stated = header[1].strip()  # version 8 may state the count
    if b"OBSV8" in header[0] and stated.isdigit() and int(stated) > rows:
        raise damaged(name, "SAS XPORT", f"it promises {int(stated):,} rows and holds {rows:,}")


def _cells(values: pl.Series, about: Any, package: str, text: Callable[[str], str]) -> Cells:
    name = values.name
    if values.dtype == pl.String:
        values = values.replace({cell: text(cell) for cell in values.drop_nulls().unique() if not cell.isascii()})
    labelled = about.variable_value_labels.get(name, {})
    codes, labels = (as_labels(text(str(each)) for each in side) for side in (labelled, labelled.values()))
    value_labels = {code: label for code, label in zip(codes, labels, strict=True) if label}
    cells = temporal_cells(values, package, about.original_variable_types.get(name))
    cells = cells or typed_cells(values, value_labels)
    return replace(cells, name=text(name), label=tidy(text(about.column_names_to_labels.get(name) or "")) or None)
