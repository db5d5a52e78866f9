"""XLSX and XLS, through calamine."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Literal

import polars as pl
from polars.exceptions import PanicException

from survlib.errors import InputError
from survlib.ingest.formats import limits
from survlib.ingest.formats.choice import choose_table, named_table
from survlib.ingest.formats.excel.sheet import Grid, sheet_table
from survlib.ingest.formats.excel.xls import open_sheets, xls_marks
from survlib.ingest.formats.excel.xlsx import Archive, check_extent, open_archive, xlsx_marks
from survlib.ingest.formats.grid import Table, Wanted, damaged
from survlib.ingest.formats.header import filled, names_found
from survlib.ingest.formats.stored import DAY
from survlib.keys.data_file import DataFile

_LONGEST_DURATION = 30 * 365 * DAY  # a sheet counts dates from 1900 or 1904, and no trial's fall so early


def read_workbook(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    import fastexcel

    kind = "XLSX" if content.startswith(b"PK") else "XLS"
    with _reading(file.data, kind):
        archive = open_archive(content, file.data) if kind == "XLSX" else None
        records = [] if archive else open_sheets(content, file.data)
        book = fastexcel.read_excel(content)
        sheet, others = _choose_sheet(book, archive, file, wanted)
        grid = _grid(book, sheet)
        marks = xlsx_marks(archive, sheet) if archive else xls_marks(records[book.sheet_names.index(sheet)])
    if not any(cells.height for cells in grid.values()):
        raise InputError(f"{file.data}: the sheet {sheet!r} is empty. Name another in `sheet`.")
    return replace(sheet_table(grid, marks, kind, sheet, file.data, wanted), other_sheets=others)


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


def _load(
    book: Any, sheet: str, dtype: Literal["string", "float", "boolean", "duration"], rows: int | None = None
) -> tuple[pl.DataFrame, list[int]]:
    """The cells from the sheet's first row down, and the position of each column in the sheet."""
    loaded = book.load_sheet(sheet, header_row=None, skip_rows=0, n_rows=rows, dtypes=dtype)
    return loaded.to_polars(), [column.absolute_index for column in loaded.selected_columns]


def _grid(book: Any, sheet: str) -> Grid:
    """calamine does not tell a cell's type, but each type of column takes other cells.

    As text, a number is rounded to nine decimals; as a number, text is parsed. Only numbers and truth values are
    booleans, and only dates and times are durations.
    """
    texts, positions = _load(book, sheet, "string")
    numbers, truths = _load(book, sheet, "float")[0], _load(book, sheet, "boolean")[0]
    early = any(text.str.contains("^1(?:89|9[0-2])[0-9]-..-.. ").any() for text in texts)
    elapsed = _load(book, sheet, "duration")[0] if early else None
    grid = {}
    for index, (position, text, number, truth) in enumerate(zip(positions, texts, numbers, truths, strict=True)):
        is_number = (truth.is_not_null() & ~text.is_in(["true", "false"])).fill_null(False)
        seconds = number.clear(number.len()) if elapsed is None else elapsed[:, index].dt.total_milliseconds() / 1000
        if not _are_durations(book, sheet, index, seconds):
            seconds = seconds.clear(seconds.len())
        grid[position] = pl.DataFrame({"text": text, "number": number.set(~is_number, None), "seconds": seconds})
    return grid


def _are_durations(book: Any, sheet: str, index: int, seconds: pl.Series) -> bool:
    """Whether a column's dates and times are times alone, or have a format such as [h]:mm.

    A number that was given a date format by mistake is no duration: it may count months.
    """
    if not seconds.count() or not (seconds < _LONGEST_DURATION).all():
        return False
    if (seconds < DAY).all():
        return True
    longest = book.load_sheet(sheet, header_row=None, skip_rows=seconds.arg_max(), n_rows=1)
    return bool(longest.selected_columns[index].dtype == "duration")


def _choose_sheet(book: Any, archive: Archive | None, file: DataFile, wanted: Wanted) -> tuple[str, tuple[str, ...]]:
    """The sheet to read; then, unless `sheet` names it, the others that hold a table."""
    names = named_table([name for name in book.sheet_names if not archive or name in archive.sheets], file, "sheet")
    if archive:
        for name in names:
            check_extent(archive.sheets[name], f"{file.data}, sheet {name!r}")
    if len(names) == 1:
        return names[0], ()
    merit = {}
    for name in names:
        head = _load(book, name, "string", limits.MOST_TITLE_ROWS + 1)[0].rows()
        merit[name] = max(((names_found(row, wanted), filled(row) > 1) for row in head), default=(0, False))

    def height(name: str) -> int:
        return int(book.load_sheet(name, header_row=None, n_rows=0).total_height)

    chosen = choose_table(merit, height, file, wanted, "sheet")
    return chosen, tuple(name for name in names if name != chosen and merit[name][1])
