"""CDISC Dataset-JSON 1.1: one object with `columns` and `rows`, or that object and then one row per line."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats import limits
from survlib.ingest.formats.characters.decoding import to_utf8
from survlib.ingest.formats.grid import SHOWN, Cells, Table, Wanted, damaged, quoted, tidy
from survlib.ingest.formats.stored import typed_cells, unusable
from survlib.keys.data_file import DataFile


def read_dataset_json(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    name = file.data
    utf8, encoding = to_utf8(content, file, wanted)
    text = utf8.decode().replace("\r\n", "\n").replace("\r", "\n")
    about, rest, last_line = _first_value(text, name)
    columns = _columns(about, name)
    by_line = "rows" not in about
    if by_line:
        limits.check_shape(name, rest.count("\n") - 1, len(columns))
        numbered = [(line, row) for line, row in enumerate(rest.split("\n"), last_line) if row.strip()]
        lines, rows = [line for line, _ in numbered], [_row(row, name, line) for line, row in numbered]
    elif rest.strip() or not isinstance(about["rows"], list):
        raise damaged(name, "Dataset-JSON", "`rows` must be one list, and nothing may follow its object")
    else:
        lines, rows = list(range(1, len(about["rows"]) + 1)), about["rows"]
    limits.check_shape(name, len(rows), len(columns))
    _check_rows(rows, lines, "line" if by_line else "row", len(columns), name)
    if str(about.get("records")).removesuffix(".0") != str(len(rows)):
        raise damaged(name, "Dataset-JSON", f"`records` is {about.get('records')!r:.20} but it has {len(rows):,} rows")
    by_column = zip(*rows, strict=True) if rows else [()] * len(columns)
    try:
        cells = tuple(_cells(column, values) for column, values in zip(columns, by_column, strict=True))
    except (UnicodeError, OverflowError) as error:
        raise damaged(name, "Dataset-JSON", error) from None
    kind, header_line = ("Dataset-NDJSON", last_line) if by_line else ("Dataset-JSON", None)
    numbers = np.array(lines, dtype=np.int64)
    return Table(kind, cells, numbers, header_line=header_line, encoding=encoding.name, code_pages=encoding.doubt)


def _first_value(text: str, name: str) -> tuple[Any, str, int]:
    """The first JSON value, the text after it, and the line on which it ends."""

    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("an object gives one key twice")
        return dict(pairs)

    try:
        value, end = json.JSONDecoder(object_pairs_hook=once_each).raw_decode(text, len(text) - len(text.lstrip()))
    except (ValueError, RecursionError) as error:
        raise damaged(name, "JSON", error) from None
    return value, text[end:], text.count("\n", 0, end) + 1


def _row(text: str, name: str, line: int) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise damaged(f"{name}, line {line}", "NDJSON", getattr(error, "msg", error)) from None


def _columns(about: Any, name: str) -> list[dict[str, Any]]:
    columns = about.get("columns") if isinstance(about, dict) else None
    if not (
        isinstance(columns, list)
        and columns
        and all(isinstance(column, dict) and isinstance(column.get("name"), str) for column in columns)
    ):
        raise InputError(
            f"{name}: this JSON is not CDISC Dataset-JSON 1.1, which lists its `columns`, each with a `name`. "
            "Export the data in that version, or as XPT or CSV."
        )
    return columns


def _check_rows(rows: list[Any], lines: list[int], word: str, width: int, name: str) -> None:
    problems = [
        f"{name}, {word} {line}: is not a list of {width} values, one for each column: {quoted(str(row))}. "
        "Export it again."
        for line, row in zip(lines, rows, strict=True)
        if not isinstance(row, list) or len(row) != width
    ]
    if problems:
        raise InputError(*problems[:SHOWN])


def _cells(column: dict[str, Any], values: Sequence[Any]) -> Cells:
    label = column.get("label")
    return replace(_values(column, values), label=(tidy(label) or None) if isinstance(label, str) else None)


def _values(column: dict[str, Any], values: Sequence[Any]) -> Cells:
    name, kinds = column["name"], set(map(type, values)) - {type(None)}
    if kinds & {list, dict}:
        return unusable(name, len(values), "holds lists or objects")
    if float in kinds and kinds <= {int, float}:
        return typed_cells(pl.Series(name, [each if each is None else float(each) for each in values], pl.Float64))
    if not kinds <= {str}:
        values = [each if each is None or isinstance(each, str) else json.dumps(each) for each in values]
    text = pl.Series(name, values, pl.String)
    if column.get("dataType") in ("decimal", "float", "double"):  # as text, the standard gives them a decimal point
        numbers = text.cast(pl.Float64, strict=False)
        if numbers.null_count() == text.null_count():
            return typed_cells(numbers)
    return Cells(name, text)
