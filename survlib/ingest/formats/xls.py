"""The records of an XLS workbook, for what calamine does not tell. The layouts are those of [MS-XLS], section 2.4."""

import io
import struct
from collections.abc import Iterator

from survlib.ingest.formats.sheet_marks import Marks

_BEGIN, _END, _SHEET, _FORMULA, _TRUTH_OR_ERROR, _MERGED = 0x809, 0x0A, 0x85, 0x06, 0x205, 0xE5
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}
_NO_NUMBER = b"\xff\xff"  # ends a formula's result of another type, which its first byte tells
_ERROR, _EMPTY = 2, 3
_CALCULATE_ON_LOAD = 0b11


def xls_marks(content: bytes, position: int) -> Marks:
    """The marks of the sheet at this position among the workbook's."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(content)) as container:
        stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    starts = [struct.unpack_from("<I", data)[0] for kind, data in _records(stream, 0) if kind == _SHEET]
    marks = Marks()
    blank: dict[int, list[int]] = {}  # by column, the rows of the formulas that hold a placeholder
    calculated = set()
    for kind, data in _records(stream, starts[position]):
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


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The type and data of each record of one sheet, without those of any chart inside it."""
    depth = 0
    while start + 4 <= len(stream):
        kind, length = struct.unpack_from("<2H", stream, start)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[start + 4 : start + 4 + length]
        start += 4 + length
