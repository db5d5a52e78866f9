"""CSV and its kin.

polars reads a file whose every line is blank or one full row. It pads short rows and does not tell lines, so any other
file goes through the standard library's reader, which is slower and exact.
"""

import csv
import io
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
import polars as pl
from polars.exceptions import PolarsError

from survlib.errors import InputError
from survlib.ingest.formats import limits
from survlib.ingest.formats.characters.decoding import to_utf8
from survlib.ingest.formats.grid import SHOWN, Cells, Index, Table, Wanted, quoted
from survlib.ingest.formats.header import empty_rows, filled
from survlib.ingest.formats.text.layout import DELIMITERS, Layout, find_layout
from survlib.keys.data_file import DataFile

Result = TypeVar("Result")

_HEAD_BYTES = 1 << 20
_BLOCK_BYTES = 1 << 19


def read_delimited(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    text, encoding = to_utf8(content, file, wanted)
    if b"\r" in text:
        text = b"".join(_by_blocks(text, _with_line_feeds))
    text = text.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    if (position := text.find(b"\0")) >= 0:
        line = text.count(b"\n", 0, position) + 1
        raise InputError(
            f"{file.data}, line {line}: holds a zero byte, so the file is damaged or in a format that survlib does "
            "not read. Export it again, as CSV or XPT."
        )
    layout = find_layout(text[:_HEAD_BYTES].decode(errors="ignore"), file, wanted)
    separator = DELIMITERS[layout.delimiter]
    start = 0
    for _ in range(layout.last_line):
        start = text.find(b"\n", start) + 1 or len(text)
    body = _evened(text[start:], layout)
    height = _count(body, "\n") + (not body.endswith(b"\n"))
    limits.check_shape(file.data, height, len(layout.names))

    frame = _read_regular(body, separator, len(layout.names), height)
    if frame is None:
        frame, lines = _read_irregular(body, layout, file.data)
    else:
        lines = np.arange(layout.last_line + 1, layout.last_line + 1 + frame.height)
    empty = empty_rows(frame)
    if wanted.intervals and filled(layout.names) == 2 and empty.any():
        # With no other column, a delimiter alone among the rows may be a subject whose two ends are both missing.
        written = text.split(b"\n")
        for row in np.flatnonzero(empty & (lines < lines[~empty].max(initial=0))):
            empty[row] = separator.encode() not in written[lines[row] - 1]
    if empty.any():
        frame, lines = frame.filter(~empty), lines[~empty]
    if frame.height and not body.endswith(b"\n"):
        _refuse_cut_word(frame.to_series(-1), file.data, lines[-1])
    columns = tuple(Cells(name, cells) for name, cells in zip(layout.names, frame, strict=True) if name)
    return Table(
        {"tab": "TSV", "space": "TXT"}.get(layout.delimiter, "CSV"),
        columns,
        lines,
        int(empty.sum()),
        layout.first_line,
        encoding=encoding.name,
        delimiter=layout.delimiter,
        code_pages=encoding.doubt,
    )


def _by_blocks(text: bytes, operation: Callable[[bytes], Result]) -> list[Result]:
    """Work on runs of whole lines that fit a processor's cache, on all cores."""
    cuts = [0]
    while cuts[-1] < len(text):
        cuts.append(text.find(b"\n", cuts[-1] + _BLOCK_BYTES) + 1 or len(text))
    with ThreadPoolExecutor(pl.thread_pool_size()) as threads:
        return list(threads.map(lambda start, end: operation(text[start:end]), cuts, cuts[1:]))


def _as_series(block: bytes) -> pl.Series:
    return pl.Series([block.decode()])


def _with_line_feeds(text: bytes) -> bytes:
    codes = np.frombuffer(text, np.uint8)
    if (codes.take(np.flatnonzero(codes == ord("\r")) + 1, mode="clip") == ord("\n")).all():
        return text.replace(b"\r", b"")  # the usual Windows file, several times faster than the general case
    return text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _count(body: bytes, character: str) -> int:
    codes = np.frombuffer(body, np.uint8)
    blocks = (codes[start : start + _BLOCK_BYTES] for start in range(0, codes.size, _BLOCK_BYTES))
    return sum(int(np.count_nonzero(block == ord(character))) for block in blocks)


def _evened(body: bytes, layout: Layout) -> bytes:
    """One space between cells where spaces separate them, and R's \\" for a quotation mark as RFC 4180 has it."""
    if layout.delimiter == "space":
        body = b"".join(_by_blocks(body, _single_spaced))
    return body.replace(b'\\"', b'""') if layout.delimiter == "space" or layout.row_names else body


def _single_spaced(block: bytes) -> bytes:
    text = _as_series(block).str.replace_all(r"[ \t]{2,}|\t", " ").str.replace_all("(?m)^ | $", "")
    return str(text.item()).encode()


def _schema(width: int) -> dict[str, type[pl.String]]:
    return {str(position): pl.String for position in range(width)}


def _read_regular(body: bytes, separator: str, width: int, height: int) -> pl.DataFrame | None:
    """The rows, if each line is blank or one row of `width` cells with quotes only where RFC 4180 allows them."""
    if not body.endswith(b"\n"):
        body += b"\n"  # else polars lets the last row have one empty cell too many
    try:
        if b'"' in body:
            if not _well_quoted(body, separator, width):
                return None
        elif lacking := (width - 1) * height - _count(body, separator):
            # polars refuses a long row, so if blank lines account for every absent delimiter, no row is short.
            ends = np.flatnonzero(np.frombuffer(body, np.uint8) == ord("\n"))
            if lacking != (width - 1) * np.count_nonzero(np.diff(ends) == 1):
                return None
        # polars would unpack a body that happens to start as a zlib stream does.
        if body.startswith(b"x"):
            body = b"\n" + body
        frame = pl.read_csv(
            body,
            has_header=False,
            separator=separator,
            schema=_schema(width),
            truncate_ragged_lines=False,
            skip_lines=int(body.startswith(b"\nx")),
        )
    except PolarsError:
        return None
    return frame if frame.height == height else None


def _well_quoted(body: bytes, separator: str, width: int) -> bool:
    mark = f"\\x{ord(separator):02x}"
    cell = f'(?:"(?:[^"\\n]|"")*"|[^"\\n{mark}]*)'
    rows = f"\\A(?:(?:{cell}{mark}){{{width - 1}}}{cell}\\n|\\n)*\\z"
    return all(_by_blocks(body, lambda block: bool(_as_series(block).str.contains(rows).item())))


def _records(body: bytes, layout: Layout, name: str) -> Iterator[tuple[int, list[str]]]:
    separator = DELIMITERS[layout.delimiter]
    # Spaces after a closing quote are stray; the strict reader is there to refuse anything else in that place.
    text = re.sub(f'"[ \xa0]+(?=[{separator}\n]|\\Z)', '"', body.decode())
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = layout.last_line + 1
    try:
        for row in reader:
            if reader.line_num + layout.last_line > line:
                _refuse_swallowed_rows(row, layout, name, line)
            yield line, row
            line = layout.last_line + reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{name}, line {line}: a quotation mark is unmatched or the file is cut short ({error}). "
            'Export it again, or close the quotes and double any " inside them.'
        ) from None


