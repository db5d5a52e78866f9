"""What the tests of several formats share."""

import io
import os
import re
import zipfile
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import xlwt

from survlib.ingest.formats.files import open_data
from survlib.ingest.formats.grid import Wanted
from survlib.keys.data_file import DataFile

R_FILES = Path(__file__).parent / "r_files"
RUNS = int(os.environ.get("SURVLIB_FUZZ_RUNS", "30"))  # of each seeded fuzz test


def columns_of(path, **keys):
    table = open_data(DataFile(data=path.name, **keys), path.parent, Wanted()).table
    return {cells.name: cells for cells in table.columns}


def xlsx(merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(content := io.BytesIO())
    return content.getvalue()


def xls(rows, merged=(), number_format="D/M/YYYY"):
    book = xlwt.Workbook()
    book.add_sheet("empty")
    sheet, dated = book.add_sheet("data"), xlwt.easyxf(num_format_str=number_format)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, str) and cell.startswith("="):
                sheet.write(row, column, xlwt.Formula(cell[1:]))
            elif isinstance(cell, timedelta):
                sheet.write(row, column, cell / timedelta(1), dated)
            elif cell is not None:
                sheet.write(row, column, cell, *[dated] * isinstance(cell, date))
    for cells in merged:
        left, top, right, bottom = openpyxl.utils.range_boundaries(cells)
        sheet.merged_ranges.append((top - 1, bottom - 1, left - 1, right - 1))
    book.save(content := io.BytesIO())
    return content.getvalue()


def rewritten(workbook, pattern, replacement):
    """A workbook as another program would have written it."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(content := io.BytesIO(), "w") as new:
        parts = {name: old.read(name).decode() for name in old.namelist()}
        assert any(re.search(pattern, part) for part in parts.values())
        for name, part in parts.items():
            new.writestr(name, re.sub(pattern, replacement, part))
    return content.getvalue()
