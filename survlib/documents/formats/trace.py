"""Where each number of a table comes from: the lines of trace.csv, and the HTML's tooltips."""

import re
from collections.abc import Iterable, Iterator

from survlib.documents.fitting import is_printed
from survlib.results.rows import MISSING, Key, Value
from survlib.spreadsheet import full_precision, write_csv
from survlib.tables.model import Cell, Document, Heading, Printed, Table
from survlib.wording.language import current

TRACE_FILE = "trace.csv"
_KEY = ("analysis", *Key._fields)
_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def _key(value: Value) -> list[str]:
    """As results.csv writes it."""
    if value.key is None:
        return [""] * len(_KEY)
    method, group, term, at, statistic = value.key
    return [value.analysis, method, group, term, full_precision(at), statistic]


def tooltip(numbers: Iterable[Printed]) -> str:
    """A line for each number that results.csv has: its full value, and then its key."""
    lines = []
    for value in (number.value for number in numbers if number.value.key):
        key = ", ".join(f"{name}: {part}" for name, part in zip(_KEY, _key(value), strict=True) if part)
        lines.append(f"{full_precision(value.number)} ({key})")
    return "\n".join(lines)


def _number_pattern() -> re.Pattern[str]:
    """A number in the current language. The digits of a word, such as UTF-8 or 6-MP, are not one."""
    thousands, decimal = map(re.escape, (current().thousands_mark, current().decimal_mark))
    digits = rf"(?>\d+(?:{thousands}\d{{3}}(?!\d))*(?:{decimal}\d+)?(?:E[+-]\d+)?)"
    return re.compile(rf"(?<![\w.])(?<![^\W\d]-)[<-]?{digits}(?!\w|-[^\W\d]|\.\w)")


def _numbers(cell: Cell, pattern: re.Pattern[str]) -> Iterator[Printed]:
    """In order: those that the cell carries, and any others in its text, which have no key."""

    def others(text: str) -> Iterator[Printed]:
        return (Printed(found, MISSING) for found in pattern.findall(_DATE.sub("", text)))

    rest = cell.text
    for number in cell.numbers:
        before, _text, rest = rest.partition(number.text)
        yield from (*others(before), number)
    yield from others(rest)


def _row_names(table: Table) -> Iterator[str]:
    """Each row's stub, after the heading and the row that it is indented under."""
    heading = parent = ""
    for row, texts in zip(table.rows, table.as_text()[1:], strict=True):
        stub = " / ".join(filter(None, texts[: table.stub]))
        if row.kind == "heading":
            heading, parent = texts[0], ""
        elif row.kind != "item":
            parent = stub
        yield " / ".join(filter(None, (heading, parent, stub if row.kind == "item" else "")))


def numbers_of(table: Table) -> Iterator[tuple[str, str, Printed]]:
    """Each with its row and column. Digits within a label or a sentence, as in "95% CI", count as words."""
    columns, pattern = [" / ".join(column) for column in table.columns], _number_pattern()
    headings = dict.fromkeys(column[: depth + 1] for column in table.columns for depth in range(len(column)))
    for path in headings:
        if isinstance(path[-1], Heading):
            yield from (("", " / ".join(path), number) for number in path[-1].numbers)
    for name, row in zip(_row_names(table), table.rows, strict=True):
        for position, cell in enumerate(map(Cell.of, row.cells)):
            holds_words = row.kind == "heading" or not table.stub <= position < len(columns) - table.prose
            numbers = cell.numbers if holds_words and not pattern.fullmatch(cell.text) else _numbers(cell, pattern)
            yield from ((name, columns[position], number) for number in numbers)


def _printed_number(table: Table) -> str:
    """The plan's, or else the one in a label such as "Table A.2."."""
    return table.number or "".join(re.findall(r"(?:[A-Z]\.)?\d+(?:\.\d+)?", table.label))


def trace_csv(document: Document) -> bytes:
    lines = [["output", "number", "row", "column", "text", *_KEY]]
    for table in document.all_blocks():
        if isinstance(table, Table) and is_printed(table):
            output = table.name, _printed_number(table)
            lines += ([*output, row, column, text, *_key(value)] for row, column, (text, value) in numbers_of(table))
    return write_csv(lines)
