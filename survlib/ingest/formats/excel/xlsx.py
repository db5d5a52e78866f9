"""The parts of an XLSX archive, for what calamine does not tell."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass
from xml.etree import ElementTree

import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats import limits
from survlib.ingest.formats.excel.sheet_marks import Marks, Place

_CELL = r'<(?:\w+:)?c [^>]*?\br="([A-Z]+)([0-9]+)"'
_NOTABLE = re.compile(rb"""<(?:\w+:)?(?:f[ >/]|mergeCell )|\bt=["']e["']""")
_PLACE = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})")


@dataclass(frozen=True)
class Archive:
    sheets: dict[str, bytes]  # the XML of each sheet of cells
    awaits_calculation: bool  # its writer asks the program that opens it to calculate every formula


def open_archive(content: bytes, name: str) -> Archive:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_size(name, sum(member.file_size for member in archive.infolist()), "unpacks to")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(f"{name}: this archive is not an XLSX workbook. Unpack it, or save the data as XLSX.")
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        parts = {
            sheet.get("name", ""): archive.read(posixpath.normpath(targets[link]).lstrip("/"))
            for sheet in book.iterfind(".//{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }
    return Archive(
        {sheet: part for sheet, part in parts.items() if b"<chartsheet" not in part[:400]},
        any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr")),
    )


def check_extent(part: bytes, place: str) -> None:
    """One stray cell in the far corner would make calamine allocate the whole sheet."""
    tags = pl.Series([part.decode(errors="replace")]).str.extract_all(_CELL + "[^>/]*>")[0]
    letters, rows = tags.str.extract_groups(_CELL).struct.unnest()
    width = max((_column_number(each) for each in letters.unique()), default=0)
    limits.check_shape(place, int(rows.cast(pl.Int64).to_numpy().max(initial=0)), width, limits.MOST_SHEET_CELLS)


def xlsx_marks(archive: Archive, sheet: str) -> Marks:
    marks, part = Marks(), archive.sheets[sheet]
    if not _NOTABLE.search(part):
        return marks
    results: dict[int, dict[int, str]] = defaultdict(dict)  # of the formulas, by column and row
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(part)):
        tag = element.tag.rpartition("}")[2]
        if tag == "mergeCell":
            first, _, last = element.get("ref", "").partition(":")
            marks.merged.append((_place(first), _place(last or first)))
        elif tag == "row":
            row = int(element.get("r", row + 2)) - 1
            _mark_row(element, row, marks, results)
            element.clear()
    for column, found in results.items():
        marks.uncalculated += [(row, column) for row in _placeholders(found, archive.awaits_calculation)]
    return marks


def _mark_row(cells: ElementTree.Element, row: int, marks: Marks, results: dict[int, dict[int, str]]) -> None:
    column = -1
    for cell in cells.iterfind("{*}c"):
        column = _place(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
        kind, value = cell.get("t"), cell.findtext("{*}v")
        if kind == "e" and value:
            marks.errors[row, column] = value
        if cell.find("{*}f") is None or cell.find("{*}is") is not None:
            continue
        # Only a formula that gave text can have an empty result.
        if value is None or (not value and kind != "str"):
            marks.uncalculated.append((row, column))
        else:
            results[column][row] = value


def _placeholders(results: dict[int, str], awaits_calculation: bool) -> list[int]:
    """The rows of a column whose formulas all hold the 0 that some programs store in place of a result."""
    return list(results) if awaits_calculation and set(results.values()) <= {"0", ""} else []


def _place(reference: str) -> Place:
    found = _PLACE.fullmatch(reference)
    if found is None:
        raise ValueError(f"{reference!r} is not the name of a cell")
    return int(found[2]) - 1, _column_number(found[1]) - 1


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
