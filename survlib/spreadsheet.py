"""CSV files that are safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable

_NUMBER = re.compile(r"[+-]?\d[\d\u00a0\u202f]*([.,]\d+)*([eE][+-]?\d+)?")
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")


def _disarmed(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def write_csv(rows: Iterable[Iterable[str]], *, byte_order_mark: bool = False) -> bytes:
    """Text that a spreadsheet would take for a formula gets a leading apostrophe.

    Excel reads UTF-8 only after a byte-order mark, which other programs may take for part of the first name.
    """
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_disarmed, row) for row in rows)
    return buffer.getvalue().encode("utf-8-sig" if byte_order_mark else "utf-8")


def read_csv(content: bytes) -> list[dict[str, str]]:
    """The rows of a file that `write_csv` made, by its header."""
    rows = csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""), restval="")
    return [
        {key: cell.removeprefix("'") if _FORMULA.match(cell) else cell for key, cell in row.items()} for row in rows
    ]


def full_precision(number: float | None) -> str:
    """The shortest text that reads back as the same number."""
    return "" if number is None else repr(float(number)).removesuffix(".0")
