"""XLSX and XLS, through calamine."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal
from xml.etree import ElementTree

import numpy as np
import polars as pl
from polars.exceptions import PanicException

from survlib.errors import InputError, nearest
from survlib.ingest.formats import limits
from survlib.ingest.formats.grid import Cells, Table, Wanted, damaged, fold, listing, number_text, tidy
from survlib.ingest.formats.header import data_above, empty_rows, filled, find_header, misplaced_header, names_found
from survlib.study.data_file import DataFile

_CELL = rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)([0-9]+)"'
_ERROR = re.compile(rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*?\br="([A-Z]+)([0-9]+)"[^>]*>.*?<(?:\w+:)?v>([^<]*)', re.DOTALL)
_NEVER_CALCULATED = re.compile(_CELL + rb"[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>")


def read_workbook(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    import fastexcel

    kind = "XLSX" if content.startswith(b"PK") else "XLS"
    with _reading(file.data, kind):
        parts = _sheet_parts(content, file.data) if kind == "XLSX" else {}
        book = fastexcel.read_excel(content)
        sheet = _choose_sheet(book, parts, file, wanted)
        text, positions = _load(book, sheet, "string")
        # As text, a number is rounded to nine decimals; as a number, text is parsed. Only true numbers are booleans.
        numbers, truths = _load(book, sheet, "float")[0], _load(book, sheet, "boolean")[0]
    if not text.height:
        raise InputError(f"{file.data}: the sheet {sheet!r} is empty. Name another in `sheet`.")
    text = _with_errors(text, positions, parts.get(sheet, b""))
    head = text.head(limits.MOST_TITLE_ROWS + 2).rows()
    at = find_header(head[: limits.MOST_TITLE_ROWS + 1], wanted)
    if (above := data_above(head, at, wanted)) is not None:
        raise misplaced_header(f"{file.data}, row {above + 1}", f"row {at + 1}")
    empty = empty_rows(text[at + 1 :])
    rows = np.flatnonzero(~empty) + at + 1
    columns = tuple(
        _cells(tidy(cells[at]), cells.gather(rows), number.gather(rows), truth.gather(rows))
        for cells, number, truth in zip(text, numbers, truths, strict=True)
        if tidy(cells[at] or "")
    )
    return Table(kind, columns, rows + 1, int(empty.sum()), at + 1, sheet)


@contextmanager
def _reading(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # Each Rust extension has a PanicException of its own, which is not an Exception and cannot be imported.
        if not isinstance(error, Exception) and type(error).__name__ != PanicException.__name__:
            raise
        if "password" in str(error).lower():
            raise InputError(f"{name}: the workbook is protected by a password. Save a copy without it.") from None
        raise damaged(name, kind, error) from None


def _sheet_parts(content: bytes, name: str) -> dict[str, bytes]:
    """The XML of each sheet, for the two things that calamine does not tell: its extent and its error cells."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_size(name, sum(member.file_size for member in archive.infolist()), "unpacks to")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(f"{name}: this archive is not an XLSX workbook. Unpack it, or save the data as XLSX.")
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
        return {
            sheet.get("name", ""): archive.read(posixpath.normpath(targets[link]).lstrip("/"))
            for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


def _check_extent(part: bytes, place: str) -> None:
    """One stray cell in the far corner would make calamine allocate the whole sheet."""
    tags = pl.Series([part.decode(errors="replace")]).str.extract_all(_CELL.decode() + "[^>/]*>")[0]
    letters, rows = tags.str.extract_groups(_CELL.decode()).struct.unnest()
    width = max((_column_number(each.encode()) for each in letters.unique()), default=0)
    limits.check_shape(place, int(rows.cast(pl.Int64).to_numpy().max(initial=0)), width, limits.MOST_SHEET_CELLS)


def _load(
    book: Any, sheet: str, dtype: Literal["string", "float", "boolean"], rows: int | None = None
) -> tuple[pl.DataFrame, list[int]]:
    """The cells from the sheet's first row down, and the position of each column in the sheet."""
    loaded = book.load_sheet(sheet, header_row=None, skip_rows=0, n_rows=rows, dtypes=dtype)
    return loaded.to_polars(), [column.absolute_index for column in loaded.selected_columns]


def _choose_sheet(book: Any, parts: dict[str, bytes], file: DataFile, wanted: Wanted) -> str:
    """The sheet that `sheet` names, or the only one that holds the study's columns."""
    names: list[str] = [name for name in book.sheet_names if b"<chartsheet" not in parts.get(name, b"")[:400]]
    if file.sheet:
        named = [name for name in names if fold(name) == fold(file.sheet)]
        if not named:
            raise InputError(
                f"{file.data}: has no sheet {file.sheet!r}; did you mean {nearest(file.sheet, names)!r}? "
                f"Set `sheet` to one of {listing(names, 20)}."
            )
        names = [file.sheet] if file.sheet in named else named[:1]
    for name in names:
        _check_extent(parts.get(name, b""), f"{file.data}, sheet {name!r}")
    if len(names) == 1:
        return names[0]
    merit = {}
    for name in names:
        head = _load(book, name, "string", limits.MOST_TITLE_ROWS + 1)[0].rows()
        merit[name] = max(((names_found(row, wanted), filled(row) > 1) for row in head), default=(0, False))
    best = [name for name in names if merit[name] == max(merit.values())]
    if len(best) > 1 and wanted.columns:
        raise InputError(f"{file.data}: the data may be on any of the sheets {listing(best, 20)}. Name one in `sheet`.")
    # A draft has no names to go by: it takes the longest table, and says so.
    return max(best, key=lambda name: book.load_sheet(name, header_row=None, n_rows=0).total_height)


def _with_errors(text: pl.DataFrame, positions: list[int], part: bytes) -> pl.DataFrame:
    """calamine gives a failed formula as an empty cell, which as a right end would mean censored."""
    cells = _ERROR.findall(part) if b't="e"' in part else []
    if b"</f>" in part:
        cells += [(*cell.groups(), b"#VALUE!") for cell in _NEVER_CALCULATED.finditer(part) if b"t=" not in cell[0]]
    for letters, row, error in cells:
        if (column := _column_number(letters) - 1) in positions and int(row) <= text.height:
            text[int(row) - 1, positions.index(column)] = error.decode()
    return text


def _cells(name: str, text: pl.Series, numbers: pl.Series, truths: pl.Series) -> Cells:
    is_number = (truths.is_not_null() & ~text.is_in(["true", "false"])).fill_null(False)
    stored = numbers.set(~is_number, None)
    if stored.null_count() == text.null_count():
        return Cells(name, stored)
    if not is_number.any():
        return Cells(name, text)
    return Cells(name, number_text(stored).fill_null(text), stored)
