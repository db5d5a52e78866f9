"""The files of SAS, SPSS and Stata, through ReadStat."""

import io
import re
import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.cells.labels import as_labels
from survlib.ingest.formats import limits
from survlib.ingest.formats.decoding import CODE_PAGES, EITHER_CODE_PAGE, check_encoding, choose_code_page
from survlib.ingest.formats.grid import Cells, Table, Wanted, damaged, tidy, typed_cells
from survlib.study.data_file import DataFile

_PACKAGES = {
    "SAS XPORT": (rb"HEADER RECORD\*{7}LIB", "read_xport"),
    "SAS7BDAT": (rb"\0{12}\xc2\xea\x81\x60", "read_sas7bdat"),
    "SPSS": (rb"\$FL[23]", "read_sav"),
    "Stata": (rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01", "read_dta"),
}
_RECORD = 80  # a transport file is a whole number of these


def package_of(content: bytes) -> str | None:
    return next((package for package, (start, _) in _PACKAGES.items() if re.match(start, content)), None)


def read_statistical(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    package = package_of(content)
    assert package is not None
    check_encoding(file)
    if package == "SAS XPORT" and content.count(b"HEADER RECORD*******MEMB") > 1:  # ReadStat would run them together
        raise InputError(f"{file.data}: holds more than one data set. Export each to a transport file of its own.")
    encoding = file.encoding
    try:
        frame, about = _read(content, package, file.data, encoding)
    except UnicodeError:
        frame, about, encoding = _read_in_code_page(content, package, file, wanted)
    if package == "SAS XPORT":
        _check_transport(content, frame.height, sum(about.variable_storage_width.values()), file.data)
    columns = tuple(_cells(values, about) for values in frame)
    return Table(package, columns, np.arange(1, frame.height + 1), encoding=encoding or about.file_encoding)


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
            frame, about = read(io.BytesIO(content), encoding=encoding, output_format="polars")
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


def _read_in_code_page(content: bytes, package: str, file: DataFile, wanted: Wanted) -> tuple[pl.DataFrame, Any, str]:
    """A transport file does not say what its text is in."""
    readings = {}
    for page in () if file.encoding else CODE_PAGES:
        try:
            readings[page] = _read(content, package, file.data, page)
        except UnicodeError:
            continue
    if not readings:
        raise InputError(
            f"{file.data}: its text is not in {file.encoding or 'UTF-8, windows-1250 or windows-1252'}. "
            "If the file is whole, name its code page in `encoding`."
        )
    texts = {
        page: "\n".join(text for column in frame.select(pl.col(pl.String)) for text in column.drop_nulls().unique())
        for page, (frame, _) in readings.items()
    }
    page = choose_code_page(texts, wanted)
    return *readings[CODE_PAGES[0] if page == EITHER_CODE_PAGE else page], page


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


def _cells(values: pl.Series, about: Any) -> Cells:
    if about.readstat_variable_types.get(values.name) == "float" and values.dtype == pl.Float64:
        values = values.cast(pl.Float32)
    labelled = about.variable_value_labels.get(values.name, {})
    pairs = zip(as_labels(map(str, labelled)), as_labels(map(str, labelled.values())), strict=True)
    cells = typed_cells(values, {code: label for code, label in pairs if label})
    return replace(cells, label=tidy(about.column_names_to_labels.get(values.name) or "") or None)
