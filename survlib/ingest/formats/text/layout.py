"""How a text file is laid out: what separates its cells, and where its column names are."""

import contextlib
import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice, pairwise

from survlib.errors import InputError
from survlib.ingest.formats import limits
from survlib.ingest.formats.grid import Wanted, bare, quoted, tidy
from survlib.ingest.formats.header import (
    are_comments,
    data_above,
    filled,
    find_header,
    misplaced_header,
    names_found,
    wordy,
)
from survlib.keys.data_file import DataFile

_MARKS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
DELIMITERS = _MARKS | {"space": " "}
_SAMPLE_ROWS = 20  # below the lowest place that a header may have
_MOST_LINES = 20 * limits.MOST_TITLE_ROWS  # comments included; a row may take several
_COMMENTS = re.compile(r'(?:(?:[ \t]*"?#.*|[ \t,;]*)\n)*')
_IDENTIFIER = re.compile(r".*id|id[^a-z].*|no|n|nr|num.*|cislo|(?:patient|subj|sujet|pacient|case|obs|sample).*")


@dataclass(frozen=True)
class Layout:
    delimiter: str
    names: list[str]
    first_line: int  # of the header
    last_line: int
    merit: tuple[int, bool, float, int]
    data_above: int | None = None  # the line of a row of data above the header
    row_names: bool = False  # each row starts with R's name for it, and an empty name was added to `names`


def find_layout(head: str, file: DataFile, wanted: Wanted) -> Layout:
    declared = re.match(r'"?sep=([,;\t|])"?[,;\t| ]*\n', head, re.IGNORECASE)
    if declared:
        head = "\n" + head[declared.end() :]
    head = "".join(islice(io.StringIO(head), _MOST_LINES))
    present = declared[1] if declared else head
    candidates = [name for name, mark in _MARKS.items() if mark in present] or ["comma"]
    layouts = [_try_layout(head, name, wanted) for name in ([file.delimiter] if file.delimiter else candidates)]
    layouts.sort(key=lambda layout: layout.merit, reverse=True)
    if not (file.delimiter or declared) and re.search("[ \t]", head):
        spaced = _try_layout(head, "space", wanted)
        if spaced.merit[:3] > layouts[0].merit[:3] and _only_spaces_between_names(head, spaced):
            layouts = [spaced]
    best = layouts[0]
    if filled(best.names) < 2:
        raise InputError(
            f"{file.data}, line {best.first_line}: found no row of column names, only {quoted(''.join(best.names))}. "
            "Cells must be separated by commas, semicolons, tabs, bars or spaces; check `delimiter` if it is set."
        )
    if len(layouts) > 1 and layouts[1].merit == best.merit:
        raise InputError(
            f"{file.data}, line {best.first_line}: the cells may be separated by a {best.delimiter} or by a "
            f"{layouts[1].delimiter}. Say which with `delimiter`."
        )
    if best.data_above:
        raise misplaced_header(f"{file.data}, line {best.data_above}", f"line {best.first_line}")
    return best


def _only_spaces_between_names(head: str, layout: Layout) -> bool:
    """Spaces stand in the cells and titles of any file, so they separate cells only where nothing else could."""
    header = re.sub(r'"[^"]*"', "", head.split("\n", layout.first_line)[layout.first_line - 1])
    return wordy(layout.names) and not any(mark in header for mark in _MARKS.values())


def _try_layout(head: str, delimiter: str, wanted: Wanted) -> Layout:
    skipped = _comment_lines(head, delimiter, wanted)
    lines = io.StringIO(head).readlines()[skipped:]
    rows, ends = _rows(lines, delimiter)
    if not rows:
        return Layout(delimiter, [], 1, 1, (0, False, 0, 0))
    at = find_header(rows[: limits.MOST_TITLE_ROWS + 1], wanted)
    header = rows[at]
    body = [row for row in rows[at + 1 :] if filled(row)]
    starts = [lines[ends[position]] for position in range(at, len(rows)) if filled(rows[position])]
    row_names = _has_row_names(header, body, delimiter, all(line.startswith('"') for line in starts))
    if row_names:
        header = rows[at] = ["", *header]
    elif delimiter == "space" and header[:1] == ["#"] and all(len(row) == len(header) - 1 for row in body):
        header = rows[at] = header[1:]  # the names are written as a comment
    fitting = [len(row) == len(header) for row in rows[at:] if filled(row)]
    merit = (names_found(header, wanted), filled(header) > 1, sum(fitting) / len(rows), len(header))
    above = data_above(rows, at, wanted)
    return Layout(
        delimiter,
        [tidy(name) for name in header],
        skipped + ends[at] + 1,
        skipped + ends[at + 1],
        merit,
        None if above is None else skipped + ends[above] + 1,
        row_names,
    )


def _rows(lines: Iterable[str], delimiter: str) -> tuple[list[list[str]], list[int]]:
    """The first rows, and the number of lines before each and after the last."""
    if delimiter == "space":
        lines = (" ".join(re.findall(r"[^ \t\n]+", line.replace('\\"', '""'))) + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=DELIMITERS[delimiter], skipinitialspace=True)
    rows, ends = [], [0]
    with contextlib.suppress(csv.Error):  # the reading of the whole file reports it
        for row in islice(reader, limits.MOST_TITLE_ROWS + _SAMPLE_ROWS):
            rows.append(row)
            ends.append(reader.line_num)
    return rows, ends


def _comment_lines(head: str, delimiter: str, wanted: Wanted) -> int:
    """How many lines at the top are comments. Each is read alone, since its quotation marks need not match."""
    top = _COMMENTS.match(head)
    if top is None or "#" not in top[0]:
        return 0
    lines = [*top[0].split("\n")[:-1], head[top.end() :].partition("\n")[0]]
    *marked, following = (next(iter(_rows([line], delimiter)[0]), []) for line in lines[-limits.MOST_TITLE_ROWS :])
    return len(lines) - 1 if are_comments(marked, following, wanted) else 0


def _has_row_names(header: list[str], body: list[list[str]], delimiter: str, in_quotes: bool) -> bool:
    """R's `write.table` starts each row with a name of its own, and writes no heading above it.

    A decimal comma, a space in a label or a lost heading also gives each row one cell too many. Taking those for row
    names would move values under other names, so the first cells must look like nothing else.
    """
    if not body or any(len(row) != len(header) + 1 for row in body) or not any(row[-1] for row in body):
        return False
    first, second = [row[0] for row in body], [row[1] for row in body]
    if len(set(first)) < len(first):
        return False
    if in_quotes and (delimiter != "comma" or all(name.isdecimal() for name in first)):
        return True
    if delimiter == "comma" and not in_quotes:
        return False
    return _like_identifiers(first) and (not _IDENTIFIER.fullmatch(bare(header[0])) or _like_identifiers(second))


def _like_identifiers(cells: list[str]) -> bool:
    """Rising whole numbers, or different words."""
    if all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        return len(cells) > 2 and all(int(before) < int(after) for before, after in pairwise(cells))
    return len(set(cells)) == len(cells) and all(re.search("[A-Za-z]", cell) for cell in cells)