def _refuse_swallowed_rows(row: list[str], layout: Layout, name: str, line: int) -> None:
    """Two stray quotes in one column make valid CSV, in which the rows between them are one cell."""
    separator, full = DELIMITERS[layout.delimiter], len(layout.names) - 1
    for position, cell in enumerate(row):
        counts = [part.count(separator) for part in cell.split("\n")]
        if len(counts) > 1 and counts == [full - position, *[full] * (len(counts) - 2), position]:
            raise InputError(
                f"{name}, line {line}: a quotation mark opens a cell that takes in the rows down to line "
                f"{line + len(counts) - 1}: {quoted(cell)}. Remove the stray quotation marks."
            )


def _read_irregular(body: bytes, layout: Layout, name: str) -> tuple[pl.DataFrame, Index]:
    records = list(_records(body, layout, name))
    width = len(layout.names)
    named = max(position for position, column in enumerate(layout.names) if column) + 1
    full = [(line, row) for line, row in records if any(map(str.strip, row))]
    # Empty cells past the header are harmless only when every row has them: else a comma may have split a number.
    lengths = {len(row) for _, row in full}
    alike = len(lengths) == 1 and min(lengths) >= named and not any(filled(row[width:]) for _, row in full)
    ragged = [] if alike else [(line, row) for line, row in full if not named <= len(row) <= width]
    if ragged:
        raise InputError(*_ragged_problems(ragged, full[-1][0], layout, name))
    rows = [row if len(row) == width else (row + [""] * width)[:width] for _, row in records]
    frame = pl.DataFrame(rows, schema=_schema(width), orient="row")
    return frame, np.array([line for line, _ in records], dtype=np.int64)


def _ragged_problems(ragged: list[tuple[int, list[str]]], last: int, layout: Layout, name: str) -> Iterator[str]:
    width = len(layout.names)
    expected = "the first rows have" if layout.row_names else "the header has"
    for line, row in ragged[:SHOWN]:
        if len(row) > width:
            remedy = f"Put quotes around any cell that holds a {layout.delimiter}, and give every column a name."
        elif line == last:
            remedy = "If the file is cut short, copy it again; if this line is a note, remove it."
        elif layout.delimiter == "space":
            remedy = "Write NA in each empty cell, and put quotes around any name that holds a space."
        else:
            remedy = "Give the row all its cells, empty or not, or remove it."
        yield (
            f"{name}, line {line}: has {len(row)} cell{'s' * (len(row) != 1)} where {expected} {width}: "
            f"{quoted(DELIMITERS[layout.delimiter].join(row))}. {remedy}"
        )
    if len(ragged) > SHOWN:
        yield f"{name}: {len(ragged) - SHOWN:,} more rows do not have {width} cells. Correct them too."


def _refuse_cut_word(last_column: pl.Series, name: str, line: int) -> None:
    """Without a final line end, a last cell that only begins a label of other rows has been cut."""
    end, earlier = last_column[-1], last_column[:-1]
    if end and end[0].isalpha() and not (earlier == end).any():
        longer = earlier.filter(earlier.str.starts_with(end))
        if longer.len() > longer.n_unique():
            raise InputError(
                f"{name}, line {line}: the file stops at {quoted(end)}, where other rows have {quoted(longer[0])}. "
                "If it is cut short, copy it again; if it is whole, end its last line."
            )
