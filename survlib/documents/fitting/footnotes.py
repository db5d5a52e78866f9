"""A table's footnotes."""

from survlib.documents.fitting.parts import NOTE_SIZE, FittedCell
from survlib.tables import fonts
from survlib.tables.model import Cell, Symbol, Table

_MARKS = "†‡§¶#"


def marked(table: Table) -> tuple[list[list[FittedCell]], list[str]]:
    """The cells with their footnote marks, and all the notes."""
    marks: dict[str, str] = {}
    grid = []
    for row in table.rows:
        cells = list(map(Cell.of, row.cells))
        for note in (note for cell in cells for note in cell.notes):
            marks.setdefault(note, _MARKS[len(marks) % len(_MARKS)] * (len(marks) // len(_MARKS) + 1))
        laid = [
            FittedCell(cell.text, "".join(marks[note] for note in cell.notes), numbers=cell.numbers) for cell in cells
        ]
        grid.append(laid + [FittedCell("")] * (len(table.columns) - len(laid)))
    return grid, [*(f"{mark}\u00a0{note}" for note, mark in marks.items()), *table.notes]


def _is_a_sentence(note: str) -> bool:
    return note.endswith(".") and not note.startswith(tuple(_MARKS)) and not isinstance(note, Symbol)


def run_together(notes: list[str]) -> list[str]:
    """Short notes share a line. One with a mark has its own, so that the eye finds it."""
    lines: list[str] = []
    for note in notes:
        may_join = lines and _is_a_sentence(lines[-1]) and _is_a_sentence(note)
        if may_join and NOTE_SIZE * fonts.width(f"{lines[-1]} {note}") <= fonts.TEXT_WIDTH:
            lines[-1] += f" {note}"
        else:
            lines.append(note)
    return lines
