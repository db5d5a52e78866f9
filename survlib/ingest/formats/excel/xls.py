"""The records of an XLS workbook, for what calamine does not tell. The layouts are those of [MS-XLS], section 2.4."""

import io
import struct
from collections.abc import Iterator

from survlib.errors import InputError
from survlib.ingest.formats.excel.sheet_marks import Marks

Record = tuple[int, bytes]  # type and data

_BEGIN, _END, _SHEET, _PASSWORD, _TEXTS, _EXTENT = 0x809, 0x0A, 0x85, 0x2F, 0xFC, 0x200
_FORMULA, _TRUTH_OR_ERROR, _MERGED = 0x06, 0x205, 0xE5
_CELLS = {_FORMULA, _TRUTH_OR_ERROR, 0xBD, 0xD6, 0xFD, 0x203, 0x204, 0x27E}  # the others hold numbers or text
_ROWS, _COLUMNS = 65_536, 256
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}
_NO_NUMBER = b"\xff\xff"  # ends a formula's result of another type, which its first byte tells
_ERROR, _EMPTY = 2, 3
_CALCULATE_ON_LOAD = 0b11


def open_sheets(content: bytes, name: str) -> list[list[Record]]:
    """The records of each sheet. calamine allocates whatever sizes they state, so these are checked first."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(content)) as container:
        if container.exists("EncryptedPackage"):
            raise ValueError("it has a password")
        streams = [stream for stream in ("Workbook", "Book") if container.exists(stream)]
        if not streams:
            raise InputError(f"{name}: this Office file is not a workbook. Export the data as CSV or XLSX.")
        stream = container.openstream(streams[0]).read()
    starts = []
    for kind, data in _records(stream, 0):
        if kind == _PASSWORD:
            raise ValueError("it has a password")
        if kind == _TEXTS and struct.unpack_from("<2I", data)[1] > len(stream):
            raise ValueError("it counts more texts than it can hold")
        if kind == _SHEET:
            starts.append(struct.unpack_from("<I", data)[0])
    if len(set(starts)) < len(starts):
        raise ValueError("two sheets start at one place")
    sheets = [list(_records(stream, start)) for start in starts]
    if not all(_within_sheet(*record) for records in sheets for record in records):
        raise ValueError("a cell lies outside its sheet")
    return sheets


def _within_sheet(kind: int, data: bytes) -> bool:
    if kind == _EXTENT:
        top, bottom, left, right = struct.unpack_from("<2I2H" if len(data) >= 14 else "<4H", data)
        return bottom == 0 or right == 0 or bool(top < bottom <= _ROWS and left < right <= _COLUMNS + 1)
    return kind not in _CELLS or struct.unpack_from("<2H", data)[1] < _COLUMNS


def xls_marks(records: list[Record]) -> Marks:
    marks = Marks()
    blank: dict[int, list[int]] = {}  # by column, the rows of the formulas that hold a placeholder
    calculated = set()
    for kind, data in records:
        if kind == _MERGED:
            for top, bottom, left, right in struct.iter_unpack("<4H", data[2:]):
                marks.merged.append(((top, left), (bottom, right)))
        elif kind == _TRUTH_OR_ERROR:
            row, column, _, code, is_error = struct.unpack_from("<3H2B", data)
            if is_error:
                marks.errors[row, column] = _ERRORS.get(code, "#VALUE!")
        elif kind == _FORMULA:
            row, column, _, result, flags = struct.unpack_from("<3H8sH", data)
            other_type = result[0] if result.endswith(_NO_NUMBER) else None
            if other_type == _ERROR:
                marks.errors[row, column] = _ERRORS.get(result[2], "#VALUE!")
            if other_type == _EMPTY or (not any(result) and flags & _CALCULATE_ON_LOAD):
                blank.setdefault(column, []).append(row)
            else:
                calculated.add(column)
    marks.uncalculated = [(row, column) for column, rows in blank.items() if column not in calculated for row in rows]
    return marks


def _records(stream: bytes, start: int) -> Iterator[Record]:
    """The type and data of each record of one sheet, without those of any chart inside it."""
    depth = 0
    while start + 4 <= len(stream):
        kind, length = struct.unpack_from("<2H", stream, start)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth == 0 and kind == _END:
            return
        if depth <= 0:
            break
        if depth == 1:
            yield kind, stream[start + 4 : start + 4 + length]
        start += 4 + length
    raise ValueError("a sheet lacks its start or its end")
